// Moving about: Back, the search, the changes of a difference, and the function that is picked out.

import assert from "node:assert/strict";

import { example, isInSight, lit, open, pageTest, press, text, texts } from "./support.js";

const queens = example("queens.gtr");

pageTest("Back returns to the view before, and a run of steps is one move", async (page) => {
  await open(queens);
  for (const pass of ["infer", "anf", "close"]) await page.click(`[data-pass="${pass}"]`);
  await press("j", "j", "j");
  const stepped = await text("#right h2");
  await page.click("#view-checks");
  for (const pass of [stepped, "close", "anf", "infer", "parse"]) {
    await page.goBack();
    await page.waitForSelector(`#right h2:text-is("${pass}")`);
  }
});

pageTest("a list that the mouse picked from leaves the arrows to the passes", async (page) => {
  await open(`${queens}#pass=label`);
  await page.dispatchEvent("#function", "pointerdown");
  await page.focus("#function");
  await page.selectOption("#function", "count");
  await press("ArrowRight");
  assert.deepEqual(
    [await text("#right h2"), await page.inputValue("#function")],
    ["infer", "count"],
  );
  await press("f", "ArrowUp");
  assert.deepEqual(
    [await text("#right h2"), await page.inputValue("#function")],
    ["infer", "place"],
  );
});

pageTest("a pass is found by its job, and a search in vain goes nowhere", async (page) => {
  await open(`${queens}#pass=anf`);
  await press("/");
  await page.keyboard.type("register");
  assert.equal(await text("#right h2"), "regalloc");
  await page.keyboard.type("x");
  assert.equal(await text("#right h2"), "anf");
});

pageTest("the address holds the change that is in view", async (page) => {
  await open(`${queens}#pass=fuse`);
  const first = await text(".visited");
  await press("n", "n");
  const third = await text(".visited");
  assert.notEqual(third, first);
  await page.waitForURL(/change=3/);
  await open(page.url());
  assert.equal(await text(".visited"), third);
  assert.ok(await isInSight(page.locator(".visited")));
});

pageTest("kindred languages are compared, each line beside what it became", async (page) => {
  for (const pass of ["label", "guard", "regalloc", "frame"]) {
    await open(`${queens}#pass=${pass}`);
    await press("d");
    assert.match(await text("#tally"), /^\+\d+ −\d+$/);
  }
  await open(`${queens}#pass=regalloc&left=previous&function=count`);
  const [left, right] = await Promise.all(["#left .row", "#right .row"].map(texts));
  const call = left.findIndex((row) => row.includes("= call count"));
  assert.equal(right[call].replace(/@\w+/g, ""), left[call]);
  assert.equal(left[right.findIndex((row) => /@slot\d = /.test(row))], "");
  assert.ok(await page.isEnabled("#diff"));
});

pageTest("RON that has only moved has not changed", async () => {
  await open(`${queens}#pass=anf&left=anf&function=fn&format=ron`);
  const before = await texts("#right .row");
  await open(`${queens}#pass=inline&left=previous&function=fn&format=ron`);
  assert.equal(await text("#tally"), "no change");
  assert.notEqual((await texts("#right .row"))[0], before[0], "it is at another depth");
});

pageTest("no view shows other code under the name of a function that it lacks", async (page) => {
  await open(`${queens}#pass=close&function=place`);
  for (const key of "156") {
    await press(key);
    assert.match(await text("#right .notice"), /no function place here\. It went in inline/);
    assert.deepEqual(await texts("#right .row"), []);
    assert.equal(await page.inputValue("#function"), "place");
  }
  await press("2", "Home");
  assert.match((await texts("#left .row"))[0], /^def place/);
  assert.deepEqual(await lit("#left"), ["safe"]);

  await open(`${queens}#function=fn`);
  for (const key of "234") {
    await press(key);
    assert.match(await text("#right .notice"), /no function fn here\. It is first seen after anf/);
  }
  await page.click("text=Show all");
  assert.equal(await page.inputValue("#function"), "");
});
