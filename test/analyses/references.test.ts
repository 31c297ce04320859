import { expect, test } from 'vitest';
import { analyses } from '../support/analysis.ts';

const initials = String.raw`\p{Lu}\.(?:[ -]\p{Lu}\.)*`;
const surname = String.raw`\p{Lu}[\p{L}-]+(?: \p{Lu}\p{Ll}+)?`;
const authors = `${surname}, ${initials}(?:(?:, ${initials} ${surname})* and ${initials} ${surname})?`;
/** `Hansen, P. R., A. Lunde and J. M. Nason (2011). Title. Journal 79, 453–497.` An undated paper has no year. */
const form = new RegExp(String.raw`^${authors}(?: \(\d{4}\)\.|\.|(?<=\.)) \p{Lu}[^"&]+\. \p{Lu}[^"&()]+\.$`, 'u');

const references = [...new Set(analyses.flatMap((each) => each.references))];

test('references have one form, since a report lists those of all its runs together', () => {
  expect(references.filter((reference) => !form.test(reference))).toEqual([]);
});

test('no work is cited in two ways', () => {
  const starts = references.map((reference) => reference.slice(0, reference.indexOf(')') + 30).toLowerCase());
  expect(starts.filter((start, index) => starts.indexOf(start) < index)).toEqual([]);
});
