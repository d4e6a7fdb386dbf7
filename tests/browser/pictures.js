// Checks, rules, graphs and live ranges.

import assert from "node:assert/strict";

import { atSize, explore, isInSight, lit, open, pageTest, press, text, texts } from "./support.js";

const PROGRAM = `def first(p) as forall a. (a) => Int: p[0] in
def count(n, sum): if n == 0: sum else: count(n - 1, sum + n) in
def fib(n): if n < 2: n else: fib(n - 1) + fib(n - 2) in
(first, (count, (fib, lambda(x): x * 1)))
`;
const pictures = explore("pictures.gtr", PROGRAM);

pageTest("each check is kept or dropped, for a reason", async (page) => {
  await open(`${pictures}#view=checks`);
  await page.click("#show-kept");
  assert.match(await text(".finding"), /p\[0\][^]*p must be a pair\. The code is trusted/);
  await page.hover(".finding");
  assert.deepEqual(await lit("#left"), ["p[0]"]);
  await page.click("#show-dropped");
  const dropped = await texts(".finding p");
  assert.ok(
    dropped.includes("x and 1 must each be a number. The types prove it, so elide drops it."),
  );
});

pageTest("a rule is shown with what it rewrote", async (page) => {
  await open(`${pictures}#view=rules`);
  const finding = page.locator(".finding", { hasText: "4:34-39" });
  assert.match((await finding.locator(".chain > *").allTextContents()).join("|"), /x \* 1\|.+\|x$/);
  await finding.hover();
  assert.deepEqual(await lit("#left"), ["x * 1"]);
});

pageTest("a graph has an edge for each jump, and no block covers another", async (page) => {
  await open(`${pictures}#view=graph&function=count`);
  const jumps = (await texts(".block .row:last-child")).join(" ").match(/\bb\d+/g);
  assert.equal((await texts(".edge")).length, jumps?.length);
  assert.equal((await texts(".edge.backward")).length, 1);
  for (const key of ["Home", "End"]) {
    await press(key);
    const boxes = await page
      .locator(".block")
      .evaluateAll((all) => all.map((each) => each.getBoundingClientRect()));
    for (const [at, a] of boxes.entries()) {
      const isApart = (/** @type {DOMRect} */ b) =>
        a.right < b.left || b.right < a.left || a.bottom < b.top || b.bottom < a.top;
      assert.ok(boxes.slice(at + 1).every(isApart));
    }
  }
});

pageTest(
  "a variable that lives across a call is spilled, and its bar spans the call",
  async (page) => {
    await open(`${explore("spill.gtr", PROGRAM, { flags: ["-O0"] })}#view=ranges&function=fib`);
    assert.match((await texts(".row:has(.spill)"))[0], /n\S*@slot\d = n\S*@r/);
    const bar = await page.locator('.slot .range[data-variable^="n"]').last().boundingBox();
    const call = await page
      .locator(".instructions .row", { hasText: "= call" })
      .first()
      .boundingBox();
    assert.ok(bar && call && bar.y < call.y && call.y + call.height < bar.y + bar.height);
  },
);

pageTest("the program that Rules suggests does fire some", async () => {
  await open(`${explore("none.gtr", "let x = input() in (x * 8, 0)")}#view=rules`);
  await open(`${explore("hint.gtr", await text(".remark code"))}#view=rules`);
  assert.equal((await texts(".finding")).length, 2);
});

pageTest("a graph stays legible, and is refitted with the window", async (page) => {
  await open(`${pictures}#view=graph&pass=select&function=fib`);
  const zoom = () => page.locator(".canvas").evaluate((it) => Number(getComputedStyle(it).zoom));
  assert.equal(await zoom(), 1);
  await atSize(300, 400, async () => {
    await page.waitForFunction(() => document.querySelector('.canvas[style*="zoom: 0.9"]'));
    assert.ok((await zoom()) * 13 > 11.9);
    assert.ok(await isInSight(page.locator(".block .type")));
    assert.equal(await page.locator(".canvas svg").count(), 1);
  });
});

pageTest(
  "with 30 live variables, a spill and both its bars are on one screen, by name",
  async (page) => {
    const names = Array.from({ length: 30 }, (_, n) => `variable${n}`);
    const program = `${names.map((name) => `let ${name} = input() in`).join("\n")} ${names.join("+")}`;
    await open(`${explore("crowd.gtr", program)}#view=ranges`);
    const spill = page.locator(".row:has(.spill)").last();
    await spill.evaluate((row) => row.scrollIntoView({ block: "center" }));
    const [name] = (await spill.innerText()).trim().split("@");
    const labels = await page.locator(".range span").evaluateAll((all) =>
      all.map((label) => {
        const [own, bar] = [label, label.parentElement ?? label].map((it) =>
          it.getBoundingClientRect(),
        );
        const isWhole = label.scrollWidth <= bar.width && own.height <= bar.height + 1;
        const isSeen = own.top > 100 && own.bottom < innerHeight && own.right <= innerWidth;
        return { name: label.textContent, isWhole, isSeen };
      }),
    );
    assert.ok(labels.every(({ isWhole }) => isWhole));
    const seen = labels.filter(({ isSeen }) => isSeen).map((label) => label.name);
    assert.equal(seen.filter((each) => each === name).length, 2);
    assert.ok(seen.includes("variable0"), "a bar that starts above the screen is still named");
  },
);
