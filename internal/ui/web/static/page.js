// Starts the parts of the page, and passes each update of the feed on to them.

/** @import {Present, Update} from "./feed.js" */
import { focusConsole, startConsole } from "./console.js";
import { startCopy } from "./copy.js";
import { showPresent, startDisplay, stepBack, stepOn, updateDisplay } from "./display.js";
import { byId, inputById, write } from "./dom.js";
import { follow } from "./feed.js";
import { startGlyphEditor } from "./glyph.js";
import { scrollPinned, startLists, updateLists } from "./lists.js";
import { listCommandsOf, startReference } from "./reference.js";
import { onStage, setStage, startStage } from "./stage.js";
import { drawSwitches, offerChoices, startSwitches } from "./switches.js";
import { startTabs } from "./tabs.js";
import { startTheme } from "./theme.js";

let readOnly = false;

/** @param {Present} present */
function drawHeadings({ screen, port, pending, show, recording, states }) {
  document.title = `${screen.model.toUpperCase()} · vfdemu`;
  if (show) write("state", `Show ${show}`);
  else write("state", recording ? "Recording" : "Live");
  write("port", port);
  write("states", states);
  write("pending", pending && `waiting for the end of ${pending}`);
}

/**
 * Says how to send a first message to this kind of port.
 * @param {Present} present
 */
function drawFirstStep({ port, greeting, example }) {
  inputById("line").placeholder = `Type a line, such as ${example}`;
  if (port.startsWith("ws:")) {
    write("try", "Put this first in the till's page:");
    write("example", `<script src="${location.origin}/serial.js"></script>`);
  } else {
    write("try", greeting && "Point your software at the port, or paste this into a terminal:");
    write("example", greeting);
  }
}

/** @param {Update} update */
function apply(update) {
  if (update.switches) {
    readOnly = update.switches.read_only;
    byId("read-only").hidden = !readOnly;
    offerChoices(update.switches.choices);
    setGone("");
  }
  if (update.present) {
    drawHeadings(update.present);
    drawFirstStep(update.present);
    drawSwitches(update.present);
    listCommandsOf(update.present.screen.emulation);
  }
  updateDisplay(update);
  updateLists(update);
  if (update.messages || update.commands || update.frames || update.receipt) scrollPinned();
}

/** @param {string} why is empty while the display is there. */
function setGone(why) {
  document.body.dataset.state = why ? "gone" : "live";
  byId("gone").hidden = !why;
  write("gone", why && `${why} Reconnecting…`);
  if (why) write("state", "Gone");
  const refused = readOnly || !!why;
  document.body.dataset.changes = refused ? "refused" : "allowed";
  for (const group of document.querySelectorAll(".changes")) group.toggleAttribute("disabled", refused);
}

/** @type {Record<string, () => void>} */
const pageKeys = {
  f: () => setStage(true),
  ":": focusConsole,
  escape: showPresent,
  arrowleft: stepBack,
  arrowright: stepOn,
};
/** @type {Record<string, () => void>} */
const stageKeys = {
  f: () => setStage(false),
  escape: () => setStage(false),
};

/** @param {KeyboardEvent} event */
function press(event) {
  const isShortcut = event.ctrlKey || event.altKey || event.metaKey;
  const isForAControl = event.target instanceof Element && event.target.closest("input, select, dialog");
  if (isShortcut || isForAControl || event.defaultPrevented) return;
  const action = (onStage() ? stageKeys : pageKeys)[event.key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  action();
}

startTheme();
startTabs();
startDisplay();
startLists();
startSwitches();
startConsole();
startReference();
startGlyphEditor();
startCopy();
startStage();
document.onkeydown = press;
follow(apply, setGone);
