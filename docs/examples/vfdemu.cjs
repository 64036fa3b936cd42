// A node:test helper that gives each test its own display and its own recording.
//
// Copy this file next to your tests, and have vfdemu on the PATH. A test that is wrapped in
// withDisplay sends to display.port, and fails unless it shows what its recording in
// recordings/ holds. Run with VFDEMU_UPDATE=1 to record, and then read the files.
const { spawn } = require("node:child_process");
const { createHash } = require("node:crypto");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");
const readline = require("node:readline");

/** @typedef {import("node:test").TestContext} TestContext */

/**
 * @typedef {object} Display
 * @property {string} port for the till
 * @property {string} http the URL of the API
 * @property {() => Promise<string[]>} rows the two rows, once all that was written has been read
 */

/** The recordings that a test has claimed. @type {Set<string>} */
const taken = new Set();

/**
 * Returns a path such as recordings/till-test/a-sale.vfd.
 * @param {TestContext} t
 */
function recordingOf(t) {
  const name = (t.fullName ?? t.name).replaceAll(" > ", ".").replaceAll(" ", "-");
  let safeName = name.replace(/[^\w.-]/g, "_").slice(0, 80);
  if (safeName !== name) {
    safeName += "-" + createHash("sha256").update(name).digest("hex").slice(0, 8);
  }
  // Before Node 22 there is no filePath, but each test file is a process's main script.
  const testFile = path.parse(t.filePath ?? process.argv[1] ?? "test");
  // Many a .gitignore has *.test, and would leave out a folder of that name.
  const folder = testFile.name.replaceAll(".", "-");
  const recording = path.join(testFile.dir, "recordings", folder, `${safeName}.vfd`);
  if (taken.has(recording.toLowerCase())) {
    throw new Error(`Two tests would share ${recording}: rename one.`);
  }
  taken.add(recording.toLowerCase());
  return recording;
}

/**
 * Wraps the body of a test, as in test("a sale", withDisplay(async (display) => { ... })).
 * @param {(display: Display, t: TestContext) => unknown} body
 * @param {string[]} flags for the display, such as ["--emulation", "epson"]
 * @returns {(t: TestContext) => Promise<void>}
 */
function withDisplay(body, flags = []) {
  return async (t) => {
    const recording = recordingOf(t);
    const args = ["fixture", ...flags];
    if (process.env.VFDEMU_UPDATE === "1") {
      args.push("--expect", recording, "--update");
    } else if (fs.existsSync(recording)) {
      args.push("--expect", recording);
    }

    const vfdemu = spawn("vfdemu", args);
    await once(vfdemu, "spawn");
    const closed = once(vfdemu, "close");
    let messages = "";
    vfdemu.stderr.setEncoding("utf8").on("data", (text) => (messages += text));
    vfdemu.stdin.on("error", () => {}); // its exit status tells why it has gone
    // A test that fails or times out abandons its run, which then records nothing.
    t.after(async () => {
      vfdemu.kill();
      await closed;
    });

    const lines = readline.createInterface({ input: vfdemu.stdout })[Symbol.asyncIterator]();
    const firstLine = await lines.next();
    if (firstLine.done) {
      await closed;
      throw new Error(messages);
    }
    /** @type {{port: string, http: string}} */
    const { port, http } = JSON.parse(firstLine.value);
    const rows = async () => {
      const answer = await fetch(`${http}/screen`);
      return /** @type {{lines: string[]}} */ (await answer.json()).lines;
    };
    await body({ port, http, rows }, t);

    vfdemu.stdin.end();
    const [status] = await closed;
    if (status !== 0) {
      throw new Error(`${messages}To accept a change, set VFDEMU_UPDATE=1.`);
    }
    if (!fs.existsSync(recording)) {
      throw new Error(`${recording} is missing: set VFDEMU_UPDATE=1 to record it.`);
    }
  };
}

module.exports = { withDisplay };
