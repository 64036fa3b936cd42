// Follows GET /feed, and connects again whenever that ends.

/**
 * @import {Lighting, Vector} from "./glass.js"
 *
 * @typedef {object} Screen The parts of GET /screen that the page uses.
 * @property {string} model
 * @property {string} emulation
 * @property {string} charset
 * @property {string} codepage
 * @property {string[]} lines
 * @property {{lines: string[]}} [operator]
 * @property {{column: number, row: number}} cursor
 * @property {boolean[]} marquee
 * @property {boolean} clock
 * @property {number} baud
 * @property {string} parity
 * @property {number} bytes
 * @property {{busy: boolean, forwarded: number}} printer
 *
 * @typedef {object} Present
 * @property {Screen} screen
 * @property {Lighting[]} faces
 * @property {string} port
 * @property {string} pending
 * @property {string} suggested
 * @property {string} show
 * @property {boolean} recording
 * @property {string} states What makes the display act otherwise than a newcomer expects.
 * @property {string} greeting A shell command that sends a first message, until a byte has come.
 * @property {string} example A line to try in the console.
 *
 * @typedef {{level: string, label: string, text: string, fix: string}} Message Its fix is a console line, or "".
 * @typedef {{offset: number, bytes: string, meaning: string, level: string, line: string, typed: boolean}} Command
 * @typedef {{number: number, rows: string[], details: string[], model: string, faces: Lighting[]}} Frame
 * @typedef {{text: string, align: string, mark: boolean}} ReceiptLine
 */

/**
 * @template Item
 * @typedef {object} Edit Of a list: drop some from its start, keep some, and add the rest.
 * @property {number} drop
 * @property {number} keep
 * @property {Item[]} add
 */

/**
 * @typedef {object} Update What has changed. The first of a connection holds everything.
 * @property {{read_only: boolean, choices: Record<string, string[]>}} [switches]
 * @property {Record<string, Vector>} [vectors] By model.
 * @property {Present} [present]
 * @property {Edit<Message>} [messages]
 * @property {Edit<Command>} [commands]
 * @property {Edit<Frame>} [frames]
 * @property {Edit<ReceiptLine>} [receipt]
 */

const retryMS = 1000;
// The server speaks every 10 s. A network that has gone closes nothing.
const silenceMS = 25_000;

/**
 * @param {(update: Update) => void} onUpdate
 * @param {(why: string) => void} onGone
 */
export function follow(onUpdate, onGone) {
  const url = new URL("feed", location.href);
  let why = "The display does not answer.";

  function connect() {
    const socket = new WebSocket(url.href.replace(/^http/, "ws"));
    let silence = setTimeout(end, silenceMS);
    socket.onmessage = (event) => {
      clearTimeout(silence);
      silence = setTimeout(end, silenceMS);
      why = "The connection to the display was lost.";
      onUpdate(JSON.parse(event.data));
    };
    socket.onclose = (event) => {
      why = event.reason || why;
      end();
    };
    function end() {
      clearTimeout(silence);
      socket.onmessage = null;
      socket.onclose = null;
      socket.close();
      onGone(why);
      setTimeout(retry, retryMS);
    }
  }

  // Browsers hide why a socket was refused, and delay one that keeps failing, so
  // a plain request goes first.
  async function retry() {
    try {
      const answer = await fetch(url, { signal: AbortSignal.timeout(5 * retryMS) });
      const { error } = await answer.json();
      const upgradeRequired = 426;
      if (answer.status === upgradeRequired) return connect();
      onGone(`The display refuses this page: ${error}.`);
    } catch {
      onGone(why);
    }
    setTimeout(retry, retryMS);
  }

  connect();
}
