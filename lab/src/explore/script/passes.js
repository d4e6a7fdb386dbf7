// The list of passes at the side, and the search through it.

import { address, go } from "./address.js";
import { all, bringIntoView, byId, html } from "./dom.js";
import { passes, stageBefore } from "./program.js";

/** @import { Shown } from "./data.js" */

const search = /** @type {HTMLInputElement} */ (byId("search"));

/** The pass that the address names. */
export function currentPass() {
  return passes.find((pass) => pass.name === address.pass) ?? passes[0];
}

/** The passes that the search leaves. */
function found() {
  const sought = search.value.trim().toLowerCase();
  return passes.filter((pass) => `${pass.name} ${pass.job}`.toLowerCase().includes(sought));
}

/**
 * A pass that changes nothing has only its name in the list, unless it is chosen or sought.
 * @param {Shown} pass
 */
function isFolded(pass) {
  return pass.outcome === "unchanged" && pass !== currentPass() && !search.value.trim();
}

/**
 * Moves through the passes that are listed, and not folded.
 * @param {number} distance
 * @param {(pass: Shown) => unknown} isWanted
 */
export function stepPasses(distance, isWanted = () => true) {
  const here = passes.indexOf(currentPass());
  const wanted = found().filter((pass) => isWanted(pass) && !isFolded(pass));
  const ahead = wanted.filter((pass) => (passes.indexOf(pass) - here) * distance > 0);
  if (distance < 0) ahead.reverse();
  const next = ahead[Math.min(Math.abs(distance), ahead.length) - 1];
  if (next) go({ pass: next.name }, true);
}

/** @param {Shown} pass */
function passItem(pass) {
  const before = stageBefore(pass);
  const growth = before.language === pass.language ? pass.size - before.size : 0;
  const change = growth && pass.size ? `${growth > 0 ? "+" : "−"}${Math.abs(growth)}` : "";
  const size = { changed: pass.size, unchanged: pass.size, failed: "error", unreached: "" };
  const button = html(
    "button",
    { className: `pass ${pass.outcome}`, title: `${pass.job} (${pass.outcome})` },
    html("b", {}, pass.name),
    before.language === pass.language
      ? html("span", "growth", change)
      : html("span", "language", pass.language),
    html("span", "size", String(size[pass.outcome])),
    html("span", "job", pass.job),
  );
  button.dataset.pass = pass.name;
  button.onclick = () => go({ pass: pass.name });
  const item = html("li", pass.graphs ? "has-graphs" : "", button);
  item.classList.toggle("folded", isFolded(pass));
  if (before.language !== pass.language) item.dataset.language = pass.language;
  return item;
}

/** Of all the passes, the chosen one alone is reached by Tab, and the arrows lead on from it. */
export function listPasses() {
  const list = byId("pass-list");
  const hadFocus = list.contains(document.activeElement);
  list.replaceChildren(...found().map(passItem));
  if (search.value && !list.firstChild) {
    list.append(html("li", "remark", "No pass has that in its name or its job."));
  }
  for (const button of all(list, ".pass")) {
    const isCurrent = button.dataset.pass === currentPass().name;
    button.ariaCurrent = isCurrent ? "step" : null;
    button.tabIndex = isCurrent ? 0 : -1;
    if (isCurrent) bringIntoView(list, button);
    if (isCurrent && hadFocus) button.focus();
  }
}

/**
 * Typing goes to the best match, or with none back to where the search began. Enter or Esc ends the
 * search, and leaves that pass chosen.
 */
export function followSearch() {
  let origin = "";
  search.onfocus = () => (origin = currentPass().name);
  search.oninput = () => {
    const sought = search.value.trim().toLowerCase();
    const best =
      found().find(({ name }) => name.startsWith(sought)) ??
      found().find(({ name }) => name.includes(sought)) ??
      found().at(0);
    go({ pass: (sought && best?.name) || origin }, true);
  };
  search.onkeydown = (event) => {
    const distance = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (distance) stepPasses(distance);
    if (event.key !== "Enter" && event.key !== "Escape") return;
    search.value = "";
    search.blur();
    listPasses();
  };
}
