// Runs, and all that can go wrong in them and in the compiler.

import assert from "node:assert/strict";

import { garterc, pageTest, press, text, write } from "../support.js";
import { arrive, output, retype, settled } from "./support.js";

/** @param {import("playwright-core").Page} page */
async function isStillUsable(page) {
  await retype(page, "6 * 7");
  assert.deepEqual([await text("#type"), await output(page)], ["Int", ["42\n", ""]]);
  assert.match(await text("#right .code"), /6 \* 7/);
}

pageTest("a run has input, a pass and a level, and the executable's errors", async (page) => {
  await arrive(page);
  const program = "let n = print(input()) in 100 / (n - 7)";
  await retype(page, program);
  await page.fill("#input", "7");
  write("welcome.gtr", program.replace("input()", "7      "));
  const { stdout, stderr } = garterc("run", "welcome.gtr");
  for (const [level, pass] of [
    ["0", "anf"],
    ["1", "emit"],
    ["2", "inline-2"],
  ]) {
    await page.selectOption("#level", level);
    await settled(page);
    await page.selectOption("#after", pass);
    await page.waitForSelector(`#ran:has-text("after ${pass}")`);
    assert.deepEqual(await output(page), [stdout, stderr.trimEnd()]);
  }
  await retype(page, "1 + true");
  await page.click("#untyped");
  await settled(page);
  assert.match(await text("#errors"), /^welcome\.gtr:1:1-9: Error: .*true/);
});

pageTest("an endless loop shows what it has printed, and Stop ends it", async (page) => {
  await arrive(page);
  await retype(page, "def spin(n): spin(n) in spin(print(5))");
  assert.match(await text("#errors"), /^It has not ended after/);
  await press("ControlOrMeta+Enter");
  await page.waitForSelector('#output[aria-busy="true"] #printed:text-is("5")');
  await page.click('[data-pass="anf"]');
  await page.click("#stop");
  await settled(page);
  assert.deepEqual(await output(page), ["5\n", "Stopped."]);
  await isStillUsable(page);
});

pageTest(
  "an endless recursion, a flood and deep nesting each get a plain message",
  async (page) => {
    await arrive(page);
    await retype(page, "def down(n): 1 + down(n) in down(0)");
    await page.click("#run");
    await page.waitForSelector('#errors :text-is("Error: stack overflow")');
    await retype(page, "def up(n): up(print(n) + 1) in up(1000000000000)");
    assert.match(await text("#errors"), /printed more than this page can show/);
    await retype(page, `${"(1, ".repeat(20_000)}1${")".repeat(20_000)}`);
    for (const part of ["#errors", "#right"]) assert.match(await text(part), /nested too deeply/);
    await isStillUsable(page);
  },
);

pageTest("a panic is reported as a bug, and the next edit is compiled", async (page) => {
  await arrive(page);
  // No program is known to cause one, but a question that the page never asks does.
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (/** @type {{question: string}} */ message) {
      postMessage.call(
        this,
        message.question.includes("// panic") ? { ...message, question: "?" } : message,
      );
    };
  });
  await retype(page, "1 // panic");
  assert.match(await text("#errors"), /^The compiler panicked at [^]*not in your program/);
  await isStillUsable(page);
});
