// The derivation as it stands at one step: the part around the current judgment, with premises
// above a line and their conclusion below, or the whole of it, as an outline.

import { go } from "./address.js";
import { bringIntoView, html } from "./dom.js";

/** @import { History, Inference } from "./data.js" */

/** So many judgments are tried for a place around the current one, the nearest first. */
const JUDGMENTS_TRIED = 40;
/** The outline has so many judgments on either side of it. */
const JUDGMENTS_OUTLINED = 1000;

/**
 * What a type read as when the substitution had so many assignments.
 * @param {Inference} inference
 * @param {History} history
 * @param {number} assigned
 */
export function typeAsOf({ readings }, history, assigned) {
  let [, text, next] = readings[history];
  while (next !== null && readings[next][0] <= assigned) [, text, next] = readings[next];
  return text;
}

/** @param {number} scope */
export function scopeName(scope) {
  return html("span", "gamma", "Γ", html("sub", {}, String(scope)));
}

export class Derivation {
  /**
   * @param {Inference} inference
   * @param {HTMLElement} frame
   */
  constructor(inference, frame) {
    this.inference = inference;
    this.frame = frame;
    /** @type {number[][]} */
    this.premises = inference.nodes.map(() => []);
    this.depths = inference.nodes.map(() => 0);
    inference.nodes.forEach(({ parent }, node) => {
      if (parent === null) return;
      this.premises[parent].push(node);
      this.depths[node] = this.depths[parent] + 1;
    });
  }

  /**
   * Draws as much around the current judgment as there is room for. Dots stand for the rest.
   * @param {number} step
   */
  drawNear(step) {
    const { frame, inference } = this;
    const near = new Set([inference.steps[step].node]);
    const tried = new Set(near);
    // A search outward. A set is iterated in order, even while it grows.
    for (const node of near) {
      for (const next of [inference.nodes[node].parent, ...this.#premises(node, step).reverse()]) {
        if (next === null || tried.has(next) || tried.size > JUDGMENTS_TRIED) continue;
        tried.add(next);
        frame.replaceChildren(this.#tree(near.add(next), step));
        if (frame.scrollWidth > frame.clientWidth || frame.scrollHeight > frame.clientHeight)
          near.delete(next);
      }
    }
    frame.replaceChildren(this.#tree(near, step));
    this.#reveal(inference.steps[step].node);
  }

  /**
   * Draws every judgment so far, each above its premises.
   * @param {number} step
   */
  drawWhole(step) {
    const { nodes, steps } = this.inference;
    const current = steps[step].node;
    const begun = [...nodes.keys()].filter((node) => nodes[node].opened <= step);
    const drawn = begun.filter((node) => Math.abs(node - current) <= JUDGMENTS_OUTLINED);
    const outline = html("div", "outline");
    for (const node of drawn) {
      const row = outline.appendChild(this.#conclusion(node, step));
      row.style.setProperty("--indent", String(this.depths[node]));
    }
    const depth = Math.max(1, ...drawn.map((node) => this.depths[node]));
    outline.style.setProperty("--depth", String(depth));
    const isPart = drawn.length < begun.length;
    if (isPart) outline.prepend(html("p", "notice", `These are the ${drawn.length} nearest.`));
    this.frame.replaceChildren(outline);
    this.#reveal(current);
  }

  /** @param {number} node */
  #reveal(node) {
    const judgment = this.frame.querySelector(`[data-node="${node}"]`);
    if (judgment) bringIntoView(this.frame, judgment);
  }

  /**
   * @param {number} node
   * @param {number} step
   */
  #premises(node, step) {
    return this.premises[node].filter((each) => this.inference.nodes[each].opened <= step);
  }

  /**
   * @param {Set<number>} near
   * @param {number} step
   */
  #tree(near, step) {
    /** @type {(sign: string, hidden: number) => HTMLElement} */
    const dots = (sign, hidden) => {
      const onclick = () => {
        go({ tree: "whole" });
        this.#reveal(hidden);
      };
      const title = "Show this in the whole tree";
      return html("button", { className: "dots", title, ariaLabel: title, onclick }, sign);
    };
    /** @type {(node: number) => HTMLElement} */
    const proof = (node) => {
      const premises = this.#premises(node, step).flatMap((each, at, all) => {
        if (near.has(each)) return proof(each);
        return at === 0 || near.has(all[at - 1]) ? dots("⋯", each) : [];
      });
      return html(
        "div",
        "proof",
        html("div", "premises", ...premises),
        this.#conclusion(node, step),
      );
    };
    const root = Math.min(...near);
    const { parent } = this.inference.nodes[root];
    return html("div", "derivation", proof(root), parent !== null && dots("⋮", parent));
  }

  /**
   * @param {number} node
   * @param {number} step
   */
  #conclusion(node, step) {
    const { nodes, steps } = this.inference;
    const { rule, expression, sign, place, scope, closed } = nodes[node];
    const { assigned, action, node: current } = steps[step];
    const isClosed = closed !== null && closed[0] <= step;
    let result = html("span", "quiet", "?");
    if (isClosed) {
      result =
        closed[1] === null
          ? scopeName(steps[closed[0]].scope)
          : html("span", "type", typeAsOf(this.inference, closed[1], assigned));
    }
    const subject = html("span", {}, expression);
    if (place !== null) subject.dataset.place = String(place);
    const left =
      sign === "→"
        ? ["⟨", scopeName(scope), ", ", subject, "⟩"]
        : [scopeName(scope), " ⊢ ", subject];
    const judgment = html("span", "judgment", ...left, ` ${sign} `, result);
    judgment.dataset.node = String(node);
    if (node === current) judgment.classList.add(action === "fail" ? "failing" : "current");
    return html(
      "div",
      isClosed ? "conclusion" : "conclusion open",
      judgment,
      html("span", "rule", rule),
    );
  }
}
