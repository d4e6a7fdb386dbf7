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
  /** `on` or `off`. Left out, it is on unless the right pane would hold two languages. */
  diff: "",
  /** Which change of a difference is in view, from 1. */
  change: "",
  function: "",
  /** The place that is pinned. */
  at: "",
  step: String(differs !== null ? differs + 1 : failsAtAStep ? data.inference?.steps.length : 1),
  /** Which checks are listed. */
  show: "all",
  /** How much of the derivation is drawn: `near` or `whole`. */
  tree: "near",
  /** Whether the source is shown: `on` or `off`. Left out, the view chooses. */
  source: "",
  /** The size of the text, in percent. */
  size: "100",
  theme: "",
};

/** @typedef {typeof DEFAULTS} Address */

/** A change to one of these is a move to somewhere else, from which Back returns. */
const MOVES = ["view", "pass", "left", "function", "format"];

export const address = { ...DEFAULTS };

/** @type {(changed: string[]) => void} */
let redraw = () => {};
let pendingWrite = 0;
let isInRun = false;

/**
 * Calls `draw` now, and whenever the address changes, with the parts that did.
 * @param {(changed: string[]) => void} draw
 */
export function followAddress(draw) {
  redraw = draw;
  const read = () => {
    clearTimeout(pendingWrite);
    isInRun = false;
    Object.assign(
      address,
      DEFAULTS,
      Object.fromEntries(new URLSearchParams(location.hash.slice(1))),
    );
    draw(Object.keys(DEFAULTS));
  };
  addEventListener("popstate", read);
  read();
}

let lastWrite = -Infinity;

/**
 * Changes what the page shows.
 * @param {Partial<Address>} changes
 * @param {boolean} isStep A run of steps, as a held key makes, is one move.
 */
export function go(changes, isStep = false) {
  const before = fragment();
  const isMove = MOVES.some((part) => part in changes);
  Object.assign(address, isMove && { change: "" }, changes);
  redraw(Object.keys(changes));
  clearTimeout(pendingWrite);
  if (isMove && !(isStep && isInRun) && fragment() !== before) {
    history.replaceState(null, "", before);
    history.pushState(null, "", fragment());
  } else {
    // Browsers refuse to change the address as often as a held key repeats.
    if (performance.now() - lastWrite > 350) writeAddress();
    else pendingWrite = window.setTimeout(writeAddress, 350);
  }
  if (isMove) isInRun = isStep;
}

function writeAddress() {
  lastWrite = performance.now();
  history.replaceState(null, "", fragment());
}

function fragment() {
  const keys = /** @type {(keyof Address)[]} */ (Object.keys(DEFAULTS));
  const parts = keys
    .filter((key) => address[key] !== DEFAULTS[key])
    .map((key) => `${key}=${encodeURIComponent(address[key]).replaceAll("%3A", ":")}`);
  return `#${parts.join("&")}`;
}
