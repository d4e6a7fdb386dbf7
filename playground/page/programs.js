// The program that is open, and the reader's own programs, which the browser keeps.
//
// An example or a link becomes one of those at its first edit, as a new one. So opening something
// never replaces anything. Two tabs that edit one program end up with a copy each.

import { bundled } from "./bundled.js";

/** @import { Program } from "./questions.js" */

/** Each language's name for colouring, and for the reader, by the ending of its files. */
export const LANGUAGES = new Map([
  ["gtr", ["Garter", "Garter"]],
  ["nano", ["Nano", "Nano"]],
  ["nml", ["NanoMl", "nano-ML"]],
  ["tus", ["TypedUscheme", "Typed uScheme"]],
  ["lam", ["Lambda", "λ-calculus"]],
]);

/** A file or a link may hold so many bytes of program. */
export const MOST_BYTES = 1 << 20;

const [OWN, OPEN] = ["garter-playground/own/", "garter-playground/open"];

/** @type {Program} */
export let program;
/** Where it came from: the key of one of the reader's own, the path of an example, or nothing. */
export let origin = "";
/** What this tab last saw under that key. */
let stored = "";

/** @param {string} name */
export function endingOf(name) {
  return name.slice(name.lastIndexOf(".") + 1).toLowerCase();
}

export function isOwn() {
  return origin.startsWith(OWN);
}

/**
 * A program, from whatever a link or the storage holds.
 * @param {Partial<Record<keyof Program, unknown>>} parts
 * @returns {Program}
 */
export function programOf({ name, text, input, level, untyped }) {
  const file =
    (typeof name === "string" &&
      name
        .replace(/[\p{Cc}/\\]/gu, "")
        .trim()
        .slice(-80)) ||
    "untitled";
  return {
    name: file.lastIndexOf(".") > 0 && LANGUAGES.has(endingOf(file)) ? file : `${file}.gtr`,
    text: typeof text === "string" ? text.replace(/\r\n?/g, "\n") : "",
    input: typeof input === "string" ? input : "",
    level: level === 0 || level === 1 ? level : 2,
    untyped: untyped === true,
  };
}

/**
 * A browser may refuse storage, or have no room left in it.
 * @template T
 * @param {() => T} work
 */
function attempt(work) {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** The reader's own programs, the one last edited first. */
export function ownPrograms() {
  const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(OWN))) ?? [];
  const entries = keys.flatMap((key) => {
    const entry = attempt(() => JSON.parse(localStorage[key]));
    return entry ? { key, time: Number(entry.time), program: programOf(entry) } : [];
  });
  return entries.sort((a, b) => b.time - a.time);
}

/**
 * @param {Program} next
 * @param {string} from
 */
export function choose(next, from = "") {
  [program, origin] = [next, from];
  stored = (isOwn() && attempt(() => localStorage.getItem(origin))) || "";
  remember();
}

/** Chooses what this tab had before a reload, or else the last that was edited. */
export function resume() {
  const tab = attempt(() => JSON.parse(sessionStorage[OPEN]));
  const [last] = ownPrograms();
  if (tab?.program)
    [program, origin, stored] = [programOf(tab.program), String(tab.origin), tab.stored];
  else if (last) choose(last.program, last.key);
  else choose(programOf({ name: "welcome.gtr", text: bundled.welcome }));
}

/**
 * Changes the program, and says whether the browser has kept the change.
 * @param {Partial<Program>} changes
 */
export function change(changes) {
  program = programOf({ ...program, ...changes });
  let isKept = true;
  if (isOwn() || "text" in changes || "name" in changes) {
    const store = () => {
      const isMine = isOwn() && localStorage.getItem(origin) === stored;
      const key = isMine ? origin : `${OWN}${Date.now()}-${Math.random()}`;
      const entry = JSON.stringify({ ...program, time: Date.now() });
      localStorage.setItem(key, entry);
      [origin, stored] = [key, entry];
      return true;
    };
    isKept = attempt(store) ?? false;
  }
  remember();
  return isKept;
}

/** Takes the open program out of the reader's own. It stays open. */
export function forget() {
  if (isOwn()) attempt(() => localStorage.removeItem(origin));
  choose(program);
}

function remember() {
  attempt(() => sessionStorage.setItem(OPEN, JSON.stringify({ program, origin, stored })));
}
