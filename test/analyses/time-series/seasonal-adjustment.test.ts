import { expect, test } from 'vitest';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { r, series, statsmodels } from './reference.ts';

const runAdjustment = (y: ArrayLike<number>, options: object = {}, start = '1980Q1') =>
  runAnalysis('seasonal-adjustment', {
    data: createTestFrame({ y }, start),
    options: { series: 'y', decomposition: 'additive', ...options },
  });

test.each<any>(r.stl)("period $period, window $window and robust $robust agree with R's stl", async (expected) => {
  const options = { seasonalWindow: expected.window, outliers: expected.robust };
  const { values } = await runAdjustment(series.seasonal, options, expected.period === 4 ? '1980Q1' : '1980-01');
  expectClose([values.seasonal, values.trend], [expected.seasonal, expected.trend], { absolute: 1e-8 });
});

test('robust STL of an even number of values agrees with statsmodels', async () => {
  expectClose((await runAdjustment(series.seasonal.slice(0, 140))).values.seasonal, statsmodels.evenStl, {
    absolute: 1e-8,
  });
});

test('a series whose swings grow with its level is adjusted in logarithms', async () => {
  const { values, summary } = await runAdjustment(
    series.seasonal.map((value) => Math.exp(value / 2)),
    { decomposition: 'auto' },
  );

  expect(values).toMatchObject({ decomposition: 'multiplicative', isSeasonal: true, hasResidualSeasonality: false });
  expectClose(
    values.seasonal.map((factor: number) => 2 * Math.log(factor)),
    r.stl[0].seasonal,
    { absolute: 1e-8 },
  );
  expect(summary).toContain('not X-13');
});

test("the structural model agrees with statsmodels' maximum likelihood", async () => {
  const { values } = await runAdjustment(series.seasonal, { method: 'structural-model', outliers: false });
  // Both programs maximise numerically.
  expectClose(Object.values<number>(values.variances), statsmodels.structural.variances, { absolute: 1e-3 });
  expectClose(values.seasonal, statsmodels.structural.seasonal, { absolute: 2e-3 });
});

test('the structural model finds an outlier and a level shift, and keeps them out of the seasonal pattern', async () => {
  const y = series.seasonal.map((value, t) => value + (t === 40 ? 15 : 0) - (t >= 100 ? 20 : 0));
  const { values } = await runAdjustment(y, { method: 'structural-model' });

  expect(values.outliers).toMatchObject([
    { period: '1990Q1', kind: 'additive' },
    { period: '2005Q1', kind: 'level-shift' },
  ]);
  expectClose(
    values.outliers.map(({ size }: any) => size),
    [15, -20],
    { absolute: 2 },
  );
  expectClose(values.seasonal, statsmodels.structural.seasonal, { absolute: 0.3 });
});

test.each([
  [series.seasonal, {}, '1900', 'no-seasons'],
  [series.seasonal.slice(0, 11), {}, '1980Q1', 'too-few-observations'],
  [series.seasonal.with(7, NaN), {}, '1980Q1', 'gap-in-series'],
  [series.seasonal.with(7, -1), { decomposition: 'multiplicative' }, '1980Q1', 'invalid-option'],
])('bad input %# gets its cause', async (y, options, start, code) => {
  expect((await captureFailure(runAdjustment(y, options, start))).code).toBe(code);
});
