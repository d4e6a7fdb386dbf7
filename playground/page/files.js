// Where a program comes from and goes to: the menu, files and links.

import { fragment } from "../../lab/src/explore/script/address.js";
import { byId, html } from "../../lab/src/explore/script/dom.js";
import { bundled, pack, unpack } from "./bundled.js";
import { Lane } from "./compiler.js";
import { MOST_BYTES, isOwn, origin, ownPrograms, program, programOf } from "./programs.js";

/** @import { Program } from "./questions.js" */

/** @typedef {(program: Program, from?: string) => void} Open */

const menu = /** @type {HTMLSelectElement} */ (byId("menu"));
const decoder = new Lane();

/** @param {string} words With none, the last are taken away. */
export function tell(words) {
  byId("told").textContent = words;
}

export function listPrograms() {
  /** @type {Map<string, HTMLOptionElement[]>} */
  const topics = new Map();
  /** @type {(topic: string, value: string, label: string) => void} */
  const list = (topic, value, label) =>
    void topics.set(topic, [...(topics.get(topic) ?? []), html("option", { value }, label)]);
  if (!origin) list("Open now", "", program.name);
  const when = new Intl.DateTimeFormat(undefined, {
    month: "short",
    day: "numeric",
    hour: "numeric",
    minute: "numeric",
  });
  for (const { key, time, program } of ownPrograms())
    list("Your programs", key, `${program.name}, ${when.format(time || 0)}`);
  for (const { topic, path, program } of bundled.examples) list(topic, path, program.name);
  menu.replaceChildren(
    ...[...topics].map(([label, options]) => html("optgroup", { label }, ...options)),
  );
  menu.value = origin;
  byId("forget").hidden = !isOwn();
}

/**
 * Opens what the address holds, if anything, and takes that out of it: the text may now change.
 * @param {Open} open
 */
export async function openLink(open) {
  const parts = new URLSearchParams(location.hash.slice(1));
  const [packed, path] = [parts.get("program"), parts.get("example")];
  if (packed === null && path === null) return;
  const example = bundled.examples.find((each) => each.path === path);
  try {
    if (packed !== null)
      open(programOf(JSON.parse(await (await unpack(packed, MOST_BYTES)).text())));
    else if (example) open(example.program, example.path);
    else tell(`This link is to an example that is not here: ${path}`);
  } catch {
    tell("The program in this link cannot be read. The link may have been cut short.");
  }
  history.replaceState(null, "", fragment());
}

/**
 * @param {File} file
 * @param {Open} open
 */
async function openFile(file, open) {
  if (file.size > MOST_BYTES) return tell(`${file.name} is too large: the limit here is 1 MB.`);
  const bytes = await file.arrayBuffer().catch(() => undefined);
  if (!bytes) return tell(`${file.name} cannot be read.`);
  const answer = await decoder.ask("decode", {
    name: file.name,
    bytes: [...new Uint8Array(bytes)],
  });
  if (answer?.error !== undefined) tell(answer.error);
  else if (answer) open(programOf({ name: file.name, text: answer.value }));
}

export function save() {
  const href = URL.createObjectURL(new Blob([program.text], { type: "application/octet-stream" }));
  html("a", { href, download: program.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function share() {
  const json = JSON.stringify(program);
  if (new Blob([json]).size > MOST_BYTES)
    return tell("This program is too large for a link. Save it as a file.");
  const parts = [fragment().slice(1), `program=${await pack(json)}`].filter((part) => part);
  const field = /** @type {HTMLInputElement} */ (byId("link-text"));
  field.value = `${location.href.replace(/#.*/, "")}#${parts.join("&")}`;
  byId("link-state").textContent = "Copy it from here.";
  /** @type {HTMLDialogElement} */ (byId("link")).showModal();
  field.select();
  navigator.clipboard?.writeText(field.value).then(
    () => (byId("link-state").textContent = "It has been copied."),
    () => {},
  );
}

/** @param {Open} open */
export function followFiles(open) {
  menu.onchange = () => {
    const found =
      bundled.examples.find(({ path }) => path === menu.value) ??
      ownPrograms().find(({ key }) => key === menu.value);
    if (found) open(found.program, menu.value);
  };
  // Another tab has changed the reader's programs.
  addEventListener("storage", listPrograms);
  byId("new").onclick = () => open(programOf({ name: program.name.replace(/.*\./, "untitled.") }));
  byId("save").onclick = save;
  byId("share").onclick = share;

  const chooser = /** @type {HTMLInputElement} */ (byId("file"));
  byId("open").onclick = () => chooser.click();
  chooser.onchange = async () => {
    if (chooser.files?.[0]) await openFile(chooser.files[0], open);
    chooser.value = "";
  };
  addEventListener(
    "dragover",
    (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(),
  );
  const drop = (/** @type {DragEvent} */ event) => {
    if (!event.dataTransfer?.files[0]) return;
    event.preventDefault();
    event.stopPropagation();
    void openFile(event.dataTransfer.files[0], open);
  };
  addEventListener("drop", drop, { capture: true });
}
