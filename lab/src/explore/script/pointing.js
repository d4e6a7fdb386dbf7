// Linked places. An element with `data-place` comes from that place in the source. Pointing at one
// lights up, in every region, the elements that come from the same place or from inside it.

import { address, go } from "./address.js";
import { all, bringIntoView, byId, html } from "./dom.js";
import { data, excerpt, isWithin, placeWritten, reachOf, typeAt } from "./program.js";

/** @import { PlaceId } from "./data.js" */

/**
 * A part of the page that scrolls, and has linked elements.
 * @typedef {object} Region
 * @property {HTMLElement} element
 * @property {() => PlaceId[]} [places] All its places, if not all its elements exist yet.
 * @property {(place: PlaceId) => void} [prepare] Makes those at the first link to a place.
 * @property {() => void} [start] Runs once it is on the page.
 * @property {(place: PlaceId) => string | undefined} [mark] The class that a place always has.
 * @property {Region} [twin] The region that scrolls with it.
 * @property {boolean} [isStill] Whether it never scrolls to show what is lit.
 * @property {boolean} [isExact] Whether it lights up only what is pointed at, and never around it.
 */

/** @type {Region[]} */
let regions = [];
/** @type {PlaceId | undefined} What is under the mouse, or the keyboard's cursor. */
let pointed;
/** @type {PlaceId | undefined} What stays lit while nothing is pointed at. */
let pinned;
/** @type {PlaceId | undefined} What the view itself is about, which comes last. */
let subject;
/** @type {Map<Region, PlaceId>} What is lit in the regions that have nothing from the place. */
const standIns = new Map();

/** What an editor does in the place of the source's region. The playground fills it in. */
export const editing = {
  /** @type {(place: PlaceId | undefined, mayScroll: boolean) => void} */
  light: () => {},
  /** @type {(mark: Region["mark"]) => void} */
  mark: () => {},
  /** @type {() => PlaceId | undefined} What is lit while nothing else is. */
  atCaret: () => undefined,
};

/** @param {Region[]} shown Those that are not on the page are left out. */
export function setRegions(shown) {
  editing.mark(shown.find(({ element }) => element.matches(".source"))?.mark);
  regions = shown.filter(({ element }) => element.isConnected);
  [pointed, subject] = [undefined, undefined];
  byId("tip").hidden = true;
  standIns.clear();
  for (const region of regions) {
    region.element.classList.add("region");
    region.element.tabIndex = 0;
    region.start?.();
  }
}

/** @param {PlaceId | null} place */
export function setSubject(place) {
  [subject, pointed] = [place ?? undefined, undefined];
  byId("tip").hidden = true;
}

/** Lights up the place that the address pins, or else the view's subject. */
export function showPinned() {
  pinned = placeWritten.get(address.at);
  light(regions, true);
}

/**
 * Points from the editor.
 * @param {PlaceId | undefined} place
 */
export function pointAt(place) {
  pointed = place;
  light(regions, false);
}

/**
 * @param {Element} element
 * @returns {PlaceId | undefined}
 */
export function placeOf(element) {
  const linked = element.closest("[data-place]");
  return linked ? Number(linked.getAttribute("data-place")) : undefined;
}

/**
 * Points at an element, or at nothing.
 * @param {Element | null} element
 */
export function point(element) {
  const place = element?.textContent?.trim() ? placeOf(element) : undefined;
  showTip(element, place);
  if (place === pointed) return;
  pointed = place;
  const here = regions.find((region) => region.element.contains(element));
  light(
    place === undefined || here?.twin ? [] : regions.filter((region) => region !== here),
    place !== undefined,
  );
}

/**
 * Pins the place of an element, or takes the pin out if it is there.
 * @param {Element} element
 */
export function pin(element) {
  const place = placeOf(element);
  go({ at: place === undefined || place === pinned ? "" : data.places[place][2] });
}

function current() {
  return pointed ?? pinned ?? subject ?? editing.atCaret();
}

/**
 * @param {Region[]} scrolled The regions that may scroll to show what is lit.
 * @param {boolean} mayScrollEditor
 */
function light(scrolled, mayScrollEditor) {
  editing.light(pointed ?? pinned ?? subject, mayScrollEditor);
  const place = current();
  standIns.clear();
  for (const region of regions) {
    const first = place === undefined ? undefined : firstMatch(region, place);
    relight(region, region.element);
    if (first === undefined || region.isStill || !scrolled.includes(region)) continue;
    if (showsAnyLit(region)) continue;
    region.prepare?.(first);
    const lit = region.element.querySelector(".lit, .inside, .around");
    const exact = region.element.querySelector(`[data-place="${first}"]`);
    if (exact ?? lit) bringIntoView(region.element, /** @type {Element} */ (exact ?? lit));
  }
  showStatus(pointed ?? pinned ?? editing.atCaret());
}

/**
 * The place to scroll to. Where nothing comes from `place`, as no instruction does from a variable,
 * that is the smallest place around it.
 * @param {Region} region
 * @param {PlaceId} place
 */
function firstMatch(region, place) {
  const places =
    region.places?.() ??
    all(region.element, "[data-place]").map((each) => Number(each.dataset.place));
  const inside = places.includes(place)
    ? place
    : places.find((each) => isWithin(each, reachOf(place)));
  if (inside !== undefined || region.isExact) return inside;
  const around = places.filter((each) => isWithin(place, each));
  if (around.length === 0) return undefined;
  const smallest = around.reduce((a, b) => (isWithin(b, a) ? b : a));
  standIns.set(region, smallest);
  return smallest;
}

/**
 * Brings the lights up to date in a part of a region.
 * @param {Region} region
 * @param {HTMLElement} part
 */
export function relight(region, part) {
  const place = current();
  for (const element of all(part, "[data-place]")) {
    const own = Number(element.dataset.place);
    const isInside = place !== undefined && own !== place && isWithin(own, reachOf(place));
    element.classList.toggle("lit", own === place);
    element.classList.toggle("inside", isInside);
    element.classList.toggle("around", own === standIns.get(region));
  }
}

/** @param {Region} region */
function showsAnyLit({ element }) {
  const frame = element.getBoundingClientRect();
  const exact = all(element, ".lit");
  return (exact.length ? exact : all(element, ".inside, .around")).some((lit) => {
    const box = lit.getBoundingClientRect();
    return (
      box.top >= frame.top &&
      box.bottom <= frame.bottom &&
      box.left < frame.right &&
      box.right > frame.left
    );
  });
}

/** @param {PlaceId | undefined} place */
function showStatus(place) {
  const status = byId("status");
  if (place === undefined) {
    const hint = "Point at code to see its type and what it becomes. Click to pin it.";
    status.replaceChildren(html("span", "quiet", hint));
    return;
  }
  const type = typeAt.get(place);
  status.replaceChildren(
    html("span", "quiet", `${place === pinned ? "pinned " : ""}${data.places[place][2]}`),
    html("code", {}, excerpt(place, 40)),
    type ? html("code", "type", `: ${type}`) : html("span", "quiet", "has no inferred type"),
  );
}

/**
 * @param {Element | null} element
 * @param {PlaceId | undefined} place
 */
function showTip(element, place) {
  const [tip, type] = [byId("tip"), place === undefined ? undefined : typeAt.get(place)];
  tip.hidden = !type || !element?.closest(".source");
  if (!element || !type) return;
  tip.textContent = type;
  const box = element.getBoundingClientRect();
  tip.style.left = `${Math.max(4, Math.min(box.left, innerWidth - tip.offsetWidth - 4))}px`;
  tip.style.top = `${box.top - tip.offsetHeight - 4}px`;
}

/** Makes the mouse point and pin. */
export function followMouse() {
  const view = byId("view");
  // Not `mouseover`, which also comes when the keyboard changes what is under a resting mouse.
  view.addEventListener("mousemove", (event) => point(/** @type {Element} */ (event.target)));
  view.addEventListener("mouseleave", () => point(null));
  view.addEventListener("click", (event) => {
    const target = /** @type {Element} */ (event.target);
    const isSelecting = getSelection()?.isCollapsed === false;
    if (target.closest(".region") && !target.closest("button") && !isSelecting) pin(target);
  });
}
