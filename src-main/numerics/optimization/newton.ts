import { cholesky, choleskySolve, solveVector } from '../linear-algebra/cholesky.ts';
import type { Matrix } from '../linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../linear-algebra/vectors.ts';
import { searchByStepHalving } from './step-halving.ts';

export interface Curvature {
  readonly logLikelihood: number;
  readonly score: Float64Array;
  /** Minus the Hessian. Only the lower triangle is read. */
  readonly information: Matrix;
}

export type NewtonOutcome =
  | {
      readonly converged: true;
      readonly coefficients: Float64Array;
      readonly logLikelihood: number;
      /** The inverse of the information. */
      readonly covariance: Matrix;
    }
  /** `direction` is the last step, along which the likelihood still rises; none if the information was singular at once. */
  | { readonly converged: false; readonly direction?: Float64Array };

const maxIterations = 30;

/**
 * Maximises a concave log likelihood from zero by Newton's method with step halving. The regressors should be of unit
 * scale. Convergence is judged by the step, not the gain, since where the maximum is at infinity only the gain vanishes.
 */
export function maximiseConcave(
  size: number,
  computeCurvature: (coefficients: Float64Array) => Curvature,
): NewtonOutcome {
  let coefficients: Float64Array = new Float64Array(size);
  let current = computeCurvature(coefficients);
  let direction: Float64Array | undefined;
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    const factor = cholesky(current.information, 1e-11);
    if (!factor) break;
    const step = solveVector(factor, current.score);
    const { logLikelihood } = current;
    if (step.every((change) => Math.abs(change) < 1e-8)) {
      return { converged: true, coefficients, logLikelihood, covariance: choleskySolve(factor) };
    }
    direction = step;
    // If no trial is accepted, the iteration continues from the shortest one.
    searchByStepHalving(coefficients, step, 1e-9, (trial) => {
      [coefficients, current] = [trial, computeCurvature(trial)];
      return current.logLikelihood >= logLikelihood - 1e-12 * Math.abs(logLikelihood) ? trial : undefined;
    });
  }
  return { converged: false, direction };
}

/** The indices of the elements of `direction` that exceed 5% of the largest in absolute value. */
export function listDominantCoefficients(direction: Float64Array): number[] {
  const largest = maxAbsoluteValue(direction);
  return [...direction.keys()].filter((j) => Math.abs(direction[j]) > 0.05 * largest);
}
