import { describe, expect, test } from 'vitest';
import type { Frame } from '../../../src-main/contract/data.ts';
import { toFailure } from '../../../src-main/contract/errors.ts';
import { formatPeriod, readPeriod } from '../../../src-main/contract/periods.ts';
import { readUserFile } from '../../../src-main/formats/disk.ts';
import { readDataset } from '../../../src-main/formats/read-dataset.ts';
import { deriveSeries } from '../../../src-main/series/formulas/derive.ts';
import { stackSnapshots } from '../../../src-main/series/vintage-assembly.ts';
import { getFrameAsOf } from '../../../src-main/series/vintages.ts';
import { createTestFrame } from '../../support/frames.ts';
import { hasShared, getSharedPath } from '../../support/shared.ts';

const _ = NaN;
const plain = createTestFrame({
  x: [1, 2, 4, 8, 16],
  y: [3, -1, 0, _, 5],
  'S&P 500': [5, 5, 6, 6, 7],
  d: [9, 8, 7, 6, 5],
});
const region = { name: 'region', levels: ['North', 'South'], values: Float64Array.of(0, 1, _, 1, 0) };
const data = { ...plain, columns: [...plain.columns, region] };

const derive = (text: string, ...frames: Frame[]) =>
  deriveSeries(
    (frames.length > 0 ? frames : [data]).map((frame, i) => ({ name: `set${i + 1}`, frame })),
    text,
  );
const createCloseMatchers = (values: readonly number[]) =>
  values.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 12)));
const deriveLastColumn = (text: string, ...frames: Frame[]) => derive(text, ...frames).frame.columns.at(-1)!;

function getFormulaFailure(text: string, ...frames: Frame[]) {
  try {
    derive(text, ...frames);
  } catch (error) {
    return toFailure(error);
  }
  throw new Error('Expected deriveSeries to throw.');
}

test.for<[string, number[]]>([
  ['1 + 2 * x ^ 2', [3, 9, 33, 129, 513]],
  ['-x ^ 2 + 2 ^ -1 + 2 ^ 3 ^ 2', [511.5, 508.5, 496.5, 448.5, 256.5]],
  ['x - 1 - 1 + 8 / 2 / 2', [1, 2, 4, 8, 16]],
  ['X(-1)', [_, 1, 2, 4, 8]],
  ['lag(x + 1, 2)', [_, _, 2, 3, 5]],
  ['"S&P 500" - `S&P 500`(-1)', [_, 0, 1, 0, 1]],
  ['diff(x)', [_, 1, 2, 4, 8]],
  ['d(x, 2) + d(-1)', [_, _, 9, 9, 10]],
  ['@d(x, 0, 4)', [_, _, _, _, 15]],
  ['dlog(x) / log(2)', [_, 1, 1, 1, 1]],
  ['@pc(x) + pch(x)', [_, 101, 101, 101, 101]],
  ['pca(x)', [_, 1500, 1500, 1500, 1500]],
  ['pcy(x)', [_, _, _, _, 1500]],
  ['@movav(x, 2)', [_, 1.5, 3, 6, 12]],
  ['movsum(y, 2)', [_, 2, -1, _, _]],
  ['movstdev(x, 2) * sqrt(2)', [_, 1, 2, 4, 8]],
  ['movavc(x, 2)', [_, 2.25, 4.5, 9, _]],
  ['cumsum(d(x))', [_, 1, 3, 7, 15]],
  ['if(y > 0, x, NA)', [1, _, _, _, 16]],
  ['y >= 0 and not x = 4 or x == 2', [1, 1, 0, _, 1]],
  ['nan(y, 7) + isna(y) + max(x, 3) - min(abs(-x), 0)', [6, 2, 4, 16, 21]],
  ['region = "South"', [0, 1, _, 1, 0]],
  ['@trend + @year + @quarter', [1981, 1983, 1985, 1987, 1986]],
  ['during("1980Q2", "1980Q3") # a comment', [0, 1, 1, 0, 0]],
  ['x / elem(x, "1980Q3") - mean(y)', [-1.5, -1.25, -0.75, 0.25, 2.25]],
])('%s', ([formula, expected]) => {
  expect([...deriveLastColumn(`z = ${formula}`).values]).toEqual(createCloseMatchers(expected));
});

test('later formulas use earlier ones, which hide stored series', () => {
  expect([...deriveLastColumn('x = 2 * x\n\nz = x + set1::x').values]).toEqual([3, 6, 12, 24, 48]);
});

test.for([
  ['z = x(1)', 'x(1) (looks ahead 1 quarter)'],
  ['z = movavc(x, 5)', 'movavc(x, 5) (looks ahead 2 quarters)'],
  ['z = x - mean(x)', 'x - mean(x) (looks ahead to the whole sample)'],
  ['a = x(1)\nz = 2 * a', '2 * a (looks ahead through a)'],
  ['z = lag(x(1), 1) + movav(x, 3)', 'lag(x(1), 1) + movav(x, 3)'],
])('the description of %j says whether it looks ahead', ([text, description]) => {
  expect(deriveLastColumn(text).description).toBe(description);
});

test('a result that does not exist is noted, unless the formula guards against it', () => {
  expect(derive('z = log(y)').notes[1]).toBe(
    'z is missing in 2 quarters where a logarithm has no result, first in 1980Q2.',
  );
  expect(derive('z = if(y > 0, log(y), 0)').notes).toHaveLength(1);
});

test.for<[string, number, number, RegExp]>([
  ['z = x +', 1, 8, /Unexpected end/],
  ['a = 1\nz = 2 * (x', 2, 11, /closing bracket/],
  ['z = S&P 500', 1, 6, /in quotes/],
  ['z = dlg(x)', 1, 5, /Did you mean "dlog"/],
  ['z = constructor(x)', 1, 5, /no series or function/],
  ['z = movav(x, y)', 1, 14, /whole number/],
  ['z = diff(x, 4)', 1, 5, /x - x\(-4\)/],
  ['z = x(0.5)', 1, 5, /lag must be/],
  ['z = 1 < x < 3', 1, 11, /chained/],
  ['z = region + 1', 1, 5, /categorical/],
  ['z = region = "East"', 1, 14, /North, South/],
  ['z = log(-x)', 1, 1, /no value in any period: a logarithm/],
  ['z = @month', 1, 5, /monthly/],
  ['100 * x', 1, 1, /starts with the name/],
])('%j is rejected at its location', ([text, line, column, messagePattern]) => {
  const { fault, place, message, remedy } = getFormulaFailure(text);
  expect({ fault, place }).toEqual({ fault: 'input', place: { line, column } });
  expect(`${message} ${remedy}`).toMatch(messagePattern);
});

test('nesting is limited, and length is not', () => {
  const buildNestedFormula = (depth: number) => `z = ${'abs('.repeat(depth)}x${')'.repeat(depth)}`;
  expect(deriveLastColumn(buildNestedFormula(500)).values[4]).toBe(16);
  expect(getFormulaFailure(buildNestedFormula(501)).code).toBe('limit-exceeded');
  expect(getFormulaFailure(`z = ${'-'.repeat(20_000)}x`).code).toBe('limit-exceeded');
  expect(deriveLastColumn(`z = x${' + x'.repeat(1999)}`).values[0]).toBe(2000);
});

test('monthly series are averaged over complete quarters, and a shared name must be qualified', () => {
  const monthly = createTestFrame({ m: [1, 2, 3, 4, 5, 6, 7], x: [0, 0, 0, 0, 0, 0, 0] }, '1980-02');
  const { frame, notes } = derive('z = set1::x * m', data, monthly);
  expect([...frame.columns[0].values]).toEqual([_, 8, _, _, _]);
  expect(notes).toContain('Averaged over each complete quarter before use: m.');
  expect(getFormulaFailure('z = x', data, monthly).remedy).toBe('Write "set1"::"x" or "set2"::"x".');
});

describe('with vintages', () => {
  const stack = (name: string, start: string, byDate: Record<string, number[]>) =>
    stackSnapshots(
      readPeriod(Object.keys(byDate)[0])!.frequency,
      Object.entries(byDate).map(([date, values]) => ({
        date: readPeriod(date)!.period,
        frame: createTestFrame({ [name]: values }, start),
      })),
    );
  // The second vintage has another base year. People are counted again in September, after the August vintage of output.
  const output = stack('output', '2000Q1', { '2000Q3': [100, 110], '2000Q4': [200, 240, 300] });
  const people = stack('people', '2000-01', {
    '2000-08': [1, 1, 1, 1, 1, 1, 1],
    '2000-09': [1, 1, 1, 2, 2, 2, 2, 2],
    '2000-11': [1, 1, 1, 3, 3, 3, 2, 3, 4, 5],
  });

  test('each vintage uses what was in force at its date', () => {
    const { vintages, values } = deriveLastColumn('g = pc(output / people)', output, people);
    expect(Array.from(vintages!.dates, (date) => formatPeriod(date, vintages!.frequency))).toEqual([
      '2000Q3',
      '2000Q4',
    ]);
    expect([...vintages!.values]).toEqual(createCloseMatchers([10, _, -60, 25]));
    expect([...values]).toEqual(createCloseMatchers([_, -60, 25, _]));
  });

  test('a lag does not carry a vintage into its future', () => {
    expect([...deriveLastColumn('z = output(-1)', output).vintages!.values]).toEqual([100, _, 200, 240]);
  });

  test('a series without vintages is flagged', () => {
    expect(deriveLastColumn('z = output * k', output, createTestFrame({ k: [1, 1, 1] }, '2000Q1')).description).toMatch(
      /looks ahead to any revisions of k/,
    );
  });

  test.skipIf(!hasShared)('growth per head from the Philadelphia Fed’s workbooks', { timeout: 60_000 }, async () => {
    const read = async (name: string) =>
      (await readDataset(readUserFile(getSharedPath(`data/public/philadelphia-fed/${name}.xlsx`)))).frame;
    const { frame } = derive('dy = 100 * dlog(ROUTPUT / POP)', await read('ROUTPUTQvQd'), await read('popMvMd'));
    // Python, from the workbooks' XML: the columns ROUTPUT08Q4 and POP08M11, the latter averaged over each quarter.
    const then = getFrameAsOf(frame, readPeriod('2008Q4')!);
    expect(formatPeriod(then.periods.at(-1)!, 'quarterly')).toBe('2008Q3');
    expect(then.columns[0].values.at(-1)).toBeCloseTo(-0.3627150435942001, 10);
  });
});
