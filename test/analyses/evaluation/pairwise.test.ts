import { expect, test } from 'vitest';
import { recommendTest } from '../../../src-main/analyses/evaluation/test-recommendation.ts';
import { loadExampleDataset } from '../../../src-main/application/import/examples.ts';
import { drawFluctuationLimits } from '../../../src-main/econometrics/evaluation/fluctuation.ts';
import { neweyWestBandwidth } from '../../../src-main/econometrics/regression/hac.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { quantiles, range } from '../../../src-main/numerics/statistics.ts';
import { findColumn } from '../../../src-main/series/frame.ts';
import r from '../../reference/evaluation/pairwise.json' with { type: 'json' };
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

const x = findColumn((await loadExampleDataset('example:sw-observables')).frame, 'pinfobs').values;
const dates = range(100, 199);
const columns = {
  y: dates.map((t) => x[t]),
  a: dates.map((t) => x[t - 4]),
  b: dates.map((t) => (x[t - 4] + x[t - 5] + x[t - 6]) / 3),
};
const run = (analysis: string, options: object = {}, data = createTestFrame(columns, null)) =>
  runAnalysis(analysis, { data, options: { actual: 'y', forecasts: ['a', 'b'], horizon: 4, ...options } });
const competition = (await loadExampleDataset('example:us-competition')).frame;
const getWarningCodes = ({ warnings }) => warnings.map(({ code }) => code);

test.for([
  ['bartlett', { inference: 'asymptotic' }],
  ['truncated', { variance: 'truncated' }],
  ['absolute', { loss: 'absolute', inference: 'asymptotic' }],
] as const)("Diebold–Mariano agrees with R's dm.test: %s", async ([name, options]) => {
  const { values } = await run('diebold-mariano', options);
  expectClose([values.statistic, values.pValue], r[name], 1e-10);
});

test('Clark–West, bias, Mincer–Zarnowitz, the fluctuation statistic and the automatic bandwidth agree with R', async () => {
  expectClose((await run('clark-west')).values.statistic, r.clarkWest, 1e-10);
  const {
    bias,
    mincerZarnowitz: { intercept, slope, statistic },
  } = (await run('forecast-efficiency')).values.tests[1];
  expectClose([bias.estimate, bias.standardError], r.bias, 1e-10);
  expectClose(
    [intercept.estimate, slope.estimate, intercept.standardError, slope.standardError, statistic],
    r.mincerZarnowitz,
    1e-10,
  );
  expectClose((await run('fluctuation-test', { draws: 999 })).values.statistic, r.fluctuation, 1e-10);
  expectClose(
    neweyWestBandwidth(columns.y.map((y, t) => (y - columns.a[t]) ** 2 - (y - columns.b[t]) ** 2)),
    r.bandwidth,
    1e-10,
  );
});

test("the fluctuation test's simulated 5% point is near the 3.012 of Giacomini and Rossi's table, for a window of 30%", () => {
  // The simulation's standard error is about 0.02, and the table was simulated on a finite grid too.
  expect(Math.abs(quantiles(drawFluctuationLimits(600, 180, 5000, new Random(1)), [0.95])[0] - 3.012)).toBeLessThan(
    0.07,
  );
});

test('forecasts dated by their origin meet the outturn of their target date', async () => {
  const padEnd = (values: number[]) => [...values, NaN, NaN, NaN, NaN];
  const data = createTestFrame({ y: [NaN, NaN, NaN, NaN, ...columns.y], a: padEnd(columns.a), b: padEnd(columns.b) });
  expectClose((await run('diebold-mariano', { datedBy: 'origin' }, data)).values.statistic, r.bartlett[0], 1e-10);
});

test.for(['diebold-mariano', 'giacomini-white', 'clark-west', 'fluctuation-test'])(
  '%s names identical forecasts and too few of them',
  async (analysis) => {
    expect((await captureFailure(run(analysis, {}, createTestFrame({ ...columns, b: columns.a })))).code).toBe(
      'constant-loss-difference',
    );
    expect((await captureFailure(run(analysis, { to: 4 }))).code).toBe('too-few-forecasts');
  },
);

test("a competition's models go by name or by column, and the wrong test or horizon is pointed out", async () => {
  const runOnCompetition = (analysis: string, options: object) =>
    runAnalysis(analysis, { data: competition, options: { actual: 'dy', ...options } });
  const byName = await runOnCompetition('giacomini-white', { forecasts: ['mean', 'ar'], horizon: 4 });
  expect((await runOnCompetition('giacomini-white', { forecasts: ['dy mean h4', 'dy ar h4'] })).values).toEqual(
    byName.values,
  );
  expect(getWarningCodes(byName)).toEqual(['dominant-dates']);
  expect(getWarningCodes(await runOnCompetition('diebold-mariano', { forecasts: ['mean', 'ar'] }))).toEqual(
    expect.arrayContaining(['nested-models', 'other-test-recommended']),
  );
  expect(getWarningCodes(await runOnCompetition('clark-west', { forecasts: ['ar', 'mean'] }))).toContain('not-nested');
  expect((await captureFailure(runOnCompetition('clark-west', { forecasts: ['dy mean h1', 'dy ar h4'] }))).code).toBe(
    'forecast-mismatch',
  );
});

test.for([
  [{ type: 'ar', lags: 2 }, { type: 'var', lags: 2 }, 'expanding', false, 'var-forecast-tests', [0, 1]],
  [{ type: 'bvar', lags: 4, tightness: 0.2 }, { type: 'mean' }, 'expanding', false, 'var-forecast-tests', [1, 0]],
  [{ type: 'mean' }, { type: 'bvar', lags: 4, tightness: 'optimal' }, 'expanding', false, 'clark-west', [0, 1]],
  [{ type: 'ar', lags: 'bic' }, { type: 'var', lags: 2 }, 'expanding', false, 'clark-west', [0, 1]],
  [{ type: 'random-walk' }, { type: 'ar', lags: 2 }, 'expanding', false, 'clark-west', [0, 1]],
  [
    { type: 'ar', lags: 4 },
    { type: 'var', lags: 1, method: 'iterated' },
    'expanding',
    false,
    'var-forecast-tests',
    [0, 1],
  ],
  [{ type: 'ar', lags: 4 }, { type: 'var', lags: 1 }, 'expanding', true, 'real-time-accuracy', [0, 1]],
  [{ type: 'mean' }, { type: 'ar', lags: 'bic' }, 'expanding', true, 'clark-west', [0, 1]],
  [{ type: 'mean' }, { type: 'ar', lags: 2, method: 'iterated' }, 'expanding', true, 'clark-west', [0, 1]],
  [{ type: 'predictor-selection', lags: 1 }, { type: 'mean' }, 'expanding', false, 'clark-west', [1, 0]],
  [{ type: 'ar', lags: 1 }, { type: 'dsge' }, 'expanding', true, 'diebold-mariano', [0, 1]],
  [{ type: 'diffusion-index', lags: 'bic' }, { type: 'mean' }, 'expanding', false, 'clark-west', [1, 0]],
  [{ type: 'ar', lags: 4 }, { type: 'var', lags: 1 }, 'expanding', false, 'diebold-mariano', [0, 1]],
  [{ type: 'ar', lags: 1 }, { type: 'dsge' }, 'expanding', false, 'diebold-mariano', [0, 1]],
  [{ type: 'ar', lags: 2 }, { type: 'var', lags: 2 }, 'rolling', false, 'giacomini-white', [0, 1]],
  [{ type: 'ar', lags: 2 }, { type: 'var', lags: 2 }, 'expanding', true, 'real-time-accuracy', [0, 1]],
] as const)('%j against %j, %s, real time %s: %s', ([first, second, scheme, realTime, analysis, order]) => {
  const models = [first, second].map((options) => ({ id: options.type, label: options.type, options, series: [] }));
  expect(recommendTest({ models, window: { scheme, length: 80 }, realTime }, 0, 1)).toMatchObject({ analysis, order });
});
