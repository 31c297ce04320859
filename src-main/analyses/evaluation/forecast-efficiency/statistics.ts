import {
  testForecastBias,
  testMincerZarnowitz,
  testEfficiency,
  type CoefficientEstimate,
  type MincerZarnowitz,
} from '../../../econometrics/evaluation/efficiency.ts';
import {
  createCosineEstimator,
  getMinForecastCount,
  testZeroMean,
} from '../../../econometrics/evaluation/inference.ts';
import { isConstant } from '../../../numerics/statistics.ts';
import type { ForecastSet, NamedForecast } from '../forecast-set.ts';

export interface EfficiencyTests {
  readonly bias: CoefficientEstimate & PValues<{ readonly standardError: number }>;
  readonly mincerZarnowitz: (Omit<MincerZarnowitz, 'pValue'> & PValues<{ readonly statistic: number }>) | null;
}

interface PValues<SmallSampleTest> {
  /** Null if there are too few forecasts for a verdict. */
  readonly pValue: number | null;
  readonly asymptoticPValue: number;
  readonly smallSample: SmallSampleTest | null;
}

export function testForecastEfficiency(
  set: ForecastSet,
  { values, errors }: NamedForecast,
  lags: number,
  isAsymptotic: boolean,
): EfficiencyTests {
  const isTestable = !isAsymptotic && errors.length >= getMinForecastCount(set.horizon);
  const choosePValue = <Test extends { pValue: number }>(
    asymptoticPValue: number,
    test: Test | undefined,
  ): PValues<Test> => ({
    pValue: isAsymptotic ? asymptoticPValue : (test?.pValue ?? null),
    asymptoticPValue,
    smallSample: test ?? null,
  });
  const bias = testForecastBias(errors, lags);
  const fit = isConstant(values) ? null : testMincerZarnowitz(set.actual, values, lags);
  const estimator = createCosineEstimator(errors.length, set.horizon);
  return {
    bias: { ...bias, ...choosePValue(bias.pValue, isTestable ? testZeroMean(errors, estimator) : undefined) },
    mincerZarnowitz: fit && {
      ...fit,
      ...choosePValue(fit.pValue, isTestable ? testEfficiency(errors, values, set.horizon) : undefined),
    },
  };
}
