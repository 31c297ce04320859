/** The multiplier bootstrap (He, Pan, Tan and Zhou, section 2.3): refits with random weights of mean and variance 1. */
import { AnalysisError } from '../../contract/errors.ts';
import { cholesky, solveLower } from '../../numerics/linear-algebra/cholesky.ts';
import { normalInterval } from '../../numerics/distributions/distributions.ts';
import {
  dot,
  identity,
  multiply,
  row,
  scaleMatrix,
  sliceRows,
  transpose,
} from '../../numerics/linear-algebra/matrix.ts';
import { weightedGram } from '../../numerics/optimization/quantile-kernels.ts';
import type { Random } from '../../numerics/random/random.ts';
import { quantiles, standardDeviation } from '../../numerics/statistics.ts';
import { fitExactQuantile } from './exact.ts';
import type { LevelFit } from './inference.ts';
import { minimiseSmoothed, computeSmoothedHessian, type SmoothedSolution } from './smoothed.ts';
import { unstandardiseCoefficients, computeRegressionResiduals, type StandardisedRegression } from './standardise.ts';

const multipliers = {
  rademacher: (random: Random): number => 2 * random.integer(2),
  exponential: (random: Random): number => -Math.log(random.uniform()),
};
export type Multiplier = keyof typeof multipliers;

type Refit = (weights: Float64Array) => Float64Array | undefined;

/** The coefficients of each draw that succeeds. One fails if its weights leave a predictor without variation. */
export function drawMultiplierBootstrap(
  problem: StandardisedRegression,
  fit: LevelFit,
  { count, multiplier }: { readonly count: number; readonly multiplier: Multiplier },
  random: Random,
): Float64Array[] {
  const refit = fit.smoothed ? createSmoothedRefit(problem, fit.smoothed) : createExactRefit(problem, fit.tau);
  const weights = new Float64Array(problem.y.length);
  const draws: Float64Array[] = [];
  for (let draw = 0; draw < count; draw++) {
    for (let i = 0; i < weights.length; i++) weights[i] = problem.weights[i] * multipliers[multiplier](random);
    const point = refit(weights);
    if (point) draws.push(unstandardiseCoefficients(problem, point));
  }
  return draws;
}

function createExactRefit({ x, y }: StandardisedRegression, tau: number): Refit {
  return (weights) => {
    try {
      return fitExactQuantile({ x, y, weights }, tau).coefficients;
    } catch (error) {
      if (error instanceof AnalysisError) return undefined;
      throw error;
    }
  };
}

/** Preconditions with the estimate's Hessian, which is close to each draw's, so that few iterations are needed. */
function createSmoothedRefit(problem: StandardisedRegression, solution: SmoothedSolution): Refit {
  const curvature = scaleMatrix(
    computeSmoothedHessian(problem, solution, computeRegressionResiduals(problem, solution.point)),
    solution.scale,
  );
  const gramFactor = cholesky(curvature, 1e-6) ?? problem.gramFactor;
  const tolerance = 0.005 / Math.sqrt(problem.y.length);
  const checkRank = hasInfluentialRow(problem);
  return (weights) => {
    if (checkRank && !cholesky(weightedGram(problem.x, weights), 1e-10)) return undefined;
    const { point, converged } = minimiseSmoothed({ ...problem, weights, gramFactor }, solution, solution, tolerance);
    return converged ? point : undefined;
  };
}

/**
 * If no leverage reaches 1/30, every direction of X is supported by at least 30 rows, so a draw is almost never rank
 * deficient.
 */
function hasInfluentialRow({ x, gramFactor }: StandardisedRegression): boolean {
  const whitening = transpose(solveLower(gramFactor, identity(x.columns)));
  for (let start = 0; start < x.rows; start += 256) {
    const block = multiply(sliceRows(x, start, Math.min(x.rows, start + 256)), whitening);
    for (let i = 0; i < block.rows; i++) if (30 * dot(row(block, i), row(block, i)) > x.rows) return true;
  }
  return false;
}

export type BootstrapInterval = 'percentile' | 'pivotal' | 'normal';

export function computeBootstrapInterval(
  estimate: number,
  draws: ArrayLike<number>,
  kind: BootstrapInterval,
  confidence: number,
): [number, number] {
  if (kind === 'normal') return normalInterval(estimate, standardDeviation(draws), confidence);
  const [lower, upper] = quantiles(draws, [(1 - confidence) / 2, (1 + confidence) / 2]);
  return kind === 'percentile' ? [lower, upper] : [2 * estimate - upper, 2 * estimate - lower];
}
