// Live ranges: a column for each register and slot, and a bar while a variable holds it.

import { address } from "./address.js";
import { all, html, plural } from "./dom.js";
import { pane, remark, sourceCode, sourcePane } from "./pane.js";
import { absence, lacksFunction } from "./picker.js";
import { data, listingOf, sources, stageNamed } from "./program.js";
import { drawRow, plainRows } from "./rows.js";

/** @import { Chart, LiveRange } from "./data.js" */

/** The most letters across all columns that leave room for the source, and for the instructions. */
const [MOST_BESIDE_SOURCE, MOST_ACROSS] = [65, 125];
/** What a column takes besides its names, in letters. */
const COLUMN_PADDING = 3;
/** So many letters of a name fit along one point of a bar. */
const LETTERS_TO_A_POINT = 1.7;

/** @returns {import("./main.js").View} */
export function rangesView() {
  const pass = data.ranges && stageNamed(data.ranges.pass);
  const listing = pass && listingOf(pass);
  if (!data.ranges || !pass || !listing) {
    const why = data.left_out ?? "No registers were allocated on this page.";
    return { panes: [pane("right", [html("h2", {}, "Live ranges")], remark(why))] };
  }
  const { charts, most_rows } = data.ranges;
  const functions = listing.functions.map(([name]) => name);
  if (lacksFunction(pass)) {
    return { panes: [pane("right", [html("h2", {}, "Live ranges")], absence(pass))], functions };
  }
  const busiest = charts.toSorted((a, b) => b.locations.length - a.locations.length).at(0);
  const name = listing.find(address.function)?.[0] ?? busiest?.function ?? functions[0];
  const chart = charts.find((each) => each.function === name);

  const rows =
    chart &&
    plainRows(listing, name)
      .slice(1)
      .map((row) => drawRow(row));
  const body = rows ? drawChart(chart, rows) : remark(`A chart is drawn up to ${most_rows} lines.`);
  const frame = html("div", { id: "ranges", role: "group", ariaLabel: "live ranges" }, body);
  const code = sourceCode(sources, undefined, name);
  const legend = html("span", "legend", html("i", "write"), "written", html("i", "read"), "read");
  const bar = [html("h2", {}, name), html("span", "quiet", chart ? summary(chart) : ""), legend];
  return {
    panes: [pane("right", bar, frame), sourcePane(code)],
    regions: [{ element: frame }, code],
    functions,
    picked: name,
    isWide: chart && breadth(chart) > MOST_BESIDE_SOURCE,
  };
}

/** @param {Chart} chart */
function summary({ locations, spills, reloads }) {
  const slots = locations.filter(isSlot).length;
  const counts = {
    register: locations.length - slots,
    slot: slots,
    spill: spills.length,
    reload: reloads.length,
  };
  return Object.entries(counts)
    .filter(([thing, count]) => count > 0 || thing === "spill")
    .map(([thing, count]) => plural(count, thing))
    .join(", ");
}

/**
 * How many letters wide the columns are if every name is written across its bar.
 * @param {Chart} chart
 */
function breadth({ locations, ranges }) {
  const widths = new Map(locations.map((location) => [location, 4]));
  for (const { location, variable } of ranges) {
    widths.set(location, Math.max(widths.get(location) ?? 0, variable.length));
  }
  return [...widths.values()].reduce((sum, width) => sum + width + COLUMN_PADDING, 0);
}

/** @param {string} location */
function isSlot(location) {
  return location.startsWith("slot");
}

/**
 * @param {Chart} chart
 * @param {HTMLElement[]} rows
 */
function drawChart(chart, rows) {
  const { locations, ranges, spills, reloads } = chart;
  for (const row of rows) row.title = row.textContent ?? "";
  for (const row of spills) rows[row].append(html("b", "badge spill", "spill"));
  for (const row of reloads) rows[row].append(html("b", "badge reload", "reload"));

  // A variable has one colour wherever it is. The golden angle keeps neighbours apart.
  const variables = [...new Set(ranges.map(({ variable }) => variable))];
  const hues = new Map(variables.map((variable, index) => [variable, 210 + index * 137.5]));
  const isCrowded = breadth(chart) > MOST_ACROSS;
  const [heads, tracks] = [html("div", "heads"), html("div", "tracks")];
  for (const location of locations) {
    const held = ranges.filter((range) => range.location === location);
    // In a crowd, a column is only as wide as the names that do not fit along their bars.
    const across = held.filter(({ variable, stretches }) =>
      stretches.some(([first, last]) => !isCrowded || !fitsAlong(variable, last + 1 - first)),
    );
    const letters = Math.max(isCrowded ? 0 : 4, ...across.map(({ variable }) => variable.length));
    const bars = held.flatMap((range) => barsOf(range, hues.get(range.variable) ?? 0, letters));
    const kind = isSlot(location) ? "track slot" : "track";
    const head = html("span", isSlot(location) && letters < 4 ? "upright" : "", location);
    for (const track of [
      heads.appendChild(html("div", kind, head)),
      tracks.appendChild(html("div", kind, ...bars)),
    ]) {
      track.style.setProperty("--letters", String(letters));
    }
  }
  tracks.onmouseover = ({ target }) => {
    const variable = /** @type {Element} */ (target)
      .closest(".range")
      ?.getAttribute("data-variable");
    for (const bar of all(tracks, ".range"))
      bar.classList.toggle("chosen", bar.dataset.variable === variable);
  };
  return html(
    "div",
    "chart",
    html("div", "corner"),
    heads,
    html("div", "instructions", ...rows),
    tracks,
  );
}

/**
 * @param {string} name
 * @param {number} points
 */
function fitsAlong(name, points) {
  return name.length <= points * LETTERS_TO_A_POINT;
}

/**
 * A point is half a row: the upper half of a row reads, and the lower half writes.
 * @param {LiveRange} range
 * @param {number} hue
 * @param {number} letters How many fit across its column.
 */
function barsOf({ variable, location, stretches, reads, writes }, hue, letters) {
  return stretches.map(([first, last]) => {
    const bar = html(
      "div",
      { className: "range", title: `${variable} in ${location}` },
      html("span", variable.length > letters ? "upright" : "", variable),
    );
    bar.dataset.variable = variable;
    bar.style.cssText = `--hue: ${hue}; --from: ${first}; --points: ${last + 1 - first}`;
    /** @type {(kind: string, point: number) => void} */
    const dot = (kind, point) => {
      if (point < first || point > last) return;
      bar.appendChild(html("i", kind)).style.setProperty("--at", String(point - first));
    };
    for (const row of reads) dot("read", 2 * row);
    for (const row of writes) dot("write", 2 * row + 1);
    return bar;
  });
}
