// What the reader chooses for every view: light or dark, the size of the text, and the source.

import { address, go } from "./address.js";
import { byId, hasEditor } from "./dom.js";

const SIZES = [100, 125, 150, 175, 200];

/** @param {import("./main.js").View} view */
export function showLooks({ isWide }) {
  const root = document.documentElement;
  root.dataset.theme = address.theme;
  root.style.setProperty("--size", String(SIZES[sizeIndex()] / 100));
  const showsSource = address.source ? address.source === "on" : hasEditor || !isWide;
  byId("view").classList.toggle("alone", hasEditor ? address.view !== "passes" : !showsSource);
  byId("source").ariaPressed = String(showsSource);
}

function sizeIndex() {
  return Math.max(SIZES.indexOf(Number(address.size)), 0);
}

export function followLooks() {
  byId("theme").onclick = () => {
    const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
    const isDark = address.theme ? address.theme === "dark" : prefersDark;
    go({ theme: isDark ? "light" : "dark" });
  };
  const resize = (/** @type {number} */ by) => () =>
    go({ size: String(SIZES[sizeIndex() + by] ?? address.size) });
  byId("smaller").onclick = resize(-1);
  byId("larger").onclick = resize(1);
  byId("source").onclick = () =>
    go({ source: byId("source").ariaPressed === "true" ? "off" : "on" });
}
