/** Maximum likelihood within bounds, from analytic scores. */
import { cholesky, choleskySolve } from '../linear-algebra/cholesky.ts';
import { at, buildMatrix, dot, multiplyVector, zeros, type Matrix } from '../linear-algebra/matrix.ts';
import type { Maximum } from './maximise.ts';
import { range } from '../statistics.ts';

export interface Parameter {
  readonly start: number;
  readonly lower: number;
  readonly upper: number;
}

/** Returns the log likelihood, not finite outside its domain, and writes each parameter's score by observation. */
export type ScoredLikelihood = (point: Float64Array, scores: readonly Float64Array[]) => number;

const maxIterations = 300;
/** The convergence tolerance on the Newton decrement, which is twice the predicted increase in the log likelihood. */
const tolerance = 1e-9;
/**
 * At a kink the gradient does not vanish. This Newton decrement corresponds to a step of a fifth of a standard error.
 */
const kinkTolerance = 0.04;

export function isOnBound(parameters: readonly Parameter[], point: Float64Array): boolean {
  return parameters.some(({ lower, upper }, i) => point[i] <= lower + 1e-10 || point[i] >= upper - 1e-10);
}

function sumScores(scores: Float64Array): number {
  let result = 0;
  for (let t = 0; t < scores.length; t++) result += scores[t];
  return result;
}

/** The information matrix of Berndt, Hall, Hall and Hausman, with a ridge for parameters that are not identified. */
function computeOuterProduct(scores: readonly Float64Array[]): Matrix {
  const size = scores.length;
  const result = zeros(size, size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) result.data[i * size + j] = result.data[j * size + i] = dot(scores[i], scores[j]);
    result.data[i * size + i] = result.data[i * size + i] * (1 + 1e-8) + 1e-8;
  }
  return result;
}

/** BFGS: B ← B − B s s′B / s′B s + y y′ / y′s, unless that would lose positive definiteness. */
function updateInformation(information: Matrix, s: Float64Array, y: Float64Array): Matrix {
  const bs = multiplyVector(information, s);
  const [expected, observed] = [dot(s, bs), dot(s, y)];
  if (!(observed > 1e-3 * expected)) return information;
  return buildMatrix(
    s.length,
    s.length,
    (i, j) => at(information, i, j) - (bs[i] * bs[j]) / expected + (y[i] * y[j]) / observed,
  );
}

/** Newton's step in the parameters that neither the gradient nor the step would carry over a bound. */
function computeBoundedStep(
  bounds: readonly Parameter[],
  point: Float64Array,
  gradient: Float64Array,
  information: Matrix,
): Float64Array | undefined {
  const isBlocked = (i: number, move: number): boolean =>
    move < 0 ? point[i] <= bounds[i].lower + 1e-10 : point[i] >= bounds[i].upper - 1e-10;
  const solve = (free: number[]): Float64Array | undefined => {
    const factor = cholesky(buildMatrix(free.length, free.length, (i, j) => at(information, free[i], free[j])));
    if (!factor) return undefined;
    const { data } = choleskySolve(
      factor,
      buildMatrix(free.length, 1, (i) => gradient[free[i]]),
    );
    const stillFree = free.filter((parameter, i) => !isBlocked(parameter, data[i]));
    if (stillFree.length < free.length) return solve(stillFree);
    return point.map((_, i) => (free.includes(i) ? data[free.indexOf(i)] : 0));
  };
  return solve(range(0, point.length - 1).filter((i) => !isBlocked(i, gradient[i])));
}

export interface LikelihoodMaximum extends Maximum {
  /** The search's last approximation of minus the Hessian. */
  readonly information: Matrix;
}

/**
 * Projected BFGS, which returns to the outer product of the scores whenever it stalls.
 * @param initialInformation From the maximum of a nearly equal likelihood. Default: the outer product.
 */
export function maximiseLikelihood(
  likelihood: ScoredLikelihood,
  parameters: readonly Parameter[],
  count: number,
  initialInformation?: Matrix,
): LikelihoodMaximum {
  const scores = parameters.map(() => new Float64Array(count));
  let point: Float64Array = Float64Array.from(parameters, ({ start }) => start);
  let value = likelihood(point, scores);
  let gradient = Float64Array.from(scores, sumScores);
  let information = initialInformation ?? computeOuterProduct(scores);
  let isRestarted = !initialInformation;

  const advance = (step: Float64Array): boolean => {
    for (let length = 1; length > 1e-10; length *= 0.3) {
      const next = point.map((x, i) =>
        Math.min(parameters[i].upper, Math.max(parameters[i].lower, x + length * step[i])),
      );
      const nextValue = likelihood(next, scores);
      if (!(Number.isFinite(nextValue) && nextValue > value + tolerance / 100)) continue;
      const slopes = Float64Array.from(scores, sumScores);
      information = updateInformation(
        information,
        next.map((x, i) => x - point[i]),
        gradient.map((g, i) => g - slopes[i]),
      );
      [point, value, gradient] = [next, nextValue, slopes];
      return true;
    }
    return false;
  };

  for (let iteration = 0; iteration < maxIterations; iteration++) {
    const step = computeBoundedStep(parameters, point, gradient, information);
    const newtonDecrement = step ? dot(step, gradient) : NaN;
    if (newtonDecrement < tolerance) return { point, value, information, converged: true };
    if (step && advance(step)) {
      isRestarted = false;
      continue;
    }
    if (isRestarted) return { point, value, information, converged: newtonDecrement < kinkTolerance };
    likelihood(point, scores);
    [information, isRestarted] = [computeOuterProduct(scores), true];
  }
  return { point, value, information, converged: false };
}

export interface SandwichError {
  readonly standardError: number;
  /** From H⁻¹ alone, which is valid only if the likelihood is correctly specified. */
  readonly hessianError: number;
  /** Satterthwaite's, of the sandwich variance: 2 (Σu²)² / Σu⁴, where u is each observation's influence. */
  readonly degreesOfFreedom: number;
  /** Of the reported quantity, in the parameters. */
  readonly gradient: Float64Array;
}

/**
 * The standard errors of `report(point)`, by the delta method on the sandwich H⁻¹ S′S H⁻¹. Undefined on a bound, or
 * where the likelihood is not concave. H is from differences of the scores.
 * @param steps For those differences, in each parameter's standard error with the others held.
 */
export function computeSandwichErrors(
  likelihood: ScoredLikelihood,
  parameters: readonly Parameter[],
  { point, count, steps }: { point: Float64Array; count: number; steps: readonly number[] },
  report: (point: Float64Array) => number[],
): SandwichError[] | undefined {
  if (isOnBound(parameters, point)) return undefined;
  const scores = parameters.map(() => new Float64Array(count));
  const computeGradient = (where: Float64Array): number[] => (likelihood(where, scores), scores.map(sumScores));
  likelihood(point, scores);
  const outerProduct = computeOuterProduct(scores);
  const computeJacobian = (f: (where: Float64Array) => number[]): number[][] =>
    parameters.map((_, i) => {
      const step = steps[i] / Math.sqrt(at(outerProduct, i, i));
      const [above, below] = [step, -step].map((move) => f(point.with(i, point[i] + move)));
      return above.map((value, j) => (value - below[j]) / (2 * step));
    });
  const [hessian, jacobian] = [computeJacobian(computeGradient), computeJacobian(report)];
  const factor = cholesky(buildMatrix(point.length, point.length, (i, j) => -(hessian[i][j] + hessian[j][i]) / 2));
  if (!factor) return undefined;
  likelihood(point, scores);
  return jacobian[0].map((_, j) => {
    const gradient = Float64Array.from(jacobian, (slopes) => slopes[j]);
    const { data } = choleskySolve(
      factor,
      buildMatrix(point.length, 1, (i) => gradient[i]),
    );
    const variance = dot(data, multiplyVector(outerProduct, data));
    const squares = scores[0].map((_, t) => scores.reduce((sum, score, i) => sum + data[i] * score[t], 0) ** 2);
    return {
      standardError: Math.sqrt(variance),
      hessianError: Math.sqrt(dot(data, gradient)),
      degreesOfFreedom: (2 * variance ** 2) / dot(squares, squares),
      gradient,
    };
  });
}
