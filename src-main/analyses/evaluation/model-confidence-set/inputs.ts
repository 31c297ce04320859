/** The losses of several methods on the dates that all of them have: worked out from forecasts, or ready-made. */
import type { Frame } from '../../../contract/data.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import { computeFisslerZiegelLoss } from '../../../econometrics/evaluation/confidence-set/stress.ts';
import { median } from '../../../numerics/statistics.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import { getCompetitionRecord } from '../../competition-record.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { readForecastSet, formatForecastSet, type ForecastSet } from '../forecast-set.ts';
import type { ConfidenceSetOptions } from './options.ts';

export interface LossTable extends Pick<ForecastSet, 'frequency' | 'periods' | 'horizon' | 'record' | 'warnings'> {
  readonly methods: readonly { readonly name: string; readonly label: string }[];
  readonly losses: readonly Float64Array[];
  /** What a combination averages: the forecasts, or the expected shortfalls. Ready-made losses have none. */
  readonly forecasts?: readonly Float64Array[];
  /** A description of the sample and the loss function, for table notes. */
  readonly description: string;
}

function readLossColumns(data: Frame, options: ConfidenceSetOptions, names: readonly string[]): LossTable {
  if (options.forecasts ?? options.actual)
    throw createInvalidOptionError(
      'losses',
      `Option "losses" cannot be combined with "${options.forecasts ? 'forecasts' : 'actual'}".`,
      'Set either "losses", or "actual" and "forecasts".',
    );
  // `readForecastSet` requires an outturn column, so precomputed losses get a placeholder without missing values.
  const placeholderColumn = { name: '\0', values: new Float64Array(data.periods.length) };
  const frame = { frequency: data.frequency, periods: data.periods, columns: [...data.columns, placeholderColumn] };
  const set = readForecastSet(frame, { ...options, actual: placeholderColumn.name, forecasts: names });
  const description = `${set.periods.length} ready-made losses, for ${formatFrameSpan(set)}`;
  return {
    ...set,
    methods: set.forecasts,
    losses: set.forecasts.map(({ values }) => values),
    forecasts: undefined,
    description,
  };
}

function computeShortfallLosses(
  data: Frame,
  options: ConfidenceSetOptions,
  actual: string,
  names: readonly string[],
): LossTable {
  const { shortfalls = [], tail } = options;
  if (shortfalls.length !== names.length)
    throw createInvalidOptionError(
      'shortfalls',
      `Option "forecasts" has ${names.length} value-at-risk columns and "shortfalls" has ${shortfalls.length}; the joint loss requires one of each for every method.`,
      'Give one expected shortfall for each forecast, in the same order.',
    );
  const set = readForecastSet(data, { ...options, actual, forecasts: [...names, ...shortfalls] });
  const methods = set.forecasts.slice(0, names.length);
  const forecasts = set.forecasts.slice(names.length).map(({ values }) => values);
  const liesAbove = methods.map(({ values }, i) => median(values.map((value, t) => forecasts[i][t] - value)) > 0);
  // Expected shortfall is further in the tail than value at risk, so their order identifies the sign convention.
  const sign = methods.every(({ values }, i) => liesAbove[i] && median(values) > 0) ? -1 : 1;
  const invertedMethod = methods.find((_, i) => sign > 0 && liesAbove[i]);
  if (invertedMethod)
    throw createInvalidOptionError(
      'shortfalls',
      `The expected shortfall of "${invertedMethod.name}" mostly lies above its value at risk.`,
      'Check that the columns are not swapped, and that all of them give a loss with the same sign.',
    );
  const losses = methods.map(({ values }, i) =>
    set.actual.map((outturn, t) => computeFisslerZiegelLoss(outturn, sign * values[t], sign * forecasts[i][t], tail)),
  );
  return {
    ...set,
    methods,
    losses,
    forecasts,
    description: `${formatForecastSet(set)}; joint loss of value at risk and expected shortfall at ${tail}`,
  };
}

function computeForecastLosses(data: Frame, options: ConfidenceSetOptions): LossTable {
  const record = getCompetitionRecord(data);
  const actual = options.actual ?? record?.targets[0];
  const names = options.forecasts ?? record?.models.map(({ id }) => id) ?? [];
  if (actual === undefined || names.length < 2)
    throw createInvalidOptionError(
      actual === undefined ? 'actual' : 'forecasts',
      actual === undefined
        ? 'Option "actual" is required unless "losses" is set or the data are the output of a competition.'
        : `A confidence set requires at least 2 forecasts, but "forecasts" has ${names.length}.`,
      'Name the outturn and the forecasts, or at least two columns of losses.',
    );
  if (options.loss === 'shortfall') return computeShortfallLosses(data, options, actual, names);
  if (options.shortfalls)
    throw createInvalidOptionError(
      'loss',
      `Option "shortfalls" is set, but "loss" is "${options.loss}", which does not use it.`,
      'Set "loss" to "shortfall", or remove "shortfalls".',
    );
  const set = readForecastSet(data, { ...options, actual, forecasts: names });
  const computeLoss = options.loss === 'squared' ? (error: number): number => error ** 2 : Math.abs;
  return {
    ...set,
    methods: set.forecasts,
    losses: set.forecasts.map(({ errors }) => errors.map(computeLoss)),
    forecasts: set.forecasts.map(({ values }) => values),
    description: `${formatForecastSet(set)}; ${options.loss} error`,
  };
}

/** @throws {AnalysisError} If the options name fewer than two methods, or a loss is infinite. */
export function readLossTable(data: Frame, options: ConfidenceSetOptions): LossTable {
  const table = options.losses ? readLossColumns(data, options, options.losses) : computeForecastLosses(data, options);
  table.losses.forEach((values, i) => {
    const t = values.findIndex((value) => !(Math.abs(value) < 1e150));
    if (t < 0) return;
    throw new AnalysisError({
      code: 'infinite-loss',
      message: `The loss of "${table.methods[i].name}" in ${formatPeriod(table.periods[t], table.frequency)} is ${values[t]}; its absolute value must be below 1e150.`,
      remedy: 'Correct that value, or leave the method out.',
    });
  });
  return table;
}
