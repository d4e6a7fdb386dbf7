// The program that the page shows, and the questions that every view asks of it.

import { Listing } from "./listing.js";

/** @import { Data, PlaceId, Shown, Text } from "./data.js" */

/** @type {Data} */
export let data;
/** @type {Shown[]} */
export let sources;
/** @type {Shown[]} The passes in order. One that changed nothing has what the one before it has. */
export let passes;
/** @type {Map<PlaceId, string>} */
export let typeAt;
/** @type {Map<string, PlaceId>} Each place, by how it is written. */
export let placeWritten;
/** @type {Map<PlaceId, PlaceId>} */
let extentOf;
/** @type {Map<string, PlaceId>} */
let extentsByName;

/** @param {Data} program */
export function load(program) {
  data = program;
  typeAt = new Map(data.types);
  placeWritten = new Map(data.places.map(([, , written], place) => [written, place]));
  extentOf = new Map(data.definitions.map(({ place, extent }) => [place, extent]));
  extentsByName = new Map(data.definitions.map(({ name, extent }) => [name, extent]));
  sources = data.sources.map(asStage);
  passes = data.stages;
  passes.forEach((pass, index) => {
    if (pass.outcome !== "unchanged") return;
    const { size, text, ron, graphs } = passes[index - 1];
    Object.assign(pass, { size, text, ron, graphs });
  });
}

/**
 * What pointing at a place takes in. A function's name takes in its body.
 * @param {PlaceId} place
 */
export function reachOf(place) {
  return extentOf.get(place) ?? place;
}

/**
 * @param {PlaceId} inner
 * @param {PlaceId} outer
 */
export function isWithin(inner, outer) {
  const [a, b] = [data.places[inner], data.places[outer]];
  return b[0] <= a[0] && a[1] <= b[1];
}

/**
 * Whether a place is in the user's function of this name. With no name, any is.
 * @param {PlaceId | null} place
 * @param {string} name
 */
export function isInFunction(place, name) {
  const extent = extentsByName.get(name);
  return !name || (extent !== undefined && place !== null && isWithin(place, extent));
}

/**
 * The source at a place, on one line of at most `room` characters.
 * @param {PlaceId | null} place
 * @param {number} room
 */
export function excerpt(place, room) {
  if (place === null) return "…";
  const [start, end] = data.places[place];
  const source = data.sources.findLast((each) => each.start <= start) ?? data.sources[0];
  const text = source.text.slice(start - source.start, end - source.start).slice(0, 20 * room);
  const characters = [...text.replace(/\s+/g, " ")];
  return characters.length > room
    ? `${characters.slice(0, room - 1).join("")}…`
    : characters.join("");
}

/**
 * A source, as a stage before all passes, in which each place is linked to itself.
 * @param {Data["sources"][number]} source
 * @param {number} index
 * @returns {Shown}
 */
function asStage({ name, text, start }, index) {
  const stretch = (/** @type {PlaceId} */ place) =>
    data.places[place].slice(0, 2).map((at) => Number(at) - start);
  const isHere = (/** @type {PlaceId} */ place) =>
    stretch(place).every((at) => at >= 0 && at <= text.length);
  const extents = new Set(extentOf.values());
  const linked = [...data.places.keys()].filter((place) => isHere(place) && !extents.has(place));
  const defined = data.definitions.filter(({ extent }) => isHere(extent));
  /** @type {Text} */
  const form = {
    text,
    links: linked.flatMap((place) => [...stretch(place), place]),
    functions: defined.map(({ name, extent }) => [name, stretch(extent)[0], stretch(extent)[1]]),
  };
  return {
    name: index === 0 ? "source" : `source-${index + 1}`,
    job: name,
    language: data.language,
    outcome: "changed",
    size: text.split("\n").filter((line) => line).length,
    text: form,
    ron: null,
    graphs: null,
  };
}

/** @param {string} name */
export function stageNamed(name) {
  return [...passes, ...sources].find((stage) => stage.name === name);
}

/**
 * The stage that a pass reads.
 * @param {Shown} pass
 */
export function stageBefore(pass) {
  return passes[passes.indexOf(pass) - 1] ?? sources[0];
}

/** @type {WeakMap<Text, Listing>} */
const listings = new WeakMap();

/**
 * A stage's RON if that is wanted and it has any, or else its text.
 * @param {Shown} stage
 * @param {boolean} wantsRon
 */
export function listingOf(stage, wantsRon = false) {
  const text = (wantsRon && stage.ron) || stage.text;
  if (!text) return undefined;
  if (!listings.has(text)) {
    listings.set(text, new Listing(text, text === stage.ron ? "RON" : stage.language));
  }
  return listings.get(text);
}
