const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { after, before, test } = require("node:test");
const {
  eventually, launch, limit, newPage, openPage, run, serveTill, shows, startDisplay, tempFolder,
} = require("./kit.js");

let browser;
before(async () => (browser = await launch()));
after(() => browser.close());

const open = (t, args, options) => openPage(t, browser, args, options);

test("a sale appears, and its frames can be stepped through", limit, async (t) => {
  const { display, page } = await open(t);
  await display.send("\fTea 2.20\fCaf\x82 3.00\r\nTotal 5.20\x1f$\x02\x0f\x1b=\x01\x1bE\x01Thank you\n\x1b=\x02");
  await shows(page, "#row1", "Café 3.00");
  await shows(page, "#row2", "Total 5.20");
  await shows(page, "#messages", "warning out-of-range");
  await shows(page, "#commands", "US $ 02 0F");
  await shows(page, "#receipt", "Thank you");
  assert.equal(await page.locator("#receipt").textContent(), "Thank you");

  const glass = () => page.locator("#glass").innerHTML();
  const present = await glass();
  await page.keyboard.press("ArrowLeft");
  await shows(page, "#viewing", "Frame 1 of 2");
  await shows(page, "#row1", "Tea 2.20");
  assert.notEqual(await glass(), present);
  await display.send("\fThanks");
  await shows(page, "#viewing", "Frame 1 of 3");
  await page.getByRole("button", { name: "Next frame" }).click();
  assert.equal(await glass(), present);
  await page.getByRole("button", { name: "Live" }).click();
  await shows(page, "#row1", "Thanks");

  await page.getByRole("button", { name: "Printer busy" }).click();
  await page.getByRole("button", { name: "Printer busy", pressed: true }).waitFor();
  await page.getByLabel("Command set").selectOption("aedex");
  await eventually("the new set", async () => (await display.call("/screen")).emulation === "aedex");
  assert.deepEqual(page.errors, []);
});

test("an earlier frame is drawn on its own model", limit, async (t) => {
  const { display, page } = await open(t);
  await display.send("Tea");
  await shows(page, "#frames", "Tea");
  const glass = () => page.locator("#glass").innerHTML();
  const first = await glass();
  await display.call("/set?model=cd8220d", "POST");
  await display.send("Cake");
  await shows(page, "#frames", "Cake");
  await page.getByRole("button", { name: "Tea" }).click();
  assert.equal(await glass(), first);
});

test("play and exec have the page too", limit, async (t) => {
  const file = path.join(tempFolder(t), "sale.vfd");
  fs.writeFileSync(file, 'send "Tea 2.20"\nwait 10m\nsend CLR\n');
  const page = await newPage(t, browser);
  await page.goto((await startDisplay(t, "play", "--http", "0", file)).url);
  await shows(page, "#row1", "Tea 2.20");

  const till = 'printf "Cake 3.00" > {port}; echo "till $VFDEMU_HTTP" >&2; exec sleep 600';
  const exec = run(t, "exec", "--http", "0", "--", "sh", "-c", till);
  await eventually("the till", () => /till \S+\n/.test(exec.said));
  await page.goto(exec.said.match(/till (\S+)/)[1]);
  await shows(page, "#frames", "Cake 3.00");
  await exec.stop();
  await shows(page, "#gone", "The display has stopped");
});

test("markup stays text", limit, async (t) => {
  const { display, page } = await open(t);
  await display.send("<b>Tea</b>\x1b=\x01<b>Tea</b><img src=x>\n");
  for (const id of ["#row1", "#frames", "#commands", "#receipt"]) await shows(page, id, "<b>Tea</b>");
  assert.equal(await page.locator("b, img").count(), 0);
  assert.deepEqual(page.errors, []);
  await assert.rejects(page.evaluate(() => (document.body.innerHTML = "<b>Tea</b>")), /TrustedHTML/);
});

test("the page says that the display has gone, and finds the next", limit, async (t) => {
  const { display, page } = await open(t);
  await display.send("Tea");
  await display.stop();
  await shows(page, "#gone", "The display has stopped");
  await shows(page, "#row1", "Tea");
  await shows(page, "#commands", "Tea");

  const next = await startDisplay(t, "--listen", "0", "--http", new URL(display.url).port, "--read-only");
  await page.locator("#gone").waitFor({ state: "hidden" });
  assert.equal(await page.locator("#commands li, #frames li").count(), 0);
  await next.send("Cake");
  await shows(page, "#row1", "Cake");
  assert.ok(await page.getByRole("button", { name: "Power-cycle" }).isDisabled());
});

test("another origin is refused", limit, async (t) => {
  const display = await startDisplay(t, "--listen", "0", "--http", "0");
  await display.send("Tea");
  const page = await newPage(t, browser);
  await page.goto(await serveTill(t));
  const socket = await page.evaluate(async (url) => {
    await fetch(`${url}/power-cycle`, { method: "POST", mode: "no-cors" });
    const feed = new WebSocket(`${url.replace("http", "ws")}/feed`);
    return new Promise((resolve) => (feed.onopen = feed.onerror = (event) => resolve(event.type)));
  }, display.url);
  assert.equal(socket, "error");
  assert.match((await display.call("/screen")).lines[0], /^Tea/);

  // A link to the page is no danger.
  await page.evaluate((url) => location.assign(url), display.url);
  await page.waitForURL(display.url);
  await shows(page, "#row1", "Tea");
});

test("the stage shows a demo alone, across the window", limit, async (t) => {
  const display = await startDisplay(t, "demo", "--http", "0");
  const page = await newPage(t, browser, { viewport: { width: 1024, height: 768 } });
  await page.goto(`${display.url}/#stage`);
  await eventually("some text", async () => (await page.locator("#rows").textContent()).trim());
  assert.equal(await page.locator(".panel:visible").count(), 0);
  assert.ok((await page.locator("#glass").boundingBox()).width > 990);
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Pause the show" }).click();
  await shows(page, "#state", "Show paused");
});

// Returns the share of pixels in which two PNGs clearly differ. It runs in a page.
async function difference(pictures) {
  const [a, b] = await Promise.all(pictures.map(async (text) => {
    const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${text}`)).blob());
    const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
    canvas.drawImage(image, 0, 0);
    return canvas.getImageData(0, 0, image.width, image.height).data;
  }));
  if (a.length !== b.length) return 1;
  const differingGreens = a.filter((value, i) => i % 4 === 1 && Math.abs(value - b[i]) > 64);
  return differingGreens.length / (a.length / 4);
}

test("the glass is alike to the PNG", limit, async (t) => {
  const { display, page } = await open(t, [], { viewport: { width: 2400, height: 1400 } });
  const blank = await newPage(t, browser);
  await page.goto(`${display.url}/#stage`);
  for (const [model, brightness] of [["cd5220", "\x04"], ["cd6220", "\x02"], ["cd8220d", "\x03"]]) {
    await display.call(`/set?model=${model}`, "POST");
    await display.send(`\x1fX${brightness}\x1f#\x01\x03\x1fC\x01\x1f,1\x1f.2\x1f;3 Tea\x1fr\x01 \r\n\x1fr\x00${model}`);
    await shows(page, "#row2", model);
    const png = Buffer.from(await (await fetch(`${display.url}/screen.png?scale=4`)).arrayBuffer());
    await page.locator("#glass").evaluate((svg) => {
      const { width, height } = svg.viewBox.baseVal;
      svg.style.cssText = `position: fixed; top: 0; left: 0; width: ${width}px; height: ${height}px`;
    });
    const shot = await page.locator("#glass").screenshot();
    const share = await blank.evaluate(difference, [png.toString("base64"), shot.toString("base64")]);
    assert.ok(share < 0.0001, `${model} differs in ${share} of its pixels`);
  }
});
