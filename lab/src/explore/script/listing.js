// A text whose parts have colours, and places in the source.

import { KINDS, colour } from "./colour.js";
import { html } from "./dom.js";

/** @typedef {[start: number, end: number]} Stretch */

/** The rest of a longer line is plain text, or one line could take a million elements. */
const LONGEST_PAINTED = 2000;

export class Listing {
  /** @type {{kinds: Uint8Array, places: Int32Array} | undefined} */
  #paint;

  /**
   * @param {import("./data.js").Text} text
   * @param {string} language
   */
  constructor({ text, links, functions, clash = [] }, language) {
    this.text = text;
    this.language = language;
    this.functions = functions;
    this.clash = clash;
    this.lines = text.replace(/\n$/, "").split("\n");
    let next = 0;
    this.starts = this.lines.map((line) => (next += line.length + 1) - line.length - 1);
    /** In the order of the text, and the outer before the inner. */
    this.links = Array.from({ length: links.length / 3 }, (_, index) => {
      const [start, end, place] = links.slice(3 * index, 3 * index + 3);
      return { start, end, place };
    }).sort((a, b) => a.start - b.start || b.end - a.end);
  }

  /** @param {number} offset */
  lineAt(offset) {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /**
   * The numbers of the lines of a function, or of all lines if there is none of that name.
   * @param {string} name
   */
  linesOf(name) {
    const [, start, end] = this.find(name) ?? [name, 0, this.text.length];
    const first = this.lineAt(start);
    return Array.from({ length: this.lineAt(end - 1) + 1 - first }, (_, index) => first + index);
  }

  /** @param {string} name */
  find(name) {
    return name ? this.functions.find((each) => each[0] === name) : undefined;
  }

  /**
   * A line as spans, each with one colour and with the innermost place that it comes from.
   * @param {number} line
   * @param {Stretch[]} stressed Columns to stress, in order.
   */
  spans(line, stressed = []) {
    this.#paint ??= { kinds: colour(this.text, this.language), places: this.#innermost() };
    const { kinds, places } = this.#paint;
    const [text, start] = [this.lines[line], this.starts[line]];
    const indent = text.length - text.trimStart().length;
    let length = Math.min(text.length, Math.max(indent, LONGEST_PAINTED));
    if (/[\ud800-\udbff]/.test(text[length - 1])) length += 1;

    const isStressed = (/** @type {number} */ at) => stressed.some(([a, b]) => a <= at && at < b);
    /** @type {(Node | string)[]} */
    const parts = [html("i", "indent", text.slice(0, indent))];
    for (let from = indent, to = from + 1; from < length; to += 1) {
      const [kind, place, stress] = [kinds[start + from], places[start + from], isStressed(from)];
      const isAlike = kinds[start + to] === kind && places[start + to] === place;
      if (to < length && isAlike && isStressed(to) === stress) continue;
      const span = html("span", KINDS[kind], text.slice(from, to));
      if (stress) span.classList.add("stressed");
      const isRemark = KINDS[kind] === "comment" && !["RON", "Assembly"].includes(this.language);
      if (place >= 0 && !isRemark) span.dataset.place = String(place);
      parts.push(span);
      from = to;
    }
    return [...parts, text.slice(length)];
  }

  /** For each unit of the text, the place of the innermost link around it, or -1. */
  #innermost() {
    const places = new Int32Array(this.text.length);
    const open = [{ end: Infinity, place: -1 }];
    for (let at = 0, next = 0; at < places.length; at += 1) {
      while (this.links[next]?.start <= at) open.push(this.links[next++]);
      while (open[open.length - 1].end <= at) open.pop();
      places[at] = open[open.length - 1].place;
    }
    return places;
  }
}
