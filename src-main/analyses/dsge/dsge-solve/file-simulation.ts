/** What dsge-solve adds for a file that asks for a perfect-foresight or OccBin path. */
import { AnalysisError } from '../../../contract/errors.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import { simulateExperiment } from '../../../econometrics/dsge/simulation/simulate.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { readSimulationInputs } from '../dsge-simulate/inputs.ts';
import { buildSimulationResult } from '../dsge-simulate/result.ts';

/** Whether the file's only computation is a path. */
export const asksOnlyForPath = ({ paths, simulation }: Model): boolean =>
  paths.solver !== undefined && !simulation.location;

/** Returns an error in the user's input as a value. */
export function captureInputError<Value>(compute: () => Value): Value | AnalysisError {
  try {
    return compute();
  } catch (error) {
    if (error instanceof AnalysisError) return error;
    throw error;
  }
}

export function simulateFile(model: Model, variables: string[] | undefined): AnalysisOutput {
  const inputs = readSimulationInputs(model, { variables });
  return buildSimulationResult(inputs, simulateExperiment(model, inputs.experiment));
}

/**
 * @param solution The perturbation's result, or why there is none. One of it and `simulation` is a result.
 * @param simulation Undefined unless the file asks only for a path.
 */
export function combineWithSimulation(
  { paths, compiled }: Model,
  solution: AnalysisOutput | AnalysisError,
  simulation: AnalysisOutput | AnalysisError | undefined,
): AnalysisOutput {
  const followUps =
    paths.solver || compiled.regimes ? [{ title: 'Simulate a path', analysis: 'dsge-simulate', options: {} }] : [];
  if (solution instanceof AnalysisError) {
    if (!simulation || simulation instanceof AnalysisError) throw simulation ?? solution;
    const message = `Only the file's simulation is given, without a steady state or impulse responses. ${solution.message}`;
    const warnings = [{ code: 'no-perturbation', message }, ...(simulation.warnings ?? [])];
    return { ...simulation, values: { paths: simulation.values.paths }, warnings, followUps };
  }
  const own = { ...solution, followUps: [...(solution.followUps ?? []), ...followUps] };
  if (!simulation) return own;
  if (simulation instanceof AnalysisError) {
    const warning = { code: 'not-simulated', message: `The file's simulation failed. ${simulation.message}` };
    return { ...own, warnings: [warning, ...(own.warnings ?? [])] };
  }
  return {
    ...own,
    summary: `${own.summary} The file asks for a simulation. ${simulation.summary}`,
    values: { ...own.values, paths: simulation.values.paths },
    sections: [simulation.sections[0], ...own.sections],
    warnings: [...(simulation.warnings ?? []), ...(own.warnings ?? [])],
  };
}
