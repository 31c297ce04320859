/** Comparative backtests of Nolde and Ziegel (2017): is one method's mean score below another's? */
import { normalQuantile } from '../../../numerics/distributions/distributions.ts';
import { longRunVariance } from '../../regression/hac.ts';
import { dot } from '../../../numerics/linear-algebra/matrix.ts';
import { isConstant, sum, variance } from '../../../numerics/statistics.ts';
import type { Zone } from '../backtests.ts';

/** With fewer days of distress than this, an institution is not compared. */
export const minDistressDayCount = 10;

/**
 * √N mean(d)/s, negative if the method is better; s² is Parzen's long-run variance with bandwidth ⌈2√N⌉. Several series are
 * each divided by their own s and stacked, as if independent. Null if none is long enough and varies.
 * @param differences For each institution, the method's score less the reference's on its days of distress.
 */
export function computeComparativeStatistic(differences: readonly Float64Array[]): number | null {
  const usable = differences.filter((d) => d.length >= minDistressDayCount && !isConstant(d));
  if (usable.length === 0) return null;
  const scaled = usable.map(
    (d) => sum(d) / Math.sqrt(longRunVariance(d, Math.ceil(2 * Math.sqrt(d.length)) - 1, 'parzen')),
  );
  return sum(scaled) / Math.sqrt(sum(usable.map((d) => d.length)));
}

/** One institution's days of distress, for a method against a reference. */
export interface ScoreComparison {
  /** The index of each day in the calendar that all institutions share. */
  readonly days: readonly number[];
  /** The method's score less the reference's. */
  readonly scoreDifferences: Float64Array;
  /** The method's forecast less the reference's. */
  readonly forecastDifferences: Float64Array;
}

/**
 * The same comparison, clustered by date: institutions are scaled by the size of their forecast differences Δ and summed
 * within each day. Score differences are about Δ (p₂ − 1{exceeded}), so with few exceedances their sample variance is
 * far too small. The variance is therefore at least (1 − p₂) Σ p Δ², its value if both methods have the stated rate. A
 * day's probability p of an exceedance is taken to be proportional to the number of institutions in distress.
 */
export function computeClusteredComparison(comparisons: readonly ScoreComparison[], tail: number): number | null {
  const totalsByDay = new Map<number, { score: number; forecast: number; count: number }>();
  for (const { days, scoreDifferences, forecastDifferences } of comparisons) {
    const scale = Math.sqrt(dot(forecastDifferences, forecastDifferences) / days.length);
    if (days.length < minDistressDayCount || scale === 0) continue;
    days.forEach((day, t) => {
      const { score = 0, forecast = 0, count = 0 } = totalsByDay.get(day) ?? {};
      totalsByDay.set(day, {
        score: score + scoreDifferences[t] / scale,
        forecast: forecast + forecastDifferences[t] / scale,
        count: count + 1,
      });
    });
  }
  if (totalsByDay.size === 0) return null;
  const totals = [...totalsByDay.values()];
  const [scores, counts] = [totals.map(({ score }) => score), totals.map(({ count }) => count)];
  const probabilityPerCount = (tail * sum(counts)) / dot(counts, counts);
  const nullVariance =
    (1 - tail) * probabilityPerCount * sum(totals.map(({ forecast, count }) => count * forecast ** 2));
  return sum(scores) / Math.sqrt(Math.max((scores.length - 1) * variance(scores), nullVariance));
}

/** By one-sided tests at 10%. */
export function classifyComparativeZone(statistic: number): Zone {
  if (Math.abs(statistic) <= normalQuantile(0.9)) return 'yellow';
  return statistic < 0 ? 'green' : 'red';
}
