/**
 * A row many bandwidths from a smoothed quantile fit has a score of −τ or 1 − τ, which a small move does not change.
 * So a descent needs to evaluate only the other rows. The caller checks the result on the whole sample.
 */
import { inverseQuadraticForm } from '../../numerics/linear-algebra/cholesky.ts';
import { addScaledVector } from '../../numerics/linear-algebra/vectors.ts';
import { minimiseByBarzilaiBorwein, type GradientFunction } from '../../numerics/optimization/descent.ts';
import { orderStatistic, writeAbsoluteDeviations } from '../../numerics/optimization/quantile-kernels.ts';
import { smoothingKernels, type Smoothing } from './kernels.ts';
import type { StandardisedRegression } from './standardise.ts';

/** The gradient from the rows with these weights. Each evaluation writes their residuals. */
type GradientFactory = (weights: Float64Array, residuals: Float64Array) => GradientFunction;

/** The first round divides the gradient by this. The second can then skip more rows. */
const firstRoundReduction = 30;
/** Rows are kept within this many times the expected change in a fitted value. */
const marginFactor = 4;

function estimateDensityAtZero(residuals: Float64Array, weights: Float64Array, bandwidth: number): number {
  const sizes = new Float64Array(residuals.length);
  writeAbsoluteDeviations(residuals, 0, sizes);
  const halfWidth = Math.max(bandwidth, orderStatistic(sizes, 0.02, sizes));
  let total = 0;
  for (let i = 0; i < sizes.length; i++) if (Math.abs(residuals[i]) <= halfWidth) total += weights[i];
  return total / (2 * halfWidth * sizes.length);
}

function zeroDistantWeights(weights: Float64Array, residuals: Float64Array, maxDistance: number): void {
  for (let i = 0; i < weights.length; i++) if (!(Math.abs(residuals[i]) < maxDistance)) weights[i] = 0;
}

/** @returns A point that usually meets the tolerance; `start` if the descent fails. */
export function descendOnNearbyRows(
  problem: StandardisedRegression,
  { kernel, bandwidth }: Smoothing,
  createGradient: GradientFactory,
  { start, tolerance }: { start: Float64Array; tolerance: number },
): { point: Float64Array; iterations: number } {
  const [weights, residuals] = [problem.weights.slice(), new Float64Array(problem.y.length)];
  const computeNearbyGradient = createGradient(weights, residuals);
  let [point, gradient, iterations] = [start, computeNearbyGradient(start), 0];
  const density = estimateDensityAtZero(residuals, weights, bandwidth);
  const radius = smoothingKernels[kernel].radius * bandwidth;
  for (const reduction of [firstRoundReduction, Infinity]) {
    // The Hessian is about the density times the Gram matrix, which gives the step and the change in the fitted values.
    const norm = Math.sqrt(inverseQuadraticForm(problem.gramFactor, gradient));
    zeroDistantWeights(weights, residuals, radius + (marginFactor * norm) / density);
    const distantGradient = addScaledVector(gradient, computeNearbyGradient(point), -1);
    const descent = minimiseByBarzilaiBorwein(
      (trial) =>
        trial === point ? gradient : (gradient = addScaledVector(computeNearbyGradient(trial), distantGradient, 1)),
      point,
      {
        metric: problem.gramFactor,
        unit: 1 / density,
        maxIterations: 50,
        isSmall: (current) => current <= Math.max(tolerance, norm / reduction),
      },
    );
    if (!descent.converged) return { point: start, iterations: 0 };
    [point, iterations] = [descent.point, iterations + descent.iterations];
  }
  return { point, iterations };
}
