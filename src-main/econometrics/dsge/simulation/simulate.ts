/** Runs an experiment by its method. */
import { warnIf } from '../../../contract/conditional-warnings.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import type { Warning } from '../../../contract/result.ts';
import { add, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { simulateNonlinearPath } from '../../dynamics/nonlinear.ts';
import type { Model } from '../model/model.ts';
import { listShockRanges } from '../model/shock-paths.ts';
import { simulateOccbin } from '../occbin/simulate.ts';
import type { BindingPeriods } from '../perfect-foresight/diagnostics.ts';
import { simulatePerfectForesight, type PerfectForesightPath } from '../perfect-foresight/simulate.ts';
import { createPrunedModel } from '../perturbation/pruned-model.ts';
import { chooseOrder, solvePerturbation } from '../perturbation/solve.ts';
import { requireSimulationAvoidsKinks } from '../policy/kinks.ts';
import { buildSurprises, type Experiment } from './experiment.ts';

export interface Simulation {
  /** The declared variables' levels, with a row for each period from 1. */
  readonly path: Matrix;
  /** In period 0. */
  readonly initial: Float64Array;
  /** The steady state; under perfect foresight, the terminal values. */
  readonly terminal: Float64Array;
  /** A column for each shock; under perfect foresight, also for each `varexo_det`. */
  readonly exogenous: Matrix;
  readonly binding: readonly BindingPeriods[];
  /** Of OccBin: the path if no constraint ever bound. */
  readonly linearPath?: Matrix;
  /** Of a perturbation. */
  readonly order?: number;
  /** Of a perfect-foresight path. */
  readonly convergence?: Pick<PerfectForesightPath, 'algorithm' | 'maxResidual'>;
  readonly warnings: readonly Warning[];
}

/** A perturbation that the user asked for may ignore a kink, with a warning. One that was chosen by default may not. */
function checkIgnoredKinks(model: Model, { calibration, isDefaultMethod }: Experiment, shocks: Matrix): Warning[] {
  try {
    requireSimulationAvoidsKinks(model, calibration, shocks, 'all');
    return [];
  } catch (error) {
    if (isDefaultMethod || !(error instanceof AnalysisError) || error.code !== 'kink-crossed') throw error;
    return [{ code: error.code, message: `${error.message} This path ignores it. ${error.remedy}` }];
  }
}

/**
 * @param randomShocks Added to the surprises.
 * @throws {AnalysisError} With the cause, if there is no valid path.
 */
export function simulateExperiment(model: Model, experiment: Experiment, randomShocks?: Matrix): Simulation {
  const { method, calibration, periods, shocks } = experiment;
  if (method === 'perfect-foresight') {
    const { algorithm, maxResidual, warnings, ...result } = simulatePerfectForesight(
      model,
      calibration,
      periods,
      shocks,
    );
    const surpriseWarnings = warnIf(
      !shocks && listShockRanges(model.paths.steps, 'surprises').length > 0,
      'surprises-not-used',
      'The paths in shocks(surprise) apply only to the method "occbin".',
    );
    return { ...result, convergence: { algorithm, maxResidual }, warnings: [...warnings, ...surpriseWarnings] };
  }
  const { surprises, warnings } = buildSurprises(model, experiment);
  const exogenous = randomShocks ? add(surprises, randomShocks) : surprises;
  if (method === 'occbin') {
    const { steadyState, ...result } = simulateOccbin(model, calibration, exogenous);
    requireSimulationAvoidsKinks(model, calibration, exogenous, 'unconstrained');
    return { ...result, initial: steadyState, terminal: steadyState, exogenous, warnings };
  }
  const rules = solvePerturbation(model, calibration, chooseOrder(model, experiment.order));
  warnings.push(...checkIgnoredKinks(model, experiment, exogenous));
  const steadyState = rules.steadyState.subarray(0, model.variables.length);
  const path = simulateNonlinearPath(createPrunedModel(rules), exogenous);
  return { path, initial: steadyState, terminal: steadyState, exogenous, binding: [], order: rules.order, warnings };
}
