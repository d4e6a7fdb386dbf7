// Whether the page can be read: on a phone, on a projector, and in the dark.

import assert from "node:assert/strict";

import axe from "axe-core";

import { atSize, example, explore, isInSight, open, pageTest, press, texts } from "./support.js";

const queens = example("queens.gtr");

pageTest("colours follow the system, until the reader chooses", async (page) => {
  const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  await open(queens);
  const light = await paper();
  await page.emulateMedia({ colorScheme: "dark" });
  assert.notEqual(await paper(), light);
  await press("t");
  assert.equal(await paper(), light);
  await page.emulateMedia({ colorScheme: "light" });
});

for (const [width, height] of [
  [1280, 720],
  [390, 700],
]) {
  pageTest(`every view, with its controls, fits ${width} by ${height}`, (page) =>
    atSize(width, height, async () => {
      await open(`${queens}#pass=elide`);
      for (const key of "1234567") {
        await press(key);
        const outside = await page
          .locator(
            "header :is(button, select), main .bar :is(button, select, input), .pane, footer",
          )
          .evaluateAll((all) =>
            all
              .filter((each) => {
                const { right, bottom } = each.getBoundingClientRect();
                return right > innerWidth || bottom > innerHeight;
              })
              .map((each) => each.id),
          );
        assert.deepEqual(outside, [], `in view ${key}`);
      }
      assert.ok(Number((await page.locator("header").boundingBox())?.height) < 80);
    }),
  );
}

pageTest("deep nesting shows, and leaves most of a narrow pane to the code", async (page) => {
  const deep = explore("deep.gtr", `lambda(x): ${"if x: 1 else: ".repeat(30)}0`, {
    flags: ["-O0"],
  });
  await atSize(390, 700, async () => {
    await open(`${deep}#pass=parse&format=ron`);
    const margins = await page
      .locator("#right .text")
      .evaluateAll((all) => all.map((each) => parseFloat(getComputedStyle(each).paddingLeft)));
    assert.ok(Math.max(...margins) < 390 / 3);
    assert.ok(new Set(margins).size > 28, "each level has a margin of its own");
    assert.ok(await isInSight(page.locator("#right .type")));
  });
});

pageTest("all text has a contrast of 4.5 to 1", async (page) => {
  for (const theme of ["light", "dark"]) {
    for (const view of ["pass=inline&function=count", "view=inference&step=9", "view=checks"]) {
      await open(`${queens}#${view}&theme=${theme}`);
      await page.evaluate(axe.source);
      const found = await page.evaluate(
        `axe.run({ runOnly: ["color-contrast"] }).then(({ violations, passes }) =>
          [violations.flatMap((it) => it.nodes.map((node) => node.failureSummary)), passes.length])`,
      );
      assert.deepEqual(found, [[], 1]);
    }
  }
});

pageTest("text can be enlarged, and the source hidden", async (page) => {
  await open(queens);
  const height = async () => (await page.locator("#right .row").first().boundingBox())?.height;
  assert.equal(await height(), 20);
  await press("h", "+", "+");
  assert.equal(await height(), 30);
  assert.deepEqual(await texts(".pane:visible h2"), ["parse"]);
  await page.waitForURL(/#source=off&size=150$/);
});
