// Starts the page, and draws the view that the address names. Read `address.js` and this first.

import { address, followAddress, go } from "./address.js";
import { all, byId, html } from "./dom.js";
import { checksView, rulesView } from "./findings.js";
import { graphView, passWithGraphs } from "./graph.js";
import { inferenceView } from "./inference.js";
import { followKeys } from "./keys.js";
import { followSearch, listPasses, markPass } from "./passes.js";
import { followMouse, setRegions, showPinned } from "./pointing.js";
import { data } from "./program.js";
import { rangesView } from "./ranges.js";
import { stagesView } from "./stages.js";

/**
 * @typedef {object} View
 * @property {HTMLElement[]} panes
 * @property {import("./pointing.js").Region[]} [regions]
 * @property {string[]} [functions] Those that can be picked out.
 * @property {string} [picked] The function shown, in a view that always shows just one.
 * @property {(name: string) => Partial<typeof address>} [pick] What else picking one changes.
 * @property {(distance: number, isLeap: boolean) => void} [step] What the arrow keys do.
 * @property {() => void} [shown] Runs once the panes are on the page, and can be measured.
 * @property {() => void} [update] Runs then too, and whenever the step or the pin moves.
 */

/** @type {{name: string, title: string, make: () => View}[]} */
const VIEWS = [
  { name: "passes", title: "Passes", make: stagesView },
  { name: "inference", title: "Inference", make: inferenceView },
  { name: "checks", title: "Checks", make: checksView },
  { name: "rules", title: "Rules", make: rulesView },
  { name: "graph", title: "Control flow", make: graphView },
  { name: "ranges", title: "Live ranges", make: rangesView },
];

/** A change to these parts of the address leaves the panes where they are. */
const SLIGHT = ["at", "step", "theme"];

const picker = /** @type {HTMLSelectElement} */ (byId("function"));
/** @type {View} */
let shownView = { panes: [] };

/** @param {string[]} changed */
function draw(changed) {
  document.documentElement.dataset.theme = address.theme;
  if (changed.some((part) => !SLIGHT.includes(part))) replaceView();
  shownView.update?.();
  showPinned();
}

function replaceView() {
  const { name, make } = VIEWS.find((view) => view.name === address.view) ?? VIEWS[0];
  if (name === "graph") address.pass = passWithGraphs()?.name ?? address.pass;
  const focused = document.activeElement?.id;
  const sourceScroll = document.querySelector(".source")?.scrollTop ?? 0;

  document.body.dataset.view = name;
  shownView = make();
  byId("view").replaceChildren(...shownView.panes);
  setRegions(shownView.regions ?? []);
  for (const tab of all(byId("views"), "button")) {
    tab.ariaCurrent = tab.id === `view-${name}` ? "page" : null;
  }
  markPass();
  listFunctions(shownView);

  document.querySelector(".source")?.scrollTo(0, sourceScroll);
  if (focused) document.getElementById(focused)?.focus();
  shownView.shown?.();
}

/** @param {View} view */
function listFunctions({ functions = [], picked }) {
  const names = new Set([...(picked ? [] : [""]), ...functions, picked ?? address.function]);
  picker.replaceChildren();
  for (const name of names) picker.append(html("option", { value: name }, name || "all"));
  picker.value = picked ?? address.function;
}

function flipTheme() {
  const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
  const isDark = address.theme ? address.theme === "dark" : prefersDark;
  go({ theme: isDark ? "light" : "dark" });
}

function start() {
  const file = data.sources[0].name;
  document.title = `${file} · garterc explorer`;
  byId("title").textContent = byId("title").title = file;
  byId("command").textContent = byId("command").title = data.command;
  byId("whole-command").textContent = data.command;
  byId("left-out").textContent = data.left_out;
  byId("left-out").hidden = !data.left_out;

  VIEWS.forEach(({ name, title }, index) => {
    const tab = html("button", { id: `view-${name}`, title: `${title} (${index + 1})` }, title);
    tab.onclick = () => go({ view: name });
    byId("views").append(tab);
  });
  picker.onchange = () => go({ function: picker.value, ...shownView.pick?.(picker.value) });
  byId("theme").onclick = flipTheme;
  byId("show-help").onclick = () => /** @type {HTMLDialogElement} */ (byId("help")).showModal();

  listPasses();
  followSearch();
  followMouse();
  followKeys(() => shownView);
  followAddress(draw);
}

start();
