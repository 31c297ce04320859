import { expect, test } from 'vitest';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { correlation, standardDeviation } from '../../../src-main/numerics/statistics.ts';
import { column } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { setUpModel } from '../../support/models.ts';
import { r, series } from './reference.ts';

const gapped = series.level.map((value, t) => ([1, 39, 40, 138].includes(t) ? NaN : value));
const data = createTestFrame({ ...series, gapped, twice: series.indicator.map((value) => 2 * value) });
const runArima = (options: Record<string, unknown>, frame = data) => runAnalysis('arima', { data: frame, options });

test.each<any>(r.arima)("$series, order $order and $seasonalOrder, agrees with R's arima", async (expected) => {
  const { order, seasonalOrder, regressor } = expected;
  const regressors = regressor ? ['indicator'] : [];
  const { values } = await runArima({
    series: expected.series,
    order,
    seasonalOrder,
    regressors,
    to: '2014Q1',
    horizon: 4,
  });

  // Both programs maximise numerically, and R's Hessian has a step of 0.001.
  expectClose(values.logLikelihood, expected.logLikelihood, { absolute: 1e-4 });
  expectClose(Object.values<number>(values.coefficients), expected.coefficients, 5e-4);
  expectClose(Object.values<number>(values.standardErrors), expected.standardErrors, { relative: 0.01 });
  expectClose(
    values.forecasts.map(({ mean }: any) => mean),
    expected.means,
    { absolute: 1e-3 },
  );
  expectClose(
    values.forecasts.map(({ standardError }: any) => standardError),
    expected.forecastErrors,
    1e-3,
  );
});

test.each<any>(r.searches)("the search for $series finds auto.arima's order", async (expected) => {
  const { values } = await runArima({ series: expected.series });
  expect([values.order, values.seasonalOrder]).toEqual([expected.order, expected.seasonalOrder]);
  expectClose(values.aicc, expected.aicc, { absolute: 0.01 });
});

test('a random walk has the closed-form likelihood and bands, without a drift', async () => {
  const { values } = await runArima({ series: 'level', order: [0, 1, 0] });
  const variance = series.level.slice(1).reduce((total, value, t) => total + (value - series.level[t]) ** 2, 0) / 140;

  expect(values.coefficients).toEqual({});
  expectClose(values.logLikelihood, -70 * (1 + Math.log(2 * Math.PI * variance)), 1e-10);
  expectClose(values.forecasts[7].standardError, Math.sqrt(8 * variance), 1e-10);
});

test('extreme periods are scaled by default only if the order is chosen', async () => {
  const frame = createTestFrame({ y: series.arma.with(120, -45).with(121, 40) });
  const order = [2, 0, 1];
  const [calm, chosen] = [await runArima({ series: 'arma', order }), await runArima({ series: 'y' }, frame)];
  const [given, scaled] = [
    await runArima({ series: 'y', order }, frame),
    await runArima({ series: 'y', order, volatility: 'auto' }, frame),
  ];

  expect(chosen.values.extremePeriods.map(({ period }: any) => period)).toContain('2010Q1');
  expectClose(scaled.values.forecasts[0].mean, calm.values.forecasts[0].mean, { absolute: 0.15 });
  expectClose(scaled.values.innovationVariance, calm.values.innovationVariance, { relative: 0.1 });
  expect(given.values.extremePeriods).toEqual([]);
  expect(given.warnings.map(({ code }) => code)).toContain('extreme-residuals');
});

test("the model's joint paths have a random walk's correlation between horizons", () => {
  const fitted = setUpModel({ type: 'arima', order: [0, 1, 0] }, data, {
    targets: ['level'],
    horizons: [1, 2, 3, 4],
  })();
  const [paths] = fitted.simulatePaths!(20_000, new Random(1));
  const [first, last] = [0, 3].map((h) => column(paths!, h));

  expectClose([correlation(first, last), standardDeviation(last) / standardDeviation(first)], [0.5, 2], 0.02);
});

test('a projected regressor widens the bands, with a warning', async () => {
  const options = { series: 'related', order: [1, 0, 0], regressors: ['indicator'], horizon: 4 };
  const [known, projected] = [await runArima({ ...options, to: '2014Q1' }), await runArima(options)];

  expect(known.warnings).toEqual([]);
  expect(projected.warnings.map(({ code }) => code)).toEqual(['regressors-projected']);
  expect(projected.values.forecasts[3].standardError).toBeGreaterThan(1.2 * known.values.forecasts[3].standardError);
});

test.each([
  [{ regressors: ['indicator', 'twice'] }, 'collinear-regressors', 'twice'],
  [{ order: [4, 1, 4], to: '1982Q1' }, 'too-few-observations', 'at least 12'],
  [{ order: [0, 2, 1], constant: true }, 'invalid-option', 'constant=true'],
  [{ series: 'twice', regressors: ['indicator'], order: [1, 0, 0] }, 'deterministic-series', 'explained exactly'],
])('%j names the cause of its failure', async (options, code, text) => {
  expect(await captureFailure(runArima({ series: 'related', ...options }))).toMatchObject({
    code,
    message: expect.stringContaining(text),
  });
});
