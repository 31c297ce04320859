/** Root finding, minimisation and quadrature, with the signatures of MATLAB's, Sims's and Dynare's functions. */
import { minimiseByNelderMead } from '../../../../numerics/optimization/nelder-mead.ts';
import { findBracketedRoot } from '../../../../numerics/optimization/roots.ts';
import { multiplyVector } from '../../../../numerics/linear-algebra/matrix.ts';
import { concatenate } from '../../../../numerics/linear-algebra/vectors.ts';
import { gaussLegendre, integrate } from '../../../../numerics/quadrature.ts';
import { spendSteps } from '../budget.ts';
import { takeFirst } from '../compile-expression.ts';
import { createOperationError, createRaisedError, createSubsetError } from '../errors.ts';
import {
  buildArray,
  countElements,
  createStruct,
  emptyArray,
  hasKind,
  simplifyArray,
  toArray,
  toMatrix,
  toScalar,
  type Value,
} from '../values.ts';
import type { Workspace } from '../workspace.ts';
import { toHandle } from './containers.ts';
import { defineBuiltin, type Builtins } from './define.ts';
import { solveEquations } from './equation-system.ts';

type Objective = (x: Value) => Value;
type ScalarFunction = (x: number) => number;

/** A sum of squares that stands for a system of equations then leaves residuals near 1e-12. */
const minimiserTolerances = { value: 1e-24, restart: 1e-20 };

const solverOutput = createStruct([['message', '']], 'output');

/** @param extra The arguments that follow the unknowns in each call. */
function bindObjective(callee: Value, extra: readonly Value[], caller: Workspace): Objective {
  const handle = toHandle(callee, caller);
  return (x) => (spendSteps(10), takeFirst(handle.call([x, ...extra], 1)));
}

function shapeLike(start: Value): (point: Float64Array) => Value {
  const shape = toArray(start);
  if (shape.data.length === 0) throw createOperationError('The initial guess of the solver is empty.');
  return (point) => (point.length === 1 ? point[0] : simplifyArray(buildArray(shape, (i) => point[i])));
}

function solveSystem(objective: Objective, start: Value): { x: Value; residuals: Value; isSolved: boolean } {
  const toValue = shapeLike(start);
  const { point, isSolved } = solveEquations((x) => toArray(objective(toValue(x))).data, toArray(start).data);
  return { x: toValue(point), residuals: objective(toValue(point)), isSolved };
}

/** Widens an interval around `start` in MATLAB's steps, so that the same root is found where there are several. */
function findSignChange(f: ScalarFunction, start: number): [number, number] | undefined {
  const sign = Math.sign(f(start));
  if (sign === 0) return [start, start];
  for (let width = Math.SQRT2 * (start === 0 ? 0.02 : start / 50); Math.abs(width) < 1e20; width *= Math.SQRT2) {
    const end = [start - width, start + width].find((x) => f(x) * sign <= 0);
    if (end !== undefined) return [start, end];
  }
  return undefined;
}

function findZero(f: ScalarFunction, start: Float64Array): Value[] {
  if (start.length === 2 && !(f(start[0]) * f(start[1]) <= 0))
    throw createRaisedError(`The function of fzero has no change of sign between ${start[0]} and ${start[1]}.`);
  const bracket = start.length === 2 ? start : findSignChange(f, start[0]);
  if (!bracket) return [NaN, NaN, -6, solverOutput];
  const root = findBracketedRoot(f, bracket[0], bracket[1]);
  const isPole = !(Math.abs(f(root)) <= Math.max(Math.abs(f(bracket[0])), Math.abs(f(bracket[1]))));
  return [root, f(root), isPole ? -5 : 1, solverOutput];
}

function minimise(objective: Objective, start: Value): Value[] {
  const toValue = shapeLike(start);
  const computeLoss = (point: Float64Array): number => {
    const loss = toScalar(objective(toValue(point)));
    return Number.isNaN(loss) ? Infinity : loss;
  };
  const { point, converged } = minimiseByNelderMead(computeLoss, toArray(start).data.slice(), minimiserTolerances);
  return [toValue(point), computeLoss(point), Number(converged), solverOutput];
}

/** A x − b, which is empty if A is. */
function computeLinearGaps(coefficients: Value, limits: Value, point: Float64Array): Float64Array {
  if (countElements(coefficients) === 0) return new Float64Array(0);
  const [matrix, { data }] = [toMatrix(coefficients), toArray(limits)];
  if (matrix.columns !== point.length || matrix.rows !== data.length)
    throw createOperationError(
      `A linear constraint of fmincon is ${matrix.rows} × ${matrix.columns}, for ${data.length} limits and ${point.length} unknowns.`,
    );
  spendSteps(matrix.data.length);
  return multiplyVector(matrix, point).map((value, i) => value - data[i]);
}

/**
 * `fmincon` where it needs no constrained optimiser: the equalities determine the unknowns, or there are none. In both
 * cases the result must satisfy the inequalities.
 */
function solveConstrained([callee, start, ...rest]: readonly Value[], caller: Workspace): Value[] {
  const [a, b, aEqual, bEqual, lower, upper, nonlinear] = Array.from({ length: 7 }, (_, i) => rest[i] ?? emptyArray);
  const [extra, toValue, guess] = [rest.slice(8), shapeLike(start), toArray(start).data];
  const objective = bindObjective(callee, extra, caller);
  const handle = countElements(nonlinear) > 0 ? toHandle(nonlinear, caller) : undefined;
  const computeNonlinearGaps = (point: Float64Array, output: number): Float64Array =>
    toArray(handle?.call([toValue(point), ...extra], 2)[output] ?? emptyArray).data;
  const computeEqualities = (point: Float64Array): Float64Array =>
    concatenate([computeLinearGaps(aEqual, bEqual, point), computeNonlinearGaps(point, 1)]);
  const equalityCount = computeEqualities(guess).length;
  if (equalityCount > 0 && equalityCount < guess.length)
    throw createSubsetError(`fmincon with fewer equalities (${equalityCount}) than unknowns (${guess.length})`);
  const search = (): { point: Float64Array; isSolved: boolean } => {
    if (equalityCount > 0) return solveEquations(computeEqualities, guess);
    const [x, , flag] = minimise(objective, start);
    return { point: toArray(x).data, isSolved: flag === 1 };
  };
  const { point, isSolved } = search();
  const inequalities = concatenate([
    computeLinearGaps(a, b, point),
    computeNonlinearGaps(point, 0),
    toArray(lower).data.map((bound, i) => bound - point[i]),
    toArray(upper).data.map((bound, i) => point[i] - bound),
  ]);
  if (isSolved && inequalities.some((gap) => gap > 1e-9))
    throw createSubsetError('fmincon with an inequality or a bound that binds');
  return [toValue(point), objective(toValue(point)), isSolved ? 1 : -2, solverOutput];
}

/** Golden-section search. */
function minimiseOnInterval(f: ScalarFunction, lower: number, upper: number): Value[] {
  const ratio = (3 - Math.sqrt(5)) / 2;
  let [low, high] = [lower, upper];
  for (let step = 0; step < 60; step++) {
    const [left, right] = [low + ratio * (high - low), high - ratio * (high - low)];
    if (f(left) < f(right)) high = right;
    else low = left;
  }
  return [low, f(low), 1, solverOutput];
}

const quadratureRule = gaussLegendre(10);

/** Bisects until the halves agree with the whole. An infinite range is mapped to a finite one by x = t / (1 − t²). */
function computeIntegral(f: ScalarFunction, from: number, to: number): number {
  if (Math.abs(from) === Infinity || Math.abs(to) === Infinity) {
    const mapBound = (x: number): number => (Number.isFinite(x) ? (2 * x) / (1 + Math.hypot(1, 2 * x)) : Math.sign(x));
    const transformed = (t: number): number => (f(t / (1 - t * t)) * (1 + t * t)) / (1 - t * t) ** 2;
    return computeIntegral(transformed, mapBound(from), mapBound(to));
  }
  const refine = (a: number, b: number, whole: number, depth: number): number => {
    const middle = (a + b) / 2;
    const [left, right] = [integrate(quadratureRule, f, a, middle), integrate(quadratureRule, f, middle, b)];
    const isAccurate = depth >= 2 && !(Math.abs(left + right - whole) > 1e-13 * (1 + Math.abs(whole)));
    return isAccurate || depth === 45
      ? left + right
      : refine(a, middle, left, depth + 1) + refine(middle, b, right, depth + 1);
  };
  return refine(from, to, integrate(quadratureRule, f, from, to), 0);
}

function bindScalarFunction(callee: Value, extra: readonly Value[], caller: Workspace): ScalarFunction {
  const objective = bindObjective(callee, extra, caller);
  return (x) => toScalar(objective(x));
}

const minimiser = defineBuiltin(2, Infinity, ([callee, start, , ...extra], _, caller) =>
  minimise(bindObjective(callee, extra, caller), start),
);
const quadrature = defineBuiltin(3, Infinity, ([callee, from, to], _, caller) =>
  computeIntegral(bindScalarFunction(callee, [], caller), toScalar(from), toScalar(to)),
);
/** The options steer only the iterations and the display. */
const optionBuilder = defineBuiltin(0, Infinity, ([first]) => (hasKind(first, 'struct') ? first : createStruct([])));

export const solverBuiltins: Builtins = {
  optimset: optionBuilder,
  optimoptions: optionBuilder,
  fsolve: defineBuiltin(2, Infinity, ([callee, start, , ...extra], _, caller) => {
    const { x, residuals, isSolved } = solveSystem(bindObjective(callee, extra, caller), start);
    return [x, residuals, isSolved ? 1 : -2, solverOutput];
  }),
  csolve: defineBuiltin(2, Infinity, ([callee, start, , , , ...extra], _, caller) => {
    const { x, isSolved } = solveSystem(bindObjective(callee, extra, caller), start);
    return [x, isSolved ? 0 : 4];
  }),
  dynare_solve: defineBuiltin(3, Infinity, ([callee, start, ...rest], _, caller) => {
    // From Dynare 6, three tolerances precede options_.
    const extra = rest.slice(rest.findIndex((arg) => hasKind(arg, 'struct')) + 1);
    const { x, residuals, isSolved } = solveSystem(bindObjective(callee, extra, caller), start);
    return [x, !isSolved, residuals];
  }),
  lsqnonlin: defineBuiltin(
    2,
    Infinity,
    ([callee, start, lower = emptyArray, upper = emptyArray, , ...extra], _, caller) => {
      if (countElements(lower) + countElements(upper) > 0) throw createSubsetError('bounds in lsqnonlin');
      const { x, residuals, isSolved } = solveSystem(bindObjective(callee, extra, caller), start);
      if (!isSolved) throw createSubsetError('lsqnonlin with residuals that do not reach zero');
      return [x, toArray(residuals).data.reduce((total, value) => total + value ** 2, 0), residuals, 1, solverOutput];
    },
  ),
  fzero: defineBuiltin(2, Infinity, ([callee, start, , ...extra], _, caller) => {
    const { data } = toArray(start);
    if (data.length !== 1 && data.length !== 2)
      throw createOperationError(`fzero requires 1 or 2 initial values; it has ${data.length}.`);
    return findZero(bindScalarFunction(callee, extra, caller), data);
  }),
  fminsearch: minimiser,
  fminunc: minimiser,
  fmincon: defineBuiltin(2, Infinity, (args, _, caller) => solveConstrained(args, caller)),
  fminbnd: defineBuiltin(3, Infinity, ([callee, lower, upper, , ...extra], _, caller) =>
    minimiseOnInterval(bindScalarFunction(callee, extra, caller), toScalar(lower), toScalar(upper)),
  ),
  integral: quadrature,
  quad: quadrature,
  quadl: quadrature,
  quadgk: quadrature,
};
