// Linked places, by mouse and by keyboard.

import assert from "node:assert/strict";

import { explore, isInSight, lit, open, pageTest, press, text } from "./support.js";

// The letters outside ASCII take from two to four bytes, and one or two units in a script.
const PROGRAM = `def größe(𝓍, y): 𝓍 * y - 7 in
let same = lambda(z): z in
same(größe(input(), input()))
`;
const linked = explore("linked.gtr", PROGRAM, { flags: ["-O0"] });

pageTest("source lights up what came from it, and shows its type", async (page) => {
  await open(`${linked}#pass=anf`);
  await page.hover('#left span:text-is("*")');
  assert.deepEqual(await lit("#left"), ["𝓍 * y"]);
  assert.match((await lit("#right")).join("\n"), /^let \S+ = 𝓍 \* y$/u);
  assert.equal(await text("#tip"), "Int");

  await page.hover('#left span:text-is("same") >> nth=0');
  assert.equal(await text("#tip"), "forall a. (a) => a");
  await page.hover('#left span:text-is("same") >> nth=1');
  assert.match(await text("#status"), /3:1-5\s*same\s*: \(Int\) => Int/);

  await page.hover("h1");
  assert.deepEqual(await lit("#view"), []);
});

pageTest("an instruction lights up its source", async (page) => {
  await open(`${linked}#pass=emit`);
  await page.hover('#right span:text-is("imul")');
  assert.deepEqual(await lit("#left"), ["𝓍 * y"]);
});

pageTest("a pin stays through the passes, and in the address", async (page) => {
  await open(linked);
  await page.click('#left span:text-is("*")');
  await page.hover("h1");
  await press("End");
  assert.ok((await lit("#right")).some((row) => row.startsWith("imul")));
  await page.waitForURL(/#pass=emit&at=1:18-23$/);
  await open(page.url());
  assert.ok(await isInSight(page.locator("#right .lit")));
  await press("r");
  assert.ok((await lit("#right")).some((row) => row.startsWith("Do(")));
  await press("Escape");
  assert.deepEqual(await lit("#view"), []);
});

pageTest("the keyboard points and pins", async () => {
  await open(`${linked}#pass=anf`);
  await press("s", "ArrowDown", "ArrowRight");
  assert.match(await text("#status"), /same\s*: forall a\. \(a\) => a/);
  await press("Escape", "s", "s", "ArrowDown");
  assert.deepEqual(await lit("#left"), ["𝓍 * y"]);
  await press("Enter", "Escape", "j");
  assert.match(await text("#status"), /^pinned 1:18-23/);
  assert.equal(await text("#right h2"), "close");
});
