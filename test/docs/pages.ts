import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Token } from 'marked';
import { findTokens, readSections } from '../../src-renderer/screens/help/markdown.ts';

/** Paths start from docs/, as they do in the window. */
export const resolveDocsPath = (path: string) => resolve(import.meta.dirname, '../../docs', path);

export const docsPages = (readdirSync(resolveDocsPath('.'), { recursive: true }) as string[])
  .filter((path) => path.endsWith('.md'))
  .map((path) => path.replaceAll('\\', '/'));

export const pages = new Map(
  [...docsPages, '../README.md', '../examples/README.md'].map((path) => [
    path,
    readSections(readFileSync(resolveDocsPath(path), 'utf8')),
  ]),
);

export function findPageTokens(path: string, predicate: (token: Token) => boolean): any[] {
  return findTokens(
    pages.get(path)!.flatMap(({ body }) => body),
    predicate,
  );
}

export const isScript = (token: Token) => token.type === 'code' && token.lang === 'sh';

/** The words of each command, as a shell splits them. The pages quote with single quotes alone. */
export function parseShellCommands(script: string) {
  const lines = script.replaceAll('\\\n', ' ').match(/(?:'[^']*'|[^'\n])+/g)!;
  return lines.map((line) => line.match(/'[^']*'|\S+/g)!.map((word) => word.replaceAll("'", '')));
}
