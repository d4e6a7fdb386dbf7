// The main view: any stage on the left, and on the right the program after the chosen pass.

import { address, go } from "./address.js";
import { hasEditor, html, toggle } from "./dom.js";
import { Code, errorBox, pane, remark, sourceCode, wholeSourceNotice } from "./pane.js";
import { currentPass, stepPasses } from "./passes.js";
import { absence, lacksFunction } from "./picker.js";
import { data, listingOf, passes, sources, stageBefore, stageNamed } from "./program.js";
import { compare, plainRows } from "./rows.js";

/** @import { Shown } from "./data.js" */

export function flipFormat() {
  if (!data.left_out) go({ format: address.format === "ron" ? "text" : "ron" });
}

export function flipDifference() {
  go({ diff: document.getElementById("diff")?.ariaPressed === "true" ? "off" : "on", change: "" });
}

/** Languages whose texts are close enough to compare. Any other is compared only with itself. */
const KINDRED = [
  ["Surface", "Syntax", "Core", "Typed", "Guarded"],
  ["Anf", "Flat"],
  ["X86", "Allocated", "Framed"],
];

/** @returns {import("./main.js").View} */
export function stagesView() {
  const right = currentPass();
  const previous = stageBefore(right);
  const left = address.left === "previous" ? previous : (stageNamed(address.left) ?? sources[0]);

  // Two kindred stages are compared side by side. Else the right one shows what its pass did.
  const kindred = KINDRED.find((each) => each.includes(right.language)) ?? [right.language];
  const base = [left, previous].find((stage) => kindred.includes(stage.language) && stage.text);
  const isWanted = address.diff
    ? address.diff === "on"
    : base === left || base?.language === right.language;
  const isCompared = base && right.text && isWanted;
  const difference = isCompared ? compare(rowsOf(base), rowsOf(right)) : undefined;
  const sideBySide = base === left ? difference : undefined;

  const leftCode = sources.includes(left)
    ? sourceCode([left])
    : new Code(left.name, sideBySide?.left ?? rowsOf(left));
  const rightCode = new Code(right.name, sideBySide?.right ?? difference?.merged ?? rowsOf(right));
  if (sideBySide) leftCode.tie(rightCode);

  const change = () => Math.max(Math.trunc(Number(address.change)) || 1, 1);
  const tally =
    difference &&
    base &&
    html(
      "button",
      {
        id: "tally",
        title: `Since ${base.name}. Go to the next change (n)`,
        onclick: () => go({ change: String((change() % (rightCode.changes.length || 1)) + 1) }),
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
    : "The two stages are too unlike to compare";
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
  const isInEditor = hasEditor && left === sources[0];
  if (isInEditor) rightBar.push(leftBar[0]);
  return {
    panes: [
      isInEditor ? null : pane("left", leftBar, ...bodyOf(left, leftCode)),
      pane("right", rightBar, ...bodyOf(right, rightCode)),
    ],
    regions: [leftCode, rightCode],
    functions: [right, left].flatMap((stage) => stage.text?.functions ?? []).map(([name]) => name),
    step: (distance) => stepPasses(distance),
    showChange: () => rightCode.showChange(change() - 1),
  };
}

/** @param {Shown} stage */
function rowsOf(stage) {
  const listing = listingOf(stage, address.format === "ron");
  return listing && !lacksFunction(stage) ? plainRows(listing, address.function) : [];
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
  if (sources.includes(stage)) return [code.element, lacksFunction(stage) && wholeSourceNotice()];
  const lacksRon = address.format === "ron" && !stage.ron;
  return [
    code.element,
    lacksFunction(stage) && absence(stage),
    lacksRon &&
      html("p", "notice", "This stage's RON is left out, as the page has no room for it."),
  ];
}

function chooser() {
  const choices = [...sources, { name: "previous" }, ...passes].map(({ name }) =>
    html(
      "option",
      { value: name, selected: name === address.left },
      `${hasEditor ? "left: " : ""}${name === "previous" ? "previous pass" : name}`,
    ),
  );
  const select = html(
    "select",
    { id: "left-stage", ariaLabel: "The stage on the left", title: "The stage on the left" },
    ...choices,
  );
  select.onchange = () => go({ left: select.value });
  return select;
}
