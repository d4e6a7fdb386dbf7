// Starts the playground: the explorer's views, beside an editor whose every change they follow.

import { EditorView } from "@codemirror/view";

import { address, go } from "../../lab/src/explore/script/address.js";
import { all, byId, html } from "../../lab/src/explore/script/dom.js";
import { start } from "../../lab/src/explore/script/main.js";
import { passes } from "../../lab/src/explore/script/program.js";
import { analyse, analysis } from "./analysis.js";
import { Lane, stopAll } from "./compiler.js";
import { edit, editor } from "./editor.js";
import { followFiles, listPrograms, openLink, save, tell } from "./files.js";
import { LESSONS, LESSON_DEFAULTS } from "./lessons.js";
import { link, linking } from "./linking.js";
import { followRuns, run } from "./output.js";
import {
  LANGUAGES,
  change,
  choose,
  endingOf,
  forget,
  origin,
  program,
  resume,
} from "./programs.js";

/** @import { Program } from "./questions.js" */

/** The run and the views wait for so many milliseconds in which nothing is typed. Errors do not. */
const PAUSE = 250;

const explorer = new Lane();
const [name, language, level, input] = ["name", "language", "level", "input"].map(
  (id) => /** @type {HTMLInputElement} */ (byId(id)),
);
let pause = 0;

/**
 * What the views have in the place of a program.
 * @param {string} error
 * @returns {import("../../lab/src/explore/script/data.js").Data}
 */
function nothing(error) {
  const lists = {
    blamed: [],
    places: [],
    stages: [],
    definitions: [],
    types: [],
    checks: [],
    rewrites: [],
  };
  const absent = { left_out: null, inference: null, comparison: null, ranges: null, heap: null };
  return {
    language: "Garter",
    command: "",
    error,
    sources: [{ name: "", text: "", start: 0 }],
    ...lists,
    ...absent,
  };
}

async function explore() {
  const asked = program;
  byId("view").ariaBusy = "true";
  const answer = await explorer.ask("explore", { program });
  if (!answer || asked !== program) return;
  link(answer.value ?? nothing(answer.error));
  byId("view").ariaBusy = "false";
}

/** @param {number} delay */
function compile(delay) {
  void analyse();
  byId("view").ariaBusy = byId("output").ariaBusy = "true";
  clearTimeout(pause);
  pause = window.setTimeout(() => [run(false), explore()], delay);
}

/** @param {Partial<Program>} changes */
function revise(changes) {
  const [before, ending] = [origin, endingOf(program.name)];
  tell(change(changes) ? "" : "This browser does not keep your text. Save it before you leave.");
  if (origin !== before || changes.name) listPrograms();
  if (endingOf(program.name) !== ending) showText();
  showSettings();
  compile(PAUSE);
}

const edits = EditorView.updateListener.of(({ docChanged, state }) => {
  if (!docChanged) return;
  revise({ text: state.doc.toString() });
  // What was pinned is no longer at that place.
  if (address.at) queueMicrotask(() => go({ at: "" }));
});

function showText() {
  edit(program.text, LANGUAGES.get(endingOf(program.name))?.[0] ?? "", [analysis, linking, edits]);
}

function showSettings() {
  document.title = `${program.name} · Garter playground`;
  [name.value, language.value, level.value] = [
    program.name,
    endingOf(program.name),
    String(program.level),
  ];
  if (input.value !== program.input) input.value = program.input;
  byId("untyped").ariaPressed = String(program.untyped);
}

/** @type {import("./files.js").Open} */
function open(next, from) {
  choose(next, from);
  tell("");
  showOpened();
}

function showOpened() {
  showText();
  showSettings();
  listPrograms();
  compile(0);
}

function followControls() {
  language.append(...[...LANGUAGES].map(([value, [, title]]) => html("option", { value }, title)));
  name.onchange = () =>
    revise({
      name: LANGUAGES.has(endingOf(name.value))
        ? name.value
        : `${name.value || "untitled"}.${language.value}`,
    });
  language.onchange = () => revise({ name: program.name.replace(/[^.]*$/, language.value) });
  level.onchange = () => revise({ level: Number(level.value) });
  input.oninput = () => revise({ input: input.value });
  byId("untyped").onclick = () => revise({ untyped: !program.untyped });
  byId("stop").onclick = stopAll;
  byId("forget").onclick = () => {
    forget();
    listPrograms();
    tell("It is no longer among your programs. An edit would put it back.");
    editor.focus();
  };
  // A run that is asked for is not to be cut short by the one that an edit has set off.
  byId("run").onclick = () => {
    clearTimeout(pause);
    if (byId("view").ariaBusy === "true" || passes.length === 0)
      void Promise.all([analyse(), explore()]);
    void run(true);
  };
  addEventListener("keydown", (event) => {
    const isTyping = /** @type {Element} */ (event.target).closest(
      ".cm-editor, input, textarea, select, dialog",
    );
    const withControl = { Enter: () => byId("run").click(), ".": stopAll, s: save }[event.key];
    const action =
      event.ctrlKey || event.metaKey ? withControl : event.key === "e" && !isTyping && focusEditor;
    if (!action) return;
    event.preventDefault();
    action();
  });
}

function focusEditor() {
  go({ source: "" });
  editor.focus();
}

// The explorer's page has its views alone. Here they move aside.
byId("title").textContent = "Garter playground";
byId("title").after(byId("files"));
byId("stage").append(...["views", "left-out", "astray", "middle"].map(byId));
byId("help")
  .querySelector("dl")
  ?.prepend(...all(byId("more-keys"), "dt, dd"));

resume();
followControls();
followRuns();
followFiles((next, from) => {
  open(next, from);
  go({ function: "", at: "", step: "1", collection: "" });
});
showOpened();
// On a phone, the view that is chosen is below the screen.
byId("stage").onclick = () => byId("stage").scrollIntoView({ block: "nearest" });
start(
  nothing("The compiler is starting."),
  { pass: "infer", after: "regalloc", ...LESSON_DEFAULTS },
  LESSONS,
);
addEventListener("popstate", () => openLink(open));
void openLink(open);
