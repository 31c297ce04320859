/** How a result lists and shades the extreme periods that its models scaled. */
import type { Layer } from '../contract/chart.ts';
import { formatPeriod, type Frequency } from '../contract/periods.ts';
import type { Table } from '../contract/result.ts';
import type { ExtremePeriod } from '../models/volatility.ts';
import { formatList } from '../presentation/text.ts';

interface PeriodGroup {
  readonly period: number;
  /** The most extreme first. */
  readonly series: readonly string[];
  readonly scale: number;
}

const maxNamedPeriods = 12;
const maxTableRows = 30;

/** Ascending by period. Entries may repeat, as they do when several models or windows scale one series. */
function groupByPeriod(extremes: readonly ExtremePeriod[]): PeriodGroup[] {
  const bySize = extremes.toSorted((a, b) => b.scale - a.scale);
  return Array.from(
    Map.groupBy(bySize, ({ period }) => period),
    ([period, entries]) => ({
      period,
      series: [...new Set(entries.map(({ series }) => series))],
      scale: entries[0].scale,
    }),
  ).sort((a, b) => a.period - b.period);
}

/** Consecutive periods as inclusive ranges. */
function groupIntoRanges(periods: readonly number[]): { from: number; to: number }[] {
  const ranges: { from: number; to: number }[] = [];
  for (const period of [...new Set(periods)].sort((a, b) => a - b)) {
    const last = ranges.at(-1);
    if (last?.to === period - 1) last.to = period;
    else ranges.push({ from: period, to: period });
  }
  return ranges;
}

/** For example `2008Q4 and 2020Q1 to 2020Q3`. */
export function formatPeriodRanges(periods: readonly number[], frequency: Frequency, maxRanges = 6): string {
  const labels = groupIntoRanges(periods).map(({ from, to }) =>
    [...new Set([from, to])].map((period) => formatPeriod(period, frequency)).join(' to '),
  );
  return formatList(labels, maxRanges);
}

/** The `extremePeriods` field of `values`: each `period` with its `series` and the largest `scale`. */
export function buildExtremePeriodValues(extremes: readonly ExtremePeriod[], frequency: Frequency): object[] {
  return groupByPeriod(extremes).map((group) => ({ ...group, period: formatPeriod(group.period, frequency) }));
}

/** One sentence for a summary, as a list that is empty if nothing was scaled. */
export function describeExtremePeriods(extremes: readonly ExtremePeriod[], frequency: Frequency): string[] {
  if (extremes.length === 0) return [];
  const periods = [...new Set(extremes.map(({ period }) => period))].sort((a, b) => a - b);
  const list =
    periods.length > maxNamedPeriods
      ? `${periods.length} in all, most recently ${formatPeriodRanges(periods.slice(-maxNamedPeriods / 2), frequency)}`
      : formatPeriodRanges(periods, frequency);
  return [`Extreme periods were given less weight: ${list}.`];
}

/** One table, or none if nothing was scaled. */
export function buildExtremePeriodTables(extremes: readonly ExtremePeriod[], frequency: Frequency): Table[] {
  const groups = groupByPeriod(extremes);
  if (groups.length === 0) return [];
  const largest = groups.toSorted((a, b) => b.scale - a.scale).slice(0, maxTableRows);
  const shown = groups.filter((group) => largest.includes(group));
  const truncation = shown.length < groups.length ? ` These are the ${shown.length} largest of ${groups.length}.` : '';
  return [
    {
      id: 'extreme-periods',
      title: 'Extreme periods',
      columns: [{ label: 'Period' }, { label: 'Series' }, { label: 'Largest scale', decimals: 1 }],
      rows: shown.map(({ period, series, scale }) => [formatPeriod(period, frequency), formatList(series, 6), scale]),
      note: `The scale is the size of the period's shock, in usual standard deviations. Such a period has less weight in estimation, and widens the bands that follow it. The options addExtremePeriods, excludeExtremePeriods and volatility change this.${truncation}`,
    },
  ];
}

/** Shading for the extreme periods from `firstPeriod` to `lastPeriod`. */
export function buildExtremePeriodLayers(
  extremes: readonly ExtremePeriod[],
  firstPeriod = -Infinity,
  lastPeriod = Infinity,
): Layer[] {
  const periods = extremes.map(({ period }) => period).filter((each) => each >= firstPeriod && each <= lastPeriod);
  return groupIntoRanges(periods).map((range) => ({ kind: 'shade', name: 'Extreme period', ...range }));
}
