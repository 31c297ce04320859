/** Predictive quantiles of a series, by one direct quantile regression for each level. */
import { dot, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { pickElements } from '../../numerics/linear-algebra/vectors.ts';
import { mean, range } from '../../numerics/statistics.ts';
import type { Regressor } from '../forecasting/direct-regression.ts';
import { buildLagMatrix, lagValues } from '../regression/lag-matrix.ts';
import { interceptName } from './design.ts';
import { fitLevels, requireTail, type QuantileMethod } from './inference.ts';
import { standardise } from './standardise.ts';

/** The series `steps` rows later, or earlier if negative, named as `GDP(+1)` or `GDP(-1)`. */
export function shiftRegressor({ name, values }: Regressor, steps: number): Regressor {
  const label = steps === 0 ? name : `${name}(${steps > 0 ? '+' : ''}${steps})`;
  return { name: label, values: lagValues(values, -steps) };
}

/** Lags 0 to `count` − 1 of the series. */
export function buildLagRegressors(series: Regressor, count: number): Regressor[] {
  return range(0, count - 1).map((lag) => shiftRegressor(series, -lag));
}

/** For each row, the mean of the `horizon` values after it. */
export function averageAhead(values: Float64Array, horizon: number): Float64Array {
  return values.map((_, t) => (t + horizon < values.length ? mean(values.subarray(t + 1, t + horizon + 1)) : NaN));
}

/** The intercept and the regressors at one row; undefined if one is missing. */
export function getRegressorRow(regressors: readonly Regressor[], row: number): Float64Array | undefined {
  const x = Float64Array.of(1, ...regressors.map(({ values }) => values[row]));
  return x.every(Number.isFinite) ? x : undefined;
}

export interface QuantileSample {
  readonly x: Matrix;
  readonly y: Float64Array;
  readonly names: readonly string[];
  /** The origin of each row. */
  readonly origins: Int32Array;
}

/** @param outcomes The outcome to forecast, indexed by forecast origin. */
export function buildQuantileSample(outcomes: Float64Array, regressors: readonly Regressor[]): QuantileSample {
  const origins = new Int32Array(
    range(0, outcomes.length - 1).filter(
      (t) => Number.isFinite(outcomes[t]) && regressors.every(({ values }) => Number.isFinite(values[t])),
    ),
  );
  return {
    x: buildLagMatrix(['constant', ...regressors], origins),
    y: pickElements(outcomes, origins),
    names: [interceptName, ...regressors.map(({ name }) => name)],
    origins,
  };
}

export interface RearrangedQuantiles {
  /** Ascending. */
  readonly quantiles: Float64Array;
  /** Whether the fitted quantiles crossed before they were sorted. */
  readonly crossed: boolean;
}

/**
 * Fits every level, and gives the function from regressors to quantiles. Where the lines cross, their values are
 * sorted: the rearrangement of Chernozhukov, Fernández-Val and Galichon (2010).
 * @param levels Ascending.
 */
export function fitQuantileForecaster(
  sample: QuantileSample,
  levels: readonly number[],
  method: QuantileMethod,
): (x: Float64Array) => RearrangedQuantiles {
  const problem = standardise(sample);
  for (const tau of levels) requireTail(sample.y.length, tau);
  const fits = fitLevels(problem, levels, { method });
  return (x) => {
    const lines = Float64Array.from(fits, ({ coefficients }) => dot(coefficients, x));
    const quantiles = lines.toSorted();
    const rounding = 1e-9 * (quantiles[quantiles.length - 1] - quantiles[0]);
    return { quantiles, crossed: lines.some((value, i) => Math.abs(value - quantiles[i]) > rounding) };
  };
}
