/**
 * Joint paths for forecasts that come as one marginal distribution for each horizon, as those of direct regressions do.
 * A Gaussian copula joins them, with the correlation that the forecast errors of an autoregression of the series have.
 */
import { AnalysisError } from '../../contract/errors.ts';
import { normalCdf } from '../../numerics/distributions/distributions.ts';
import {
  buildMatrix,
  column,
  dot,
  identity,
  multiply,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { range } from '../../numerics/statistics.ts';
import { getForecastScale, poolVariances, type SeriesVolatility } from '../time-series/volatility-scales.ts';
import { fitDirectRegression, buildLaggedRegressors, type Regressor } from './direct-regression.ts';
import { selectLagsByBic } from './lag-selection.ts';
import { predictiveQuantile, type Predictive } from './predictive.ts';

interface History {
  readonly series: Regressor;
  readonly volatility: SeriesVolatility;
  /** How many of the series' last values lie after the origin. Those horizons have no innovation. */
  readonly observedCount: number;
}

const maxLags = 4;
/** A marginal's quantile function is interpolated linearly between these normal scores. */
const [maxScore, scoreStep] = [4.5, 0.25];

/** Element (j, h) is the response of the forecast error at horizon h + 1 to the innovation at horizon j + 1. */
function estimateErrorLoadings({ series, volatility, observedCount }: History, horizonCount: number): Matrix {
  const variances = poolVariances([volatility]);
  const lags = selectLagsByBic([series], maxLags, variances);
  const slopes = fitDirectRegression([series.values], buildLaggedRegressors([series], lags), 1, {
    variances,
  }).coefficients.data.subarray(1);
  const responses = [1];
  while (responses.length < horizonCount) responses.push(dot(responses.slice(-lags).reverse(), slopes));
  return buildMatrix(horizonCount, horizonCount, (j, h) =>
    j > h || j < observedCount ? 0 : responses[h - j] * getForecastScale(volatility, j + 1 - observedCount),
  );
}

/** A series that is constant or too short for an autoregression has independent errors. */
function getErrorLoadings(history: History, horizonCount: number): Matrix {
  try {
    return estimateErrorLoadings(history, horizonCount);
  } catch (error) {
    if (error instanceof AnalysisError) return identity(horizonCount);
    throw error;
  }
}

/**
 * A row for each path and a column for each horizon from 1. Paths come in antithetic pairs.
 * @param distributions One for each horizon; the column of an undefined or observed one is zero.
 */
export function drawCopulaPaths(
  distributions: readonly (Predictive | undefined)[],
  history: History,
  pathCount: number,
  random: Random,
): Matrix {
  const horizonCount = distributions.length;
  const loadings = getErrorLoadings(history, horizonCount);
  const pairCount = Math.ceil(pathCount / 2);
  const errors = multiply(
    { rows: pairCount, columns: horizonCount, data: random.normals(pairCount * horizonCount) },
    loadings,
  );
  const paths = zeros(pathCount, horizonCount);
  const lastKnot = (2 * maxScore) / scoreStep;
  distributions.forEach((distribution, h) => {
    if (!distribution || h < history.observedCount) return;
    const knots = range(0, lastKnot).map((i) => predictiveQuantile(distribution, normalCdf(i * scoreStep - maxScore)));
    const own = column(errors, h);
    const deviation = Math.sqrt(dot(own, own) / pairCount);
    for (let path = 0; path < pathCount; path++) {
      const position = (((path % 2 === 0 ? 1 : -1) * own[path >> 1]) / deviation + maxScore) / scoreStep;
      const below = Math.min(lastKnot - 1, Math.max(0, Math.floor(position)));
      paths.data[path * horizonCount + h] = knots[below] + (position - below) * (knots[below + 1] - knots[below]);
    }
  });
  return paths;
}
