const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { after, before, test } = require("node:test");
const { eventually, launch, limit, newPage, run, serveTill, startDisplay, tempFolder } = require("./kit.js");

let browser;
before(async () => (browser = await launch()));
after(() => browser.close());

// Opens a till whose script tag is the display's, with its port in window.port.
async function openTill(t, args = [], query = "") {
  const origin = await serveTill(t);
  const display = await startDisplay(t, "--web-serial", origin, "--emulation", "epson", ...args);
  const page = await visit(t, origin, display, query);
  return { origin, display, page };
}

async function visit(t, origin, display, query = "") {
  const page = await newPage(t, browser);
  await page.goto(`${origin}/?${display.url}/serial.js${query}`);
  return takePort(page);
}

async function takePort(page) {
  await page.evaluate(async () => {
    [window.port] = await navigator.serial.getPorts();
    window.write = async (bytes) => {
      const writer = window.port.writable.getWriter();
      await writer.write(Uint8Array.from(bytes, (c) => c.charCodeAt(0))).finally(() => writer.releaseLock());
    };
  });
  return page;
}

const openPort = (page, options = { baudRate: 9600 }) => page.evaluate((options) => window.port.open(options), options);
const write = (page, bytes) => page.evaluate((bytes) => window.write(bytes), bytes);

test("the npm package's sale is recorded, passes, and fails at another price", limit, async (t) => {
  const origin = await serveTill(t);
  const file = path.join(tempFolder(t), "sale.vfd");
  const exec = async (price, status, ...args) => {
    const till = run(t, "exec", "--web-serial", origin, ...args, "--", process.execPath, path.join(__dirname, "sale.js"), origin, price);
    assert.equal(await till.ended, status, till.said);
    return till.said;
  };
  await exec("2.20", 0, "--model", "bcd1000", "--record", file);
  assert.match(fs.readFileSync(file, "utf8"), /Café {12}3\.00\|[^]*Tea {13}2\.20\|[^]*Total {9}€ 5\.20\|\s+\|Thank you/);
  await exec("2.20", 0, "--expect", file);
  assert.match(await exec("2.30", 1, "--expect", file), /2\.30/);
});

test("the package finds its language by the USB ids, and learns of unplugging", limit, async (t) => {
  const { display, page } = await openTill(t, ["--emulation", "bixolon"], "?usb=1504:0011");
  await page.evaluate(async () => {
    window.events = [];
    const pole = new window.WebSerialCustomerDisplay();
    pole.addEventListener("disconnected", () => window.events.push("disconnected"));
    navigator.serial.onconnect = () => window.events.push("connect");
    await pole.reconnect({ vendorId: 0x1504, productId: 0x11 });
    await pole.line(["Tea", ""]);
  });
  assert.match((await display.call("/screen")).lines[0], /^Tea/);
  await display.stop();
  await page.waitForFunction(() => window.events.includes("disconnected"));
  await startDisplay(t, "--web-serial", new URL(page.url()).origin, "--http", new URL(display.url).port);
  await page.waitForFunction(() => window.events.includes("connect"));
  await openPort(page);
});

test("every byte passes, and replies and signals come back", limit, async (t) => {
  const { display, page } = await openTill(t, ["--quirk", "dsp-ack"]);
  await openPort(page, { baudRate: 19200, parity: "even" });
  const receipt = Array.from({ length: 100_000 }, (_, i) => String.fromCharCode(255 - i % 256)).join("");
  await write(page, `\x1b=\x01${receipt}`);
  const printed = Buffer.from(await (await fetch(`${display.url}/printer`)).arrayBuffer());
  assert.ok(printed.toString("latin1").endsWith(receipt));
  await eventually("a complaint", () => display.said.includes("19200 baud 8E1"));

  const signals = () => page.evaluate(async () => {
    await window.port.setSignals({ dataTerminalReady: true, break: false });
    const { dataSetReady, clearToSend } = await window.port.getSignals();
    return [dataSetReady, clearToSend];
  });
  await display.call("/printer/busy", "POST");
  await eventually("both lines off", async () => String(await signals()) === "false,false");
  await display.call("/printer/ready", "POST");
  await eventually("both lines on", async () => String(await signals()) === "true,true");

  await display.call("/set?emulation=dsp800", "POST");
  await write(page, "\x04\x01P5\x17");
  const reply = await page.evaluate(async () => [...(await window.port.readable.getReader().read()).value]);
  assert.deepEqual(reply, [0x06]);
});

test("hardware flow control holds a long receipt for a busy printer", limit, async (t) => {
  const { display, page } = await openTill(t, ["--printer-busy", "--flow", "drop"]);
  await openPort(page, { baudRate: 9600, flowControl: "hardware" });
  const written = write(page, `\x1b=\x01${"Tea\n".repeat(50_000)}\x1b=\x02Thanks`);
  await eventually("a full buffer", async () => (await display.call("/screen")).printer.ready === false);
  assert.equal((await page.evaluate(() => window.port.getSignals())).clearToSend, false);
  await display.call("/printer/ready", "POST");
  await written;
  const { lines, printer } = await display.call("/screen");
  assert.deepEqual([lines[0].trim(), printer.lost], ["Thanks", 0]);
});

test("mistakes fail as they do on a real port", limit, async (t) => {
  const { origin, display, page } = await openTill(t);
  await assert.rejects(openPort(page, {}), /TypeError.*baudRate/);
  await assert.rejects(page.evaluate(() => window.port.getSignals()), /InvalidStateError/);
  await openPort(page);
  await assert.rejects(openPort(page), /InvalidStateError/);
  await assert.rejects(openPort(await visit(t, origin, display)), /NetworkError.*another page/);
  await page.evaluate(() => void (window.writer = window.port.writable.getWriter()));
  await assert.rejects(page.evaluate(() => window.port.close()), /TypeError/);
  await page.evaluate(() => window.writer.releaseLock());
  await page.evaluate(() => window.port.close());
  await openPort(page);
  await write(page, "Cake");
  await assert.rejects(page.evaluate(() => window.port.writable.getWriter().write("Tea")), /TypeError/);
  assert.match((await display.call("/screen")).lines[0], /^Cake/);
});

test("another origin is refused, and both ends say what to do", limit, async (t) => {
  const { display } = await openTill(t);
  const other = await serveTill(t);
  await assert.rejects(openPort(await visit(t, other, display)), new RegExp(`NetworkError.*--web-serial ${other}`));
  await eventually("the advice", () => display.said.includes(`--web-serial ${other}`));
  assert.equal((await display.call("/screen")).bytes, 0);
});

test("a port that is forgotten is closed, and can be asked for again", limit, async (t) => {
  const { display, page } = await openTill(t);
  const granted = () => page.evaluate(async () => (await navigator.serial.getPorts()).length);
  await openPort(page);
  await write(page, "Tea");
  await page.evaluate(() => window.port.forget());
  assert.equal(await granted(), 0);
  await assert.rejects(openPort(page), /InvalidStateError/);
  await page.evaluate(async () => void (window.port = await navigator.serial.requestPort()));
  await openPort(page);
  await write(page, " 2.20");
  assert.match((await display.call("/screen")).lines[0], /^Tea 2\.20/);

  await page.evaluate(() => window.port.forget());
  await page.reload();
  assert.equal(await granted(), 0);
});

test("the USB ids outlast a reload, until the till asks for others", limit, async (t) => {
  const { page } = await openTill(t);
  const request = (filter) => page.evaluate(async (filter) => {
    return (await navigator.serial.requestPort({ filters: [filter] })).getInfo();
  }, filter);
  const bixolon = { usbVendorId: 0x1504, usbProductId: 0x11 };
  const epson = { usbVendorId: 0x04b8, usbProductId: 0x0e15 };
  await request(bixolon);
  await assert.rejects(request(epson), /NotFoundError/);
  await page.reload();
  assert.deepEqual(await page.evaluate(async () => (await navigator.serial.getPorts())[0].getInfo()), bixolon);
  assert.deepEqual(await request(epson), epson);
});

test("a reload releases the port though a busy printer holds the page's bytes", limit, async (t) => {
  const { display, page } = await openTill(t, ["--printer-busy"]);
  await openPort(page);
  // The write never ends: it stops once the display has read as far ahead as it may.
  await page.evaluate(async () => {
    void window.write(`\x1b=\x01${"x".repeat(100_000)}`);
    for (let wasHeld = false; !wasHeld;) {
      const asked = performance.now();
      await window.port.getSignals();
      wasHeld = performance.now() - asked > 400;
    }
  });
  await page.reload();
  await openPort(await takePort(page));
  await write(page, "\x1b=\x02Thanks");
  await display.call("/printer/ready", "POST");
  const { lines, printer } = await display.call("/screen");
  assert.deepEqual([lines[0].trim(), printer.lost], ["Thanks", 0]);
});

test("a page from a file is told to use HTTP", limit, async (t) => {
  const { display } = await openTill(t);
  const file = path.join(tempFolder(t), "till.html");
  fs.writeFileSync(file, `<script src="${display.url}/serial.js"></script>`);
  const page = await newPage(t, browser);
  await page.goto(pathToFileURL(file).href);
  await assert.rejects(openPort(await takePort(page)), /NetworkError.*serve it over HTTP/);
});

test("a public site is told of the permission that it needs", limit, async (t) => {
  const origin = await serveTill(t);
  const display = await startDisplay(t, "--web-serial", origin);
  const strict = await launch(`--ip-address-space-overrides=${new URL(origin).host}=public`);
  t.after(() => strict.close());
  const page = await strict.newPage();
  await page.addInitScript(await (await fetch(`${display.url}/serial.js`)).text());
  await page.goto(origin);
  const refusal = await openPort(await takePort(page)).catch((error) => error.message);
  if (refusal === undefined) return t.skip("this Chromium has no Local Network Access for WebSockets");
  assert.match(refusal, /loopback-network permission/);

  await page.context().grantPermissions(["local-network-access"]);
  await openPort(page);
});
