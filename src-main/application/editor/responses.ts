/** The responses that the editor draws, by the solution method that the file asks for. */
import { AnalysisError } from '../../contract/errors.ts';
import type { Request } from '../../contract/operations.ts';
import { suggestName } from '../../contract/suggestions.ts';
import type { Declaration } from '../../econometrics/dsge/language/syntax.ts';
import type { Model } from '../../econometrics/dsge/model/model.ts';
import { listShockRanges } from '../../econometrics/dsge/model/shock-paths.ts';
import { simulateOccbin } from '../../econometrics/dsge/occbin/simulate.ts';
import { calibrateSimulation } from '../../econometrics/dsge/optimal-policy/simple-rule.ts';
import { computePerturbationResponses } from '../../econometrics/dsge/perturbation/responses.ts';
import { chooseOrder, estimateSolutionCost, solvePerturbation } from '../../econometrics/dsge/perturbation/solve.ts';
import { requireResponsesAvoidKinks } from '../../econometrics/dsge/policy/kinks.ts';
import { chooseMethod, planExperiment } from '../../econometrics/dsge/simulation/experiment.ts';
import { simulateExperiment } from '../../econometrics/dsge/simulation/simulate.ts';
import { computeImpulses, solveModel } from '../../econometrics/dsge/solution/solve.ts';
import { at, buildMatrix, column, zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../../numerics/linear-algebra/vectors.ts';
import { editorLimits, requireEditorSize } from './timeout.ts';

export type ResponseSelection = Pick<Request<'editor.respond'>, 'shocks' | 'variables' | 'periods'>;

/** Stands among the shocks for the simulation that the file itself describes. It is not a valid name of a shock. */
export const fileSimulationName = '(simulation)';

const hasEndval = ({ paths }: Model): boolean => paths.steps.some(({ kind }) => kind === 'endval');

/** Whether the file describes a perfect-foresight simulation, or an OccBin one with shocks. */
export function hasFileSimulation(model: Model): boolean {
  const method = chooseMethod(model);
  const hasShocks = (['surprises', 'shocks'] as const).some(
    (kind) => listShockRanges(model.paths.steps, kind).length > 0,
  );
  return method === 'perfect-foresight' || (method === 'occbin' && hasShocks);
}

/** The file's order, or the highest one below it that fits within the timeout. */
function chooseEditorOrder(model: Model): number {
  let order = chooseOrder(model);
  while (order > 1 && estimateSolutionCost(model, order).operationCount > editorLimits.maxOperations) order--;
  return order;
}

function findIndices(requested: readonly string[], declared: readonly Declaration[], kind: string): number[] {
  const names = declared.map(({ name }) => name);
  return requested.map((name) => {
    if (names.includes(name)) return names.indexOf(name);
    const message = `The model has no ${kind} "${name}".`;
    throw new AnalysisError({ code: `no-such-${kind}`, message, remedy: suggestName(name, names) });
  });
}

function subtractLevels(path: Matrix, levels: Float64Array, periods: number): Matrix {
  return buildMatrix(Math.min(periods, path.rows), path.columns, (t, i) => {
    const deviation = at(path, t, i) - levels[i];
    return Math.abs(deviation) < 1e-12 * Math.abs(levels[i]) ? 0 : deviation;
  });
}

function simulateFilePath(model: Model, periods: number): Matrix {
  const planned = planExperiment(model);
  // The horizon of a perfect-foresight path is part of the problem, so it stays the file's.
  const experiment = planned.method === 'perfect-foresight' ? planned : { ...planned, periods };
  const { path, initial, terminal } = simulateExperiment(model, experiment);
  return subtractLevels(path, hasEndval(model) ? initial : terminal, periods);
}

/** For each shock, periods × variables. */
function computeImpulsePaths(model: Model, shocks: readonly number[], periods: number): Matrix[] {
  if (shocks.length === 0) return [];
  const { calibration } = calibrateSimulation(model);
  if (chooseMethod(model) === 'occbin') {
    const impulses = computeImpulses(solveModel(model, calibration));
    return shocks.map((shock) => {
      const surprises = zeros(periods, model.shocks.length);
      surprises.data.set(column(impulses, shock));
      const { path, steadyState } = simulateOccbin(model, calibration, surprises);
      return subtractLevels(path, steadyState, periods);
    });
  }
  const rules = solvePerturbation(model, calibration, chooseEditorOrder(model));
  requireResponsesAvoidKinks(model, { count: 1, calibration: () => calibration }, periods);
  const responses = computePerturbationResponses(rules, periods, shocks);
  return shocks.map((_, j) => buildMatrix(periods, model.variables.length, (t, i) => at(responses[t], i, j)));
}

/**
 * By shock, by variable, by period. Responses below 1e-12 of the largest are zero, so that a chart does not scale to
 * rounding error.
 * @throws {AnalysisError} If the model is too large for the editor, or cannot be solved.
 */
export function computeEditorResponses(model: Model, { shocks, variables, periods }: ResponseSelection): number[][][] {
  requireEditorSize(model);
  const isFileSimulation = (name: string): boolean => name === fileSimulationName && hasFileSimulation(model);
  const names = shocks.filter((name) => !isFileSimulation(name));
  const impulsePaths = computeImpulsePaths(model, findIndices(names, model.shocks, 'shock'), periods);
  const indices = findIndices(variables, model.variables, 'variable');
  return shocks.map((name) => {
    const path = isFileSimulation(name) ? simulateFilePath(model, periods) : impulsePaths[names.indexOf(name)];
    const rounding = 1e-12 * maxAbsoluteValue(path.data);
    return indices.map((i) => Array.from(column(path, i), (value) => (Math.abs(value) < rounding ? 0 : value)));
  });
}

/** The caption of the charts: what the lines measure, and by which method. */
export function describeEditorResponses(model: Model, { shocks }: ResponseSelection): string {
  const [method, order] = [chooseMethod(model), chooseEditorOrder(model)];
  const origin = hasEndval(model) ? 'period 0' : 'the steady state';
  const simulation =
    method === 'occbin'
      ? "The file's simulation, with its constraints (OccBin), as deviations from the steady state."
      : `The file's perfect-foresight simulation, as deviations from ${origin}.`;
  const deviations = model.simulation.calibration.approximation?.loglinear ? 'Log deviations' : 'Deviations';
  const impulses =
    order > 1 && method !== 'occbin'
      ? `Generalised responses at order ${order} to a shock of one standard deviation in period 1.`
      : `${deviations} from the steady state after a shock of one standard deviation in period 1${method === 'occbin' ? ', with the constraints (OccBin)' : ''}.`;
  const hasImpulses = shocks.some((name) => name !== fileSimulationName);
  const isLowered = hasImpulses && method !== 'occbin' && order < chooseOrder(model);
  return [
    shocks.includes(fileSimulationName) && simulation,
    hasImpulses && impulses,
    isLowered && `Order ${chooseOrder(model)} takes too long for the editor: use "Solve a DSGE model".`,
    hasImpulses && model.policy.osr?.isSimulated && "The rule's coefficients are the optimal ones.",
  ]
    .filter(Boolean)
    .join(' ');
}
