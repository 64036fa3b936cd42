// The list of the set's commands, to search, run and copy.

/** @import {Answer} from "./server.js" */
import { run } from "./console.js";
import { copyButton } from "./copy.js";
import { byId, inputById, make, makeButton, write } from "./dom.js";
import { asker } from "./server.js";

/**
 * @typedef {object} Entry One command, as catalog.Entry.
 * @property {string} name
 * @property {string} syntax
 * @property {string} hex
 * @property {{name: string, takes: string}[]} arguments
 * @property {string[]} limits
 * @property {string} example
 * @property {boolean} lasting
 */

let listedSet = "";

const askCommands = asker("page/commands", (/** @type {Answer<Entry[]>} */ { value, refusal }) => {
  byId("reference").replaceChildren(...(value ?? []).map(entryItem));
  byId("reference-pane").scrollTop = 0;
  write("no-command", refusal?.error ?? `No command of ${listedSet} matches. Try another word, or its first bytes.`);
});

function search() {
  askCommands({ query: inputById("search").value });
}

/** @param {Entry} entry */
function runExample({ example, lasting }) {
  const question = `${example}\n\nThis writes the EEPROM or changes the line's settings. Send it?`;
  if (!lasting || confirm(question)) run(example);
}

/** @param {Entry} entry */
function entryItem(entry) {
  const details = [...entry.arguments.map(({ name, takes }) => `${name}: ${takes}`), ...entry.limits];
  const example = makeButton("example", () => runExample(entry), entry.example);
  example.title = "Run this example";
  return make("li", "",
    make("h3", "", entry.name),
    make("p", "form", make("code", "", entry.syntax), make("code", "note", entry.hex)),
    ...details.map((detail) => make("p", "note", detail)),
    make("div", "actions", example, copyButton("Copy as…", entry.example)));
}

/** @param {string} set The one that the display is in. */
export function listCommandsOf(set) {
  if (set === listedSet) return;
  listedSet = set;
  inputById("search").placeholder = `Search ${set}: cursor, bright, 1B 40…`;
  search();
}

export function startReference() {
  inputById("search").oninput = search;
}
