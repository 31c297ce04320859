/** The limits of nested tests on an expanding window and unrevised data, simulated from Brownian motions with Itô sums. */
import { AnalysisError } from '../../../contract/errors.ts';
import { cholesky, choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import { bartlettCovariance } from '../../regression/hac.ts';
import {
  add,
  at,
  buildMatrix,
  crossProduct,
  multiply,
  scaleMatrix,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import {
  getFirstResponseRow,
  findTermIndex,
  buildDirectRegressors,
  mergeTerms,
  computeFullSampleResiduals,
  type DirectComparison,
} from './direct-models.ts';
import type { Gains } from './joint-statistics.ts';

/** The Cholesky factor of a covariance of the regressors, or of their products with the residual. */
export function factorRegressorCovariance(covariance: Matrix): Matrix {
  const root = cholesky(covariance);
  if (root) return root;
  throw new AnalysisError({
    code: 'singular-covariance',
    message: `The covariance matrix of the ${covariance.rows} regressors is singular: one is nearly collinear with the others, or is zero at all dates but one.`,
    remedy: 'Leave out such a regressor.',
  });
}

/** J B J′: the inverse of the mean of x x′ for some columns of x, with zeros for the others. */
export function computePaddedInverseMoments(x: Matrix, columns: readonly number[]): Matrix {
  const selected = buildMatrix(x.rows, columns.length, (t, j) => at(x, t, columns[j]));
  const inverse = choleskySolve(factorRegressorCovariance(scaleMatrix(crossProduct(selected), 1 / x.rows)));
  return buildMatrix(x.columns, x.columns, (i, j) =>
    columns.includes(i) && columns.includes(j) ? at(inverse, columns.indexOf(i), columns.indexOf(j)) : 0,
  );
}

/** For each alternative, Q(m) = L′(B(m) − B(0)) L, where L L′ is the long-run covariance of x u. */
export function computeLimitWeights(comparison: DirectComparison): Matrix[] {
  const terms = mergeTerms(comparison.models);
  const x = buildDirectRegressors(comparison, terms, getFirstResponseRow(terms, comparison.horizon));
  const residuals = computeFullSampleResiduals(comparison, terms);
  const scores = buildMatrix(x.rows, x.columns, (t, j) => at(x, t, j) * residuals[t]);
  const root = factorRegressorCovariance(bartlettCovariance(scores, 2 * (comparison.horizon - 1)));
  const [benchmark, ...rivals] = comparison.models.map((modelTerms) =>
    computePaddedInverseMoments(
      x,
      modelTerms.map((term) => findTermIndex(terms, term)),
    ),
  );
  return rivals.map((rival) => crossProduct(root, multiply(add(rival, benchmark, -1), root)));
}

/**
 * One draw of the limit in Theorem 1 of Granziera, Hubrich and Moon, with the weights 1/r that an expanding window
 * implies and the paper omits. For r from 1 to 1 + ratio:
 *
 *     a(m) = ∫ W′Q(m) dW / r,   V(m, n) = ∫ W′Q(m) Q(n) W dr / r²
 */
export function drawLimitGains(weights: readonly Matrix[], ratio: number, random: Random, steps = 250): Gains {
  const [size, k, step] = [weights.length, weights[0].rows, ratio / steps];
  const [scaledMeans, variance] = [new Float64Array(size), zeros(size, size)];
  const [motion, loadings] = [random.normals(k), new Float64Array(size * k)];
  for (let s = 0; s < steps; s++) {
    loadings.fill(0);
    for (let m = 0; m < size; m++)
      for (let i = 0; i < k; i++)
        for (let j = 0; j < k; j++) loadings[i * size + m] += at(weights[m], i, j) * motion[j];
    const time = 1 + s * step;
    for (let i = 0; i < k; i++) {
      const increment = Math.sqrt(step) * random.normal();
      motion[i] += increment;
      for (let m = 0; m < size; m++) {
        const loading = loadings[i * size + m] / time;
        scaledMeans[m] += loading * increment;
        for (let n = 0; n < size; n++) variance.data[m * size + n] += (loading * loadings[i * size + n] * step) / time;
      }
    }
  }
  return { scaledMeans, variance };
}

/** Each has a row for each draw and a column for each motion. */
export interface BrownianIntegrals {
  /** ∫ W dW / ω */
  readonly first: Matrix;
  /** ∫ W² dω / ω² */
  readonly second: Matrix;
}

/** For ω from 1 / (1 + ratio) to 1. */
export function simulateBrownianIntegrals(
  { motions, ratio, draws, steps = 1000 }: { motions: number; ratio: number; draws: number; steps?: number },
  random: Random,
): BrownianIntegrals {
  const [first, second] = [zeros(draws, motions), zeros(draws, motions)];
  const start = 1 / (1 + ratio);
  const step = (1 - start) / steps;
  const stepSd = Math.sqrt(step);
  for (let i = 0; i < draws * motions; i++) {
    let motion = Math.sqrt(start) * random.normal();
    for (let s = 0; s < steps; s++) {
      const loading = motion / (start + s * step);
      const increment = stepSd * random.normal();
      first.data[i] += loading * increment;
      second.data[i] += loading * loading * step;
      motion += increment;
    }
  }
  return { first, second };
}

/** Clark and McCracken's (2005) limits: MSE-F = Σ λ (2 G₁ − G₂), and MSE-t = MSE-F / (2 √Σ λ² G₂). */
export function computeNoRevisionDraws(
  { first, second }: BrownianIntegrals,
  eigenvalues: ArrayLike<number>,
): { mseF: Float64Array; mseT: Float64Array } {
  const [mseF, mseT] = [new Float64Array(first.rows), new Float64Array(first.rows)];
  for (let draw = 0; draw < first.rows; draw++) {
    let variance = 0;
    for (let j = 0; j < eigenvalues.length; j++) {
      mseF[draw] += eigenvalues[j] * (2 * at(first, draw, j) - at(second, draw, j));
      variance += eigenvalues[j] ** 2 * at(second, draw, j);
    }
    mseT[draw] = mseF[draw] / (2 * Math.sqrt(variance));
  }
  return { mseF, mseT };
}
