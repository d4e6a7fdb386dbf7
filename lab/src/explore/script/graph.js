// The control-flow graph of one function, after one of the passes whose language has blocks.

import { address } from "./address.js";
import { all, html, plural, svg } from "./dom.js";
import { layOut } from "./layout.js";
import { pane, remark, sourceCode, sourcePane } from "./pane.js";
import { currentPass, stepPasses } from "./passes.js";
import { absence, lacksFunction } from "./picker.js";
import { data, listingOf, passes, sources } from "./program.js";
import { drawRow, plainRows } from "./rows.js";

/** @import { Box, Edge } from "./layout.js" */
/** @import { Row } from "./rows.js" */

const [MAX_BLOCKS, MAX_ROWS_IN_A_GRAPH] = [200, 3000];
/** A large graph is shrunk to fit, but only while its text stays legible. */
const SMALLEST_ZOOM = 12 / 13;
/** A block wraps its lines at the first of these widths with which the graph fits. */
const BLOCK_LETTERS = [37, 30, 25, 21];
/** A graph with more blocks than this takes the room of the source. */
const MOST_BLOCKS_BESIDE_SOURCE = 8;

/** The chosen pass if it has graphs, or else the nearest that has. */
export function passWithGraphs() {
  const here = passes.indexOf(currentPass());
  return (
    passes.find((pass, at) => pass.graphs && at >= here) ?? passes.findLast((pass) => pass.graphs)
  );
}

/** @returns {import("./main.js").View} */
export function graphView() {
  const pass = passWithGraphs();
  const listing = pass && listingOf(pass);
  if (!pass?.graphs || !listing) {
    const why = data.left_out ?? "No stage on this page has blocks.";
    return { panes: [pane("right", [html("h2", {}, "Control flow")], remark(why))] };
  }
  const functions = pass.graphs.map((graph) => graph.function);
  const step = (/** @type {number} */ distance) => stepPasses(distance, (each) => each.graphs);
  if (lacksFunction(pass)) {
    const bar = [html("h2", {}, "Control flow")];
    return { panes: [pane("right", bar, absence(pass))], functions, step };
  }
  // Unless one is picked out, the function with the most blocks makes the best picture.
  const { function: name, successors } =
    pass.graphs.find((graph) => graph.function === address.function) ??
    pass.graphs.reduce((a, b) => (b.successors.length > a.successors.length ? b : a));
  const rows = plainRows(listing, name).slice(1);
  const isDrawn = successors.length <= MAX_BLOCKS && rows.length <= MAX_ROWS_IN_A_GRAPH;
  const canvas = html("div", "canvas", ...(isDrawn ? blocksOf(rows) : []));
  const tooLarge = remark(
    `A graph is drawn up to ${MAX_BLOCKS} blocks and ${MAX_ROWS_IN_A_GRAPH} lines.`,
  );
  const frame = html(
    "div",
    { id: "graph", role: "group", ariaLabel: "graph" },
    isDrawn ? canvas : tooLarge,
  );
  const code = sourceCode(sources, undefined, name);
  const bar = [
    html("h2", {}, name),
    html("span", "quiet", `${plural(successors.length, "block")} after ${pass.name}`),
  ];
  return {
    panes: [pane("right", bar, frame), sourcePane(code)],
    regions: [{ element: frame }, code],
    functions,
    picked: name,
    isWide: successors.length > MOST_BLOCKS_BESIDE_SOURCE,
    step,
    fit: () => isDrawn && arrange(frame, canvas, successors),
  };
}

/**
 * In the text form, a block starts at each line that is not indented.
 * @param {Row[]} rows
 */
function blocksOf(rows) {
  /** @type {HTMLElement[]} */
  const blocks = [];
  for (const row of rows) {
    if (!row.listing.lines[row.line].startsWith(" ")) blocks.push(html("div", "block"));
    blocks.at(-1)?.append(drawRow(row));
  }
  return blocks;
}

/**
 * Measures the blocks, which must be on the page, moves them into place and draws the edges.
 * @param {HTMLElement} frame
 * @param {HTMLElement} canvas
 * @param {number[][]} successors
 */
function arrange(frame, canvas, successors) {
  canvas.querySelector("svg")?.remove();
  canvas.removeAttribute("style");
  const elements = all(canvas, ".block");
  const measure = (/** @type {number} */ letters) => {
    canvas.style.setProperty("--letters", String(letters));
    const sizes = elements.map((each) => ({ width: each.offsetWidth, height: each.offsetHeight }));
    return layOut(sizes, successors);
  };
  const fitting = BLOCK_LETTERS.find(
    (it) => measure(it).width * SMALLEST_ZOOM <= frame.clientWidth,
  );
  const { blocks, edges, bottoms, width, height } = measure(fitting ?? BLOCK_LETTERS[1]);
  blocks.forEach((box, at) =>
    Object.assign(elements[at].style, { left: `${box.x - box.width / 2}px`, top: `${box.y}px` }),
  );

  const picture = svg("svg", { width, height, "aria-hidden": "true" });
  for (const edge of edges) {
    const choices = successors[edge.from];
    const side = choices.length < 2 ? 0 : choices[0] === edge.to ? -1 : 1;
    const arriving = edges.filter(({ to }) => to === edge.to);
    const origin = (/** @type {Edge} */ each) =>
      (each.lanes.at(each.isBackward ? 0 : -1) ?? blocks[each.from]).x;
    const rank = arriving.sort((a, b) => origin(a) - origin(b)).indexOf(edge);
    const [from, to] = [blocks[edge.from], blocks[edge.to]];
    const start = from.x + (side * from.width) / 4;
    const end = to.x + to.width * ((rank + 1) / (arriving.length + 1) - 0.5);
    const group = svg(
      "g",
      { class: `edge ${["yes", "", "no"][side + 1]} ${edge.isBackward ? "backward" : ""}` },
      svg("path", { d: route(edge, from, to, start, end, bottoms[from.layer]) }),
      svg("polygon", {
        points: `${end},${to.y} ${end - 4.5},${to.y - 8} ${end + 4.5},${to.y - 8}`,
      }),
    );
    const label = { x: start + 7, y: from.y + from.height + 13 };
    if (side) group.append(svg("text", label, side < 0 ? "yes" : "no"));
    picture.append(group);
  }
  canvas.prepend(picture);
  const toFitWidth = Math.min(1, frame.clientWidth / width);
  const toFitWhole = Math.min(toFitWidth, frame.clientHeight / height);
  const zoom = toFitWhole >= SMALLEST_ZOOM ? toFitWhole : Math.max(toFitWidth, SMALLEST_ZOOM);
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px`, zoom: String(zoom) });
  frame.scrollLeft = blocks[0].x * zoom - frame.clientWidth / 2;
}

/**
 * The SVG path of an edge, which is straight through a layer and curves between two.
 * @param {Edge} edge
 * @param {Box} from
 * @param {Box} to
 * @param {number} start Where it leaves `from`.
 * @param {number} end Where it reaches `to`.
 * @param {number} bottom Where the layer of `from` ends.
 */
function route({ lanes, isBackward }, from, to, start, end, bottom) {
  let [x, y] = [start, bottom];
  let path = `M${x},${from.y + from.height} V${y}`;
  /** @type {(toX: number, toY: number, leaving: number, arriving: number) => void} */
  const curve = (toX, toY, leaving, arriving) => {
    path += ` C${x},${y + leaving} ${toX},${toY - arriving} ${toX},${toY}`;
    [x, y] = [toX, toY];
  };
  const pull = 26;
  for (const lane of isBackward ? lanes.toReversed() : lanes) {
    if (isBackward)
      curve(lane.x, lane.y + lane.height, lane.layer === from.layer ? pull : -pull, -pull);
    else curve(lane.x, lane.y, pull, pull);
    y = isBackward ? lane.y : lane.y + lane.height;
    path += ` V${y}`;
  }
  curve(end, to.y - 7, isBackward ? -pull : pull, 18);
  return path;
}
