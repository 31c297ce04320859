/** The editor's theme. CSS variables are inherited by the shadow root, so it follows the page's light or dark theme. */
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const tintColour = (colour: string, percent: number): string =>
  `color-mix(in srgb, var(${colour}) ${percent}%, transparent)`;
const violet = 'color-mix(in oklch, var(--accent), var(--danger))';
const prose = '13px/1.35 "Source Sans 3", system-ui, sans-serif';
const control = {
  border: '1px solid var(--edge)',
  borderRadius: 'var(--radius)',
  background: 'var(--paper)',
  color: 'inherit',
  font: 'inherit',
};

const highlighting = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
  { tag: tags.string, color: 'var(--muted)' },
  { tag: tags.keyword, color: 'var(--accent)', fontWeight: '600' },
  { tag: tags.atom, color: 'var(--accent)' },
  { tag: tags.number, color: violet },
  { tag: tags.meta, color: violet, fontWeight: '600' },
  { tag: tags.propertyName, color: 'var(--good)' },
  { tag: tags.labelName, color: 'var(--warning)' },
]);

const frame = EditorView.theme({
  '&': { height: '100%' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { font: '12.5px/20px var(--monospace)', scrollbarWidth: 'thin' },
  '.cm-content': { padding: '10px 0', caretColor: 'var(--ink)' },
  // What wraps is indented, so that it is not taken for a line of its own.
  '.cm-line': { paddingLeft: 'calc(6px + 6ch)', textIndent: '-6ch' },
  '.cm-gutters': { border: 'none', background: 'var(--paper)', color: 'var(--muted)' },
  '.cm-lineNumbers .cm-gutterElement': { padding: '0 8px 0 0' },
  '.cm-activeLine, .cm-activeLineGutter': { background: 'none' },
  '&.cm-focused .cm-activeLine': { background: tintColour('--accent', 8) },
  '.cm-selectionMatch, &.cm-focused .cm-matchingBracket': { background: tintColour('--accent', 20) },
  '.cm-searchMatch': { background: tintColour('--warning', 22) },
  '.cm-searchMatch-selected': { outline: '1px solid var(--warning)' },

  '.cm-panels': { borderColor: 'var(--line)', background: 'var(--panel)', color: 'inherit', font: prose },
  '.cm-textfield, .cm-button, .cm-button:active': control,
  '.cm-panel.cm-search': { padding: '4px 20px 4px 16px' },
  '.cm-panel.cm-search .cm-textfield': { width: '130px' },
  '.cm-panel.cm-search .cm-button': { padding: '0.2em 0.6em' },
  '.cm-panel.cm-search [name=select]': { display: 'none' },
  '.cm-panel.cm-search label': { fontSize: 'inherit' },
  '.cm-panel.cm-search label input': { verticalAlign: 'middle' },
  '.cm-panel button[name=close]': { color: 'inherit', fontSize: '18px' },

  '.cm-tooltip': { ...control, boxShadow: 'var(--shadow)', font: prose },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { font: '12.5px/1.6 var(--monospace)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: 'var(--accent-wash)',
    color: 'inherit',
  },
  '.cm-completionDetail': { marginLeft: '10px', color: 'var(--muted)', font: prose },

  // CodeMirror's own marks are data: images, which the content security policy blocks.
  '.cm-lintRange': { backgroundImage: 'none', textDecorationSkipInk: 'none', textUnderlineOffset: '3px' },
  '.cm-lintRange-error': {
    textDecorationLine: 'underline',
    textDecorationStyle: 'wavy',
    textDecorationColor: 'var(--danger)',
    backgroundColor: tintColour('--danger', 14),
  },
  '.cm-lintRange-info': {
    textDecorationLine: 'underline',
    textDecorationStyle: 'dotted',
    textDecorationColor: 'var(--muted)',
  },
  '.cm-gutter-lint': { width: '16px' },
  '.cm-gutter-lint .cm-gutterElement': { padding: '6px 0 0 6px' },
  '.cm-lint-marker': { content: 'normal', width: '8px', height: '8px', borderRadius: '50%', background: 'var(--edge)' },
  '.cm-lint-marker-error': { background: 'var(--danger)' },
  '.cm-diagnostic': { maxWidth: '380px', padding: '6px 10px' },
  '.cm-diagnostic-error': { borderLeft: '3px solid var(--danger)' },
  '.cm-diagnostic-info': { borderLeft: '3px solid var(--edge)' },
});

export const theme = [frame, syntaxHighlighting(highlighting)];
