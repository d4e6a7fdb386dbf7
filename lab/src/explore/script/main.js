// Draws the view that the address names. Read `address.js` and this first. `explorer.js` starts it
// with one program, and the playground gives it another after each edit.

import { address, followAddress, go } from "./address.js";
import { all, byId, html, sentence } from "./dom.js";
import { checksView, rulesView } from "./findings.js";
import { graphView, passWithGraphs } from "./graph.js";
import { heapView } from "./heap.js";
import { inferenceView } from "./inference.js";
import { followKeys } from "./keys.js";
import { followLooks, showLooks } from "./looks.js";
import { pane, remark } from "./pane.js";
import { followSearch, listPasses } from "./passes.js";
import { listFunctions, picker } from "./picker.js";
import { followMouse, setRegions, showPinned } from "./pointing.js";
import { data, load, passes, stageNamed } from "./program.js";
import { rangesView } from "./ranges.js";
import { stagesView } from "./stages.js";

/**
 * @typedef {object} View
 * @property {(HTMLElement | null)[]} panes
 * @property {import("./pointing.js").Region[]} [regions]
 * @property {string[]} [functions] Those that can be picked out.
 * @property {string} [picked] The function shown, in a view that always shows just one.
 * @property {boolean} [isWide] Whether it needs the room that the source would take.
 * @property {(distance: number, isLeap: boolean) => void} [step] What the arrow keys do.
 * @property {() => void} [update] Runs once the panes are on the page, and when the step moves.
 * @property {() => void} [fit] Runs then too, and whenever the room for the panes changes.
 * @property {() => void} [showChange] Scrolls to the change that the address names, or the first.
 */

/** @typedef {{name: string, title: string, make: () => View, needsNoPass?: boolean}} Tab */

/** @type {Tab[]} */
const VIEWS = [
  { name: "passes", title: "Passes", make: stagesView },
  { name: "inference", title: "Inference", make: inferenceView },
  { name: "checks", title: "Checks", make: checksView },
  { name: "rules", title: "Rules", make: rulesView },
  { name: "graph", title: "Control flow", make: graphView },
  { name: "ranges", title: "Live ranges", make: rangesView },
  { name: "heap", title: "Heap", make: heapView },
];

/** A change to the program, or to one of these parts of the address, calls for new panes. */
const GREAT = ["program", "view", "pass", "left", "format", "diff", "function", "show"];

/** @type {View} */
let shownView = { panes: [] };

/** @param {string[]} changed */
function draw(changed) {
  const isNew = changed.some((part) => GREAT.includes(part));
  const isEdit = changed.includes("program");
  const scrolls = all(document, isEdit ? ".region" : ".source").map(
    (it) => /** @type {const} */ ([it.ariaLabel, it.scrollLeft, it.scrollTop]),
  );
  if (isNew) replaceView();
  else showLooks(shownView);
  shownView.update?.();
  if (isNew || changed.includes("source") || changed.includes("size")) shownView.fit?.();
  // Whichever of these scrolls later wins, and only a change that was asked for beats the pin.
  if (isNew && !address.change) shownView.showChange?.();
  for (const [label, left, top] of scrolls) {
    all(document, ".region")
      .find((it) => it.ariaLabel === label)
      ?.scrollTo(left, top);
  }
  showPinned();
  dispatchEvent(new Event("drawn"));
  if (address.change && changed.includes("change")) shownView.showChange?.();
}

function replaceView() {
  const { name, title, make, needsNoPass } =
    VIEWS.find((view) => view.name === address.view) ?? VIEWS[0];
  showAstray();
  if (name === "graph") address.pass = passWithGraphs()?.name ?? address.pass;
  const focused = document.activeElement?.id;

  document.body.dataset.view = name;
  shownView =
    passes.length || needsNoPass
      ? make()
      : { panes: [pane("right", [html("h2", {}, title)], remark(data.error ?? ""))] };
  showLooks(shownView);
  byId("view").replaceChildren(...shownView.panes.filter((each) => each !== null));
  setRegions(shownView.regions ?? []);
  for (const tab of all(byId("views"), "button")) {
    tab.ariaCurrent = tab.id === `view-${name}` ? "page" : null;
  }
  listPasses();
  listFunctions(shownView);
  byId("left-out").textContent = data.left_out;
  byId("left-out").hidden = !data.left_out;
  if (focused) document.getElementById(focused)?.focus();
}

/** Says what the address names that is not on this page. */
function showAstray() {
  const strays = [
    !VIEWS.some(({ name }) => name === address.view) && `no view \`${address.view}\``,
    !passes.some(({ name }) => name === address.pass) && `no pass \`${address.pass}\``,
    address.left !== "previous" && !stageNamed(address.left) && `no stage \`${address.left}\``,
  ].filter((stray) => stray);
  byId("astray").replaceChildren(sentence(`There is ${strays.join(", and ")} here.`));
  // After an error, it is not known which passes the program would have needed.
  byId("astray").hidden = strays.length === 0 || data.error !== null;
}

/**
 * Shows another program, in the same view. One that has no stages shows only its `error`.
 * @param {import("./data.js").Data} program
 */
export function showProgram(program) {
  load(program);
  draw(["program"]);
}

/**
 * @param {import("./data.js").Data} program
 * @param {Record<string, string>} defaults For the address.
 * @param {Tab[]} more
 */
export function start(program, defaults, more = []) {
  load(program);
  VIEWS.push(...more);
  VIEWS.forEach(({ name, title }, index) => {
    // A narrow page has room for the last word alone.
    const last = title.lastIndexOf(" ") + 1;
    const tab = html(
      "button",
      { id: `view-${name}`, title: `${title} (${(index + 1) % 10})` },
      html("span", {}, title.slice(0, last)),
      title.slice(last),
    );
    tab.onclick = () => go({ view: name });
    byId("views").append(tab);
  });
  picker.onchange = () => go({ function: picker.value, step: "1" });
  byId("show-help").onclick = () => /** @type {HTMLDialogElement} */ (byId("help")).showModal();

  followSearch();
  followLooks();
  followMouse();
  followKeys(() => shownView);
  followAddress(draw, defaults);
  addEventListener("resize", () => shownView.fit?.());
}
