import { dot } from '../../numerics/linear-algebra/matrix.ts';
import { range, sum } from '../../numerics/statistics.ts';
import { createNormalPredictive, predictiveVariance, type Predictive } from './predictive.ts';

export type CombinationRule = 'mean' | 'median' | 'trimmed-mean' | 'inverse-mse' | 'recent-best';

/** Past errors needed before a rule that learns from them departs from equal weights. */
export const minPastErrorCount = 8;

export const usesPastErrors = (rule: CombinationRule): boolean => rule === 'inverse-mse' || rule === 'recent-best';

/** Equal weights on the forecasts that are left when `dropped` are taken from each end. */
function computeTrimmedWeights(points: readonly number[], dropped: number): number[] {
  const ranked = [...points.keys()].sort((a, b) => points[a] - points[b]);
  const kept = ranked.slice(dropped, points.length - dropped);
  return points.map((_, i) => (kept.includes(i) ? 1 / kept.length : 0));
}

/**
 * Weights that add up to one. `inverse-mse` is Bates and Granger's (1969) rule without covariances.
 * @param errors For each forecast, those known at the origin, oldest first; only dates that all have are used.
 * @param discount The weight of a squared error is this to the power of its age.
 */
export function computeCombinationWeights(
  rule: CombinationRule,
  points: readonly number[],
  errors: readonly Float64Array[],
  discount: number,
): number[] {
  const count = points.length;
  if (rule === 'median') return computeTrimmedWeights(points, Math.floor((count - 1) / 2));
  if (rule === 'trimmed-mean') return computeTrimmedWeights(points, count > 2 ? 1 : 0);
  const last = errors[0].length - 1;
  const dates = range(0, last).filter((t) => errors.every((own) => !Number.isNaN(own[t])));
  if (rule === 'mean' || dates.length < minPastErrorCount) return computeTrimmedWeights(points, 0);
  const losses = errors.map((own) => sum(dates.map((t) => discount ** (last - t) * own[t] ** 2)));
  const minLoss = Math.min(...losses);
  const rawWeights = losses.map((loss) =>
    rule === 'recent-best' || minLoss === 0 ? Number(loss === minLoss) : minLoss / loss,
  );
  return rawWeights.map((rawWeight) => rawWeight / sum(rawWeights));
}

/** The weighted forecast. If all have distributions, it gets the normal with the variance of their weighted mixture. */
export function combineForecasts(
  forecasts: readonly { readonly point: number; readonly distribution?: Predictive }[],
  weights: readonly number[],
): { point: number; distribution?: Predictive } {
  const point = dot(
    weights,
    forecasts.map((forecast) => forecast.point),
  );
  const spreads = forecasts.map((forecast, i) =>
    weights[i] === 0
      ? 0
      : (forecast.distribution ? predictiveVariance(forecast.distribution) : NaN) + (forecast.point - point) ** 2,
  );
  const variance = dot(weights, spreads);
  return Number.isFinite(variance)
    ? { point, distribution: createNormalPredictive(point, Math.sqrt(variance)) }
    : { point };
}
