/** DGP1 of Granziera, Hubrich and Moon (2011, eq. 6 and 7): an AR(1) against three models that add a predictor each. */
import {
  drawBootstrapErrors,
  computeDirectErrors,
  type DirectComparison,
  type DirectRegressionTerm,
} from '../../../../src-main/econometrics/evaluation/nested/direct-models.ts';
import {
  computeGainCorrelation,
  estimateGains,
  listJointTestNames,
  computeGainPrecision,
  computeJointStatistics,
} from '../../../../src-main/econometrics/evaluation/nested/joint-statistics.ts';
import { buildChainConstraints } from '../../../../src-main/econometrics/evaluation/nested/cone.ts';
import type { Scheme } from '../../../../src-main/econometrics/evaluation/out-of-sample.ts';
import { computeUpperTailPValue } from '../../../../src-main/econometrics/regression/bootstrap.ts';
import { chiSquareTail } from '../../../../src-main/numerics/distributions/distributions.ts';
import { at, multiply, transpose, type Matrix } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, quantiles, range, sum } from '../../../../src-main/numerics/statistics.ts';

export interface NestedModelsExperiment {
  T?: number;
  P?: number;
  horizon?: 1 | 4;
  gamma?: number[];
  scheme?: Scheme;
}

export const chain = [[0, 1, 2]];
const names = listJointTestNames(chain);
const nameStatistics = (values: number[]) => Object.fromEntries(names.map((name, s) => [name, values[s]]));

export function simulateNestedComparison(
  { T = 80, P = 40, horizon = 1, gamma = [0, 0, 0], scheme = 'expanding' }: NestedModelsExperiment,
  random: Random,
): DirectComparison {
  const length = 100 + T + P;
  const weights = [1, 0.95, 0.9, 0.8].slice(0, horizon);
  const shocks = random.normals(length);
  const [y, ...x] = range(0, 3).map(() => new Float64Array(length));
  for (let t = horizon; t < length; t++) {
    y[t] = 1 + 0.25 * y[t - horizon];
    for (let j = 0; j < horizon; j++) y[t] += weights[j] * shocks[t - j];
    for (let i = 0; i < 3; i++) {
      y[t] += gamma[i] * x[i][t - horizon];
      x[i][t] = 1 + 0.8 * x[i][t - 1] + random.normal();
    }
  }
  const models = range(0, 3).map((last): DirectRegressionTerm[] => [
    'constant',
    ...range(0, last).map((series) => ({ series, lag: 0 })),
  ]);
  return { series: [y, ...x].map((own) => own.slice(100)), models, horizon, scheme, firstWindow: T };
}

/** The exact normal p-value of a likelihood ratio for three models: a mixture of χ², weighted by orthant probabilities. */
export function computeMixturePValue(statistic: number, variance: Matrix, chains: number[][]) {
  if (statistic === 0) return 1;
  const constraints = buildChainConstraints(chains, 3);
  const covariance = multiply(constraints, multiply(variance, transpose(constraints)));
  const computeOrthantProbability = (matrix: Matrix) => {
    const r = computeGainCorrelation(matrix);
    return 1 / 8 + (Math.asin(at(r, 0, 1)) + Math.asin(at(r, 0, 2)) + Math.asin(at(r, 1, 2))) / (4 * Math.PI);
  };
  const [all, none] = [
    computeOrthantProbability(covariance),
    computeOrthantProbability(computeGainPrecision(covariance)!),
  ];
  return sum([0.5 - all, 0.5 - none, all].map((weight, j) => weight * chiSquareTail(statistic, j + 1)));
}

const computeGains = (errors: Float64Array[], horizon: number) =>
  estimateGains(errors, { horizon, adjusted: true, kernel: 'bartlett' });

function replicate<T>(
  experiment: NestedModelsExperiment,
  replications: number,
  measure: (comparison: DirectComparison, random: Random) => T,
) {
  const random = new Random(1, JSON.stringify(experiment));
  return range(1, replications).map(() => measure(simulateNestedComparison(experiment, random), random));
}

const computeRejectionRates = (pValues: number[][]) =>
  nameStatistics(names.map((_, s) => mean(pValues.map((own) => Number(own[s] <= 0.1)))));

/** At 10%. Max-t has no closed form, and is left out. */
export function simulateNormalRejections(experiment: NestedModelsExperiment, replications: number) {
  return computeRejectionRates(
    replicate(experiment, replications, (comparison) => {
      const gains = computeGains(computeDirectErrors(comparison), comparison.horizon);
      const [chiSquare, , lrtI, lrtD] = computeJointStatistics(gains, chain);
      return [
        chiSquareTail(chiSquare, 3),
        NaN,
        computeMixturePValue(lrtI, gains.variance, [[0], [1], [2]]),
        computeMixturePValue(lrtD, gains.variance, chain),
      ];
    }),
  );
}

const computeStatistics = (errors: Float64Array[], horizon: number) =>
  computeJointStatistics(computeGains(errors, horizon), chain);

export function simulateBootstrapRejections(experiment: NestedModelsExperiment, replications: number, draws: number) {
  return computeRejectionRates(
    replicate(experiment, replications, (comparison, random) => {
      const simulated = drawBootstrapErrors(comparison, draws, random).map((errors) =>
        computeStatistics(errors, comparison.horizon),
      );
      return computeStatistics(computeDirectErrors(comparison), comparison.horizon).map((statistic, s) =>
        computeUpperTailPValue(
          statistic,
          simulated.map((draw) => draw[s]),
        ),
      );
    }),
  );
}

export function simulateSizeAdjustedPower(experiment: NestedModelsExperiment, replications: number) {
  const [underNull, underAlternative] = [{ ...experiment, gamma: [0, 0, 0] }, experiment].map((own) =>
    replicate(own, replications, (comparison) =>
      computeStatistics(computeDirectErrors(comparison), comparison.horizon),
    ),
  );
  return nameStatistics(
    names.map((_, s) => {
      const [critical] = quantiles(
        underNull.map((own) => own[s]),
        [0.9],
      );
      return mean(underAlternative.map((own) => Number(own[s] > critical)));
    }),
  );
}
