// `node time.js [EDITS]` measures the playground on a program of 200 lines: how soon an error is in place
// after a key, and how much memory the page and its workers hold as the edits go on.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { launch } from "../browsers.js";

const EDITS = Number(process.argv[2] ?? 1000);
const PLAYGROUND = new URL("../../../target/playground/index.html", import.meta.url).href;

const example = (/** @type {string} */ name) =>
  readFileSync(new URL(`../../../examples/${name}.gtr`, import.meta.url), "utf8");
const small = ["church", "derivative", "hanoi", "pi", "queens"].map(
  (name) => `let _ = lambda(): (\n${example(name)}) in\n`,
);
const program = `let n = 1, nb = true, _ = 1 + n\nin\n${small.join("")}${example("algorithm-w")}`;

// First the compiler alone, by processor time.
/** @type {typeof import("garterc")} */
const { initSync, ask } = await import(new URL("garterc.js", PLAYGROUND).href);
const { memory } = initSync({
  module: new WebAssembly.Module(readFileSync(new URL("garterc_bg.wasm", PLAYGROUND))),
});
const analyses = Array.from({ length: EDITS }, (_, edit) => {
  const [text, before] = [edit % 2 ? program.replace("\n", "b\n") : program, process.cpuUsage()];
  ask(JSON.stringify({ kind: "analyse", program: { name: "p.gtr", text } }));
  const { user, system } = process.cpuUsage(before);
  return { ms: (user + system) / 1000, bytes: memory.buffer.byteLength };
});
const median = analyses.map(({ ms }) => ms).sort((a, b) => a - b)[EDITS >> 1];
const [early, late] = [Math.min(10, EDITS - 1), EDITS - 1].map((at) => analyses[at].bytes);
console.log(
  `an analysis takes ${median.toFixed(0)} ms, and memory goes from ${early} bytes to ${late}`,
);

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
    if (hadFault === (hadFault = Boolean(document.querySelector(".fault")))) return;
    delays.push(performance.now() - pressed);
    globalThis.shown?.();
  }).observe(document, { childList: true, subtree: true });`);
await page.goto(PLAYGROUND);
await page.focus(".cm-content");
await page.keyboard.press("ControlOrMeta+a");
await page.keyboard.insertText(program);
for (const key of ["ControlOrMeta+Home", "End"]) await page.keyboard.press(key);
const session = await page.context().newCDPSession(page);
const system = await browser.newBrowserCDPSession();
/** The processor time of the page and its workers, in ms. Unlike a delay, it does not grow on a busy machine. */
async function busy() {
  const { processInfo } = await system.send("SystemInfo.getProcessInfo");
  return 1000 * processInfo.reduce((sum, it) => sum + (it.type === "renderer" ? it.cpuTime : 0), 0);
}
const start = await busy();

console.log(`${program.split("\n").length} lines\nedits  script  WebAssembly  nodes`);
for (let edit = 0; edit <= EDITS; edit += 1) {
  // Now and then the typist pauses, and the run and the views catch up.
  if (edit % 50 === 0)
    await page.waitForSelector(
      'body:has(#view[aria-busy="false"]):has(#output[aria-busy="false"])',
    );
  if (edit === 0)
    assert.equal(await page.locator(".fault").count(), 0, "the program is right at first");
  if (edit === 0) await page.evaluate("delays.length = 0");
  if (edit % (EDITS / 5) === 0) {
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
  await page.evaluate(
    `new Promise((done) => (delays.length > ${edit} ? done() : (globalThis.shown = done)))`,
  );
}
const delays = /** @type {number[]} */ (await page.evaluate("delays")).sort((a, b) => a - b);
const within = (/** @type {number} */ share) =>
  delays[Math.floor(share * delays.length)].toFixed(0);
console.log(`from a key to its errors: ${within(0.5)} ms, and 95% within ${within(0.95)} ms`);
console.log(
  `processor time, with the runs and views: ${(((await busy()) - start) / EDITS).toFixed(0)} ms an edit`,
);
await browser.close();
