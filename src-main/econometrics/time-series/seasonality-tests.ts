/** Tests of seasonality in a series' changes, which allow for autoregressive lags and for extreme periods. */
import { chiSquareTail } from '../../numerics/distributions/distributions.ts';
import { column, columnMatrix, sliceColumns } from '../../numerics/linear-algebra/matrix.ts';
import { range } from '../../numerics/statistics.ts';
import { createCoefficientInference, type FTest } from '../regression/coefficient-inference.ts';
import { buildLagMatrix, type LagTerm } from '../regression/lag-matrix.ts';
import { fitLinearModel } from '../regression/linear-model.ts';
import { computeCrossCorrelations } from './autocorrelation.ts';
import { computeDifferences, weighRows } from './unit-root.ts';
import { estimateVolatility } from './volatility-scales.ts';

export interface SeasonalityTests {
  /** Of the seasonal dummies. */
  readonly stable?: FTest;
  /** QS: of positive autocorrelation at the first two seasonal lags, which a moving pattern has too. */
  readonly autocorrelation: { readonly statistic: number; readonly pValue: number };
}

const lagCount = 2;

/**
 * Maravall's QS adds the Ljung–Box terms of the two seasonal lags while their correlations are positive. Under the null
 * it is therefore 0 with probability ½, and χ²(1) or χ²(2) with ¼ each.
 */
function testSeasonalAutocorrelation(residuals: Float64Array, period: number): SeasonalityTests['autocorrelation'] {
  const n = residuals.length;
  const [first, second] = computeCrossCorrelations(residuals, residuals, [period, 2 * period]);
  const statistic =
    first > 0 ? n * (n + 2) * (first ** 2 / (n - period) + Math.max(0, second) ** 2 / (n - 2 * period)) : 0;
  return { statistic, pValue: statistic > 0 ? (chiSquareTail(statistic, 1) + chiSquareTail(statistic, 2)) / 4 : 1 };
}

/**
 * @param values At least three cycles, without missing values.
 * @throws {AnalysisError} If the changes are deterministic.
 */
export function testSeasonality(values: Float64Array, period: number): SeasonalityTests {
  const changes = computeDifferences(values);
  const rows = range(lagCount, changes.length - 1);
  const { scales } = estimateVolatility(changes, { rowsPerYear: period });
  // A row is as unreliable as the most extreme of its lags.
  const variances = scales.map((_, t) => Math.max(...scales.subarray(Math.max(0, t - lagCount), t + 1)) ** 2);
  const terms: LagTerm[] = [
    'constant',
    ...range(1, lagCount).map((lag) => ({ values: changes, lag })),
    ...range(1, period - 1).map((season) => ({ values: changes.map((_, t) => Number(t % period === season)) })),
  ];
  const design = weighRows(buildLagMatrix(terms, rows), rows, variances);
  const response = column(weighRows(columnMatrix(changes.subarray(lagCount)), rows, variances), 0);
  const inference = createCoefficientInference(fitLinearModel(design, response), { type: 'classical' });
  // QS allows for one lag only: a second would absorb a moving pattern with a period of four observations.
  const { residuals } = fitLinearModel(sliceColumns(design, 0, 2), response);
  return {
    stable: inference.testExclusion(range(lagCount + 1, terms.length - 1)),
    autocorrelation: testSeasonalAutocorrelation(residuals, period),
  };
}
