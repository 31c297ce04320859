import { AnalysisError } from '../../contract/errors.ts';
import { normalCdf, studentTCdf } from '../../numerics/distributions/distributions.ts';
import { longRunVariance, type HacKernel } from '../regression/hac.ts';
import { mean } from '../../numerics/statistics.ts';
import { requireForecasts, requireVaryingDifference } from './errors.ts';

export interface MeanDifferenceTest {
  /** Positive when the rival is the better. */
  readonly statistic: number;
  readonly pValue: number;
  readonly meanDifference: number;
  readonly sampleSize: number;
  readonly lags: number;
}

/** Harvey, Leybourne and Newbold's (1997) small-sample factor. */
export function computeHarveyFactor(sampleSize: number, horizon: number): number {
  return Math.sqrt((sampleSize + 1 - 2 * horizon + (horizon * (horizon - 1)) / sampleSize) / sampleSize);
}

/**
 * Diebold and Mariano's (1995) test of equal expected loss, k · mean(d) / √(Ω / n), with Harvey's factor k and Ω from
 * h − 1 lags. Two-sided, against Student's t with n − 1 degrees of freedom. Not valid for nested estimated models.
 * @param differences The benchmark's loss less the rival's.
 */
export function computeDieboldMariano(
  differences: Float64Array,
  horizon: number,
  kernel: HacKernel,
): MeanDifferenceTest {
  const sampleSize = differences.length;
  requireForecasts(sampleSize, horizon + 1);
  requireVaryingDifference(differences);
  const variance = longRunVariance(differences, horizon - 1, kernel);
  if (!(variance > 0)) {
    throw new AnalysisError({
      code: 'negative-variance',
      message: `The long-run variance estimate is not positive with the ${kernel} kernel, ${horizon - 1} lags and ${sampleSize} forecasts.`,
      remedy: 'Use the "bartlett" variance.',
      place: { option: 'variance' },
    });
  }
  const meanDifference = mean(differences);
  const statistic = (computeHarveyFactor(sampleSize, horizon) * meanDifference) / Math.sqrt(variance / sampleSize);
  return {
    statistic,
    pValue: 2 * studentTCdf(-Math.abs(statistic), sampleSize - 1),
    meanDifference,
    sampleSize,
    lags: horizon - 1,
  };
}

/** e₁² − e₂² + (ŷ₁ − ŷ₂)² = 2 e₁ (e₁ − e₂): the loss difference, less the noise of estimating coefficients that are zero. */
export function computeAdjustedLossDifference(benchmarkErrors: Float64Array, rivalErrors: Float64Array): Float64Array {
  return benchmarkErrors.map((error, t) => 2 * error * (error - rivalErrors[t]));
}

/** Clark and West's (2007) test that a larger model adds nothing to one that it nests. One-sided, approximately normal. */
export function computeClarkWest(adjusted: Float64Array, lags: number): MeanDifferenceTest {
  const sampleSize = adjusted.length;
  requireForecasts(sampleSize, Math.max(8, lags + 2));
  requireVaryingDifference(adjusted);
  const meanDifference = mean(adjusted);
  const statistic = meanDifference / Math.sqrt(longRunVariance(adjusted, lags) / sampleSize);
  return { statistic, pValue: normalCdf(-statistic), meanDifference, sampleSize, lags };
}
