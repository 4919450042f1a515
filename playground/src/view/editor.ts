// The two CodeMirror editors. Tab is left to the browser, so that it moves on from either.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Language, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

import type { Fix, Message, Span } from "../protocol";

const SEVERITIES = { error: "error", review: "warning", warning: "warning", info: "info" } as const;

function shared(label: string): Extension {
  return [
    lineNumbers(),
    highlightSpecialChars(),
    syntaxHighlighting(classHighlighter),
    keymap.of(defaultKeymap),
    EditorView.contentAttributes.of({ "aria-label": label }),
  ];
}

export class Input {
  private readonly view: EditorView;

  constructor(
    parent: HTMLElement,
    /** `isNewFile` says that the edit has replaced all of the text. */
    private readonly onEdit: (isNewFile: boolean) => void,
  ) {
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts afresh, with nothing to undo. */
  open(text: string, language: Language, hint: string): void {
    const listener = EditorView.updateListener.of((update) => {
      if (!update.docChanged) return;
      let isNewFile = false;
      update.changes.iterChangedRanges((from, to) => (isNewFile ||= to - from === update.startState.doc.length));
      this.onEdit(isNewFile);
    });
    const editing = [history(), keymap.of(historyKeymap), lintGutter(), placeholder(hint), listener];
    this.view.setState(EditorState.create({ doc: text, extensions: [shared("Your file"), language, editing] }));
  }

  /** Replaces the text in a way that can be undone. */
  replace(text: string): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true });
    if (!text) this.view.focus();
  }

  underline(messages: Message[]): void {
    const diagnostics = messages.flatMap(({ level, text, remedy, span }): Diagnostic[] => {
      const message = remedy ? `${text}\n${remedy}` : text;
      return span ? [{ from: span.start, to: span.end, severity: SEVERITIES[level], message }] : [];
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  lineOf(span: Span): number {
    return this.view.state.doc.lineAt(span.start).number;
  }

  select({ start, end }: Span): void {
    this.view.dispatch({ selection: { anchor: end, head: start }, scrollIntoView: true });
    this.view.focus();
  }

  apply({ edits }: Fix): void {
    this.view.dispatch({ changes: edits.map(([span, insert]) => ({ from: span.start, to: span.end, insert })) });
  }
}

export class Output {
  private readonly view: EditorView;
  private readonly language = new Compartment();

  constructor(parent: HTMLElement) {
    const extensions = [shared("Result"), EditorState.readOnly.of(true), this.language.of([])];
    this.view = new EditorView({ parent, extensions });
  }

  /** Replaces only what differs, so that the view stays where it is scrolled to. */
  show(text: string, language: Language): void {
    const old = this.view.state.doc.toString();
    const most = Math.min(old.length, text.length);
    let [start, end] = [0, 0];
    while (start < most && old[start] === text[start]) start += 1;
    while (start + end < most && old[old.length - 1 - end] === text[text.length - 1 - end]) end += 1;
    this.view.dispatch({
      changes: { from: start, to: old.length - end, insert: text.slice(start, text.length - end) },
      effects: this.language.get(this.view.state) === language ? [] : this.language.reconfigure(language),
    });
  }
}
