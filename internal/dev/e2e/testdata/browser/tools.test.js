// The page's console, command list, glyph editor, "Copy as" and themes.
const assert = require("node:assert/strict");
const { after, before, test } = require("node:test");
const { eventually, launch, limit, openPage, shows } = require("./kit.js");

let browser;
before(async () => (browser = await launch()));
after(() => browser.close());

const open = (t, args, options) =>
  openPage(t, browser, args, { permissions: ["clipboard-read", "clipboard-write"], ...options });

const button = (place, name) => place.getByRole("button", { name, exact: true });
const dot = (page, row, column) => button(page, `Row ${row}, column ${column}`);

// Chooses a language in the dialog that is opening, and returns the clipboard.
async function copyAs(page, language) {
  await button(page, language).click();
  await shows(page, "#copied", `Copied as ${language}.`);
  await button(page, "Close").click();
  return page.evaluate(() => navigator.clipboard.readText());
}

// Returns the dots that are lit on the page's glass, as rows of # and full stops. It
// measures the drawing, and so needs a lit dot in each row and each column.
function dotsOnGlass(page) {
  return page.locator("#glass > path:last-child").evaluate((lit) => {
    const box = lit.getBBox();
    const middle = (x, y) => new DOMPoint(box.x + box.width * (x + 0.5) / 5, box.y + box.height * (y + 0.5) / 7);
    const row = (y) => [0, 1, 2, 3, 4].map((x) => (lit.isPointInFill(middle(x, y)) ? "#" : ".")).join("");
    return [0, 1, 2, 3, 4, 5, 6].map(row).join(" ");
  });
}

const glassHas = (page, dots) => eventually(dots, async () => await dotsOnGlass(page) === dots);

async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

test("a glyph is drawn, seen on the glass and copied as code", limit, async (t) => {
  const { page } = await open(t);
  await page.getByRole("tab", { name: "Glyph editor" }).click();

  // One stroke of the mouse draws an L.
  await dot(page, 1, 1).hover();
  await page.mouse.down();
  for (const corner of [dot(page, 7, 1), dot(page, 7, 5)]) {
    const { x, y } = await middleOf(corner);
    await page.mouse.move(x, y); // in one jump, as a quick hand does
  }
  await page.mouse.up();
  await glassHas(page, "#.... #.... #.... #.... #.... #.... #####");

  await dot(page, 1, 1).focus();
  for (const key of ["ArrowRight", "ArrowRight", "ArrowDown", "Space"]) await page.keyboard.press(key);
  const drawn = "#.... #.#.. #.... #.... #.... #.... #####";
  await glassHas(page, drawn);

  // After ESC & 01 come the first and last code, the width, and the columns, each with
  // its top dot in bit 6. Then ESC % 01 selects user glyphs.
  await page.locator("#glyph-copy").click();
  const hex = await copyAs(page, "Hex");
  assert.equal(hex, "1B 26 01 80 80 05 7F 01 21 01 01 1B 25 01");
  await page.locator("#glyph-copy").click();
  const code = await copyAs(page, "JavaScript");
  assert.deepEqual(page.errors, []);

  // A till that pastes the code gets that glyph on another display.
  const other = await open(t);
  await other.display.send(Buffer.from([...eval(code), 0x80]));
  await glassHas(other.page, drawn);
});

test("a glyph starts from any character, and a finger draws on it", limit, async (t) => {
  const { page } = await open(t, [], { hasTouch: true, isMobile: true, viewport: { width: 390, height: 844 } });
  await page.getByRole("tab", { name: "Glyph editor" }).tap();
  await page.getByLabel("Start from").fill("T");
  await glassHas(page, "##### ..#.. ..#.. ..#.. ..#.. ..#.. ..#..");
  await dot(page, 1, 2).tap();
  await glassHas(page, "#.### ..#.. ..#.. ..#.. ..#.. ..#.. ..#..");

  await dot(page, 7, 1).scrollIntoViewIfNeeded();
  const screen = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => screen.send("Input.dispatchTouchEvent", { type, touchPoints });
  await touch("touchStart", await middleOf(dot(page, 7, 1)));
  await touch("touchMove", await middleOf(dot(page, 7, 5)));
  await touch("touchEnd");
  await glassHas(page, "#.### ..#.. ..#.. ..#.. ..#.. ..#.. #####");

  // The display's font has no black circle, so it comes from the browser's.
  await page.getByLabel("Start from").fill("⬤");
  await shows(page, "#glyph-line", "##### ##### #####");
  assert.deepEqual(page.errors, []);
});

test("a set without glyphs says which have them", limit, async (t) => {
  const { page } = await open(t, ["--emulation", "aedex"]);
  await page.getByRole("tab", { name: "Glyph editor" }).click();
  await dot(page, 1, 1).click();
  await shows(page, "#glyph-error", "epson");
});

test("the console completes, remembers, and shows a fault in place", limit, async (t) => {
  const { display, page } = await open(t);
  const line = page.getByRole("textbox", { name: "Console" });
  await page.keyboard.type(":sh");
  await page.keyboard.press("Tab");
  await eventually("the completion", async () => await line.inputValue() === "show ");
  await page.keyboard.type('"<b>Käse</b>|3,50 €"\n');
  await shows(page, "#row1", "<b>Käse</b>   3,50 €");
  await shows(page, "#commands", "(typed)");

  const before = (await display.call("/screen")).bytes;
  await page.keyboard.type("send CLR zz\n");
  await shows(page, "#line-error", "column 10");
  assert.equal(await page.locator("#line-error mark").textContent(), "z");
  assert.deepEqual(await line.evaluate((box) => [box.value, box.selectionStart]), ["send CLR zz", 9]);
  assert.equal((await display.call("/screen")).bytes, before);

  await page.keyboard.press("ArrowUp");
  assert.equal(await line.inputValue(), 'show "<b>Käse</b>|3,50 €"');
  await page.keyboard.press("ArrowDown");
  assert.equal(await line.inputValue(), "send CLR zz");
});

test("a command is found, run and copied, and so is a fix", limit, async (t) => {
  const { display, page } = await open(t);
  await page.getByRole("tab", { name: "Command list" }).click();
  await page.getByRole("searchbox").fill("dim");
  await eventually("one command", async () => await page.locator("#reference li").count() === 1);
  const level = (await page.locator("#reference .example").textContent()).match(/^send US X 0(\d)$/)[1];
  await page.locator("#reference .example").click();
  await shows(page, "#commands", `US X 0${level}`);
  await button(page.locator("#reference"), "Copy as…").click();
  assert.equal(await copyAs(page, "C#"), `new byte[] { 0x1F, 0x58, 0x0${level} }`);

  await display.send("\x1f$\x02\x0fTea"); // row and column are swapped
  await button(page, "Copy the fix as…").click();
  assert.equal(await copyAs(page, "Hex"), "1F 24 0F 02");

  const received = page.locator("#commands li", { hasText: "US $ 02 0F" });
  await received.hover();
  await button(received, "Copy as…").click();
  assert.equal(await copyAs(page, "Hex"), "1F 24 02 0F");

  await page.getByRole("tab", { name: "Switches" }).click();
  await page.getByLabel("Command set").selectOption("cd5220");
  await shows(page, "#reference", "ESC *");
});

test("a read-only page sends nothing, and still copies", limit, async (t) => {
  const { display, page } = await open(t, ["--read-only"]);
  assert.ok(await page.getByRole("textbox", { name: "Console" }).isDisabled());
  await page.getByRole("tab", { name: "Command list" }).click();
  await page.locator("#reference .example").first().click();
  await shows(page, "#line-error", "read-only");
  await page.getByRole("tab", { name: "Glyph editor" }).click();
  await dot(page, 1, 1).click();
  await page.locator("#glyph-copy").click();
  assert.match(await copyAs(page, "Hex"), /^1B 26 01 80 80 05 40 00/);
  assert.equal((await display.call("/screen")).bytes, 0);
});

test("the theme follows the system until one is chosen", limit, async (t) => {
  const { page } = await open(t, [], { colorScheme: "light" });
  const isLight = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor.match(/\d+/)[0] > 128);
  assert.ok(await isLight());
  await button(page, "Dark").click();
  await page.reload();
  await button(page, "Light").waitFor();
  assert.ok(!await isLight());
});

test("at 1024×768 the commands have room, in a fixed-width font", limit, async (t) => {
  const { display, page } = await open(t, [], { viewport: { width: 1024, height: 768 } });
  await display.send("\x1bl");
  await shows(page, "#messages", "ESC l");
  assert.ok((await page.locator("#commands-panel").boundingBox()).width > 700);
  assert.ok(await page.locator("#receipt-panel").isHidden());
  for (const bytes of await page.getByText("ESC l").all()) {
    assert.match(await bytes.evaluate((element) => getComputedStyle(element).fontFamily), /monospace$/);
  }
});
