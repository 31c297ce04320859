/** The position whose risk is measured: its options, its returns and their description in table notes. */
import { warnIf } from '../../contract/conditional-warnings.ts';
import type { Frame } from '../../contract/data.ts';
import { withContext } from '../../contract/errors.ts';
import { choice, numericColumnName, option } from '../../contract/options.ts';
import type { Warning } from '../../contract/result.ts';
import { convertToReturns, type SeriesKind } from '../../econometrics/risk/returns.ts';
import { correlation, median, range } from '../../numerics/statistics.ts';
import { formatList } from '../../presentation/text.ts';
import { findNumericColumn, formatRowPeriod, requireVariation } from '../../series/frame.ts';
import { findSampleRows } from '../../series/frame.ts';
import { createOptionError } from '../option-errors.ts';
import { checkStalePrices } from '../stale-prices.ts';
import { formatLossSignNote, type LossDisplay } from './signs.ts';

export const positionOptions = {
  series: option(
    numericColumnName,
    'Series',
    "Returns, profit and loss, prices or yields. The dataset's transformation is not applied.",
  ),
  holds: option(
    choice({
      returns: 'Returns, or profit and loss',
      prices: 'Prices: use 100 × Δlog',
      levels: 'Levels, such as yields: use changes',
    }).default('returns'),
    'The series holds',
    'How returns are computed from the series.',
  ),
  position: option(
    choice({ long: 'Loses when the series falls', short: 'Loses when the series rises' }).default('long'),
    'Position',
    'A holder of bonds loses when their yield rises.',
  ),
};

export interface Position {
  readonly series: string;
  readonly holds: SeriesKind;
  readonly position: 'long' | 'short';
}

interface Rows {
  readonly start: number;
  readonly end: number;
  /** Earlier rows are not checked for stale prices. Default: `start`. */
  readonly firstUsedRow?: number;
}

/** Returns over the same spans of time, and the days on which those end. */
export interface JointReturns {
  /** In the order of the names. */
  readonly returns: readonly Float64Array[];
  readonly rows: number[];
  /** Without columns. */
  readonly calendar: Frame;
  readonly warnings: readonly Warning[];
}

/** A gap longer than this multiple of the median gap between observations triggers the `long-gap` warning. */
const maxSpanRatio = 12;

function listCalendarWarnings(
  frame: Frame,
  names: readonly string[],
  completeRows: readonly number[],
  holds: SeriesKind,
  { start, end }: Rows,
): Warning[] {
  const columns = names.map((name) => findNumericColumn(frame, name).values);
  const getPresenceFlags = (row: number): boolean[] => columns.map((values) => !Number.isNaN(values[row]));
  const partial = range(start, end - 1)
    .map(getPresenceFlags)
    .filter((flags) => flags.includes(true) && flags.includes(false));
  const absent = names
    .map((name, i) => ({ name, days: partial.filter((flags) => !flags[i]).length }))
    .filter(({ days }) => days > 0)
    .sort((a, b) => b.days - a.days);
  const spans = completeRows.slice(1).map((row, t) => frame.periods[row] - frame.periods[completeRows[t]]);
  const widestIndex = spans.reduce((best, span, t) => (span > spans[best] ? t : best), 0);
  return [
    partial.length > 0 && {
      code: 'calendars-differ',
      message: `The series have different calendars, so ${partial.length} days that some of them lack are left out for all (${absent.map(({ name, days }) => `${name} lacks ${days}`).join(', ')}). ${holds === 'returns' ? 'A return after a holiday may then span more days than the others: prices avoid this.' : 'Returns run from one shared day to the next.'}`,
    },
    holds !== 'returns' &&
      spans[widestIndex] > maxSpanRatio * median(spans) && {
        code: 'long-gap',
        message: `The change from ${formatRowPeriod(frame, completeRows[widestIndex])} to ${formatRowPeriod(frame, completeRows[widestIndex + 1])} counts as one day's return, and may pass for an extreme one. Fill the gap, or choose a sample without it.`,
      },
  ].filter((warning) => warning !== false);
}

/** Changes of uncorrelated returns have a first autocorrelation of −½, and those of prices one near 0. */
const isOverdifferenced = (changes: Float64Array): boolean =>
  correlation(changes.subarray(1), changes.subarray(0, -1)) < -0.4;

/**
 * The returns of several series on the days that all of them have. Prices are matched by date before they are
 * differenced, so that over one market's holiday every return spans the same days.
 * @param getOptionName Returns the option that named series `index`, to locate errors.
 */
export function computeJointReturns(
  frame: Frame,
  names: readonly string[],
  { holds, position }: Omit<Position, 'series'>,
  sample: Rows,
  getOptionName: (index: number) => string = () => 'series',
): JointReturns {
  const columns = names.map((name, i) => {
    requireVariation(frame, name, getOptionName(i));
    return findNumericColumn(frame, name).values;
  });
  const completeRows = range(sample.start, sample.end - 1).filter((row) =>
    columns.every((values) => !Number.isNaN(values[row])),
  );
  const returns = columns.map((values, i) =>
    withContext({ subject: names[i] }, () =>
      convertToReturns(
        Float64Array.from(completeRows, (row) => values[row]),
        holds,
        (index) => formatRowPeriod(frame, completeRows[index]),
      ),
    ).map((value) => (position === 'long' ? value : -value)),
  );
  const rows = completeRows.slice(completeRows.length - returns[0].length);
  const periods = Int32Array.from(rows, (row) => frame.periods[row]);
  const calendar = { frequency: frame.frequency, periods, columns: [] };
  const overdifferenced = holds === 'returns' ? [] : names.filter((_, i) => isOverdifferenced(returns[i]));
  const firstUsed = rows.filter((row) => row < (sample.firstUsedRow ?? 0)).length;
  const warnings = [
    ...names.flatMap((name, i) =>
      checkStalePrices({ name, returns: returns[i].subarray(firstUsed), option: getOptionName(i) }, (index) =>
        formatRowPeriod(calendar, firstUsed + index),
      ),
    ),
    ...listCalendarWarnings(frame, names, completeRows, holds, sample),
    ...warnIf(
      overdifferenced.length > 0,
      'returns-as-levels',
      `Most of each change in ${formatList(overdifferenced, 5)} is undone the next day, as if the series held returns already. If it does, say so: taking changes of returns overstates the risk.`,
    ),
  ];
  return { returns, rows, calendar, warnings };
}

/** The returns from rows `start` up to `end`, skipping those where the series is missing, and the row of each. */
export function computePositionReturns(
  position: Position,
  frame: Frame,
  start: number,
  end: number,
  firstUsedRow = start,
): Omit<JointReturns, 'returns'> & { returns: Float64Array } {
  const joint = computeJointReturns(frame, [position.series], position, { start, end, firstUsedRow });
  return { ...joint, returns: joint.returns[0] };
}

export type PositionSample = ReturnType<typeof computePositionReturns>;

/**
 * The position's returns between the options `from` and `to`, with the warnings about them.
 * @param purpose The subject of the error message, such as "a GARCH fit".
 * @throws {AnalysisError} `too-few-observations`, if there are fewer than `minCount` returns.
 */
export function readPositionSample(
  options: Position & Parameters<typeof findSampleRows>[1],
  frame: Frame,
  minCount: number,
  purpose: string,
): PositionSample {
  const { start, end } = findSampleRows(frame, options);
  const sample = computePositionReturns(options, frame, start, end);
  const count = sample.returns.length;
  if (count >= minCount)
    return { ...sample, warnings: [...listMissingDayWarnings(options, sample.rows), ...sample.warnings] };
  throw createOptionError(
    'from',
    'too-few-observations',
    `The series "${options.series}" has ${count} returns in the sample; ${purpose} requires at least ${minCount}.`,
    'Widen the sample.',
  );
}

export function listMissingDayWarnings({ series }: Position, rows: readonly number[]): Warning[] {
  const missingCount = rows[rows.length - 1] - rows[0] + 1 - rows.length;
  return missingCount > 0
    ? [{ code: 'missing-days', message: `Days skipped, like holidays, because ${series} is missing: ${missingCount}.` }]
    : [];
}

export function describeReturnDefinition({ series, holds, position }: Position): string {
  const measure = { returns: series, prices: `100 × the log change in ${series}`, levels: `the change in ${series}` }[
    holds
  ];
  return `The return is ${position === 'short' ? 'minus ' : ''}${measure}.`;
}

/** Defines the loss or the return for a table note, with the sign that `showLosses` selects. */
export function describeLossConvention(options: Position & LossDisplay): string {
  const { series, holds, position } = options;
  if (options.showLosses === 'negative') return `${describeReturnDefinition(options)} ${formatLossSignNote(options)}`;
  const move = position === 'long' ? 'fall' : 'rise';
  const loss = {
    returns: position === 'long' ? `minus ${series}` : series,
    prices: `100 × the ${move} in the logarithm of ${series}`,
    levels: `the ${move} in ${series}`,
  }[holds];
  return `The loss is ${loss}. ${formatLossSignNote(options)}`;
}
