/** Why conditions or add-factors cannot be met. */
import { AnalysisError } from '../../../contract/errors.ts';
import { imposeConditions, type ItemConflictReporter } from '../../../econometrics/dynamics/scenario/conditions.ts';
import { drawEnsemble } from '../../../econometrics/dynamics/scenario/ensemble.ts';
import { buildPathModel } from '../../../econometrics/dynamics/scenario/path-model.ts';
import { buildMatrix, zeros } from '../../../numerics/linear-algebra/matrix.ts';
import { Random } from '../../../numerics/random/random.ts';
import { dropMissing, median, standardDeviation } from '../../../numerics/statistics.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import { createOptionError } from '../../option-errors.ts';
import type { ScenarioCondition } from './conditions.ts';
import type { ScenarioData } from './data.ts';
import { describeCell, type Cell } from './measures.ts';

type Item = Cell & { readonly option: string; readonly shocks?: readonly number[]; readonly target?: object };

/** @param shockNames The shocks that the scenario chose, if it did. */
export function createConflictReporter(
  data: ScenarioData,
  shockNames: readonly string[] = [],
): ItemConflictReporter<Item> {
  return ({ cause, item, others }) => {
    const noun = item.target ? 'condition' : 'add-factor';
    const subject = `The ${item.option === 'nowcast' ? 'nowcast of' : `${noun} on`} ${describeCell(data, item)}`;
    const otherCells = formatList(
      others.map((other) => describeCell(data, other)),
      6,
    );
    const isRestricted = item.shocks !== undefined && shockNames.length > 0;
    const createError = (code: string, message: string, remedy: string): AnalysisError =>
      createOptionError(item.option, code, `${subject} ${message}.`, remedy);
    if (cause === 'not-converged')
      return createError(
        'unreachable-conditions',
        'cannot be met on every path: the measure is undefined on some, the model has a bound that prevents it, or it is too far from the forecast',
        'Check its unit. For a series that can fall to zero, give the level rather than a growth rate.',
      );
    if (cause === 'unresponsive')
      return createError(
        'unreachable-conditions',
        `cannot be met, because ${isRestricted ? `the series does not respond to shocks=${formatList(shockNames, 6)} by then` : 'the model has no shock that moves it'}`,
        isRestricted
          ? 'Start the path later, or allow other shocks. A Cholesky shock moves only its own and later series within the period, and none in a period that is partly published.'
          : 'Drop it. A series that is constant in the sample cannot be conditioned.',
      );
    if (others.every(({ variable }) => variable === item.variable))
      return createError(
        'contradictory-conditions',
        `contradicts what is given for ${otherCells}, which already determines it`,
        'Drop one of them, or make them agree.',
      );
    return createError(
      'too-many-conditions',
      `is determined by those on ${otherCells}, because ${
        isRestricted
          ? `${formatCount(shockNames.length, 'shock')} (${formatList(shockNames, 6)}) cannot move them independently`
          : 'the series are collinear in the model, or it has fewer shocks than conditions'
      }`,
      isRestricted
        ? 'Allow as many shocks as there are conditioned series in a period, or drop a condition.'
        : 'Drop one of them.',
    );
  };
}

/**
 * Finds hard conditions on one series that contradict each other, before any model is fitted. They do so in every model,
 * so they are imposed on white noise around the series' median.
 * @throws {AnalysisError} With the code `contradictory-conditions`.
 */
export function rejectContradictions(data: ScenarioData, conditions: readonly ScenarioCondition[]): void {
  const hard = conditions.filter(({ target }) => target.kind === 'value');
  if (hard.length < 2) return;
  const size = data.series.length;
  const histories = data.forecastInputs.setup.targets.map(({ values }) => dropMissing(values).subarray(-20));
  const impact = buildMatrix(size + 1, size, (i, j) => Number(i === j + 1));
  const shockCovariance = buildMatrix(size, size, (i, j) => (i === j ? standardDeviation(histories[i]) ** 2 : 0));
  const intercept = Float64Array.of(0, ...histories.map((values) => median(values)));
  const model = { intercept, system: zeros(size + 1, 1), impact, shockCovariance };
  const noise = buildPathModel({ model, state: { mean: new Float64Array(1) } }, data.periods.length);
  data.series.forEach(({ observed }, variable) =>
    observed.forEach((value, step) => {
      if (Number.isFinite(value)) noise.mean[step * size + variable] = value;
    }),
  );
  const random = new Random(0);
  try {
    const options = { report: createConflictReporter(data), withVariances: false };
    imposeConditions(drawEnsemble([noise], 2, random), hard, options, random);
  } catch (error) {
    if (!(error instanceof AnalysisError) || error.code === 'contradictory-conditions') throw error;
  }
}
