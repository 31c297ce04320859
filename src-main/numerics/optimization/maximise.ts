import { at, buildMatrix, dot, multiplyVector, zeros, type Matrix } from '../linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../linear-algebra/vectors.ts';

/** −∞ where it is not defined. It must not keep its argument. */
export type Objective = (point: Float64Array) => number;

export interface Maximum {
  readonly point: Float64Array;
  readonly value: number;
  /** False if `maxIterations` was reached while the objective was still increasing. */
  readonly converged: boolean;
}

export interface MaximiseSettings {
  /** The convergence tolerance on the increase in the objective. */
  readonly tolerance?: number;
  readonly maxIterations?: number;
}

type Position = Omit<Maximum, 'converged'>;

/** No coordinate moves further in one iteration. */
const maxStep = 1;
/**
 * The inverse Hessian is reinitialised at this iteration, when the curvature usually differs greatly from that at the
 * start.
 */
const hessianResetIteration = 12;

function evaluateShifted(objective: Objective, point: Float64Array, i: number, step: number): number {
  const original = point[i];
  point[i] += step;
  const value = objective(point);
  point[i] = original;
  return value;
}

/** By forward differences, or backward ones at the edge of the domain. */
function computeGradient(objective: Objective, { point, value }: Position): Float64Array {
  return point.map((x, i) => {
    const size = 1e-6 * Math.max(1, Math.abs(x));
    for (const step of [size, -size]) {
      const slope = (evaluateShifted(objective, point, i, step) - value) / step;
      if (Number.isFinite(slope)) return slope;
    }
    return 0;
  });
}

/**
 * An initial diagonal inverse Hessian. A coordinate whose ascent direction leaves the domain is fixed, so that the
 * others can move.
 */
function buildDiagonalMetric(objective: Objective, { point, value }: Position): Matrix {
  const step = 1e-3;
  const diagonal = point.map((_, i) => {
    const sides = [step, -step].map((signed) => evaluateShifted(objective, point, i, signed));
    const curvature = Math.abs(sides[0] + sides[1] - 2 * value) / step ** 2;
    if (Number.isFinite(curvature)) return 1 / Math.max(curvature, 1e-2);
    return Math.max(...sides) > value ? 1e-2 : 0;
  });
  return buildMatrix(point.length, point.length, (i, j) => (i === j ? diagonal[i] : 0));
}

/**
 * Backtracks by quadratic interpolation until Armijo's condition holds, and doubles the step while the increase is
 * nearly linear.
 */
function searchLine(
  objective: Objective,
  from: Position,
  direction: Float64Array,
  slope: number,
): Position | undefined {
  const longest = maxStep / maxAbsoluteValue(direction);
  const evaluateStep = (length: number): Position => {
    const point = from.point.map((x, i) => x + length * direction[i]);
    return { point, value: objective(point) };
  };
  for (let length = Math.min(1, longest); length * slope > 1e-12;) {
    let best = evaluateStep(length);
    const share = (best.value - from.value) / (length * slope);
    if (share > 1e-4) {
      for (; share > 0.7 && 2 * length <= longest; length *= 2) {
        const further = evaluateStep(2 * length);
        if (!(further.value > best.value)) break;
        best = further;
      }
      return best;
    }
    length *= Number.isFinite(share) ? Math.max(0.1, 0.5 / (1 - share)) : 0.3;
  }
  return undefined;
}

/**
 * H ← τ (I − s y′/s′y) H (I − y s′/s′y) + s s′/s′y, unless that would lose positive definiteness. BFGS is slow to
 * enlarge an H that is too small, as one taken far down a steep slope is; τ ≥ 1 does so.
 */
function updateMetric(metric: Matrix, s: Float64Array, y: Float64Array): Matrix {
  const curvature = dot(s, y);
  if (!(curvature > 1e-10 * Math.sqrt(dot(s, s) * dot(y, y)))) return metric;
  const hy = multiplyVector(metric, y);
  const ratio = dot(y, hy) / curvature;
  const growth = Math.min(4, Math.max(1, 1 / ratio));
  return buildMatrix(s.length, s.length, (i, j) => {
    const projected = at(metric, i, j) + (ratio * s[i] * s[j] - s[i] * hy[j] - hy[i] * s[j]) / curvature;
    return growth * projected + (s[i] * s[j]) / curvature;
  });
}

/**
 * A local maximum, by BFGS with numerical gradients. It restarts whenever it stalls, and stops when a
 * restart gives no increase. The coordinates should be scaled so that a change of one is large.
 * @param start Where the objective is finite.
 */
export function maximise(objective: Objective, start: Float64Array, settings: MaximiseSettings = {}): Maximum {
  const { tolerance = 1e-7, maxIterations = 2000 } = settings;
  let current: Position = { point: start.slice(), value: objective(start) };
  let gradient = computeGradient(objective, current);
  let metric = buildDiagonalMetric(objective, current);
  let valueAtRestart = current.value;
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    const direction = multiplyVector(metric, gradient);
    const slope = dot(gradient, direction);
    const next = slope > tolerance / 10 ? searchLine(objective, current, direction, slope) : undefined;
    const gain = next ? next.value - current.value : 0;
    if (next) {
      const [before, slopes] = [current.point, computeGradient(objective, next)];
      const step = next.point.map((x, i) => x - before[i]);
      metric = updateMetric(
        metric,
        step,
        gradient.map((g, i) => g - slopes[i]),
      );
      [current, gradient] = [next, slopes];
    }
    if (iteration === hessianResetIteration) metric = buildDiagonalMetric(objective, current);
    if (gain > tolerance / 10) continue;
    if (current.value - valueAtRestart < 10 * tolerance) return { ...current, converged: true };
    [metric, valueAtRestart] = [buildDiagonalMetric(objective, current), current.value];
  }
  return { ...current, converged: false };
}

/**
 * Minus the Hessian, by central differences in n² + n + 1 evaluations. An element is not finite if a step that it
 * needs leaves the domain.
 */
export function computeNegativeHessian(objective: Objective, centre: Float64Array, steps: ArrayLike<number>): Matrix {
  const n = centre.length;
  const point = centre.slice();
  const value = objective(point);
  const secondDifferences = centre.map(
    (_, i) =>
      2 * value - evaluateShifted(objective, point, i, steps[i]) - evaluateShifted(objective, point, i, -steps[i]),
  );
  const result = zeros(n, n);
  for (let i = 0; i < n; i++) {
    result.data[i * n + i] = secondDifferences[i] / steps[i] ** 2;
    for (let j = 0; j < i; j++) {
      let joint = 2 * value;
      for (const sign of [1, -1]) {
        point[i] = centre[i] + sign * steps[i];
        joint -= evaluateShifted(objective, point, j, sign * steps[j]);
      }
      point[i] = centre[i];
      result.data[i * n + j] = result.data[j * n + i] =
        (joint - secondDifferences[i] - secondDifferences[j]) / (2 * steps[i] * steps[j]);
    }
  }
  return result;
}
