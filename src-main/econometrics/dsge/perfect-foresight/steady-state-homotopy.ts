/** The steady states of a deterministic simulation, which start from the values that earlier statements left. */
import { continueSolution } from '../../../numerics/optimization/continuation.ts';
import { interpolateVectors } from '../../../numerics/linear-algebra/vectors.ts';
import type { Calibration } from '../model/calibration.ts';
import type { Model } from '../model/model.ts';
import type { Point } from '../model/tape.ts';
import { Linearisation } from '../solution/linearisation.ts';
import { requireValues } from '../solution/solution-errors.ts';
import { createSteadyStateError } from '../solution/steady-state-errors.ts';

/** The calibration whose guesses, shock means and parameters are those of `point`, in levels. */
export function recentreCalibration(calibration: Calibration, point: Point, unchecked = false): Calibration {
  return {
    ...calibration,
    parameters: point.parameters,
    approximation: {
      variables: new Map(point.variables.entries()),
      shocks: new Map(point.shocks.entries()),
      loglinear: false,
      unchecked: unchecked || (calibration.approximation?.unchecked ?? false),
    },
  };
}

function searchSteadyState(model: Model, calibration: Calibration): { point: Point; createError?: () => Error } {
  const linearisation = new Linearisation(model, calibration.approximation);
  const failure = linearisation.update(calibration.parameters);
  return {
    point: linearisation.search.point,
    createError: failure && (() => createSteadyStateError(linearisation, failure)),
  };
}

/**
 * @param target The parameters, the exogenous values and the guesses.
 * @param origin If the direct search fails, the parameters and exogenous values move in steps from these to the target's.
 * @throws {AnalysisError} If there is no steady state.
 */
export function findSteadyState(model: Model, calibration: Calibration, target: Point, origin?: Point): Point {
  requireValues(model, calibration);
  const direct = searchSteadyState(model, recentreCalibration(calibration, target));
  if (!direct.createError) return direct.point;
  if (!origin || model.steadyStateBlock) throw direct.createError();
  const { solution, weight } = continueSolution(origin, (share, { variables }) => {
    const parameters = interpolateVectors(origin.parameters, target.parameters, share);
    const shocks = interpolateVectors(origin.shocks, target.shocks, share);
    const step = searchSteadyState(model, recentreCalibration(calibration, { parameters, variables, shocks }));
    return step.createError ? undefined : step.point;
  });
  if (weight < 1) throw direct.createError();
  return solution;
}

/** As in Dynare's `perfect_foresight_setup`, `steady_state_model` runs even without `steady`, and is not checked. */
export function evaluateSteadyStateBlock(model: Model, calibration: Calibration, point: Point): Point {
  const search = searchSteadyState(model, recentreCalibration(calibration, point, true));
  if (search.createError && !search.point.variables.every(Number.isFinite)) throw search.createError();
  return search.point;
}
