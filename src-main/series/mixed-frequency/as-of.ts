/** Mixed-frequency data as they stood on a day: by their vintages, or else by their publication lags. */
import type { Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { formatPeriod } from '../../contract/periods.ts';
import { range } from '../../numerics/statistics.ts';
import { convertDayToPeriod, parsePeriodRange } from '../calendar.ts';
import type { Sample } from '../frame.ts';
import { transformColumn } from '../transform.ts';
import { alignToAxis } from '../vintage-assembly.ts';
import {
  findVintageInForce,
  formatVintageDate,
  getVintageValues,
  listVintagePublications,
} from '../vintage-calendar.ts';
import type { MixedFrequency, MixedSeries } from './mixed-data.ts';

/** Inclusive, in months. */
export interface MonthRange {
  readonly first: number;
  readonly last: number;
}

/**
 * `from` and `to` may each be a day, month, quarter or year.
 * @throws {AnalysisError} If one is not a period, or `to` precedes `from`.
 */
export function parseMonthRange({ from, to }: Sample): MonthRange {
  const first = from === undefined ? -Infinity : parsePeriodRange(from, 'monthly', 'from').first;
  const last = to === undefined ? Infinity : parsePeriodRange(to, 'monthly', 'to').last;
  if (first <= last) return { first, last };
  throw new AnalysisError({
    code: 'empty-sample',
    message: `The sample from ${from} to ${to} is empty.`,
    remedy: 'Choose a first and last period inside the data, in that order.',
    place: { option: 'from' },
  });
}

/** The periods of a frequency in a range of months. A quarter belongs to its third month. */
export function convertMonthRange(months: MonthRange, frequency: MixedFrequency): MonthRange {
  return frequency === 'monthly'
    ? months
    : { first: Math.floor(months.first / 3), last: Math.floor((months.last - 2) / 3) };
}

/** A series' untransformed values as published on a day, or its latest if there is no day. Do not modify them. */
export function getPublishedValues(
  series: MixedSeries,
  day: number | undefined,
): { periods: Int32Array; values: Float64Array } {
  const { vintages, periods, values, frequency, publicationLagDays = 0 } = series;
  if (day === undefined) return { periods, values };
  if (vintages) {
    const current = findVintageInForce(vintages, day);
    return current
      ? { periods: vintages.periods, values: getVintageValues(vintages, current.vintage) }
      : { periods: new Int32Array(), values: new Float64Array() };
  }
  const rowCount = Math.max(0, convertDayToPeriod(day + 1 - publicationLagDays, frequency) - periods[0]);
  return { periods: periods.subarray(0, rowCount), values: values.subarray(0, rowCount) };
}

/** The last period with a value on that day; undefined if there is none. */
export function findLastPublishedPeriod(series: MixedSeries, day: number | undefined): number | undefined {
  const { periods, values } = getPublishedValues(series, day);
  return periods[values.findLastIndex((value) => !Number.isNaN(value))];
}

/**
 * Copies of series of one frequency as they stood on a day, transformed within that vintage and then cut to `months`.
 * The frame runs from the first period with a value to the last, and its columns have only names and values.
 */
export function buildFrameAsOf(
  series: readonly MixedSeries[],
  frequency: MixedFrequency,
  { day, months }: { readonly day: number | undefined; readonly months: MonthRange },
): Frame {
  const { first, last } = convertMonthRange(months, frequency);
  const parts = series.map((each) => {
    const { periods, values } = getPublishedValues(each, day);
    const findRow = (period: number): number => Math.min(periods.length, Math.max(0, period - (periods[0] ?? 0)));
    const rows = { start: findRow(first), end: Math.max(findRow(first), findRow(last + 1)) };
    const transformed = transformColumn(
      { frequency, periods, columns: [] },
      { name: each.name, values },
      each.transform,
      rows,
    );
    return { name: each.name, periods: periods.subarray(rows.start, rows.end), values: transformed.values };
  });
  const isObserved = (value: number): boolean => !Number.isNaN(value);
  const ends = parts.flatMap(({ periods, values }) =>
    values.some(isObserved) ? [periods[values.findIndex(isObserved)], periods[values.findLastIndex(isObserved)]] : [],
  );
  const axis = Int32Array.from(ends.length > 0 ? range(Math.min(...ends), Math.max(...ends)) : []);
  const columns = parts.map(({ name, periods, values }) => ({ name, values: alignToAxis(values, periods, axis) }));
  return { frequency, periods: axis, columns };
}

/** @throws {AnalysisError} If every one of these series has vintages, and none had been published by `day`. */
export function requireSomeVintage(series: readonly MixedSeries[], day: number | undefined, option?: string): void {
  if (day === undefined || series.length === 0) return;
  const firstVintages = series.flatMap(({ name, vintages }) =>
    vintages && !findVintageInForce(vintages, day) ? [{ name, vintages, ...listVintagePublications(vintages)[0] }] : [],
  );
  if (firstVintages.length < series.length) return;
  const [earliest] = firstVintages.sort((a, b) => a.day - b.day);
  throw new AnalysisError({
    code: 'before-first-vintage',
    message: `${option ? `${option}=` : 'The day '}${formatPeriod(day, 'daily')} is before the first vintage of "${earliest.name}", which is ${formatVintageDate(earliest.vintages, earliest.vintage)}.`,
    remedy: `Choose ${formatPeriod(earliest.day, 'daily')} or a later day, or import earlier vintages.`,
    ...(option && { place: { option } }),
  });
}
