/**
 * Giacomini and White's (2006) tests of equal predictive ability. They compare forecasting methods, estimation error
 * included, so they hold for nested and Bayesian models too, but only if the estimation window does not grow.
 *
 * Both take d(t), the loss difference of the forecasts made at consecutive origins t; NaN where there is none.
 */
import { twoSidedNormalPValue } from '../../numerics/distributions/distributions.ts';
import { bartlettCovariance, computeFixedBandwidthPValue } from '../regression/hac.ts';
import { buildMatrix, column, fromColumns } from '../../numerics/linear-algebra/matrix.ts';
import { isConstant, mean, dropMissing, range, sum } from '../../numerics/statistics.ts';
import { createConstantLossDifferenceError, requireForecasts, requireVaryingDifference } from './errors.ts';
import { createCosineEstimator, testZeroMeans, type Inference } from './inference.ts';
import { computeWaldTest } from '../regression/wald-test.ts';

export interface PredictiveAbilityTest {
  readonly statistic: number;
  readonly pValue: number;
  readonly sampleSize: number;
  readonly bartlettLags: number;
}

const minForecastCount = 8;

/**
 * t = mean(d) / √(Ω / n), with Ω the Newey–West variance of d. Two-sided. `asymptotic` has h − 1 lags and the standard
 * normal. `small-sample` has a bandwidth of 1.3 √n, but at least 2h, and the fixed-b distribution that goes with it.
 */
export function testUnconditionalAbility(
  differences: Float64Array,
  horizon: number,
  inference: Inference,
): PredictiveAbilityTest {
  const present = dropMissing(differences);
  const sampleSize = present.length;
  const lags =
    (inference === 'asymptotic' ? horizon : Math.max(Math.ceil(1.3 * Math.sqrt(sampleSize)), 2 * horizon)) - 1;
  requireForecasts(sampleSize, Math.max(minForecastCount, lags + 2));
  requireVaryingDifference(present);
  const average = mean(present);
  const centred = differences.map((value) => (Number.isNaN(value) ? 0 : value - average));
  const [variance] = bartlettCovariance(fromColumns([centred]), lags, sampleSize).data;
  const statistic = average / Math.sqrt(variance / sampleSize);
  const pValue =
    inference === 'asymptotic'
      ? twoSidedNormalPValue(statistic)
      : computeFixedBandwidthPValue(statistic, sampleSize, lags);
  return { statistic, pValue, sampleSize, bartlettLags: lags };
}

/**
 * Tests whether d(t − h), the last difference known at origin t, and a constant predict d(t).
 *
 * `asymptotic`: with z(t) = (1, d(t − h))′ d(t), n z̄′ Ω⁻¹ z̄ is χ² with two degrees of freedom. Ω is the Newey–West
 * covariance of z with h − 1 lags, not centred, as its mean is zero under the null.
 *
 * `small-sample`: the instrument is the sign of d(t − h), since the product of two loss differences is too heavy-tailed
 * for a normal approximation, and Ω is the equal-weighted cosine covariance, with its F distribution.
 */
export function testConditionalAbility(
  differences: Float64Array,
  horizon: number,
  inference: Inference,
): PredictiveAbilityTest {
  const lags = horizon - 1;
  const known = differences.map((value, t) => (t < horizon || Number.isNaN(value) ? NaN : differences[t - horizon]));
  const rows = range(0, known.length - 1).filter((t) => !Number.isNaN(known[t]));
  const sampleSize = rows.length;
  requireForecasts(sampleSize, Math.max(minForecastCount, lags + 2));
  if (inference === 'small-sample') {
    const signs = rows.map((t) => Math.sign(known[t]));
    // If one forecast won at every date, the sign repeats the constant.
    const momentCount = isConstant(signs) ? 1 : 2;
    const moments = buildMatrix(sampleSize, momentCount, (i, j) => differences[rows[i]] * (j === 0 ? 1 : signs[i]));
    const test = testZeroMeans(moments, createCosineEstimator(sampleSize, horizon, momentCount));
    if (!test) throw createConstantLossDifferenceError();
    return { statistic: test.statistic, pValue: test.pValue, sampleSize, bartlettLags: 0 };
  }
  const moments = buildMatrix(differences.length, 2, (t, j) =>
    Number.isNaN(known[t]) ? 0 : differences[t] * (j === 0 ? 1 : known[t]),
  );
  const means = [0, 1].map((j) => sum(column(moments, j)) / sampleSize);
  const test = computeWaldTest(means, bartlettCovariance(moments, lags, sampleSize), sampleSize);
  if (!test) throw createConstantLossDifferenceError();
  return { statistic: test.statistic, pValue: test.pValue, sampleSize, bartlettLags: lags };
}
