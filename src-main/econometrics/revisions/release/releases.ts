/**
 * The data of release-based estimation (Galvão 2017), arranged by the period that they measure. The paper stacks them
 * by the date of publication, which puts q lags in the state. The order does not change a joint density, and in this
 * one no lag is needed.
 */
import { column, fromColumns, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { dropMissing, standardDeviation } from '../../../numerics/statistics.ts';

export interface RevisedSeries {
  /** Its index among the model's observed series. */
  readonly series: number;
  /** Element v − 1 is release v, with NaN where it is not published. The last counts as the truth. */
  readonly releases: readonly Float64Array[];
}

export interface EarlyRelease {
  readonly series: number;
  /** From 1. */
  readonly release: number;
  readonly values: Float64Array;
}

/** Matrices have a row for each period and a column for each observed series. */
export interface ReleaseData {
  /** NaN where the truth is not known. */
  readonly truths: Matrix;
  /** The truths, with the latest vintage where they are not known. */
  readonly provisional: Matrix;
  /** The releases that differ from the truth. */
  readonly early: readonly EarlyRelease[];
}

interface Arrangement {
  /** The first periods, of which only the truth is used. */
  readonly unscored: number;
  /** Whether a period whose truth is unknown keeps its newest release alone. */
  readonly newestOnly: boolean;
}

const isKnown = (value: number): boolean => !Number.isNaN(value);

/** Release less truth: NaN unless both are known. */
export function computeReleaseErrors({ series, values }: EarlyRelease, truths: Matrix): Float64Array {
  return values.map((value, t) => value - truths.data[t * truths.columns + series]);
}

/** The periods before the first with a release q are older than the vintages, so their latest value is a later release. */
function getTrueValues({ releases }: RevisedSeries, latest: Float64Array): Float64Array {
  const truth = releases[releases.length - 1].slice();
  truth.set(latest.subarray(0, Math.max(0, truth.findIndex(isKnown))));
  return truth;
}

function isNeverRevised(values: Float64Array, truth: Float64Array): boolean {
  const revisions = dropMissing(values.map((value, t) => value - truth[t]));
  const rounding = 1e-9 * standardDeviation(dropMissing(truth));
  return revisions.length > 1 && revisions.every((revision) => Math.abs(revision) <= rounding);
}

/**
 * A release that has never been revised is taken as the truth, which is the limit as its noise vanishes.
 * @param latest The latest vintage of every observed series.
 */
export function arrangeReleases(
  latest: Matrix,
  revised: readonly RevisedSeries[],
  { unscored, newestOnly }: Arrangement,
): ReleaseData {
  const columns = Array.from({ length: latest.columns }, (_, j) => column(latest, j));
  const early = revised.flatMap((each) => {
    const { series, releases } = each;
    const published = getTrueValues(each, columns[series]);
    const final = releases.filter((values) => isNeverRevised(values, published));
    const truth = published.map((value, t) => [value, ...final.map((values) => values[t])].find(isKnown) ?? NaN);
    columns[series] = truth;
    const isSuperseded = (v: number, t: number): boolean =>
      newestOnly && !isKnown(truth[t]) && releases.slice(v + 1).some((later) => isKnown(later[t]));
    return releases.slice(0, -1).flatMap((values, v) => {
      if (final.includes(values)) return [];
      return { series, release: v + 1, values: values.map((x, t) => (t < unscored || isSuperseded(v, t) ? NaN : x)) };
    });
  });
  const truths = fromColumns(columns);
  const provisional = { ...truths, data: truths.data.map((value, i) => (isKnown(value) ? value : latest.data[i])) };
  return { truths, provisional, early };
}
