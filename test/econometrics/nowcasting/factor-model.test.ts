import { expect, test } from 'vitest';
import { estimateFactorModel } from '../../../src-main/econometrics/nowcasting/factor-model/estimate.ts';
import { computeFactorLogLikelihood } from '../../../src-main/econometrics/nowcasting/factor-model/smoother.ts';
import { excludeOutliers } from '../../../src-main/econometrics/nowcasting/outliers.ts';
import { at } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { simulateFactorPanel } from '../../support/nowcasts.ts';

test.each([
  ['one VAR(2)', { factorCount: 2, lags: 2 }],
  [
    'blocks',
    {
      factorCount: 2,
      lags: 1,
      blocks: [
        [0, 2, 4, 6, 8],
        [1, 3, 5, 7],
      ],
    },
  ],
])('with %s and gaps, the estimate is a stationary point of the exact likelihood', (_, structure) => {
  const random = new Random(3);
  const panel = simulateFactorPanel({ months: 150, series: 9, factors: 2 }, random);
  panel.values.data.forEach((_value, i) => random.uniform() < 0.1 && (panel.values.data[i] = NaN));

  const estimate = estimateFactorModel(panel, structure, 1e-13);

  expect(computeFactorLogLikelihood(estimate, panel)).toBeCloseTo(estimate.logLikelihood, 8);
  const { loadings, transitions, innovationCovariance, idiosyncraticAr, idiosyncraticVariance } = estimate.parameters;
  const step = 1e-6;
  const variances = innovationCovariance.data.subarray(0, 1);
  for (const values of [loadings.data, transitions.data, variances, idiosyncraticAr, idiosyncraticVariance]) {
    values.forEach((value, i) => {
      if (value === 0) return;
      const [up, down] = [step, -step].map(
        (change) => ((values[i] = value + change), computeFactorLogLikelihood(estimate, panel)),
      );
      values[i] = value;
      expect(Math.abs(up - down) / (2 * step)).toBeLessThan(0.02);
    });
  }
});

test('a long sample recovers the parameters that generated it', () => {
  const panel = simulateFactorPanel({ months: 3000, series: 8, factors: 1 }, new Random(1));

  const { parameters, sds } = estimateFactorModel(panel, { factorCount: 1, lags: 1 }, 1e-8);

  // Each tolerance is about four standard errors.
  expect(Math.abs(parameters.transitions.data[0] - 0.7)).toBeLessThan(0.06);
  const innovationSd = Math.sqrt(parameters.innovationCovariance.data[0]);
  sds.forEach((sd, j) => expect(Math.abs(parameters.loadings.data[j] * sd * innovationSd - 1)).toBeLessThan(0.13));
  for (const ar of parameters.idiosyncraticAr.subarray(1)) expect(Math.abs(ar - 0.4)).toBeLessThan(0.08);
});

test('the outlier rule excludes an extreme month, the quarters that include it, and single extreme values', () => {
  const panel = simulateFactorPanel({ months: 120, series: 11, factors: 1 }, new Random(1));
  // Two of the ten monthly series in April, and one series in another month.
  for (const [row, series, value] of [
    [63, 1, 18],
    [63, 2, -18],
    [20, 3, 50],
    [30, 4, 18],
  ])
    panel.values.data[11 * row + series] = value;

  const { panel: cleaned, exclusions } = excludeOutliers(panel);

  expect(exclusions).toEqual({ months: [panel.firstMonth + 63], valueCount: 10 + 1 + 1 });
  expect([at(cleaned.values, 65, 0), at(cleaned.values, 20, 3), at(cleaned.values, 30, 4)]).toEqual([NaN, NaN, 18]);
  expect(excludeOutliers(panel, 0).exclusions.valueCount).toBe(0);
  panel.values.data[11 * 65] = -200;
  expect(excludeOutliers(panel, 0).exclusions.months).toEqual([panel.firstMonth + 63]);
});

test('after the target ends, a model of a few indicators excludes months only in an episode like that of 2020', () => {
  const panel = simulateFactorPanel({ months: 119, series: 4, factors: 1 }, new Random(1));
  // The interquartile range is about 2.4, so these are 8 and 40 ranges.
  panel.values.data[4 * 117 + 1] = -20;
  expect(excludeOutliers(panel, 0).exclusions.months).toEqual([]);
  panel.values.data[4 * 118 + 1] = -100;
  expect(excludeOutliers(panel, 0).exclusions.months).toEqual([117, 118].map((t) => panel.firstMonth + t));
});
