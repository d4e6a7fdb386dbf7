// The list of passes, the two panes, and the address.

import assert from "node:assert/strict";

import { explore, open, pageTest, press, text, texts } from "./support.js";

const PROGRAM = `def fib(n):
  if n < 2: n else: fib(n - 1) + fib(n - 2)
in
def double(x): x + x in
double(fib(input()))
`;
const fib = explore("fib.gtr", PROGRAM);

pageTest(
  "each pass has its job and size, and is folded away if it changed nothing",
  async (page) => {
    await open(`${fib}#pass=anf`);
    assert.match(await text("#command"), /^garterc explore fib\.gtr -o page\d+\.html$/);
    assert.equal(await text('[data-pass="anf"] .job'), "Names every intermediate value");
    assert.equal(
      Number(await text('[data-pass="anf"] .size')),
      (await texts("#right .row")).length,
    );
    assert.deepEqual(await texts(".unchanged .job:visible"), []);
    const colour = (/** @type {string} */ selector) =>
      page
        .locator(selector)
        .first()
        .evaluate((name) => getComputedStyle(name).color);
    assert.notEqual(await colour(".pass.unchanged b"), await colour('[data-pass="elide"] b'));
    await page.click(".pass.unchanged");
    assert.equal(await text("#tally"), "no change");
  },
);

pageTest("the keyboard steps through the passes, and finds one by name", async (page) => {
  await open(fib);
  await press("ArrowRight", "j", "j", "k");
  assert.equal(await text("#right h2"), "infer");
  await press("End");
  assert.equal(await text("#right h2"), "emit");
  await press("/");
  await page.keyboard.type("rega");
  assert.deepEqual(await texts("#pass-list b"), ["regalloc"]);
  await press("Enter");
  assert.equal(await text("#right h2"), "regalloc");

  const beforeUnchanged = await texts("li:has(+ li > .unchanged) > .changed b");
  const changed = await texts(".pass.changed b");
  await page.click(`[data-pass="${beforeUnchanged[0]}"]`);
  await press("j");
  assert.equal(await text("#right h2"), changed[changed.indexOf(beforeUnchanged[0]) + 1]);
});

pageTest("two stages of one language are compared, row against row", async (page) => {
  await open(fib);
  await page.click('[data-pass="elide"]');
  assert.ok((await texts("#right .removed .stressed")).includes("check"));
  assert.deepEqual(await texts("#right .added .check"), []);

  await page.selectOption("#left-stage", "guard");
  assert.deepEqual(await texts("#right .removed"), []);
  assert.ok((await texts("#left .removed")).length > 0);
  const [left, right] = await Promise.all(
    ["#left", "#right"].map((pane) =>
      page
        .locator(`${pane} .row`)
        .evaluateAll((rows) => rows.map((row) => row.getBoundingClientRect().top)),
    ),
  );
  assert.deepEqual(left, right);

  await page.click("#diff");
  assert.deepEqual(await texts(".added, .removed"), []);
  await page.click('[data-pass="anf"]');
  assert.ok(await page.isDisabled("#diff"));
});

pageTest("a function is picked out, as text and as RON, in colour", async (page) => {
  await open(`${fib}#pass=anf`);
  await page.selectOption("#function", "double");
  assert.deepEqual(await texts("#left .row"), ["def double(x): x + x in"]);
  assert.match(
    (await texts("#right .row")).join("\n"),
    /^def double\(x\):\n {2}let (\S+) = x \+ x\n {2}return \1$/,
  );
  assert.deepEqual(await texts("#right .keyword"), ["def", "let", "return"]);
  await press("Escape", "r");
  assert.match(await text("#right .code"), /Prim\(Add, \[Var\("x"\), Var\("x"\)\]\)/);
  assert.doesNotMatch(await text("#right .code"), /Subtract/);
});

pageTest("the address holds the view", async (page) => {
  await open(fib);
  await page.click('[data-pass="regalloc"]');
  await page.selectOption("#left-stage", "anf");
  await page.selectOption("#function", "fib");
  await page.waitForURL(/#pass=regalloc&left=anf&function=fib$/);
  const shown = await text("#view");
  await open(page.url());
  assert.equal(await text("#view"), shown);

  await page.goto(`${fib}#pass=guard`);
  await page.waitForSelector('#right h2:text-is("guard")');
  await open(`${fib}#pass=none&view=none&left=none&function=none&step=-1&at=%&toString=1`);
  assert.equal(await text("#right h2"), "parse");
  assert.match(await text("#astray"), /no view none, and no pass none, and no stage none/);
});
