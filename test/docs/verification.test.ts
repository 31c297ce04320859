import { expect, test } from 'vitest';
import { findSectionPage, listReplicationNames, replaceSection } from '../replication/sections.ts';
import { docsPages, findPageTokens, pages } from './pages.ts';

test('every replication has a section on a page of the manual', () => {
  for (const name of listReplicationNames()) expect(() => findSectionPage(name)).not.toThrow();
});

test('the opening table links to every section of the details', () => {
  const linked = findPageTokens('verification.md', ({ type }) => type === 'link').map(({ href }) => href);
  const sections = docsPages
    .filter((path) => path.startsWith('verification/'))
    .flatMap((path) => pages.get(path)!.flatMap(({ depth, anchor }) => (depth === 2 ? [`${path}#${anchor}`] : [])));
  expect(sections.length).toBeGreaterThan(listReplicationNames().length);
  expect(sections.filter((address) => !linked.includes(address))).toEqual([]);
});

test('a regenerated section leaves the rest of its page unchanged', () => {
  const formatPage = (text: string) => `# Title\n\nIntroduction.\n\n<!-- a -->\n\n${text}\n\n<!-- a-b -->\n\nKept.\n`;
  expect(replaceSection(formatPage('Old.'), 'a', 'New.')).toBe(formatPage('New.'));
});
