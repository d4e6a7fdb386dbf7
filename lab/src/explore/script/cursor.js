// Pointing without a mouse: in a region that has the focus, the arrows move a cursor.

import { all, bringIntoView } from "./dom.js";
import { pin, placeOf, point } from "./pointing.js";

/**
 * Acts on a key that is pressed in a region, and says whether it did.
 * @param {HTMLElement} region
 * @param {string} key
 */
export function steerCursor(region, key) {
  const cursor = all(region, ".cursor").at(0);
  if (key === "Enter" && cursor) pin(cursor);
  if (!key.startsWith("Arrow")) return key === "Enter";

  const stops = all(region, "[data-place]").filter((stop) => stop.textContent?.trim());
  const top = region.getBoundingClientRect().top;
  const next = cursor
    ? neighbour(stops, cursor, key)
    : (stops.find((stop) => stop.classList.contains("lit")) ??
      stops.find((stop) => stop.getBoundingClientRect().top >= top));
  // With nothing further to point at, the key scrolls as it usually does.
  if (!next) return false;
  cursor?.classList.remove("cursor");
  next.classList.add("cursor");
  bringIntoView(region, next);
  point(next);
  return true;
}

/**
 * @param {HTMLElement[]} stops
 * @param {HTMLElement} cursor
 * @param {string} key
 */
function neighbour(stops, cursor, key) {
  const at = stops.indexOf(cursor);
  const isForward = key === "ArrowRight" || key === "ArrowDown";
  const ahead = isForward ? stops.slice(at + 1) : stops.slice(0, at).reverse();
  if (key === "ArrowLeft" || key === "ArrowRight") {
    return ahead.find((stop) => placeOf(stop) !== placeOf(cursor));
  }
  const rowOf = (/** @type {HTMLElement} */ stop) => stop.closest(".row") ?? stop;
  const first = ahead.find((stop) => rowOf(stop) !== rowOf(cursor));
  if (!first) return undefined;
  const left = (/** @type {HTMLElement} */ stop) => stop.getBoundingClientRect().left;
  const distance = (/** @type {HTMLElement} */ stop) => Math.abs(left(stop) - left(cursor));
  const inRow = ahead.filter((stop) => rowOf(stop) === rowOf(first));
  return inRow.reduce((best, stop) => (distance(stop) < distance(best) ? stop : best));
}

/** Takes the cursor away, as when its region loses the focus. */
export function dropCursor() {
  const cursors = all(document, ".cursor");
  for (const cursor of cursors) cursor.classList.remove("cursor");
  if (cursors.length) point(null);
}
