// Puts the present on the glass, or an earlier frame that the user has stepped to.

/** @import {Frame, Present, Update} from "./feed.js" */
/** @import {Vector} from "./glass.js" */
import { byId, make, makeButton, plural, write } from "./dom.js";
import { mount } from "./glass.js";
import { editList } from "./lists.js";

/** @type {Present | undefined} */
let present;
/** @type {Frame[]} */
let frames = [];
/** @type {Frame | undefined} The frame on the glass in place of the present. */
let chosen;
/** @type {Record<string, Vector>} By model. */
let vectors = {};
/** @type {{vector: Vector, light: ReturnType<typeof mount>} | undefined} */
let mounted;

function draw() {
  if (!present) return;
  const vector = vectors[(chosen ?? present.screen).model];
  if (vector && vector !== mounted?.vector) mounted = { vector, light: mount(byId("glass"), vector) };
  mounted?.light((chosen ?? present).faces);
  drawRows(present);
  drawStepper();
}

/**
 * Writes the glass as text, for screen readers and tests.
 * @param {Present} now
 */
function drawRows({ screen }) {
  const rows = chosen?.rows ?? [...screen.lines, ...screen.operator?.lines ?? []];
  // A screen reader would never finish a row that moves.
  const moves = !chosen && (screen.clock || screen.marquee.includes(true));
  byId("rows").setAttribute("aria-live", moves ? "off" : "polite");
  ["row1", "row2", "operator1", "operator2"].forEach((id, i) => write(id, rows[i] ?? ""));
}

function drawStepper() {
  const last = frames.at(-1)?.number ?? 0;
  const facts = chosen ? [`Frame ${chosen.number} of ${last}`, ...chosen.details] : [plural(last, "frame")];
  write("viewing", facts.join(" · "));
  byId("display").classList.toggle("past", !!chosen);
  byId("previous").toggleAttribute("disabled", !earlierFrame());
  byId("next").toggleAttribute("disabled", !chosen);
  byId("live").toggleAttribute("disabled", !chosen);
}

// The present counts as the last frame, unless that is the only one.
function earlierFrame() {
  const from = chosen?.number;
  if (from === undefined) return frames.at(-2) ?? frames.at(-1);
  return frames.findLast((frame) => frame.number < from);
}

/** @param {Frame | undefined} frame */
function choose(frame) {
  chosen = frame;
  const list = byId("frames");
  list.querySelector("[aria-current]")?.removeAttribute("aria-current");
  const button = frame && list.children[frames.indexOf(frame)]?.querySelector("button");
  const pane = /** @type {HTMLElement} */ (list.parentElement);
  if (button) {
    button.setAttribute("aria-current", "true");
    scrollWithin(pane, button);
  } else {
    pane.scrollTop = pane.scrollHeight;
  }
  draw();
}

/**
 * Brings item into sight. scrollIntoView would move the page too, and the buttons
 * from under the finger.
 * @param {HTMLElement} pane
 * @param {HTMLElement} item
 */
function scrollWithin(pane, item) {
  const margin = 4;
  const atTheTop = item.offsetTop - margin;
  const atTheBottom = item.offsetTop + item.offsetHeight + margin - pane.clientHeight;
  pane.scrollTop = Math.min(Math.max(pane.scrollTop, atTheBottom), atTheTop);
}

export function showPresent() {
  choose(undefined);
}

export function stepBack() {
  const frame = earlierFrame();
  if (frame) choose(frame);
}

/** The step after the last frame is the present. */
export function stepOn() {
  const from = chosen?.number ?? Infinity;
  choose(frames.find((frame) => frame.number > from));
}

/** @param {Frame} frame */
function frameItem(frame) {
  const number = make("span", "", String(frame.number));
  const button = makeButton("", () => choose(frame), number, make("code", "", frame.rows.join("\n")));
  button.title = frame.details.join(", ");
  button.tabIndex = -1; // the arrow keys step through them
  return make("li", "", button);
}

/** @param {Update} update */
export function updateDisplay(update) {
  if (update.vectors) {
    vectors = update.vectors;
    chosen = undefined; // it was of an earlier connection
  }
  present = update.present ?? present;
  if (update.frames) {
    const { drop, keep, add } = update.frames;
    frames = [...frames.slice(drop, drop + keep), ...add];
    editList("frames", update.frames, frameItem);
  }
  // The last frame may have been drawn on since it was chosen.
  if (chosen && !frames.includes(chosen)) choose(frames.find(({ number }) => number === chosen?.number) ?? chosen);
  draw();
}

export function startDisplay() {
  byId("previous").onclick = stepBack;
  byId("next").onclick = stepOn;
  byId("live").onclick = showPresent;
}
