import { Parser, Renderer, type Token } from 'marked';
import { typeset } from '../model/typeset.ts';
import { openHelp } from './help.svelte.ts';
import { resolveManualLink } from './markdown.ts';
import { images, paths } from './pages.ts';

const plain = new Renderer();
const escapeHtml = (text: string): string => plain.text({ type: 'text', raw: text, text });

function renderHtml(path: string, tokens: Token[]): string {
  const renderer = new Renderer();
  renderer.html = ({ text }) => escapeHtml(text);
  renderer.code = ({ text, lang }) =>
    lang === 'math' ? `<div class="formula">${escapeHtml(text)}</div>` : `<pre><code>${escapeHtml(text)}</code></pre>`;
  renderer.image = ({ href, text }) =>
    `<img src="${images.get(resolveManualLink(path, href)?.path ?? '')}" alt="${escapeHtml(text)}" loading="lazy">`;
  renderer.link = ({ href, tokens: label }) => {
    const target = resolveManualLink(path, href);
    const labelHtml = renderer.parser.parseInline(label);
    // The window goes nowhere but to the manual's pages, so the reader is given any other address to copy.
    if (!target) return labelHtml === href ? labelHtml : `${labelHtml} (${escapeHtml(href)})`;
    return paths.includes(target.path)
      ? `<a href="#${escapeHtml(`${target.path}#${target.anchor}`)}">${labelHtml}</a>`
      : labelHtml;
  };
  const renderers = {
    formula: ({ text }: Token & { text?: string }) => `<span class="formula">${escapeHtml(text ?? '')}</span>`,
  };
  return Parser.parse(tokens, { renderer, extensions: { renderers, childTokens: {} } });
}

/** Fills an element with part of the page at `path`: its formulas typeset, its links opening the help. */
export function showMarkdown(element: HTMLElement, path: string, tokens: Token[]): void {
  element.innerHTML = renderHtml(path, tokens);
  for (const formula of element.querySelectorAll<HTMLElement>('.formula')) {
    typeset(formula, formula.tagName === 'DIV' ? formula.textContent : `\\textstyle ${formula.textContent}`);
  }
  for (const link of element.querySelectorAll('a')) {
    link.onclick = (event) => {
      event.preventDefault();
      openHelp(decodeURIComponent(link.hash.slice(1)));
    };
  }
}
