/** Autoregressions and VARs as Clark and McCracken (2013) compare them. Data have one row a period, and no gaps. */
import { leastSquares, type LeastSquaresFit } from '../../regression/least-squares.ts';
import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { buildLagRegression, listLags, type LaggedSeries } from '../../regression/lag-matrix.ts';
import type { MinnesotaPrior } from '../../var/minnesota-prior.ts';
import type { Replay, Scheme } from '../out-of-sample.ts';

/** A VAR with a constant. With one series it is an autoregression, and with no lags the mean. */
export interface VarModel {
  /** Columns of the data. */
  readonly series: readonly number[];
  readonly lags: number;
  readonly method: 'direct' | 'iterated';
  /** Without one, least squares. A model that has one is iterated. */
  readonly prior?: MinnesotaPrior;
}

export interface VarComparison {
  readonly data: Matrix;
  /** Columns of the data. */
  readonly targets: readonly number[];
  /** Ascending. */
  readonly horizons: readonly number[];
  readonly scheme: Scheme;
  /** The periods in the first window, lags included. Its last is the first origin. */
  readonly firstWindow: number;
  /** Models with no series in common that cover the targets, such as one autoregression for each. */
  readonly benchmark: readonly VarModel[];
  readonly rival: VarModel;
}

export const countVarForecasts = ({ data, firstWindow }: VarComparison, horizon: number): number =>
  data.rows - firstWindow - horizon + 1;

export function findModelForSeries(models: readonly VarModel[], series: number): VarModel {
  return models.find((model) => model.series.includes(series)) as VarModel;
}

export interface LaggedRegression {
  /** Rows (1, Y(t), …, Y(t − lags + 1)). */
  readonly x: Matrix;
  /** Rows Y(t + horizon). */
  readonly y: Matrix;
  /** The t of the first row. It is negative for the mean, which can explain even the first observation. */
  readonly first: number;
}

/** @param responses The dependent variables, if they differ from `data`, as in a fixed-regressor bootstrap. */
export function buildLaggedVarRegression(
  data: Matrix,
  model: VarModel,
  horizon: number,
  responses = data,
): LaggedRegression {
  const { series, lags } = model;
  const first = lags === 0 ? -horizon : lags - 1;
  const viewColumns = (matrix: Matrix): LaggedSeries[] =>
    series.map((j) => ({ values: matrix.data.subarray(j), stride: matrix.columns }));
  const origins = range(first, data.rows - 1 - horizon);
  const { x, y } = buildLagRegression(viewColumns(responses), listLags(viewColumns(data), lags), horizon, origins);
  return { x, y, first };
}

/** The replay settings of a lagged regression that starts at the comparison's first origin. */
export function createVarReplay(
  { scheme, firstWindow }: VarComparison,
  { first }: LaggedRegression,
  horizon: number,
): Replay {
  return { scheme, horizon, firstRows: firstWindow - horizon - first };
}

/** Least squares on the whole sample. The last residual belongs to the last period. */
export function fitWholeSample(data: Matrix, model: VarModel, horizon = 1): LeastSquaresFit {
  const { x, y } = buildLaggedVarRegression(data, model, horizon);
  return leastSquares(x, y);
}

/** Writes B′x to `next`. */
export function applyCoefficients({ rows, columns, data }: Matrix, state: Float64Array, next: Float64Array): void {
  for (let j = 0; j < columns; j++) {
    let total = 0;
    for (let i = 0; i < rows; i++) total += state[i] * data[i * columns + j];
    next[j] = total;
  }
}

/** Moves the regressors (1, Y(t), Y(t − 1), …) on by one period, in which the series are `next`. */
export function advanceState(state: Float64Array, next: Float64Array): void {
  for (let i = state.length - 1; i > 0; i--) state[i] = i > next.length ? state[i - next.length] : next[i - 1];
}

/** Copies a row of regressors without allocating. */
export function loadState(state: Float64Array, x: Matrix, t: number): void {
  for (let i = 0; i < state.length; i++) state[i] = x.data[t * state.length + i];
}
