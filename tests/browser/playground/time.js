// `node time.js` measures the playground on a program of 200 lines: how soon an error is in place
// after a key, and how much memory the page and its workers hold as the edits go on.

import { readFileSync } from "node:fs";

import { launch } from "../browsers.js";

const EDITS = 1000;
const PLAYGROUND = new URL("../../../target/playground/index.html", import.meta.url).href;

const examples = ["algorithm-w", "calculator", "interpreter"].map((name) =>
  readFileSync(new URL(`../../../examples/${name}.gtr`, import.meta.url), "utf8"),
);
const program = `${examples.map((text) => `let _ = lambda(): (\n${text}) in\n`).join("")}let n = 1, nb = true in\n1 + n`;

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
// Each worker tells the size of its WebAssembly memory with each answer.
await page.addInitScript(`
  const sizes = new Map();
  globalThis.held = () => [...sizes.values()].reduce((a, b) => a + b, 0);
  Worker = class extends Worker {
    constructor(script) {
      super(script);
      this.addEventListener("message", ({ data }) => data.bytes && sizes.set(this, data.bytes));
    }
    terminate() { sizes.delete(this); super.terminate(); }
  };
  // From the key to the change in the errors that it causes.
  globalThis.delays = [];
  let [pressed, hadFault] = [0, false];
  addEventListener("keydown", () => (pressed = performance.now()), true);
  new MutationObserver(() => {
    if (hadFault !== (hadFault = Boolean(document.querySelector(".fault")))) delays.push(performance.now() - pressed);
  }).observe(document, { childList: true, subtree: true });`);
await page.goto(PLAYGROUND);
await page.focus(".cm-content");
await page.keyboard.press("ControlOrMeta+a");
await page.keyboard.insertText(program);
const session = await page.context().newCDPSession(page);

console.log(`${program.split("\n").length} lines\nedits  script  WebAssembly  nodes`);
for (let edit = 0; edit <= EDITS; edit += 1) {
  // Now and then the typist pauses, and the run and the views catch up.
  if (edit % 50 === 0)
    await page.waitForSelector(
      'body:has(#view[aria-busy="false"]):has(#output[aria-busy="false"])',
    );
  if (edit === 0) await page.evaluate("delays.length = 0");
  if (edit % 200 === 0) {
    await session.send("HeapProfiler.collectGarbage");
    const [{ usedSize }, { nodes }] = [
      await session.send("Runtime.getHeapUsage"),
      await session.send("Memory.getDOMCounters"),
    ];
    const [script, held] = [usedSize, Number(await page.evaluate("held()"))].map(
      (it) => `${(it / 1e6).toFixed(1)} MB`,
    );
    console.log(
      String(edit).padStart(5),
      script.padStart(7),
      held.padStart(12),
      String(nodes).padStart(6),
    );
  }
  // Each edit makes a type error, or mends it.
  await page.keyboard.press(edit % 2 ? "Backspace" : "b");
  await page.waitForFunction(`delays.length > ${edit}`, undefined, { polling: 10 });
}
const delays = /** @type {number[]} */ (await page.evaluate("delays")).sort((a, b) => a - b);
const within = (/** @type {number} */ share) =>
  delays[Math.floor(share * delays.length)].toFixed(0);
console.log(`from a key to its errors: ${within(0.5)} ms, and 95% within ${within(0.95)} ms`);
await browser.close();
