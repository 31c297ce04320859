/** Conditions that agents know from the first period, as under forward guidance. */
import type { AnalysisError } from '../../../contract/errors.ts';
import { computePlausibility, type Plausibility } from '../../../econometrics/dynamics/scenario/conditions.ts';
import {
  drawEnsemble,
  getDrawRows,
  computeColumnMeans,
  type Ensemble,
} from '../../../econometrics/dynamics/scenario/ensemble.ts';
import {
  buildPathModel,
  type PathModel,
  type SimulatedPath,
} from '../../../econometrics/dynamics/scenario/path-model.ts';
import { computeMeanPath } from '../../../econometrics/dynamics/simulation.ts';
import type { AnnouncedCell, AnnouncedSystem } from '../../../models/definition.ts';
import { add, column, dot, fromRows, selectRows, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { addScaledVector } from '../../../numerics/linear-algebra/vectors.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { formatCount } from '../../../presentation/text.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import type { ScenarioCondition } from './conditions.ts';
import type { ScenarioData } from './data.ts';
import type { ScenarioFit } from './fit.ts';
import type { Scenario } from './inputs.ts';
import { describeCell } from './measures.ts';

/** Every path is simulated, with a search for the announced shocks in each period. */
const maxPathCount = 1000;
const maxNewtonSteps = 20;

function createConditionError(data: ScenarioData, condition: ScenarioCondition, cause: string): AnalysisError {
  return createInvalidOptionError(
    condition.option,
    `With announced=true, the condition on ${describeCell(data, condition)} ${cause}.`,
    'Give one value for each period, in the unit "transformed" or in one that determines it, such as "growth" for a series in log differences.',
  );
}

/**
 * The transformed values that the conditions imply, by Newton's method on each in turn.
 * @param conditions In the order of their steps.
 * @param paths Two that differ. The conditions must imply the same values on both.
 */
function solveTransformedValues(data: ScenarioData, conditions: readonly ScenarioCondition[], paths: Matrix): number[] {
  return conditions.map((condition, k) => {
    const { target, variable, step, link, evaluate } = condition;
    if (target.kind !== 'value') throw createConditionError(data, condition, 'must be a value, without sd or a range');
    if (conditions.slice(0, k).some((other) => other.variable === variable && other.step === step))
      throw createConditionError(data, condition, 'is the second on that series and period');
    const cell = step * data.series.length + variable;
    const shiftCells = (changes: Float64Array): void =>
      changes.forEach((change, path) => (paths.data[path * paths.columns + cell] += change));
    for (let iteration = 0; iteration < maxNewtonSteps; iteration++) {
      const before = evaluate(paths);
      const increments = column(paths, cell).map((value) => 1e-6 * (1 + Math.abs(value)));
      shiftCells(increments);
      const after = evaluate(paths);
      shiftCells(
        increments.map(
          (increment, path) => (increment * (link(target.value) - after[path])) / (after[path] - before[path]),
        ),
      );
    }
    const [value, other] = column(paths, cell);
    if (Math.abs(value - other) <= 1e-8 * (1 + Math.abs(value))) return value;
    throw createConditionError(data, condition, 'does not determine the series in that period');
  });
}

/** Pairs the conditioned series, in the order in which they are given, with the scenario's shocks. */
function assignShocks(
  { optionPrefix }: Scenario,
  given: readonly ScenarioCondition[],
  shocks: readonly number[] = [],
): Map<number, number> {
  const variables = [...new Set(given.map(({ variable }) => variable))];
  if (variables.length === shocks.length) return new Map(variables.map((variable, i) => [variable, shocks[i]]));
  throw createInvalidOptionError(
    `${optionPrefix}shocks`,
    `With announced=true, shocks must name one shock for each conditioned series; it has ${formatCount(shocks.length, 'shock')} for ${variables.length} series.`,
    'Name the shock that is announced, such as the monetary policy shock, in the order of the conditions.',
  );
}

/** @param unannounced The draw's own model. If it is linear, its mean may have been shifted, and the paths follow it. */
function buildAnnouncedModel(
  system: AnnouncedSystem,
  unannounced: PathModel,
  cells: readonly AnnouncedCell[],
  values: readonly number[],
): PathModel {
  const { variableCount, mean } = unannounced;
  const linear = computeMeanPath(system.model, mean.length / variableCount, system.state.mean);
  const shifts = { ...linear, data: addScaledVector(unannounced.simulate ? linear.data : mean, linear.data, -1) };
  const unshifted = cells.map(({ variable, step }, k) => values[k] - shifts.data[step * variableCount + variable]);
  const simulate = (state: Float64Array, shocks: Matrix): SimulatedPath => {
    const path = system.simulate(state, shocks, unshifted);
    return { ...path, variables: add(path.variables, shifts) };
  };
  return buildPathModel({ ...system, simulate }, linear.rows);
}

/** By parameter draw, the mean of the paths' shocks in standard deviations, laid out as ξ. */
function standardiseMeanShocks({ models, simulations = [] }: Ensemble): Float64Array[] {
  const shocksByPath = fromRows(simulations.map(({ shocks }) => shocks.data));
  return models.map(({ blocks, normalCount }, draw) => {
    const means = computeColumnMeans(getDrawRows(shocksByPath, draw, models.length));
    const standardised = new Float64Array(normalCount);
    const { columns } = simulations[0].shocks;
    for (const { step, offset, root } of blocks)
      for (let j = 0; root && j < columns; j++) {
        const sd = Math.sqrt(dot(column(root, j), column(root, j)));
        if (sd > 0) standardised[offset + j] = means[step * columns + j] / sd;
      }
    return standardised;
  });
}

/**
 * Paths on which the user's conditions hold whatever surprises occur, as in `dsge-forecast`.
 * @param shocks The indices of the scenario's shocks.
 * @throws {AnalysisError} If the model has no expectations, or the conditions do not determine a path.
 */
export function drawAnnouncedEnsemble(
  { data, fit, unconstrained }: { data: ScenarioData; fit: ScenarioFit; unconstrained: Ensemble },
  scenario: Scenario,
  shocks: readonly number[] | undefined,
  random: Random,
): { ensemble: Ensemble; plausibility: Plausibility } {
  const { getAnnouncedSystem } = fit;
  if (!getAnnouncedSystem)
    throw createInvalidOptionError(
      `${scenario.optionPrefix}announced`,
      'announced=true requires a model of type "dsge": in this model, agents cannot know a path in advance.',
      'Leave announced out, or use a DSGE model.',
    );
  const given = scenario.conditions.filter(({ source }) => source === 'user');
  const shockByVariable = assignShocks(scenario, given, shocks);
  const conditions = given.toSorted((a, b) => a.step - b.step);
  const probes = selectRows(unconstrained.paths, [0, 1]);
  const seriesCount = data.series.length;
  // The probes must differ even where a bound holds both paths.
  probes.data.forEach((value, cell) => {
    const observed = data.series[cell % seriesCount].observed[Math.floor((cell % probes.columns) / seriesCount)];
    probes.data[cell] = Number.isNaN(observed) ? value + Number(cell < probes.columns) * 1e-3 : observed;
  });
  const values = solveTransformedValues(data, conditions, probes);
  const cells = conditions.map(({ variable, step }) => ({
    variable,
    step,
    shock: shockByVariable.get(variable) as number,
  }));
  const models = fit.models.map((model, draw) =>
    buildAnnouncedModel(getAnnouncedSystem(draw, cells), model, cells, values),
  );
  const ensemble = drawEnsemble(models, Math.min(maxPathCount, unconstrained.paths.rows), random);
  return {
    ensemble,
    plausibility: computePlausibility({ ensemble, meanShocks: standardiseMeanShocks(ensemble) }, cells.length),
  };
}
