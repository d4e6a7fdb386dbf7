// The stepper: one step of inference, with the environment, the substitution and the derivation.

import { address, go } from "./address.js";
import { Derivation, scopeName } from "./derivation.js";
import { html, sentence, toggle } from "./dom.js";
import { environmentAt, listEntries, substitutionAt } from "./entries.js";
import { errorBox, pane, remark, sourceCode, sourcePane, stepControls } from "./pane.js";
import { absence, sourcesLackFunction } from "./picker.js";
import { setSubject, showPinned } from "./pointing.js";
import { data, excerpt, isInFunction, sources, stageNamed } from "./program.js";

/** @returns {import("./main.js").View} */
export function inferenceView() {
  const { inference } = data;
  const functions = data.definitions.map(({ name }) => name);
  const steps = inference?.steps ?? [];
  /** The steps that can be visited: those of the function that is picked out. */
  const stops = [...steps.keys()].filter((at) => isInFunction(steps[at].place, address.function));
  if (!inference || stops.length === 0) {
    const none = steps.length
      ? "No step of inference is shown for this function."
      : (data.comparison ??
        "No type was inferred: the program is untyped, or did not go through infer.");
    const why = sourcesLackFunction() ? absence(sources[0]) : remark(data.left_out ?? none);
    const bar = [html("h2", {}, "Inference")];
    return { panes: [pane("right", bar, why, data.error !== null && errorBox())], functions };
  }
  const proof = html("div", { id: "proof", role: "group", ariaLabel: "derivation" });
  const derivation = new Derivation(inference, proof);
  const code = sourceCode(sources, () => undefined);
  const stop = () =>
    Math.max(
      stops.findLastIndex((at) => at < Number(address.step)),
      0,
    );
  const now = () => stops[stop()];
  const goTo = (/** @type {number} */ stop) =>
    go({ step: String(stops[Math.min(Math.max(stop, 0), stops.length - 1)] + 1), at: "" });

  /** @type {(distance: number, isLeap?: boolean) => void} */
  const step = (distance, isLeap) => {
    let next = stop() + distance;
    const isIdle = (/** @type {number} */ at) => steps[at].assigned === steps[at - 1]?.assigned;
    while (isLeap && next in stops && isIdle(stops[next])) next += distance;
    goTo(next);
  };
  const { controls, showPosition } = stepControls(stops.length, step, goTo);
  const says = html("div", { id: "says", role: "status" });
  const gamma = html("span");
  const [environment, substitution] = ["environment", "substitution"].map((id) =>
    html("div", { id, className: "entries", tabIndex: 0, role: "group", ariaLabel: id }),
  );
  const isWhole = () => address.tree === "whole";
  const whole = toggle("whole", "Whole tree", isWhole(), () =>
    go({ tree: isWhole() ? "near" : "whole" }),
  );
  const drawProof = () => (isWhole() ? derivation.drawWhole(now()) : derivation.drawNear(now()));

  const update = () => {
    const moment = steps[now()];
    const isLast = now() === steps.length - 1;
    whole.ariaPressed = String(isWhole());
    showPosition(stop(), `step ${now() + 1} of ${steps.length}`);
    says.replaceChildren(
      html(
        "p",
        {},
        html("b", moment.action === "fail" ? "badge fail" : "badge", moment.action),
        html("code", "subject", excerpt(moment.place, 60)),
      ),
      html("p", {}, sentence(moment.says)),
      comparison(inference.differs, now()),
      now() === 0 && stageNamed("declare")
        ? html(
            "p",
            "quiet",
            sentence("Matches, lists and strings are tests and calls by now, as `declare` shows."),
          )
        : "",
      isLast && inference.cut_short
        ? html("p", "notice", "The stepper stops here, at its limit. Inference went on.")
        : "",
    );
    gamma.replaceChildren(scopeName(moment.scope));
    listEntries(environment, environmentAt(inference, now()), inference, now());
    listEntries(substitution, substitutionAt(inference, now()), inference, now());
    error.hidden = !(
      isLast &&
      data.error !== null &&
      (moment.action === "fail" || inference.cut_short)
    );
    drawProof();
    setSubject(moment.place);
  };
  const error = errorBox();
  const source = sourcePane(code);
  source?.append(error);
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
      pane("tree", [html("h2", {}, "Derivation"), html("span", "quiet"), whole], proof),
    ],
    regions: [code, { element: proof, isExact: true, isStill: true }],
    functions,
    step,
    update,
    fit: () => {
      drawProof();
      showPinned();
    },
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
