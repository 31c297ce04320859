import { existsSync } from 'node:fs';
import katex from 'katex';
import type { Token } from 'marked';
import { expect, test } from 'vitest';
import { findAnalysis, parseOptions } from '../../src-main/analyses/catalogue.ts';
import { analyses } from '../support/analysis.ts';
import { findTokens, resolveManualLink, isFormula, readSections } from '../../src-renderer/screens/help/markdown.ts';
import { createSearch, listPassages } from '../../src-renderer/screens/help/search.ts';
import { parseShellCommands, docsPages, isScript, resolveDocsPath, pages, findPageTokens } from './pages.ts';

const isLink = ({ type }: Token) => type === 'link' || type === 'image';

test('every analysis has an entry with a formula on the page of its group', () => {
  const lacking = analyses.filter(({ id, group }) => {
    const entry = pages.get(`formulas/${group}.md`)?.find(({ anchor }) => anchor === id);
    return findTokens(entry?.body ?? [], isFormula).length === 0;
  });
  expect(lacking.map(({ id }) => id)).toEqual([]);
});

test('every analysis has an entry in the reference of its group, which F1 opens', () => {
  const lacking = analyses.filter(
    ({ id, group }) => !pages.get(`reference/${group}.md`)?.some(({ anchor }) => anchor === id),
  );
  expect(lacking.map(({ id }) => id)).toEqual([]);
});

test('every formula typesets, and none is left as text', () => {
  for (const path of pages.keys()) {
    for (const { text } of findPageTokens(path, isFormula)) {
      expect(() => katex.renderToString(text, { strict: 'error' }), `${path}: ${text}`).not.toThrow();
    }
    const stray = findPageTokens(path, (token) => token.type === 'text' && !token.tokens && /\$$|^\$/.test(token.text));
    expect(stray, path).toEqual([]);
  }
});

test('every link, anchor and image resolves', () => {
  const broken = [...pages.keys()].flatMap((path) =>
    findPageTokens(path, isLink).flatMap(({ href }) => {
      const target = resolveManualLink(path, href);
      if (!target) return [];
      const hasAnchor = pages.get(target.path)?.some(({ anchor }) => anchor === target.anchor);
      return (target.anchor ? hasAnchor : existsSync(resolveDocsPath(target.path))) ? [] : [`${path}: ${href}`];
    }),
  );
  expect(broken).toEqual([]);
});

test('every call in the manual names an analysis, and options that it accepts', () => {
  const calls = docsPages
    .flatMap((path) => findPageTokens(path, isScript).flatMap(({ text }) => parseShellCommands(text)))
    .filter(
      (commandArguments) =>
        commandArguments[1] === 'run' &&
        commandArguments.includes('--options') &&
        !commandArguments.includes('--preset'),
    );
  expect(calls.length).toBeGreaterThan(50);
  for (const commandArguments of calls) {
    const options = JSON.parse(commandArguments[commandArguments.indexOf('--options') + 1]);
    expect(() => parseOptions(findAnalysis(commandArguments[2]), options), commandArguments.join(' ')).not.toThrow();
  }
});

test('the contents list every page once', () => {
  const listed = findPageTokens('README.md', isLink).map(({ href }) => href);
  const expected = docsPages.filter((path) => path !== 'README.md' && !/^(reference|verification)\//.test(path));
  expect(listed.sort()).toEqual([...expected, '../examples/README.md'].sort());
});

test('the index of analyses links to every page of the reference', () => {
  const linked = findPageTokens('analyses.md', isLink).map(({ href }) => href.split('#')[0]);
  expect(docsPages.filter((path) => path.startsWith('reference/') && !linked.includes(path))).toEqual([]);
});

test('anchors are those that GitHub gives', () => {
  const sections = readSections(
    "# Palmegiani's `models`: A–B (2016)\n\n## Notes\n\n```sh\n# A comment\n```\n\n## Notes",
  );
  expect(sections.map(({ anchor }) => anchor)).toEqual(['palmegianis-models-ab-2016', 'notes', 'notes-1']);
});

test('search requires every word, ignores dashes and accents, and puts titles first', () => {
  const text = '# Factors\n\nCounted by Hallin–Liška.\n\n## Hallin and Liška\n\nA penalty.\n\n## Hallin alone\n\nNo.';
  const hits = createSearch(listPassages('factors.md', readSections(text)))('hallin-liska');
  expect(hits.map(({ address }) => address)).toEqual(['factors.md#hallin-and-liška', 'factors.md#factors']);
});
