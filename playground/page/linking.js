// The editor in the place of the explorer's source: it points at the views, and they light it up.

import { Decoration, EditorView } from "@codemirror/view";

import { showProgram } from "../../lab/src/explore/script/main.js";
import { editing, pointAt } from "../../lab/src/explore/script/pointing.js";
import { reachOf } from "../../lab/src/explore/script/program.js";
import { editor, layer } from "./editor.js";
import { innermost, spanOf } from "./places.js";

/** @import { Text } from "@codemirror/state" */
/** @import { Data, PlaceId } from "../../lab/src/explore/script/data.js" */

const [lights, verdicts] = [layer(), layer()];

/** @type {{doc?: Text, spans: {from: number, to: number, place: PlaceId}[]}} What the views show. */
let linked = { spans: [] };
/** @type {PlaceId | undefined} */
let underMouse;
let isLoading = false;

/** The places of the views are those of the text only until it changes. */
function spans() {
  return linked.doc === editor.state.doc ? linked.spans : [];
}

/**
 * Has the views show what became of the editor's text.
 * @param {Data} data
 */
export function link(data) {
  const { doc } = editor.state;
  linked = {
    doc,
    spans: data.places.map(([, , written], place) => ({ ...spanOf(doc, written), place })),
  };
  [isLoading, underMouse] = [true, undefined];
  showProgram(data);
  isLoading = false;
}

/** @param {number} at */
function spanAt(at) {
  return editor.state.sliceDoc(at, at + 1).trim() ? innermost(spans(), at) : undefined;
}

editing.light = (place, mayScroll) => {
  const span = place === undefined ? undefined : spans().at(reachOf(place));
  lights.show(
    span && span.from < span.to
      ? [Decoration.mark({ class: "lit" }).range(span.from, span.to)]
      : [],
  );
  // Only the editor scrolls, and never the page or from under the typist's hands.
  if (!span || !mayScroll || isLoading) return;
  const [{ top, bottom }, scroller] = [editor.lineBlockAt(span.from), editor.scrollDOM];
  if (top < scroller.scrollTop || bottom > scroller.scrollTop + scroller.clientHeight) {
    scroller.scrollTop = top - scroller.clientHeight / 3;
  }
};

editing.mark = (mark) =>
  verdicts.show(
    spans().flatMap(({ from, to, place }) => {
      const verdict = mark?.(place);
      // An operation is marked at its start, so that those inside it show too.
      const end = Math.min(to, editor.state.doc.lineAt(from).to);
      return verdict && verdict !== "blamed" && from < end
        ? Decoration.mark({ class: verdict }).range(from, end)
        : [];
    }),
  );

editing.atCaret = () => {
  const { doc, selection } = editor.state;
  const { head } = selection.main;
  const near = head > 0 ? [spanAt(head), spanAt(head - 1)] : [];
  const inLine = near
    .filter((it) => it !== undefined)
    .filter((it) => it.to <= doc.lineAt(it.from).to);
  return inLine.sort((a, b) => a.to - a.from - (b.to - b.from)).at(0)?.place;
};

/** @param {PlaceId | undefined} place */
function hover(place) {
  if (place !== underMouse) pointAt((underMouse = place));
}

export const linking = [
  lights.extension,
  verdicts.extension,
  EditorView.domEventObservers({
    mousemove({ clientX: x, clientY: y, buttons }) {
      const at = editor.posAtCoords({ x, y }) ?? 0;
      const holds = (/** @type {number} */ each) => {
        const box = each >= 0 ? editor.coordsForChar(each) : null;
        return box && box.left <= x && x <= box.right && box.top - 3 <= y && y <= box.bottom + 3;
      };
      const character = [at, at - 1].find(holds);
      if (!buttons) hover(character === undefined ? undefined : spanAt(character)?.place);
    },
    mouseleave: () => hover(undefined),
  }),
  // The editor takes no change while it tells of one.
  EditorView.updateListener.of(
    ({ selectionSet }) => selectionSet && queueMicrotask(() => pointAt((underMouse = undefined))),
  ),
];
