import { expect, test } from 'vitest';
import { studentTQuantile } from '../../../../src-main/numerics/distributions/distributions.ts';
import python from '../../../reference/forecasting/autoregressions.json' with { type: 'json' };
import r from '../../../reference/forecasting/tests.json' with { type: 'json' };
import { runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';

const sample = { from: '1980Q1', to: '1999Q4' };
const eight = [1, 2, 3, 4, 5, 6, 7, 8];

/** The mean and the 90% interval of each forecast. */
async function computeBands(model: object, options: object) {
  const { values } = await runAnalysis('forecast', {
    data: 'example:sw-observables',
    options: { models: [model], volatility: 'constant', ...options },
  });
  return values.forecasts.map(({ forecast, quantiles }) => [forecast, quantiles[0.05], quantiles[0.95]]);
}

test("the mean and the random walk agree with R's meanf and naive", async () => {
  const options = { targets: ['pinfobs'], horizons: [1, 2, 3, 4], to: '2004Q2' };
  expectClose(await computeBands({ type: 'mean' }, options), r.mean, 1e-8);
  expectClose(await computeBands({ type: 'random-walk' }, options), r.randomWalk, 1e-8);
});

test('direct AR and VAR forecasts and intervals agree with statsmodels', async () => {
  const horizons = [1, 4, 8];
  expectClose(
    await computeBands({ type: 'ar', lags: 3 }, { targets: ['pinfobs'], horizons, ...sample }),
    python.directAr,
    1e-8,
  );
  const system = { targets: ['dy', 'pinfobs'], horizons, ...sample };
  expectClose(await computeBands({ type: 'var', lags: 2, series: ['robs'] }, system), python.directVar, 1e-8);
});

test('iterated forecasts agree with statsmodels, and their bands add the estimation error', async () => {
  const ar = await computeBands(
    { type: 'ar', lags: 3, method: 'iterated' },
    { targets: ['pinfobs'], horizons: eight, ...sample },
  );
  expectClose(
    ar.map(([point]) => point),
    python.iteratedAr,
    1e-8,
  );
  const system = { targets: ['dy', 'pinfobs', 'robs'], horizons: eight, ...sample };
  const actual = await computeBands({ type: 'var', lags: 2, method: 'iterated' }, system);
  const withKnownCoefficients = python.iteratedVar.flat();
  const getWidth = ([, lower, upper]: number[]) => upper - lower;
  expectClose(
    actual.map(([point]) => point),
    withKnownCoefficients.map(([point]) => point),
    1e-8,
  );
  for (const [i, band] of actual.entries()) expect(getWidth(band)).toBeGreaterThan(getWidth(withKnownCoefficients[i]));
  // One step ahead the exact band is the regression's prediction interval. The rest is simulation error.
  expectClose(
    [0, 1].map((target) => getWidth(actual[8 * target]) / getWidth(python.directVar[target][0])),
    [1, 1],
    0.02,
  );
});

test("one step ahead, the BVAR's mean is exact and its band is the closed-form Student t's", async () => {
  const actual = await computeBands(
    { type: 'bvar', lags: 2, tightness: 0.2 },
    { targets: ['dy', 'pinfobs', 'robs'], horizons: [1], ...sample },
  );
  const { oneStep, scale, freedom } = python.bvar;

  expectClose(
    actual.map(([point]) => point),
    oneStep,
    1e-8,
  );
  // The band rests on 50 independent draws of Σ, each with a relative s.d. of 8% in σ: 1.1% in all.
  const widths = actual.map(
    ([, lower, upper], i) => (upper - lower) / (2 * scale[i] * studentTQuantile(0.95, freedom)),
  );
  expectClose(widths, [1, 1, 1], 0.04);
});

test('a BVAR with a very loose prior forecasts as least squares does', async () => {
  const actual = await computeBands(
    { type: 'bvar', lags: 2, tightness: 1e5 },
    { targets: ['dy', 'pinfobs', 'robs'], horizons: [1], ...sample },
  );
  expectClose(
    actual.map(([point]) => point),
    python.iteratedVar.map(([[point]]) => point),
    1e-6,
  );
});

test('forecasts of weekday data fall on weekdays', async () => {
  const days = Int32Array.from({ length: 70 }, (_, i) => 19_723 + i).filter((day) => ![2, 3].includes(day % 7));
  const data = { ...createTestFrame({ y: Array.from(days, Math.sin) }), frequency: 'daily' as const, periods: days };
  const { values } = await runAnalysis('forecast', {
    data,
    options: { targets: ['y'], models: [{ type: 'mean' }], horizons: [1, 6] },
  });
  expect(values.forecasts.map(({ origin, period }) => [origin, period])).toEqual([
    ['2024-03-08', '2024-03-11'],
    ['2024-03-08', '2024-03-18'],
  ]);
});
