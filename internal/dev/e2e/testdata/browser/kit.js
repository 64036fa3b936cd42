// What the browser tests share. Chromium visits only servers that are started here.
const { execFileSync, spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const http = require("node:http");
const net = require("node:net");
const os = require("node:os");
const path = require("node:path");
const { chromium } = require("playwright-core");

const patience = 60_000;

function launch(...args) {
  return chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    args: [
      "--disable-gpu", "--disable-quic", "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ...args,
    ],
  });
}

// Returns a page, with the errors that it has had in page.errors.
async function newPage(t, browser, options) {
  const page = await browser.newPage(options);
  t.after(() => page.close());
  page.setDefaultTimeout(patience);
  page.errors = [];
  page.on("pageerror", (error) => page.errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && page.errors.push(message.text()));
  return page;
}

async function eventually(what, holds) {
  for (const deadline = Date.now() + patience; !await holds();) {
    if (Date.now() > deadline) throw new Error(`gave up waiting: ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

function tempFolder(t) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "vfdemu-browser-"));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  return folder;
}

// Runs vfdemu until the test ends, at the latest.
function run(t, ...args) {
  const child = spawn("vfdemu", args, { stdio: ["ignore", "ignore", "pipe"] });
  const ended = once(child, "close").then(([status]) => status);
  const program = { said: "", ended, stop: () => child.kill() && ended };
  child.stderr.on("data", (text) => (program.said += text));
  t.after(program.stop);
  return program;
}

async function startDisplay(t, ...args) {
  const display = run(t, ...args, "--headless");
  await eventually("an address", () => (display.url = display.said.match(/(http:\/\/\S+)\n/)?.[1]));
  display.call = async (route, method = "GET") => (await fetch(display.url + route, { method })).json();
  display.send = async (bytes) => {
    const socket = net.connect(display.said.match(/tcp:127.0.0.1:(\d+)/)[1], "127.0.0.1");
    await once(socket.end(bytes, "latin1").resume(), "close");
  };
  return display;
}

// Starts a display in the epson set, and opens its page.
async function openPage(t, browser, args = [], options = {}) {
  const display = await startDisplay(t, "--listen", "0", "--http", "0", "--emulation", "epson", ...args);
  const page = await newPage(t, browser, options);
  await page.goto(display.url);
  await page.locator("[data-state=live]").waitFor();
  return { display, page };
}

const shows = (page, selector, text) =>
  eventually(`${text} in ${selector}`, async () => (await page.locator(selector).textContent()).includes(text));

// Serves a till's page, which holds the npm package as it is published, and
// returns its origin. A query is the address of a script to load first.
async function serveTill(t) {
  const bundle = "@point-of-sale/webserial-customer-display/dist/webserial-customer-display.umd.js";
  const library = require.resolve.paths("playwright-core")
    .map((folder) => path.join(folder, bundle))
    .find((file) => fs.existsSync(file));
  const server = http.createServer((request, response) => {
    const [route, script] = request.url.split(/\?(.*)/);
    response.setHeader("Content-Type", `text/${route === "/library.js" ? "javascript" : "html"}; charset=utf-8`);
    response.end(route === "/library.js" ? fs.readFileSync(library)
      : `<!doctype html>${script ? `<script src="${script}"></script>` : ""}<script src="library.js"></script>`);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

const limit = { timeout: 3 * patience };

module.exports = { eventually, launch, limit, newPage, openPage, run, serveTill, shows, startDisplay, tempFolder };
