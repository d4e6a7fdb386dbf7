// What the page shows is all in its address, such as `#pass=anf&function=fib&at=3:5-12`.

import { data, passes } from "./program.js";

const failed = passes.find((pass) => pass.outcome === "failed");
const failsAtAStep = failed && data.inference?.steps.at(-1)?.action === "fail";
const differs = data.inference?.differs ?? null;

/** A part of the address that is left out has this value. A page with an error opens at it. */
const DEFAULTS = {
  view: failsAtAStep || differs !== null ? "inference" : "passes",
  pass: (failed ?? passes[0]).name,
  /** The stage on the left, or `previous`. */
  left: "source",
  format: "text",
  diff: "on",
  function: "",
  /** The place that is pinned. */
  at: "",
  step: String(differs !== null ? differs + 1 : failsAtAStep ? data.inference?.steps.length : 1),
  /** Which checks are listed. */
  show: "all",
  theme: "",
};

/** @typedef {typeof DEFAULTS} Address */

export const address = { ...DEFAULTS };

/** @type {(changed: string[]) => void} */
let redraw = () => {};
let pendingWrite = 0;

/**
 * Calls `draw` now, and whenever the address changes, with the parts that did.
 * @param {(changed: string[]) => void} draw
 */
export function followAddress(draw) {
  redraw = draw;
  const read = () => {
    clearTimeout(pendingWrite);
    Object.assign(
      address,
      DEFAULTS,
      Object.fromEntries(new URLSearchParams(location.hash.slice(1))),
    );
    draw(Object.keys(DEFAULTS));
  };
  addEventListener("hashchange", read);
  read();
}

let lastWrite = -Infinity;

/**
 * Changes what the page shows.
 * @param {Partial<Address>} changes
 */
export function go(changes) {
  Object.assign(address, changes);
  redraw(Object.keys(changes));
  // Browsers refuse to change the address as often as a held key repeats.
  clearTimeout(pendingWrite);
  if (performance.now() - lastWrite > 350) writeAddress();
  else pendingWrite = window.setTimeout(writeAddress, 350);
}

function writeAddress() {
  lastWrite = performance.now();
  const keys = /** @type {(keyof Address)[]} */ (Object.keys(DEFAULTS));
  const parts = keys
    .filter((key) => address[key] !== DEFAULTS[key])
    .map((key) => `${key}=${encodeURIComponent(address[key]).replaceAll("%3A", ":")}`);
  history.replaceState(null, "", `#${parts.join("&")}`);
}
