/** Reads and checks the outcomes and the forecasts, and turns them into returns. */
import type { Frame } from '../../../contract/data.ts';
import type { Warning } from '../../../contract/result.ts';
import { isExceedance } from '../../../econometrics/risk/backtests.ts';
import { buildEncompassingProblem, type Problem } from '../../../econometrics/risk/encompassing/problem.ts';
import { correlation, range } from '../../../numerics/statistics.ts';
import { findNumericColumn, formatRowPeriod, findSampleRows } from '../../../series/frame.ts';
import { createOptionError } from '../../option-errors.ts';
import { alignForecastsToOutcomes, requireDistinctNames } from '../imported-forecasts.ts';
import { checkStalePrices } from '../../stale-prices.ts';
import { assessTailHeaviness } from '../tails.ts';
import { requireMatchingUnits } from '../../return-units.ts';
import type { EncompassingOptions } from './options.ts';

export interface RiskForecastModel {
  readonly name: string;
  readonly valueAtRisk: Float64Array;
  readonly shortfall?: Float64Array;
}

export interface EncompassingSample {
  readonly options: EncompassingOptions;
  /** The periods tested, without columns. The series begin `horizon` periods earlier. */
  readonly calendar: Frame;
  readonly outcomes: Float64Array;
  readonly models: readonly RiskForecastModel[];
  readonly extras: readonly Float64Array[];
  /** Rows inside the sample that lack a value. */
  readonly skipped: number;
  readonly warnings: readonly Warning[];
}

export const minEncompassingExceedances = 10;

/** Whether the outcome is nearly a random walk, as prices and trending series are. */
export const isNearRandomWalk = (outcomes: Float64Array): boolean =>
  correlation(outcomes.subarray(1), outcomes.subarray(0, -1)) > 0.95;

function checkModel(
  outcomes: Float64Array,
  { name, valueAtRisk, shortfall }: RiskForecastModel,
  sign: string,
  getLabel: (t: number) => string,
): void {
  const exceedanceCount = outcomes.filter((outcome, t) => outcome < valueAtRisk[t]).length;
  if (exceedanceCount === 0 && isNearRandomWalk(outcomes)) {
    throw createOptionError(
      'outcome',
      'prices-as-returns',
      `The outcome appears to be a price or a yield, not a return: its first-order autocorrelation exceeds 0.95, and it never falls below the forecast "${name}".`,
      'Give the returns that were forecast. The risk backtest makes them from prices.',
    );
  }
  if (exceedanceCount > outcomes.length / 2) {
    throw createOptionError(
      'sign',
      'wrong-sign',
      `With sign="${sign}", the forecast "${name}" is exceeded in ${exceedanceCount} of ${outcomes.length} periods, which is more than half.`,
      'Choose the sign with which these columns show a loss, and check that the outcome is a return.',
    );
  }
  const crossingIndex = shortfall?.findIndex((value, t) => value > valueAtRisk[t]) ?? -1;
  if (crossingIndex < 0) return;
  throw createOptionError(
    'models',
    'shortfall-inside-var',
    `On ${getLabel(crossingIndex)} the expected shortfall of model "${name}" is a smaller loss than its value at risk.`,
    'Check that the columns are not swapped, and that both have the same tail probability.',
  );
}

function requireExceedances(periods: number, tail: number): void {
  if (periods * tail >= minEncompassingExceedances) return;
  throw createOptionError(
    'tail',
    'too-few-exceedances',
    `The encompassing test requires at least ${minEncompassingExceedances} expected exceedances; tail=${tail} gives ${Math.floor(10 * periods * tail) / 10} in ${periods} complete periods.`,
    'Lengthen the sample, or test forecasts of a less extreme tail.',
  );
}

function requireShortfall(outcomes: Float64Array): void {
  const { hasShortfall, warnings } = assessTailHeaviness(outcomes);
  if (!hasShortfall)
    throw createOptionError('outcome', 'tail-too-heavy', warnings[0].message, 'Use value-at-risk encompassing.');
}

function requireDraws({ draws, alpha }: EncompassingOptions): void {
  if (1 / (draws + 1) <= alpha) return;
  throw createOptionError(
    'draws',
    'too-few-draws',
    `With draws=${draws}, the smallest possible bootstrap p-value is 1/${draws + 1}, which exceeds alpha=${alpha}.`,
    `Make at least ${Math.ceil(1 / alpha) - 1} draws.`,
  );
}

export function prepareEncompassingSample(options: EncompassingOptions, frame: Frame): EncompassingSample {
  requireDraws(options);
  const listed: { name?: string; valueAtRisk: string; shortfall?: string }[] =
    'models' in options ? options.models : options.forecasts.map((valueAtRisk) => ({ valueAtRisk }));
  const source = 'models' in options ? 'models' : 'forecasts';
  const outcome = findNumericColumn(frame, options.outcome, 'outcome').values;
  const readForecast = (name: string): Float64Array =>
    alignForecastsToOutcomes(
      findNumericColumn(frame, name, source).values,
      outcome,
      options.datedBy === 'origin' ? options.horizon : 0,
    );
  const columns = listed.map(({ name, valueAtRisk, shortfall }) => ({
    name: name ?? valueAtRisk,
    paths: (shortfall ? [valueAtRisk, shortfall] : [valueAtRisk]).map(readForecast),
  }));
  const extras = options.extraInstruments.map((name) => findNumericColumn(frame, name, 'extraInstruments').values);
  const requiredColumns = [outcome, ...extras, ...columns.flatMap(({ paths }) => paths)];
  const { start, end } = findSampleRows(frame, options);
  const rows = range(start, end - 1).filter((row) => requiredColumns.every((values) => Number.isFinite(values[row])));
  const tested = rows.slice(options.horizon);
  requireExceedances(tested.length, options.tail);
  const selectRows = (values: Float64Array, negate: boolean): Float64Array =>
    Float64Array.from(rows, (row) => (negate ? -values[row] : values[row]));
  const outcomes = selectRows(outcome, options.sign === 'loss-throughout');
  const models = columns.map(({ name, paths }): RiskForecastModel => {
    const [valueAtRisk, shortfall] = paths.map((path) => selectRows(path, options.sign !== 'return'));
    return { name, valueAtRisk, shortfall };
  });
  requireDistinctNames(models.map(({ name }) => name));
  const getLabel = (index: number): string => formatRowPeriod(frame, rows[index]);
  const warnings = checkStalePrices({ name: options.outcome, returns: outcomes, option: 'outcome' }, getLabel);
  for (const model of models) {
    checkModel(outcomes, model, options.sign, getLabel);
    // A lower quantile of growth can lie near zero in any units, so only losses are compared with the outcome.
    if (options.sign !== 'return') {
      requireMatchingUnits({ name: model.name, values: model.valueAtRisk, option: source }, outcomes, 'risk measure');
    }
  }
  if ('models' in options) requireShortfall(outcomes);
  const sample = {
    options,
    calendar: {
      frequency: frame.frequency,
      periods: Int32Array.from(tested, (row) => frame.periods[row]),
      columns: [],
    },
    outcomes,
    models,
    extras: extras.map((values) => selectRows(values, false)),
    skipped: rows[rows.length - 1] - rows[0] + 1 - rows.length,
    warnings,
  };
  // A tournament skips collinear pairs. A single test throws `collinear-forecasts` here, before any task runs.
  if (!isTournament(sample)) buildCandidateProblem(sample, [...models.keys()]);
  return sample;
}

export const isTournament = ({ options, models }: EncompassingSample): boolean =>
  'models' in options && models.length > 2;

/** Builds the regressors and instruments of the test among the models at `modelIndices`. */
export function buildCandidateProblem(
  { options, outcomes, models, extras }: EncompassingSample,
  modelIndices: readonly number[],
  instruments = options.instruments,
): Problem {
  const valuesAtRisk = modelIndices.map((m) => models[m].valueAtRisk);
  const shortfalls = 'models' in options ? modelIndices.flatMap((m) => models[m].shortfall ?? []) : undefined;
  const derived = options.derivedInstruments.map((kind) =>
    outcomes.map((y, t) =>
      kind === 'square' ? y * y : valuesAtRisk.filter((path) => isExceedance(y, path[t])).length,
    ),
  );
  return buildEncompassingProblem(
    { outcomes, valuesAtRisk, shortfalls, extras: [...extras, ...derived] },
    { ...options, instruments },
  );
}
