// Run with node --test. The helper withDisplay is in vfdemu.cjs.
const assert = require("node:assert");
const fs = require("node:fs/promises");
const { describe, test } = require("node:test");
const { withDisplay } = require("./vfdemu.cjs");

// The code under test.
async function sell(port, item, cents) {
  const price = (cents / 100).toFixed(2).padStart(6);
  await fs.writeFile(port, `\f${item.padEnd(14)}${price}`);
  await fs.writeFile(port, `\f${"Total".padEnd(14)}${price}`);
}

describe("sale", { concurrency: true }, () => {
  test("of tea", withDisplay((display) => sell(display.port, "Tea", 220)));

  test("of a scone", withDisplay((display) => sell(display.port, "Scone", 310)));

  test("leaves the total", withDisplay(async (display) => {
    await sell(display.port, "Tea", 220);
    assert.equal((await display.rows())[0], "Total           2.20");
  }, ["--emulation", "epson", "--strict"]));
});
