// The stack and the heap.

import assert from "node:assert/strict";

import { explore, lit, open, pageTest, press, text, texts } from "./support.js";

const PROGRAM = `def chain(n, rest) as (Int, Int) => Int:
  if n == 0: rest else: chain(n - 1, ((n, n)[0], rest))
in chain(input(), 0)`;

pageTest(
  "a collection has an arrow for each pointer, and keeps all but the garbage",
  async (page) => {
    await open(`${explore("chain.gtr", PROGRAM, { flags: ["-O0", "--stdin", "6"] })}#view=heap`);
    await press("End", "ArrowLeft");
    const [before, after] = [0, 1].map((at) => page.locator(".memory").nth(at));
    const kept = await before.locator(".object:not(.garbage) .badge").allTextContents();
    assert.deepEqual((await after.locator(".object .badge").allTextContents()).sort(), kept.sort());
    assert.ok(kept.length > 1 && (await before.locator(".object.garbage").count()) > 0);
    assert.equal((await texts(".arrow")).length, (await texts(".pointer")).length);

    await page.hover(".garbage .head");
    assert.deepEqual(await lit("#left"), ["(n, n)"]);
    await page.waitForURL(/#view=heap&collection=\d+$/);
    await press("ArrowRight");
    assert.equal(await text("#counter"), "the end");

    await open(`${explore("chain.gtr", PROGRAM)}#view=heap`);
    assert.match(await text(".remark"), /stopped before any collection.*input/);
  },
);
