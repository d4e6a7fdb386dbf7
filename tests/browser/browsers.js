// Starts the browsers that are installed. None is ever downloaded.

import { existsSync } from "node:fs";
import { delimiter, resolve } from "node:path";

import { chromium } from "playwright-core";

/** @param {string[]} names */
function onPath(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return (
    names.flatMap((name) => folders.map((each) => resolve(each, name))).find(existsSync) ?? names[0]
  );
}

/** The Chromium that is on PATH, or that $CHROMIUM names. */
export function launch() {
  return chromium.launch({
    executablePath: onPath(process.env.CHROMIUM ?? "chromium"),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
    ],
  });
}

/** The Firefox that is on PATH, or that $FIREFOX names. Playwright drives only its own, or the newest. */
export async function launchFirefox() {
  const { launch } = await import("puppeteer-core");
  return launch({
    browser: "firefox",
    executablePath: onPath(process.env.FIREFOX ?? "firefox", "firefox-esr"),
  });
}
