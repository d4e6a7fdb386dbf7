// Makes pages with the `garterc` that $GARTERC names, and opens them in Chromium.

import assert from "node:assert/strict";
import { execFile, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import { launch } from "./browsers.js";

/** @import { Locator, Page } from "playwright-core" */

const debugBuild = fileURLToPath(new URL("../../target/debug/garterc", import.meta.url));
const GARTERC = resolve(process.env.GARTERC ?? debugBuild);
const folder = mkdtempSync(join(tmpdir(), "explorer-"));

const browser = await launch();
const VIEWPORT = { width: 1280, height: 720 };
const page = await (await browser.newContext({ viewport: VIEWPORT })).newPage();
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** @type {string[]} */
const complaints = [];
page.on("console", (message) => complaints.push(`console: ${message.text()}`));
page.on("pageerror", (error) => complaints.push(`error: ${error.stack}`));
page.on("dialog", (dialog) => {
  complaints.push(`dialog: ${dialog.message()}`);
  void dialog.dismiss();
});
page.on("request", (request) => {
  const isThePage =
    request.isNavigationRequest() && /^file:.*\/(page\d+|index)\.html\b/.test(request.url());
  if (!isThePage && !request.url().startsWith("blob:"))
    complaints.push(`request: ${request.url()}`);
});

/**
 * A test, which also fails if a page logs anything, throws, or makes a request.
 * @param {string} name
 * @param {(page: Page) => Promise<void>} body
 */
export function pageTest(name, body) {
  test(name, async () => {
    complaints.length = 0;
    await body(page).finally(() => assert.deepEqual(complaints, []));
  });
}

/**
 * Writes a file beside the programs.
 * @param {string} name
 * @param {string} text
 */
export function write(name, text) {
  writeFileSync(join(folder, name), text);
}

/**
 * Runs `garterc` beside the programs.
 * @param {string[]} words
 */
export function garterc(...words) {
  return spawnSync(GARTERC, words, { cwd: folder, encoding: "utf8" });
}

/**
 * The same with standard input, while other work goes on.
 * @param {string} input
 * @param {string[]} words
 * @returns {Promise<{stdout: string, stderr: string}>}
 */
export function gartercReading(input, ...words) {
  return new Promise((done) => {
    const child = execFile(
      GARTERC,
      words,
      { cwd: folder, maxBuffer: Infinity },
      (_, stdout, stderr) => done({ stdout, stderr }),
    );
    // It need not read its input.
    child.stdin?.on("error", () => {}).end(input);
  });
}

let [pages, loads] = [0, 0];

/**
 * Makes the page of a program, and gives its address.
 * @param {string} name
 * @param {string} text
 * @param {{flags?: string[], status?: number}} options
 */
export function explore(name, text, { flags = [], status = 0 } = {}) {
  write(name, text);
  const output = `page${(pages += 1)}.html`;
  const ran = garterc("explore", name, ...flags, "-o", output);
  assert.equal(ran.status, status, String(ran.error ?? ran.stderr));
  return pathToFileURL(join(folder, output)).href;
}

/**
 * The same for a file of `examples/`.
 * @param {string} path
 */
export function example(path) {
  const program = readFileSync(new URL(`../../examples/${path}`, import.meta.url), "utf8");
  return explore(basename(path), program);
}

/**
 * Runs part of a test in a window of another size.
 * @param {number} width
 * @param {number} height
 * @param {() => Promise<void>} body
 */
export async function atSize(width, height, body) {
  await page.setViewportSize({ width, height });
  await body().finally(() => page.setViewportSize(VIEWPORT));
}

/**
 * Loads a page afresh, even if only the part after `#` differs.
 * @param {string} address
 */
export async function open(address) {
  const url = new URL(address);
  url.search = `load=${(loads += 1)}`;
  await page.goto(url.href);
}

/** @param {string[]} keys */
export async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/**
 * The text that is lit in a pane, a row an item.
 * @param {string} pane
 */
export async function lit(pane) {
  const rows = await page
    .locator(`${pane} .row`)
    .evaluateAll((rows) =>
      rows.map((row) =>
        [...row.querySelectorAll(".lit, .inside")].map((span) => span.textContent).join(""),
      ),
    );
  return rows.filter((row) => row);
}

/**
 * The texts of all that a selector finds.
 * @param {string} selector
 */
export function texts(selector) {
  return page.locator(selector).allTextContents();
}

/**
 * The text of the one thing that a selector finds.
 * @param {string} selector
 */
export function text(selector) {
  return page.locator(selector).innerText();
}

/**
 * Whether something is on the screen, and not scrolled away or covered.
 * @param {Locator} locator
 */
export function isInSight(locator) {
  return locator.first().evaluate((element) => {
    const { left, top } = element.getClientRects()[0];
    return element.contains(document.elementFromPoint(left + 2, top + 8));
  });
}
