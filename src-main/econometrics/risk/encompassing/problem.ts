/** What an encompassing test is given, and its regressors and instruments. Losses are negative throughout. */
import { AnalysisError } from '../../../contract/errors.ts';
import { cholesky, choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  columnMatrix,
  crossProduct,
  fromColumns,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';

/** Every series is aligned on the period forecast. */
export interface CandidateForecasts {
  readonly outcomes: Float64Array;
  readonly valuesAtRisk: readonly Float64Array[];
  /** Makes the test a joint one. */
  readonly shortfalls?: readonly Float64Array[];
  /** Further instruments, each dated when it became known. */
  readonly extras?: readonly Float64Array[];
}

export interface Settings {
  readonly tail: number;
  readonly horizon: number;
  readonly intercept: boolean;
  readonly instruments: 'lagged' | 'current';
  /** Newey–West lags; at least `horizon` − 1 are used. */
  readonly lags: number;
  /** How the density at the quantile is found; a simulation may give the true one. */
  readonly density: 'kernel' | 'exponential' | 'numerical' | Float64Array;
  /** Of the kernel or the smoother, or the step of the numerical derivative. Default: `selectDensityBandwidth`. */
  readonly bandwidth?: number;
  /** Default `gmm`, the only one that uses the instruments. `joint-loss` is for a joint test. */
  readonly estimator?: 'gmm' | 'two-step' | 'joint-loss';
}

export interface Equation {
  readonly forecasts: readonly Float64Array[];
  /** The intercept, if any, and then the forecasts. */
  readonly x: Matrix;
  readonly z: Matrix;
}

export interface Problem {
  readonly settings: Settings;
  readonly outcomes: Float64Array;
  readonly quantile: Equation;
  readonly shortfall?: Equation;
  /** A θ that is known to be near the estimate, which shortens the quantile regression. */
  readonly pilotWeights?: Float64Array;
}

/** @throws {AnalysisError} `not-identified`, if the matrix is singular. */
export function factorIdentifiedMatrix(matrix: Matrix): Matrix {
  const factor = cholesky(matrix);
  if (factor) return factor;
  throw new AnalysisError({
    code: 'not-identified',
    message: `The combination weights are not identified: a ${matrix.rows} × ${matrix.rows} moment matrix is singular, because the exceedances are too few or the forecasts are collinear in those periods.`,
    remedy: 'Lengthen the sample, take a less extreme tail, or use the current forecasts as instruments.',
  });
}

function buildEquation(candidates: CandidateForecasts, series: readonly Float64Array[], settings: Settings): Equation {
  const { horizon, intercept, instruments } = settings;
  const lagSeries = (values: Float64Array, lag: number): Float64Array =>
    values.slice(horizon - lag, values.length - lag);
  const forecasts = series.map((values) => lagSeries(values, 0));
  const ones = forecasts[0].map(() => 1);
  const x = fromColumns(intercept ? [ones, ...forecasts] : forecasts);
  const z = fromColumns([
    ones,
    ...[candidates.outcomes, ...(candidates.extras ?? [])].map((values) => lagSeries(values, horizon)),
    ...series.map((values) => lagSeries(values, instruments === 'lagged' ? 1 : 0)),
  ]);
  if ([x, z].every((matrix) => cholesky(crossProduct(matrix), 1e-9))) return { forecasts, x, z };
  throw new AnalysisError({
    code: 'collinear-forecasts',
    message: `The ${series.length} forecasts or their instruments are collinear: one is constant, or a linear function of the others. This happens when models share one volatility path and differ only in their error distribution.`,
    remedy: 'Leave one of them out, and compare such models by their scores in the risk backtest.',
  });
}

/**
 * The first `horizon` periods serve only as instruments, which are a constant, the last known outcome and the forecasts.
 * @throws {AnalysisError} `collinear-forecasts`.
 */
export function buildEncompassingProblem(candidates: CandidateForecasts, settings: Settings): Problem {
  return {
    settings,
    outcomes: candidates.outcomes.slice(settings.horizon),
    quantile: buildEquation(candidates, candidates.valuesAtRisk, settings),
    shortfall: candidates.shortfalls && buildEquation(candidates, candidates.shortfalls, settings),
  };
}

/** Each row times its weight. */
export function multiplyRowsByWeights(matrix: Matrix, weights: Float64Array): Matrix {
  const { rows, columns } = matrix;
  const data = matrix.data.slice();
  for (let t = 0; t < rows; t++) for (let j = 0; j < columns; j++) data[t * columns + j] *= weights[t];
  return { rows, columns, data };
}

/** Σ weight(t) · row(t) */
export function sumWeightedRows(matrix: Matrix, weights: Float64Array): Float64Array {
  return crossProduct(matrix, columnMatrix(weights)).data;
}

/** Σ weight(t) · a(t) b(t)′ over the rows. It skips zero weights, which are the majority in a tail. */
export function sumRowProducts(a: Matrix, b: Matrix, weights: Float64Array): Matrix {
  const total = zeros(a.columns, b.columns);
  const [left, right, sums, height, width] = [a.data, b.data, total.data, a.columns, b.columns];
  for (let t = 0; t < weights.length; t++) {
    if (weights[t] === 0) continue;
    for (let i = 0; i < height; i++) {
      const factor = weights[t] * left[t * height + i];
      for (let j = 0; j < width; j++) sums[i * width + j] += factor * right[t * width + j];
    }
  }
  return total;
}

/** Least squares of y on x, after each row of both is multiplied by its scale. */
export function solveScaledLeastSquares(x: Matrix, y: Float64Array, scales: Float64Array): Float64Array {
  const weights = scales.map((scale) => scale * scale);
  const factor = factorIdentifiedMatrix(sumRowProducts(x, x, weights));
  return choleskySolve(factor, sumRowProducts(x, columnMatrix(y), weights)).data;
}
