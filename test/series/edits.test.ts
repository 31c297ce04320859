import { expect, test } from 'vitest';
import type { DatasetEdit } from '../../src-main/contract/data-operations.ts';
import type { Frame } from '../../src-main/contract/data.ts';
import { readPeriod } from '../../src-main/contract/periods.ts';
import { editFrame } from '../../src-main/series/edits.ts';
import { formatFrameSpan } from '../../src-main/series/frame.ts';
import { transformWithinVintages } from '../../src-main/series/reshape.ts';
import { stackSnapshots } from '../../src-main/series/vintage-assembly.ts';
import { createTestFrame } from '../support/frames.ts';

const _ = NaN;
const applyEdit = (frame: Frame, edit: DatasetEdit, ...others: Frame[]) =>
  editFrame(
    { name: 'data', frame },
    edit,
    others.map((other) => ({ name: 'other', frame: other })),
  ).frame;
const getColumnValues = ({ columns }: Frame) =>
  Object.fromEntries(columns.map(({ name, values }) => [name, [...values]]));

test.for([
  ['mean', [_, 4, _, _], [1.5, 4, 7, 9]],
  ['sum', [_, 12, _, _], [3, 12, 14, 9]],
  ['first', [_, 3, _, _], [1, 3, 6, 9]],
  ['last', [_, 5, _, _], [2, 5, 8, 9]],
] as const)('months become quarters by their %s', ([method, complete, partial]) => {
  const monthly = createTestFrame({ x: [1, 2, 3, 4, 5, 6, _, 8, 9] }, '1990-02');
  const quarterly = applyEdit(monthly, { frequency: 'quarterly', method });
  expect(formatFrameSpan(quarterly)).toBe('1990Q1 to 1990Q4');
  expect(getColumnValues(quarterly).x).toEqual(complete);
  expect(getColumnValues(applyEdit(monthly, { frequency: 'quarterly', method, partial: true })).x).toEqual(partial);
});

test.for([
  // New Year's Day is a holiday, and 29 March 2024 is the month's last weekday.
  ['2024-01-02', '2024-03-29', [22, 21, 21]],
  ['2024-01-04', '2024-03-28', [_, 21, _]],
] as const)('working days from %s to %s cover these months', ([from, to, counts]) => {
  const [first, end] = [from, to].map((date) => readPeriod(date)!.period);
  const days = Int32Array.from({ length: end - first + 1 }, (_, i) => first + i);
  const periods = days.filter((day) => new Date(day * 864e5).getUTCDay() % 6 !== 0);
  const daily: Frame = {
    frequency: 'daily',
    periods,
    columns: [{ name: 'x', values: Float64Array.from(periods, () => 1) }],
  };
  expect(getColumnValues(applyEdit(daily, { frequency: 'monthly', method: 'sum' })).x).toEqual(counts);
});

test('a join converts the other dataset, and then columns and sample are chosen', () => {
  const edit = {
    keep: ['m', 'a'],
    from: '1980Q2',
    rename: [
      { from: 'a', to: 'm' },
      { from: 'm', to: 'a' },
    ],
  };
  const joined = applyEdit(
    createTestFrame({ a: [1, 2, 3], b: [4, 5, 6] }),
    edit,
    createTestFrame({ m: [1, 2, 3, 4, 5, 6] }, '1980-01'),
  );
  expect(Object.entries(getColumnValues(joined))).toEqual([
    ['a', [5, _]],
    ['m', [2, 3]],
  ]);
});

test('numbers become categories and dummies, and numbers again', () => {
  const marked = applyEdit(createTestFrame({ size: [10, 2, _, 10] }, null), {
    categorical: ['size'],
    dummies: ['size'],
  });
  expect(marked.columns[0].levels).toEqual(['2', '10']);
  expect(getColumnValues(applyEdit(marked, { numeric: ['size'] }))).toEqual({
    size: [10, 2, _, 10],
    size_2: [0, 1, _, 0],
    size_10: [1, 0, _, 1],
  });
});

test.for<[DatasetEdit, RegExp]>([
  [{ frequency: 'monthly' }, /quarterly, so they cannot be converted to monthly/],
  [{ rename: [{ from: 'a', to: 'b' }] }, /Two columns would be called "b"/],
  [{ drop: ['a', 'b'] }, /No column would be left/],
  [{ from: '2050Q1' }, /is empty/],
  [{ release: 1 }, /no vintages/],
])('%j is rejected', ([edit, message]) => {
  expect(() => applyEdit(createTestFrame({ a: [1, 2], b: [3, 4] }), edit)).toThrow(message);
});

test('vintages survive a change of sample, and a release takes its growth within each', () => {
  const snapshots = [
    [100, 110],
    [200, 240, 300],
    [20, 24, 36, 18],
  ].map((x, i) => ({ date: 4 * 1980 + 2 + i, frame: createTestFrame({ x }) }));
  const real = stackSnapshots('quarterly', snapshots);
  expect([...applyEdit(real, { from: '1980Q2', to: '1980Q3' }).columns[0].vintages!.values]).toEqual([
    110,
    _,
    240,
    300,
    24,
    36,
  ]);
  expect(getColumnValues(applyEdit(real, { release: 1, transform: 'diff' })).x).toEqual([10, 60, -18]);
  expect(getColumnValues(applyEdit(real, { asOf: '1980Q4' })).x).toEqual([200, 240, 300]);
});

test('a preview leaves out what a transformation cannot give', () => {
  const frame = createTestFrame({ x: [1, -1, 1, 1] });
  expect([...transformWithinVintages(frame, frame.columns[0], 'dlog', { lenient: true }).values]).toEqual([_, _, _, 0]);
  expect(() => transformWithinVintages(frame, frame.columns[0], 'dlog')).toThrow(/logarithm is undefined/);
});
