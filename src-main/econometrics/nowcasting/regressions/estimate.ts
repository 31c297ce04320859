/** Bridge equations and MIDAS regressions. Series 0 of the panel is the target, and the others are monthly indicators. */
import { withContext } from '../../../contract/errors.ts';
import {
  at,
  buildMatrix,
  columnMatrix,
  crossProduct,
  identity,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { computeStandardisation, getAggregationWeights, listObservedRows, type Panel } from '../panel.ts';
import { fitEquation, selectCompleteRows, sumTerms, type Equation, type LagBlock } from './equation.ts';
import { fitExponentialAlmon } from './exponential-almon.ts';
import { fillIndicators, type IndicatorModel, type RegressionModel } from './smoother.ts';

export interface RegressionSamples {
  /** All that has been published. */
  readonly published: Panel;
  /** The same, without the values that are excluded from estimation. */
  readonly estimation: Panel;
}

export interface MidasSettings {
  readonly lags: number;
  readonly monthlyLags: number;
  readonly weights: 'unrestricted' | 'almon' | 'exponential-almon';
  readonly degree: number;
}

/** The order of the autoregressions that give a MIDAS regression's releases their expected values. */
const midasAutoregressionLags = 2;
/** An indicator's months further than this after the end of the quarter are not used. */
const maxLeadMonths = 3;

function buildLagBlock(panel: Panel, series: number, lags: readonly number[], basis = identity(lags.length)): LagBlock {
  return { name: panel.series[series].name, terms: lags.map((lag) => ({ series, lag })), basis };
}

const buildOwnLagBlock = (panel: Panel, horizon: number, lags: number): LagBlock =>
  buildLagBlock(
    panel,
    0,
    range(horizon, horizon + lags - 1).map((lag) => 3 * lag),
  );

const fitBlocks = (values: Matrix, response: number, blocks: readonly LagBlock[]): Equation =>
  fitEquation(selectCompleteRows(values, response, blocks), blocks);

function estimateIndicatorModel(panel: Panel, lags: number): IndicatorModel {
  const { series, values } = panel;
  const autoregressions = range(1, series.length - 1).map((j) =>
    withContext({ subject: `The autoregression of "${series[j].name}"` }, () =>
      fitBlocks(values, j, [buildLagBlock(panel, j, range(1, lags))]),
    ),
  );
  // Zeros in place of missing residuals keep the correlation matrix positive semidefinite.
  const residuals = buildMatrix(values.rows - lags, autoregressions.length, (i, a) => {
    const { intercept, terms } = autoregressions[a];
    return (
      at(values, i + lags, a + 1) -
        intercept -
        sumTerms(terms, i + lags, (cell) => at(values, cell.row, cell.series)) || 0
    );
  });
  const products = crossProduct(residuals);
  const scales = autoregressions.map(
    ({ residualVariance }, a) => Math.sqrt(residualVariance / at(products, a, a)) || 0,
  );
  return {
    means: computeStandardisation(panel).means,
    autoregressions,
    innovationCovariance: buildMatrix(
      products.rows,
      products.rows,
      (a, b) => scales[a] * scales[b] * at(products, a, b),
    ),
  };
}

/** Regresses the target on its own lags and on each indicator's quarterly aggregate, extended by an autoregression. */
export function estimateBridge(
  { published, estimation }: RegressionSamples,
  { lags, monthlyLags }: Pick<MidasSettings, 'lags' | 'monthlyLags'>,
): RegressionModel {
  const indicators = estimateIndicatorModel(estimation, monthlyLags);
  const filled = fillIndicators(indicators, published.values, published.values);
  const lastRows = published.series.map((_, j) => listObservedRows(published.values, j).at(-1) ?? Infinity);
  const extended = buildMatrix(filled.rows, filled.columns, (t, j) =>
    at(j > 0 && t > lastRows[j] ? filled : estimation.values, t, j),
  );
  const aggregates = range(1, published.series.length - 1).map((j) => {
    const weights = getAggregationWeights(published.series[j]);
    return buildLagBlock(published, j, [...weights.keys()], columnMatrix(Float64Array.from(weights)));
  });
  return { ...indicators, equations: [fitBlocks(extended, 0, [buildOwnLagBlock(published, 1, lags), ...aggregates])] };
}

/**
 * One direct regression for each of the `quarterCount` quarters after the target's last value. Its regressors are the
 * latest published values of the target and of each indicator, at the same distance from the quarter's end in every row.
 */
export function estimateMidas(
  { published, estimation }: RegressionSamples,
  { lags, monthlyLags, weights, degree }: MidasSettings,
  quarterCount: number,
): RegressionModel {
  const [originRow, ...lastRows] = published.series.map((_, j) => listObservedRows(published.values, j).at(-1) ?? 0);
  const basis =
    weights === 'almon'
      ? buildMatrix(monthlyLags, degree + 1, (lag, power) => (lag / monthlyLags) ** power)
      : undefined;
  const equations = range(1, quarterCount).map((horizon) => {
    const indicatorBlocks = lastRows.map((lastRow, a) => {
      const offset = Math.max(-maxLeadMonths, originRow + 3 * horizon - lastRow);
      return buildLagBlock(published, a + 1, range(offset, offset + monthlyLags - 1), basis);
    });
    const blocks = [buildOwnLagBlock(published, horizon, lags), ...indicatorBlocks];
    if (weights !== 'exponential-almon') return fitBlocks(estimation.values, 0, blocks);
    return fitExponentialAlmon(selectCompleteRows(estimation.values, 0, blocks), blocks);
  });
  const firstDirectMonth = published.firstMonth + originRow + 3;
  return { ...estimateIndicatorModel(estimation, midasAutoregressionLags), equations, firstDirectMonth };
}
