// Calls the display's routes.

/**
 * @typedef {object} Refusal
 * @property {string} error
 * @property {number} [column] Of a typed line, in characters from 1.
 */

/**
 * @template Value
 * @typedef {{value: Value, refusal?: undefined} | {value?: undefined, refusal: Refusal}} Answer
 */

/**
 * @template Value
 * @param {string} route
 * @param {RequestInit} [request]
 * @returns {Promise<Answer<Value>>}
 */
async function call(route, request) {
  try {
    const answer = await fetch(route, request);
    return answer.ok ? { value: await answer.json() } : { refusal: await answer.json() };
  } catch {
    return { refusal: { error: "The display did not answer." } };
  }
}

/**
 * Changes the display.
 * @param {string} route
 * @param {string} [body]
 * @returns {Promise<Refusal | undefined>}
 */
export async function post(route, body) {
  return (await call(route, { method: "POST", body })).refusal;
}

/**
 * Returns a function that asks a route. Answers may overtake each other, so only
 * that to the latest question reaches onAnswer.
 * @template Value
 * @param {string} route
 * @param {(answer: Answer<Value>) => void} onAnswer
 * @returns {(query: Record<string, string>) => Promise<void>}
 */
export function asker(route, onAnswer) {
  let asked = 0;
  return async (query) => {
    const question = ++asked;
    /** @type {Answer<Value>} */
    const answer = await call(`${route}?${new URLSearchParams(query)}`);
    if (question === asked) onAnswer(answer);
  };
}
