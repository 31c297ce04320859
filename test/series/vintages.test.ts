import { describe, expect, test } from 'vitest';
import type { Frame } from '../../src-main/contract/data.ts';
import { formatPeriod } from '../../src-main/contract/periods.ts';
import { range } from '../../src-main/numerics/statistics.ts';
import { parseDate } from '../../src-main/series/calendar.ts';
import { formatRowPeriod, selectColumns } from '../../src-main/series/frame.ts';
import { joinFrames } from '../../src-main/series/join.ts';
import { addVintages } from '../../src-main/series/vintage-assembly.ts';
import { findFrameOriginDay } from '../../src-main/series/vintage-calendar.ts';
import {
  getFrameAsOf,
  getFrameAtOrigin,
  listKnownReleases,
  mapVintages,
  listRevisedNames,
  buildVintageView,
} from '../../src-main/series/vintages.ts';
import { captureFailure } from '../support/analysis.ts';
import { expectClose } from '../support/close.ts';
import { createTestFrame } from '../support/frames.ts';
import { createVintageFrame } from '../support/vintages.ts';

const _ = NaN;
const toPeriod = (text: string) => parseDate(text).period;
const summariseFrame = (frame: Frame) => [formatRowPeriod(frame, 0), ...frame.columns[0].values];
const join = (...frames: Frame[]) => joinFrames(frames.map((frame, i) => ({ name: String(i), frame })));
const listReleases = (frame: Frame, count: number, origin?: string, preparation = {}) =>
  listKnownReleases(frame, 'y', count, { origin: origin ? toPeriod(origin) : undefined, preparation }).map((values) => [
    ...values,
  ]);

/** The tens give the vintage and the units the period. The third vintage came out without its last quarter. */
const triangle = createVintageFrame({
  '2000Q3': [11, 12],
  '2000Q4': [21, 22, 23],
  '2001Q1': [31, 32, 33],
  '2001Q2': [41, 42, 43, 44, 45],
  '2001Q3': [_, 52, 53, 54, 55, 56],
});

describe('releases', () => {
  test('are counted by the calendar, so a late value has no first release', () => {
    expect(listReleases(triangle, 2)).toEqual([
      [_, 12, 23, _, 45, 56],
      [11, 22, 33, 44, 55, _],
    ]);
  });

  test('at an origin are only those published by then', () => {
    expect(listReleases(triangle, 2, '2000Q3', { to: '2000Q4' })).toEqual([
      [_, 12, 23, _],
      [11, 22, _, _],
    ]);
  });

  test('allow for a publication lag of two', () => {
    const slow = createVintageFrame({ '2000Q3': [11], '2000Q4': [21, 22], '2001Q1': [31, 32, 33] });
    expect(listReleases(slow, 2)).toEqual([
      [11, 22, 33],
      [21, 32, _],
    ]);
    expect(summariseFrame(getFrameAtOrigin(slow, toPeriod('2000Q2')))).toEqual(['2000Q1', 21, 22]);
  });

  test('at an origin do not depend on the lag of later vintages', () => {
    const early = { '2000Q2': [11], '2000Q3': [21, 22] };
    const later = { '2000Q4': [1, 2], '2001Q1': [1, 2, 3], '2001Q2': [1, 2, 3, 4] };
    expect(listReleases(createVintageFrame({ ...early, ...later }), 2, '2000Q2', { to: '2000Q2' })).toEqual(
      listReleases(createVintageFrame(early), 2),
    );
  });

  test('of dated vintages are those in force in the middle of each quarter', () => {
    const dated = createVintageFrame({
      '2000-04-28': [1],
      '2000-05-15': [2],
      '2000-05-16': [3],
      '2000-07-28': [4, 14],
      '2000-08-30': [5, 15],
    });
    expect(listReleases(dated, 3)).toEqual([
      [2, 14],
      [4, _],
      [_, _],
    ]);
    expect(summariseFrame(buildVintageView(dated, { kind: 'diagonal' }))).toEqual(['2000Q1', 1, 14]);
    expect(formatPeriod(findFrameOriginDay(dated, toPeriod('2000Q1')), 'daily')).toBe('2000-05-15');
  });

  test("of monthly vintages of quarterly data are the middle months'", () => {
    const monthly = createVintageFrame({
      '2000-04': [1],
      '2000-05': [2],
      '2000-06': [3],
      '2000-07': [4],
      '2000-08': [5, 15],
    });
    expect(listReleases(monthly, 2)).toEqual([
      [2, 15],
      [5, _],
    ]);
  });

  test('of monthly data in quarterly vintages come three months at a time', () => {
    const buildVintage = (v: number) => range(1, 3 * v - 2).map((month) => 10 * v + month);
    const frame = createVintageFrame(
      { '2000Q1': buildVintage(1), '2000Q2': buildVintage(2), '2000Q3': buildVintage(3) },
      '2000-01',
    );
    expect(listReleases(frame, 2)).toEqual([
      [11, 22, 23, 24, 35, 36, 37],
      [21, 32, 33, 34, _, _, _],
    ]);
  });

  test('of growth ignore a change of base year', () => {
    const rebased = createVintageFrame({ '2000Q3': [100, 101], '2000Q4': [50, 51, 52] });
    const computeGrowth = (to: number, from: number) => 100 * Math.log(to / from);
    expectClose(
      listReleases(rebased, 2, undefined, { transforms: { y: 'log-diff' } }),
      [
        [_, computeGrowth(101, 100), computeGrowth(52, 51)],
        [_, computeGrowth(51, 50), _],
      ],
      1e-12,
    );
  });

  test('of a series without vintages are its values, each a period later', () => {
    expect(listReleases(createTestFrame({ y: [1, 2, 3, 4] }, '2000Q1'), 2, '2000Q3')).toEqual([
      [1, 2, 3, _],
      [1, 2, _, _],
    ]);
  });
});

describe('views', () => {
  test('show a date, the latest vintage and first appearances', () => {
    expect(summariseFrame(getFrameAsOf(triangle, parseDate('2000Q4')))).toEqual(['2000Q1', 21, 22, 23]);
    expect(summariseFrame(getFrameAsOf(triangle, parseDate('2000-11-14')))).toEqual(['2000Q1', 11, 12]);
    expect(summariseFrame(buildVintageView(triangle, { kind: 'latest' }))).toEqual(['2000Q1', _, 52, 53, 54, 55, 56]);
    expect(summariseFrame(buildVintageView(triangle, { kind: 'diagonal' }))).toEqual(['2000Q2', 12, 23, 44, 45, 56]);
    expect(summariseFrame(buildVintageView(triangle, { kind: 'release', release: 1 }, 'diff'))).toEqual([
      '2000Q2',
      1,
      1,
      _,
      1,
      1,
    ]);
  });

  test('pass over a wholly empty vintage', () => {
    const [column] = triangle.columns;
    const values = column.vintages!.values.slice().fill(NaN, 6, 12);
    const frame = { ...triangle, columns: [{ ...column, vintages: { ...column.vintages!, values } }] };
    expect(summariseFrame(getFrameAsOf(frame, parseDate('2000Q4')))).toEqual(['2000Q1', 11, 12]);
  });

  test('are rejected where there is nothing to show', async () => {
    expect(await captureFailure(() => getFrameAsOf(triangle, parseDate('2000Q2')))).toMatchObject({
      code: 'before-first-vintage',
    });
    expect(await captureFailure(() => buildVintageView(triangle, { kind: 'release', release: 9 }))).toMatchObject({
      code: 'no-such-release',
    });
    expect(
      await captureFailure(() => buildVintageView(createTestFrame({ y: [1] }), { kind: 'diagonal' })),
    ).toMatchObject({
      code: 'no-vintages',
    });
  });

  test('a series is revised only if a value changes', () => {
    expect(
      listRevisedNames(createVintageFrame({ '2000Q2': { a: [1], b: [1] }, '2000Q3': { a: [1, 2], b: [3, 2] } })),
    ).toEqual(['b']);
  });
});

describe('a function within each vintage', () => {
  test('pairs quarterly vintages with the monthly ones then in force, and cuts a plain series', () => {
    const monthly = createVintageFrame({
      '2000-10': { x: [100, 100, 100] },
      '2001-02': { x: [200, 200, 200] },
      '2001-03': { x: [300] },
    });
    const frame = join(triangle, monthly, createTestFrame({ z: range(1, 9) }, '2000Q1'));
    const { vintages } = mapVintages(selectColumns(frame, ['y', 'x', 'z']), ({ columns: [y, x, z], ...axis }) => ({
      ...axis,
      columns: [
        {
          name: 'sum',
          values: y.values.map(
            (value, t) => value + x.values[t] + 1000 * Math.max(...z.values.filter(Number.isFinite)),
          ),
        },
      ],
    })).columns[0];
    expect(Array.from(vintages!.dates, (date) => formatPeriod(date, vintages!.frequency))).toEqual([
      '2000Q4',
      '2001Q1',
      '2001Q2',
    ]);
    expect([...vintages!.values]).toEqual([3121, 3122, 3123, 4231, 4232, 4233, 5341, _, _]);
  });

  test('may change the frequency', () => {
    const annual = mapVintages(triangle, ({ columns: [y] }) => createTestFrame({ y: [y.values[3]] }, '2000'));
    expect(annual).toEqual(createVintageFrame({ '2001Q2': [44], '2001Q3': [54] }, '2000'));
  });
});

test('a series keeps its vintages when it is joined to its own latest values', () => {
  expect(join(buildVintageView(triangle, { kind: 'latest' }), triangle)).toEqual(triangle);
});

describe('adding vintages', () => {
  const [first, second] = [{ '2000Q2': [1] }, { '2000Q3': [2, 3] }];

  test('takes the new one alone, or a download that repeats the old', () => {
    const both = createVintageFrame({ ...first, ...second });
    expect(addVintages(createVintageFrame(first), createVintageFrame(second))).toEqual(both);
    expect(addVintages(createVintageFrame(first), both)).toEqual(both);
    expect(addVintages(createVintageFrame(second), createVintageFrame(first))).toEqual(both);
  });

  test.for([
    [createVintageFrame(first), 'duplicate-vintage', 'already has the vintage 2000Q2'],
    [createVintageFrame({ '2000Q2': [9], ...second }), 'duplicate-vintage', 'another value for 2000Q1'],
    [createVintageFrame({ '2000-08': [2, 3] }), 'cannot-add-vintage', 'monthly date'],
    [createVintageFrame({ '2000Q3': { other: [2] } }), 'cannot-add-vintage', 'none of'],
    [createVintageFrame(second, '2000-01'), 'cannot-add-vintage', 'is monthly'],
  ] as const)('rejects what does not fit: %#', async ([newer, code, messageFragment]) => {
    expect(await captureFailure(() => addVintages(createVintageFrame(first), newer))).toMatchObject({
      code,
      message: expect.stringContaining(messageFragment),
    });
  });
});
