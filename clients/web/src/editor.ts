// CodeMirror, with hovers and completions from the engine.

import { acceptCompletion, autocompletion, closeBrackets, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintKeymap } from "@codemirror/lint";
import { EditorSelection, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, highlightSpecialChars, hoverTooltip, keymap, lineNumbers, MatchDecorator, type Tooltip, ViewPlugin } from "@codemirror/view";
import type { Range } from "./calls";
import { element, sentence } from "./dom";
import { call } from "./engine";

/** Past this, each key press would wait for a completion that nobody wants. */
const MOST_ASSISTED = 1 << 20;

const INVISIBLE = /[\u00a0\u2000-\u200f\u202f\u2060\u3000]/g;

const lighting = StateEffect.define<Range[]>();
const lit = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, change) {
    const ranges = change.effects.find((effect) => effect.is(lighting))?.value as Range[] | undefined;
    const mark = ({ from, to }: Range) => Decoration.mark({ class: "lit" }).range(from, to);
    return ranges ? Decoration.set(ranges.filter((it) => it.from < it.to).map(mark), true) : marks.map(change.changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

// Only the visible lines are coloured, so a large text costs no more than a small one.
const strings = new MatchDecorator({
  regexp: /"(?:[^"\\]|\\.)*"(?=(\s*:)?)/g,
  decoration: (match) => Decoration.mark({ class: match[1] ? "key" : "string" }),
});
const colours = ViewPlugin.define(
  (view) => ({
    marks: strings.createDeco(view),
    update(change) {
      this.marks = strings.updateDeco(change, this.marks);
    },
  }),
  { decorations: (plugin) => plugin.marks },
);

async function hover(view: EditorView, at: number): Promise<Tooltip | null> {
  const found = view.state.doc.length <= MOST_ASSISTED && (await call("hover", textOf(view), { at }));
  if (!found) return null;
  return { pos: found.range.from, end: found.range.to, create: () => ({ dom: element("div", "meaning", sentence(found.meaning)) }) };
}

async function complete({ state, pos, explicit }: CompletionContext): Promise<CompletionResult | null> {
  if (state.doc.length > MOST_ASSISTED || !(explicit || /["\w:]/.test(state.sliceDoc(pos - 1, pos)))) return null;
  const words = await call("complete", state.doc.toString(), { at: pos });
  const options = words.map(({ word, insert, meaning, range }) => ({
    label: word,
    info: meaning ? () => sentence(meaning) : undefined,
    apply(view: EditorView): void {
      // More may have been typed since the engine was asked.
      const to = range.to + view.state.doc.length - state.doc.length;
      view.dispatch({ changes: { from: range.from, to, insert }, selection: { anchor: range.from + insert.length } });
    },
  }));
  return words[0] ? { from: words[0].range.from, options } : null;
}

export function editor(parent: HTMLElement, labelId: string, onChange: () => void): EditorView {
  return new EditorView({
    parent,
    extensions: [
      [lineNumbers(), history(), closeBrackets(), colours, lit, EditorView.lineWrapping, highlightSpecialChars({ addSpecialChars: INVISIBLE })],
      // Nothing is selected until the user picks it, so a bare Enter never adds a permission.
      [hoverTooltip(hover), autocompletion({ override: [complete], icons: false, selectOnOpen: false })],
      keymap.of([{ key: "Tab", run: acceptCompletion }, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ "aria-labelledby": labelId, tabindex: "0" }),
      EditorView.updateListener.of((update) => update.docChanged && onChange()),
    ],
  });
}

export const textOf = (view: EditorView): string => view.state.doc.toString();

export function replaceText(view: EditorView, insert: string): void {
  // Without this, a selection would grow to cover the whole new text.
  const anchor = Math.min(view.state.selection.main.from, view.state.toText(insert).length);
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, selection: { anchor } });
}

export function light(view: EditorView, ranges: Range[]): void {
  // The view stays put while the user is typing in it.
  const [first] = ranges;
  // On a phone, scrolling would move the whole page away from the form.
  const mayScroll = !view.hasFocus && !matchMedia("(max-width: 760px)").matches;
  const scroll = first && mayScroll ? [EditorView.scrollIntoView(EditorSelection.range(first.to, first.from))] : [];
  view.dispatch({ effects: [lighting.of(ranges), ...scroll] });
}

export function reveal(view: EditorView, { from, to }: Range): void {
  view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
  view.focus();
}
