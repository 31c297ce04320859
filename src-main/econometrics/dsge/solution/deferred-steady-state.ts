import { spendSteps } from '../matlab/budget.ts';
import type { Calibration } from '../model/calibration.ts';
import type { Model } from '../model/model.ts';
import { Linearisation } from './linearisation.ts';
import { requireValues } from './solution-errors.ts';
import { createSteadyStateError } from './steady-state-errors.ts';

/**
 * The declared variables' steady state, for statements that use it after `steady`. Few files have any, so the model is
 * compiled and solved only at the first call.
 */
export function deferSteadyState(compileModel: () => Model, calibration: Calibration): () => Float64Array {
  let levels: Float64Array | undefined;
  return () => {
    if (levels) return levels;
    const model = compileModel();
    spendSteps(1000 * model.compiled.size);
    requireValues(model, calibration);
    const linearisation = new Linearisation(model, calibration.approximation);
    const failure = linearisation.search.find(calibration.parameters);
    if (failure) throw createSteadyStateError(linearisation, failure);
    return (levels = linearisation.search.point.variables.slice(0, model.variables.length));
  };
}
