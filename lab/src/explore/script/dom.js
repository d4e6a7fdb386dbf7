// Makes elements. Text only ever goes in as text, so nothing of the user's can become markup.

/** @typedef {Node | string | null | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]> | string} properties A string is the class.
 * @param {Child[]} children
 */
export function html(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, typeof properties === "string" ? { className: properties } : properties);
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * The element of `page.html` with this id.
 * @param {string} id
 */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {ParentNode} within
 * @param {string} selector
 */
export function all(within, selector) {
  return /** @type {HTMLElement[]} */ ([...within.querySelectorAll(selector)]);
}

/**
 * A button that is on or off.
 * @param {string} id
 * @param {string} label
 * @param {boolean} on
 * @param {() => void} onclick
 */
export function toggle(id, label, on, onclick) {
  return html("button", { id, ariaPressed: String(on), onclick }, label);
}

/**
 * A sentence in which what stands between backquotes is code.
 * @param {string} text
 */
export function sentence(text) {
  const parts = text.split("`").map((part, at) => (at % 2 ? html("code", {}, part) : part));
  return html("span", {}, ...parts);
}

/**
 * @param {number} count
 * @param {string} thing
 */
export function plural(count, thing) {
  return `${count.toLocaleString("en")} ${thing}${count === 1 ? "" : "s"}`;
}

/**
 * Scrolls `scroller`, and nothing around it, if `element` is out of its sight.
 * @param {HTMLElement} scroller
 * @param {Element} element
 */
export function bringIntoView(scroller, element) {
  const [frame, box] = [scroller.getBoundingClientRect(), element.getBoundingClientRect()];
  if (box.top < frame.top || box.bottom > frame.top + scroller.clientHeight) {
    scroller.scrollTop += box.top - frame.top - Math.max(0, frame.height - box.height) / 3;
  }
  if (box.left < frame.left || box.left + Math.min(box.width, 40) > frame.right) {
    scroller.scrollLeft += box.left - frame.left - frame.width / 3;
  }
}

/** In the playground, an editor stands for the source in every view. */
export const hasEditor = document.getElementById("editor") !== null;
