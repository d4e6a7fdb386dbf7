// What the page shows is all in its address, such as `#pass=anf&function=fib&at=3:5-12`.

/** @type {Record<string, string>} A part that is left out has this value. A page may add its own. */
const DEFAULTS = {
  view: "passes",
  pass: "parse",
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
  step: "1",
  /** Which collection is drawn, from 1. Left out, the view chooses. */
  collection: "",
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
 * @param {Record<string, string>} defaults
 */
export function followAddress(draw, defaults) {
  Object.assign(DEFAULTS, defaults);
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
 * @param {Record<string, string>} changes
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

/** What is shown, as the end of an address. */
export function fragment() {
  const parts = Object.keys(DEFAULTS)
    .filter((key) => address[key] !== DEFAULTS[key])
    .map((key) => `${key}=${encodeURIComponent(address[key]).replaceAll("%3A", ":")}`);
  return `#${parts.join("&")}`;
}
