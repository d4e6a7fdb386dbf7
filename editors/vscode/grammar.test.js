// Colours some lines with the engine that VS Code uses.

const assert = require("node:assert");
const fs = require("node:fs");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const wasm = fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  loadGrammar: async () => null,
});

/**
 * Each coloured piece of a line, and the first word of its scope.
 * @param {string} name
 * @param {string} line
 */
async function colours(name, line) {
  const grammar = await registry.addGrammar(require(`./syntaxes/${name}.json`));
  const { tokens } = grammar.tokenizeLine(line, textmate.INITIAL);
  const coloured = tokens.filter(({ scopes }) => scopes.length > 1);
  const word = (/** @type {string[]} */ scopes) => scopes[scopes.length - 1].split(".")[0];
  return coloured.map((it) => `${line.slice(it.startIndex, it.endIndex)}:${word(it.scopes)}`);
}

test("Garter", async () => {
  const line = `def größe(in2): if '"' == 1: Some("//\\n") else: inner // if`;
  const expected = `def:keyword größe:entity if:keyword '"':string ==:keyword 1:constant Some:entity
    ":string //:string \\n:constant ":string else:keyword`.split(/\s+/);
  assert.deepEqual(await colours("garter", line), [...expected, "// if:comment"]);
});

test("Nano and the λ-calculi", async () => {
  const expected = ["let:keyword", "=:keyword", "λ:keyword", "True:constant", "--in:comment"];
  assert.deepEqual(await colours("terms", "let in' = λx. True --in"), expected);
});

test("nano-ML and Typed uScheme", async () => {
  const expected = ["val:keyword", "'a:constant", "#t:constant", ";(if:comment"];
  assert.deepEqual(await colours("forms", "(val x-1 (if? 'a #t)) ;(if"), expected);
});
