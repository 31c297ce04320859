/** The builder previews what the run will do. These tests check that the two agree. */
import { expect, test } from 'vitest';
import { computeCompetitionSchedule } from '../../../../src-main/analyses/forecasting/competition/schedule.ts';
import { formatPeriod } from '../../../../src-main/contract/periods.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { createTestFrame } from '../../../support/frames.ts';

const createSeries = (first: number, end: number) =>
  Array.from({ length: 60 }, (_, t) => (t >= first && t < end ? 5 + Math.sin(t * t + first) : NaN));

function runScheduleAndCompetition(start: string | null, more: object) {
  const data = createTestFrame({ a: createSeries(0, 60), b: createSeries(3, 58) }, start);
  const window = { scheme: 'rolling', length: 20 };
  const options = { targets: ['a', 'b'], models: [{ type: 'mean' }], window, horizons: [2, 4], ...more };
  return {
    schedule: () => computeCompetitionSchedule([{ name: 'data', frame: data }], options),
    run: runAnalysis('competition', { data, options }),
  };
}

test.for([
  ['1980Q1', {}],
  ['1980Q1', { from: '1982-q2', to: '1992Q1' }],
  ['1980Q1', { firstOrigin: '1987Q1', lastOrigin: '2050Q1' }],
  ['1980-01', { firstOrigin: '1982M3', lastOrigin: '1983-10' }],
  ['1950', { to: 2000 }],
  [null, { from: 9, lastOrigin: '40' }],
] as const)('the timeline has the origins of the run: %s, %o', async ([start, more]) => {
  const { schedule, run } = runScheduleAndCompetition(start, more);
  const { periods, frequency, origins: rows } = schedule();
  const origins = new Set((await run).values.forecasts.map(({ origin }: { origin: string }) => origin));
  expect(rows.map((row) => formatPeriod(periods[row], frequency))).toEqual([...origins]);
});

test.for([{ window: { length: 54 } }, { firstOrigin: '1982Q1' }, { from: 'spring' }])(
  'there is no timeline where the run is refused: %o',
  async (more) => {
    const { schedule, run } = runScheduleAndCompetition('1980Q1', more);
    const { message } = await captureFailure(run);
    expect(await captureFailure(schedule)).toMatchObject({ fault: 'input', message });
  },
);

test('in real time the origins are the periods at which a vintage ends', () => {
  const data = createTestFrame({ a: createSeries(0, 60) }, '1980Q1');
  const ends = [40, 41, 43, 59];
  const vintages = {
    frequency: 'quarterly',
    dates: Int32Array.from(ends, (row) => data.periods[row] + 1),
    periods: data.periods,
    values: Float64Array.from(ends.flatMap((row) => createSeries(0, row + 1))),
  } as const;
  const revised = { ...data, columns: [{ ...data.columns[0], vintages }] };
  const options = { targets: ['a'], window: { length: 20 }, horizons: [1] };
  expect(computeCompetitionSchedule([{ name: 'data', frame: revised }], options)).toMatchObject({
    isRealTime: true,
    origins: [40, 41, 43],
  });
  expect(
    computeCompetitionSchedule([{ name: 'data', frame: revised }], { ...options, realTime: false }).origins,
  ).toHaveLength(40);
});
