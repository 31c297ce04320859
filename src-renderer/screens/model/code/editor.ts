/** CodeMirror, set up for a model. It is large, so the page loads this module only when it shows one. */
import { autocompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { lintGutter, nextDiagnostic, setDiagnostics } from '@codemirror/lint';
import { highlightSelectionMatches, openSearchPanel, search, searchKeymap } from '@codemirror/search';
import { Compartment, EditorState, type ChangeSpec } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import type { SourceLocation } from '../../../../src-main/contract/errors.ts';
import type { ModelCheck, ModelNames } from '../../../../src-main/contract/model-operations.ts';
import { buildEditorDiagnostics, findTokenRange } from './diagnostics.ts';
import { createDynareLanguage } from './dynare.ts';
import { theme } from './theme.ts';

const searchPhrases = {
  next: 'Next',
  previous: 'Previous',
  'match case': 'Case',
  regexp: 'Regex',
  'by word': 'Word',
  replace: 'Replace',
  'replace all': 'Replace all',
};

/** The one replacement that turns a text into another, so that the cursor and the scroll stay where they can. */
function computeTextChange(before: string, after: string): ChangeSpec {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}

/**
 * When Chromium replaces highlighted text itself, it adds a style attribute, which the content security policy blocks.
 */
function typeOverSelection({ inputType, data }: InputEvent, view: EditorView): boolean {
  if (inputType !== 'insertText' || data === null || view.state.selection.main.empty) return false;
  view.dispatch(view.state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
  return true;
}

export class CodeEditor {
  readonly #view: EditorView;
  readonly #language = new Compartment();
  /** Keeps the cursor visible when the status panel grows. */
  readonly #resizing = new ResizeObserver(() => {
    if (this.#view.hasFocus) this.#view.dispatch({ scrollIntoView: true });
  });
  #text: string;
  #names = '';

  /** In a shadow root CodeMirror uses constructed style sheets, which the content security policy allows. */
  constructor(host: HTMLElement, text: string, onchange: (text: string) => void) {
    const root = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
    this.#text = text;
    this.#view = new EditorView({
      root,
      parent: root,
      doc: text,
      extensions: [
        lintGutter(),
        lineNumbers(),
        EditorView.lineWrapping,
        history(),
        highlightActiveLine(),
        highlightSelectionMatches(),
        bracketMatching(),
        search({ top: true }),
        EditorState.phrases.of(searchPhrases),
        autocompletion({ icons: false }),
        keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, { key: 'F8', run: nextDiagnostic }]),
        this.#language.of(createDynareLanguage(undefined)),
        theme,
        EditorView.contentAttributes.of({ 'aria-label': 'Text of the model', tabindex: '0' }),
        EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
        // A dropped file is the window's to import, and is not pasted into the text.
        EditorView.domEventHandlers({ drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length) }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          const changed = docChanged ? state.doc.toString() : this.#text;
          if (changed !== this.#text) onchange((this.#text = changed));
        }),
      ],
    });
    this.#resizing.observe(host);
  }

  /** One step, which the user can undo. */
  setText(text: string): void {
    if (text === this.#text) return;
    const changes = computeTextChange(this.#text, text);
    this.#text = text;
    this.#view.dispatch({ changes, annotations: isolateHistory.of('full') });
  }

  setNames(names: ModelNames | undefined): void {
    const key = JSON.stringify([names?.variables, names?.shocks, names?.parameters]);
    if (key === this.#names) return;
    this.#names = key;
    this.#view.dispatch({ effects: this.#language.reconfigure(createDynareLanguage(names)) });
  }

  /** @param check Of the text as it now stands. */
  mark(check: ModelCheck): void {
    const { state } = this.#view;
    this.#view.dispatch(setDiagnostics(state, buildEditorDiagnostics(state.doc, check)));
  }

  goTo(location: SourceLocation): void {
    const { from } = findTokenRange(this.#view.state.doc, location);
    this.#view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: 'center' }) });
    this.#view.focus();
  }

  find(): void {
    openSearchPanel(this.#view);
  }

  destroy(): void {
    this.#resizing.disconnect();
    this.#view.destroy();
  }
}
