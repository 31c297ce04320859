import type { Column, Frame } from '../contract/data.ts';
import { AnalysisError } from '../contract/errors.ts';
import { formatPeriod, type Frequency } from '../contract/periods.ts';
import { suggestName } from '../contract/suggestions.ts';
import { isConstant, dropMissing } from '../numerics/statistics.ts';
import { countUpTo } from '../numerics/linear-algebra/vectors.ts';
import { parsePeriod, parsePeriodRange } from './calendar.ts';

/** @throws {AnalysisError} If there is no such column. */
export function findColumn(frame: Frame, name: string, option?: string): Column {
  const found = frame.columns.find((column) => column.name === name);
  if (found) return found;
  throw new AnalysisError({
    code: 'no-such-column',
    message: `The data have no column "${name}".`,
    remedy: suggestName(
      name,
      frame.columns.map((column) => column.name),
    ),
    ...(option && { place: { option } }),
  });
}

/** @throws {AnalysisError} If there is no such column, or it holds text. */
export function findNumericColumn(frame: Frame, name: string, option?: string): Column {
  const column = findColumn(frame, name, option);
  if (!column.levels) return column;
  throw new AnalysisError({
    code: 'not-numeric',
    message: `The column "${name}" holds text, such as "${column.levels[0]}", where numbers are needed.`,
    remedy: 'Choose a numeric column, or correct the file and import it again.',
    ...(option && { place: { option } }),
  });
}

export function listNumericNames(frame: Frame): string[] {
  return frame.columns.filter((column) => !column.levels).map((column) => column.name);
}

/** The named numeric columns, each once, in that order. */
export function selectColumns(frame: Frame, names: readonly string[], option?: string): Frame {
  return { ...frame, columns: [...new Set(names)].map((name) => findNumericColumn(frame, name, option)) };
}

/** A copy of the rows from `start` up to, and not including, `end`. No other row can be reached from it. */
export function sliceFrame(frame: Frame, start: number, end: number = frame.periods.length): Frame {
  return {
    frequency: frame.frequency,
    periods: frame.periods.slice(start, end),
    columns: frame.columns.map((column) => ({
      ...column,
      values: column.values.slice(start, end),
      vintages: undefined,
    })),
  };
}

/** The first row whose period is at least `period`; the number of rows if there is none. */
export function findRowAtOrAfter(frame: Frame, period: number): number {
  return countUpTo(frame.periods, period, true);
}

/**
 * The ascending rows that lie in any of the listed periods or ranges. Periods outside the frame match no row.
 * @throws {AnalysisError} If an entry cannot be parsed at the frame's frequency.
 */
export function findRowsInPeriods(frame: Frame, entries: readonly (string | number)[], option: string): number[] {
  const ranges = entries.map((entry, i) => parsePeriodRange(entry, frame.frequency, `${option}.${i}`));
  if (ranges.length === 0) return [];
  return [...frame.periods.keys()].filter((row) =>
    ranges.some(({ first, last }) => frame.periods[row] >= first && frame.periods[row] <= last),
  );
}

export function formatRowPeriod(frame: Frame, row: number): string {
  return formatPeriod(frame.periods[row], frame.frequency);
}

/** For example `1959Q1 to 2022Q2`. */
export function formatFrameSpan({ periods, frequency }: { periods: ArrayLike<number>; frequency: Frequency }): string {
  return `${formatPeriod(periods[0], frequency)} to ${formatPeriod(periods[periods.length - 1], frequency)}`;
}

export interface Sample {
  readonly from?: string | number;
  readonly to?: string | number;
}

/**
 * The rows of a sample, ends included, as `start` and one past the last.
 * @throws {AnalysisError} If there are none.
 */
export function findSampleRows(frame: Frame, { from, to }: Sample): { start: number; end: number } {
  const start = from === undefined ? 0 : findRowAtOrAfter(frame, parsePeriod(from, frame.frequency, 'from'));
  const end =
    to === undefined ? frame.periods.length : findRowAtOrAfter(frame, parsePeriod(to, frame.frequency, 'to') + 1);
  if (start < end) return { start, end };
  throw new AnalysisError({
    code: 'empty-sample',
    message: `The sample from ${from ?? 'the start'} to ${to ?? 'the end'} is empty; the data run from ${formatFrameSpan(frame)}.`,
    remedy: 'Choose a first and last period inside the data, in that order.',
    place: { option: from === undefined ? 'to' : 'from' },
  });
}

export function restrictSample(frame: Frame, sample: Sample): Frame {
  const { start, end } = findSampleRows(frame, sample);
  return sliceFrame(frame, start, end);
}

/**
 * From the first row in which all the named columns are observed to the last such row. Gaps between them stay.
 * @throws {AnalysisError} If there is no such row.
 */
export function findCommonRows(frame: Frame, names: readonly string[]): { start: number; end: number } {
  const columns = names.map((name) => findColumn(frame, name).values);
  const isComplete = (_: number, row: number): boolean => columns.every((values) => !Number.isNaN(values[row]));
  const start = frame.periods.findIndex(isComplete);
  if (start >= 0) return { start, end: frame.periods.findLastIndex(isComplete) + 1 };
  throw new AnalysisError({
    code: 'no-observations',
    message: `No period from ${formatFrameSpan(frame)} has a value for ${names.length > 1 ? 'all of ' : ''}${names.join(', ')}.`,
    remedy: 'Choose other series, or a sample in which they are observed.',
  });
}

/** @throws {AnalysisError} If the column's observed values are all the same, or there are none. */
export function requireVariation(frame: Frame, name: string, option?: string): void {
  const values = dropMissing(findNumericColumn(frame, name, option).values);
  if (!isConstant(values)) return;
  const state = values.length === 0 ? 'has no values' : `is constant (always ${Number(values[0].toPrecision(10))})`;
  throw new AnalysisError({
    code: values.length === 0 ? 'no-observations' : 'constant-series',
    message: `The series "${name}" ${state} from ${formatFrameSpan(frame)}, so there is nothing to estimate.`,
    remedy: 'Choose another series, transformation or sample.',
    ...(option && { place: { option } }),
  });
}
