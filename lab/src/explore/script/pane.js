// Panes of code. Rows come in chunks that start as plain text, which the browser can search, and
// are painted as they come near the screen. So a long listing opens as fast as a short one.

import { address } from "./address.js";
import { all, bringIntoView, hasEditor, html, sentence } from "./dom.js";
import { sourcesLackFunction } from "./picker.js";
import { relight } from "./pointing.js";
import { data, isWithin, listingOf, sources } from "./program.js";
import { drawRow, indentOf, plainRows, textOf } from "./rows.js";

/** @import { PlaceId } from "./data.js" */
/** @import { Child } from "./dom.js" */
/** @import { Row } from "./rows.js" */

const ROWS_IN_A_CHUNK = 60;

/** A region of rows. */
export class Code {
  /** @type {Map<PlaceId, number> | undefined} The first row of each place. */
  #firstRows;
  /** @type {Code | undefined} The region that has a row beside each of these. */
  twin;

  /**
   * @param {string} label
   * @param {Row[]} rows
   * @param {(place: PlaceId) => string | undefined} [mark] The class that a place always has.
   */
  constructor(label, rows, mark) {
    this.rows = rows;
    this.mark = mark;
    this.element = html("div", { className: "code", role: "group", ariaLabel: label });
    this.chunks = Array.from({ length: Math.ceil(rows.length / ROWS_IN_A_CHUNK) }, (_, index) => {
      const lines = this.#rowsOf(index).map(textOf);
      const chunk = html("div", "unpainted", lines.join("\n"));
      chunk.style.setProperty("--rows", String(lines.length));
      return this.element.appendChild(chunk);
    });
    const isChanged = (/** @type {number} */ at) =>
      rows[at] && (rows[at].change !== "same" || rows[at].listing.clash.includes(rows[at].line));
    /** The rows at which a run of changed rows starts. */
    this.changes = [...rows.keys()].filter((at) => isChanged(at) && !isChanged(at - 1));
    this.element.classList.toggle("ron", rows[0]?.listing.language === "RON");
    this.#measure(rows);
  }

  /**
   * Leaves room for the numbers and the indentation of some rows.
   * @param {Row[]} rows
   */
  #measure(rows) {
    const indents = rows.filter((row) => textOf(row).trim()).map(indentOf);
    const least = indents.reduce((a, b) => Math.min(a, b), indents[0] ?? 0);
    const depth = indents.reduce((a, b) => Math.max(a, b - least), 1);
    const highest = rows.reduce((line, row) => Math.max(line, row.listing.lines.length), 10);
    for (const [name, value] of Object.entries({ least, depth, digits: String(highest).length })) {
      this.element.style.setProperty(`--${name}`, String(value));
    }
  }

  /** Starts to paint, once it is on the page. */
  start() {
    const observer = new IntersectionObserver(
      (entries) => {
        const near = entries.filter((entry) => entry.isIntersecting).map((entry) => entry.target);
        this.chunks.forEach((chunk, index) => near.includes(chunk) && this.#paint(index));
      },
      { root: this.element, rootMargin: "100% 0px" },
    );
    for (const chunk of this.chunks) observer.observe(chunk);
    this.#paintAround(0);
  }

  /**
   * Keeps the rows of two regions level.
   * @param {Code} other
   */
  tie(other) {
    for (const [leader, follower] of [
      [this, other],
      [other, this],
    ]) {
      leader.twin = follower;
      leader.#measure([...this.rows, ...other.rows]);
      leader.element.onscroll = () => (follower.element.scrollTop = leader.element.scrollTop);
    }
  }

  places() {
    return [...this.#rowOfEachPlace().keys()];
  }

  /** @param {PlaceId} place */
  prepare(place) {
    this.#paintAround(this.#rowOfEachPlace().get(place) ?? 0);
  }

  /** @param {number} index */
  showChange(index) {
    const row = this.changes[index] ?? this.changes.at(-1);
    if (row === undefined) return;
    this.#paintAround(row);
    const element = this.chunks[Math.floor(row / ROWS_IN_A_CHUNK)].children[row % ROWS_IN_A_CHUNK];
    this.element.querySelector(".visited")?.classList.remove("visited");
    element.classList.add("visited");
    bringIntoView(this.element, element);
  }

  #rowOfEachPlace() {
    if (this.#firstRows) return this.#firstRows;
    this.#firstRows = new Map();
    for (const listing of new Set(this.rows.map((row) => row.listing).reverse())) {
      const rowOfLine = new Map(
        this.rows.map((row, at) => [row.listing === listing ? row.line : -1, at]),
      );
      for (const { start, place } of listing.links) {
        const row = rowOfLine.get(listing.lineAt(start));
        if (row !== undefined && !this.#firstRows.has(place)) this.#firstRows.set(place, row);
      }
    }
    return this.#firstRows;
  }

  /** @param {number} chunk */
  #rowsOf(chunk) {
    return this.rows.slice(chunk * ROWS_IN_A_CHUNK, (chunk + 1) * ROWS_IN_A_CHUNK);
  }

  /** @param {number} row */
  #paintAround(row) {
    const chunk = Math.floor(row / ROWS_IN_A_CHUNK);
    for (const near of [chunk - 1, chunk, chunk + 1]) this.#paint(near);
  }

  /** @param {number} index */
  #paint(index) {
    const chunk = this.chunks[index];
    if (chunk?.className !== "unpainted") return;
    chunk.className = "";
    const twins = this.twin ? this.twin.#rowsOf(index) : [];
    chunk.replaceChildren(...this.#rowsOf(index).map((row, at) => drawRow(row, twins[at])));
    for (const span of all(chunk, "[data-place]")) {
      const mark = this.mark?.(Number(span.dataset.place));
      if (mark) span.classList.add(mark);
    }
    relight(this, chunk);
    if (this.twin) this.twin.#paint(index);
  }
}

/**
 * A column of the view, under a bar.
 * @param {string} id
 * @param {Child[]} bar
 * @param {Child[]} body
 */
export function pane(id, bar, ...body) {
  return html("section", { id, className: "pane" }, html("div", "bar", ...bar), ...body);
}

/**
 * What a pane says in the place of code.
 * @param {string} text
 */
export function remark(text) {
  return html("p", "remark", sentence(text));
}

/** The error that stopped the compiler. */
export function errorBox() {
  return html(
    "pre",
    { className: "error", role: "alert", tabIndex: 0 },
    ...errorLines(data.error ?? ""),
  );
}

/**
 * An error's sentences may wrap. A line of source and its carets may not, or they would part.
 * @param {string} error
 */
export function errorLines(error) {
  return error
    .split(/(?<=\n)/)
    .map((line) => html("span", /^[ \d]*\|/.test(line) ? "" : "wraps", line));
}

/** @param {PlaceId} place */
function markBlamed(place) {
  return data.blamed.some((blamed) => isWithin(place, blamed)) ? "blamed" : undefined;
}

/**
 * A source, or the function in it that is picked out.
 * @param {import("./data.js").Shown[]} stages
 * @param {(place: PlaceId) => string | undefined} mark
 */
export function sourceCode(stages = sources, mark = markBlamed, name = address.function) {
  const listings = stages.flatMap((stage) => listingOf(stage) ?? []);
  const defining = listings.filter((listing) => listing.find(name));
  const rows = (defining.length ? defining : listings).flatMap((each) => plainRows(each, name));
  const code = new Code("source", rows, mark);
  code.element.classList.add("source");
  return code;
}

/** @param {Code} code */
export function sourcePane(code) {
  if (hasEditor) return null;
  const names = sources.map((source) => source.job).join(", ");
  const bar = [html("h2", {}, "source"), html("span", "quiet", names)];
  return pane("left", bar, code.element, sourcesLackFunction() && wholeSourceNotice());
}

export function wholeSourceNotice() {
  const words = `This is the whole source, which has no function named \`${address.function}\`.`;
  return html("p", "notice", sentence(words));
}

/**
 * The buttons, the slider and the counter of a view that has so many steps.
 * @param {number} count
 * @param {(distance: number) => void} step
 * @param {(position: number) => void} goTo
 */
export function stepControls(count, step, goTo) {
  /** @type {(id: string, label: string, title: string, distance: number) => HTMLElement} */
  const button = (id, label, title, distance) =>
    html("button", { id, title, ariaLabel: title, onclick: () => step(distance) }, label);
  const slider = html("input", {
    id: "slider",
    type: "range",
    min: "1",
    max: String(count),
    ariaLabel: "Step",
  });
  slider.oninput = () => goTo(slider.valueAsNumber - 1);
  const counter = html("span", { id: "counter", className: "quiet" });
  return {
    controls: [
      button("first", "⇤", "First step (Home)", -Infinity),
      button("back", "← Back", "Step back (←)", -1),
      button("forward", "Next →", "Next step (→)", 1),
      button("last", "⇥", "Last step (End)", Infinity),
      slider,
      counter,
    ],
    /** @type {(position: number, words: string) => void} */
    showPosition: (position, words) => {
      slider.valueAsNumber = position + 1;
      counter.textContent = words;
    },
  };
}
