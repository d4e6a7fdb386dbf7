// What the compiler finds as one types: the errors, each in its place, and the types.

import { Decoration, WidgetType, hoverTooltip } from "@codemirror/view";

import { byId, html, sentence } from "../../lab/src/explore/script/dom.js";
import { Lane } from "./compiler.js";
import { editor, layer } from "./editor.js";
import { innermost, spanOf } from "./places.js";
import { program } from "./programs.js";

/** @import { Text } from "@codemirror/state" */
/** @import { Diagnostic, Repair } from "./questions.js" */

/** Later errors are in the output alone. */
const MOST_ERRORS = 20;

const [analyser, faults] = [new Lane(), layer()];

/** @type {{doc?: Text, types: [string, string][]}} The text that was last analysed. */
let known = { types: [] };

const typeTips = hoverTooltip(
  ({ state: { doc } }, offset, side) => {
    const at = side < 0 ? offset - 1 : offset;
    if (doc !== known.doc || !doc.sliceString(at, at + 1).trim()) return null;
    const found = innermost(
      known.types.map(([place, type]) => ({ ...spanOf(doc, place), type })),
      at,
    );
    return found
      ? {
          pos: at,
          end: at + 1,
          above: true,
          create: () => ({ dom: html("div", "type-tip", found.type) }),
        }
      : null;
  },
  { hoverTime: 100, hideOnChange: true },
);

export const analysis = [faults.extension, typeTips];

export async function analyse() {
  const { doc } = editor.state;
  const answer = await analyser.ask("analyse", { program });
  if (!answer || doc !== editor.state.doc) return;
  const { summary = null, diagnostics = [], repairs = [], types = [] } = answer.value ?? {};
  known = { doc, types };
  const shown = (doc.length ? diagnostics : []).slice(0, MOST_ERRORS);
  const messages = shown.map((each, index) =>
    message(
      doc,
      each,
      repairs.filter((it) => it.diagnostic === index),
    ),
  );
  faults.show([...underlines(doc, shown), ...messages]);
  byId("type").replaceChildren(
    summary?.trim().split("\n").at(-1) ??
      html("span", "quiet", diagnostics.length ? "none: the program has an error" : "not known"),
  );
}

/**
 * Underlines each mark, and writes its label after its line. The style does that, since a browser
 * may take an element that is in a line for text as it edits.
 * @param {Text} doc
 * @param {Diagnostic[]} diagnostics
 */
function underlines(doc, diagnostics) {
  /** @type {Map<number, {labels: string[], isBlamed: boolean}>} By the start of their line. */
  const lines = new Map();
  const ranges = diagnostics.flatMap(({ place, marks }) =>
    (marks.length ? marks : [{ place, label: "" }]).flatMap(({ place, label }, rank) => {
      const { from, to } = spanOf(doc, place);
      const start = doc.lineAt(to).from;
      const { labels = [], isBlamed = false } = lines.get(start) ?? {};
      if (label)
        lines.set(start, {
          labels: [...labels, label.replaceAll("`", "")],
          isBlamed: isBlamed || rank === 0,
        });
      if (from < to)
        return Decoration.mark({ class: rank === 0 ? "blamed" : "involved" }).range(from, to);
      return start < to ? Decoration.mark({ class: "missing" }).range(to - 1, to) : [];
    }),
  );
  for (const [start, { labels, isBlamed }] of lines) {
    const attributes = { class: isBlamed ? "at-fault" : "", "data-labels": labels.join(" · ") };
    ranges.push(Decoration.line({ attributes }).range(start));
  }
  return ranges;
}

/**
 * The words of an error, under the line of its first mark.
 * @param {Text} doc
 * @param {Diagnostic} diagnostic
 * @param {Repair[]} repairs
 */
function message(doc, { place, message, marks, notes, hint }, repairs) {
  const mend = (/** @type {Repair} */ { title, edits }) => {
    const onclick = () => {
      if (doc !== editor.state.doc) return;
      editor.dispatch({
        changes: edits.map(([place, insert]) => ({ ...spanOf(doc, place), insert })),
      });
      editor.focus();
    };
    return html("button", { onclick }, sentence(title));
  };
  const words = html(
    "div",
    "fault",
    html("b", {}, sentence(message)),
    ...notes.map((note) => html("p", {}, "note: ", sentence(note))),
    hint !== null && html("p", {}, "hint: ", sentence(hint)),
    ...repairs.map(mend),
  );
  const line = doc.lineAt(spanOf(doc, marks[0]?.place ?? place).to);
  return Decoration.widget({ widget: new Fixed(words), side: 1, block: true }).range(line.to);
}

/** An element among the text that is no part of it. */
class Fixed extends WidgetType {
  /** @param {HTMLElement} element */
  constructor(element) {
    super();
    this.element = element;
  }

  toDOM() {
    return this.element;
  }
}
