/** The time-consistent (Markov-perfect) policy of a linear-quadratic problem, by policy iteration (Dennis 2007). */
import { AnalysisError } from '../../../contract/errors.ts';
import { solveLinearSystem } from '../../../numerics/linear-algebra/linear-system.ts';
import {
  add,
  at,
  buildMatrix,
  column,
  columnMatrix,
  crossProduct,
  identity,
  multiply,
  multiplyVector,
  scaleMatrix,
  selectRows,
  sliceColumns,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import { solveLyapunov } from '../../../numerics/state-space/kalman-filter.ts';
import { range } from '../../../numerics/statistics.ts';
import { createUnsupportedFeatureError } from '../language/syntax.ts';
import type { CompiledEquations } from '../model/equations.ts';
import type { Model } from '../model/model.ts';
import type { Point } from '../model/tape.ts';
import { compileObjective, type QuadraticObjective } from './objective.ts';
import type { CompiledPlanner } from './planner.ts';

export type DiscretionFailure = 'discretion-not-quadratic' | 'discretion-no-convergence';

const maxIterations = 5000;
const tolerance = 1e-12;

/** The value ½ x′ curvature x + slope′x of next period's states x, as deviations from the point of approximation. */
interface Continuation {
  readonly curvature: Matrix;
  readonly slope: Float64Array;
}

/** y = policy · [x; e; 1]: this period's optimum, given next period's policy and value. Undefined if it is not unique. */
function optimisePeriod(
  { size, lagged, led }: CompiledEquations,
  constraints: Matrix,
  { gradient, hessian, discount }: QuadraticObjective,
  nextPolicy: Matrix,
  continuation: Continuation,
  mayRegularise: boolean,
): Matrix | undefined {
  const [firstLead, firstShock] = [size + lagged.length, size + lagged.length + led.length];
  const expectations = multiply(sliceColumns(constraints, firstLead, firstShock), selectRows(nextPolicy, led));
  const [dimension, constant] = [size + constraints.rows, nextPolicy.columns - 1];
  const current = sliceColumns(constraints, 0, size);
  const weights = { ...hessian, data: hessian.data.slice() };
  const slopes = gradient.slice();
  lagged.forEach((variable, j) => {
    for (let i = 0; i < current.rows; i++) current.data[i * size + variable] += at(expectations, i, j);
    lagged.forEach(
      (other, k) => (weights.data[variable * size + other] += discount * at(continuation.curvature, j, k)),
    );
    slopes[variable] += discount * continuation.slope[j];
  });
  const rightSide = buildMatrix(dimension, constant + 1, (i, j) => {
    if (i < size) return j === constant ? -slopes[i] : 0;
    if (j === constant) return -at(expectations, i - size, constant);
    return -at(constraints, i - size, j < lagged.length ? size + j : firstShock + j - lagged.length);
  });
  const solveConditions = (ridge: number): Matrix | undefined =>
    solveLinearSystem(
      buildMatrix(dimension, dimension, (i, j) => {
        if (i >= size) return j < size ? at(current, i - size, j) : 0;
        return j < size ? at(weights, i, j) + (i === j ? ridge : 0) : at(current, j - size, i);
      }),
      rightSide,
    );
  const solution = solveConditions(0) ?? (mayRegularise ? solveConditions(maxAbsoluteValue(hessian.data)) : undefined);
  return solution && sliceRows(solution, 0, size);
}

/** The value of following `policy` for ever or, if that is not finite, for one period before `previous` applies. */
function evaluatePolicy(
  { lagged }: CompiledEquations,
  { gradient, hessian, discount }: QuadraticObjective,
  policy: Matrix,
  previous: Continuation,
): Continuation {
  const [loadings, intercept] = [sliceColumns(policy, 0, lagged.length), column(policy, policy.columns - 1)];
  const adjoint = transpose(selectRows(loadings, lagged));
  const periodCurvature = crossProduct(loadings, multiply(hessian, loadings));
  const curvature =
    solveLyapunov(scaleMatrix(adjoint, Math.sqrt(discount)), periodCurvature) ??
    add(periodCurvature, multiply(multiply(adjoint, previous.curvature), transpose(adjoint)), discount);
  const drift = multiply(curvature, selectRows(columnMatrix(intercept), lagged));
  const periodSlope = crossProduct(loadings, add(columnMatrix(gradient), multiply(hessian, columnMatrix(intercept))));
  const slope = add(periodSlope, multiply(adjoint, add(drift, columnMatrix(previous.slope))), discount).data;
  return { curvature, slope };
}

function findEquilibrium(
  compiled: CompiledEquations,
  constraints: Matrix,
  objective: QuadraticObjective,
): Matrix | undefined {
  const { size, lagged, led } = compiled;
  let policy = zeros(size, constraints.columns - size - led.length + 1);
  let continuation: Continuation = {
    curvature: zeros(lagged.length, lagged.length),
    slope: new Float64Array(lagged.length),
  };
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    // An instrument that acts with a lag has no effect on the objective until the continuation value reaches that far.
    const isStarting = iteration <= lagged.length;
    const next = optimisePeriod(compiled, constraints, objective, policy, continuation, isStarting);
    if (!next) return undefined;
    const change = maxAbsoluteValue(add(next, policy, -1).data);
    if (!Number.isFinite(change)) return undefined;
    if (!isStarting && change <= tolerance * Math.max(1, maxAbsoluteValue(next.data))) return next;
    policy = next;
    continuation = evaluatePolicy(compiled, objective, policy, continuation);
  }
  return undefined;
}

/** Turns the linearised constraints into the reduced form of the equilibrium, which the first-order solver then accepts. */
export class DiscretionSolver {
  readonly #compiled: CompiledEquations;
  readonly #constraintRows: readonly number[];
  readonly #expandObjective: (point: Point) => QuadraticObjective;

  constructor({ compiled, equations, variables }: Model, planner: CompiledPlanner, isLoglinear: boolean) {
    if (isLoglinear) throw createUnsupportedFeatureError(planner.location, 'discretion with the option loglinear');
    this.#compiled = compiled;
    this.#constraintRows = range(0, compiled.size - 1).filter((i) => i < equations.length || i >= variables.length);
    this.#expandObjective = compileObjective(compiled, planner);
  }

  /**
   * Overwrites `jacobian` by [I −G 0 −H], for the equilibrium y = G x + H e. Linear terms in the objective move the
   * steady state, as in the inflation bias, so `point.variables` is overwritten too.
   */
  replaceSystem(jacobian: Matrix, point: Point): DiscretionFailure | undefined {
    const { size, lagged, led, firstNonlinear } = this.#compiled;
    const objective = this.#expandObjective(point);
    const isAtOptimum = maxAbsoluteValue(objective.gradient) <= 1e-9 * maxAbsoluteValue(objective.hessian.data);
    if (!isAtOptimum && (firstNonlinear !== undefined || !objective.isQuadratic)) return 'discretion-not-quadratic';
    const policy = findEquilibrium(this.#compiled, selectRows(jacobian, this.#constraintRows), objective);
    if (!policy) return 'discretion-no-convergence';
    if (!isAtOptimum) {
      const [loadings, intercept] = [sliceColumns(policy, 0, lagged.length), column(policy, policy.columns - 1)];
      const gap = add(identity(lagged.length), selectRows(loadings, lagged), -1);
      const states = solveLinearSystem(gap, selectRows(columnMatrix(intercept), lagged));
      if (!states) return 'discretion-no-convergence';
      multiplyVector(loadings, states.data).forEach((shift, i) => (point.variables[i] += shift + intercept[i]));
    }
    jacobian.data.fill(0);
    for (let i = 0; i < size; i++) {
      const first = i * jacobian.columns;
      jacobian.data[first + i] = 1;
      for (let j = 0; j < policy.columns - 1; j++)
        jacobian.data[first + size + j + (j < lagged.length ? 0 : led.length)] = -at(policy, i, j);
    }
    return undefined;
  }
}

export function createDiscretionError({ compiled, file }: Model, failure: DiscretionFailure): AnalysisError {
  const place = compiled.planner?.location ?? { file };
  if (failure === 'discretion-not-quadratic')
    return new AnalysisError({
      code: 'not-linear-quadratic',
      message:
        'Discretion requires linear equations and a quadratic objective, or an objective whose gradient is zero at the steady state; this problem is neither.',
      remedy: 'Write the objective as a quadratic loss in deviations from the steady state, or use commitment.',
      place,
    });
  return new AnalysisError({
    code: 'no-convergence',
    message: `No discretionary equilibrium was found: the policy is not unique, has no steady state, or did not converge in ${maxIterations} iterations.`,
    remedy: 'Check that each instrument affects the objective, or give the instruments a small weight in it.',
    place,
  });
}
