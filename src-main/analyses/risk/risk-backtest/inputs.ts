/** Validates a backtest's input, and determines its returns and the days to forecast. */
import type { Frame } from '../../../contract/data.ts';
import type { Warning } from '../../../contract/result.ts';
import { median, dropMissing, range } from '../../../numerics/statistics.ts';
import { findNumericColumn, formatRowPeriod, findSampleRows } from '../../../series/frame.ts';
import { createOptionError } from '../../option-errors.ts';
import { computePositionReturns } from '../position.ts';
import { requireMatchingUnits } from '../../return-units.ts';
import { getRiskModelName, type RiskModelOptions } from './model-options.ts';
import type { BacktestOptions } from './options.ts';
import { alignForecastsToOutcomes, requireDistinctNames } from '../imported-forecasts.ts';

export interface RiskBacktestInputs {
  readonly options: BacktestOptions;
  readonly frame: Frame;
  readonly names: readonly string[];
  /** The position's returns, without the days on which the series is missing. */
  readonly returns: Float64Array;
  /** The frame's row of each return. */
  readonly rows: readonly number[];
  /** The indices of the returns to forecast. */
  readonly days: readonly number[];
  /** The index of the first return in any window. */
  readonly firstUsed: number;
  readonly warnings: readonly Warning[];
}

export const minBacktestDays = 20;

export function prepareRiskBacktestInputs(options: BacktestOptions, frame: Frame): RiskBacktestInputs {
  const { start, end } = findSampleRows(frame, options);
  const maxWindow = Math.max(...options.models.map((model) => (model.type === 'columns' ? 0 : model.window)));
  const { returns, rows, warnings } = computePositionReturns(options, frame, 0, end, start - maxWindow);
  const days = range(maxWindow, rows.length - 1).filter((day) => rows[day] >= start);
  if (days.length >= minBacktestDays) {
    const names = options.models.map(getRiskModelName);
    requireDistinctNames(names);
    const inputs = { options, frame, names, returns, rows, days, firstUsed: days[0] - maxWindow, warnings };
    // Columns are read here too, so that an invalid column is reported before any model is fitted.
    for (const [m, model] of options.models.entries())
      if (model.type === 'columns') readRiskForecastColumns(inputs, model, `models.${m}`);
    for (const name of options.stressFactors) findNumericColumn(frame, name, 'stressFactors');
    return inputs;
  }
  throw createOptionError(
    'models',
    'too-few-observations',
    `A backtest requires at least ${minBacktestDays} forecast days; "${options.series}" has ${returns.length} returns, which leave ${days.length} with window=${maxWindow}.`,
    'Shorten the longest window, or widen the range of days.',
  );
}

/** A file's own forecasts for the days of the backtest, as returns. */
export function readRiskForecastColumns(
  { options, frame, rows, days }: RiskBacktestInputs,
  model: Extract<RiskModelOptions, { type: 'columns' }>,
  option: string,
): { valueAtRisk: Float64Array; shortfall?: Float64Array } {
  const readColumn = (name: string): Float64Array => {
    const [column, outcomes] = [name, options.series].map((each) => findNumericColumn(frame, each, option).values);
    const values = alignForecastsToOutcomes(column, outcomes, model.datedBy === 'origin' ? 1 : 0);
    const forecasts = Float64Array.from(days, (day) => (model.sign === 'loss' ? -1 : 1) * values[rows[day]]);
    const dayOutcomes = Float64Array.from(days, (day) => outcomes[rows[day]]);
    requireMatchingUnits({ name, values: forecasts, option }, dayOutcomes, 'risk measure');
    if (!(median(dropMissing(forecasts)) >= 0)) return forecasts;
    throw createOptionError(
      `${option}.sign`,
      'wrong-sign',
      `With sign="${model.sign}" (losses are ${model.sign === 'loss' ? 'positive' : 'negative'}), the median forecast in column "${name}" is not a loss.`,
      'Choose the other sign for these columns.',
    );
  };
  const valueAtRisk = readColumn(model.valueAtRisk);
  if (!model.shortfall) return { valueAtRisk };
  const shortfall = readColumn(model.shortfall);
  const crossingIndex = shortfall.findIndex((value, i) => value > valueAtRisk[i]);
  if (crossingIndex < 0) return { valueAtRisk, shortfall };
  throw createOptionError(
    option,
    'shortfall-inside-var',
    `On ${formatRowPeriod(frame, rows[days[crossingIndex]])} the shortfall ${model.shortfall} is a smaller loss than the value at risk ${model.valueAtRisk}.`,
    'Check that the columns are not swapped, and that both have the same tail probability.',
  );
}
