// Other languages, text that looks like markup, and a large program.

import assert from "node:assert/strict";

import {
  example,
  explore,
  isInSight,
  lit,
  open,
  pageTest,
  press,
  text,
  texts,
  write,
} from "./support.js";

const LANGUAGES = [
  [
    "twice.nano",
    "let twice f x = f (f x) in twice (\\n -> n + 1) 0",
    "forall a . (a -> a) -> a -> a",
  ],
  [
    "twice.nml",
    "(define twice (f x) (f (f x)))\n(map (lambda (n) (twice negated n)) '(1))",
    "(forall ['a] (('a -> 'a) 'a -> 'a))",
  ],
  [
    "twice.tus",
    "(define int twice ([f : (int -> int)] [x : int]) (f (f x)))",
    "((int -> int) int -> int)",
  ],
  ["twice.lam", "let twice = Λα. λf: α → α. λx: α. f (f x) in twice[Int]", "∀α. (α → α) → α → α"],
];

for (const [name, program, type] of LANGUAGES) {
  pageTest(`${name} has its types, and every view`, async (page) => {
    await open(`${explore(name, program, { flags: ["-O0"] })}#pass=anf`);
    await page.hover('#left span:text-is("twice") >> nth=0');
    assert.equal(await text("#tip"), type);
    assert.ok((await lit("#right")).length > 0);
    await press("2", "J", "End");
    assert.match((await texts(".judgment")).join(), /^[^?]+$/);
    for (const [key, selector] of [
      ["3", ".finding"],
      ["5", ".block"],
      ["6", ".range"],
    ]) {
      await press(key);
      assert.ok((await texts(selector)).length > 0, selector);
    }
  });
}

pageTest("a file that is used is a source too", async (page) => {
  write("part.nml", "; A part.\n(define square (n) (* n n))");
  await open(`${explore("whole.nml", "(use part.nml)\n(square 3)")}#pass=anf&left=source-2`);
  await page.hover('#left span:text-is("square")');
  assert.equal(await text("#tip"), "(int -> int)");
  assert.match((await lit("#right")).join("\n"), /^def square\(n\):$/m);
});

pageTest("the user's text stays text", async (page) => {
  const name = `<img src=x onerror=alert(1)>"&amp;.gtr`;
  const comment = `// </script><script>alert(2)</script> <!-- <img src=y> "data goes here"  $&`;
  await open(explore(name, `${comment}\n1 + true ${comment}`, { status: 1 }));
  assert.equal(await text("h1"), name);
  assert.ok((await page.title()).startsWith(name));
  assert.ok((await text("#command")).includes(name));
  assert.ok((await text(".error")).includes("<script>alert(2)</script>"));
  assert.equal((await texts("#left .row"))[0], comment);
  assert.equal(await page.locator("img").count(), 0);
});

pageTest("a program of 2,000 lines says what is left out, and is still linked", async (page) => {
  const define = (/** @type {number} */ n) =>
    `def f${n}(x):\n  if x < ${n}: x\n  else: f${Math.max(n - 1, 0)}(x - ${n})\nin\n`;
  const program = `${Array.from({ length: 500 }, (_, n) => define(n)).join("")}f499(input())`;
  await open(`${explore("large.gtr", program, { flags: ["-O0"] })}#pass=emit&at=1999:14-21`);
  assert.match(await text("#left-out"), /left out: the limit is 1000 lines/);
  assert.deepEqual(await lit("#left"), ["x - 499"]);
  assert.ok((await lit("#right")).some((row) => /^sub .*998$/.test(row)));
  assert.ok(
    (await isInSight(page.locator("#left .lit"))) && (await isInSight(page.locator("#right .lit"))),
  );
  assert.ok((await texts(".row")).length < 1000, "only the rows near the screen are painted");
  await press("2");
  assert.match(await text(".remark"), /left out/);
});

pageTest(
  "a program with data types has its own passes, and the library is folded",
  async (page) => {
    await open(`${example("tree.gtr")}#pass=cover`);
    assert.equal(await text("#tally"), "no change");
    await press("j");
    assert.equal(await text("#right h2"), "decide");
    assert.ok((await texts("#right .removed .keyword")).includes("match"));
    await page.click('[data-pass="infer"]');
    assert.match((await texts("#right .comment"))[0], /^\/\/ From the library: .*foldl/);
    await press("2");
    assert.match(await text(".current"), /^Γ0 ⊢ def insert/);
  },
);
