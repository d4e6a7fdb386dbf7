// Starts the page, and draws the view that the address names. Read `address.js` and this first.

import { address, followAddress, go } from "./address.js";
import { all, byId, html, sentence } from "./dom.js";
import { checksView, rulesView } from "./findings.js";
import { graphView, passWithGraphs } from "./graph.js";
import { inferenceView } from "./inference.js";
import { followKeys } from "./keys.js";
import { followLooks, showLooks } from "./looks.js";
import { followSearch, listPasses, markPass } from "./passes.js";
import { listFunctions, picker } from "./picker.js";
import { followMouse, setRegions, showPinned } from "./pointing.js";
import { data, passes, stageNamed } from "./program.js";
import { rangesView } from "./ranges.js";
import { stagesView } from "./stages.js";

/**
 * @typedef {object} View
 * @property {HTMLElement[]} panes
 * @property {import("./pointing.js").Region[]} [regions]
 * @property {string[]} [functions] Those that can be picked out.
 * @property {string} [picked] The function shown, in a view that always shows just one.
 * @property {boolean} [isWide] Whether it needs the room that the source would take.
 * @property {(distance: number, isLeap: boolean) => void} [step] What the arrow keys do.
 * @property {() => void} [update] Runs once the panes are on the page, and when the step moves.
 * @property {() => void} [fit] Runs then too, and whenever the room for the panes changes.
 * @property {() => void} [showChange] Scrolls to the change that the address names, or the first.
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
const SLIGHT = ["at", "step", "change", "tree", "source", "size", "theme"];

/** @type {View} */
let shownView = { panes: [] };

/** @param {string[]} changed */
function draw(changed) {
  const isNew = changed.some((part) => !SLIGHT.includes(part));
  if (isNew) replaceView();
  else showLooks(shownView);
  shownView.update?.();
  if (isNew || changed.includes("source") || changed.includes("size")) shownView.fit?.();
  // Whichever of the two scrolls later wins, and only a change that was asked for beats the pin.
  if (isNew && !address.change) shownView.showChange?.();
  showPinned();
  if (address.change && changed.includes("change")) shownView.showChange?.();
}

function replaceView() {
  const { name, make } = VIEWS.find((view) => view.name === address.view) ?? VIEWS[0];
  showAstray();
  if (name === "graph") address.pass = passWithGraphs()?.name ?? address.pass;
  const focused = document.activeElement?.id;
  const sourceScroll = document.querySelector(".source")?.scrollTop ?? 0;

  document.body.dataset.view = name;
  shownView = make();
  showLooks(shownView);
  byId("view").replaceChildren(...shownView.panes);
  setRegions(shownView.regions ?? []);
  for (const tab of all(byId("views"), "button")) {
    tab.ariaCurrent = tab.id === `view-${name}` ? "page" : null;
  }
  markPass();
  listFunctions(shownView);

  document.querySelector(".source")?.scrollTo(0, sourceScroll);
  if (focused) document.getElementById(focused)?.focus();
}

/** Says what the address names that is not on this page. */
function showAstray() {
  const strays = [
    !VIEWS.some(({ name }) => name === address.view) && `no view \`${address.view}\``,
    !passes.some(({ name }) => name === address.pass) && `no pass \`${address.pass}\``,
    address.left !== "previous" && !stageNamed(address.left) && `no stage \`${address.left}\``,
  ].filter((stray) => stray);
  byId("astray").replaceChildren(sentence(`This page has ${strays.join(", and ")}.`));
  byId("astray").hidden = strays.length === 0;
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
    // A narrow page has room for the last word alone.
    const last = title.lastIndexOf(" ") + 1;
    const tab = html(
      "button",
      { id: `view-${name}`, title: `${title} (${index + 1})` },
      html("span", {}, title.slice(0, last)),
      title.slice(last),
    );
    tab.onclick = () => go({ view: name });
    byId("views").append(tab);
  });
  picker.onchange = () => go({ function: picker.value, step: "1" });
  byId("show-help").onclick = () => /** @type {HTMLDialogElement} */ (byId("help")).showModal();

  listPasses();
  followSearch();
  followLooks();
  followMouse();
  followKeys(() => shownView);
  followAddress(draw);
  addEventListener("resize", () => shownView.fit?.());
}

start();
