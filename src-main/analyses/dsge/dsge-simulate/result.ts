import { warnIf } from '../../../contract/conditional-warnings.ts';
import { listExogenous } from '../../../econometrics/dsge/model/shock-paths.ts';
import type { Simulation } from '../../../econometrics/dsge/simulation/simulate.ts';
import { at, column, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatCount } from '../../../presentation/text.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { chooseDecimalsByMagnitude } from '../../dynamics/bands.ts';
import { keyByItemName } from '../../dynamics/context.ts';
import { buildIgnoredStatementsSection } from '../tables.ts';
import { buildPathCharts, buildShockCharts, countShownPeriods } from './charts.ts';
import type { SimulationInputs } from './inputs.ts';
import { buildConstraintTables, buildPathTable } from './tables.ts';

const maxSummarisedConstraints = 3;

function describeMethod({ convergence, order }: Simulation): string {
  if (convergence)
    return `The nonlinear equations are solved for all periods at once${convergence.algorithm === 'homotopy' ? ', by homotopy' : ''}. Agents learn every shock in period 1.`;
  return order === undefined
    ? 'The solution is piecewise linear (OccBin). Each shock is a surprise, and agents foresee how long a constraint will bind.'
    : `The solution is a ${order > 1 ? 'pruned ' : ''}perturbation of order ${order}, from the deterministic steady state. Each shock is a surprise.`;
}

function buildSummary({ charted: [{ variable, label }] }: SimulationInputs, simulation: Simulation): string {
  const { path, initial, binding } = simulation;
  const distances = column(path, variable).map((value) => Math.abs(value - initial[variable]));
  const peak = distances.indexOf(maxAbsoluteValue(distances));
  const decimals = Math.min(8, chooseDecimalsByMagnitude(distances));
  const [from, to] = [initial[variable], at(path, peak, variable)].map((value) =>
    formatNumber(value, 'fixed', decimals),
  );
  const movement =
    from === to
      ? `${label} stays at ${from}.`
      : `${label} moves from ${from} to ${to} in period ${peak + 1}, its largest change.`;
  const spells = binding
    .slice(0, maxSummarisedConstraints)
    .map(({ name, periods }) =>
      periods.length > 0
        ? `The constraint "${name}" binds in ${formatCount(periods.length, 'period')}, first in period ${periods[0]}.`
        : `The constraint "${name}" never binds.`,
    );
  return [movement, ...spells, describeMethod(simulation)].join(' ');
}

export function buildSimulationResult(inputs: SimulationInputs, simulation: Simulation): AnalysisOutput {
  const { model, experiment } = inputs;
  const { path, linearPath, initial, terminal, exogenous, binding, convergence, order } = simulation;
  const shownPeriods = countShownPeriods(inputs, simulation);
  const keyColumns = (levels: Matrix): unknown => keyByItemName(model.variables, (j) => column(levels, j));
  const isBinding = binding.some(({ periods }) => periods.length > 0);
  const isInLogs = !convergence && experiment.calibration.approximation?.loglinear;
  const notes = [
    `${isInLogs ? 'Logarithms (the file has loglinear)' : "Levels, in the model's units"}. Period 0 is the initial condition.`,
    shownPeriods < path.rows && `The first ${shownPeriods} of ${path.rows} periods are shown.`,
    isBinding && 'A constraint binds in the shaded periods.',
    isBinding && linearPath && 'The dashed line is the linear solution, which ignores the constraints.',
  ];
  const isAtRest = convergence
    ? path.data.every((value, cell) => Math.abs(value - initial[cell % path.columns]) < 1e-9)
    : maxAbsoluteValue(exogenous.data) === 0;
  return {
    summary: buildSummary(inputs, simulation),
    values: {
      method: experiment.method,
      periods: path.rows,
      order,
      paths: keyColumns(path),
      linearPaths: linearPath && keyColumns(linearPath),
      initial: keyByItemName(model.variables, (j) => initial[j]),
      terminal: keyByItemName(model.variables, (j) => terminal[j]),
      shocks: keyByItemName(listExogenous(model).slice(0, exogenous.columns), (j) => column(exogenous, j)),
      binding: keyByItemName(binding, (_, { periods }) => periods),
      maxResidual: convergence?.maxResidual,
    },
    sections: [
      {
        title: 'Simulated paths',
        text: notes.filter(Boolean).join(' '),
        items: buildPathCharts(inputs, simulation, shownPeriods),
      },
      { title: 'Shocks', items: buildShockCharts(inputs, simulation, shownPeriods) },
      { title: 'The numbers', items: [...buildConstraintTables(simulation), buildPathTable(inputs, simulation)] },
      buildIgnoredStatementsSection(model),
    ],
    warnings: [
      ...simulation.warnings,
      ...warnIf(
        isAtRest,
        'no-shocks',
        "No shock occurs. Give paths in the option shocks, or periods and values in the file's shocks block.",
      ),
    ],
    outputs: {
      paths: {
        frequency: 'undated',
        periods: Int32Array.from(range(1, path.rows)),
        columns: model.variables.map(({ name }, j) => ({ name, values: column(path, j) })),
      },
    },
  };
}
