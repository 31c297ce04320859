/** The solution status and the impulse responses that the editor shows. They equal those of `dsge-solve` and `dsge-simulate`. */
import type { ModelSource } from '../../contract/data.ts';
import { toFailure, type Failure } from '../../contract/errors.ts';
import type { ModelCheck, ModelExperiment, ResponsePaths } from '../../contract/model-operations.ts';
import { completeCalibration } from '../../econometrics/dsge/estimation/completed-calibration.ts';
import type { Model } from '../../econometrics/dsge/model/model.ts';
import { readModel } from '../../econometrics/dsge/model/read-model.ts';
import { isUnitRoot } from '../../econometrics/dsge/solution/blanchard-kahn.ts';
import { solveModel } from '../../econometrics/dsge/solution/solve.ts';
import { formatList } from '../../presentation/text.ts';
import { assignParameters } from './assignments.ts';
import { computeEditorResponses, describeEditorResponses, type ResponseSelection } from './responses.ts';
import { requireEditorSize } from './timeout.ts';
import { buildModelOutline } from './outline.ts';

/** Computing the roots costs far more than solving, and they are needed only for the unit-root note. */
const maxRootCount = 100;

function listSolutionNotes({ simulation }: Model, filled: readonly string[], hasUnitRoot: boolean): string[] {
  return [
    hasUnitRoot && 'There is a unit root: some responses never die out, and the steady state may be one of many.',
    filled.length > 0 && `Not assigned, and so taken from estimated_params: ${formatList(filled, 6)}.`,
    simulation.followsEstimation && "stoch_simul follows estimation, but these are the file's own values.",
  ].filter((note) => note !== false);
}

function findEstimationFailure(source: ModelSource): Failure | undefined {
  try {
    readModel(source, 'estimation');
    return undefined;
  } catch (error) {
    return toFailure(error);
  }
}

/** @throws {AnalysisError} If the text cannot be read. */
export function checkModel(source: ModelSource): ModelCheck {
  const model = readModel(source, 'solution');
  const { calibration, filled } = completeCalibration(model);
  const outline = buildModelOutline(model, calibration);
  try {
    requireEditorSize(model);
    const { steadyState, computeRoots: roots } = solveModel(model, calibration);
    const { lagged, led } = model.compiled;
    const hasUnitRoot = lagged.length + led.length <= maxRootCount && roots().some(isUnitRoot);
    const solution = {
      steadyState: Array.from(steadyState.subarray(0, model.variables.length)),
      forwardLooking: led.length,
      notes: listSolutionNotes(model, filled, hasUnitRoot),
    };
    return { file: source.name, outline, solution, estimationFailure: findEstimationFailure(source) };
  } catch (error) {
    return { file: source.name, outline, failure: toFailure(error) };
  }
}

function computeResponsePaths(model: Model, selection: ResponseSelection): ResponsePaths {
  try {
    return { paths: computeEditorResponses(model, selection), caption: describeEditorResponses(model, selection) };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

function findChangedParameters(before: Model, after: Model): Record<string, number> {
  const [previous, current] = [before, after].map((model) => model.simulation.calibration.parameters);
  const parameterValues = after.parameters.map(({ name }, index) => [name, current[index]] as const);
  return Object.fromEntries(parameterValues.filter(([, value], index) => !Object.is(value, previous[index])));
}

/** @throws {AnalysisError} If the text cannot be read. */
export function runParameterExperiment(
  source: ModelSource,
  values: Readonly<Record<string, number>>,
  selection: ResponseSelection,
): ModelExperiment {
  const model = readModel(source, 'solution');
  const baseline = computeResponsePaths(model, selection);
  try {
    const changed = assignParameters(source, model, values).model;
    if (changed === model) return { baseline, values: {} };
    return {
      baseline,
      changed: computeResponsePaths(changed, selection),
      values: findChangedParameters(model, changed),
    };
  } catch (error) {
    return { baseline, changed: { failure: toFailure(error) }, values };
  }
}
