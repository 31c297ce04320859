import type { z } from 'zod';
import { AnalysisError } from '../../../contract/errors.ts';
import { suggestName } from '../../../contract/suggestions.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import type { ShockRange } from '../../../econometrics/dsge/model/path-settings.ts';
import { listExogenous } from '../../../econometrics/dsge/model/shock-paths.ts';
import { planExperiment, type Experiment } from '../../../econometrics/dsge/simulation/experiment.ts';
import {
  defaultVariableCount,
  describeReportedVariable,
  selectReportedVariables,
  type ReportedQuantity,
} from '../variables-and-shocks.ts';
import type { simulationOptions } from './options.ts';

type SimulationOptions = z.infer<typeof simulationOptions>;

export interface SimulationInputs {
  readonly model: Model;
  readonly experiment: Experiment;
  readonly charted: readonly ReportedQuantity[];
}

/** Periods times variables. */
const maxPathValues = 5_000_000;

function readShockRanges(model: Model, shocks: Readonly<Record<string, readonly number[]>>): ShockRange[] {
  const declarations = listExogenous(model);
  const names = declarations.map(({ name }) => name);
  return Object.entries(shocks).map(([name, values]) => {
    const index = names.indexOf(name);
    if (index < 0)
      throw new AnalysisError({
        code: 'no-such-shock',
        message: `The model has no shock "${name}".`,
        remedy: suggestName(name, names),
        place: { option: 'shocks' },
      });
    return {
      ...declarations[index],
      target:
        index < model.shocks.length
          ? { kind: 'shock', index }
          : { kind: 'parameter', index: model.paths.deterministic[index - model.shocks.length] },
      firstPeriod: 1,
      lastPeriod: values.length,
      values: values.map((value) => () => value),
      isMultiplicative: false,
    };
  });
}

function checkOptions(
  model: Model,
  { method, periods }: Experiment,
  { order, randomShocks }: Partial<SimulationOptions>,
): void {
  const throwConflict = (option: string, value: unknown, remedy: string): never => {
    const message = `The option ${option}=${value} does not apply to method="${method}".`;
    throw new AnalysisError({ code: 'conflicting-options', message, remedy, place: { option } });
  };
  if (method !== 'perturbation' && order !== undefined && order > 1)
    throwConflict('order', order, 'Remove order, or use the method "perturbation".');
  if (method === 'perfect-foresight' && randomShocks)
    throwConflict('randomShocks', true, 'Remove it, or use the method "occbin" or "perturbation".');
  if (periods * model.variables.length > maxPathValues)
    throw new AnalysisError({
      code: 'limit-exceeded',
      message: `The limit is ${maxPathValues.toLocaleString('en')} values in a simulation; periods=${periods} of ${model.variables.length} variables are more.`,
      remedy: 'Simulate fewer periods.',
      place: { option: 'periods' },
    });
}

export function readSimulationInputs(model: Model, options: Partial<SimulationOptions> = {}): SimulationInputs {
  const { method, order, periods, variables } = options;
  const ranges = readShockRanges(model, options.shocks ?? {});
  const shocks = ranges.length > 0 ? ranges : undefined;
  const experiment = planExperiment(model, { method, order, periods, shocks });
  checkOptions(model, experiment, options);
  const plotted = variables ? [] : model.paths.reported.slice(0, defaultVariableCount);
  const charted =
    plotted.length > 0
      ? plotted.map((variable) => describeReportedVariable(model, variable))
      : selectReportedVariables(model, variables);
  return { model, experiment, charted };
}
