/** KaTeX, which the page loads only when it shows a formula. */
import katex from 'katex';
import 'katex/dist/katex.css';

const maxCharacters = 20_000;

/** Builds DOM nodes, since the content security policy blocks the style attributes in KaTeX's HTML. */
export function typeset(element: HTMLElement, tex: string): void {
  if (tex.length > maxCharacters) {
    element.textContent = 'Too long to typeset.';
    return;
  }
  try {
    // Inline, so that a long equation breaks over lines.
    katex.render(`\\displaystyle ${tex}`, element, { strict: 'ignore', maxSize: 10 });
  } catch {
    // A TeX name from the file that KaTeX does not know.
    element.textContent = tex;
  }
}
