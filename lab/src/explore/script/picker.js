// The function that is picked out, and what a pane says where there is none of that name.

import { address, go } from "./address.js";
import { byId, html, sentence } from "./dom.js";
import { passes, sources } from "./program.js";

/** @import { Shown } from "./data.js" */

export const picker = /** @type {HTMLSelectElement} */ (byId("function"));

/** @param {import("./main.js").View} view */
export function listFunctions({ functions, picked }) {
  picker.disabled = !functions;
  const names = new Set([
    ...(picked ? [] : [""]),
    ...(functions ?? []),
    picked ?? address.function,
  ]);
  picker.replaceChildren();
  for (const name of names) picker.append(html("option", { value: name }, name || "all"));
  picker.value = picked ?? address.function;
}

/**
 * Whether a function is picked out, and `stage` has none of that name.
 * @param {Shown} stage
 */
export function lacksFunction({ text }) {
  return address.function !== "" && !text?.functions.some(([name]) => name === address.function);
}

export function sourcesLackFunction() {
  return sources.every(lacksFunction);
}

/**
 * Says why `stage` lacks the function.
 * @param {Shown} stage
 */
export function absence(stage) {
  const has = passes.map((pass) => !lacksFunction(pass));
  const here = Math.max(passes.indexOf(stage), 0);
  const [last, next] = [has.lastIndexOf(true, here), has.indexOf(true, here)];
  let why = "";
  if (passes.includes(stage) && last >= 0) {
    why = `It went in \`${passes[last + 1].name}\`, having been inlined, made a loop or never called.`;
  } else if (next >= 0) why = `It is first seen after \`${passes[next].name}\`.`;
  return html(
    "p",
    "notice",
    sentence(`There is no function \`${address.function}\` here. ${why} `),
    html("button", { onclick: () => go({ function: "" }) }, "Show all"),
  );
}
