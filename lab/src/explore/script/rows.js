// The rows of a pane: the lines of one listing, or of two as a difference.

import { changedWords, similarLines, matches } from "./difference.js";
import { html } from "./dom.js";

/** @import { Listing, Stretch } from "./listing.js" */

/**
 * @typedef {object} Row
 * @property {Listing} listing
 * @property {number} line It is -1 in a gap, which only keeps two panes level.
 * @property {"same" | "added" | "removed" | "gap"} change
 * @property {() => Stretch[]} [stressed] The columns that changed.
 */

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
 * How many columns a row is indented by.
 * @param {Row} row
 */
export function indentOf(row) {
  return textOf(row).replaceAll("\t", "    ").search(/\S|$/);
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
  const kept = withoutStrays(matches(linesBefore, linesAfter), linesBefore, linesAfter.length);
  let [a, b] = [0, 0];
  for (const [endA, endB] of [...kept, [before.length, after.length]]) {
    const [gone, come] = changedRows(before.slice(a, endA), after.slice(b, endB));
    for (const [old, now] of levelled(gone, come)) {
      left.push(old);
      right.push(now);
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
 * Lines that only open or close brackets are alike by chance, unless they adjoin one that is not.
 * @param {import("./difference.js").Match[]} pairs
 * @param {string[]} before
 * @param {number} length The number of lines after.
 */
function withoutStrays(pairs, before, length) {
  /** @type {(typeof pairs)[]} */
  const runs = [];
  pairs.forEach(([a, b], at) => {
    if (pairs[at - 1]?.[0] !== a - 1 || pairs[at - 1][1] !== b - 1) runs.push([]);
    runs[runs.length - 1].push([a, b]);
  });
  const isSure = (/** @type {number[]} */ [a, b]) =>
    !/^(?:(?:\w+: )?\w*[([]+|[)\],]*)$/.test(before[a]) ||
    a + b === 0 ||
    (a === before.length - 1 && b === length - 1);
  return runs.filter((run) => run.some(isSure)).flat();
}

/**
 * Puts each row beside the one that it became, or else beside a gap.
 * @param {Row[]} gone
 * @param {Row[]} come
 */
function levelled(gone, come) {
  /** @type {(row: Row) => Row} */
  const gap = (row) => ({ ...row, line: -1, change: "gap" });
  const pairs = [];
  let [a, b] = [0, 0];
  const alike = similarLines(gone.map(textOf), come.map(textOf));
  for (const [endA, endB] of [...alike, [gone.length, come.length]]) {
    for (; a < endA; a += 1) pairs.push([gone[a], gap(gone[a])]);
    for (; b < endB; b += 1) pairs.push([gap(come[b]), come[b]]);
    if (a < gone.length) pairs.push([gone[a++], come[b++]]);
  }
  return pairs;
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
  element.dataset.number = line < 0 ? "" : String(line + 1);
  element.style.setProperty("--indent", String(indentOf(row)));
  if (twin) {
    element.dataset.twin = textOf(twin).trimStart();
    element.style.setProperty("--twin-indent", String(indentOf(twin)));
  }
  return element;
}
