// The JSON in the page. The Rust files beside this folder write it, and say what each field means.

/** An index into `Data.places`. */
export type PlaceId = number;

export interface Data {
  language: "Garter" | "Nano" | "NanoMl" | "TypedUscheme" | "Lambda";
  command: string;
  left_out: string | null;
  error: string | null;
  blamed: PlaceId[];
  sources: { name: string; text: string; start: number }[];
  places: [start: number, end: number, written: string][];
  stages: Shown[];
  definitions: { name: string; place: PlaceId; extent: PlaceId }[];
  types: [PlaceId, string][];
  inference: Inference | null;
  comparison: string | null;
  checks: Check[];
  rewrites: Rewrite[];
  ranges: { pass: string; most_rows: number; charts: Chart[] } | null;
  heap: [pass: string, Film] | null;
}

export interface Shown {
  name: string;
  job: string;
  language: string;
  outcome: "changed" | "unchanged" | "failed" | "unreached";
  size: number;
  text: Text | null;
  ron: Text | null;
  graphs: Graph[] | null;
}

export interface Text {
  text: string;
  links: number[];
  functions: [name: string, start: number, end: number][];
  clash?: number[];
}

export interface Graph {
  function: string;
  successors: number[][];
}

/** An index into `Inference.readings`. */
export type History = number;

export interface Inference {
  steps: Moment[];
  cut_short: boolean;
  differs: number | null;
  nodes: Judgment[];
  basis: [name: string, History][];
  entries: [name: string, History, outer: number][];
  assignments: [variable: string, History][];
  readings: [from: number, type: string, next: History | null][];
  signs: [environment: string, substitution: string];
}

export interface Moment {
  action: string;
  says: string;
  place: PlaceId | null;
  node: number;
  scope: number;
  assigned: number;
}

export interface Judgment {
  rule: string;
  expression: string;
  sign: string;
  place: PlaceId | null;
  scope: number;
  parent: number | null;
  opened: number;
  closed: [step: number, History | null] | null;
}

export interface Check {
  place: PlaceId;
  operands: PlaceId[];
  basis: string[];
  shape: string;
  proven: boolean;
  counts: [pass: string, left: number][];
  lost: string | null;
}

export interface Rewrite {
  pass: string;
  place: PlaceId | null;
  before: string;
  steps: [rule: string, after: string][];
}

export interface Chart {
  function: string;
  locations: string[];
  ranges: LiveRange[];
  spills: number[];
  reloads: number[];
}

export interface LiveRange {
  variable: string;
  location: string;
  stretches: [first: number, last: number][];
  reads: number[];
  writes: number[];
}

export interface Film {
  collections: [before: Picture, after: Picture][];
  end: Picture | null;
  stopped: string | null;
}

/** The number of an object in the heap, or the text of any other value. */
export type Value = number | string;

/** Its places are written out, as in `3:5-12`. */
export interface Picture {
  frames: { function: string; place: string; roots: [location: string, Value][] }[];
  objects: { number: number; place: string; kind: string; fields: Value[] }[];
}
