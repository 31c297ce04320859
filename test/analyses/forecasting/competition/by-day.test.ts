import { describe, expect, test } from 'vitest';
import type { Frame } from '../../../../src-main/contract/data.ts';
import { formatPeriod } from '../../../../src-main/contract/periods.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, range } from '../../../../src-main/numerics/statistics.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { openWorkspace } from '../../../support/workspace.ts';
import { createVintageFrame } from '../../../support/vintages.ts';

const formatQuarter = (t: number) => formatPeriod(8000 + t, 'quarterly');
/** From 2000Q1. Each value is its own row number. */
const counter = createTestFrame({ y: range(0, 11) }, '2000Q1');
const monthly = createTestFrame({ x: new Random(2).normals(36) }, '2000-01');

const runRace = (data: Frame | Frame[], options: object, datasets: Record<string, Frame> = {}) =>
  runAnalysis('competition', {
    data,
    datasets,
    options: { targets: ['y'], models: [{ type: 'random-walk' }], window: { length: 3 }, horizons: [0], ...options },
  });
const listForecasts = ({ values }, origin: string) =>
  values.forecasts
    .filter((each) => each.origin === origin)
    .map(({ asOf, forecast, actual }) => [asOf, forecast, actual]);

describe('what a day sees', () => {
  test('by publication lags: the previous quarter from its day of release', async () => {
    const result = await runRace(counter, { daysOfQuarter: [28, 29], publicationLags: { y: 29 } });
    expect(listForecasts(result, '2002Q1')).toEqual([
      ['2002-01-28', 6, 8],
      ['2002-01-29', 7, 8],
    ]);
    expect(result.values.scores).toMatchObject([
      { dayOfQuarter: 28, horizon: 0, count: 8, rmse: 2 },
      { dayOfQuarter: 29, horizon: 0, count: 8, rmse: 1 },
    ]);
  });

  test('by vintages: the one in force on the 15th, scored against the release chosen', async () => {
    const data = createVintageFrame(
      Object.fromEntries(range(6, 12).map((v) => [formatQuarter(v), range(0, v - 1).map((t) => 100 * v + t)])),
    );
    const result = await runRace(data, { monthsOfQuarter: [1, 2, 4], horizons: [1], outturnRelease: 1 });
    expect(listForecasts(result, '2002Q1')).toEqual([
      ['2002-01-15', 706, 908],
      ['2002-01-15', 706, 1009],
      ['2002-02-15', 807, 908],
      ['2002-02-15', 807, 1009],
      ['2002-04-15', 807, 908],
      ['2002-04-15', 807, 1009],
    ]);
    expect(result.values.realTime).toBe(true);
    expect(result.warnings.map(({ code }) => code)).not.toContain('pseudo-real-time');
  });

  test('another quarterly series only once its own lag has passed', async () => {
    const random = new Random(3);
    const [y, z] = [random.normals(40), random.normals(40)];
    const options = {
      models: [{ type: 'var', series: ['z'], lags: 1 }],
      window: { length: 30 },
      daysOfQuarter: [59, 60],
      firstOrigin: '1989Q4',
      publicationLags: { z: 60 },
    };
    const [before, after] = await Promise.all(
      [z, z.with(38, 1.5)].map(async (values) =>
        listForecasts(await runRace(createTestFrame({ y, z: values }), options), '1989Q4'),
      ),
    );
    expect(after[0]).toEqual(before[0]);
    expect(after[1]).not.toEqual(before[1]);
  });

  test('a survey from the middle of its quarter, and the previous survey until then', async () => {
    // The survey of quarter t says t + 0.1 for that quarter and t + 1.3 for the next.
    const survey = createTestFrame(
      { h0: range(0, 11).map((t) => t + 0.1), h1: range(0, 11).map((t) => t + 1.3) },
      '2000Q1',
    );
    const models = [{ type: 'imported', dataset: 'survey', datedBy: 'publication', measure: 'transformed' }];
    const result = await runRace(counter, { models, daysOfQuarter: [10, 45, 46] }, { survey });
    expect(listForecasts(result, '2002Q1')).toEqual([
      ['2002-01-10', 8.3, 8],
      ['2002-02-14', 8.3, 8],
      ['2002-02-15', 8.1, 8],
    ]);
  });
});

test('every result without vintages is labelled pseudo-real-time', async () => {
  for (const horizons of [[0], [1]]) {
    const { summary, warnings, provenance, tables } = await runRace([counter, monthly], { horizons });
    expect(warnings.map(({ code }) => code)).toContain('pseudo-real-time');
    for (const text of [summary, JSON.stringify(provenance), tables[0].note])
      expect(text).toContain('Pseudo-real-time');
  }
});

test('each day is tested alone, as a competition at its distance from the last published quarter', async () => {
  const data = createTestFrame({ y: new Random(4).normals(70) });
  const models = [{ type: 'mean' }, { type: 'random-walk' }, { type: 'combination', rule: 'inverse-mse' }];
  const shared = { models, window: { length: 20 } };
  const { values } = await runRace(data, { ...shared, firstOrigin: '1987Q1' });
  for (const [monthOfQuarter, horizon, firstOrigin] of [
    [1, 2, '1986Q3'],
    [3, 1, '1986Q4'],
  ] as const) {
    const expected = await runRace(data, { ...shared, horizons: [horizon], firstOrigin });
    for (const field of ['scores', 'tests']) {
      expect(values[field].filter((each) => each.monthOfQuarter === monthOfQuarter)).toEqual(
        expected.values[field].map((each) => ({ ...each, monthOfQuarter, horizon: 0 })),
      );
    }
  }
  expect(values.tests[0].verdict.sampleSize).toBe(42);
});

test('a quarter that is missing on one day is scored on none', async () => {
  const survey = createTestFrame({ h0: range(0, 11), h1: range(1, 12).with(6, NaN) }, '2000Q1');
  const models = [{ type: 'random-walk' }, { type: 'imported', dataset: 'survey', datedBy: 'publication', scale: 1 }];
  const { values, warnings } = await runRace(counter, { models }, { survey });
  expect(values.scores.map(({ count }) => count)).toEqual(Array(6).fill(7));
  expect(warnings.map(({ code }) => code)).toContain('reduced-sample');
});

test('a quarterly column of a monthly table is a quarterly target, in a forecast too', async () => {
  const y = range(0, 35).map((month) => (month % 3 === 2 ? month : NaN));
  const data = createTestFrame({ x: monthly.columns[0].values, y }, '2000-01');
  const options = { targets: ['y'], models: [{ type: 'mean' }], horizons: [1], from: '2001-01' };
  const { values } = await runAnalysis('forecast', { data, options });
  expect(values.forecasts[0].forecast).toBeCloseTo(mean([14, 17, 20, 23, 26, 29, 32, 35]), 12);
});

describe('with nowcasting models', () => {
  const random = new Random(5);
  const indicator = random.normals(183);
  /** Each quarter is the mean of its three months of x, plus a little noise. The last quarter is not published. */
  const output = indicator.map((_, t) =>
    t % 3 === 2 && t < 180 ? mean(indicator.subarray(t - 2, t + 1)) + 0.01 * random.normal() : NaN,
  );
  const table = createTestFrame({ x: indicator, z: random.normals(183), y: output }, '2000-01');
  const models = [
    { type: 'mean' },
    { type: 'bridge', series: ['x'] },
    { type: 'dfm', tolerance: 1e-3, reestimateEvery: 24 },
  ];

  test('a forecast from today uses the months of the unpublished quarter', async () => {
    const { values } = await runAnalysis('forecast', {
      data: table,
      options: { targets: ['y'], models, horizons: [1, 2] },
    });
    expect(values.failures).toEqual([]);
    expect(values.forecasts.find(({ model }) => model === 'bridge').forecast).toBeCloseTo(
      mean(indicator.subarray(180)),
      1,
    );
  });

  test('an update equals a run from scratch, and the follow-ups take the output', async () => {
    const { project, runToEnd, updateAll } = openWorkspace();
    const options = {
      targets: ['y'],
      models,
      window: { length: 20 },
      horizons: [0],
      monthsOfQuarter: [3],
      firstOrigin: '2008Q1',
    };
    const save = (frame: Frame) => project.datasets.save({ name: 'table', frame, notes: [] });
    save(table);
    const first = await runToEnd({ analysis: 'competition', data: ['table'], options });
    // A month that has left the rolling window by the end of its block still enters that block's estimates.
    save({ ...table, columns: table.columns.with(0, { name: 'x', values: indicator.with(40, 2) }) });
    await updateAll();
    const fresh = await runToEnd({ analysis: 'competition', data: ['table'], options });

    expect(fresh.values.forecasts).not.toEqual(first.values.forecasts);
    expect(project.runs.getResult(2)?.values.forecasts).toEqual(fresh.values.forecasts);
    expect(first.followUps).toHaveLength(2);
    for (const { analysis, options: own } of first.followUps)
      await runToEnd({ analysis, data: ['run:1/month-3'], options: own });
  });
});

test.for([
  [{ monthsOfQuarter: [1], daysOfQuarter: [1] }, 'invalid-option', /both given/],
  [{ monthsOfQuarter: [5] }, 'invalid-option', /By month 5 the quarter has usually been published/],
  [{ horizons: [1], targets: ['x'], models: [{ type: 'mean' }] }, 'cannot-join', /cannot be joined/],
  [{ targets: ['x'] }, 'wrong-frequency', /"x" is monthly/],
  [{ models: [{ type: 'var', series: ['x'] }] }, 'wrong-frequency', /"x" is monthly/],
  [{ firstOrigin: '2000Q2' }, 'origin-out-of-range', /2001Q1 to 2002Q4/],
  [{ window: { length: 11 } }, 'no-real-time-origin', /11 quarters/],
  [
    { models: [{ type: 'imported', dataset: 'file', datedBy: 'origin' }] },
    'forecast-file',
    /only once it is published/,
  ],
] as const)('%j is refused', async ([options, code, message]) => {
  const file = createTestFrame({ h1: range(1, 12) }, '2000Q1');
  expect(await captureFailure(runRace([counter, monthly], options, { file }))).toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});
