// The derivation as it stands at one step: premises above a line, and their conclusion below.

import { html } from "./dom.js";
import { excerpt } from "./program.js";

/** @import { History, Inference } from "./data.js" */

/** How many judgments to draw: the first of these that fits. Dots stand for the others. */
const JUDGMENTS_TO_TRY = [60, 40, 30, 24, 20, 17, 14, 12, 10, 8];

/**
 * What a type read as when the substitution had so many assignments.
 * @param {History} history
 * @param {number} assigned
 */
export function typeAsOf(history, assigned) {
  return (history.findLast(([from]) => from <= assigned) ?? history[0])[1];
}

/** @param {number} scope */
export function scopeName(scope) {
  return html("span", "gamma", "Γ", html("sub", {}, String(scope)));
}

export class Derivation {
  /** @param {Inference} inference */
  constructor(inference) {
    this.inference = inference;
    /** @type {number[][]} */
    this.premises = inference.nodes.map(() => []);
    inference.nodes.forEach(
      ({ parent }, node) => parent !== null && this.premises[parent].push(node),
    );
  }

  /**
   * Draws as much around the current judgment as `frame` has room for.
   * @param {HTMLElement} frame
   * @param {number} step
   */
  draw(frame, step) {
    for (const judgments of JUDGMENTS_TO_TRY) {
      frame.replaceChildren(this.#around(step, judgments));
      if (frame.scrollWidth <= frame.clientWidth && frame.scrollHeight <= frame.clientHeight)
        return;
    }
    frame
      .querySelector(".current, .failing")
      ?.scrollIntoView({ block: "center", inline: "center" });
  }

  /**
   * @param {number} step
   * @param {number} judgments
   */
  #around(step, judgments) {
    const { nodes, steps } = this.inference;
    const premisesOf = (/** @type {number} */ node) =>
      this.premises[node].filter((each) => nodes[each].opened <= step);

    // A search outward from the current node. A set is iterated in order, even while it grows.
    const near = new Set([steps[step].node]);
    for (const node of near) {
      for (const next of [nodes[node].parent, ...premisesOf(node).reverse()]) {
        if (next !== null && near.size < judgments) near.add(next);
      }
    }
    /** @type {(node: number) => HTMLElement} */
    const tree = (node) => {
      const premises = premisesOf(node);
      const drawn = premises.filter((each) => near.has(each));
      const dots = drawn.length < premises.length && html("div", "dots", "⋯");
      return html(
        "div",
        "proof",
        html("div", "premises", dots, ...drawn.map(tree)),
        this.#conclusion(node, step),
      );
    };
    const root = Math.min(...near);
    return html(
      "div",
      "derivation",
      tree(root),
      nodes[root].parent !== null && html("div", "dots", "⋮"),
    );
  }

  /**
   * @param {number} node
   * @param {number} step
   */
  #conclusion(node, step) {
    const { rule, place, scope, closed } = this.inference.nodes[node];
    const { assigned, action, node: current } = this.inference.steps[step];
    const type = closed && closed[0] <= step && typeAsOf(closed[1], assigned);
    const expression = html("span", {}, excerpt(place, 26));
    if (place !== null) expression.dataset.place = String(place);
    const judgment = html(
      "span",
      "judgment",
      scopeName(scope),
      " ⊢ ",
      expression,
      " : ",
      html("span", type ? "type" : "quiet", type || "?"),
    );
    if (node === current) judgment.classList.add(action === "fail" ? "failing" : "current");
    return html(
      "div",
      type ? "conclusion" : "conclusion open",
      judgment,
      html("span", "rule", rule),
    );
  }
}
