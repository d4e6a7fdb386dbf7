// Puts the playground in one file: the explorer's page and styles, the script, the examples and
// the compiler. `build` runs this once it has made the WebAssembly.

import { readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const [EXPLORER, OUT] = ["lab/src/explore", "target/playground"];
const MOST_BYTES = 5_000_000;

/** The topics of `examples/` itself. Each folder in it is one more, named as its README is. */
const TOPICS = {
  "First steps": ["twice", "fib", "hanoi", "pi", "queens"],
  "Data types and matches": [
    "tree",
    "quicksort",
    "primes",
    "calculator",
    "interpreter",
    "algorithm-w",
  ],
  "Functions and their types": ["polymorphism", "church", "derivative", "fixpoint", "lists"],
};

/** @param {string[]} path */
function read(...path) {
  return readFileSync(join(ROOT, ...path), "utf8");
}

/** @param {string} path Within `examples/`. */
function topicOf(path) {
  if (dirname(path) !== ".")
    return read("examples", dirname(path), "README.md").split("\n")[0].replace("# ", "").trim();
  return (
    Object.entries(TOPICS).find(([, names]) => names.includes(basename(path, ".gtr")))?.[0] ??
    "More Garter"
  );
}

/** @returns {import("./page/questions.js").Example[]} */
function examples() {
  const paths = readdirSync(join(ROOT, "examples"), { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => /\.(gtr|nano|nml|tus|lam)$/.test(path));
  const listed = Object.values(TOPICS).flatMap((names) => names.map((name) => `${name}.gtr`));
  const ordered = new Set([...listed.filter((path) => paths.includes(path)), ...paths.sort()]);
  return [...ordered].map((path) => {
    const text = read("examples", path);
    const input = [...text.matchAll(/^\S+ stdin: (.*)$/gm)].map(([, line]) => line).join("\n");
    const untyped = /^\S+ flags:.*--untyped/m.test(text);
    return {
      path,
      topic: topicOf(path),
      program: { name: basename(path), text, input, level: 2, untyped },
    };
  });
}

/** @param {string} entry */
function script(entry) {
  const { outputFiles, metafile } = buildSync({
    absWorkingDir: ROOT,
    entryPoints: [`playground/page/${entry}`],
    alias: { garterc: `./${OUT}/garterc.js` },
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
  const packages = Object.keys(metafile.inputs).flatMap(
    (path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
  );
  const licences = new Set(packages.sort().map((folder) => read(folder, "LICENSE")));
  const credit = licences.size ? `/* CodeMirror:\n\n${[...licences].join("\n")}*/\n` : "";
  return credit + outputFiles[0].text;
}

const styles = [...read(EXPLORER, "html.rs").matchAll(/"(style\/.+\.css)"/g)].map(([, path]) =>
  read(EXPLORER, path),
);
/** @type {import("./page/questions.js").Bundle} */
const bundle = {
  welcome: read("playground/page/welcome.gtr"),
  examples: examples(),
  worker: script("worker.js"),
  compiler: gzipSync(readFileSync(join(ROOT, OUT, "garterc_bg.wasm")), { level: 9 }).toString(
    "base64",
  ),
};

// From the end of the page to its start, so that no mark is looked for in what has been put in.
const page = Object.entries({
  "/* script */": script("main.js"),
  '"data goes here"': JSON.stringify(bundle).replaceAll("<", "\\u003c"),
  "</header>": `</header>\n${read("playground/page/workbench.html")}`,
  "The explorer needs": "The playground needs",
  "/* style */": [
    ...styles,
    read("playground/page/workbench.css"),
    read("playground/page/editor.css"),
  ].join(""),
  "garterc explorer": "Garter playground",
  "script-src 'unsafe-inline'": "script-src 'unsafe-inline' 'wasm-unsafe-eval'; worker-src blob:",
}).reduce(
  (text, [mark, part]) => {
    if (!text.includes(mark)) throw new Error(`page.html has no ${mark}`);
    return text.replace(mark, () => part);
  },
  read(EXPLORER, "page.html"),
);

const bytes = Buffer.byteLength(page);
if (bytes > MOST_BYTES)
  throw new Error(`the page has ${bytes} bytes, and the limit is ${MOST_BYTES}`);
writeFileSync(join(ROOT, OUT, "index.part"), page);
renameSync(join(ROOT, OUT, "index.part"), join(ROOT, OUT, "index.html"));
console.log(`${OUT}/index.html has ${(bytes / 1e6).toFixed(1)} MB`);
