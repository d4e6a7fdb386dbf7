// The stepper: one step of inference, with the environment, the substitution and the derivation.

import { address, go } from "./address.js";
import { Derivation, scopeName, typeAsOf } from "./derivation.js";
import { html, sentence } from "./dom.js";
import { errorBox, pane, remark, sourceCode, sourcePane } from "./pane.js";
import { setSubject } from "./pointing.js";
import { data, excerpt, isWithin, sources } from "./program.js";

/** @import { Inference, Moment } from "./data.js" */

/** So many of the newest entries of the environment, and of the substitution, are listed. */
const MAX_ENTRIES = 200;

/** @returns {import("./main.js").View} */
export function inferenceView() {
  const { inference } = data;
  if (!inference?.steps.length) {
    const why =
      data.left_out ??
      data.comparison?.replaceAll("`", "") ??
      "No type was inferred: the program is untyped, or did not go through infer.";
    return {
      panes: [
        pane(
          "right",
          [html("h2", {}, "Inference")],
          remark(why),
          data.error !== null && errorBox(),
        ),
      ],
    };
  }
  const { steps } = inference;
  const derivation = new Derivation(inference);
  const code = sourceCode(sources, () => undefined, "");
  const now = () => Math.min(Math.max(Math.trunc(Number(address.step)) || 1, 1), steps.length) - 1;
  const goTo = (/** @type {number} */ step) =>
    go({ step: String(Math.min(Math.max(step, 0), steps.length - 1) + 1), at: "" });

  /** @type {(distance: number, isLeap?: boolean) => void} */
  const step = (distance, isLeap) => {
    let next = now() + distance;
    while (isLeap && steps[next] && steps[next].assigned === steps[next - 1]?.assigned)
      next += distance;
    goTo(next);
  };
  /** @type {(id: string, label: string, title: string, distance: number) => HTMLElement} */
  const button = (id, label, title, distance) =>
    html("button", { id, title, ariaLabel: title, onclick: () => step(distance) }, label);
  const slider = html("input", {
    id: "slider",
    type: "range",
    min: "1",
    max: String(steps.length),
    ariaLabel: "Step",
  });
  slider.oninput = () => goTo(slider.valueAsNumber - 1);

  const counter = html("span", { id: "counter", className: "quiet" });
  const says = html("div", { id: "says", role: "status" });
  const gamma = html("span");
  const [environment, substitution] = ["environment", "substitution"].map((id) =>
    html("div", { id, className: "entries", tabIndex: 0, role: "group", ariaLabel: id }),
  );
  const proof = html("div", { id: "proof", role: "group", ariaLabel: "derivation" });
  const controls = [
    button("first", "⇤", "First step (Home)", -Infinity),
    button("back", "← Back", "Step back (←)", -1),
    button("forward", "Next →", "Step forward (→)", 1),
    button("last", "⇥", "Last step (End)", Infinity),
    slider,
    counter,
  ];

  const update = () => {
    const moment = steps[now()];
    const isLast = now() === steps.length - 1;
    slider.valueAsNumber = now() + 1;
    counter.textContent = `step ${now() + 1} of ${steps.length}`;
    says.replaceChildren(
      html(
        "p",
        {},
        html("b", moment.action === "fail" ? "badge fail" : "badge", moment.action),
        html("code", "subject", excerpt(moment.place, 60)),
      ),
      html("p", {}, sentence(moment.says)),
      comparison(inference.differs, now()),
      isLast && inference.cut_short
        ? html("p", "notice", "The stepper stops here, at its limit. Inference went on.")
        : "",
    );
    gamma.replaceChildren(scopeName(moment.scope));
    environment.replaceChildren(...environmentAt(inference, moment, steps[now() - 1]));
    substitution.replaceChildren(...substitutionAt(inference, moment, steps[now() - 1]));
    error.hidden = !(
      isLast &&
      data.error !== null &&
      (moment.action === "fail" || inference.cut_short)
    );
    derivation.draw(proof, now());
    setSubject(moment.place);
  };
  const error = errorBox();
  const source = sourcePane(code);
  source.append(error);
  return {
    panes: [
      source,
      pane(
        "stepper",
        controls,
        says,
        html(
          "div",
          "state",
          pane("gamma", [html("h2", {}, "Environment"), gamma], environment),
          pane("theta", [html("h2", {}, "Substitution"), html("span", "gamma", "θ")], substitution),
        ),
      ),
      pane("tree", [html("h2", {}, "Derivation")], proof),
    ],
    regions: [code, { element: proof, isExact: true, isStill: true }],
    functions: data.definitions.map(({ name }) => name),
    pick: (name) => {
      const extent = data.definitions.find((each) => each.name === name)?.extent;
      const first = steps.findIndex(
        ({ place }) => extent !== undefined && place !== null && isWithin(place, extent),
      );
      return { step: String(Math.max(first, 0) + 1) };
    },
    step,
    update,
  };
}

/**
 * How a command that replaces `infer` compares with ours.
 * @param {number | null} differs The first step at which it does not agree.
 * @param {number} now
 */
function comparison(differs, now) {
  if (data.comparison === null) return "";
  const start = differs === null ? "" : `Step ${differs + 1} is the first that differs. `;
  const words = differs === null || differs === now ? data.comparison : "";
  const className = differs === now ? "clash" : "quiet";
  return html("p", className, sentence(`These are your pass's steps. ${start}${words}`));
}

/**
 * @param {Inference} inference
 * @param {Moment} moment
 * @param {Moment | undefined} before
 */
function environmentAt({ entries }, moment, before) {
  const rows = [];
  for (
    let scope = moment.scope;
    scope > 0 && rows.length <= MAX_ENTRIES;
    scope = entries[scope - 1].outer
  ) {
    const { name, scheme } = entries[scope - 1];
    const isNew = moment.action === "bind" && scope === moment.scope;
    rows.push(entry(`${name} : `, scheme, moment, isNew ? undefined : before));
  }
  return listed(rows);
}

/**
 * @param {Inference} inference
 * @param {Moment} moment
 * @param {Moment | undefined} before
 */
function substitutionAt({ assignments }, moment, before) {
  const first = Math.max(0, moment.assigned - MAX_ENTRIES - 1);
  const rows = assignments.slice(first, moment.assigned).map(([variable, type], index) => {
    const isNew = first + index >= (before?.assigned ?? 0);
    return entry(`${variable} := `, type, moment, isNew ? undefined : before);
  });
  return listed(rows.reverse());
}

/**
 * A row that stands out if this step made it or changed it.
 * @param {string} start
 * @param {import("./data.js").History} history
 * @param {Moment} moment
 * @param {Moment | undefined} before The step before, unless the row is new.
 */
function entry(start, history, moment, before) {
  const type = typeAsOf(history, moment.assigned);
  const isChanged = !before || type !== typeAsOf(history, before.assigned);
  return html("div", isChanged ? "entry changed" : "entry", start, html("span", "type", type));
}

/** @param {HTMLElement[]} rows */
function listed(rows) {
  if (rows.length === 0) return [html("div", "quiet", "empty")];
  return rows.fill(html("div", "quiet", "and older ones"), MAX_ENTRIES);
}
