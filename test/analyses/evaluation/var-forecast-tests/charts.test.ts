import { expect, test } from 'vitest';
import { studentTQuantile } from '../../../../src-main/numerics/distributions/distributions.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, range, standardDeviation } from '../../../../src-main/numerics/statistics.ts';
import { runAnalysis } from '../../../support/analysis.ts';

// Simulated: x is white noise, and y(t) = 0.5 y(t − 1) + 2 x(t − 1) + e(t), all with unit shocks.
const [size, random] = [3000, new Random(7)];
const [x, y] = [random.normals(size), random.normals(size)];
const origin = size - 3;
x[origin] = 2;
for (let t = 1; t < size; t++) y[t] += 0.5 * y[t - 1] + 2 * x[t - 1];
const data = {
  frequency: 'undated',
  periods: Int32Array.from(range(1, size)),
  columns: [
    { name: 'x', values: x },
    { name: 'y', values: y },
  ],
} as const;
const findFanCharts = ({ charts }) => charts.filter(({ title }) => title.startsWith('Fan chart'));
const options = { series: ['x', 'y'], lags: 1, horizons: [1, 2], window: { length: size - 10 }, draws: 99 };

test("the VAR's fan is that of the true model, and the outturns run through it", async () => {
  const fans = findFanCharts(
    await runAnalysis('var-forecast-tests', { data, options: { ...options, densityDraws: 4000 } }),
  );
  expect(fans.map(({ subtitle }) => subtitle)).toEqual(['x', 'x', 'y', 'y']);
  const { layers } = fans[3];
  const centre = 0.5 * y[origin] + 4;
  const exact = [
    [y[origin], 0],
    [centre, 1],
    [0.5 * centre, Math.sqrt(1 + 0.25 + 4)],
  ];
  expect(layers[0].x).toEqual([size - 2, size - 1, size]);
  // Four standard errors of estimation and simulation together are 0.2 of the forecast's standard deviation.
  exact.forEach(([middle, sd], step) => {
    expect(Math.abs(layers[0].lower[step] - (middle - 1.645 * sd))).toBeLessThanOrEqual(0.2 * sd);
    expect(Math.abs(layers[0].upper[step] - (middle + 1.645 * sd))).toBeLessThanOrEqual(0.2 * sd);
  });
  expect(layers.at(-1).y.at(-1)).toBe(y[size - 1]);
});

test('direct forecasts past one step have no fan', async () => {
  const direct = { ...options, method: 'direct', densityDraws: 100 };
  expect(findFanCharts(await runAnalysis('var-forecast-tests', { data, options: direct }))).toEqual([]);
});

test("a competition's fan is its own: for the mean, Student's t on the data up to the origin", async () => {
  const models = [{ type: 'mean' }, { type: 'ar', lags: 1 }];
  const window = { scheme: 'expanding', length: size - 20 };
  const quarterly = { ...data, frequency: 'quarterly' } as const;
  const { outputs } = await runAnalysis('competition', {
    data: quarterly,
    options: { targets: ['y'], horizons: [1, 2], window, models },
  });
  const [{ layers }] = findFanCharts(
    await runAnalysis('var-forecast-tests', {
      data: outputs!.forecasts,
      options: { forecasts: ['mean', 'ar'], draws: 99 },
    }),
  );
  const history = y.subarray(0, origin + 1);
  const halfWidth = studentTQuantile(0.95, origin) * standardDeviation(history) * Math.sqrt(1 + 1 / history.length);
  expect(layers[0].x).toEqual([size - 2, size - 1, size]);
  expect(layers[0].upper[1]).toBeCloseTo(mean(history) + halfWidth, 9);
});
