// The views that only the playground has. Each shows what a command of `garterc` prints.

import { address, go } from "../../lab/src/explore/script/address.js";
import { html, toggle } from "../../lab/src/explore/script/dom.js";
import { errorLines, pane } from "../../lab/src/explore/script/pane.js";
import { data } from "../../lab/src/explore/script/program.js";
import { Lane } from "./compiler.js";
import { endingOf, program } from "./programs.js";

/** @import { Tab, View } from "../../lab/src/explore/script/main.js" */
/** @import { Questions } from "./questions.js" */

/** Their parts of the address. */
export const LESSON_DEFAULTS = {
  explain: "steps",
  algorithm: "substitution",
  monomorphic: "off",
  equations: "a -> Int = Bool -> b\nc = [a]",
  substitution: "[a := Int, b := Bool]",
  to: "(a, z) => b",
  term: "(λf. λx. f (f x)) (λy. y) z",
  order: "normal",
};

/** @type {Tab[]} */
export const LESSONS = [
  { name: "explain", title: "Explain", make: explainView },
  { name: "unify", title: "Unify", make: unifyView, needsNoPass: true },
  { name: "reduce", title: "Reduce", make: reduceView, needsNoPass: true },
];

/** What one command prints. It outlives its view, so that an edit does not make it blink. */
class Transcript {
  #lane = new Lane();
  #asked = "";

  /** @param {string} id */
  constructor(id) {
    this.element = html("div", {
      id,
      className: "output transcript",
      role: "group",
      ariaLabel: id,
    });
  }

  /** How many letters fit across it, with room for a scroll bar. */
  columns() {
    const letter = this.element.appendChild(html("code", {}, "0"));
    const columns = (this.element.offsetWidth - 20) / letter.getBoundingClientRect().width - 3;
    letter.remove();
    this.element.dataset.columns = String(Math.floor(columns));
    return Math.floor(columns);
  }

  /**
   * @template {keyof Questions} Kind
   * @param {Kind} kind
   * @param {Questions[Kind][0]} parts
   */
  async ask(kind, parts) {
    if (this.#asked === (this.#asked = JSON.stringify(parts))) return;
    let printed = "";
    const answer = await this.#lane.ask(kind, parts, (text) => (printed += text));
    if (answer)
      this.element.replaceChildren(
        html("pre", {}, printed),
        html("pre", "errors", ...errorLines(answer.error ?? "")),
      );
    if (answer?.error) this.#asked = "";
  }
}

const [explained, unified, applied, reduced] = ["explained", "unified", "applied", "reduced"].map(
  (id) => new Transcript(id),
);

/**
 * @param {string} part
 * @param {string} label
 * @param {string[]} words
 */
function choice(part, label, words) {
  const options = words.map((value) =>
    html("option", { value, selected: value === address[part] }, value),
  );
  const select = html(
    "select",
    { id: part, onchange: () => go({ [part]: select.value }) },
    ...options,
  );
  return html("label", {}, html("span", "quiet", `${label} `), select);
}

/**
 * @param {string} part
 * @param {string} label
 * @param {number} rows
 */
function field(part, label, rows) {
  const properties = {
    id: part,
    value: address[part],
    rows,
    spellcheck: false,
    autocapitalize: "off",
  };
  const area = html("textarea", { ...properties, oninput: () => go({ [part]: area.value }) });
  return html("label", "field", html("span", "quiet", label), area);
}

/** @returns {View} */
function explainView() {
  const isMonomorphic = () => address.monomorphic === "on";
  const monomorphic = toggle("monomorphic", "Monomorphic", false, () =>
    go({ monomorphic: isMonomorphic() ? "off" : "on" }),
  );
  const bar = [
    choice("explain", "View", ["steps", "tree", "constraints", "system-f", "rules"]),
    choice("algorithm", "Algorithm", ["substitution", "constraints", "macro"]),
    monomorphic,
  ];
  const update = () => {
    monomorphic.ariaPressed = String(isMonomorphic());
    const { explain: view, algorithm, function: only } = address;
    const width = explained.columns();
    void explained.ask("explain", {
      program,
      view,
      algorithm,
      monomorphic: isMonomorphic(),
      only,
      width,
    });
  };
  const functions = data.definitions.map(({ name }) => name);
  return {
    panes: [pane("lesson", bar, explained.element)],
    regions: [explained],
    functions,
    update,
    fit: update,
  };
}

/** @returns {View} */
function unifyView() {
  const equations = field(
    "equations",
    "Equations between types, one a line, in the notation of any of the languages",
    3,
  );
  const operands = html(
    "div",
    "fields",
    field("substitution", "A substitution", 1),
    field("to", "A type to apply it to", 1),
  );
  return {
    panes: [
      pane(
        "lesson",
        [html("h2", {}, "Unification")],
        equations,
        unified.element,
        operands,
        applied.element,
      ),
    ],
    regions: [unified, applied],
    update() {
      // A line with no `=` has an empty side, which the compiler then asks for.
      const lines = address.equations.split("\n").filter((line) => line.trim());
      const sides = lines.map((line) =>
        (/^(.*?)(?:~|=(?!>))(.*)$/s.exec(line)?.slice(1) ?? [line, ""]).map((side) => side.trim()),
      );
      void unified.ask("unify", { equations: sides.length ? sides : [["", ""]] });
      void applied.ask("apply", { substitution: address.substitution, to: address.to });
    },
  };
}

/** @returns {View} */
function reduceView() {
  const isTerm = endingOf(program.name) === "lam";
  const bar = [
    html("h2", {}, "Reduction"),
    choice("order", "Order", ["normal", "applicative", "name", "value"]),
  ];
  const term =
    !isTerm &&
    field(
      "term",
      "A λ-term, in which \\ stands for λ. With a λ-calculus program in the editor, that is reduced.",
      2,
    );
  return {
    panes: [pane("lesson", bar, term, reduced.element)],
    regions: [reduced],
    update() {
      const source = isTerm ? program : { ...program, name: "term.lam", text: address.term };
      void reduced.ask("reduce", { program: source, order: address.order });
    },
  };
}
