// The rows of a pane: the lines of one listing, or of two as a difference.

import { changedWords, matches } from "./difference.js";
import { html } from "./dom.js";

/** @import { Listing, Stretch } from "./listing.js" */

/**
 * @typedef {object} Row
 * @property {Listing} listing
 * @property {number} line It is -1 in a gap, which only keeps two panes level.
 * @property {"same" | "added" | "removed" | "gap"} change
 * @property {() => Stretch[]} [stressed] The columns that changed.
 */

/** Deeper lines hang no further when they wrap. */
const DEEPEST_HANG = 24;

/**
 * @param {Listing} listing
 * @param {string} name The function that is picked out, if any.
 * @returns {Row[]}
 */
export function plainRows(listing, name) {
  return listing.linesOf(name).map((line) => ({ listing, line, change: "same" }));
}

/** @param {Row} row */
export function textOf({ listing, line }) {
  return listing.lines[line] ?? "";
}

/**
 * The difference in two forms: `left` and `right` side by side, and `merged` in one pane.
 * Indentation is not compared, so code that has only moved into a block has not changed.
 * @param {Row[]} before
 * @param {Row[]} after
 */
export function compare(before, after) {
  /** @type {Record<"left" | "right" | "merged", Row[]>} */
  const { left, right, merged } = { left: [], right: [], merged: [] };
  const [linesBefore, linesAfter] = [before, after].map((rows) =>
    rows.map((row) => textOf(row).trim()),
  );
  const kept = matches(linesBefore, linesAfter);
  let [a, b] = [0, 0];
  for (const [endA, endB] of [...kept, [before.length, after.length]]) {
    const [gone, come] = changedRows(before.slice(a, endA), after.slice(b, endB));
    for (let at = 0; at < Math.max(gone.length, come.length); at += 1) {
      left.push(gone[at] ?? { ...come[at], line: -1, change: "gap" });
      right.push(come[at] ?? { ...gone[at], line: -1, change: "gap" });
    }
    for (const row of [...gone, ...come]) merged.push(row);
    if (endA < before.length) {
      left.push(before[endA]);
      right.push(after[endB]);
      merged.push(after[endB]);
    }
    [a, b] = [endA + 1, endB + 1];
  }
  const [removed, added] = [before.length - kept.length, after.length - kept.length];
  return { left, right, merged, removed, added };
}

/**
 * Marks rows that give way to others. Their words are not compared until one is drawn.
 * @param {Row[]} gone
 * @param {Row[]} come
 * @returns {Row[][]}
 */
function changedRows(gone, come) {
  /** @type {Stretch[][][] | undefined} */
  let words;
  return [gone, come].map((rows, side) =>
    rows.map((row, at) => ({
      ...row,
      change: side === 0 ? "removed" : "added",
      stressed: () => (words ??= changedWords(gone.map(textOf), come.map(textOf)))[side][at],
    })),
  );
}

/**
 * @param {Row} row
 * @param {Row} [twin] The row beside it. That is there unseen, so that both wrap to one height.
 */
export function drawRow(row, twin) {
  const { listing, line, change, stressed } = row;
  const text = html("div", "text", ...(line < 0 ? [] : listing.spans(line, stressed?.())));
  const element = html("div", `row ${change}`, text);
  if (listing.clash.includes(line)) element.classList.add("clash");
  const hang = (/** @type {Row} */ each) =>
    `${Math.min(textOf(each).search(/\S|$/), DEEPEST_HANG) + 3}ch`;
  element.dataset.number = line < 0 ? "" : String(line + 1);
  element.style.setProperty("--hang", hang(row));
  if (twin) {
    element.dataset.twin = textOf(twin);
    element.style.setProperty("--twin-hang", hang(twin));
  }
  return element;
}
