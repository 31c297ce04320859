import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatPeriod, readPeriod } from '../../src-main/contract/periods.ts';
import { parsePeriod } from '../../src-main/series/calendar.ts';
import { joinFrames } from '../../src-main/series/join.ts';
import { prepareSeries } from '../../src-main/series/transform.ts';
import { captureFailure } from '../support/analysis.ts';
import { expectClose } from '../support/close.ts';
import { createTestFrame } from '../support/frames.ts';

const { log } = Math;
const levels = createTestFrame({ x: [1, 2, 6, 24, 120] });

test.for([
  [1, [1, 2, 6, 24, 120]],
  [2, [NaN, 1, 4, 18, 96]],
  [3, [NaN, NaN, 3, 14, 78]],
  [4, [0, log(2), log(6), log(24), log(120)]],
  [5, [NaN, log(2), log(3), log(4), log(5)]],
  [6, [NaN, NaN, log(3 / 2), log(4 / 3), log(5 / 4)]],
  [7, [NaN, NaN, 1, 1, 1]],
  ['log-diff', [NaN, 100 * log(2), 100 * log(3), 100 * log(4), 100 * log(5)]],
  ['annualised', [NaN, 400 * log(2), 400 * log(3), 400 * log(4), 400 * log(5)]],
  ['year-on-year', [NaN, NaN, NaN, NaN, 100 * log(120)]],
] as const)('transformation %s, also when the sample starts later', ([code, expected]) => {
  const transforms = { x: code };
  expectClose(prepareSeries(levels, ['x'], { transforms }).columns[0].values, expected, 1e-13);
  expectClose(prepareSeries(levels, ['x'], { transforms, from: '1980Q4' }).columns[0].values, expected.slice(3), 1e-13);
});

test('a gap stays a gap, and a negative number matters only inside the sample', async () => {
  const frame = createTestFrame({ x: [1, NaN, 2, 4, -1] });
  expectClose(
    prepareSeries(frame, ['x'], { transforms: { x: 5 }, to: '1980Q4' }).columns[0].values,
    [NaN, NaN, NaN, log(2)],
    1e-15,
  );
  expect((await captureFailure(() => prepareSeries(frame, ['x'], { transforms: { x: 5 } }))).message).toContain(
    '"x" is -1 in 1981Q1',
  );
});

test('every period reads back from its label', () => {
  const spans = {
    annual: [1000, 9999],
    quarterly: [4000, 39_999],
    monthly: [12_000, 119_999],
    daily: [-100_000, 100_000],
  } as const;
  for (const [frequency, [min, max]] of Object.entries(spans)) {
    fc.assert(
      fc.property(
        fc.integer({ min, max }),
        (period) => void expect(readPeriod(formatPeriod(period, frequency as never))).toEqual({ frequency, period }),
      ),
    );
  }
  expect(readPeriod('2023-02-29')).toBeUndefined();
  expect(formatPeriod(parsePeriod('2008-09-15', 'quarterly'), 'quarterly')).toBe('2008Q3');
});

test('datasets join by date, and throw when frequencies or shared columns differ', async () => {
  const a = { name: 'a', frame: createTestFrame({ x: [1, 2] }, '1980Q1') };
  const joined = joinFrames([a, { name: 'b', frame: createTestFrame({ y: [7] }, '1980Q4') }]);
  expect(Array.from(joined.periods, (period) => formatPeriod(period, 'quarterly'))).toEqual([
    '1980Q1',
    '1980Q2',
    '1980Q3',
    '1980Q4',
  ]);
  expectClose(
    joined.columns.map(({ values }) => values),
    [
      [1, 2, NaN, NaN],
      [NaN, NaN, NaN, 7],
    ],
    0,
  );

  const getJoinErrorMessage = async (frame) =>
    (await captureFailure(() => joinFrames([a, { name: 'b', frame }]))).message;
  expect(await getJoinErrorMessage(createTestFrame({ y: [7] }, '1980-01'))).toMatch(/monthly.*quarterly/);
  expect(await getJoinErrorMessage(createTestFrame({ x: [1, 3] }))).toMatch(/"x".*1980Q2/);
});
