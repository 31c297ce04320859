/** All that a model may see at one origin. It is plain data, and the cache key of the task that fits the model. */
import type { Frame, Transform } from '../contract/data.ts';
import { AnalysisError } from '../contract/errors.ts';
import { range } from '../numerics/statistics.ts';
import { findCommonRows, findRowAtOrAfter, sliceFrame } from '../series/frame.ts';
import { countRowsPerYear } from '../series/measures.ts';
import {
  buildFrameAsOf,
  getPublishedValues,
  requireSomeVintage,
  type MonthRange,
} from '../series/mixed-frequency/as-of.ts';
import type { MixedSeries } from '../series/mixed-frequency/mixed-data.ts';
import { alignToAxis } from '../series/vintage-assembly.ts';
import type { PointAndDistribution } from './prediction.ts';

/** The forecasts of one member of a combination. */
export interface MemberForecasts {
  /** By target and horizon, at the origin. */
  readonly predictions: readonly (readonly PointAndDistribution[])[];
  /** By target and horizon: the point forecast made at each row of the window; NaN where there is none. */
  readonly earlier: readonly (readonly Float64Array[])[];
}

/** A target before its transformation, over the last two years up to the origin. */
interface TargetHistory {
  readonly transform: Transform;
  readonly levels: Float64Array;
}

/** It holds dates and no row numbers, so a longer history leaves it unchanged. */
export interface InformationSet {
  /** In real time, the as-of date of the data, as a daily period. */
  readonly asOf?: number;
  /** The last period in which every target is observed. Horizon h is h rows after it. */
  readonly origin: number;
  /**
   * Copies of the transformed series, one frame for each frequency, the targets' first. They are as ragged as they
   * were: a late series ends before the origin, and an early one has rows after it.
   */
  readonly frames: readonly Frame[];
  /** By target. */
  readonly targetHistories: readonly TargetHistory[];
  /** For the series that the forecaster declares, on the window's rows: element v − 1 is release v. */
  readonly releases: readonly { readonly name: string; readonly known: Float64Array[] }[];
  /** For a combination. */
  readonly members: readonly MemberForecasts[];
}

export interface MixedQuery {
  /** Quarterly. */
  readonly targets: readonly MixedSeries[];
  /** Of either frequency. */
  readonly series: readonly MixedSeries[];
  /** The as-of day; undefined for the latest values. */
  readonly day: number | undefined;
  readonly months: MonthRange;
  /** The targets' values after this quarter are withheld. */
  readonly lastTargetPeriod?: number;
  /** The option that gave `day`, for error messages. */
  readonly dayOption?: string;
}

/**
 * The quarterly frame, targets first, and the monthly frame, as they stood on a day.
 * @throws {AnalysisError} If the day precedes the first vintage, or the targets have no value by then.
 */
export function buildMixedInformationSet(query: MixedQuery): InformationSet {
  const { targets, series, day, months, lastTargetPeriod = Infinity, dayOption } = query;
  const all = [...new Map([...targets, ...series].map((each) => [each.name, each])).values()];
  for (const group of [...targets.map((target) => [target]), all.slice(targets.length)])
    requireSomeVintage(group, day, dayOption);
  const frames = (['quarterly', 'monthly'] as const).map((frequency) =>
    buildFrameAsOf(
      all.filter((each) => each.frequency === frequency),
      frequency,
      { day, months },
    ),
  );
  const [quarterly] = frames;
  const targetColumns = quarterly.columns.slice(0, targets.length);
  for (const { values } of targetColumns) values.fill(NaN, findRowAtOrAfter(quarterly, lastTargetPeriod + 1));
  const unobserved = targetColumns.find(({ values }) => values.every(Number.isNaN));
  if (unobserved) {
    throw new AnalysisError({
      code: 'no-observations',
      message: `The target "${unobserved.name}" has no value in the sample${day === undefined ? '' : ' that had been published by the as-of day'}.`,
      remedy: 'Choose a later day, or a sample in which it is observed.',
    });
  }
  const { end } = findCommonRows(
    quarterly,
    targets.map(({ name }) => name),
  );
  const origin = quarterly.periods[end - 1];
  const historyPeriods = Int32Array.from(range(origin - 2 * countRowsPerYear('quarterly'), origin));
  const targetHistories = targets.map((target) => {
    const { values, periods } = getPublishedValues(target, day);
    return { transform: target.transform, levels: alignToAxis(values, periods, historyPeriods) };
  });
  return { asOf: day, origin, frames, targetHistories, releases: [], members: [] };
}

/** The targets' frame, cut at the origin. */
export function getWindow({ frames: [frame], origin }: InformationSet): Frame {
  const end = findRowAtOrAfter(frame, origin + 1);
  return end === frame.periods.length ? frame : sliceFrame(frame, 0, end);
}

/** The first `count` releases of a series: NaN where one was not yet published, in a hole, or before the first vintage. */
export function getReleases({ releases }: InformationSet, name: string, count: number): Float64Array[] {
  const known = releases.find((each) => each.name === name)?.known ?? [];
  if (known.length < count)
    throw new Error(
      `count=${count} releases of ${name} were requested, but Forecaster.releases declares ${known.length}.`,
    );
  return known.slice(0, count);
}
