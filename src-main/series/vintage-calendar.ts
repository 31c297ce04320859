/**
 * Which vintage was in force when. Time is counted in days, and a vintage dated by its month, quarter or year counts as
 * published in the middle of it. So the vintage of a quarter is the one in force on the 15th of its second month.
 */
import type { Column, Frame, Vintages } from '../contract/data.ts';
import { formatPeriod, isRegular, periodsPerYear, type Frequency } from '../contract/periods.ts';
import { getFirstDay, getMiddleDay, getContainingPeriod } from './calendar.ts';

export type VintageColumn = Column & { readonly vintages: Vintages };

export function listVintageColumns({ columns }: Pick<Frame, 'columns'>): VintageColumn[] {
  return columns.filter((column): column is VintageColumn => column.vintages !== undefined);
}

/** One vintage's values, on `vintages.periods`. Not a copy. */
export function getVintageValues({ periods, values }: Vintages, vintage: number): Float64Array {
  return values.subarray(vintage * periods.length, (vintage + 1) * periods.length);
}

export function formatVintageDate({ dates, frequency }: Vintages, vintage: number): string {
  return formatPeriod(dates[vintage], frequency);
}

export interface Publication {
  /** An index into the vintages' dates. */
  readonly vintage: number;
  readonly day: number;
  /** The last period for which it has a value. */
  readonly end: number;
}

const publicationCache = new WeakMap<Vintages, readonly Publication[]>();

/** The vintages that hold anything, oldest first. A wholly empty one was never published. */
export function listVintagePublications(vintages: Vintages): readonly Publication[] {
  const { dates, frequency, periods } = vintages;
  const found =
    publicationCache.get(vintages) ??
    Array.from(dates).flatMap((period, vintage) => {
      const last = getVintageValues(vintages, vintage).findLastIndex((value) => !Number.isNaN(value));
      return last < 0 ? [] : [{ vintage, day: getMiddleDay({ frequency, period }), end: periods[last] }];
    });
  publicationCache.set(vintages, found);
  return found;
}

/** The vintage in force on a day; undefined before the first. */
export function findVintageInForce(vintages: Vintages, day: number): Publication | undefined {
  return listVintagePublications(vintages).findLast((publication) => publication.day <= day);
}

/** The first middle of a period that is on or after a day. */
function findNextMiddleDay(day: number, frequency: Frequency): number {
  const period = getContainingPeriod(day, frequency);
  const middle = getMiddleDay({ frequency, period });
  return middle >= day ? middle : getMiddleDay({ frequency, period: period + 1 });
}

/**
 * The as-of day on which the data of all these columns ended exactly at `origin`. That is the middle of the next period
 * if the publication lag is one, and of a later period if it is longer. If no mid-period day qualifies, it is the day
 * of publication.
 * @returns Undefined if there was no such day: the origin precedes the first vintage, is not published yet, or came out
 * together with the period after it.
 */
export function findDayWithDataEndingAt(
  columns: readonly VintageColumn[],
  frequency: Frequency,
  origin: number,
): number | undefined {
  const getLastPeriod = (day: number): number =>
    Math.min(...columns.map(({ vintages }) => findVintageInForce(vintages, day)?.end ?? -Infinity));
  const published = Math.max(
    ...columns.map(
      ({ vintages }) => listVintagePublications(vintages).find(({ end }) => end >= origin)?.day ?? Infinity,
    ),
  );
  if (!Number.isFinite(published)) return undefined;
  return [findNextMiddleDay(published, frequency), published].find((day) => getLastPeriod(day) === origin);
}

/**
 * The as-of day of an origin for a frame: the earliest day on which a series ended there, else the middle of the next
 * period.
 */
export function findFrameOriginDay(frame: Frame, origin: number): number {
  const { frequency } = frame;
  const days = listVintageColumns(frame).flatMap(
    (column) => findDayWithDataEndingAt([column], frequency, origin) ?? [],
  );
  return days.length > 0 ? Math.min(...days) : getMiddleDay({ frequency, period: origin + 1 });
}

/** Of two frequencies, the one with the longer periods. */
export function getCoarserFrequency(a: Frequency, b: Frequency): Frequency {
  const getPeriodsPerYear = (frequency: Frequency): number =>
    isRegular(frequency) ? periodsPerYear[frequency] : Infinity;
  return getPeriodsPerYear(a) <= getPeriodsPerYear(b) ? a : b;
}

/** How releases are counted: once in each period of the data, or once in each vintage if those are rarer. */
export interface ReleaseCalendar {
  /** What one step from a release to the next is. */
  readonly frequency: Frequency;
  /** The usual number of periods from a vintage's last value to its own date. */
  readonly lag: number;
  /** The index of the vintage that holds a release of a period; undefined if it is not among the vintages. */
  findVintageIndex(period: number, release: number): number | undefined;
}

/** The most frequent value; the smaller one in a tie. */
function findMode(values: readonly number[]): number | undefined {
  const groups = [...Map.groupBy(values, (value) => value).values()];
  return groups.sort((a, b) => b.length - a.length || a[0] - b[0]).at(0)?.[0];
}

/** Daily data have no regular release schedule, so each vintage is one release. */
function createDailyCalendar(known: readonly Publication[]): ReleaseCalendar {
  return {
    frequency: 'daily',
    lag: findMode(known.map(({ day, end }) => day - end)) ?? 1,
    findVintageIndex(period, release) {
      const first = known.findIndex(({ end }) => end >= period);
      return first < 0 || period < known[0].end ? undefined : known.at(first + release - 1)?.vintage;
    },
  };
}

/**
 * Release 1 of a period is in the vintage in force when the usual publication lag has passed, and each later release is
 * one step on. A value that came out late therefore has no first release, and keeps the numbers of its later ones.
 * @param frequency Of the data.
 * @param until The as-of day. Later vintages are ignored.
 */
export function createReleaseCalendar(vintages: Vintages, frequency: Frequency, until = Infinity): ReleaseCalendar {
  const known = listVintagePublications(vintages).filter(({ day }) => day <= until);
  if (!isRegular(frequency) || known.length === 0) return createDailyCalendar(known);
  const step = getCoarserFrequency(frequency, vintages.frequency);
  const getRoundDay = (round: number): number => getMiddleDay({ frequency: step, period: round });
  const first = getContainingPeriod(known[0].day, step);
  const last = getContainingPeriod(Number.isFinite(until) ? until : known[known.length - 1].day, step);
  const rounds = Array.from({ length: last - first + 1 }, (_, i) =>
    findVintageInForce(vintages, Math.min(until, getRoundDay(first + i))),
  );
  const lags = rounds.flatMap((publication, i) =>
    publication && publication !== rounds[i - 1]
      ? [getContainingPeriod(getRoundDay(first + i), frequency) - publication.end]
      : [],
  );
  const lag = findMode(lags) ?? 1;
  const lastRound = getContainingPeriod(findNextMiddleDay(known[known.length - 1].day, step), step);
  return {
    frequency: step,
    lag,
    findVintageIndex(period, release) {
      const due = findNextMiddleDay(getFirstDay({ frequency, period: period + lag }), step);
      const round = getContainingPeriod(due, step) + release - 1;
      return round < first || round > lastRound ? undefined : rounds.at(round - first)?.vintage;
    },
  };
}
