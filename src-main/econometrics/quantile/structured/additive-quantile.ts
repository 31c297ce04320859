/** The first stage of Honda and Peng (2025, eq. 7): an additive quantile, by the group Lasso with a simulated penalty. */
import { AnalysisError } from '../../../contract/errors.ts';
import { sumRowSets } from '../../../numerics/linear-algebra/row-products.ts';
import {
  createIndexLoss,
  requireConverged,
  solvePenalised,
  type SmoothLoss,
} from '../../../numerics/optimization/group-path.ts';
import { groupNorm, lasso } from '../../../numerics/optimization/group-penalty.ts';
import { sliceRows, transpose, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { quantiles, standardDeviation } from '../../../numerics/statistics.ts';
import { fitExactQuantile } from '../exact.ts';
import { buildSelectedDesign, type AdditiveBasis, type AdditiveFit } from './additive-basis.ts';

/** The number of groups in a batch, small enough for their regressors to stay in the CPU cache over all draws. */
const groupBatchSize = 8;

/**
 * Draws of Λ = max_j ‖Σ_i (τ − u_i) W_ij‖ / (n w_j), with u_i Bernoulli(τ): the largest score at the true quantile,
 * whose distribution does not depend on that of the errors. As W is centred, only the rows with u_i = 1 count.
 */
export function drawMaxScores(basis: AdditiveBasis, tau: number, draws: number, random: Random): Float64Array {
  const n = basis.regressors.columns;
  const rows: number[] = [];
  const bounds = new Int32Array(draws + 1);
  for (let draw = 0; draw < draws; draw++) {
    for (let i = 0; i < n; i++) if (random.uniform() < tau) rows.push(i);
    bounds[draw + 1] = rows.length;
  }
  const inTail = Int32Array.from(rows);
  const groups = basis.groups.filter(({ size }) => size > 0);
  const squares = new Float64Array(draws);
  for (let from = 0; from < groups.length; from += groupBatchSize) {
    const batch = groups.slice(from, from + groupBatchSize);
    const [first, last] = [batch[0].start, batch[batch.length - 1]];
    const block = transpose(sliceRows(basis.regressors, first, last.start + last.size));
    const { data, columns } = sumRowSets(block, inTail, bounds);
    for (const { start, size, weight } of batch) {
      for (let draw = 0, cell = start - first; draw < draws; draw++, cell += columns) {
        let total = 0;
        for (let k = 0; k < size; k++) total += data[cell + k] * data[cell + k];
        squares[draw] = Math.max(squares[draw], total / (weight * weight));
      }
    }
  }
  return squares.map((value) => Math.sqrt(value) / n);
}

/**
 * The paper's λ₁. Its eq. 7 has a further factor √m, omitted here because the paper's tables cannot be reproduced with
 * it.
 */
export function computeSimulatedPenalty(scores: Float64Array, multiplier = 1.15, level = 0.95): number {
  return multiplier * quantiles(scores, [level])[0];
}

/** The check loss, made quadratic within h of zero: its convolution with a uniform kernel. */
function createSmoothedCheckLoss(regressors: Matrix, y: Float64Array, tau: number, h: number): SmoothLoss {
  return createIndexLoss(regressors, (fitted, slopes) => {
    let total = 0;
    for (let i = 0; i < y.length; i++) {
      const residual = y[i] - fitted[i];
      const side = Math.min(1, Math.max(-1, residual / h));
      total += (tau - 0.5 + side / 2) * residual + (h / 4) * (1 - side * side);
      slopes[i] = (0.5 - tau - side / 2) / y.length;
    }
    return total / y.length;
  });
}

/** Smoothing bandwidths, in units of the response's scale. */
const bandwidths = [0.2, 0.05, 0.01];

/** The predictors that the group Lasso keeps. @throws {AnalysisError} `not-converged`. */
export function selectForQuantile(basis: AdditiveBasis, y: Float64Array, tau: number, lambda: number): number[] {
  const [centre, low, high] = quantiles(y, [tau, 0.25, 0.75]);
  const scale = Math.min(standardDeviation(y), (high - low) / 1.349 || Infinity);
  const standard = y.map((value) => (value - centre) / scale);
  const groups = [{ start: 0, size: 1, weight: 0 }, ...basis.groups];
  let coefficients: Float64Array = new Float64Array(basis.regressors.rows);
  for (const h of bandwidths) {
    const problem = { loss: createSmoothedCheckLoss(basis.regressors, standard, tau, h), groups, penalty: lasso };
    ({ coefficients } = requireConverged(solvePenalised(problem, lambda, coefficients), `the quantile at ${tau}`));
  }
  return [...basis.groups.keys()].filter((j) => groupNorm(coefficients, basis.groups[j]) >= 1e-6);
}

/** @throws {AnalysisError} `empty-tail`, if fewer than five rows are expected beyond the quantile. */
export function requireMinTailCount(rows: number, tau: number, option: string): void {
  if (rows * tau >= 5) return;
  throw new AnalysisError({
    code: 'empty-tail',
    message: `A tail share of ${Number(tau.toPrecision(6))} (option "${option}") of ${rows} rows gives ${(rows * tau).toFixed(1)} expected observations in the tail; at least 5 are required.`,
    remedy: 'Choose a larger share, or use more data.',
    place: { option },
  });
}

/** Unpenalised quantile regression on the selected predictors. */
export function refitQuantile(
  basis: AdditiveBasis,
  y: Float64Array,
  tau: number,
  selected: readonly number[],
): AdditiveFit {
  const { coefficients, residuals } = fitExactQuantile({ ...buildSelectedDesign(basis, selected), y }, tau);
  return { selected, coefficients, fitted: y.map((value, i) => value - residuals[i]) };
}

/** q + min(y − q, 0) / τ, whose conditional mean is the expected shortfall, and is insensitive to small errors in q. */
export function computeShortfallResponse(y: Float64Array, quantile: Float64Array, tau: number): Float64Array {
  return quantile.map((q, i) => q + Math.min(y[i] - q, 0) / tau);
}

/** The response for the mean between the levels a < b, from those for their two shortfalls (Remark 1). */
export function computeBandResponse(atA: Float64Array, a: number, atB: Float64Array, b: number): Float64Array {
  return atB.map((value, i) => (b * value - a * atA[i]) / (b - a));
}
