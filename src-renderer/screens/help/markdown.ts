/** The manual's Markdown, read as GitHub reads it: the same anchors, and formulas in `math` fences and $`…`$. */
import Slugger from 'github-slugger';
import { Marked, type Token, type TokenizerExtension } from 'marked';

const inlineFormula: TokenizerExtension = {
  name: 'formula',
  level: 'inline',
  start: (source) => source.indexOf('$`'),
  tokenizer(source) {
    const match = /^\$`([^`]+)`\$/.exec(source);
    return match ? { type: 'formula', raw: match[0], text: match[1] } : undefined;
  },
};

const markdown = new Marked({ extensions: [inlineFormula] });

/** A heading and what stands between it and the next. */
export interface Section {
  readonly title: string;
  readonly anchor: string;
  readonly depth: number;
  readonly body: Token[];
}

export function isFormula(token: Token): boolean {
  return token.type === 'formula' || (token.type === 'code' && token.lang === 'math');
}

export function extractPlainText(tokens: readonly Token[]): string {
  const parts = tokens.map((token) => {
    if (token.type === 'list') return extractPlainText(token.items);
    if (token.type === 'table')
      return [token.header, ...token.rows]
        .flat()
        .map((cell) => extractPlainText(cell.tokens))
        .join(' · ');
    if (isFormula(token)) return '…';
    const text =
      'tokens' in token && token.tokens ? extractPlainText(token.tokens) : 'text' in token ? token.text : ' ';
    return token.type === 'list_item' ? `${text} ` : text;
  });
  return parts.join('').replace(/\s+/g, ' ');
}

/** A page begins with its title, so the first section names it. */
export function readSections(text: string): Section[] {
  const slugger = new Slugger();
  const sections: Section[] = [];
  for (const token of markdown.lexer(text)) {
    if (token.type === 'heading') {
      const title = extractPlainText(token.tokens ?? []);
      sections.push({ title, anchor: slugger.slug(title), depth: token.depth, body: [] });
    } else sections.at(-1)?.body.push(token);
  }
  return sections;
}

export function findTokens(tokens: Token[], predicate: (token: Token) => boolean): Token[] {
  const found: Token[] = [];
  void markdown.walkTokens(tokens, (token) => void (predicate(token) && found.push(token)));
  return found;
}

/**
 * Where a link on the page `from` leads. Both paths start from docs/, so the examples are `../examples/README.md`.
 * @returns Nothing for a link that leaves this machine.
 */
export function resolveManualLink(from: string, link: string): { path: string; anchor: string } | undefined {
  const target = new URL(link, new URL(from, 'file:///docs/'));
  if (target.protocol !== 'file:') return undefined;
  const path = decodeURIComponent(target.pathname);
  return {
    path: path.startsWith('/docs/') ? path.slice('/docs/'.length) : `..${path}`,
    anchor: decodeURIComponent(target.hash.slice(1)),
  };
}
