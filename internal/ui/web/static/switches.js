// The display's switches and buttons, and the facts about its state.

/** @import {Present, Screen} from "./feed.js" */
import { byId, make, plural, write } from "./dom.js";
import { post } from "./server.js";

const selects = [...byId("switches").querySelectorAll("select")];

/** @param {string} route */
async function press(route) {
  write("refused", (await post(route))?.error ?? "");
}

/**
 * @param {string} name
 * @param {string} value
 */
const set = (name, value) => press(`set?${new URLSearchParams({ [name]: value })}`);

/** @param {Record<string, string[]>} choices By the name of a switch. */
export function offerChoices(choices) {
  for (const select of selects) {
    select.replaceChildren(...(choices[select.name] ?? []).map((value) => new Option(value)));
    delete select.dataset.value;
  }
}

/** @param {Present} present */
export function drawSwitches({ screen, show, suggested }) {
  for (const select of selects) {
    const value = screen[/** @type {"model" | "emulation" | "charset" | "codepage"} */ (select.name)];
    // Setting it on every update would undo a choice that is being made.
    if (select.dataset.value === value) continue;
    select.value = value;
    select.dataset.value = value;
  }
  byId("busy").setAttribute("aria-pressed", String(screen.printer.busy));
  byId("busy").dataset.post = screen.printer.busy ? "printer/ready" : "printer/busy";
  byId("show").hidden = !show || show === "ended";
  write("pause", show === "paused" ? "Resume the show" : "Pause the show");
  byId("suggested").hidden = !suggested;
  byId("suggested").dataset.set = suggested;
  write("suggested", `Switch to ${suggested}`);
  write("printer", plural(screen.printer.forwarded, "byte"));
  byId("facts").replaceChildren(...facts(screen).map((fact) => make("li", "", fact)));
}

/** @param {Screen} screen */
function facts({ baud, parity, cursor, bytes }) {
  return [`${baud} ${parity}`, `cursor ${cursor.column},${cursor.row}`, plural(bytes, "byte")];
}

export function startSwitches() {
  for (const button of document.querySelectorAll("button")) {
    button.addEventListener("click", () => button.dataset.post && press(button.dataset.post));
  }
  for (const select of selects) select.onchange = () => set(select.name, select.value);
  byId("suggested").onclick = async () => {
    await set("emulation", byId("suggested").dataset.set ?? "");
    await press("messages/clear"); // they were about the other set
  };
}
