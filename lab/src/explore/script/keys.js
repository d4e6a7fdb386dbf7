// The keyboard. `page.html` lists these keys for the reader.

import { address, go } from "./address.js";
import { dropCursor, steerCursor } from "./cursor.js";
import { all, byId } from "./dom.js";
import { flipDifference, flipFormat } from "./stages.js";

/** How far each key steps, through the passes or through inference. */
const DISTANCES = new Map([
  ...["ArrowRight", "ArrowDown", "j", "J"].map((key) => /** @type {const} */ ([key, 1])),
  ...["ArrowLeft", "ArrowUp", "k", "K"].map((key) => /** @type {const} */ ([key, -1])),
  ["End", Infinity],
  ["Home", -Infinity],
]);

/** @type {Map<string, () => void>} */
const ACTIONS = new Map([
  ["/", findPass],
  ["f", () => byId("function").focus()],
  ["r", flipFormat],
  ["d", flipDifference],
  ["n", () => document.getElementById("tally")?.click()],
  ["s", enterNextRegion],
  ["h", () => byId("source").click()],
  ["+", () => byId("larger").click()],
  ["-", () => byId("smaller").click()],
  ["t", () => byId("theme").click()],
  ["?", () => byId("show-help").click()],
  ["Escape", () => go({ at: "" })],
]);

/** @param {() => import("./main.js").View} shownView */
export function followKeys(shownView) {
  byId("view").addEventListener("focusout", dropCursor);
  let wasClicked = false;
  addEventListener("pointerdown", () => (wasClicked = true));

  addEventListener("keydown", (event) => {
    const { key } = event;
    let target = /** @type {HTMLElement} */ (event.target);
    if (event.ctrlKey || event.metaKey || event.altKey || target.closest("dialog, #search")) return;
    if (target.closest(".cm-editor, textarea, [type=text]")) {
      if (key === "Escape" && !event.defaultPrevented) target.blur();
      return;
    }
    // What the mouse gave the focus does not keep it, or the arrows would stop stepping.
    if (wasClicked && key !== "Tab" && target.matches(".region, .entries, .error, select")) {
      target.blur();
      target = document.body;
    }
    wasClicked = false;
    if (key === "Escape" && target.matches(".region, select")) return target.blur();
    if (target.matches("select")) return;

    if (target.matches(".region") && steerCursor(target, key)) return event.preventDefault();
    const hasOwnUse = target.matches(".region, .entries, .error, .output, input") && key.length > 1;
    if (!hasOwnUse && act(key, shownView())) event.preventDefault();
  });
}

/**
 * Does what a key asks, and says whether it asks anything.
 * @param {string} key
 * @param {import("./main.js").View} view
 */
function act(key, { step }) {
  const distance = DISTANCES.get(key);
  const tab = /^\d$/.test(key) ? all(byId("views"), "button")[(Number(key) + 9) % 10] : undefined;
  if (distance) step?.(distance, key === "J" || key === "K");
  tab?.click();
  ACTIONS.get(key)?.();
  return Boolean((distance && step) || tab || ACTIONS.has(key));
}

function findPass() {
  if (address.view !== "graph") go({ view: "passes" });
  byId("search").focus();
}

function enterNextRegion() {
  const regions = all(document, ".region");
  const here = regions.findIndex((region) => region === document.activeElement);
  const next = regions[(here + 1) % regions.length];
  next?.focus();
  if (next) steerCursor(next, "ArrowRight");
}
