import { chiSquareTail } from '../../numerics/distributions/distributions.ts';
import { longRunVariance } from '../regression/hac.ts';
import { mean, sum } from '../../numerics/statistics.ts';
import { computeBinomialPValue } from './binomial-test.ts';
import {
  computeQuantileShares,
  computeScoreAutocorrelations,
  estimateSerialDependence,
} from './score-autocorrelation.ts';

/**
 * Kupiec's likelihood-ratio test that outturns fall below a quantile with probability τ. Forecasts past one step
 * overlap, so the statistic is divided by the hits' long-run variance over their variance: at least 1 and at most the
 * horizon, which it is taken to be if the hits never vary.
 * @param hits 1 where the outturn was below the quantile, else 0.
 */
export function computeHitRateTest(
  hits: Float64Array,
  tau: number,
  horizon: number,
): { statistic: number; pValue: number } {
  const rate = mean(hits);
  const computeTerm = (observed: number, expected: number): number =>
    observed === 0 ? 0 : observed * Math.log(observed / expected);
  const ratio = 2 * hits.length * (computeTerm(rate, tau) + computeTerm(1 - rate, 1 - tau));
  const hasVariation = rate > 0 && rate < 1;
  const overlap = hasVariation ? longRunVariance(hits, horizon - 1, 'truncated') / (rate * (1 - rate)) : horizon;
  const statistic = Math.max(0, ratio) / Math.min(horizon, Math.max(1, overlap));
  return { statistic, pValue: chiSquareTail(statistic, 1) };
}

/**
 * The same test with an exact p-value. Past one step the count of hits is beta-binomial, with the variance that the
 * autocorrelation of all the errors implies at the lags over which forecasts overlap.
 * @param errors The outturn less the quantile forecast, in time order.
 */
export function computeExactHitRateTest(
  errors: Float64Array,
  tau: number,
  horizon: number,
): { statistic: number; pValue: number } {
  const hits = errors.map((error) => Number(error < 0));
  const autocorrelations = computeScoreAutocorrelations(
    computeQuantileShares(tau),
    estimateSerialDependence(errors, 1),
  );
  const designEffect =
    1 + 2 * sum(autocorrelations.slice(0, horizon - 1).map((value, i) => value * (1 - (i + 1) / errors.length)));
  return {
    ...computeHitRateTest(hits, tau, horizon),
    pValue: computeBinomialPValue(sum(hits), hits.length, tau, Math.min(horizon, designEffect)),
  };
}
