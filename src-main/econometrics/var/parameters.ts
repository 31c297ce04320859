/** A vector autoregression with a constant at given parameters. An autoregression is the case of one series. */
import {
  at,
  columnMatrix,
  dot,
  multiply,
  scaleMatrix,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { bindKernel } from '../../numerics/native.ts';
import type { StateSpaceModel } from '../state-space/model.ts';
import type { VolatilityForecastState } from './stochastic-volatility.ts';

export interface VarParameters {
  /** One column for each equation. Rows: the constant, the series at lag 1, at lag 2, and so on. */
  readonly coefficients: Matrix;
  readonly covariance: Matrix;
  /** The coefficients of the exogenous regressors, with one column for each equation. */
  readonly exogenous?: Matrix;
  /** Under a steady-state prior: the unconditional means, which the constant implies. */
  readonly steadyState?: Float64Array;
  /** With stochastic volatility. `covariance` is then that of the sample's last period, if it had no outlier. */
  readonly volatility?: VolatilityForecastState;
  /** Seeds a posterior draw's future volatility and exogenous regressors. A point estimate has none. */
  readonly drawIndex?: number;
}

const recursionKernel =
  bindKernel<
    [
      k: number,
      m: number,
      rows: number,
      columns: number,
      steps: number,
      offset: number,
      b: Float64Array,
      paths: Float64Array,
    ]
  >('advanceLagRecursion');

/**
 * Adds the effect of its lags, without the constant, to each of the `stepCount` periods before row `offset`, oldest first.
 * @param paths A column for each path, with the newest period first, so that the lags at any time are contiguous rows.
 * Lags beyond the last row are zero.
 */
export function advancePaths(coefficients: Matrix, paths: Matrix, offset: number, stepCount: number): void {
  const { rows, columns, data } = coefficients;
  recursionKernel(rows, columns, paths.rows, paths.columns, stepCount, offset, data, paths.data);
}

let pathWorkspace = new Float64Array(0);

/** Uninitialised memory of at least `length` elements, valid until the next call. For a small VAR, allocating a path takes longer than its recursion. */
export function getPathWorkspace(length: number): Float64Array {
  if (pathWorkspace.length < length) pathWorkspace = new Float64Array(length);
  return pathWorkspace;
}

export function countLags({ rows, columns }: Matrix): number {
  return (rows - 1) / columns;
}

/** The index of the first series at `lag` in the state. Past the VAR's own lags the state holds only the variables. */
export function getStateOffset(coefficients: Matrix, variableCount: number, lag: number): number {
  const fullLags = Math.min(lag, countLags(coefficients));
  return fullLags * coefficients.columns + (lag - fullLags) * variableCount;
}

/**
 * The companion form, whose state is (y(t), y(t − 1), …) and whose variables are the first `variableCount` series.
 * @param stateLags How many periods of the variables the state holds, if that is more than the VAR's lags.
 */
export function buildCompanionForm(
  { coefficients, covariance }: VarParameters,
  variableCount: number,
  stateLags = 0,
): StateSpaceModel {
  const seriesCount = coefficients.columns;
  const lagCount = Math.max(countLags(coefficients), stateLags);
  const getOffset = (lag: number): number => getStateOffset(coefficients, variableCount, lag);
  const stateCount = getOffset(lagCount);
  const system = zeros(stateCount + variableCount, stateCount);
  const impact = zeros(system.rows, seriesCount);
  const intercept = new Float64Array(system.rows);
  const setEquation = (row: number, series: number): void => {
    intercept[row] = at(coefficients, 0, series);
    impact.data[row * seriesCount + series] = 1;
    for (let j = 1; j < coefficients.rows; j++) system.data[row * stateCount + j - 1] = at(coefficients, j, series);
  };
  for (let i = 0; i < seriesCount; i++) setEquation(i, i);
  for (let i = 0; i < variableCount; i++) setEquation(stateCount + i, i);
  for (let lag = 1; lag < lagCount; lag++) {
    const [previous, start, end] = [getOffset(lag - 1), getOffset(lag), getOffset(lag + 1)];
    for (let i = start; i < end; i++) system.data[i * stateCount + previous + i - start] = 1;
  }
  return { intercept, system, impact, shockCovariance: covariance };
}

/** The largest modulus of the companion matrix's eigenvalues, as the limit of ‖Aᵖ‖^(1/p) by repeated squaring. */
export function computeLargestRoot(coefficients: Matrix): number {
  const covariance = zeros(coefficients.columns, coefficients.columns);
  let power = buildCompanionForm({ coefficients, covariance }, 0).system;
  let logRoot = 0;
  for (let squarings = 0; squarings < 24; squarings++) {
    const norm = Math.sqrt(dot(power.data, power.data));
    if (norm === 0) return 0;
    logRoot += Math.log(norm) / 2 ** squarings;
    const unit = scaleMatrix(power, 1 / norm);
    power = multiply(unit, unit);
  }
  return Math.exp(logRoot);
}

const [minSpan, maxSpan] = [16, 128];

/**
 * The largest root to about 0.5%, by power iteration: the growth rate of a perturbation over ever longer spans.
 * `computeLargestRoot` for each posterior draw would cost more than its forecast.
 * @param sufficient Iteration stops once the modulus is known to be below this.
 */
export function estimateLargestRoot({ coefficients, covariance }: VarParameters, sufficient: number): number {
  const [seriesCount, stateCount] = [coefficients.columns, coefficients.rows - 1];
  const length = maxSpan * seriesCount + stateCount;
  const [path, offset] = [getPathWorkspace(length), length - stateCount];
  // Norms are in residual standard deviations, so that the result does not depend on units.
  path.fill(0, offset, length);
  for (let i = 0; i < seriesCount; i++) path[offset + i] = Math.sqrt(at(covariance, i, i)) * (1 + Math.sin(1 + i) / 2);
  const advanceAndMeasure = (stepCount: number): number => {
    const start = offset - stepCount * seriesCount;
    advancePaths(coefficients, columnMatrix(path.fill(0, start, offset)), offset, stepCount);
    path.copyWithin(offset, start, start + stateCount);
    let total = 0;
    for (let i = 0; i < seriesCount; i++) {
      let squares = 0;
      for (let j = offset + i; j < length; j += seriesCount) squares += path[j] * path[j];
      total += squares / at(covariance, i, i);
    }
    return Math.sqrt(total);
  };
  let norm = advanceAndMeasure(minSpan);
  for (let span = minSpan; ; span *= 2) {
    const later = advanceAndMeasure(span);
    const root = later === 0 ? 0 : (later / norm) ** (1 / span);
    // The factor allows for a norm that is off by e at either end of the span, as with complex or repeated roots.
    if (span === maxSpan || root > 2 || root * Math.exp(1 / span) < sufficient) return root;
    norm = later;
  }
}

/**
 * The parameters themselves unless their largest root exceeds `maxRoot`. Otherwise lag l is multiplied by
 * (maxRoot / root)^l, which scales every root by that ratio, and the constant is changed so that the one-step forecast
 * from `lags` stays the same.
 * @param lags (y(t), y(t − 1), …)
 */
export function dampExplosiveRoots(parameters: VarParameters, lags: Float64Array, maxRoot: number): VarParameters {
  const { coefficients } = parameters;
  const { rows, columns } = coefficients;
  const root = estimateLargestRoot(parameters, maxRoot);
  if (!(root > maxRoot)) return parameters;
  const damped = { rows, columns, data: coefficients.data.slice() };
  for (let j = 1, factor = 1; j < rows; j++) {
    if ((j - 1) % columns === 0) factor *= maxRoot / root;
    for (let i = 0; i < columns; i++) {
      damped.data[i] += (1 - factor) * at(coefficients, j, i) * lags[j - 1];
      damped.data[j * columns + i] *= factor;
    }
  }
  return { ...parameters, coefficients: damped };
}
