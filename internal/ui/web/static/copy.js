// "Copy as": a console line's bytes as code. The server writes the code.

/** @import {Answer} from "./server.js" */
import { byId, makeButton, write } from "./dom.js";
import { recall, remember } from "./preferences.js";
import { asker } from "./server.js";

/** @typedef {{name: string, title: string, code: string}} Snippet */

const dialog = /** @type {HTMLDialogElement} */ (byId("copy"));

// Every language comes at once, since a browser lets a page copy only during a click.
const askCode = asker("page/code", (/** @type {Answer<Snippet[]>} */ { value = [], refusal }) => {
  byId("languages").replaceChildren(...value.map(languageButton));
  const usual = value.find(({ name }) => name === recall("language")) ?? value[0];
  show(usual);
  write("copied", refusal?.error ?? "Choose a language to copy its code.");
  if (!dialog.open) dialog.showModal();
  /** @type {HTMLElement | null} */ (dialog.querySelector("[aria-pressed=true]"))?.focus();
});

/** @param {Snippet | undefined} snippet */
function show(snippet) {
  write("code", snippet?.code ?? "");
  for (const button of byId("languages").children) {
    button.setAttribute("aria-pressed", String(button.textContent === snippet?.title));
  }
}

/** @param {Snippet} snippet */
function languageButton(snippet) {
  return makeButton("", async () => {
    remember("language", snippet.name);
    show(snippet);
    const copied = await copyShownCode();
    write("copied", copied ? `Copied as ${snippet.title}.` : "The browser would not copy it. Select it above.");
  }, snippet.title);
}

async function copyShownCode() {
  try {
    await navigator.clipboard.writeText(byId("code").textContent ?? "");
    return true;
  } catch {
    // A page that another device gets over plain HTTP has no navigator.clipboard.
    getSelection()?.selectAllChildren(byId("code"));
    return document.execCommand("copy");
  }
}

/** @param {string} line As the console takes it. */
export function offerCopy(line) {
  write("copy-line", line);
  askCode({ line });
}

/**
 * @param {string} label
 * @param {string} line
 */
export const copyButton = (label, line) => makeButton("copy", () => offerCopy(line), label);

export function startCopy() {
  byId("copy-close").onclick = () => dialog.close();
  dialog.onclick = (event) => {
    const isOnBackdrop = event.target === dialog;
    if (isOnBackdrop) dialog.close();
  };
}
