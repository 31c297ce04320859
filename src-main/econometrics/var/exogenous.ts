/** A VAR's exogenous regressors: their columns in the regression, and their values after the last known one. */
import { at, buildMatrix, dot, multiply, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { dropMissing, mean, range, variance } from '../../numerics/statistics.ts';
import { fitDirectRegression, type Regressor } from '../forecasting/direct-regression.ts';
import { lagValues } from '../regression/lag-matrix.ts';
import {
  getForecastScale,
  poolVariances,
  winsoriseExtremes,
  type SeriesVolatility,
} from '../time-series/volatility-scales.ts';

export interface ExogenousSeries extends Regressor {
  /** Of its rows up to the origin. `values` may go on after them. */
  readonly volatility: SeriesVolatility;
}

export interface ExogenousTerms {
  /** Centred, and dated as the lags of a one-step regression are. `precision` is the prior's. */
  readonly regressors: readonly (Regressor & { readonly precision: number })[];
  /**
   * Their effect on each series in `rowCount` periods from `firstRow` on.
   * @param random Draws the unknown values. Default: they are at their means.
   */
  computeIntercepts(coefficients: Matrix, rows: { firstRow: number; rowCount: number }, random?: Random): Matrix;
}

/** The value at row t, given the values before it. */
type Projection = (values: Float64Array, t: number, random?: Random) => number;

/** A change of one standard deviation in a regressor has a prior standard deviation of this many innovations. */
const priorDeviation = 10;
const maxSeasonLength = 12;

/** A dummy repeats its seasonal pattern or keeps its last value. Any other series follows its AR(1). */
function createProjection({ name, values, volatility }: ExogenousSeries): Projection {
  const history = values.subarray(0, volatility.scales.length);
  const known = dropMissing(history);
  if (known.every((value) => value === 0 || value === 1)) {
    const isPeriod = (length: number): boolean => known.every((value, t) => t < length || value === known[t - length]);
    const length = range(2, Math.min(maxSeasonLength, known.length / 2)).find(isPeriod) ?? 1;
    return (filled, t) => filled[t - length];
  }
  const fit = fitDirectRegression([history], [{ name, values: history }], 1, {
    variances: poolVariances([volatility]),
  });
  const [estimate, lastRow] = [at(fit.coefficients, 1, 0), history.findLastIndex(Number.isFinite)];
  const slope = Math.max(-1, Math.min(1, estimate));
  const constant = at(fit.coefficients, 0, 0) + (estimate - slope) * history[lastRow];
  const deviation = Math.sqrt(dot(fit.residuals.data, fit.residuals.data) / fit.degreesOfFreedom);
  const winsorised = winsoriseExtremes(history, volatility);
  return (filled, t, random) => {
    const previous = Number.isFinite(winsorised[t - 1]) ? winsorised[t - 1] : filled[t - 1];
    const scale = getForecastScale(volatility, Math.max(0, t + 1 - history.length));
    return constant + slope * previous + deviation * scale * (random?.normal() ?? 0);
  };
}

/**
 * @param lagCount Each series enters with its current value and this many lags.
 * @param sampleLength The number of rows of the endogenous series.
 */
export function createExogenousTerms(
  series: readonly ExogenousSeries[],
  lagCount: number,
  sampleLength: number,
): ExogenousTerms {
  const histories = series.map(({ values, volatility }) => dropMissing(values.subarray(0, volatility.scales.length)));
  const centres = histories.map(mean);
  const columns = range(0, lagCount).flatMap((lag) => series.map((_, index) => ({ lag, index })));
  const projections: Projection[] = [];
  const extend = (index: number, length: number): Float64Array =>
    new Float64Array(length).map((_, t) => series[index].values[t] ?? NaN);
  return {
    regressors: columns.map(({ lag, index }) => ({
      name: series[index].name,
      values: lagValues(extend(index, sampleLength), lag - 1).map((value) => value - centres[index]),
      precision: variance(histories[index]) / priorDeviation ** 2,
    })),
    computeIntercepts(coefficients, { firstRow, rowCount }, random) {
      const paths = series.map((each, index) => {
        const values = new Float64Array(firstRow + rowCount).fill(NaN);
        values.set(each.values.subarray(0, values.length));
        for (let t = values.findIndex(Number.isFinite) + 1; t < values.length; t++)
          if (Number.isNaN(values[t])) values[t] = (projections[index] ??= createProjection(each))(values, t, random);
        return values;
      });
      const future = buildMatrix(rowCount, columns.length, (t, j) => {
        const { lag, index } = columns[j];
        return paths[index][firstRow + t - lag] - centres[index];
      });
      return multiply(future, coefficients);
    },
  };
}
