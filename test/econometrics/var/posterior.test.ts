import { expect, test } from 'vitest';
import { computeForecastMoments } from '../../../src-main/econometrics/dynamics/forecast.ts';
import { createConjugatePosterior } from '../../../src-main/econometrics/var/conjugate-posterior.ts';
import { buildVarDesign } from '../../../src-main/econometrics/var/design.ts';
import { buildForecastSystem } from '../../../src-main/econometrics/var/forecast.ts';
import { sampleGibbsPosterior } from '../../../src-main/econometrics/var/gibbs.ts';
import { computeFlatPosterior, getLeastSquaresEstimate } from '../../../src-main/econometrics/var/posterior.ts';
import { findRaggedEdge } from '../../../src-main/econometrics/var/ragged-edge.ts';
import {
  computeRecursiveForecast,
  computeRecursiveVariances,
  drawRecursivePaths,
} from '../../../src-main/econometrics/var/recursive-forecast.ts';
import { buildMatrix, row } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range, standardDeviation, variance } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';
import { computeTextbookPosterior } from './textbook.ts';

const dummyPriors = ['sumOfCoefficients', 'singleUnitRoot'] as const;

/** Log levels near 10 with a drift and a common trend. */
function simulateLogLevels(seriesCount: number, length: number) {
  const random = new Random(1);
  const common = random.normals(length);
  return range(1, seriesCount).map((j) => {
    let level = 10;
    return { name: `y${j}`, values: common.map((shock) => (level += 0.007 + 0.005 * (shock + random.normal()))) };
  });
}

test.for([
  [244, { tightness: 0.2, sumOfCoefficients: 1, singleUnitRoot: 1 }],
  [244, { tightness: 5, sumOfCoefficients: 1e-3, singleUnitRoot: 1e-3 }],
  [60, { tightness: 1, sumOfCoefficients: 50, singleUnitRoot: 0.01 }],
] as const)(
  '21 series in log levels over %i periods have the posterior mean of a QR regression at %o',
  ([length, hyperparameters]) => {
    const design = buildVarDesign({ series: simulateLogLevels(21, length), lags: 5 }, { ownLag: 1, dummyPriors });
    const { coefficients } = createConjugatePosterior(design).computeMean(hyperparameters);
    expectClose(coefficients.data, computeTextbookPosterior(design, hyperparameters).mean.data, 1e-6);
  },
);

test('without its extensions the Gibbs sampler draws the conjugate posterior, also in log levels', () => {
  const design = buildVarDesign({ series: simulateLogLevels(3, 80), lags: 2 }, { ownLag: 1, dummyPriors });
  const hyperparameters = { tightness: 0.2, sumOfCoefficients: 0.5, singleUnitRoot: 0.5 };
  const { draws } = sampleGibbsPosterior(design, { hyperparameters }, 1000, new Random(1));
  computeTextbookPosterior(design, hyperparameters).mean.data.forEach((expected, i) => {
    const values = draws.map(({ coefficients }) => coefficients.data[i]);
    expect(Math.abs(mean(values) - expected)).toBeLessThan((4 * standardDeviation(values)) / Math.sqrt(1000));
  });
});

test.for([[[0, 0, 0]], [[5, 6, 0]], [[1, 3, 0]]])(
  'the recursion has the moments of the state-space form with %j values missing',
  ([missingCounts]) => {
    const random = new Random(1);
    const series = missingCounts.map((count, j) => ({
      name: `y${j}`,
      values: random.normals(40).fill(NaN, 40 - count),
    }));
    const parameters = getLeastSquaresEstimate(computeFlatPosterior({ series, lags: 2 }));
    const edge = findRaggedEdge(series, 2, 39 - missingCounts[0]);
    const [shockScales, intercepts] = [0, 1].map(() =>
      buildMatrix(edge.observations.rows + 8, 3, () => 0.5 + random.uniform()),
    );
    const { model, state } = buildForecastSystem(parameters, edge, 2, { shockScales, intercepts });
    const { means, variances } = computeForecastMoments(model, state, 8);

    const forecast = computeRecursiveForecast(
      parameters,
      { edge, targetCount: 2, horizon: 8 },
      { shockScales, intercepts },
    );
    const paths = drawRecursivePaths(forecast, 20_000, random);

    expectClose([forecast.means.data, computeRecursiveVariances(forecast).data], [means.data, variances.data], 1e-10);
    // A variance from 20,000 normal draws has a relative standard error of 1%.
    expectClose(
      range(0, 15).map((i) => variance(row(paths, i))),
      variances.data,
      { relative: 0.04 },
    );
  },
);
