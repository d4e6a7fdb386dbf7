// The stepper.

import assert from "node:assert/strict";

import { explore, isInSight, lit, open, pageTest, press, text, texts } from "./support.js";

/** The source that is lit, the environment, the substitution and the derivation. */
async function state() {
  const panels = ["#environment .entry", "#substitution .entry", ".judgment"];
  return [await lit("#left"), ...(await Promise.all(panels.map(texts)))];
}

pageTest("inference goes forward and back", async (page) => {
  await open(`${explore("step.gtr", "lambda(x): x + 1")}#view=inference`);
  const first = await state();
  assert.deepEqual(first, [["lambda(x): x + 1"], [], [], ["Γ0 ⊢ lambda(x): x + 1 : ?"]]);

  await press(...Array(4).fill("ArrowRight"));
  const pending = ["Γ1 ⊢ x + 1 : ?", "Γ0 ⊢ lambda(x): x + 1 : ?"];
  const unknown = [["x"], ["x : a0"], [], ["Γ1 ⊢ x : a0", ...pending]];
  assert.deepEqual(await state(), unknown);
  await page.click("#forward");
  assert.match(await text("#says"), /Int must equal a0, so a0 := Int/);
  assert.deepEqual(await state(), [
    ["x"],
    ["x : Int"],
    ["a0 := Int"],
    ["Γ1 ⊢ x : Int", ...pending],
  ]);
  await page.click("#back");
  assert.deepEqual(await state(), unknown);

  await press("End");
  assert.equal((await texts(".judgment")).at(-1), "Γ0 ⊢ lambda(x): x + 1 : (Int) => Int");
  await press("Home");
  assert.deepEqual(await state(), first);
  await press("J");
  await page.waitForURL(/#view=inference&step=6$/);
});

pageTest("an ill-typed program opens at its failing step", async (page) => {
  await open(explore("bad.gtr", "let one = 1 in\nlambda(f): f(f)", { status: 1 }));
  assert.match(await text("#says"), /occurs in/);
  assert.match(await text(".error"), /^bad\.gtr:2:12-16: Type error: occurs check/);
  assert.ok(await isInSight(page.locator(".error")));
  assert.match(await text(".failing"), /f\(f\) : \?$/);
  await press("ArrowLeft");
  assert.ok(await page.isHidden(".error"));

  await press("1");
  assert.deepEqual(await texts(".pass.failed b"), ["infer"]);
  assert.equal((await texts(".blamed")).join(""), "f(f)");
  await press("k");
  assert.match(await text("#right .code"), /let one = 1/);
  for (const key of "3456") await press(key);
});
