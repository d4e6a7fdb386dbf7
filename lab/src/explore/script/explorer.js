// Starts the page that `garterc explore` writes, which holds one program.

import { byId } from "./dom.js";
import { start } from "./main.js";

/** @param {import("./data.js").Data} program */
function startExplorer(program) {
  const { sources, command, stages, inference } = program;
  document.title = `${sources[0].name} · garterc explorer`;
  byId("title").textContent = byId("title").title = sources[0].name;
  byId("command").textContent = byId("command").title = byId("whole-command").textContent = command;

  // It opens where something goes wrong, if anything does.
  const failed = stages.find((pass) => pass.outcome === "failed");
  const last = (inference?.steps.length ?? 0) - 1;
  const step =
    inference?.differs ?? (failed && inference?.steps[last]?.action === "fail" ? last : -1);
  const opening = step < 0 ? undefined : { view: "inference", step: String(step + 1) };
  start(program, { pass: (failed ?? stages[0]).name, ...opening });
}

startExplorer(JSON.parse(byId("data").textContent ?? ""));
