// The glyph editor: 5×7 dots, which show on the glass as they are drawn.

/** @import {Answer} from "./server.js" */
import { offerCopy } from "./copy.js";
import { showPresent } from "./display.js";
import { byId, inputById, make, write } from "./dom.js";
import { asker, post } from "./server.js";

/** @typedef {{x: number, y: number}} Point In the window, in pixels. */

const width = 5;
const height = 7;

/** The dots' buttons, in reading order. Whether one is pressed is whether it is lit. */
const dots = Array.from({ length: width * height }, (_, i) => {
  const dot = make("button", "");
  dot.setAttribute("aria-label", `Row ${Math.floor(i / width) + 1}, column ${i % width + 1}`);
  dot.setAttribute("aria-pressed", "false");
  dot.tabIndex = i === 0 ? 0 : -1; // the arrow keys move among them
  return dot;
});

/** @param {Element} dot */
const isLit = (dot) => dot.getAttribute("aria-pressed") === "true";

const code = () => inputById("glyph-code").value.trim().toUpperCase();

/** Returns the statement that defines the glyph, such as "glyph 80 ..#.. .###. …". */
function glyphLine() {
  const signs = dots.map((dot) => (isLit(dot) ? "#" : ".")).join("");
  const rows = Array.from({ length: height }, (_, y) => signs.slice(y * width, (y + 1) * width));
  return `glyph ${code()} ${rows.join(" ")}`;
}

let sending = false;
let changedSince = false;

/** Sends the glyph. Strokes that are made meanwhile go together, after it. */
async function putOnGlass() {
  changedSince = true;
  if (sending) return;
  sending = true;
  showPresent();
  while (changedSince) {
    changedSince = false;
    // A cell keeps the dots that it was written with, so it is written again.
    const refusal = await post("send", `${glyphLine()}\nshow "|\\x${code()}|"`);
    write("glyph-error", refusal?.error.replace(/^(line \d+, )?column \d+: /, "") ?? "");
  }
  sending = false;
}

function changed() {
  const hasCode = inputById("glyph-code").validity.valid;
  write("glyph-line", glyphLine());
  byId("glyph-copy").toggleAttribute("disabled", !hasCode);
  if (!hasCode) write("glyph-error", "Give the code as two hex digits, from 20 to FF.");
  else if (document.body.dataset.changes === "allowed") putOnGlass();
}

/** @param {(dot: Element, i: number) => boolean} lit Says which dots are to be lit. */
function paint(lit) {
  dots.forEach((dot, i) => dot.setAttribute("aria-pressed", String(lit(dot, i))));
  changed();
}

/**
 * @param {Element} target
 * @param {boolean} lit
 */
function setDot(target, lit) {
  if (isLit(target) !== lit) paint((dot) => (dot === target ? lit : isLit(dot)));
}

const askDots = asker("page/dots", (/** @type {Answer<string>} */ { value, refusal }) => {
  if (refusal) return write("glyph-error", refusal.error);
  const lit = value ? [...value].map((sign) => sign === "#") : sketch(inputById("glyph-from").value);
  paint((_, i) => lit[i] ?? false);
});

/**
 * Returns rough dots for a character that the display's font lacks, from the browser's.
 * @param {string} character
 */
function sketch(character) {
  const pen = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
  pen.font = "100px sans-serif";
  const ink = pen.measureText(character);
  const inkWidth = ink.actualBoundingBoxLeft + ink.actualBoundingBoxRight;
  const inkHeight = ink.actualBoundingBoxAscent + ink.actualBoundingBoxDescent;
  // Each dot is drawn as a square of pixels, and is lit if enough of that has ink.
  const side = 16;
  const enough = 0.35;
  pen.scale(width * side / inkWidth, height * side / inkHeight);
  pen.fillText(character, ink.actualBoundingBoxLeft, ink.actualBoundingBoxAscent);
  return dots.map((_, i) => {
    const { data } = pen.getImageData(i % width * side, Math.floor(i / width) * side, side, side);
    const opacities = data.filter((_, channel) => channel % 4 === 3);
    return opacities.reduce((sum, opacity) => sum + opacity / 255, 0) > enough * opacities.length;
  });
}

/** Starts from the character that was typed last. */
function startFromCharacter() {
  const input = inputById("glyph-from");
  const typed = input.value.slice(0, input.selectionEnd ?? undefined).normalize();
  const character = [...new Intl.Segmenter().segment(typed)].at(-1)?.segment;
  if (!character) return;
  input.value = character;
  askDots({ character });
}

/** @param {HTMLElement} grid */
function drawWithPointer(grid) {
  /** @type {boolean | undefined} What the stroke makes of the dots that it crosses. */
  let ink;
  let last = { x: 0, y: 0 };
  /** @param {Point} point */
  const cross = ({ x, y }) => {
    // A finger's events all go to the dot that it touched first.
    const under = document.elementFromPoint(x, y);
    const dot = dots.find((each) => each === under);
    if (!dot) return;
    ink ??= !isLit(dot);
    setDot(dot, ink);
  };
  grid.onpointerdown = (event) => {
    if (event.button !== 0) return;
    ink = undefined;
    grid.setPointerCapture(event.pointerId);
    last = { x: event.clientX, y: event.clientY };
    cross(last);
  };
  grid.onpointermove = (event) => {
    if (!grid.hasPointerCapture(event.pointerId)) return;
    const now = { x: event.clientX, y: event.clientY };
    pointsBetween(last, now).forEach(cross);
    last = now;
  };
}

/**
 * Returns points on the line from one to the other, since a quick stroke passes
 * several dots between two events.
 * @param {Point} from
 * @param {Point} to
 */
function pointsBetween(from, to) {
  const spacing = 16; // pixels, which is half a dot
  const count = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / spacing);
  return Array.from({ length: count }, (_, i) => {
    const share = (i + 1) / count;
    return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
  });
}

/**
 * @param {HTMLElement} dot
 * @param {number} i
 */
function drawWithKeys(dot, i) {
  const column = i % width;
  /** @type {Record<string, HTMLElement | undefined>} */
  const neighbours = {
    ArrowLeft: column > 0 ? dots[i - 1] : dot,
    ArrowRight: column < width - 1 ? dots[i + 1] : dot,
    ArrowUp: dots[i - width] ?? dot,
    ArrowDown: dots[i + width] ?? dot,
  };
  dot.onkeydown = (event) => {
    const next = neighbours[event.key];
    if (next) event.preventDefault();
    next?.focus();
  };
  dot.onfocus = () => dots.forEach((each) => (each.tabIndex = each === dot ? 0 : -1));
  dot.onclick = (event) => {
    const byPointer = event.detail > 0; // which has drawn it already
    if (!byPointer) setDot(dot, !isLit(dot));
  };
}

export function startGlyphEditor() {
  byId("dots").append(...dots);
  drawWithPointer(byId("dots"));
  dots.forEach(drawWithKeys);
  // An accent or an input method builds a character in several steps.
  byId("glyph-from").addEventListener("compositionend", startFromCharacter);
  byId("glyph-from").oninput = (event) => {
    if (!(event instanceof InputEvent && event.isComposing)) startFromCharacter();
  };
  byId("glyph-code").oninput = changed;
  byId("glyph-clear").onclick = () => paint(() => false);
  byId("glyph-invert").onclick = () => paint((dot) => !isLit(dot));
  byId("glyph-copy").onclick = () => offerCopy(glyphLine());
  write("glyph-line", glyphLine());
}
