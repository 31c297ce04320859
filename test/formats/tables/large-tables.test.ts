/** The fast paths for large tables give the same results as the general path. */
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { formatPeriod } from '../../../src-main/contract/periods.ts';
import { readDataset } from '../../../src-main/formats/read-dataset.ts';
import { readDates } from '../../../src-main/formats/tables/dates.ts';
import { parseIsoDays } from '../../../src-main/formats/tables/iso-days.ts';
import { Levels } from '../../../src-main/formats/tables/table.ts';
import { createImportContext } from '../../../src-main/formats/import-context.ts';
import { toUtf8 } from '../../../src-main/formats/text.ts';

test('levels are coded in order of first appearance, for ascending, descending and unsorted texts', () => {
  const letters = fc.array(fc.constantFrom(...'abcdef'));
  fc.assert(
    fc.property(letters, letters, fc.boolean(), (start, rest, falls) => {
      const texts = [...(falls ? start.sort().reverse() : start.sort()), ...rest];
      const [levels, distinct] = [new Levels(), [...new Set(texts)]];
      expect(texts.map((text) => levels.encode(text))).toEqual(texts.map((text) => distinct.indexOf(text)));
      expect(levels.listTexts()).toEqual(distinct);
    }),
    { seed: 1 },
  );
});

test('the ISO fast path and readDates give the same days, and need no note', () => {
  const time = fc.constantFrom('', ' 23:59', 'T00:00:01.5Z', 'T12:00:00-05:00');
  const days = fc.array(fc.integer({ min: -40_000, max: 40_000 }), { minLength: 1 });
  fc.assert(
    fc.property(days, time, ([first, ...others], clock) => {
      const all = [first + 1, first, ...others];
      const texts = all.map((day) => formatPeriod(day, 'daily') + clock);
      const context = createImportContext();
      expect(parseIsoDays(texts)).toEqual(Int32Array.from(all));
      expect(readDates({ texts, getLocation: () => ({}) }, context)).toEqual(
        all.map((period) => ({ frequency: 'daily', period })),
      );
      expect(context.notes).toEqual([]);
    }),
    { seed: 1 },
  );
  for (const last of ['2023-02-29', '2023-13-01', '2023Q1'])
    expect(parseIsoDays(['2023-02-27', '2023-02-28', last])).toBeUndefined();
  expect(parseIsoDays(['2023-01-01', '2023-02-01'])).toBeUndefined();
});

test('a large table in descending date order is reversed', async () => {
  const days = Array.from({ length: 100_001 }, (_, day) => day);
  const lines = days.map((day) => `${formatPeriod(day, 'daily')},${day},${-day - 1}`).reverse();
  const { frame } = await readDataset({ name: 'long.csv', bytes: Buffer.from(`date,a,b\n${lines.join('\n')}`) });
  const [a, b] = frame.columns.map(({ values }) => values);
  expect(days.filter((day) => frame.periods[day] !== day || a[day] !== day || b[day] !== -day - 1)).toEqual([]);
});

test.for(['utf-16le', 'utf-16be', 'utf-32le', 'gb18030', 'windows-1251'])(
  'long text in %s is decoded across chunk boundaries',
  (encoding) => {
    const text = (encoding === 'windows-1251' ? 'Выпуск,1\n' : 'x𠮷产出,1\n').repeat(30_000);
    expect(toUtf8(iconv.encode(text, encoding), encoding).equals(Buffer.from(text))).toBe(true);
  },
);
