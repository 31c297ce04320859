import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { shortenSimilarNames } from '../../src-main/presentation/short-names.ts';
import { searchItems, type Choice } from '../../src-renderer/components/choices.ts';
import { createSearch } from '../../src-renderer/screens/help/search.ts';

const searchNames = (choices: Choice[], query: string) =>
  searchItems(choices, query, (choice) => choice).map(({ value }) => value);

test('a series is found by any part of its name or by words of its description, the exact name first', () => {
  const choices = [
    { value: 'CPILFESL', detail: 'Core consumer prices' },
    { value: 'A191RGDP' },
    { value: 'GDPC1' },
    { value: 'GDP' },
    { value: '%' },
  ];

  expect(searchNames(choices, 'gdp')).toEqual(['GDP', 'GDPC1', 'A191RGDP']);
  expect(['lfe', 'price core', 'core wage', '%'].map((query) => searchNames(choices, query))).toEqual([
    ['CPILFESL'],
    ['CPILFESL'],
    [],
    ['%'],
  ]);
});

test('"inflation" finds price indexes, by description or by FRED code alone, and no deflated quantity', () => {
  const rows = parse<Record<string, string>>(readFileSync('examples/data/us-quarterly-series.csv'), { columns: true });
  const described = rows.map(({ name, description }) => ({ value: name, detail: description }));
  const codes = [
    'GDPC1',
    'PCECC96',
    'PCECTPI',
    'PCEPILFE',
    'GDPCTPI',
    'DGDSRG3Q086SBEA',
    'CPIAUCSL',
    'WPSFD49207',
    'CP3M',
  ];

  expect(searchNames(described, 'inflation')).toEqual(
    expect.arrayContaining(['GDPDEF', 'PCEPILFE', 'CPIAUCSL', 'PPIACO']),
  );
  expect(searchNames(described, 'inflation').filter((name) => name.endsWith('_R'))).toEqual([]);
  expect(
    searchNames(
      codes.map((value) => ({ value })),
      'inflation',
    ),
  ).toEqual(codes.slice(2, -1));
});

test('names that share a long prefix are labelled by where they differ', () => {
  const names = ['AT', 'AU', 'BE'].map((country) => `Loans granted to households (QSA.Q.N.${country}.W0)`);

  expect([...shortenSimilarNames([...names, 'GDPC1', 'GDPCTPI']).values()]).toEqual([
    'Loans… AT.W0)',
    'Loans… AU.W0)',
    'Loans… BE.W0)',
  ]);
});

test('the manual is searched by whole terms, and the exact phrase comes first', () => {
  const texts = [
    'What that risk means.',
    'Chains converge when R-hat is near 1.',
    'An outlier, outliers, at a distance.',
    'Outlier distance, as in Liška.',
  ];
  const search = createSearch(
    texts.map((text, index) => ({ address: `${index}`, page: 'Page', title: 'Title', text })),
  );

  expect(
    ['R-hat', 'rhat', 'Outlier distance', 'liska'].map((query) => search(query).map(({ address }) => address)),
  ).toEqual([['1'], ['1'], ['3', '2'], ['3']]);
});
