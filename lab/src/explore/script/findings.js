// Two lists beside the source: the dynamic checks, and the rules that egg fired.

import { address, go } from "./address.js";
import { html, plural, sentence, toggle } from "./dom.js";
import { Listing } from "./listing.js";
import { pane, remark, sourceCode, sourcePane } from "./pane.js";
import { absence, sourcesLackFunction } from "./picker.js";
import { data, excerpt, isInFunction, sources, stageNamed } from "./program.js";

/** @import { Check, PlaceId, Rewrite } from "./data.js" */

/** A list shows so many items at first, and so many more at each request. */
const ITEMS_AT_ONCE = 300;

/** @returns {import("./main.js").View} */
export function checksView() {
  const checks = data.checks.filter(isInPickedFunction);
  const groups = new Map([
    ["all", checks],
    ["kept", checks.filter((check) => verdict(check) !== "dropped")],
    ["dropped", checks.filter((check) => verdict(check) === "dropped")],
  ]);
  const filters = [...groups].map(([show, some]) =>
    toggle(`show-${show}`, `${show} ${some.length}`, address.show === show, () => go({ show })),
  );
  // An operation is marked for its own checks, and as kept if any of those is.
  const own = data.checks.filter((check) => check.basis.length === 0);
  const verdicts = new Map(own.map((check) => [check.place, verdict(check)]));
  for (const check of own) if (verdict(check) === "kept") verdicts.set(check.place, "kept");
  const code = sourceCode(sources, (place) => verdicts.get(place));
  const none =
    data.error === null
      ? "There is no such check."
      : "The compiler stopped before it wrote any check.";
  const list = findings("checks", groups.get(address.show) ?? checks, checkItem, none);
  const bar = [html("h2", {}, "Dynamic checks"), html("span", "quiet", "by operation"), ...filters];
  return besideSource(code, bar, list);
}

/** @param {Check} check */
function verdict({ counts, lost }) {
  if (counts[counts.length - 1][1] === 0) return "dropped";
  return lost ? "untraced" : "kept";
}

/** @param {Check} check */
function checkItem(check) {
  const written = check.operands.filter((operand) => operand !== check.place);
  const operands = written.map((operand) => `\`${excerpt(operand, 20)}\``).join(" and ");
  const functions = new Intl.ListFormat("en").format(check.basis.map((name) => `\`${name}\``));
  const basis = data.language === "Garter" ? "library" : "basis";
  const subject = functions
    ? `In the ${basis}, in ${functions}, a value`
    : operands || "In its compiled form, a value";
  return html(
    "li",
    "finding",
    html("b", `badge ${verdict(check)}`, verdict(check)),
    html("code", {}, check.basis.length > 0 && html("b", "badge", basis), excerpt(check.place, 44)),
    html("span", "where", data.places[check.place][2]),
    html(
      "p",
      {},
      sentence(`${subject} must ${written.length > 1 ? "each " : ""}be ${check.shape}. `),
      sentence(reason(check)),
    ),
  );
}

/**
 * Why a check was kept or dropped.
 * @param {Check} check
 */
function reason(check) {
  const [, ...changes] = check.counts;
  const [lastPass, left] = check.counts[check.counts.length - 1];
  const by = stageNamed(lastPass);
  if (left === 0 && by?.language === "Guarded")
    return `The types prove it, so \`${lastPass}\` drops it.`;
  const evidence = check.proven
    ? "The types prove it, but the command asked to keep such checks."
    : "The code is trusted, so the types say nothing of it.";
  if (check.lost && left === 0) return `${evidence} It is gone by the end of \`${lastPass}\`.`;
  if (check.lost)
    return `${evidence} After \`${check.lost}\` it cannot be told from the others at this place, of which some are kept.`;
  if (left === 0) return `${evidence} Later \`${lastPass}\` drops it: “${by?.job}”.`;
  const later = changes.map(([pass, count]) => `${count} after \`${pass}\``);
  return later.length ? `${evidence} Count: ${later.join(", ")}.` : evidence;
}

/** @returns {import("./main.js").View} */
export function rulesView() {
  const rewrites = data.rewrites.filter(isInPickedFunction);
  const rewritten = new Set(data.rewrites.map(({ place }) => place));
  const code = sourceCode(sources, (place) => (rewritten.has(place) ? "dropped" : undefined));
  const ran = stageNamed("peephole")?.size;
  const none = ran
    ? "No rule made a statement cheaper. Some do in the Garter program `lambda(a, b): (a * 1, !(a < b))`."
    : "peephole did not run.";
  const list = findings("rules", rewrites, rewriteItem, none);
  const bar = [
    html("h2", {}, "Rules that egg fired"),
    html("span", "quiet", `${plural(rewrites.length, "statement")} made cheaper`),
  ];
  return besideSource(code, bar, list);
}

/** @param {Rewrite} rewrite */
function rewriteItem({ pass, place, before, steps }) {
  const term = (/** @type {string} */ text) =>
    html("code", {}, ...new Listing({ text, links: [], functions: [] }, "Anf").spans(0));
  const chain = steps.flatMap(([rule, after]) => [
    html("span", "rewrite", html("small", {}, rule)),
    term(after),
  ]);
  return html(
    "li",
    "finding",
    html("b", "badge", pass),
    html("code", {}, excerpt(place, 44)),
    html("span", "where", place !== null && data.places[place][2]),
    html("p", "chain", term(before), ...chain),
  );
}

/** @param {{place: PlaceId | null}} finding */
function isInPickedFunction({ place }) {
  return isInFunction(place, address.function);
}

/**
 * @template {{place: PlaceId | null}} Finding
 * @param {string} id
 * @param {Finding[]} items
 * @param {(finding: Finding) => HTMLElement} draw
 * @param {string} none What to say if there is none.
 */
function findings(id, items, draw, none) {
  const list = html("ul");
  const more = html("button", "more", "Show more");
  const showMore = () => {
    for (const item of items.slice(list.children.length, list.children.length + ITEMS_AT_ONCE)) {
      const element = list.appendChild(draw(item));
      if (item.place !== null) element.dataset.place = String(item.place);
    }
    more.hidden = list.children.length === items.length;
  };
  more.onclick = showMore;
  showMore();
  return html(
    "div",
    { id, className: "findings", role: "group", ariaLabel: id },
    items.length === 0 && (sourcesLackFunction() ? absence(sources[0]) : remark(none)),
    list,
    more,
  );
}

/**
 * @param {import("./pane.js").Code} code
 * @param {HTMLElement[]} bar
 * @param {HTMLElement} list
 * @returns {import("./main.js").View}
 */
function besideSource(code, bar, list) {
  return {
    panes: [sourcePane(code), pane("right", bar, list)],
    regions: [code, { element: list, isExact: true }],
    functions: data.definitions.map(({ name }) => name),
  };
}
