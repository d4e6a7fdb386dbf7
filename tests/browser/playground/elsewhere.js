// The same compiler in other places: in Firefox, and natively.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { launchFirefox } from "../browsers.js";
import { gartercReading, write } from "../support.js";
import { PLAYGROUND, SETTLED } from "./support.js";

test("an edit is compiled and run in Firefox", async (context) => {
  const browser = await launchFirefox();
  context.after(() => browser.close());
  const page = await browser.newPage();
  await page.setViewport({ width: 1024, height: 768 });
  await page.goto(PLAYGROUND);
  await page.waitForSelector(SETTLED);
  await page.focus(".cm-content");
  await page.keyboard.down("Control");
  await page.keyboard.press("a");
  await page.keyboard.up("Control");
  await page.keyboard.type("(6 * 7, true)");
  await page.click("#run");
  await page.waitForSelector(SETTLED);
  const shown = await page.$$eval("#type, #output pre, #right .text", (all) =>
    all.map((it) => it.textContent),
  );
  assert.deepEqual(shown, ["(Int, Bool)", "(42, true)\n", "", "(6 * 7, true)"]);
  assert.ok(
    await page.$eval("#stage", (it) => it.getBoundingClientRect().left > 300),
    "it is no phone",
  );
});

/** @param {string} page */
function dataOf(page) {
  return JSON.parse(page.split('type="application/json">')[1].split("</script>")[0]);
}

test("each example has the same output, errors and dumps in WebAssembly as natively", async () => {
  /** @type {import("../../../playground/page/questions.js").Bundle} */
  const { examples } = dataOf(readFileSync(new URL(PLAYGROUND), "utf8"));
  /** @type {typeof import("garterc")} */
  const { initSync, ask } = await import(new URL("garterc.js", PLAYGROUND).href);
  initSync({
    module: new WebAssembly.Module(readFileSync(new URL("garterc_bg.wasm", PLAYGROUND))),
  });
  let printed = "";
  const print = (/** @type {Uint8Array} */ bytes) => (printed += Buffer.from(bytes).toString());
  Object.assign(globalThis, { garterc: { print, panicked: console.error } });

  assert.ok(examples.length > 50);
  for (const { path, program } of examples) {
    write(program.name, program.text);
    const flags = [program.name, ...(program.untyped ? ["--untyped"] : [])];
    const [page, native] = await Promise.all([
      gartercReading("", "explore", ...flags, "--stdin", program.input, "-o", "-"),
      gartercReading(program.input, "run", ...flags),
    ]);
    // Every pass's text and RON is in this.
    const explored = JSON.parse(ask(JSON.stringify({ kind: "explore", program }))).value;
    assert.ok(
      JSON.stringify(explored) === JSON.stringify({ ...dataOf(page.stdout), command: "" }),
      `${path} is explored differently`,
    );

    printed = "";
    const { value, error } = JSON.parse(
      ask(JSON.stringify({ kind: "run", program, after: "regalloc" })),
    );
    assert.deepEqual(
      [printed, error ?? value.errors],
      [native.stdout, native.stderr.trimEnd()],
      path,
    );
  }
});
