/** The accuracy of the window rules at past origins, against the benchmark window. */
import { computeSquaredLossDifference } from '../../../econometrics/evaluation/accuracy.ts';
import {
  computeUpperPValue,
  createCosineEstimator,
  getMinForecastCount,
  testZeroMean,
  type VarianceEstimator,
} from '../../../econometrics/evaluation/inference.ts';
import type { WindowRule } from '../../../econometrics/forecasting/selection/window-rules.ts';
import { resolveInference } from '../../../models/inference-option.ts';
import { dot } from '../../../numerics/linear-algebra/matrix.ts';
import type { WindowOptions } from './options.ts';

export interface ReplayAccuracy {
  readonly originCount: number;
  readonly benchmarkRmse: number;
  readonly rules: readonly { rule: WindowRule; rmse: number; ratio: number; pValue: number | null }[];
}

/** Undefined if `originCount` is too small for a valid test. */
export function chooseReplayEstimator(originCount: number, options: WindowOptions): VarianceEstimator | undefined {
  const { horizon } = options;
  if (resolveInference(options, 'variance') === 'asymptotic') return { lags: horizon - 1 };
  return originCount < getMinForecastCount(horizon) ? undefined : createCosineEstimator(originCount, horizon);
}

/** The one-sided p-value of a positive mean gain; null if `gains` are constant or too few. */
export function testGains(gains: Float64Array, options: WindowOptions): number | null {
  const estimator = chooseReplayEstimator(gains.length, options);
  const test = estimator && testZeroMean(gains, estimator);
  return test ? computeUpperPValue(test.statistic, estimator) : null;
}

/** @param ruleErrors One for each of `options.rules`, on the origins of `benchmarkErrors`. */
export function measureAccuracy(
  benchmarkErrors: Float64Array,
  ruleErrors: readonly Float64Array[],
  options: WindowOptions,
): ReplayAccuracy {
  const computeRmse = (errors: Float64Array): number => Math.sqrt(dot(errors, errors) / errors.length);
  const benchmarkRmse = computeRmse(benchmarkErrors);
  const rules = options.rules.map((rule, r) => {
    const rmse = computeRmse(ruleErrors[r]);
    const pValue = testGains(computeSquaredLossDifference(benchmarkErrors, ruleErrors[r]), options);
    return { rule, rmse, ratio: rmse / benchmarkRmse, pValue };
  });
  return { originCount: benchmarkErrors.length, benchmarkRmse, rules };
}
