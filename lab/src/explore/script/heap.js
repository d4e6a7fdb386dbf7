// The stack and the heap of a small run, as boxes and arrows, before and after each collection.

import { address, go } from "./address.js";
import { all, html, plural, sentence, svg } from "./dom.js";
import { pane, remark, sourceCode, sourcePane, stepControls } from "./pane.js";
import { data, placeWritten, sources } from "./program.js";

/** @import { Picture, Value } from "./data.js" */

/** The view opens at a collection that has both garbage and survivors, and that fits the screen. */
const MOST_OBJECTS_AT_FIRST = 7;

/** @returns {import("./main.js").View} */
export function heapView() {
  const [pass, film] = data.heap ?? [];
  /** @type {Picture[][]} A pair for each collection, and then the end. */
  const scenes = [...(film?.collections ?? []), ...(film?.end ? [[film.end]] : [])];
  if (!film || scenes.length === 0) {
    const why = film
      ? `The run stopped before any collection. ${film.stopped}`
      : (data.left_out ?? "Nothing was run, as the program did not get as far as `frame`.");
    return { panes: [pane("right", [html("h2", {}, "Heap")], remark(why))] };
  }
  const telling = film.collections.findLastIndex(
    ([{ objects }, { objects: kept }]) =>
      0 < kept.length && kept.length < objects.length && objects.length <= MOST_OBJECTS_AT_FIRST,
  );
  const within = (/** @type {number} */ at) => Math.min(Math.max(at, 0), scenes.length - 1);
  const now = () => within(Math.trunc(Number(address.collection) || telling + 1) - 1);
  const goTo = (/** @type {number} */ at) => go({ collection: String(within(at) + 1) });
  const step = (/** @type {number} */ distance) => goTo(now() + distance);
  const { controls, showPosition } = stepControls(scenes.length, step, goTo);

  const says = html("p", { id: "collected", role: "status" });
  const frame = html("div", { id: "heap", role: "group", ariaLabel: "heap" });
  frame.onmouseover = ({ target }) => {
    const number = /** @type {Element} */ (target)
      .closest("[data-object]")
      ?.getAttribute("data-object");
    for (const each of all(frame, "[data-object]"))
      each.classList.toggle("chosen", each.dataset.object === number);
  };
  const fit = () => all(frame, ".memory").forEach(drawArrows);
  let drawn = -1;
  const update = () => {
    if (drawn === now()) return;
    const [before, after] = scenes[(drawn = now())];
    showPosition(
      drawn,
      after ? `collection ${drawn + 1} of ${film.collections.length}` : "the end",
    );
    const isLast = drawn === scenes.length - 1;
    says.replaceChildren(
      sentence(caption(before, after)),
      " ",
      html("b", {}, isLast && film.stopped),
    );
    frame.replaceChildren(
      ...(after
        ? [memory("Before", before, after), memory("After", after)]
        : [memory("At the end", before)]),
    );
    fit();
  };
  const method = `This is the program after \`${pass}\`, in an interpreter whose heap is tiny, so that it collects early.`;
  const code = sourceCode(sources, undefined, "");
  return {
    panes: [
      pane("collector", controls, says, frame, html("p", "method quiet", sentence(method))),
      sourcePane(code),
    ],
    regions: [{ element: frame, isExact: true, isStill: true }, code],
    step,
    update,
    fit,
  };
}

/**
 * @param {Picture} before
 * @param {Picture | undefined} after
 */
function caption({ frames, objects }, after) {
  if (!after)
    return `The result is in \`rax\`, and the heap has ${plural(objects.length, "object")}.`;
  const [kept, garbage] = [after.objects.length, objects.length - after.objects.length];
  return `\`${frames[0].function}\` needs room, and the heap is full. The collector keeps what the roots lead to: ${plural(kept, "object")} of ${objects.length}. ${garbage ? "The rest is garbage." : ""}`;
}

/**
 * One picture. The objects that are not in the one that comes `next` are garbage.
 * @param {string} title
 * @param {Picture} picture
 * @param {Picture} [next]
 */
function memory(title, { frames, objects }, next) {
  const kept = new Set((next ?? { objects }).objects.map(({ number }) => number));
  const stack = frames.map(({ function: name, place, roots }) =>
    box(
      "frame",
      [name],
      place,
      roots.map(([location, value]) => word(value, location)),
    ),
  );
  const heap = objects.map(({ number, place, kind, fields }) => {
    const isGarbage = !kept.has(number);
    const head = [html("b", "badge", String(number)), kind, isGarbage && html("i", {}, "garbage")];
    const object = box(
      isGarbage ? "object garbage" : "object",
      head,
      place,
      fields.map((field) => word(field)),
    );
    object.dataset.object = String(number);
    return object;
  });
  /** @type {(name: string, boxes: HTMLElement[]) => HTMLElement} */
  const column = (name, boxes) =>
    html("div", {}, html("p", "quiet", boxes.length ? name : `${name}: empty`), ...boxes);
  return html(
    "div",
    "memory",
    html("h2", {}, title),
    column("stack: the roots", stack),
    column("heap", heap),
  );
}

/**
 * @param {string} className
 * @param {import("./dom.js").Child[]} title
 * @param {string} place The expression that made the object, or that the frame has come to.
 * @param {HTMLElement[]} words
 */
function box(className, title, place, words) {
  const head = html("div", "head", ...title);
  if (placeWritten.has(place)) head.dataset.place = String(placeWritten.get(place));
  return html("div", `box ${className}`, head, ...words);
}

/**
 * @param {Value} value
 * @param {string} [location]
 */
function word(value, location) {
  const text =
    typeof value === "number" ? html("span", "pointer", `→ ${value}`) : html("span", {}, value);
  const element = html("div", "word", location ? html("span", "register", location) : null, text);
  if (typeof value === "number") element.dataset.object = String(value);
  return element;
}

/**
 * An arrow from a root crosses to the heap. One from a field loops round on the far side.
 * @param {HTMLElement} picture It must be on the page.
 */
function drawArrows(picture) {
  picture.querySelector("svg")?.remove();
  const origin = picture.getBoundingClientRect();
  const edges = (/** @type {Element} */ element) => {
    const { left, right, top, height } = element.getBoundingClientRect();
    return {
      left: left - origin.left,
      right: right - origin.left,
      y: top - origin.top + height / 2,
    };
  };
  const heads = new Map(
    all(picture, ".object").map((it) => [it.dataset.object, edges(it.children[0])]),
  );
  const arrows = all(picture, ".word[data-object]").flatMap((pointer) => {
    const [from, to] = [edges(pointer), heads.get(pointer.dataset.object)];
    if (!to) return [];
    const isRoot = pointer.closest(".frame") !== null;
    const [tip, away] = isRoot ? [to.left - 1, -7] : [to.right + 1, 7];
    const room = origin.width - from.right;
    const bend = isRoot
      ? (from.right + tip) / 2
      : from.right + Math.min(1.2 * room, 14 + 2.6 * Math.sqrt(Math.abs(to.y - from.y)));
    return svg(
      "g",
      {
        class: `arrow ${isRoot ? "root" : ""} ${pointer.closest(".garbage") ? "garbage" : ""}`,
        "data-object": pointer.dataset.object ?? "",
      },
      svg("circle", { cx: from.right, cy: from.y, r: 3 }),
      svg("path", {
        d: `M${from.right},${from.y} C${bend},${from.y} ${bend},${to.y} ${tip + away},${to.y}`,
      }),
      svg("polygon", {
        points: `${tip},${to.y} ${tip + away},${to.y - 4} ${tip + away},${to.y + 4}`,
      }),
    );
  });
  picture.append(svg("svg", { "aria-hidden": "true" }, ...arrows));
}
