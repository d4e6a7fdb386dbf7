// The environment and the substitution at one step of inference, as lists with the newest first.

import { typeAsOf } from "./derivation.js";
import { bringIntoView, html } from "./dom.js";

/** @import { History, Inference } from "./data.js" */

/** @typedef {[start: string, type: History, isNew: boolean]} Entry */

/** So many of the newest entries are listed. */
const MAX_ENTRIES = 200;

/**
 * @param {Inference} inference
 * @param {number} step
 */
export function environmentAt({ steps, entries, basis, signs }, step) {
  /** @type {Entry[]} */
  const found = [];
  const { scope, action } = steps[step];
  for (let at = scope; at > 0 && found.length <= MAX_ENTRIES; at = entries[at - 1][2]) {
    const [name, scheme] = entries[at - 1];
    found.push([`${name} ${signs[0]} `, scheme, action === "bind" && at === scope]);
  }
  for (const [name, scheme] of basis) found.push([`${name} ${signs[0]} `, scheme, false]);
  return found;
}

/**
 * @param {Inference} inference
 * @param {number} step
 */
export function substitutionAt({ steps, assignments, signs }, step) {
  /** @type {Entry[]} */
  const found = [];
  // What was assigned before the first step is the library's.
  for (
    let at = steps[step].assigned - 1;
    at >= steps[0].assigned && found.length <= MAX_ENTRIES;
    at -= 1
  ) {
    const [variable, type] = assignments[at];
    found.push([`${variable} ${signs[1]} `, type, at >= (steps[step - 1]?.assigned ?? 0)]);
  }
  return found;
}

/**
 * Lists some entries. Those that the step made or changed stand out, and come into view.
 * @param {HTMLElement} list
 * @param {Entry[]} entries
 * @param {Inference} inference
 * @param {number} step
 */
export function listEntries(list, entries, inference, step) {
  const [now, before] = [step, step - 1].map((at) => inference.steps[at]?.assigned ?? 0);
  const rows = entries.slice(0, MAX_ENTRIES).map(([start, history, isNew]) => {
    const type = typeAsOf(inference, history, now);
    const isChanged = isNew || type !== typeAsOf(inference, history, before);
    return html("div", isChanged ? "entry changed" : "entry", start, html("span", "type", type));
  });
  if (entries.length > MAX_ENTRIES) rows.push(html("div", "quiet", "and older ones"));
  list.replaceChildren(...(rows.length ? rows : [html("div", "quiet", "empty")]));
  const changed = list.querySelector(".changed");
  if (changed) bringIntoView(list, changed);
}
