/** Simulation, generalised impulse responses and the stochastic steady state of any model with a state transition. */
import { AnalysisError } from '../../contract/errors.ts';
import { at, row, zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';

export interface NonlinearModel {
  readonly variableNames: readonly string[];
  /** The state before the first period. Only the model interprets its elements. */
  readonly initialState: Float64Array;
  /** The next state, and the levels of the variables in the period of `shocks`. It modifies neither argument. */
  advanceState(state: Float64Array, shocks: Float64Array): { state: Float64Array; variables: Float64Array };
  /**
   * The variables in the next `periodCount` periods if no further shock occurs, where the model can compute them faster
   * than period by period. Undefined where it cannot.
   */
  projectState?(state: Float64Array, periodCount: number): Matrix | undefined;
  /** Why the model's paths can diverge, as a sentence for the error message. */
  describeInstability?(): string;
}

const maxSteadyStateIterations = 200_000;
const steadyStateCheckInterval = 200;

function createExplosionError(model: NonlinearModel, variable: number, value: number, period: number): AnalysisError {
  const cause = model.describeInstability?.() ?? '';
  return new AnalysisError({
    code: 'explosive-simulation',
    message:
      `The simulation is explosive: "${model.variableNames[variable]}" is ${value} in period ${period}. ${cause}`.trim(),
    remedy: "Check the sizes of the shocks and the model's roots, or simulate fewer periods.",
  });
}

function findNonFiniteIndex(values: Float64Array): number {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return i;
  return -1;
}

/**
 * The variables' levels, with a row for each row of `shocks`.
 * @throws {AnalysisError} If a variable is not finite.
 */
export function simulateNonlinearPath(model: NonlinearModel, shocks: Matrix, state = model.initialState): Matrix {
  const path = zeros(shocks.rows, model.variableNames.length);
  const writeRows = (values: Float64Array, t: number): void => {
    const cell = findNonFiniteIndex(values);
    if (cell >= 0)
      throw createExplosionError(model, cell % path.columns, values[cell], t + 1 + Math.floor(cell / path.columns));
    path.data.set(values, t * path.columns);
  };
  let lastShockCell = shocks.data.length - 1;
  while (shocks.data[lastShockCell] === 0) lastShockCell--;
  for (let t = 0; t < shocks.rows; t++) {
    const remainder = t * shocks.columns > lastShockCell ? model.projectState?.(state, shocks.rows - t) : undefined;
    if (remainder) {
      writeRows(remainder.data, t);
      break;
    }
    const next = model.advanceState(state, row(shocks, t));
    writeRows(next.variables, t);
    state = next.state;
  }
  return path;
}

/**
 * Generalised impulse responses (Koop, Pesaran and Potter 1996): the path with an impulse added to the shocks, minus the
 * path without it, averaged over `baselines`. Returns a matrix of variables × impulses for each period.
 * @param impulses Shocks × impulses.
 * @param baselines Shock paths of equal length. Their last `periodCount` rows are the periods of the response, and the
 * earlier rows are a burn-in. Default: one path of zeros.
 */
export function computeGeneralisedResponses(
  model: NonlinearModel,
  impulses: Matrix,
  periodCount: number,
  baselines: readonly Matrix[] = [zeros(periodCount, impulses.rows)],
): Matrix[] {
  const variableCount = model.variableNames.length;
  const responses = Array.from({ length: periodCount }, () => zeros(variableCount, impulses.columns));
  for (const baseline of baselines) {
    const burnIn = baseline.rows - periodCount;
    const reference = simulateNonlinearPath(model, baseline);
    for (let j = 0; j < impulses.columns; j++) {
      const shocks = { ...baseline, data: baseline.data.slice() };
      for (let i = 0; i < impulses.rows; i++) row(shocks, burnIn)[i] += at(impulses, i, j);
      const path = simulateNonlinearPath(model, shocks);
      responses.forEach(({ data }, t) => {
        for (let i = 0; i < variableCount; i++)
          data[i * impulses.columns + j] += (at(path, burnIn + t, i) - at(reference, burnIn + t, i)) / baselines.length;
      });
    }
  }
  return responses;
}

/**
 * The levels at which the variables settle if agents expect shocks and none occurs. A variable that drifts, as one
 * with a unit root can, is NaN.
 */
export function findStochasticSteadyState(model: NonlinearModel, shockCount: number): Float64Array {
  const shocks = new Float64Array(shockCount);
  let current = model.advanceState(model.initialState, shocks);
  let changes = current.variables.map(() => Infinity);
  for (let iteration = steadyStateCheckInterval; ; iteration += steadyStateCheckInterval) {
    const [before, previousChanges] = [current.variables, changes];
    for (let t = 0; t < steadyStateCheckInterval; t++) current = model.advanceState(current.state, shocks);
    changes = current.variables.map((level, i) => Math.abs(level - before[i]));
    const hasConverged = (i: number): boolean => changes[i] <= 1e-13 * (1 + Math.abs(before[i]));
    const isDrifting = (i: number): boolean =>
      !Number.isFinite(changes[i]) || Math.abs(changes[i] - previousChanges[i]) <= 1e-6 * changes[i];
    if (iteration >= maxSteadyStateIterations || changes.every((_, i) => hasConverged(i) || isDrifting(i)))
      return current.variables.map((level, i) => (hasConverged(i) ? level : NaN));
  }
}
