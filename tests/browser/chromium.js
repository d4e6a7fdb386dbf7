import { existsSync } from "node:fs";
import { delimiter, resolve } from "node:path";

import { chromium } from "playwright-core";

/** Starts the Chromium that is on PATH, or that $CHROMIUM names. */
export function launch() {
  const wanted = process.env.CHROMIUM ?? "chromium";
  const folders = (process.env.PATH ?? "").split(delimiter);
  return chromium.launch({
    executablePath: folders.map((each) => resolve(each, wanted)).find(existsSync) ?? wanted,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
    ],
  });
}
