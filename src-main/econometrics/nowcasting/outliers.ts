/** The rule that keeps episodes such as the spring of 2020 out of estimation. Nowcasts still use every value. */
import { column, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { dropMissing, quantiles, range } from '../../numerics/statistics.ts';
import { changeWeights, listObservedRows, type Panel } from './panel.ts';

/** Distances from the median, in interquartile ranges. */
const thresholds = { month: 5, singleValue: 10, unpublishedEpisode: 15 };
const minExtremeShare = 0.2;

export interface Exclusions {
  /** The monthly periods in which every series is excluded. */
  readonly months: readonly number[];
  /** How many values are excluded, in those months or singly. */
  readonly valueCount: number;
}

export const noExclusions: Exclusions = { months: [], valueCount: 0 };

/** By series, each value's distance from the median in interquartile ranges; 0 if that range is 0, NaN if missing. */
function computeDistances(values: Matrix): Float64Array[] {
  return range(0, values.columns - 1).map((j) => {
    const series = column(values, j);
    const [lower, median, upper] = quantiles(dropMissing(series), [0.25, 0.5, 0.75]);
    return series.map((value) => Math.abs(value - median) / (upper > lower ? upper - lower : Infinity));
  });
}

/**
 * Excludes (1) each month in which at least 20% of the observed monthly series lie over 5 interquartile ranges from their
 * medians, (2) the quarterly values whose five months include one, and (3) single values over 10 ranges.
 * @param confirmingSeries For a model of a few indicators, where one strike would otherwise count as an episode: a
 * quarterly series that must confirm a month, by a value over 10 ranges. The months after its last value are confirmed
 * together, by one monthly value over 15 ranges among them. Rule (3) is then off.
 */
export function excludeOutliers(panel: Panel, confirmingSeries?: number): { panel: Panel; exclusions: Exclusions } {
  const { firstMonth, series, values } = panel;
  const distances = computeDistances(values);
  const monthly = distances.filter((_, j) => !series[j].isQuarterly);
  const span = changeWeights.length;
  const lastPublishedRow =
    confirmingSeries === undefined ? -1 : (listObservedRows(values, confirmingSeries).at(-1) ?? -1);
  const isEpisodeUnpublished = monthly.some((each) =>
    each.subarray(lastPublishedRow + 1).some((distance) => distance > thresholds.unpublishedEpisode),
  );
  const isConfirmed = (t: number): boolean =>
    confirmingSeries === undefined ||
    (isEpisodeUnpublished && t > lastPublishedRow) ||
    distances[confirmingSeries].subarray(t, t + span).some((distance) => distance > thresholds.singleValue);
  const extremeRows = range(0, values.rows - 1).filter((t) => {
    let [observedCount, extremeCount] = [0, 0];
    for (const each of monthly) {
      if (!Number.isNaN(each[t])) observedCount++;
      if (each[t] > thresholds.month) extremeCount++;
    }
    return extremeCount > 0 && extremeCount / observedCount >= minExtremeShare && isConfirmed(t);
  });
  const data = values.data.slice();
  let valueCount = 0;
  const excludeValue = (t: number, j: number): void => {
    if (t >= values.rows || Number.isNaN(data[t * values.columns + j])) return;
    data[t * values.columns + j] = NaN;
    valueCount++;
  };
  series.forEach(({ isQuarterly }, j) => {
    for (const t of extremeRows) for (let lead = 0; lead < (isQuarterly ? span : 1); lead++) excludeValue(t + lead, j);
    if (confirmingSeries !== undefined) return;
    for (let t = 0; t < values.rows; t++) if (distances[j][t] > thresholds.singleValue) excludeValue(t, j);
  });
  return {
    panel: { ...panel, values: { ...values, data } },
    exclusions: { months: extremeRows.map((t) => firstMonth + t), valueCount },
  };
}
