/** Temporal disaggregation: a high-frequency series that reproduces low-frequency totals and moves with indicators. */
import { dot, fromColumns, multiplyVector } from '../../numerics/linear-algebra/matrix.ts';
import {
  computeSkylineLogDeterminant,
  createEnvelope,
  createSkyline,
  factoriseSkylineInPlace,
  substituteBackward,
  substituteForward,
  type Skyline,
} from '../../numerics/linear-algebra/skyline.ts';
import { addScaledVector, buildLinearGrid, findMinIndex } from '../../numerics/linear-algebra/vectors.ts';
import { minimiseByGoldenSection } from '../../numerics/optimization/golden-section.ts';
import { sum } from '../../numerics/statistics.ts';
import { fitLinearModel, type LinearFit } from '../regression/linear-model.ts';
import { computeDifferences } from './unit-root.ts';

/** Total T is Σ weights(j) · y(T m + j), for m weights. High-frequency series start with the totals and may outlast them. */
export interface Totals {
  readonly totals: Float64Array;
  readonly weights: Float64Array;
}

/** The Cholesky factor of a positive definite tridiagonal matrix, where `getLink(i)` is element (i, i − 1). */
function factoriseTridiagonal(
  size: number,
  getDiagonal: (i: number) => number,
  getLink: (i: number) => number,
): Skyline {
  const factor = createSkyline(createEnvelope(Int32Array.from({ length: size }, (_, i) => Math.max(0, i - 1))));
  for (let i = 0; i < size; i++) {
    factor.data[factor.offsets[i] + i] = getDiagonal(i);
    if (i > 0) factor.data[factor.offsets[i] + i - 1] = getLink(i);
  }
  factoriseSkylineInPlace(factor);
  return factor;
}

function aggregateToTotals(values: Float64Array, { totals, weights }: Totals): Float64Array {
  return totals.map((_, block) => dot(weights, values.subarray(block * weights.length)));
}

/**
 * Denton's (1971) method with Cholette's (1984) free start: minimises Σ (Δr)² for r = y / x, or r = y − x if it is
 * additive. Each total fixes a weighted mean of r, and the change from one mean to the next involves two blocks of Δr.
 * @param indicator Positive, if the method is proportional.
 */
export function disaggregateByDenton(low: Totals, indicator: Float64Array, isProportional: boolean): Float64Array {
  const { totals, weights } = low;
  const [size, aggregated] = [weights.length, aggregateToTotals(indicator, low)];
  const means = totals.map((total, i) =>
    isProportional ? total / aggregated[i] : (total - aggregated[i]) / sum(weights),
  );
  // Element j of a block: the share of its weight that lies before period j, and the share from j on.
  const before = Array.from(totals, (_, block) => {
    const own = weights.map((weight, j) => weight * (isProportional ? indicator[block * size + j] : 1));
    return own.map((__, j) => sum(own.subarray(0, j)) / sum(own));
  });
  const after = before.map((shares) => shares.map((share) => 1 - share));
  const multipliers = computeDifferences(means);
  const factor = factoriseTridiagonal(
    multipliers.length,
    (i) => dot(before[i], before[i]) + dot(after[i + 1], after[i + 1]),
    (i) => dot(before[i], after[i]),
  );
  substituteForward(factor, multipliers);
  substituteBackward(factor, multipliers);
  let ratio = means[0] - (multipliers[0] ?? 0) * dot(before[0], after[0]);
  return indicator.map((value, t) => {
    const [block, j] = [Math.floor(t / size), t % size];
    if (block < totals.length)
      ratio += (multipliers[block] ?? 0) * before[block][j] + (multipliers[block - 1] ?? 0) * after[block][j];
    return isProportional ? value * ratio : value + ratio;
  });
}

export interface ChowLinFit {
  readonly values: Float64Array;
  readonly rho: number;
  /** Of the decorrelated totals. */
  readonly fit: LinearFit;
}

export const maxRho = 0.999;

/** Generalised least squares. Aggregated AR(1) errors have a tridiagonal covariance after the filter 1 − ρᵐ L. */
function fitAggregatedRegression(
  low: Totals,
  columns: readonly Float64Array[],
  names: readonly string[],
  rho: number,
): { fit: LinearFit; factor: Skyline; root: number; deviance: number } {
  const { totals, weights } = low;
  const [own, next] = [0, weights.length].map((shift) =>
    sum(weights.map((weight, i) => weight * sum(weights.map((other, j) => other * rho ** Math.abs(shift + i - j))))),
  );
  const root = rho ** weights.length;
  const factor = factoriseTridiagonal(
    totals.length,
    (i) => (i === 0 ? own : (1 + root * root) * own - 2 * root * next),
    () => next - root * own,
  );
  const whiten = (values: Float64Array): Float64Array => {
    const filtered = values.map((value, t) => (t > 0 ? value - root * values[t - 1] : value));
    substituteForward(factor, filtered);
    return filtered;
  };
  const fit = fitLinearModel(fromColumns(columns.map(whiten)), whiten(totals), names);
  const deviance = totals.length * Math.log(dot(fit.residuals, fit.residuals)) + computeSkylineLogDeterminant(factor);
  return { fit, factor, root, deviance };
}

/**
 * Chow and Lin (1971): a regression with AR(1) errors at the high frequency, whose residuals are distributed by V C′ (C V C′)⁻¹.
 * @param givenRho Default: its maximum-likelihood estimate between 0 and `maxRho`.
 * @throws {AnalysisError} If the aggregated regressors are collinear or too many.
 */
export function disaggregateByChowLin(
  low: Totals,
  regressors: readonly { readonly name: string; readonly values: Float64Array }[],
  givenRho?: number,
): ChowLinFit {
  const [columns, names] = [
    regressors.map(({ values }) => aggregateToTotals(values, low)),
    regressors.map(({ name }) => name),
  ];
  const computeDeviance = (rho: number): number => fitAggregatedRegression(low, columns, names, rho).deviance;
  const estimateRho = (): number => {
    const grid = buildLinearGrid(0, maxRho, 21);
    const best = Math.max(0, findMinIndex(grid.map(computeDeviance)));
    return minimiseByGoldenSection(computeDeviance, grid[best - 1] ?? 0, grid[best + 1] ?? maxRho, 1e-8);
  };
  const rho = givenRho ?? estimateRho();
  const { fit, factor, root } = fitAggregatedRegression(low, columns, names, rho);
  const solved = fit.residuals.slice();
  substituteBackward(factor, solved);
  const multipliers = solved.map((value, t) => value - root * (solved[t + 1] ?? 0));
  const fitted = multiplyVector(fromColumns(regressors.map(({ values }) => values)), fit.coefficients);
  const size = low.weights.length;
  const loads = fitted.map((_, t) => (multipliers[Math.floor(t / size)] ?? 0) * low.weights[t % size]);
  // The product with V, whose element (s, t) is ρ^|s − t|, by one recursion in each direction.
  const errors = new Float64Array(loads.length);
  for (let t = 0, total = 0; t < loads.length; t++) errors[t] = total = rho * total + loads[t];
  for (let t = loads.length - 2, total = 0; t >= 0; t--) errors[t] += total = rho * (total + loads[t + 1]);
  return { values: addScaledVector(fitted, errors, 1), rho, fit };
}
