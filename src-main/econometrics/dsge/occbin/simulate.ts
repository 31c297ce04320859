/** Paths under occasionally binding constraints, after shocks that each come as a surprise. */
import { AnalysisError } from '../../../contract/errors.ts';
import {
  at,
  columnMatrix,
  sliceColumns,
  sliceRows,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { range } from '../../../numerics/statistics.ts';
import { simulateNonlinearPath, type NonlinearModel } from '../../dynamics/nonlinear.ts';
import { computeMeanPath, simulatePath } from '../../dynamics/simulation.ts';
import type { StateSpaceModel } from '../../state-space/model.ts';
import type { Calibration } from '../model/calibration.ts';
import type { Model } from '../model/model.ts';
import type { BindingPeriods } from '../perfect-foresight/diagnostics.ts';
import { convertToStateSpace } from '../solution/solve.ts';
import { createRegimeError } from './regime-errors.ts';
import { RegimeSolver, type Plan, type Regimes } from './regime-solver.ts';

export interface OccbinPath {
  /** The declared variables' levels, with a row for each period from 1. */
  readonly path: Matrix;
  /** The same if no constraint ever bound. */
  readonly linearPath: Matrix;
  readonly steadyState: Float64Array;
  readonly binding: readonly BindingPeriods[];
}

/** Dynare's default for `simul_check_ahead_periods`. */
const defaultHorizon = 200;
/** The horizon is doubled up to this while a constraint binds at its end. */
const maxHorizon = 800;

/** Plain copies of a state vector carry no plan, and start a new search. */
interface Expectations {
  readonly plan: Plan;
  /** The periods since the plan was made. */
  readonly age: number;
  readonly regimes: Regimes;
}

/** The model with its first `keptCount` variables, and then `zeroCount` that are always zero. */
function resizeVariables(model: StateSpaceModel, keptCount: number, zeroCount = 0): StateSpaceModel {
  const rowCount = model.system.columns + keptCount;
  const resize = (matrix: Matrix): Matrix => {
    const resized = zeros(rowCount + zeroCount, matrix.columns);
    resized.data.set(sliceRows(matrix, 0, rowCount).data);
    return resized;
  };
  const intercept = resize(columnMatrix(model.intercept)).data;
  return { ...model, intercept, system: resize(model.system), impact: resize(model.impact) };
}

/**
 * The variables are the declared ones, followed by an indicator for each constraint that is 1 while it binds.
 * @param linear The declared variables in the reference regime.
 */
function createOccbinModel(model: Model, solver: RegimeSolver, linear: StateSpaceModel): NonlinearModel {
  const { states, steadyState } = solver.solution;
  const [variableCount, constraintCount] = [model.variables.length, solver.constraints.length];
  const expectationsByState = new WeakMap<Float64Array, Expectations>();
  return {
    variableNames: [...model.variables, ...solver.constraints].map(({ name }) => name),
    // The states' deviations, and then the number of the last period.
    initialState: new Float64Array(states.length + 1),
    advanceState(state, shocks) {
      const period = state[states.length] + 1;
      let current = solver.stepLinearly(state.subarray(0, states.length), shocks);
      const previous = expectationsByState.get(state);
      const regimes = solver.shiftRegimes(previous?.regimes ?? []);
      let expectations = previous && { plan: previous.plan, age: previous.age + 1, regimes };
      // Without a surprise the last plan still holds, as far as its check ahead reaches.
      if (!expectations || 2 * expectations.age >= solver.horizon || shocks.some((shock) => shock !== 0)) {
        const plan = solver.findPlan(current, regimes);
        if ('cause' in plan) throw createRegimeError(solver, plan, period);
        expectations = { plan, age: 0, regimes: plan.regimes };
      }
      current = solver.applyPlan(current, expectations.plan, expectations.age);
      const next = new Float64Array(state.length).fill(period);
      next.set(pickElements(current, states));
      expectationsByState.set(next, expectations);
      const variables = new Float64Array(variableCount + constraintCount);
      for (let i = 0; i < variableCount; i++) variables[i] = steadyState[i] + current[i];
      for (let c = 0; c < constraintCount; c++) variables[variableCount + c] = expectations.regimes[c];
      return { state: next, variables };
    },
    // The model is linear once the plan has confirmed that every remaining period is slack.
    projectState(state, periodCount) {
      const expectations = expectationsByState.get(state);
      if (!expectations || expectations.age + periodCount >= solver.horizon) return undefined;
      if (expectations.regimes.includes(1, constraintCount)) return undefined;
      return computeMeanPath(
        resizeVariables(linear, variableCount, constraintCount),
        periodCount,
        state.subarray(0, states.length),
      );
    },
  };
}

/**
 * Starts at the steady state.
 * @param shocks A row for each period and a column for each shock: its deviation from its steady state.
 * @throws {AnalysisError} With the cause, if no sequence of regimes is an equilibrium.
 */
export function simulateOccbin(model: Model, calibration: Calibration, shocks: Matrix): OccbinPath {
  const { dividingModulus } = model.simulation;
  const variableCount = model.variables.length;
  const requestedHorizon = Math.max(defaultHorizon, model.paths.checkAheadPeriods ?? 0);
  for (let horizon = Math.min(requestedHorizon, maxHorizon); ; horizon *= 2) {
    const solver = new RegimeSolver(model, calibration, { horizon, dividingModulus });
    const { steadyState, impact } = solver.solution;
    const linear = resizeVariables(
      convertToStateSpace({ ...solver.solution, impact: sliceColumns(impact, 0, shocks.columns) }),
      variableCount,
    );
    let extended: Matrix;
    try {
      extended = simulateNonlinearPath(createOccbinModel(model, solver, linear), shocks);
    } catch (error) {
      if (error instanceof AnalysisError && error.code === 'constraint-binds-at-horizon' && 2 * horizon <= maxHorizon)
        continue;
      throw error;
    }
    return {
      path: sliceColumns(extended, 0, variableCount),
      linearPath: simulatePath(linear, shocks),
      steadyState: steadyState.subarray(0, variableCount),
      binding: solver.constraints.map(({ name, location }, c) => ({
        name,
        location,
        periods: range(1, shocks.rows).filter((period) => at(extended, period - 1, variableCount + c) === 1),
      })),
    };
  }
}
