/** The scales that extreme periods give a VAR's future innovations. */
import { buildLaggedRegressors, buildRegression } from '../../econometrics/forecasting/direct-regression.ts';
import { getForecastScale } from '../../econometrics/time-series/volatility-scales.ts';
import type { VarParameters } from '../../econometrics/var/parameters.ts';
import { add, buildMatrix, column, multiply, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { sum } from '../../numerics/statistics.ts';
import type { SystemSample } from './system.ts';

export interface ResidualSource {
  /** The sample's row for each row of the residuals. */
  readonly rows: readonly number[];
  /** Unweighted, with a column for each series. */
  computeResiduals(parameters: VarParameters): Matrix;
}

/** For a VAR without exogenous regressors. */
export function createResidualSource({ series, lags }: SystemSample): ResidualSource {
  const responses = series.map(({ values }) => values);
  const { x, y, dates } = buildRegression(responses, buildLaggedRegressors(series, lags), 1);
  return {
    rows: dates.map((date) => date + 1),
    computeResiduals: ({ coefficients }) => add(y, multiply(x, coefficients), -1),
  };
}

/**
 * The posterior of Σ rests on the pooled weights. These factors give each series the residual standard deviation that
 * its own scales imply. Undefined if no period is extreme.
 */
export function computeScaleCorrections(
  { variances, volatilities }: SystemSample,
  { rows, computeResiduals }: ResidualSource,
  estimate: VarParameters,
): number[] | undefined {
  if (!variances) return undefined;
  const residuals = computeResiduals(estimate);
  return volatilities.map(({ scales }, j) => {
    const squares = column(residuals, j).map((residual) => residual * residual);
    const own = sum(squares.map((square, i) => square / scales[rows[i]] ** 2));
    return Math.sqrt(own / sum(squares.map((square, i) => square / variances[rows[i]])));
  });
}

/**
 * The scale of each series' innovation in each period after the edge's complete rows.
 * @param corrections Without them the scales have only their decaying part, for a model that estimates the rest itself.
 */
export function buildExtremeScales(
  { volatilities, edge }: SystemSample,
  horizon: number,
  corrections?: readonly number[],
): Matrix {
  const edgeRows = edge.observations.rows;
  return buildMatrix(edgeRows + horizon, volatilities.length, (t, j) => {
    const volatility = corrections ? volatilities[j] : { ...volatilities[j], minForecastScale: 1 };
    const scale =
      t < edgeRows ? volatility.scales[edge.lastCompleteRow + 1 + t] : getForecastScale(volatility, t + 1 - edgeRows);
    return (corrections?.[j] ?? 1) * scale;
  });
}

/** For a least-squares estimate. Undefined if no period is extreme. */
export function computeShockScales(sample: SystemSample, estimate: VarParameters, horizon: number): Matrix | undefined {
  if (!sample.variances) return undefined;
  return buildExtremeScales(sample, horizon, computeScaleCorrections(sample, createResidualSource(sample), estimate));
}
