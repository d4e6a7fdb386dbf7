// What the page asks of the compiler, and what it is told. `../src/lib.rs` is the other side.

import type { Data } from "../../lab/src/explore/script/data.js";

export interface Program {
  /** Its ending tells the language. */
  name: string;
  text: string;
  input: string;
  level: number;
  untyped: boolean;
}

/** Each kind of question: what it takes, and the value that it gives. */
export interface Questions {
  decode: [{ name: string; bytes: number[] }, string];
  analyse: [{ program: Program }, Analysis];
  explore: [{ program: Program }, Data];
  run: [{ program: Program; after: string; steps?: number }, Ran];
  explain: [
    {
      program: Program;
      view: string;
      algorithm: string;
      monomorphic: boolean;
      only: string;
      width: number;
    },
    null,
  ];
  reduce: [{ program: Program; order: string }, null];
  unify: [{ equations: string[][] }, null];
  apply: [{ substitution: string; to: string }, null];
}

export type Answer<Value> =
  { value: Value; error?: undefined } | { value?: undefined; error: string };

/** From a worker: some output; or the answer, as JSON, and the size of its memory; or its end. */
export type Message = { printed: string } | { answer: string; bytes: number } | { crash: string };

/** Such as `3:5-12`, or `3:5-4:2`. Columns count code points, from 1. */
export type Place = string;

export interface Analysis {
  /** The types of the definitions, and on the last line that of the program. */
  summary: string | null;
  diagnostics: Diagnostic[];
  repairs: Repair[];
  types: [Place, string][];
}

export interface Diagnostic {
  place: Place;
  message: string;
  marks: { place: Place; label: string }[];
  notes: string[];
  hint: string | null;
}

export interface Repair {
  diagnostic: number;
  title: string;
  edits: [Place, string][];
}

export interface Ran {
  errors: string;
  limit: "steps" | "output" | null;
  pass: string;
  steps: number;
  allocations: number;
}

/** What `../bundle.js` puts in the page. */
export interface Bundle {
  welcome: string;
  examples: Example[];
  worker: string;
  /** WebAssembly, in gzip, in base64. */
  compiler: string;
}

export interface Example {
  path: string;
  topic: string;
  program: Program;
}
