/**
 * The Normal–Wishart posterior of Clark and McCracken (2013, eq. 7–9, 13, 14) at every origin, from moments that are
 * updated row by row. One Cholesky factorisation gives all of it:
 *
 *     ⎡ X′X + Ω⁻¹         ·               ⎤ = L L′,   L = ⎡ P  0 ⎤,   mean = P′⁻¹Z′,   Ω̄⁻¹ = P P′,   S̄ = Q Q′
 *     ⎣ Y′X + B₀′Ω⁻¹   Y′Y + B₀′Ω⁻¹B₀ + S₀ ⎦               ⎣ Z  Q ⎦
 *
 * The prior is that of var/minnesota-prior.ts. The paper gives none for Σ.
 */
import { AnalysisError } from '../../../contract/errors.ts';
import { choleskyInPlace } from '../../../numerics/linear-algebra/cholesky.ts';
import { at, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { computeLagPrecision, constantPrecision, getPriorDegreesOfFreedom } from '../../var/minnesota-prior.ts';
import { getFirstForecastRow, replayRegression } from '../out-of-sample.ts';
import {
  buildLaggedVarRegression,
  createVarReplay,
  type LaggedRegression,
  type VarComparison,
  type VarModel,
} from './system.ts';

/** Its matrices are overwritten at the next origin. */
export interface RecursivePosterior {
  readonly mean: Matrix;
  /** L */
  readonly factor: Matrix;
  readonly degreesOfFreedom: number;
}

/** λ for a least-squares model, whose prior then does not tighten with the lag either. */
const flatTightness = 1000;

/**
 * Overwrites a lower triangle with its Cholesky factor. It does not allocate, since a bootstrap calls it millions of
 * times.
 */
function factoriseInPlace(matrix: Matrix): Matrix {
  if (!choleskyInPlace(matrix)) throw createDeterministicSeriesError();
  return matrix;
}

function createDeterministicSeriesError(): AnalysisError {
  return new AnalysisError({
    code: 'deterministic-series',
    message:
      'The residual covariance of the VAR is singular in an estimation window: a series is constant or an exact linear function of its lags.',
    remedy: 'Leave trends and dummies out, or use a longer window.',
  });
}

/** Solves P′B = C in place, where P is the leading block of `factor`. */
export function backSubstitute(factor: Matrix, { rows, columns, data }: Matrix): void {
  for (let i = rows - 1; i >= 0; i--) {
    for (let j = 0; j < columns; j++) {
      let rest = data[i * columns + j];
      for (let later = i + 1; later < rows; later++) rest -= at(factor, later, i) * data[later * columns + j];
      data[i * columns + j] = rest / at(factor, i, i);
    }
  }
}

/** The lower triangle of Z′Z, for the rows Z = (x, y) in a window. */
class Moments {
  readonly sums: Matrix;
  count = 0;
  readonly #regression: LaggedRegression;
  readonly #row: Float64Array;

  constructor(regression: LaggedRegression) {
    const width = regression.x.columns + regression.y.columns;
    this.sums = zeros(width, width);
    this.#regression = regression;
    this.#row = new Float64Array(width);
  }

  update(t: number, sign: 1 | -1): void {
    const { x, y } = this.#regression;
    const [row, sums, width] = [this.#row, this.sums.data, this.#row.length];
    for (let i = 0; i < width; i++) {
      row[i] = i < x.columns ? at(x, t, i) : at(y, t, i - x.columns);
      for (let j = 0; j <= i; j++) sums[i * width + j] += sign * row[i] * row[j];
    }
    this.count += sign;
  }

  /**
   * The residual variance of the last column in `indices` (ascending), regressed on the others. `scratch` is square,
   * with a row for each index.
   */
  computeResidualVariance(indices: readonly number[], scratch: Matrix): number {
    const size = indices.length;
    for (let i = 0; i < size; i++)
      for (let j = 0; j <= i; j++) scratch.data[i * size + j] = at(this.sums, indices[i], indices[j]);
    return at(factoriseInPlace(scratch), size - 1, size - 1) ** 2 / (this.count - size + 1);
  }
}

/** The prior mean of each series' own first lag, by origin. */
function computeOwnLagPriorMeans(model: VarModel, comparison: VarComparison, responses: Matrix): number[][] {
  const ownLag = model.prior?.ownLag ?? 0;
  return model.series.map((series) => {
    if (ownLag !== 'ar1') return new Array<number>(comparison.data.rows).fill(ownLag);
    const autoregression = buildLaggedVarRegression(
      comparison.data,
      { series: [series], lags: 1, method: 'iterated' },
      1,
      responses,
    );
    const slopes: number[] = [];
    replayRegression(
      autoregression.x,
      autoregression.y,
      createVarReplay(comparison, autoregression, 1),
      ({ coefficients }) => slopes.push(coefficients.data[1]),
    );
    return slopes;
  });
}

/** Calls `visit` at each origin, with the one-step regressors and the origin's row among them. */
export function replayPosterior(
  model: VarModel,
  comparison: VarComparison,
  responses: Matrix,
  visit: (posterior: RecursivePosterior, x: Matrix, t: number) => void,
): void {
  const regression = buildLaggedVarRegression(comparison.data, model, 1, responses);
  const start = getFirstForecastRow(createVarReplay(comparison, regression, 1));
  const [k, n] = [regression.x.columns, regression.y.columns];
  const width = k + n;
  const centres = computeOwnLagPriorMeans(model, comparison, responses);
  const ownIndices = range(0, n - 1).map((j) => [0, ...range(0, model.lags - 1).map((lag) => 1 + lag * n + j), k + j]);
  const moments = new Moments(regression);
  const [augmented, scratch, mean] = [zeros(width, width), zeros(model.lags + 2, model.lags + 2), zeros(k, n)];
  for (let t = 0; t < start; t++) moments.update(t, 1);
  for (let t = start; t < regression.x.rows; t++) {
    if (t > start && comparison.scheme !== 'fixed') moments.update(t - 1, 1);
    if (t > start && comparison.scheme === 'rolling') moments.update(t - 1 - start, -1);
    augmented.data.set(moments.sums.data);
    augmented.data[0] += constantPrecision;
    for (let j = 0; j < n; j++) {
      const variance = moments.computeResidualVariance(ownIndices[j], scratch);
      augmented.data[(k + j) * (width + 1)] += variance;
      for (let lag = 1; lag <= model.lags; lag++) {
        const precision = model.prior
          ? computeLagPrecision(model.prior.tightness, lag, variance)
          : computeLagPrecision(flatTightness, 1, variance);
        augmented.data[ownIndices[j][lag] * (width + 1)] += precision;
        if (lag > 1) continue;
        augmented.data[(k + j) * width + 1 + j] += precision * centres[j][t - start];
        augmented.data[(k + j) * (width + 1)] += precision * centres[j][t - start] ** 2;
      }
    }
    const factor = factoriseInPlace(augmented);
    for (let i = 0; i < k; i++) for (let j = 0; j < n; j++) mean.data[i * n + j] = at(factor, k + j, i);
    backSubstitute(factor, mean);
    visit({ mean, factor, degreesOfFreedom: getPriorDegreesOfFreedom(n) + moments.count }, regression.x, t);
  }
}
