// Makes the README's picture of the page. With vfdemu on the PATH, in the root:
//
//   bash .ci/javascript install
//   NODE_PATH=.ci/tools/web/node_modules node internal/dev/e2e/testdata/browser/screenshot.js
//   mogrify -strip +dither -colors 128 docs/images/page.png
const os = require("node:os");
const { test } = require("node:test");
const { launch, newPage, startDisplay } = require("./kit.js");

const row = (left, right, width = 20) => left.padEnd(width - right.length) + right;
const items = [["Tea", "2.20", "2.20"], ["Scone", "3.40", "5.60"], ["Cr\x8ame br\x96l\x82e", "4.80", "10.40"]];

test("docs/images/page.png", async (t) => {
  const browser = await launch();
  t.after(() => browser.close());
  const flags = ["--listen", "9100", "--http", "0", "--emulation", "epson", "--printer", os.devNull];
  const display = await startDisplay(t, ...flags);
  await display.send([
    "\x1b=\x01\x1ba\x01The Corner Shop\n\x1ba\x00\n",
    ...items.map(([name, price]) => `${row(name, price, 32)}\n`),
    `\n${row("TOTAL", "10.40", 32)}\n\x1dV\x00\x1b=\x02\fWelcome\x1f$\x02\x0f`,
    ...items.map(([name, price, total]) => `\f${row(name, price)}\x1f$\x01\x02${row("Total", total)}`),
  ].join(""));

  const page = await newPage(t, browser, { viewport: { width: 1200, height: 760 }, colorScheme: "dark" });
  await page.goto(display.url);
  await page.locator("#frames", { hasText: "10.40" }).waitFor();
  await page.getByRole("tab", { name: "Command list" }).click();
  await page.getByRole("searchbox").fill("column");
  await page.locator("#reference li", { hasText: "cursor left" }).waitFor({ state: "detached" });
  await page.screenshot({ path: "docs/images/page.png" });
});
