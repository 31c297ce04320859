/**
 * Minimises loss(b) + Σ penalty(‖b_g‖) for any smooth loss, at one λ or along a path.
 *
 * Proximal gradient steps of Barzilai–Borwein length, halved until the objective falls below its recent values, run on a
 * working set of groups. Groups outside it that break the optimality conditions are then added, until none does.
 */
import { AnalysisError } from '../../contract/errors.ts';
import { combineRows, computeRowProducts } from '../linear-algebra/row-products.ts';
import {
  computeEntryLambda,
  groupNorm,
  listGroupMembers,
  computeGroupPenalty,
  shrinkGroup,
  type CoefficientGroup,
  type Penalty,
} from './group-penalty.ts';
import type { Matrix } from '../linear-algebra/matrix.ts';

export interface SmoothLoss {
  /** The number of coefficients. */
  readonly size: number;
  /** The loss where only the coefficients in `members` may differ from zero. */
  evaluate(coefficients: Float64Array, members: Int32Array): number;
  /** Writes those members of the gradient at the point last evaluated. */
  gradient(members: Int32Array, out: Float64Array): void;
}

export interface PenalisedProblem {
  /** Scaled so that its gradient has no units. */
  readonly loss: SmoothLoss;
  /** Coefficients in no group stay at zero. */
  readonly groups: readonly CoefficientGroup[];
  readonly penalty: Penalty;
  /** On each element of the optimality conditions. Default 1e-6. */
  readonly tolerance?: number;
  /** For each working set. Default 20,000. */
  readonly maxIterations?: number;
}

export interface PenalisedFit {
  readonly lambda: number;
  readonly coefficients: Float64Array;
  /** Without the penalty. */
  readonly loss: number;
  readonly converged: boolean;
}

/**
 * A loss that depends on the coefficients through one fitted value for each observation.
 * @param regressors One in each row.
 * @param computeLoss Returns the loss, and writes its derivative with respect to each fitted value.
 */
export function createIndexLoss(
  regressors: Matrix,
  computeLoss: (fitted: Float64Array, slopes: Float64Array) => number,
): SmoothLoss {
  const [fitted, slopes] = [new Float64Array(regressors.columns), new Float64Array(regressors.columns)];
  return {
    size: regressors.rows,
    evaluate: (coefficients, members) => computeLoss(combineRows(regressors, members, coefficients, fitted), slopes),
    gradient: (members, out) => computeRowProducts(regressors, members, slopes, 1, out),
  };
}

/** ‖y − W b‖² / 2n, with one regressor in each row. */
export function createSquaredLoss(regressors: Matrix, y: Float64Array): SmoothLoss {
  return createIndexLoss(regressors, (fitted, slopes) => {
    let total = 0;
    for (let i = 0; i < y.length; i++) {
      const error = fitted[i] - y[i];
      slopes[i] = error / y.length;
      total += error * error;
    }
    return total / (2 * y.length);
  });
}

const objectiveHistoryLength = 8;
const minStep = 1e-14;

/** Solves over the working groups, in place. The loss is left evaluated at the solution. */
function runProximalGradient(
  { loss, penalty, tolerance = 1e-6, maxIterations = 20_000 }: PenalisedProblem,
  working: readonly CoefficientGroup[],
  lambda: number,
  coefficients: Float64Array,
): Pick<PenalisedFit, 'loss' | 'converged'> {
  const members = listGroupMembers(working);
  const [gradient, earlier, trial] = [0, 1, 2].map(() => new Float64Array(loss.size));
  const computePenalty = (point: Float64Array): number =>
    working.reduce((total, group) => total + computeGroupPenalty(penalty, lambda, group, point), 0);
  /** Moves `trial`, and returns the largest change of a coefficient. */
  const propose = (length: number): number => {
    for (const j of members) trial[j] = coefficients[j] - length * gradient[j];
    for (const group of working) shrinkGroup(penalty, lambda, length, group, trial);
    let largest = 0;
    for (const j of members) largest = Math.max(largest, Math.abs(trial[j] - coefficients[j]));
    return largest;
  };
  let value = loss.evaluate(coefficients, members);
  loss.gradient(members, gradient);
  const recent = new Float64Array(objectiveHistoryLength).fill(value + computePenalty(coefficients));
  let step = 1;
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    if (propose(1) <= tolerance) return { loss: value, converged: true };
    const ceiling = Math.max(...recent);
    for (; step > minStep; step /= 2) {
      const change = propose(step);
      value = loss.evaluate(trial, members);
      const objective = value + computePenalty(trial);
      recent[iteration % objectiveHistoryLength] = objective;
      if (objective <= ceiling - (1e-4 * change * change) / step + 1e-14 * Math.abs(ceiling)) break;
    }
    if (step <= minStep) break;
    earlier.set(gradient);
    loss.gradient(members, gradient);
    let [squares, curvature] = [0, 0];
    for (const j of members) {
      const change = trial[j] - coefficients[j];
      squares += change * change;
      curvature += change * (gradient[j] - earlier[j]);
      coefficients[j] = trial[j];
    }
    step = Math.min(penalty.kind === 'scad' ? 1 : 1e4, curvature > 0 ? squares / curvature : 2 * step);
  }
  return { loss: loss.evaluate(coefficients, members), converged: false };
}

/** @param start A nearby solution. SCAD is not convex, so its answer depends on this: follow a path. */
export function solvePenalised(problem: PenalisedProblem, lambda: number, start?: Float64Array): PenalisedFit {
  const { loss, groups } = problem;
  const coefficients = start?.slice() ?? new Float64Array(loss.size);
  const gradient = new Float64Array(loss.size);
  const working = new Set(groups.filter((group) => group.weight === 0 || groupNorm(coefficients, group) > 0));
  for (;;) {
    const fit = runProximalGradient(problem, [...working], lambda, coefficients);
    const outside = groups.filter((group) => !working.has(group));
    loss.gradient(listGroupMembers(outside), gradient);
    const entering = outside.filter((group) => computeEntryLambda(group, gradient) > lambda * (1 + 1e-9));
    if (entering.length === 0 || !fit.converged) return { lambda, coefficients, ...fit };
    for (const group of entering) working.add(group);
  }
}

/** The fit of the unpenalised groups alone, with the least λ that keeps all others at zero. */
export function fitUnpenalisedGroups(problem: PenalisedProblem): PenalisedFit {
  const { loss, groups } = problem;
  const [coefficients, gradient] = [new Float64Array(loss.size), new Float64Array(loss.size)];
  const free = groups.filter(({ weight }) => weight === 0);
  const fit = runProximalGradient(problem, free, 0, coefficients);
  loss.gradient(listGroupMembers(groups), gradient);
  const lambda = groups.reduce((max, group) => Math.max(max, group.weight && computeEntryLambda(group, gradient)), 0);
  return { lambda, coefficients, ...fit };
}

/** `count` values of λ, evenly spaced in logarithms, from `largest` down to `ratio` times it. */
export function buildPenaltyGrid(largest: number, ratio: number, count: number): number[] {
  return Array.from({ length: count }, (_, k) => largest * ratio ** (k / Math.max(1, count - 1)));
}

/** The fits at descending values of λ, each started from the last, and made only when asked for. */
export function* generatePenaltyPath(
  problem: PenalisedProblem,
  lambdas: readonly number[],
  start?: Float64Array,
): Generator<PenalisedFit, void> {
  for (const lambda of lambdas) {
    const fit = solvePenalised(problem, lambda, start);
    start = fit.coefficients;
    yield fit;
  }
}

/** @throws {AnalysisError} `not-converged`. */
export function requireConverged(fit: PenalisedFit, subject: string): PenalisedFit {
  if (fit.converged) return fit;
  throw new AnalysisError({
    code: 'not-converged',
    message: `The proximal gradient solver has not converged for ${subject}, at the penalty λ = ${Number(fit.lambda.toPrecision(3))}.`,
    remedy: 'Leave out predictors that are nearly collinear or have extreme outliers, or use a smaller spline basis.',
  });
}
