/** The first-order solution, extended to shocks that agents know in advance. */
import {
  addMatrixProduct,
  multiplyVector,
  sliceColumns,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { maxAbsoluteValue, pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { computeLoadings } from '../../dynamics/loadings.ts';
import { selectVariables } from '../../state-space/model.ts';
import type { Calibration } from '../model/calibration.ts';
import type { Model } from '../model/model.ts';
import { Linearisation } from '../solution/linearisation.ts';
import { createSolutionError, requireValues } from '../solution/solution-errors.ts';
import { convertToStateSpace, copyCurrentSolution, type Solution } from '../solution/solve.ts';

export interface AnticipatingSolution extends Solution {
  /** As `steady_state_model` leaves them. */
  readonly parameters: Float64Array;
  readonly led: Int32Array;
  /** F: an expected change u in next period's led variables, at given states, moves this period's variables by F u. */
  readonly anticipation: Matrix;
}

/**
 * With A₀ x(t) + A₋ s(t−1) + A₊ E f(t+1) + B e(t) = 0 and the policy x(t) = G s(t−1) + …, F = −(A₀ + A₊ G)⁻¹ A₊.
 * That is the impact of further shocks whose columns of B are A₊, so one solution gives both.
 * @throws {AnalysisError} If there is no steady state, or not exactly one stable solution.
 */
export function solveWithAnticipation(
  model: Model,
  calibration: Calibration,
  dividingModulus: number,
): AnticipatingSolution {
  requireValues(model, calibration);
  const { size, lagged, led } = model.compiled;
  const shockCount = model.shocks.length;
  const news = Array.from(led, () => ({ name: 'news', location: model.variables[0].location }));
  const linearisation = new Linearisation({ ...model, shocks: [...model.shocks, ...news] }, calibration.approximation);
  const failure = linearisation.update(calibration.parameters);
  const { columns, data } = linearisation.jacobian;
  for (let i = 0, firstLead = size + lagged.length; i < size; i++, firstLead += columns)
    data.copyWithin((i + 1) * columns - led.length, firstLead, firstLead + led.length);
  const status = failure ?? linearisation.solver.solve(dividingModulus);
  if (status !== 'unique') throw createSolutionError(linearisation, status, dividingModulus);
  const solution = copyCurrentSolution(linearisation, zeros(shockCount, shockCount));
  return {
    ...solution,
    impact: sliceColumns(solution.impact, 0, shockCount),
    anticipation: sliceColumns(solution.impact, shockCount),
    parameters: linearisation.search.point.parameters,
    led,
  };
}

/** Projects some variables over a horizon, without shocks. Variable i of period t is element t · count + i. */
export class Projection {
  readonly solution: AnticipatingSolution;
  readonly variables: readonly number[];
  readonly horizon: number;
  /** A row for each state, and a column for each element of the path. Those of period 0 are zero. */
  readonly #onState: Matrix;
  readonly #state: Matrix;

  constructor(solution: AnticipatingSolution, variables: readonly number[], horizon: number) {
    this.solution = solution;
    this.variables = variables;
    this.horizon = horizon;
    const selected = selectVariables(convertToStateSpace(solution), variables);
    const onState = zeros(horizon * variables.length, solution.states.length);
    if (horizon > 1)
      onState.data.set(computeLoadings(selected, horizon - 1).onState.data, variables.length * onState.columns);
    this.#onState = transpose(onState);
    this.#state = zeros(1, onState.columns);
  }

  /** @param current The deviations of all variables in period 0. */
  project(current: Float64Array): Float64Array {
    const { variables } = this;
    const { states } = this.solution;
    const path = zeros(1, this.#onState.columns);
    for (let i = 0; i < variables.length; i++) path.data[i] = current[variables[i]];
    for (let i = 0; i < states.length; i++) this.#state.data[i] = current[states[i]];
    if (this.horizon > 1) addMatrixProduct(this.#state, this.#onState, path);
    return path.data;
  }
}

/** Whether news of the impulse, which moves the variables by `impact` when it occurs, has any effect before that. */
export function isAnticipated({ anticipation, led }: AnticipatingSolution, impact: Float64Array): boolean {
  return maxAbsoluteValue(multiplyVector(anticipation, pickElements(impact, led))) > 1e-13 * maxAbsoluteValue(impact);
}

/** The responses to news, in period 0, of a unit impulse `lead` periods later. Each is computed when it is first used. */
export class NewsResponses {
  readonly #projection: Projection;
  readonly #impacts: Float64Array[];
  readonly #paths: Float64Array[] = [];

  /** @param impact The effect on all variables in the period of an unexpected impulse. */
  constructor(projection: Projection, impact: Float64Array) {
    this.#projection = projection;
    this.#impacts = [impact];
  }

  /** Of all variables in period 0. */
  getImpact(lead: number): Float64Array {
    const [impacts, { anticipation, led }] = [this.#impacts, this.#projection.solution];
    while (impacts.length <= lead)
      impacts.push(multiplyVector(anticipation, pickElements(impacts[impacts.length - 1], led)));
    return impacts[lead];
  }

  /** Of the projected variables: the decay of the impact, plus from period 1 the response at one lead less. */
  getPath(lead: number): Float64Array {
    const paths = this.#paths;
    while (paths.length <= lead) {
      const width = this.#projection.variables.length;
      const path = this.#projection.project(this.getImpact(paths.length));
      const nearer = paths.at(-1);
      if (nearer) for (let i = width; i < path.length; i++) path[i] += nearer[i - width];
      paths.push(path);
    }
    return paths[lead];
  }
}
