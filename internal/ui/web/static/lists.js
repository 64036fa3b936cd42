// The lists that grow as the till sends: diagnostics, commands and the receipt.

/** @import {Command, Edit, Message, ReceiptLine, Update} from "./feed.js" */
import { copyButton } from "./copy.js";
import { byId, make } from "./dom.js";

/**
 * Carries out an edit on a list's items.
 * @template Item
 * @param {string} id
 * @param {Edit<Item> | undefined} edit
 * @param {(item: Item) => HTMLElement} render
 */
export function editList(id, edit, render) {
  if (!edit) return;
  const list = byId(id);
  [...list.children].forEach((item, i) => {
    if (i < edit.drop || i >= edit.drop + edit.keep) item.remove();
  });
  list.append(...edit.add.map(render));
}

/** The panes whose end stays in sight: all that the reader has not scrolled back. */
const pinned = new Set(document.querySelectorAll(".follows"));

export function scrollPinned() {
  for (const pane of pinned) {
    const hasChosenFrame = pane.querySelector("[aria-current]");
    if (!hasChosenFrame) pane.scrollTop = pane.scrollHeight;
  }
}

/** @param {Message} message */
function messageItem({ level, label, text, fix }) {
  const item = make("li", "", make("p", "", make("b", level, label), " ", text));
  if (fix) item.append(copyButton("Copy the fix as…", fix));
  return item;
}

/** @param {Command} command */
function commandItem({ offset, bytes, meaning, level, line, typed }) {
  const shown = make("code", "", bytes);
  const item = make("li", level, make("span", "", String(offset)), shown, make("span", "", meaning));
  item.classList.toggle("typed", typed);
  if (line) item.append(copyButton("Copy as…", line));
  return item;
}

/** @param {ReceiptLine} line */
const receiptItem = ({ mark, align, text }) => make("li", mark ? "mark" : align, text);

/** @param {Update} update */
export function updateLists(update) {
  editList("messages", update.messages, messageItem);
  editList("commands", update.commands, commandItem);
  editList("receipt", update.receipt, receiptItem);
  byId("clear").hidden = !byId("messages").firstChild;
  byId("receipt-panel").hidden = !byId("receipt").firstChild;
}

export function startLists() {
  const nearTheEnd = 8; // pixels
  for (const pane of pinned) {
    new ResizeObserver(scrollPinned).observe(pane);
    pane.addEventListener("scroll", () => {
      if (pane.scrollHeight - pane.scrollTop - pane.clientHeight < nearTheEnd) pinned.add(pane);
      else pinned.delete(pane);
    });
  }
}
