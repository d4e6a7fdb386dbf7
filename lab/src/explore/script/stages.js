// The main view: any stage on the left, and on the right the program after the chosen pass.

import { address, go } from "./address.js";
import { html, toggle } from "./dom.js";
import { Code, errorBox, pane, remark, sourceCode } from "./pane.js";
import { currentPass, stepPasses } from "./passes.js";
import { data, listingOf, passes, sources, stageBefore, stageNamed } from "./program.js";
import { compare, plainRows } from "./rows.js";

/** @import { Shown } from "./data.js" */

export function flipFormat() {
  if (!data.left_out) go({ format: address.format === "ron" ? "text" : "ron" });
}

export function flipDifference() {
  go({ diff: address.diff === "on" ? "off" : "on" });
}

/** @returns {import("./main.js").View} */
export function stagesView() {
  const right = currentPass();
  const previous = stageBefore(right);
  const left = address.left === "previous" ? previous : (stageNamed(address.left) ?? sources[0]);

  // Two stages in one language are compared side by side. Else the right one shows what its pass did.
  const base = [left, previous].find((stage) => stage.language === right.language && stage.text);
  const isCompared = base && right.text && address.diff === "on";
  const difference = isCompared ? compare(rowsOf(base, right), rowsOf(right, base)) : undefined;
  const sideBySide = base === left ? difference : undefined;

  const leftCode = sources.includes(left)
    ? sourceCode([left])
    : new Code(left.name, sideBySide?.left ?? rowsOf(left));
  const rightCode = new Code(right.name, sideBySide?.right ?? difference?.merged ?? rowsOf(right));
  if (sideBySide) leftCode.tie(rightCode);

  const tally =
    difference &&
    base &&
    html(
      "button",
      {
        id: "tally",
        title: `Since ${base.name}. Go to the next change (n)`,
        onclick: () => rightCode.showNextChange(),
      },
      ...(difference.added + difference.removed === 0
        ? ["no change"]
        : [
            html("span", "plus", `+${difference.added}`),
            " ",
            html("span", "minus", `−${difference.removed}`),
          ]),
    );
  const differenceButton = toggle("diff", "Diff", Boolean(isCompared), flipDifference);
  differenceButton.disabled = !base;
  differenceButton.title = base
    ? "Show the difference (d)"
    : "The two stages are in different languages";
  const ronButton = toggle("ron", "RON", address.format === "ron" && !data.left_out, flipFormat);
  ronButton.disabled = Boolean(data.left_out);
  ronButton.title = data.left_out ?? "Text or RON (r)";

  const rightBar = [
    html("h2", {}, right.name),
    html("span", { className: "quiet", title: right.job }, right.job),
    tally ?? null,
    differenceButton,
    ronButton,
  ];
  const leftBar = [
    chooser(),
    html(
      "span",
      "quiet",
      left === previous && address.left === "previous" ? `${left.name}: ${left.job}` : left.job,
    ),
  ];
  return {
    panes: [
      pane("left", leftBar, ...bodyOf(left, leftCode)),
      pane("right", rightBar, ...bodyOf(right, rightCode)),
    ],
    regions: [leftCode, rightCode],
    functions: [right, left].flatMap((stage) => stage.text?.functions ?? []).map(([name]) => name),
    step: (distance, isLeap) =>
      stepPasses(distance, (pass) => !isLeap || pass.outcome !== "unchanged"),
    shown: () => rightCode.showNextChange(),
  };
}

/**
 * The rows of a stage. It has none if the function that is picked out is only in `other`.
 * @param {Shown} stage
 * @param {Shown} [other]
 */
function rowsOf(stage, other) {
  const listing = listingOf(stage, address.format === "ron");
  const isOnlyInOther = other && lacksFunction(stage) && !lacksFunction(other);
  return listing && !isOnlyInOther ? plainRows(listing, address.function) : [];
}

/** @param {Shown} stage */
function lacksFunction(stage) {
  return address.function !== "" && !listingOf(stage)?.find(address.function);
}

/**
 * @param {Shown} stage
 * @param {Code} code
 */
function bodyOf(stage, code) {
  if (stage.outcome === "failed") return [errorBox(), stage.text && code.element];
  if (stage.outcome === "unreached")
    return [remark("This pass did not run, because of this error."), errorBox()];
  if (!stage.text)
    return [
      remark("This stage is left out, as the page has no room for it. --dump-after prints it."),
    ];
  const lacksRon = address.format === "ron" && !stage.ron && !sources.includes(stage);
  return [
    code.element,
    lacksFunction(stage) && html("p", "notice", `There is no function ${address.function} here.`),
    lacksRon &&
      html("p", "notice", "This stage's RON is left out, as the page has no room for it."),
  ];
}

function chooser() {
  const choices = [...sources, { name: "previous" }, ...passes].map(({ name }) =>
    html(
      "option",
      { value: name, selected: name === address.left },
      name === "previous" ? "previous pass" : name,
    ),
  );
  const select = html(
    "select",
    { id: "left-stage", ariaLabel: "The stage on the left" },
    ...choices,
  );
  select.onchange = () => go({ left: select.value });
  return select;
}
