import type { Cell, Table } from '../../../contract/result.ts';
import type { CoefficientEstimate } from '../../../econometrics/evaluation/efficiency.ts';
import { createCosineEstimator } from '../../../econometrics/evaluation/inference.ts';
import { describeEstimator } from '../../../models/inference-option.ts';
import { formatForecastSet, type ForecastSet } from '../forecast-set.ts';
import type { EfficiencyTests } from './statistics.ts';

export function buildEfficiencyTestsTable(
  set: ForecastSet,
  tests: readonly EfficiencyTests[],
  lags: number,
  isAsymptotic: boolean,
): Table {
  const buildCell = (value: CoefficientEstimate | undefined, smallSampleError?: number): Cell =>
    value ? { value: value.estimate, standardError: isAsymptotic ? value.standardError : smallSampleError } : null;
  const method = isAsymptotic
    ? `against χ² with 2 degrees of freedom. Newey–West standard errors in brackets, ${lags} lags`
    : `and asks whether a constant, or the forecast's being above its recent mean, predicts the error. Standard error in brackets; ${describeEstimator(createCosineEstimator(set.actual.length, set.horizon))}`;
  return {
    id: 'efficiency-tests',
    title: 'Bias and efficiency',
    columns: [
      { label: 'Forecast' },
      { label: 'Mean error' },
      { label: 'p-value', format: 'p-value' },
      { label: 'Intercept' },
      { label: 'Slope', decimals: 3 },
      { label: 'Wald', decimals: 2 },
      { label: 'p-value', format: 'p-value' },
    ],
    rows: tests.map(({ bias, mincerZarnowitz: fit }, index) => [
      set.forecasts[index].label,
      buildCell(bias, bias.smallSample?.standardError),
      bias.pValue,
      buildCell(fit?.intercept),
      buildCell(fit?.slope),
      (isAsymptotic ? fit : fit?.smallSample)?.statistic ?? null,
      fit?.pValue ?? null,
    ]),
    note: `${formatForecastSet(set)}, taken as they were made. A positive mean error is a forecast that was too low. The regression is of the outturn on the forecast, if that varies; the Wald test is of intercept 0 and slope 1, ${method}.`,
  };
}
