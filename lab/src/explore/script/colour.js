// Syntax colours. A grammar is one regular expression, with a group for each kind of token.

/** The class of each kind. Kind 0 is plain text. */
export const KINDS = ["", "comment", "string", "check", "keyword", "type", "register", "number"];

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*'?(?:#\d+)?`;
const CAPITALIZED = String.raw`\p{Lu}[\p{L}\p{N}_]*`;
const STRING = String.raw`"(?:[^"\\\n]|\\.)*"`;
const REGISTER = String.raw`@?\b(?:[re](?:[a-d]x|[sb]p|[sd]i|ip)|r\d+[dwb]?|[a-d]l|(?:slot|extra)\d+)\b`;

/** @param {string} list */
function words(list) {
  return String.raw`(?:${list.replaceAll(" ", "|")})(?![\p{L}\p{N}_#'])`;
}

/**
 * @param {Record<string, string>} kinds The pattern of each kind that the language has.
 * @param {string} name What a name is. It is matched whole, so that no keyword is found inside it.
 */
function grammar(kinds, name = NAME) {
  /** @type {Record<string, string>} */
  const patterns = { number: String.raw`\d+|${words("true false")}`, ...kinds };
  const groups = KINDS.slice(1).map((kind) => `(${patterns[kind] ?? "(?!)"})`);
  return new RegExp([...groups, name].join("|"), "gmu");
}

const GARTER = "if else let in add1 sub1 print def and lambda as forall type match case end import";
const LISP_NAME = String.raw`[^\s()\[\];]+`;
const LISP = grammar(
  {
    comment: ";.*",
    string: `'${LISP_NAME}`,
    keyword: String.raw`(?<=[(\[])(?:val|val-rec|define|use|if|begin|lambda|let\*?|letrec|type-lambda|@|set|while|forall|check-[a-z-]+)(?=\s)`,
    type: String.raw`(?:int|bool|sym|unit|list)(?=[\s)\]])`,
    number: String.raw`(?:-?\d+|#[tf])(?![^\s)\]])`,
  },
  LISP_NAME,
);
const FUNCTIONAL = grammar({
  comment: "(?:--|#).*",
  keyword: String.raw`[\\λΛ∀]|${words("if then else let in forall")}`,
  type: `(?!${words("True False")})${CAPITALIZED}`,
  number: String.raw`\d+|${words("True False")}`,
});
const TREE = grammar({
  comment: "^//.*",
  string: STRING,
  check: words("check"),
  keyword: `Λ|${words(`${GARTER} trusted return jump join loop safe function closure closures call`)}`,
  type: CAPITALIZED,
});
const BLOCKS = grammar({
  check: words("check fail"),
  keyword: String.raw`^function\b|tail(?= call)|(?<== )(?:add|sub|mul|mulhigh|div|rem|and|or|xor|shl|sar)!?(?= )|${words("if else return jump call reserve heap runtime code static enter leave roots")}`,
  type: words(String.raw`b\d+`),
  register: REGISTER,
});

/** The grammar of each source language, of each language between the passes, and of RON. */
const GRAMMARS = new Map([
  [
    "Garter",
    grammar({
      comment: String.raw`//.*|/\*[^]*?(?:\*/|(?![^]))`,
      string: String.raw`${STRING}|'(?:[^'\\\n]|\\u\{\w*\}|\\.)'`,
      keyword: words(GARTER),
      type: CAPITALIZED,
    }),
  ],
  ["Nano", FUNCTIONAL],
  ["Lambda", FUNCTIONAL],
  ["NanoMl", LISP],
  ["TypedUscheme", LISP],
  ["X86", BLOCKS],
  ["Allocated", BLOCKS],
  ["Framed", BLOCKS],
  [
    "Assembly",
    grammar({
      comment: String.raw`^ *\.[a-z_0-9]+(?= |$)`,
      string: STRING,
      keyword: "^ +[a-z]+",
      type: String.raw`^\S+:|\.L[\w.]*`,
      register: REGISTER,
    }),
  ],
  [
    "RON",
    grammar({
      comment: String.raw`"\d+:\d+-[\d:@]+"`,
      string: STRING,
      keyword: "[a-z_]+(?=:)",
      type: CAPITALIZED,
    }),
  ],
]);

/**
 * The kind of each unit of `text`, as an index into `KINDS`.
 * @param {string} text
 * @param {string} language
 */
export function colour(text, language) {
  const kinds = new Uint8Array(text.length);
  for (const token of text.matchAll(GRAMMARS.get(language) ?? TREE)) {
    const kind = token.findIndex((group, index) => index > 0 && group !== undefined);
    if (kind > 0) kinds.fill(kind, token.index, token.index + token[0].length);
  }
  return kinds;
}
