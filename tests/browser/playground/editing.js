// The editor, and the views that follow it.

import assert from "node:assert/strict";

import { garterc, lit, pageTest, press, text, texts, write } from "../support.js";
import { arrive, output, retype, settled, typed } from "./support.js";

pageTest(
  "a newcomer sees a program, its type and its output, and any pass in one click",
  async (page) => {
    await arrive(page);
    assert.match(await typed(page), /def insert/);
    assert.equal(await text("#type"), "Tree");
    assert.deepEqual(await output(page), [
      "Node(Node(Leaf, 1, Leaf), 2, Node(Leaf, 3, Node(Leaf, 4, Leaf)))\n",
      "",
    ]);
    await page.click('[data-pass="regalloc"]');
    assert.match(await text("#right .code"), /@r/);
  },
);

pageTest("an error is shown in place, with every mark and its hint", async (page) => {
  await arrive(page);
  const program = "let 𝓍 = 1 in\nlet 𝓎 = (𝓍, 𝓍) in\nif 𝓍 == 1: 𝓎 else: true";
  await retype(page, program);
  write("welcome.gtr", program);
  const error = JSON.parse(garterc("check", "welcome.gtr", "--error-format", "json").stderr);
  /** @type {{label: string, start: {line: number, column: number}, end: {column: number}}[]} */
  const marks = error.marks;
  assert.ok(marks.length > 1);
  const plain = (/** @type {string} */ words) => words.replaceAll("`", "");
  // One mark may lie within another, which cuts both into pieces.
  const under = (/** @type {typeof marks} */ some) =>
    program
      .split("\n")
      .flatMap((line, row) =>
        [...line].filter((_, at) =>
          some.some(
            ({ start, end }) =>
              start.line === row + 1 && start.column <= at + 1 && at + 1 < end.column,
          ),
        ),
      );
  const anyMark = ":is(.blamed, .involved)";
  assert.deepEqual(
    [...(await texts(`#editor ${anyMark}:not(${anyMark} *)`)).join("")],
    under(marks),
  );
  assert.deepEqual([...(await texts("#editor .blamed")).join("")], under(marks.slice(0, 1)));
  const labels = await page
    .locator("[data-labels]")
    .evaluateAll((all) => all.flatMap((it) => it.dataset.labels?.split(" · ")));
  assert.deepEqual(labels.sort(), marks.map(({ label }) => plain(label)).sort());
  assert.equal(await text(".fault b"), plain(error.message));
  assert.deepEqual(await output(page), ["", garterc("run", "welcome.gtr").stderr.trimEnd()]);

  await retype(page, "let total = 1 in totl + 1");
  assert.equal(
    await typed(page),
    "let total = 1 in totl + 1",
    "an error leaves nothing in the text",
  );
  assert.match(await text(".fault"), /hint: .*total/);
  await page.click(".fault button");
  await page.waitForSelector('#type:text-is("Int")');
  assert.equal(await typed(page), "let total = 1 in total + 1");
  assert.deepEqual(await texts(".fault"), []);
});

pageTest("pointing gives a type, and the editor and the view light each other", async (page) => {
  await arrive(page, "pass=anf");
  await retype(page, "def f(x): x * 77 < 5 in f(input())");
  await page.hover('#editor .number:text-is("77")');
  assert.equal(await text(".type-tip"), "Int");
  await page.hover('#right span:has-text("<")');
  assert.equal((await texts("#editor .lit")).join(""), "x * 77 < 5");

  await page.hover("h1");
  await press("Home", ...Array(4).fill("ArrowRight"));
  assert.match(await text("#status"), /f\s*: \(Int\) => Bool/);
  assert.match((await lit("#right")).join(), /x \* 77/);
});

pageTest("every view follows the edits, and keeps its pass and its function", async (page) => {
  const program = (/** @type {number} */ n) =>
    `def f(p, n): if n == ${n}: p else: f((n * 1, ${n}), n + 1) and g(x): x in\n(f((0, 0), ${n - 9}), g)`;
  await arrive(page, "pass=close&function=f");
  await page.selectOption("#level", "0");
  await retype(page, program(21));
  await retype(page, "def f(");
  assert.match(await text("#right"), /did not run/);
  await retype(page, program(4321));
  assert.deepEqual([await text("#right h2"), await page.inputValue("#function")], ["close", "f"]);
  assert.match(await text("#right .code"), /^\s*def f[^]*4321/);
  assert.doesNotMatch(await text("#right .code"), /def g/);

  await press("Escape");
  for (const [key, sought] of Object.entries({
    2: /Γ0/,
    3: /n == 4321/,
    5: /8642/,
    6: /8642/,
    7: /4321/,
  })) {
    await press(key);
    assert.match(await text("#view"), sought);
  }
  await page.selectOption("#level", "2");
  await page.click("#view-rules");
  await page.waitForSelector('.finding:has-text("n * 1")');
});

pageTest("each language has its colours", async (page) => {
  await arrive(page);
  for (const [example, keyword] of [
    ["tree.gtr", "match"],
    ["nano/lists.nano", "then"],
    ["nano-ml/length.nml", "lambda"],
    ["nano-ml/map.tus", "type-lambda"],
    ["lambda-calculi/twice.lam", "λ"],
  ]) {
    await page.selectOption("#menu", example);
    assert.ok((await texts("#editor .keyword")).includes(keyword), example);
    assert.ok((await texts("#editor .comment")).length > 0, example);
  }
  assert.ok((await page.locator("#menu optgroup").count()) >= 7);
});

pageTest("explain, unify, apply and reduce print what the commands do", async (page) => {
  /** @type {(id: string, ...command: string[]) => Promise<unknown>} */
  const prints = (id, ...command) => {
    const { stdout } = garterc(...command);
    assert.notEqual(stdout, "");
    return page.waitForFunction(
      ([id, stdout]) => document.querySelector(`#${id} pre`)?.textContent === stdout,
      [id, stdout],
    );
  };
  await arrive(page, "view=explain");
  const program = "let id = lambda(x): x in id(id)";
  await retype(page, program);
  const width = String(await page.getAttribute("#explained", "data-columns"));
  for (const view of ["steps", "tree", "constraints", "system-f", "rules"]) {
    await page.selectOption("#explain", view);
    await prints("explained", "explain", "-e", program, "--view", view, "--width", width);
  }
  await page.selectOption("#explain", "steps");
  await page.click("#monomorphic");
  await page.waitForSelector('#explained .errors:has-text("occurs")');

  await page.click("#view-unify");
  await page.fill("#equations", "(a) => b = (Int) => c\nc ~ Bool");
  await prints("unified", "unify", "(a) => b", "(Int) => c", "c", "Bool");
  await page.fill("#to", "(b, a)");
  await prints("applied", "apply", "[a := Int, b := Bool]", "(b, a)");

  await page.click("#view-reduce");
  await page.fill("#term", "(\\x. \\z. x) ((\\y. y) z)");
  await page.selectOption("#order", "applicative");
  await prints("reduced", "reduce", "-e", "(\\x. \\z. x) ((\\y. y) z)", "--order", "applicative");
  await page.selectOption("#menu", "lambda-calculi/church-arithmetic.lam");
  await settled(page);
  await page.waitForSelector('#reduced:has-text("That is")');
});
