import { describe, expect, test } from 'vitest';
import { readDatasetFromFile } from '../../src-main/application/import/files.ts';
import { readDatasetFromPath } from '../../src-main/application/import/vintages.ts';
import type { Frame } from '../../src-main/contract/data.ts';
import { formatPeriod } from '../../src-main/contract/periods.ts';
import { buildMixedInformationSet } from '../../src-main/models/information-set.ts';
import { parsePeriod } from '../../src-main/series/calendar.ts';
import { parseMonthRange } from '../../src-main/series/mixed-frequency/as-of.ts';
import { createMixedData, findSeries, listDefaultSeries } from '../../src-main/series/mixed-frequency/mixed-data.ts';
import {
  listExpectedReleases,
  listReleases,
  listVintageDays,
  type Release,
} from '../../src-main/series/mixed-frequency/release-calendar.ts';
import { transformColumn } from '../../src-main/series/transform.ts';
import { stackSnapshots } from '../../src-main/series/vintage-assembly.ts';
import { captureFailure } from '../support/analysis.ts';
import { expectClose } from '../support/close.ts';
import { createTestFrame } from '../support/frames.ts';
import { getSharedPath, hasShared } from '../support/shared.ts';

const parseDay = (text: string) => parsePeriod(text, 'daily');
const createData = (frames: Frame[], options: object = {}) =>
  createMixedData(
    frames.map((frame, i) => ({ name: `data ${i}`, frame })),
    { targets: ['y'], ...options },
  );

/** By series: its observed values on a day, keyed by period. */
function readAsOf(data: ReturnType<typeof createData>, day: string | undefined, sample: object = {}) {
  const { frames } = buildMixedInformationSet({
    targets: [findSeries(data, 'y')],
    series: [...data.series.values()],
    day: day === undefined ? undefined : parseDay(day),
    months: parseMonthRange(sample),
  });
  const entries = frames.flatMap(({ columns, periods, frequency }) =>
    columns.map(({ name, values }) => {
      const cells = Array.from(values, (value, row) => [formatPeriod(periods[row], frequency), value] as const);
      return [name, Object.fromEntries(cells.filter(([, value]) => !Number.isNaN(value)))];
    }),
  );
  return Object.fromEntries(entries);
}
const formatRelease = ({ series, period, frequency, day }: Release) =>
  `${series} ${formatPeriod(period, frequency)} on ${formatPeriod(day, 'daily')}`;

const _ = NaN;
const table = createTestFrame({ x: [1, 2, 4, 7, 11, 16, 22], y: [_, _, 100, _, _, 110, _] }, '2020-01');

describe('transformations', () => {
  test('percent-change and compound-annual have their closed forms', () => {
    const frame = createTestFrame({ x: [100, 110, 99] });
    const transform = (name) => transformColumn(frame, frame.columns[0], name).values.subarray(1);
    expectClose(transform('percent-change'), [10, -10], 1e-12);
    expectClose(transform('compound-annual'), [46.41, -34.39], 1e-12);
  });

  test('a compound rate of a series that changes sign is refused', async () => {
    const frame = createTestFrame({ x: [1, -1] });
    const failure = await captureFailure(() => transformColumn(frame, frame.columns[0], 'compound-annual'));
    expect(failure.code).toBe('transform-undefined');
  });

  test('a quarterly column of a monthly table is transformed from quarter to quarter', () => {
    expect(transformColumn(table, table.columns[1], 'compound-annual').values[5]).toBeCloseTo(46.41, 12);
    expect(transformColumn(table, table.columns[1], 'diff', { start: 5, end: 6 }).values[0]).toBe(10);
  });
});

describe('frequencies', () => {
  test.for([
    [100, _, _, 110, _, _],
    [_, 100, _, _, 110, _],
    [_, _, 100, _, _, 110],
  ])('a column with one value in each quarter is quarterly: %j', (y) => {
    const data = createData([createTestFrame({ x: [1, 2, 3, 4, 5, 6], y }, '2020-01')]);
    expect(readAsOf(data, undefined).y).toEqual({ '2020Q1': 100, '2020Q2': 110 });
    expect(listDefaultSeries(data)).toEqual(['x']);
  });

  test('a name at both frequencies is the monthly series, unless it is the target', () => {
    const data = createData([
      createTestFrame({ x: [1, 2], y: [3, 4] }),
      createTestFrame({ x: [5, 6], y: [7, 8] }, '1980-01'),
    ]);
    expect(['x', 'y'].map((name) => findSeries(data, name).frequency)).toEqual(['monthly', 'quarterly']);
  });

  test('series are transformed before the cut, and a quarter belongs to its third month', () => {
    const data = createData([table], { transforms: { x: 'diff' } });
    expect(readAsOf(data, undefined, { from: '2020-03', to: '2020-05' })).toEqual({
      y: { '2020Q1': 100 },
      x: { '2020-03': 2, '2020-04': 3, '2020-05': 4 },
    });
  });

  test.for([
    [[table], { targets: ['x'] }, 'wrong-frequency'],
    [[table, createTestFrame({ z: [1, 2] }, '2020')], {}, 'wrong-frequency'],
    [[table], { transforms: { z: 'diff' } }, 'no-such-column'],
    [[table], { publicationLags: { z: 3 } }, 'no-such-column'],
  ] as const)('bad input %# is refused', async ([frames, options, code]) => {
    expect((await captureFailure(() => createData([...frames], options))).code).toBe(code);
  });
});

describe('publication lags', () => {
  const data = createData([table], { publicationLags: { x: 5, y: 29 } });

  test('a value is known from its day of release, and not a day earlier', () => {
    expect(Object.keys(readAsOf(data, '2020-07-04').x).at(-1)).toBe('2020-05');
    expect(Object.keys(readAsOf(data, '2020-07-05').x).at(-1)).toBe('2020-06');
    expect(readAsOf(data, '2020-07-28').y).toEqual({ '2020Q1': 100 });
    expect(readAsOf(data, '2020-07-29').y).toEqual({ '2020Q1': 100, '2020Q2': 110 });
  });

  test('the calendar lists those days', () => {
    const [series, after, until] = [[...data.series.values()], parseDay('2020-07-01'), parseDay('2020-08-31')];
    const expected = ['x 2020-06 on 2020-07-05', 'y 2020Q2 on 2020-07-29', 'x 2020-07 on 2020-08-05'];
    expect(listReleases(series, { after, until }).map(formatRelease)).toEqual(expected);
    expect(listExpectedReleases(series, after, until).map(formatRelease)).toEqual(expected);
  });

  test('the default is 30 days, and 30 more for each month that a series ends before its table', () => {
    const ragged = createData([
      createTestFrame({ x: [1, 2, 3], z: [1, 2, _] }, '2020-01'),
      createTestFrame({ y: [1, 2] }),
    ]);
    expect(['x', 'z', 'y'].map((name) => findSeries(ragged, name).publicationLagDays)).toEqual([30, 60, 30]);
  });
});

describe('vintages', () => {
  const snapshots = {
    '2020-07-10': { x: [1, 2, 3, 4, 5, 6, _], y: [_, _, 100, _, _, _, _] },
    '2020-07-30': { x: [1, 2, 3, 4, 5, 6, _], y: [_, _, 200, _, _, 220, _] },
    '2020-08-10': { x: [2, 4, 6, 8, 10, 12, 14], y: [_, _, 200, _, _, 230, _] },
  };
  const frame = stackSnapshots(
    'daily',
    Object.entries(snapshots).map(([day, columns]) => ({
      date: parseDay(day),
      frame: createTestFrame(columns, '2020-01'),
    })),
  );
  const data = createData([frame], { transforms: { x: 'diff' } });
  const series = [...data.series.values()];

  test('a day sees the vintage in force, transformed within it', () => {
    expect(readAsOf(data, '2020-08-09', { from: '2020-06' })).toEqual({ y: { '2020Q2': 220 }, x: { '2020-06': 1 } });
    expect(readAsOf(data, '2020-08-10', { from: '2020-06' })).toEqual({
      y: { '2020Q2': 230 },
      x: { '2020-06': 2, '2020-07': 2 },
    });
  });

  test('a day before the first vintage is refused with that vintage', async () => {
    const failure = await captureFailure(() => readAsOf(data, '2020-07-09'));
    expect(failure).toMatchObject({ code: 'before-first-vintage', message: expect.stringContaining('2020-07-10') });
  });

  test('the calendar comes from them', () => {
    expect(listVintageDays(series)).toEqual(Object.keys(snapshots).map(parseDay));
    expect(listReleases(series).map(formatRelease)).toEqual(['y 2020Q2 on 2020-07-30', 'x 2020-07 on 2020-08-10']);
    expect(listExpectedReleases(series, parseDay('2020-08-10'), parseDay('2020-10-31')).map(formatRelease)).toEqual([
      'x 2020-08 on 2020-09-10',
      'x 2020-09 on 2020-10-10',
      'y 2020Q3 on 2020-10-30',
    ]);
  });
});

describe('a specification', () => {
  const readTable = async (...rows: string[]) => {
    const text = [
      'Model,SeriesID,SeriesName,Frequency,Block1-Global,Block2-Real,Transformation,Category',
      ...rows,
    ].join('\n');
    return (await readDatasetFromFile({ name: 'spec.csv', bytes: Buffer.from(text) })).frame;
  };
  const output = '1,y,Output,q,1,1,pca,National accounts';

  test('gives inclusion, transformations, names, groups and blocks', async () => {
    const data = createData([table, await readTable('0,x,Jobs,m,1,0,chg,National Accounts', output)]);
    expect(listDefaultSeries(data)).toEqual(['y']);
    expect(findSeries(data, 'x')).toMatchObject({ transform: 'diff', description: 'Jobs', blocks: ['Global'] });
    expect(findSeries(data, 'y')).toMatchObject({ transform: 'compound-annual', blocks: ['Global', 'Real'] });
    expect(findSeries(data, 'y').group).toBe(findSeries(data, 'x').group);
  });

  test.for([
    ['1,x,Jobs,m,1,0,xyz,Labour', /Transformation="xyz" for "x"/],
    ['1,x,Jobs,q,1,0,chg,Labour', /"x" the frequency quarterly/],
    ['1,z,Jobs,m,1,0,chg,Labour', /includes "z"/],
    ['1,x,Jobs,m,2,0,chg,Labour', /Block1-Global="2"/],
    [output, /"y" twice/],
  ] as const)('is refused with the row %s', async ([row, message]) => {
    const specification = await readTable(row, output);
    const failure = await captureFailure(() => createData([table, specification]));
    expect(failure).toMatchObject({ code: 'bad-specification', message: expect.stringMatching(message) });
  });

  test.skipIf(!hasShared)("the New York Fed's directory has the observations that its code counts", async () => {
    const data = createMixedData([await readDatasetFromPath(getSharedPath('data/public/new-york-fed'))], {
      targets: ['GDPC1'],
    });
    const { frames } = buildMixedInformationSet({
      targets: [findSeries(data, 'GDPC1')],
      series: listDefaultSeries(data).map((name) => findSeries(data, name)),
      day: parseDay('2016-12-23'),
      months: parseMonthRange({ from: '2000-01' }),
    });
    expect(frames.map(({ columns }) => columns.length)).toEqual([2, 23]);
    expect(
      frames.flatMap(({ columns }) => columns.flatMap(({ values }) => [...values].filter(Number.isFinite))),
    ).toHaveLength(4770);
  });
});
