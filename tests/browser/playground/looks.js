// Whether it can be used by keyboard, on a phone, and with a screen reader.

import assert from "node:assert/strict";

import axe from "axe-core";

import { atSize, pageTest, press, text } from "../support.js";
import { arrive, retype, settled } from "./support.js";

pageTest("the keyboard alone edits, runs and moves through the passes", async (page) => {
  await arrive(page);
  await press("e", "ControlOrMeta+a");
  await page.keyboard.type("let j = 12 in j");
  await press("ControlOrMeta+Enter");
  await page.waitForSelector('#printed:text-is("12")');
  await settled(page);
  assert.equal(await text("#right h2"), "infer", "what is typed is no command");
  await press("Tab");
  assert.equal(await text(":focus"), "Run");
  await press("e", "Escape", "End");
  assert.equal(await text("#right h2"), "emit");
});

pageTest("every view fits a phone, and so does large text a projector", async (page) => {
  await arrive(page);
  for (const [width, height, ...keys] of /** @type {[number, number, ...string[]][]} */ ([
    [390, 700],
    [1024, 768],
    [1920, 1080, "+", "+"],
  ])) {
    await atSize(width, height, async () => {
      await press(...keys);
      for (const key of "1234567890") {
        await press(key);
        const outside = await page
          .locator("button:not(.pass, .dots), select, input, textarea, .pane, #editor")
          .evaluateAll((all) =>
            all
              .filter((each) => each.getBoundingClientRect().right > innerWidth + 1)
              .map((each) => each.id),
          );
        assert.deepEqual(outside, [], `at ${width}, in view ${key}`);
      }
    });
  }
});

pageTest("axe finds nothing serious, in light or in dark", async (page) => {
  const findings = () =>
    page.evaluate(`axe.run({ resultTypes: ["violations"] }).then(({ violations }) => violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .flatMap(({ id, nodes }) => nodes.map((node) => id + ": " + node.target + " " + node.failureSummary)))`);
  await arrive(page);
  await page.evaluate(axe.source);
  await retype(page, "def f(p, n): if n == 0: p else: f((n * 1, 1), n - 1) in f((0, 0), 5)");
  await press("Escape");
  for (const key of "1234567890") {
    await press(key, "t");
    assert.deepEqual(await findings(), [], `in view ${key}`);
  }
  await retype(page, "let total = 1 in if totl: 1 else: true");
  for (const theme of ["dark", "light"]) {
    await press("Escape", "1", "t");
    assert.deepEqual(await findings(), [], `with errors, in ${theme}`);
  }
});
