/** Wild-bootstrap errors for direct forecasts, which overlap as an MA(h − 1) (Granziera, Hubrich and Moon, section 3.2). */
import { cholesky, choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import { buildMatrix, columnMatrix, crossProduct, dot } from '../../../numerics/linear-algebra/matrix.ts';
import { searchByStepHalving } from '../../../numerics/optimization/step-halving.ts';

/** u(t) = ε(t) + Σ θ(j) ε(t − j) */
export interface MovingAverage {
  readonly coefficients: Float64Array;
  readonly innovations: Float64Array;
}

/** θ(L)⁻¹u, started from zeros. */
function computeInnovations(values: Float64Array, coefficients: Float64Array): Float64Array {
  const result = values.slice();
  for (let t = 0; t < result.length; t++)
    for (let j = 1; j <= Math.min(t, coefficients.length); j++) result[t] -= coefficients[j - 1] * result[t - j];
  return result;
}

/** Schur and Cohn's test that every root of θ(z) lies outside the unit circle. */
function isInvertible(coefficients: Float64Array): boolean {
  if (coefficients.length === 0) return true;
  const order = coefficients.length - 1;
  const last = coefficients[order];
  const reduced = coefficients
    .slice(0, order)
    .map((value, j, all) => (value - last * all[order - 1 - j]) / (1 - last ** 2));
  return Math.abs(last) < 1 && isInvertible(reduced);
}

/** One Gauss–Newton step, halved until it stays invertible and lowers the sum of squares; undefined if none does. */
function takeGaussNewtonStep(
  values: Float64Array,
  { coefficients, innovations }: MovingAverage,
): MovingAverage | undefined {
  const filtered = computeInnovations(innovations, coefficients);
  const slopes = buildMatrix(values.length, coefficients.length, (t, j) => (t > j ? filtered[t - j - 1] : 0));
  const factor = cholesky(crossProduct(slopes));
  if (!factor) return undefined;
  const step = choleskySolve(factor, crossProduct(slopes, columnMatrix(innovations))).data;
  return searchByStepHalving(coefficients, step, 1e-6, (trial) => {
    if (!isInvertible(trial)) return undefined;
    const next = computeInnovations(values, trial);
    const isLower = dot(next, next) < (1 - 1e-13) * dot(innovations, innovations);
    return isLower ? { coefficients: trial, innovations: next } : undefined;
  });
}

/** An invertible moving average, by conditional least squares. */
export function fitMovingAverage(values: Float64Array, order: number): MovingAverage {
  let fit: MovingAverage = { coefficients: new Float64Array(order), innovations: values };
  for (let iteration = 0; order > 0 && iteration < 200; iteration++) {
    const better = takeGaussNewtonStep(values, fit);
    if (!better) break;
    fit = better;
  }
  return fit;
}

/** u*(t) = η(t) ε(t) + Σ θ(j) η(t − j) ε(t − j) */
export function computeWildError(
  { coefficients, innovations }: MovingAverage,
  weights: Float64Array,
  t: number,
): number {
  let total = weights[t] * innovations[t];
  for (let j = 1; j <= Math.min(t, coefficients.length); j++)
    total += coefficients[j - 1] * weights[t - j] * innovations[t - j];
  return total;
}
