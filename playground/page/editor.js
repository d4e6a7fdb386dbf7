// CodeMirror, with the explorer's colours.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { searchKeymap } from "@codemirror/search";
import { EditorState, RangeSetBuilder, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  ViewPlugin,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";

import { KINDS, colour } from "../../lab/src/explore/script/colour.js";
import { byId } from "../../lab/src/explore/script/dom.js";

/** @import { DecorationSet, ViewUpdate } from "@codemirror/view" */

const COMMENTS = new Map([
  ["Garter", "//"],
  ["NanoMl", ";"],
  ["TypedUscheme", ";"],
]);
const TOKENS = KINDS.map((kind) => Decoration.mark({ class: kind }));

export const editor = new EditorView({ parent: byId("editor") });

/**
 * Starts on another text, which Undo cannot leave.
 * @param {string} doc
 * @param {string} language
 * @param {import("@codemirror/state").Extension} more
 */
export function edit(doc, language, more) {
  const extensions = [
    lineNumbers(),
    history(),
    bracketMatching(),
    highlightSpecialChars(),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
    EditorState.languageData.of(() => [
      { commentTokens: { line: COMMENTS.get(language) ?? "--" } },
    ]),
    // Tab is left alone, so that it leads on through the page.
    keymap.of([
      ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
      ...historyKeymap,
      ...searchKeymap,
    ]),
    // Left to replace a selection that ends at an error's message, Chromium adds a line.
    EditorView.domEventHandlers({
      beforeinput({ inputType, data }, { state }) {
        if (inputType !== "insertText" || data === null || state.selection.main.empty) return false;
        editor.dispatch(state.replaceSelection(data), {
          userEvent: "input.type",
          scrollIntoView: true,
        });
        return true;
      },
    }),
    more,
    colours(language),
  ];
  editor.setState(EditorState.create({ doc, extensions }));
}

/** @param {string} language */
function colours(language) {
  const plugin = (/** @type {EditorView} */ view) => {
    let kinds = colour(view.state.doc.toString(), language);
    const paint = () => {
      /** @type {RangeSetBuilder<Decoration>} */
      const tokens = new RangeSetBuilder();
      for (const { from, to } of view.visibleRanges) {
        for (let start = from, end = from + 1; start < to; end += 1) {
          if (end < to && kinds[end] === kinds[start]) continue;
          if (kinds[start]) tokens.add(start, end, TOKENS[kinds[start]]);
          start = end;
        }
      }
      return tokens.finish();
    };
    return {
      decorations: paint(),
      /** @param {ViewUpdate} update */
      update({ docChanged, viewportChanged, state }) {
        if (docChanged) kinds = colour(state.doc.toString(), language);
        if (docChanged || viewportChanged) this.decorations = paint();
      },
    };
  };
  return ViewPlugin.define(plugin, { decorations: (it) => it.decorations });
}

/** Decorations that are replaced all at once, and move with the text meanwhile. */
export function layer() {
  /** @type {import("@codemirror/state").StateEffectType<DecorationSet>} */
  const replace = StateEffect.define();
  const extension = StateField.define({
    create: () => Decoration.none,
    update: (old, { effects, changes }) =>
      effects.find((it) => it.is(replace))?.value ?? old.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });
  /** @param {import("@codemirror/state").Range<Decoration>[]} ranges */
  const show = (ranges) => editor.dispatch({ effects: replace.of(Decoration.set(ranges, true)) });
  return { extension, show };
}
