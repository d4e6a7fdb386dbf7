// What a reader does with the playground.

import { open } from "../support.js";

/** @import { Page } from "playwright-core" */

export const PLAYGROUND = new URL("../../../target/playground/index.html", import.meta.url).href;

/** It matches once the output and the views have caught up with the editor. */
export const SETTLED = 'body:has(#view[aria-busy="false"]):has(#output[aria-busy="false"])';

/** @param {Page} page */
export function settled(page) {
  return page.waitForSelector(SETTLED);
}

/**
 * Opens the page as someone who has never been there.
 * @param {Page} page
 */
export async function arrive(page, fragment = "") {
  if (page.url().startsWith(PLAYGROUND))
    await page.evaluate(() => [localStorage.clear(), sessionStorage.clear()]);
  await open(`${PLAYGROUND}#${fragment}`);
  await settled(page);
}

/**
 * Types a program over the one that is there.
 * @param {Page} page
 * @param {string} program
 */
export async function retype(page, program) {
  await page.focus(".cm-content");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(program);
  await settled(page);
}

/** @param {Page} page */
export async function typed(page) {
  return (await page.locator(".cm-line").allTextContents()).join("\n");
}

/**
 * The output, and then the errors.
 * @param {Page} page
 */
export function output(page) {
  return page.locator("#output pre").allTextContents();
}
