// The light and dark themes. The system's choice holds until the user makes one.

import { byId, write } from "./dom.js";
import { recall, remember } from "./preferences.js";

const systemIsLight = matchMedia("(prefers-color-scheme: light)");
let chosen = recall("theme");

function otherTheme() {
  const isLight = chosen ? chosen === "light" : systemIsLight.matches;
  return isLight ? "dark" : "light";
}

function drawTheme() {
  document.documentElement.style.colorScheme = chosen ?? "";
  write("theme", otherTheme() === "dark" ? "Dark" : "Light");
  byId("theme").title = `Use the ${otherTheme()} theme`;
}

export function startTheme() {
  byId("theme").onclick = () => {
    chosen = otherTheme();
    remember("theme", chosen);
    drawTheme();
  };
  systemIsLight.onchange = drawTheme;
  drawTheme();
}
