// The stage: only the display, across the whole screen.

import { byId } from "./dom.js";
import { showPresent } from "./display.js";

// How long the way out stays in sight after the pointer has moved.
const offerMS = 2500;
let offerTimer = 0;
/** @type {Promise<WakeLockSentinel | undefined> | undefined} */
let awake;

// The stage is in the address, so that a tablet can keep it as a bookmark.
export const onStage = () => location.hash === "#stage";

/** @param {boolean} on */
export function setStage(on) {
  history.replaceState(null, "", on ? "#stage" : location.pathname);
  // A browser may refuse either, and the stage works without.
  if (on) document.documentElement.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen().catch(() => {});
  drawStage();
}

function drawStage() {
  document.body.classList.toggle("stage", onStage());
  if (onStage()) showPresent();
  awake?.then((lock) => lock?.release());
  awake = onStage() ? navigator.wakeLock?.request("screen").catch(() => undefined) : undefined;
}

function offerToLeave() {
  if (!onStage()) return;
  byId("leave").classList.add("offered");
  clearTimeout(offerTimer);
  offerTimer = setTimeout(() => byId("leave").classList.remove("offered"), offerMS);
}

export function startStage() {
  byId("stage").onclick = () => setStage(true);
  byId("leave").onclick = () => setStage(false);
  byId("display").onclick = offerToLeave;
  byId("display").onmousemove = offerToLeave;
  document.onfullscreenchange = () => {
    if (!document.fullscreenElement) setStage(false);
  };
  document.onvisibilitychange = drawStage; // a hidden page loses its wake lock
  window.onhashchange = drawStage;
  drawStage();
}
