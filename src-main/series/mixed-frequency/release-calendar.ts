/** The day on which each value was, or is expected to be, first published. */
import { getFirstDay } from '../calendar.ts';
import { listVintagePublications } from '../vintage-calendar.ts';
import { range } from '../../numerics/statistics.ts';
import { findLastPublishedPeriod } from './as-of.ts';
import { defaultPublicationLagDays, type MixedFrequency, type MixedSeries } from './mixed-data.ts';

export interface Release {
  readonly series: string;
  readonly frequency: MixedFrequency;
  readonly period: number;
  readonly day: number;
}

/** How many of a series' latest releases its usual lag is estimated from. */
const recentReleaseCount = 12;

function getLastDay(frequency: MixedFrequency, period: number): number {
  return getFirstDay({ frequency, period: period + 1 }) - 1;
}

/** With vintages, the values of the first one have no known day of release. */
function listSeriesReleases(series: MixedSeries): Release[] {
  const { name, frequency, vintages, periods, values, publicationLagDays = 0 } = series;
  if (!vintages) {
    return Array.from(periods)
      .filter((_, row) => !Number.isNaN(values[row]))
      .map((period) => ({ series: name, frequency, period, day: getLastDay(frequency, period) + publicationLagDays }));
  }
  const publications = listVintagePublications(vintages);
  let lastPeriod = publications[0].end;
  return publications.flatMap(({ day, end }) => {
    const added = range(lastPeriod + 1, end);
    lastPeriod = Math.max(lastPeriod, end);
    return added.map((period) => ({ series: name, frequency, period, day }));
  });
}

/** The releases on the days after `after` up to `until`, the earliest first. */
export function listReleases(series: readonly MixedSeries[], { after = -Infinity, until = Infinity } = {}): Release[] {
  return series
    .flatMap(listSeriesReleases)
    .filter(({ day }) => day > after && day <= until)
    .sort((a, b) => a.day - b.day);
}

/** The ascending days on which these series changed: their vintages' days, or else their releases'. */
export function listVintageDays(series: readonly MixedSeries[]): number[] {
  const days = series.flatMap((each) =>
    (each.vintages ? listVintagePublications(each.vintages) : listSeriesReleases(each)).map(({ day }) => day),
  );
  return [...new Set(days)].sort((a, b) => a - b);
}

/**
 * Days from a period's end to its release, by the vintages up to `day`. A vintage can only overstate a lag, so this is
 * the lower quartile of the recent ones. Without a release between vintages it is the age of the last value.
 */
function estimatePublicationLag(series: MixedSeries, day: number): number {
  if (!series.vintages) return series.publicationLagDays ?? defaultPublicationLagDays;
  const { frequency } = series;
  const known = listVintagePublications(series.vintages).filter((publication) => publication.day <= day);
  const lags = known
    .filter(({ end }, i) => i === 0 || end > known[i - 1].end)
    .slice(-recentReleaseCount)
    .map((publication) => publication.day - getLastDay(frequency, publication.end))
    .sort((a, b) => a - b);
  return lags[Math.floor(lags.length / 4)] ?? defaultPublicationLagDays;
}

/** A series whose next value is overdue by more days than this is taken to be discontinued. */
const maxOverdueDays = 120;

/**
 * The releases that are expected after `day` and up to `until`, the earliest first, from what was known on `day`. One
 * that is overdue is expected on the next day.
 */
export function listExpectedReleases(series: readonly MixedSeries[], day: number, until: number): Release[] {
  const releases: Release[] = [];
  for (const each of series) {
    const { name, frequency } = each;
    const [lastPeriod, lag] = [findLastPublishedPeriod(each, day), estimatePublicationLag(each, day)];
    if (lastPeriod === undefined || getLastDay(frequency, lastPeriod + 1) + lag < day - maxOverdueDays) continue;
    for (let period = lastPeriod + 1; getLastDay(frequency, period) + lag <= until; period++)
      releases.push({ series: name, frequency, period, day: Math.max(day + 1, getLastDay(frequency, period) + lag) });
  }
  return releases.filter((release) => release.day <= until).sort((a, b) => a.day - b.day);
}
