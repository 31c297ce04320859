import { expect, test } from 'vitest';
import type { Panel } from '../../../src-main/econometrics/nowcasting/panel.ts';
import { estimateBridge, estimateMidas } from '../../../src-main/econometrics/nowcasting/regressions/estimate.ts';
import { createRegressionSmoother } from '../../../src-main/econometrics/nowcasting/regressions/smoother.ts';
import { selectIndicators } from '../../../src-main/econometrics/nowcasting/select-indicators.ts';
import { dot, fromColumns } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range, sum } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';

const monthCount = 180;
const lastRow = monthCount - 1;

/** y = 1 + the weighted lags of x, with a little noise. The last quarter and the last `missingMonths` are unpublished. */
function createPanel(lagWeights: readonly number[], missingMonths: number): Panel {
  const random = new Random(1);
  const [x, other] = [random.normals(monthCount), random.normals(monthCount)];
  const y = x.map((_, t) =>
    t % 3 === 2 && t >= lagWeights.length && t < lastRow
      ? 1 + sum(lagWeights.map((weight, lag) => weight * x[t - lag])) + 1e-5 * random.normal()
      : NaN,
  );
  const series = ['y', 'x', 'other'].map((name) => ({ name, isQuarterly: name === 'y', isLevel: false }));
  return { firstMonth: 24_000, series, values: fromColumns([y, x.fill(NaN, monthCount - missingMonths), other]) };
}

test('exponential Almon weights are recovered from data that have them', () => {
  const shape = range(0, 8).map((lag) => Math.exp(0.6 * lag - 0.12 * lag ** 2));
  const weights = shape.map((weight) => (2 * weight) / sum(shape));
  const panel = createPanel(weights, 0);

  const settings = { lags: 0, monthlyLags: 9, weights: 'exponential-almon', degree: 2 } as const;
  const [equation] = estimateMidas({ published: panel, estimation: panel }, settings, 1).equations;

  expectClose(
    equation.terms.map(({ coefficient }) => coefficient),
    [...weights, ...weights.map(() => 0)],
    1e-4,
  );
});

test("a bridge's variance and release weight include the months that the autoregression fills", () => {
  const panel = createPanel([0.5, 1, 1.5, 1, 0.5], 2);
  const model = estimateBridge({ published: panel, estimation: panel }, { lags: 0, monthlyLags: 1 });
  const smoother = createRegressionSmoother(model, panel);

  // The innovation of the second-last month enters with weight 1 + 0.5 φ, and that of the last month with 0.5.
  const { terms, residualVariance } = model.autoregressions[0];
  const loadings = [1 + 0.5 * terms[0].coefficient, 0.5];
  const target = { row: lastRow, series: 0 };
  expect(smoother.computeCovariance([target]).data[0]).toBeCloseTo(dot(loadings, loadings) * residualVariance, 4);
  expect(smoother.computeReleaseWeights(target, [{ row: lastRow - 1, series: 1 }])?.[0]).toBeCloseTo(loadings[0], 4);
});

test('forward selection takes the informative indicator first', () => {
  expect(selectIndicators(createPanel([1, 2, 3, 2, 1], 0), 0, 1)).toEqual(['x']);
});
