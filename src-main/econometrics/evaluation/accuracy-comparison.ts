/** The test behind a competition's significance stars. */
import { isConstant, mean, dropMissing } from '../../numerics/statistics.ts';
import { computeSquaredLossDifference } from './accuracy.ts';
import { computeAdjustedLossDifference } from './diebold-mariano.ts';
import { testUnconditionalAbility, type PredictiveAbilityTest } from './giacomini-white.ts';
import { getMinForecastCount, type Inference } from './inference.ts';

export interface AccuracyComparisonInput {
  /** Outturn less forecast at consecutive origins; NaN where the forecast is not scored. */
  readonly benchmarkErrors: Float64Array;
  readonly rivalErrors: Float64Array;
  readonly horizon: number;
  readonly scheme: 'rolling' | 'expanding';
  /** The model that nests the other, if one does. */
  readonly largerModel?: 'benchmark' | 'rival';
  readonly inference: Inference;
}

/** `statistic` is positive when the rival has the lower mean squared error; `pValue` is two-sided. */
export interface AccuracyComparison extends PredictiveAbilityTest {
  readonly method: 'giacomini-white' | 'diebold-mariano' | 'diebold-mariano-and-clark-west';
}

/**
 * Tests equal mean squared error. On a rolling window, and for models that are not nested, this is the t test of the
 * loss difference. Nested models on an expanding window have two null hypotheses, equal accuracy as estimated and
 * with the true coefficients. The loss difference is centred under the first, and Clark and West's adjusted
 * difference under the second, so both must reject in the same direction: the p-value is the larger of the two.
 * @returns Undefined if there are fewer than `getMinForecastCount(horizon)` forecasts, or the forecasts coincide.
 */
export function compareAccuracy(input: AccuracyComparisonInput): AccuracyComparison | undefined {
  const { benchmarkErrors, rivalErrors, horizon, scheme, largerModel, inference } = input;
  const differences = computeSquaredLossDifference(benchmarkErrors, rivalErrors);
  const scored = dropMissing(differences);
  if (scored.length < getMinForecastCount(horizon) || isConstant(scored)) return undefined;
  const test = testUnconditionalAbility(differences, horizon, inference);
  if (scheme === 'rolling') return { ...test, method: 'giacomini-white' };
  if (!largerModel) return { ...test, method: 'diebold-mariano' };

  const method = 'diebold-mariano-and-clark-west';
  const adjusted =
    largerModel === 'rival'
      ? computeAdjustedLossDifference(benchmarkErrors, rivalErrors)
      : computeAdjustedLossDifference(rivalErrors, benchmarkErrors).map((value) => -value);
  const scoredAdjusted = dropMissing(adjusted);
  if (mean(scoredAdjusted) * test.statistic <= 0) return { ...test, method, pValue: 1 };
  const adjustedPValue = isConstant(scoredAdjusted) ? 0 : testUnconditionalAbility(adjusted, horizon, inference).pValue;
  return { ...test, method, pValue: Math.max(test.pValue, adjustedPValue) };
}
