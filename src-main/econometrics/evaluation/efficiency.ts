import { AnalysisError } from '../../contract/errors.ts';
import { cholesky, inverseQuadraticForm } from '../../numerics/linear-algebra/cholesky.ts';
import { chiSquareTail } from '../../numerics/distributions/distributions.ts';
import { computeFixedBandwidthPValue, longRunVariance, neweyWestSandwich } from '../regression/hac.ts';
import { leastSquares } from '../regression/least-squares.ts';
import { at, fromColumns } from '../../numerics/linear-algebra/matrix.ts';
import { isConstant, mean, variance } from '../../numerics/statistics.ts';
import { requireForecasts } from './errors.ts';
import { createCosineEstimator, testZeroMeans } from './inference.ts';
import type { WaldTest } from '../regression/wald-test.ts';

export interface CoefficientEstimate {
  readonly estimate: number;
  readonly standardError: number;
}

function createExactFitError(): AnalysisError {
  return new AnalysisError({
    code: 'exact-forecast',
    message:
      'The outturn is an exact linear function of the forecast, so the residual variance is zero and the test is undefined.',
    remedy: 'Check that the forecast and the outturn are different columns.',
  });
}

/** The mean of outturn less forecast over its Newey–West standard error, with a two-sided fixed-b p-value. */
export function testForecastBias(errors: Float64Array, lags: number): CoefficientEstimate & { pValue: number } {
  requireForecasts(errors.length, Math.max(8, lags + 2));
  if (isConstant(errors)) throw createExactFitError();
  const [estimate, standardError] = [mean(errors), Math.sqrt(longRunVariance(errors, lags) / errors.length)];
  return {
    estimate,
    standardError,
    pValue: computeFixedBandwidthPValue(estimate / standardError, errors.length, lags),
  };
}

export interface MincerZarnowitz {
  readonly intercept: CoefficientEstimate;
  readonly slope: CoefficientEstimate;
  readonly statistic: number;
  readonly pValue: number;
}

/** Regresses the outturn on a constant and the forecast, and tests for (0, 1): Wald, Newey–West, χ² with 2 degrees of freedom. */
export function testMincerZarnowitz(actual: Float64Array, forecast: Float64Array, lags: number): MincerZarnowitz {
  requireForecasts(actual.length, Math.max(8, lags + 2));
  const x = fromColumns([forecast.map(() => 1), forecast]);
  const fit = leastSquares(x, fromColumns([actual]), ['constant', 'forecast']);
  const covariance = neweyWestSandwich(x, fit, lags);
  const factor = cholesky(covariance);
  if (!factor || variance(fit.residuals.data) < 1e-24 * variance(actual)) throw createExactFitError();
  const [intercept, slope] = [0, 1].map((j) => ({
    estimate: fit.coefficients.data[j],
    standardError: Math.sqrt(at(covariance, j, j)),
  }));
  const statistic = inverseQuadraticForm(factor, [intercept.estimate, slope.estimate - 1]);
  return { intercept, slope, statistic, pValue: chiSquareTail(statistic, 2) };
}

/** The number of past forecasts that the instrument of `testEfficiency` averages. */
const instrumentMemory = 8;

/**
 * Tests intercept 0 and slope 1 through the moments e(t) and e(t) z(t), with a cosine covariance. The instrument z(t) is
 * the sign of the forecast less an exponentially weighted mean of the forecasts so far. The regression's own instrument,
 * the forecast less its whole-sample mean, is correlated with past errors, which biases the slope of a persistent series.
 */
export function testEfficiency(errors: Float64Array, forecast: Float64Array, horizon: number): WaldTest | undefined {
  let level = 0;
  const products = errors.map((error, t) => {
    level += (forecast[t] - level) / Math.min(t + 1, instrumentMemory);
    return error * Math.sign(forecast[t] - level);
  });
  return testZeroMeans(fromColumns([errors, products]), createCosineEstimator(errors.length, horizon, 2));
}
