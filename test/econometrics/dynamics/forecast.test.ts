import { describe, expect, test } from 'vitest';
import { computeForecastMoments } from '../../../src-main/econometrics/dynamics/forecast.ts';
import { drawForecastPaths } from '../../../src-main/econometrics/dynamics/simulation.ts';
import { scaleShocks, type StateSpaceModel } from '../../../src-main/econometrics/state-space/model.ts';
import { column, fromRows } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, standardDeviation } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';

/** y(t) = 1 + 0.5 y(t−1) + e(t), with Var e = 4. */
const autoregression: StateSpaceModel = {
  intercept: Float64Array.of(1, 1),
  system: fromRows([[0.5], [0.5]]),
  impact: fromRows([[1], [1]]),
  shockCovariance: fromRows([[4]]),
};
const state = { mean: Float64Array.of(4), covariance: fromRows([[16]]) };

/** In period 1, y = −1 + 2 y(t−1) + 3 e. */
const timeVarying: StateSpaceModel = {
  ...autoregression,
  overrides: [
    undefined,
    { intercept: Float64Array.of(-1, -1), system: fromRows([[2], [2]]), impact: fromRows([[3], [3]]) },
  ],
};

// The expected values follow from m ← c + a m and v ← a² v + b² σ².
describe.each([
  { name: 'constant matrices', model: autoregression, means: [3, 2.5, 2.25], variances: [8, 6, 5.5] },
  {
    name: 'a scaled shock',
    model: scaleShocks(autoregression, fromRows([[1], [3]])),
    means: [3, 2.5, 2.25],
    variances: [8, 38, 13.5],
  },
  { name: 'time-varying matrices', model: timeVarying, means: [3, 5, 3.5], variances: [8, 68, 21] },
])('an autoregression with $name', ({ model, means, variances }) => {
  test('has the closed-form forecast moments', () => {
    const actual = computeForecastMoments(model, state, 3);
    expectClose(actual.means.data, means, 1e-14);
    expectClose(actual.variances.data, variances, 1e-14);
  });

  test('has simulated paths with those moments', () => {
    const pathCount = 20_000;
    drawForecastPaths(model, state, { horizon: 3, pathCount }, new Random(1)).forEach((paths, h) => {
      const values = column(paths, 0);
      expect(Math.abs(mean(values) - means[h])).toBeLessThan(4 * Math.sqrt(variances[h] / pathCount));
      expect(Math.abs(standardDeviation(values) ** 2 / variances[h] - 1)).toBeLessThan(4 * Math.sqrt(2 / pathCount));
    });
  });
});
