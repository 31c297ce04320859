/** Barzilai–Borwein gradient descent and damped Newton minimisation (He, Pan, Tan and Zhou, section 3). */
import { cholesky, solveVector } from '../linear-algebra/cholesky.ts';
import { add, dot, type Matrix } from '../linear-algebra/matrix.ts';
import { addScaledVector } from '../linear-algebra/vectors.ts';
import { searchByStepHalving } from './step-halving.ts';

export interface DescentResult {
  readonly point: Float64Array;
  readonly iterations: number;
  /** √(g′M⁻¹g), for the gradient g and the metric M. */
  readonly gradientNorm: number;
  readonly converged: boolean;
}

export interface DescentSettings {
  /** The Cholesky factor of M. Working in this metric is the same as standardising and decorrelating X. */
  readonly metric: Matrix;
  /** The length of the first step; no later one is more than 100 times as long. */
  readonly unit: number;
  readonly maxIterations: number;
  isSmall(gradientNorm: number): boolean;
}

export type GradientFunction = (point: Float64Array) => Float64Array;

/**
 * Gradient descent with Barzilai and Borwein's step (algorithm 1): for the last move d and change of gradient g,
 * min(d′d / d′g, d′g / g′g, 100), where the first term is never the minimum. It is not monotone, so without
 * convergence it
 * returns the point with the smallest gradient.
 */
export function minimiseByBarzilaiBorwein(
  gradientAt: GradientFunction,
  start: Float64Array,
  settings: DescentSettings,
): DescentResult {
  const { metric, unit, maxIterations } = settings;
  let point = start;
  let last: { point: Float64Array; gradient: Float64Array; direction: Float64Array } | undefined;
  let best = { point, gradientNorm: Infinity };
  for (let iterations = 0; iterations < maxIterations; iterations++) {
    const gradient = gradientAt(point);
    const direction = solveVector(metric, gradient);
    const gradientNorm = Math.sqrt(Math.abs(dot(gradient, direction)));
    if (settings.isSmall(gradientNorm)) return { point, iterations, gradientNorm, converged: true };
    if (gradientNorm < best.gradientNorm) best = { point, gradientNorm };
    let step = unit;
    if (last) {
      const change = addScaledVector(gradient, last.gradient, -1);
      const ratio =
        dot(addScaledVector(point, last.point, -1), change) /
        dot(change, addScaledVector(direction, last.direction, -1));
      if (ratio > 0) step = Math.min(ratio, 100 * unit);
    }
    last = { point, gradient, direction };
    point = addScaledVector(point, direction, -step);
  }
  return { ...best, iterations: maxIterations, converged: false };
}

export interface DescentObjective {
  readonly loss: (point: Float64Array) => number;
  readonly gradient: GradientFunction;
  /** The Hessian for Newton steps. Without it the steps are along the gradient. */
  readonly hessian?: (point: Float64Array) => Matrix;
}

/**
 * Newton's method (eq. 3.2), each step halved until Armijo's condition holds. With a bounded kernel the Hessian can be
 * singular, so a multiple of M that vanishes with the gradient is added to it.
 */
export function minimiseByDampedNewton(
  objective: DescentObjective,
  start: Float64Array,
  gram: Matrix,
  settings: DescentSettings,
): DescentResult {
  const { metric, unit, maxIterations } = settings;
  let [point, loss] = [start, objective.loss(start)];
  for (let iterations = 0; ; iterations++) {
    const gradient = objective.gradient(point);
    const steepest = solveVector(metric, gradient);
    const gradientNorm = Math.sqrt(Math.abs(dot(gradient, steepest)));
    const converged = settings.isSmall(gradientNorm);
    if (converged || iterations === maxIterations) return { point, iterations, gradientNorm, converged };
    const factor = objective.hessian && cholesky(add(objective.hessian(point), gram, (0.1 * gradientNorm) / unit));
    const direction = factor ? solveVector(factor, gradient) : steepest.map((value) => unit * value);
    const minDecrease = 1e-4 * dot(gradient, direction);
    const accepted = searchByStepHalving(
      point,
      direction.map((value) => -value),
      1e-14,
      (trial, length) => {
        const trialLoss = objective.loss(trial);
        const isAccepted = trialLoss <= loss - length * minDecrease + 1e-14 * Math.abs(loss);
        return isAccepted ? { point: trial, loss: trialLoss } : undefined;
      },
    );
    if (!accepted) return { point, iterations, gradientNorm, converged };
    ({ point, loss } = accepted);
  }
}
