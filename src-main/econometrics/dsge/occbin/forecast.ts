/** Forecasts and scenarios under occasionally binding constraints, by simulation. Scenario paths may be announced. */
import { AnalysisError } from '../../../contract/errors.ts';
import { at, buildMatrix, multiplyVector, row, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { addScaledVector, pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { semidefiniteRoot } from '../../../numerics/state-space/smoother.ts';
import { range } from '../../../numerics/statistics.ts';
import { computeConditionalForecast, type Condition } from '../../dynamics/conditional-forecast.ts';
import { drawNormalRows, simulatePath } from '../../dynamics/simulation.ts';
import {
  getPeriodMatrices,
  removeIntercept,
  selectVariables,
  type StateDistribution,
  type StateSpaceModel,
} from '../../state-space/model.ts';
import type { NewsResponses } from './anticipation.ts';
import { createRegimeError } from './regime-errors.ts';
import type { Instrument, Plan, RegimeFailure, RegimeSolver } from './regime-solver.ts';

export interface PathCondition extends Condition {
  /** Whether agents know it from horizon 1. It then requires a controlling shock. */
  readonly announced?: boolean;
}

/** The random inputs of one path. */
export interface PathDraw {
  readonly state: Float64Array;
  /** A row for each horizon. */
  readonly shocks: Matrix;
}

export interface ConstrainedPath {
  /** Of every variable, with a row for each horizon. */
  readonly levels: Matrix;
  /** Horizons × constraints: 1 at the bound. */
  readonly atBound: Matrix;
  /** Those drawn, plus those that meet the conditions. */
  readonly shocks: Matrix;
  /** Set if some period has no equilibrium. It describes the first. */
  readonly createError?: () => AnalysisError;
}

/** In a period without an equilibrium, agents expect the constraints to apply for the first of these spans that has one. */
const shorterLeadCounts = [16, 8, 4, 1];

/** Antithetic pairs, so that the mean of the linear model's paths is exact. */
export function drawPathInputs(
  future: StateSpaceModel,
  { mean, covariance }: StateDistribution,
  { horizon, pairCount }: { readonly horizon: number; readonly pairCount: number },
  random: Random,
): PathDraw[] {
  const errors = covariance
    ? drawNormalRows(semidefiniteRoot(covariance), pairCount, random)
    : zeros(pairCount, mean.length);
  const shocks = range(0, horizon - 1).map((t) =>
    drawNormalRows(semidefiniteRoot(getPeriodMatrices(future, t).shockCovariance), pairCount, random),
  );
  return range(0, pairCount - 1).flatMap((pair) =>
    [1, -1].map((sign) => ({
      state: addScaledVector(mean, row(errors, pair), sign),
      shocks: buildMatrix(horizon, future.impact.columns, (t, j) => sign * at(shocks[t], pair, j)),
    })),
  );
}

/** A condition with the pattern of shocks that meets it in its own period. */
interface ControlledCondition extends PathCondition {
  /** Among all conditions. */
  readonly index: number;
  readonly pattern: Float64Array;
  readonly responses: NewsResponses;
}

function createUnreachableError(cause: string): AnalysisError {
  return new AnalysisError({
    code: 'unreachable-conditions',
    message: `The shocks cannot meet the conditions: ${cause}.`,
    remedy:
      'Keep the path on the permitted side of each constraint, and choose a shock that moves the variable even where one binds.',
    place: { option: 'conditions' },
  });
}

/**
 * Each condition's shock is chosen together with the regimes. An announced condition is solved again in every period
 * until its own, so that it holds whatever surprises come first. Conditions without a controlling shock get the linear
 * model's most likely shocks, and then a correction in their own period for the effect of the constraints.
 */
export class ConstrainedForecaster {
  readonly #solver: RegimeSolver;
  readonly #levels: Float64Array;
  readonly #conditions: readonly PathCondition[];
  readonly #controlled: readonly ControlledCondition[];
  readonly #addLikeliestShocks?: (draw: PathDraw) => Matrix;

  /**
   * @param future The linear model of the solver's variables, whose period 0 is horizon 1.
   * @param conditions Their variables must be among the solver's targets.
   */
  constructor(solver: RegimeSolver, future: StateSpaceModel, conditions: readonly PathCondition[] = []) {
    const [stateCount, shockCount] = [future.system.columns, future.impact.columns];
    this.#solver = solver;
    this.#levels = future.intercept.subarray(stateCount);
    this.#conditions = conditions;
    const responsesByShock = new Map<number | undefined, NewsResponses>();
    this.#controlled = conditions.flatMap((condition, index) => {
      const { variable, horizon, shock } = condition;
      const { shockCovariance } = getPeriodMatrices(future, horizon - 1);
      const pattern =
        shock === undefined
          ? multiplyVector(shockCovariance, row(future.impact, stateCount + variable))
          : Float64Array.from({ length: shockCount }, (_, j) => Number(j === shock));
      if (pattern.every((value) => Math.abs(value) < 1e-14)) return [];
      const responses = responsesByShock.get(shock) ?? solver.createResponses(pattern);
      if (shock !== undefined) responsesByShock.set(shock, responses);
      return [{ ...condition, index, pattern, responses }];
    });
    if (conditions.some(({ shock }) => shock === undefined))
      this.#addLikeliestShocks = createShockAdjuster(future, conditions);
  }

  /**
   * @param values For this path, in place of the conditions' own. Only for conditions with a controlling shock.
   * @throws {AnalysisError} If the conditions cannot be met.
   */
  simulate(draw: PathDraw, values: readonly number[] = this.#conditions.map(({ value }) => value)): ConstrainedPath {
    const solver = this.#solver;
    const { constraints, solution } = solver;
    const shocks = this.#addLikeliestShocks?.(draw) ?? { ...draw.shocks, data: draw.shocks.data.slice() };
    const [levels, atBound] = [zeros(shocks.rows, this.#levels.length), zeros(shocks.rows, constraints.length)];
    let [state, regimes] = [draw.state, solver.createSlackRegimes()];
    let createError: ConstrainedPath['createError'];
    for (let t = 0; t < shocks.rows; t++) {
      const known = this.#controlled.filter(
        ({ horizon, announced }) => horizon === t + 1 || (announced && horizon > t),
      );
      const targets = known.map(({ responses, horizon, variable, index }): Instrument => ({
        responses,
        lead: horizon - 1 - t,
        variable,
        value: values[index] - this.#levels[variable],
      }));
      for (const { lead } of targets) regimes.fill(0, lead * constraints.length, (lead + 1) * constraints.length);
      const linear = solver.stepLinearly(state, row(shocks, t));
      let plan = solver.findPlan(linear, regimes, targets);
      if ('cause' in plan) {
        const failure = plan;
        createError ??= () => createRegimeError(solver, failure, t + 1);
        plan = this.#findShorterPlan(linear, targets, t + 1);
      }
      const current = solver.applyPlan(linear, plan);
      for (let i = 0; i < current.length; i++) {
        // Rounding error would put a variable on the wrong side of a bound of zero.
        const level = this.#levels[i] + current[i];
        levels.data[t * current.length + i] = Math.abs(level) < 1e-12 * Math.abs(current[i]) ? 0 : level;
      }
      for (let c = 0; c < constraints.length; c++)
        atBound.data[t * constraints.length + c] = Number(solver.isAtBound(plan, c));
      known.forEach(({ pattern }, k) => {
        if (targets[k].lead === 0) row(shocks, t).set(addScaledVector(row(shocks, t), pattern, plan.sizes[k]));
      });
      [state, regimes] = [pickElements(current, solution.states), solver.shiftRegimes(plan.regimes)];
    }
    for (const [index, { variable, horizon }] of this.#conditions.entries()) {
      const value = values[index];
      if (!(Math.abs(at(levels, horizon - 1, variable) - value) <= 1e-6 * (1 + Math.abs(value))))
        throw createUnreachableError(`no shock moves the variable at horizon ${horizon} within that period`);
      row(levels, horizon - 1)[variable] = value;
    }
    return { levels, atBound, shocks, createError };
  }

  #findShorterPlan(linear: Float64Array, targets: readonly Instrument[], horizon: number): Plan {
    const solver = this.#solver;
    let failure: RegimeFailure = { cause: 'iterations', guesses: [] };
    for (const leadCount of shorterLeadCounts) {
      const plan = solver.findPlan(linear, solver.createSlackRegimes(), targets, leadCount);
      if (!('cause' in plan)) return plan;
      failure = plan;
    }
    throw targets.length > 0
      ? createUnreachableError(
          `at horizon ${horizon}, a path lies beyond a constraint, or its shock has no effect on it`,
        )
      : createRegimeError(solver, failure, horizon);
  }
}

/** Returns a function that adds to a draw's shocks those that meet the conditions in the linear model at the lowest cost. */
function createShockAdjuster(future: StateSpaceModel, conditions: readonly Condition[]): (draw: PathDraw) => Matrix {
  const selected = selectVariables(
    future,
    conditions.map(({ variable }) => variable),
  );
  const lastHorizon = Math.max(...conditions.map(({ horizon }) => horizon));
  const origin = { mean: new Float64Array(future.system.columns) };
  const unitShocks = conditions.map((_, unit) => {
    const gaps = conditions.map(({ horizon }, variable) => ({ variable, horizon, value: Number(variable === unit) }));
    return computeConditionalForecast(removeIntercept(selected), origin, lastHorizon, gaps).shocks.data;
  });
  return ({ state, shocks }) => {
    const path = simulatePath(selected, shocks, state);
    const data = shocks.data.slice();
    conditions.forEach(({ horizon, value }, k) => {
      const gap = value - at(path, horizon - 1, k);
      unitShocks[k].forEach((shock, cell) => (data[cell] += gap * shock));
    });
    return { ...shocks, data };
  };
}
