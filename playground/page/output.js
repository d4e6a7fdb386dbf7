// Runs the program, and shows what it prints.

import { address, go } from "../../lab/src/explore/script/address.js";
import { byId, html, plural } from "../../lab/src/explore/script/dom.js";
import { errorLines } from "../../lab/src/explore/script/pane.js";
import { passes } from "../../lab/src/explore/script/program.js";
import { Lane } from "./compiler.js";
import { program } from "./programs.js";

/** A run that nobody asked for takes at most so many steps. */
const STEPS_UNASKED = 50_000_000;

const runner = new Lane();
const after = /** @type {HTMLSelectElement} */ (byId("after"));

/** @param {boolean} isAsked */
export async function run(isAsked) {
  // The last run's output stays until this one has some, so that it does not blink at each edit.
  let isFirst = true;
  const print = (/** @type {string} */ text) => {
    if (isFirst) for (const id of ["printed", "errors"]) byId(id).replaceChildren();
    byId("printed").append(text);
    isFirst = false;
  };
  if (isAsked) print("");
  byId("output").ariaBusy = "true";
  byId("ran").textContent = "Running…";
  const steps = isAsked ? undefined : STEPS_UNASKED;
  const answer = await runner.ask("run", { program, after: address.after, steps }, print);
  if (!answer) return;

  print("");
  const { value: ran, error } = answer;
  const limits = {
    steps: `It has not ended after ${plural(STEPS_UNASKED, "step")}. Run lets it go on for as long as it takes.`,
    output: "Stopped: it has printed more than this page can show.",
  };
  byId("errors").replaceChildren(
    ...errorLines(error ?? (ran.limit ? limits[ran.limit] : ran.errors)),
  );
  byId("ran").textContent = ran
    ? `${plural(ran.steps, "step")}, ${plural(ran.allocations, "allocation")}, after ${ran.pass}`
    : "";
  byId("output").ariaBusy = "false";
  byId("output").scrollTop = byId("printed").textContent ? byId("output").scrollHeight : 0;
}

export function followRuns() {
  after.onchange = () => go({ after: after.value });
  let [ranAfter, listed] = [address.after, ""];
  addEventListener("drawn", () => {
    const names = [...new Set([...passes.map(({ name }) => name), address.after])];
    if (listed !== (listed = names.join())) {
      after.replaceChildren(...names.map((value) => html("option", { value }, `after ${value}`)));
    }
    after.value = address.after;
    if (ranAfter !== undefined && ranAfter !== address.after) void run(false);
    ranAfter = address.after;
  });
}
