// The console: a line whose bytes go to the display, with history and completion.

/** @import {Answer, Refusal} from "./server.js" */
import { showPresent } from "./display.js";
import { byId, inputById, make, makeButton } from "./dom.js";
import { asker, post } from "./server.js";

/** @typedef {{line: string, syntax: string, name: string}} Completion As console.Completion. */

const input = inputById("line");
/** @type {string[]} Oldest first. */
const history = [];
let back = 0; // how far into the history the user has gone
let draft = ""; // the line from which they went
/** @type {Completion[]} */
let offered = [];
let taken = -1; // the one that Tab has put in the line
let offering = Promise.resolve();

const askCompletions = asker("page/complete", (/** @type {Answer<Completion[]>} */ { value }) => {
  offer(document.activeElement === input && input.value ? value ?? [] : []);
});

/** @param {Completion[]} completions */
function offer(completions) {
  offered = completions;
  taken = -1;
  byId("completions").replaceChildren(...completions.map(({ syntax, name }, i) => {
    const button = makeButton("", () => accept(i), make("code", "", syntax), make("span", "", name));
    button.tabIndex = -1;
    return make("li", "", button);
  }));
}

function edited() {
  showRefusal("", undefined);
  offering = askCompletions({ line: input.value });
}

/** @param {number} i */
function accept(i) {
  input.value = offered[i]?.line ?? input.value;
  edited();
}

/**
 * Puts the next completion in the line, or with by -1 the one before.
 * @param {-1 | 1} by
 */
async function complete(by) {
  await offering;
  if (offered.length < 2) return accept(0);
  taken = taken < 0 ? 0 : (taken + by + offered.length) % offered.length;
  input.value = offered[taken]?.line ?? input.value;
  [...byId("completions").children].forEach((item, i) => item.classList.toggle("taken", i === taken));
  byId("completions").children[taken]?.scrollIntoView({ block: "nearest" });
}

/**
 * Shows why a line was not sent, with its fault marked.
 * @param {string} line
 * @param {Refusal | undefined} refusal
 */
function showRefusal(line, refusal) {
  const place = byId("line-error");
  input.setAttribute("aria-invalid", String(!!refusal));
  place.textContent = refusal?.error ?? "";
  if (!refusal?.column) return;
  const characters = [...line];
  const before = characters.slice(0, refusal.column - 1).join("");
  const [fault = " ", ...after] = characters.slice(refusal.column - 1);
  place.prepend(make("code", "", before, make("mark", "", fault), after.join("")));
}

/**
 * Sends a line as if it had been typed, and returns why it was refused, if it was.
 * @param {string} line
 */
export async function run(line) {
  showPresent();
  const refusal = await post("send", line);
  showRefusal(line, refusal);
  if (!refusal && history.at(-1) !== line) history.push(line);
  back = 0;
  return refusal;
}

/** @param {SubmitEvent} event */
async function submit(event) {
  event.preventDefault();
  const line = input.value;
  if (!line.trim()) return;
  // The box is emptied at once, since the next line may be begun before the answer.
  input.value = "";
  offer([]);
  const refusal = await run(line);
  if (!refusal || input.value) return;
  input.value = line;
  const before = refusal.column ? [...line].slice(0, refusal.column - 1).join("") : line;
  input.setSelectionRange(before.length, before.length);
}

/** @param {number} to How many lines ago, or 0 for the unfinished one. */
function recall(to) {
  if (to < 0 || to > history.length) return;
  if (back === 0) draft = input.value;
  back = to;
  input.value = to === 0 ? draft : history.at(-to) ?? "";
  showRefusal("", undefined);
  offer([]);
}

/** @param {KeyboardEvent} event */
function press(event) {
  if (event.isComposing) return;
  if (event.key === "ArrowUp") recall(back + 1);
  else if (event.key === "ArrowDown") recall(back - 1);
  else if (event.key === "Escape") input.blur();
  else if (event.key === "Tab" && input.value) complete(event.shiftKey ? -1 : 1);
  else return;
  event.preventDefault();
}

export function focusConsole() {
  input.focus();
}

export function startConsole() {
  byId("console").onsubmit = submit;
  input.oninput = edited;
  input.onkeydown = press;
  input.onblur = () => offer([]);
  // A click on a completion must leave the focus in the line.
  byId("completions").onmousedown = (event) => event.preventDefault();
}
