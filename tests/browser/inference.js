// The stepper.

import assert from "node:assert/strict";

import { example, explore, isInSight, lit, open, pageTest, press, text, texts } from "./support.js";

/** The source that is lit, the environment, the substitution and the derivation. */
async function state() {
  const panels = ["#environment .entry", "#substitution .entry", ".judgment"];
  return [await lit("#left"), ...(await Promise.all(panels.map(texts)))];
}

pageTest("inference goes forward and back", async (page) => {
  await open(`${explore("step.gtr", "lambda(x): x + 1")}#view=inference`);
  const first = await state();
  assert.deepEqual(first, [["lambda(x): x + 1"], [], [], ["Γ0 ⊢ lambda(x): x + 1 :: ?"]]);

  await press(...Array(4).fill("ArrowRight"));
  const pending = ["Γ1 ⊢ x + 1 :: ?", "Γ0 ⊢ lambda(x): x + 1 :: ?"];
  const unknown = [["x"], ["x : a0"], [], ["Γ1 ⊢ x :: a0", ...pending]];
  assert.deepEqual(await state(), unknown);
  await page.click("#forward");
  assert.match(await text("#says"), /a0 must equal Int, so \[a0 := Int\]/);
  assert.deepEqual(await state(), [
    ["x"],
    ["x : Int"],
    ["a0 := Int"],
    ["Γ1 ⊢ x :: Int", ...pending],
  ]);
  await page.click("#back");
  assert.deepEqual(await state(), unknown);

  await press("End");
  assert.equal((await texts(".judgment")).at(-1), "Γ0 ⊢ lambda(x): x + 1 :: (Int) => Int");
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
  assert.match(await text(".failing"), /f\(f\) :: \?$/);
  await press("ArrowLeft");
  assert.ok(await page.isHidden(".error"));

  await press("1");
  assert.deepEqual(await texts(".pass.failed b"), ["infer"]);
  assert.equal((await texts(".blamed")).join(""), "f(f)");
  await press("k");
  assert.match(await text("#right .code"), /let one = 1/);
  for (const key of "34567") await press(key);
});

pageTest("a basis is in the first environment, and each lecture has its notation", async () => {
  await open(`${example("nano-ml/length.nml")}#view=inference`);
  assert.deepEqual(await texts("#environment .entry"), [
    "foldr ↦ ∀α, β. (α × β → β) × β × α list → β",
    "+ ↦ int × int → int",
  ]);
  await press("End");
  assert.match(await text(".current"), /^⟨Γ0, \(val length .*⟩ → Γ4$/);

  await open(`${explore("add.nano", "\\x -> x + 1")}#view=inference`);
  await press("J");
  assert.match(await text("#says"), /so \[a0 \/ Int\]/);
  assert.deepEqual(await texts("#substitution .entry"), ["a0 / Int"]);
});

const polymorphism = example("polymorphism.gtr");

pageTest("the current judgment is always in view, and dots open the whole tree", async (page) => {
  await open(`${polymorphism}#view=inference`);
  const astray = await page.evaluate(() => {
    const find = (/** @type {string} */ it) =>
      /** @type {HTMLElement} */ (document.querySelector(it));
    const steps = Number(find("#slider").getAttribute("max"));
    return Array.from({ length: Math.floor(steps / 4) }, () => {
      for (let at = 0; at < 4; at += 1) find("#forward").click();
      const frame = find("#proof").getBoundingClientRect();
      const boxes = [".current", ".current + .rule"].map((it) => find(it).getBoundingClientRect());
      const isOut = (/** @type {DOMRect} */ box) =>
        box.left < frame.left ||
        box.right > frame.right ||
        box.top < frame.top ||
        box.bottom > frame.bottom;
      return boxes.some(isOut) ? find("#counter").textContent : "";
    }).filter((step) => step);
  });
  assert.deepEqual(astray, []);

  await press("End");
  await page.click(".dots >> nth=0");
  assert.ok((await texts(".outline .judgment")).length > 50);
  await page.waitForURL(/tree=whole/);
});

pageTest("what a step changes comes into view, and a click leaves the keys alone", async (page) => {
  await open(`${polymorphism}#view=inference&step=150`);
  await page.locator("#substitution").evaluate((list) => list.scrollTo(0, list.scrollHeight));
  await page.click("#environment");
  await press("ArrowRight");
  assert.match(await text("#counter"), /^step 151 /);
  await press("J");
  assert.ok(await isInSight(page.locator("#substitution .changed")));
});
