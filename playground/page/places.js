// From the compiler's places to the editor's offsets.

/** @typedef {{from: number, to: number}} Span */

/**
 * @param {import("@codemirror/state").Text} doc
 * @param {import("./questions.js").Place} place
 * @returns {Span}
 */
export function spanOf(doc, place) {
  const [start, end] = place.split("-").map((position) => position.split(":").map(Number));
  /** @type {(line: number, column: number) => number} */
  const offset = (line, column) => {
    if (line > doc.lines) return doc.length;
    const { from, text } = doc.line(line);
    const before = text.slice(0, 2 * column);
    const units = /[\ud800-\udbff]/.test(before)
      ? [...before].slice(0, column - 1).join("").length
      : column - 1;
    return from + Math.min(units, text.length);
  };
  return {
    from: offset(start[0], start[1]),
    to: offset(end.at(-2) ?? start[0], end[end.length - 1]),
  };
}

/**
 * The shortest of the spans that hold the character at an offset.
 * @template {Span} Item
 * @param {Item[]} spans
 * @param {number} at
 */
export function innermost(spans, at) {
  return spans
    .filter(({ from, to }) => from <= at && at < to)
    .sort((a, b) => a.to - a.from - (b.to - b.from))
    .at(0);
}
