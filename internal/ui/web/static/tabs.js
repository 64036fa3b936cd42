// The tabs that choose among the switches, the command list and the glyph editor.

import { byId } from "./dom.js";

const tabs = [...byId("tabs").querySelectorAll("button")];

/** @param {HTMLElement} chosen */
function select(chosen) {
  for (const tab of tabs) {
    tab.setAttribute("aria-selected", String(tab === chosen));
    tab.tabIndex = tab === chosen ? 0 : -1;
    byId(tab.getAttribute("aria-controls") ?? "").hidden = tab !== chosen;
  }
}

export function startTabs() {
  tabs.forEach((tab, i) => {
    tab.onclick = () => select(tab);
    tab.onkeydown = (event) => {
      const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const next = by && tabs.at((i + by) % tabs.length);
      if (!next) return;
      event.preventDefault();
      select(next);
      next.focus();
    };
  });
}
