/** The ragged edge of a VAR's sample, and the distribution of its missing values at given parameters. */
import { AnalysisError } from '../../contract/errors.ts';
import {
  add,
  at,
  buildMatrix,
  column,
  columnMatrix,
  concatenateMatrixColumns,
  identity,
  row,
  sliceColumns,
  sliceRows,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { computeWeightedGram, factoriseInPlace, solveUpperInPlace } from '../../numerics/linear-algebra/triangular.ts';
import { range } from '../../numerics/statistics.ts';
import type { Regressor } from '../forecasting/direct-regression.ts';
import { advancePaths, type VarParameters } from './parameters.ts';

/** The end of a sample: the latest complete lags, and the incomplete rows that follow them. */
export interface RaggedEdge {
  /** The row of the newest complete lag. */
  readonly lastCompleteRow: number;
  /** (y(t), y(t − 1), …) at that row. */
  readonly lags: Float64Array;
  /** A row for each later period and a column for each series; NaN is missing. */
  readonly observations: Matrix;
  /** Shaped like `observations`: what winsorising removed from each of them. */
  readonly outliers: Matrix;
  /** How many of the sample's last rows lie after the origin. */
  readonly rowsAfterOrigin: number;
}

/** A series that ended longer before the origin than this is discontinued, not late. */
export const maxDelay = 24;
/** The cost of each draw grows with the cube of the number of missing values at the edge. */
const maxMissingCount = 1200;

/**
 * @param original The same series before they were winsorised.
 * @throws {AnalysisError} If there are no `lagCount` consecutive complete rows near the origin, or too many values after them are missing.
 */
export function findRaggedEdge(
  series: readonly Regressor[],
  lagCount: number,
  originRow: number,
  original = series,
): RaggedEdge {
  const rowCount = series[0].values.length;
  const findMissing = (last: number): Regressor | undefined =>
    series.find(({ values }) => range(last - lagCount + 1, last).some((t) => Number.isNaN(values[t] ?? NaN)));
  const lastCompleteRow = range(originRow - maxDelay, rowCount - 1).findLast((last) => !findMissing(last));
  if (lastCompleteRow === undefined) {
    throw new AnalysisError({
      code: 'missing-at-origin',
      message: `${findMissing(originRow)?.name} is missing at or just before the origin, and none of the ${maxDelay} periods before it has every series with lags=${lagCount}.`,
      remedy: 'End the sample earlier, leave that series out, or use a factor or DSGE model, which can fill gaps.',
    });
  }
  const [observations, unclipped] = [series, original].map((all) =>
    buildMatrix(rowCount - 1 - lastCompleteRow, all.length, (t, j) => all[j].values[lastCompleteRow + 1 + t]),
  );
  const missingCount = observations.data.filter(Number.isNaN).length;
  if (missingCount > maxMissingCount) {
    const early = series.filter(({ values }) => !Number.isNaN(values[rowCount - 1])).map(({ name }) => name);
    throw new AnalysisError({
      code: 'missing-at-origin',
      message: `The last ${observations.rows} periods have ${missingCount} missing values, and the limit is ${maxMissingCount}. ${early[0]} is among the ${early.length} series that end last.`,
      remedy: 'End the sample earlier with the option to, and give later values as the conditions of a scenario.',
    });
  }
  return {
    lastCompleteRow,
    lags: buildMatrix(lagCount, series.length, (lag, j) => series[j].values[lastCompleteRow - lag]).data,
    observations,
    outliers: add(unclipped, observations, -1),
    rowsAfterOrigin: rowCount - 1 - originRow,
  };
}

/** Conditions a normal vector on its first elements. NaN in `values` is missing. */
function conditionInPlace(mean: Float64Array, covariance: Matrix, values: Float64Array): void {
  const size = mean.length;
  values.forEach((value, j) => {
    if (Number.isNaN(value)) return;
    const [innovation, cross] = [value - mean[j], column(covariance, j)];
    for (let i = 0; i < size; i++) {
      const gain = cross[i] / cross[j];
      mean[i] += gain * innovation;
      for (let k = 0; k < size; k++) covariance.data[i * size + k] -= gain * cross[k];
    }
  });
}

/**
 * Each series' expected outlier in row `t` of the edge, given the observed ones. It belongs to that period's value,
 * but not to the lags: a collapse in employment implies one in output, and neither is propagated.
 */
export function estimateOutliers({ covariance }: VarParameters, { outliers }: RaggedEdge, t: number): Float64Array {
  const expected = new Float64Array(outliers.columns);
  if (t < 0 || !row(outliers, t).some(Boolean)) return expected;
  conditionInPlace(expected, { ...covariance, data: covariance.data.slice() }, row(outliers, t));
  return expected;
}

/** What varies over time in a forecast: a row for each period after the edge's last complete one, a column for each series. */
export interface ForecastTerms {
  /** Multiply the innovations' standard deviations. */
  readonly shockScales?: Matrix;
  /** Added to the constant. */
  readonly intercepts?: Matrix;
}

export interface EdgeDistribution {
  /** (y(t), y(t − 1), …) at the edge's last row, back to the origin and to its first lags. A missing value is its mean. */
  readonly history: Float64Array;
  /** The indices of the missing values in `history`. */
  readonly missing: readonly number[];
  /** R, where R R′ is the covariance of the missing values. */
  computeRoot(): Matrix;
}

/** Writes the constant and the other intercepts of `period` to `values`, from `offset` on. */
export function writeIntercepts(
  { coefficients }: VarParameters,
  { intercepts }: ForecastTerms,
  period: number,
  values: Float64Array,
  offset: number,
): void {
  for (let j = 0; j < coefficients.columns; j++)
    values[offset + j] = coefficients.data[j] + (intercepts ? at(intercepts, period, j) : 0);
}

/**
 * The edge's innovations are linear in its missing values, so those are a generalised least-squares estimate. The cost
 * depends on their number, and not on the size of the companion form.
 */
export function conditionOnEdge(
  parameters: VarParameters,
  { lags, observations, rowsAfterOrigin }: RaggedEdge,
  terms: ForecastTerms,
): EdgeDistribution {
  const [{ rows, columns: seriesCount }, { coefficients }] = [observations, parameters];
  const length = Math.max(rows * seriesCount + lags.length, rowsAfterOrigin * seriesCount);
  const history = length > lags.length ? new Float64Array(length) : lags;
  if (history !== lags) history.set(lags, rows * seriesCount);
  const missing: number[] = [];
  if (rows === 0) return { history, missing, computeRoot: () => zeros(0, 0) };
  const innovations = zeros(rows, seriesCount);
  for (let t = 0; t < rows; t++) {
    const offset = (rows - 1 - t) * seriesCount;
    writeIntercepts(parameters, terms, t, history, offset);
    advancePaths(coefficients, columnMatrix(history), offset + seriesCount, 1);
    row(observations, t).forEach((value, j) => {
      if (Number.isNaN(value)) missing.push(offset + j);
      else [innovations.data[t * seriesCount + j], history[offset + j]] = [value - history[offset + j], value];
    });
  }
  // For each period, the derivatives of its innovations by the missing values, and then the innovations.
  const width = missing.length + 1;
  const stacked = zeros(seriesCount, rows * width);
  for (let i = 0; i < seriesCount; i++) {
    for (let t = 0; t < rows; t++) {
      const [start, scale] = [(i * rows + t) * width, terms.shockScales ? at(terms.shockScales, t, i) : 1];
      for (let k = 0; k < missing.length; k++) {
        const lag = missing[k] - (rows - t) * seriesCount;
        if (lag === i - seriesCount) stacked.data[start + k] = 1 / scale;
        else if (lag >= 0 && lag < lags.length) stacked.data[start + k] = -at(coefficients, 1 + lag, i) / scale;
      }
      stacked.data[start + missing.length] = at(innovations, t, i) / scale;
    }
  }
  const whitened = concatenateMatrixColumns(parameters.covariance, stacked);
  factoriseInPlace(whitened);
  const regression = { rows: seriesCount * rows, columns: width, data: sliceColumns(whitened, seriesCount).data };
  const factor = sliceRows(computeWeightedGram(regression), 0, missing.length);
  factoriseInPlace(factor);
  const steps = solveUpperInPlace(factor, sliceColumns(factor, missing.length)).data;
  missing.forEach((index, k) => (history[index] -= steps[k]));
  return { history, missing, computeRoot: () => solveUpperInPlace(factor, identity(missing.length)) };
}
