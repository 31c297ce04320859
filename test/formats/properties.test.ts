import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { utils, write } from '@e965/xlsx';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { formatPeriod } from '../../src-main/contract/periods.ts';
import { getImportFailure, readFormatFixture, getFormatFixturePath, importContent } from './support.ts';

const createRunOptions = (numRuns: number) => ({
  seed: 1959,
  numRuns: numRuns * Number(process.env.PROPERTY_EFFORT ?? 1),
});
const months = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const firstPeriods = { annual: 1950, quarterly: 7800, monthly: 23400, daily: -3000 };

/** Fourteen periods or more, and a first value with two decimals, leave nothing ambiguous. */
const tables = fc
  .record({
    frequency: fc.constantFrom('annual', 'quarterly', 'monthly', 'daily'),
    offset: fc.nat(40),
    names: fc.uniqueArray(fc.constantFrom('gdp', 'S&P 500', 'Zürich', 'a, b', 'x;y', 'say "so"', '=1+1'), {
      minLength: 2,
      maxLength: 4,
    }),
    cells: fc.array(fc.array(fc.option(fc.integer({ min: -2e9, max: 2e9 })), { minLength: 4, maxLength: 4 }), {
      minLength: 14,
      maxLength: 20,
    }),
  })
  .map(({ frequency, offset, names, cells }) => ({
    frequency,
    periods: Int32Array.from(cells, (_, i) => firstPeriods[frequency] + offset + i),
    columns: names.map((name, j) => ({
      name,
      values: Float64Array.from(cells, (row, i) => (i + j === 0 ? 0.25 : (row[j] ?? NaN) / 1000)),
    })),
  }));

const styles = fc.record({
  container: fc.constantFrom('text', 'text', 'text', 'gzip', 'xlsx'),
  encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
  addBOM: fc.boolean(),
  separator: fc.constantFrom(',', ';', '\t', '|'),
  newline: fc.constantFrom('\n', '\r\n', '\r'),
  quoteAll: fc.boolean(),
  locale: fc.constantFrom('en-GB', 'de-DE', 'fr-FR', 'de-CH'),
  useGrouping: fc.boolean(),
  suffix: fc.constantFrom('', '%', ' p'),
  missing: fc.constantFrom('', 'NA', '.', '#N/A', ':'),
  dates: fc.constantFrom('period', 'iso', 'day-first', 'month-first', 'named'),
  layout: fc.constantFrom('wide', 'long', 'transposed'),
  newestFirst: fc.boolean(),
  title: fc.boolean(),
  footnote: fc.boolean(),
  emptyRow: fc.boolean(),
});

type Table = typeof tables extends fc.Arbitrary<infer T> ? T : never;
type Style = typeof styles extends fc.Arbitrary<infer T> ? T : never;

function formatDate(period: number, frequency: Table['frequency'], style: Style) {
  if (style.dates === 'period') return formatPeriod(period, frequency);
  const month = period * { annual: 12, quarterly: 3, monthly: 1, daily: 0 }[frequency];
  const iso = frequency === 'daily' ? formatPeriod(period, frequency) : `${formatPeriod(month, 'monthly')}-01`;
  const [y, m, d] = iso.split('-');
  const named = `${d} ${months[Number(m) - 1]} ${y}`;
  return { iso, 'day-first': `${d}/${m}/${y}`, 'month-first': `${m}/${d}/${y}`, named }[style.dates];
}

function buildGrid({ frequency, periods, columns }: Table, style: Style) {
  const format = new Intl.NumberFormat(style.locale, { useGrouping: style.useGrouping });
  const number = (value: number) => {
    if (Number.isNaN(value)) return style.missing;
    return style.container === 'xlsx' ? value : format.format(value).replaceAll('\u202f', '\u00a0') + style.suffix;
  };
  const rows = Array.from(periods, (period, i) => [
    formatDate(period, frequency, style),
    ...columns.map(({ values }) => number(values[i])),
  ]);
  if (style.newestFirst) rows.reverse();
  const wide = [['date', ...columns.map(({ name }) => name)], ...rows];
  const grid = {
    wide,
    long: [
      ['series', 'date', 'value'],
      ...columns.flatMap(({ name }, j) => rows.map((row) => [name, row[0], row[j + 1]])),
    ],
    transposed: wide[0].map((_, j) => wide.map((row) => row[j])),
  }[style.layout];
  if (style.emptyRow) grid.splice(2, 0, []);
  return [
    ...(style.title ? [['Table 1: made-up figures'], []] : []),
    ...grid,
    ...(style.footnote ? [['Source: none']] : []),
  ];
}

function encodeTable(table: Table, style: Style): Buffer {
  const grid = buildGrid(table, style);
  if (style.container === 'xlsx') return write(utils.book_new(utils.aoa_to_sheet(grid)), { type: 'buffer' });
  const formatField = (cell: string) =>
    style.quoteAll || cell.includes(style.separator) || cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell;
  const text = grid
    .map((row) => row.map((cell) => formatField(String(cell))).join(style.separator) + style.newline)
    .join('');
  // UTF-16 without a byte-order mark needs the encoding setting.
  const bytes = iconv.encode(text, style.encoding, { addBOM: style.addBOM || style.encoding.startsWith('utf-16') });
  return style.container === 'gzip' ? gzipSync(bytes) : bytes;
}

test('a table written in any supported style is read back the same', async () => {
  await fc.assert(
    fc.asyncProperty(tables, styles, async (table, style) => {
      const { frame } = await importContent(encodeTable(table, style));
      expect({ ...frame, columns: frame.columns.map(({ name, values }) => ({ name, values })) }).toEqual(table);
    }),
    createRunOptions(400),
  );
});

const binaries = readdirSync(getFormatFixturePath('.')).filter((name) => name !== 'make.py');
const oldWorkbook = write(
  utils.book_new(
    utils.aoa_to_sheet([
      ['year', 'x'],
      [2020, 1],
    ]),
  ),
  { type: 'buffer', bookType: 'xls' },
);
const validFiles = fc.oneof(
  fc.constantFrom<Buffer>(oldWorkbook, ...binaries.map((name) => readFormatFixture(name).bytes)),
  fc.tuple(tables, styles).map(([table, style]) => encodeTable(table, style)),
);

test('corrupted bytes give a valid frame or an input error, and never a crash', async () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 10, 34, 44, 255))), {
    maxLength: 8,
  });
  await fc.assert(
    fc.asyncProperty(validFiles, edits, fc.option(fc.nat(), { freq: 2 }), async (original, changes, cut) => {
      const bytes = Buffer.from(original.subarray(0, cut === null ? undefined : 1 + (cut % original.length)));
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      const failure = await getImportFailure(bytes);
      if (failure) return void expect(failure.fault, failure.stack).toBe('input');
      const { periods, columns } = (await importContent(bytes)).frame;
      expect(periods.length).toBeGreaterThan(0);
      expect(periods.every((period, i) => i === 0 || period > periods[i - 1])).toBe(true);
      expect(columns.every(({ values }) => values.length === periods.length)).toBe(true);
      expect(new Set(columns.map(({ name }) => name)).size).toBe(columns.length);
    }),
    createRunOptions(600),
  );
});

test('any random grid of cells gives a frame or an input error', async () => {
  const cells = fc.constantFrom(
    '',
    '',
    'date',
    'year',
    'Q1',
    'Q2',
    'Total',
    'x',
    'NA',
    '1',
    '2020',
    '2021',
    '2020Q1',
    '2020Q2',
    '1/2/2020',
    '2020.1',
    '"1,5"',
  );
  await fc.assert(
    fc.asyncProperty(fc.array(fc.array(cells, { maxLength: 4 }), { maxLength: 8 }), async (rows) => {
      const failure = await getImportFailure(rows.map((row) => row.join()).join('\n'));
      expect(failure?.fault, failure?.stack).not.toBe('internal');
    }),
    createRunOptions(2000),
  );
});
