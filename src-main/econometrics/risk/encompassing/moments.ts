/**
 * The moments of Giacomini and Komunjer (eq. 9) and of Liu (eq. 4.1, 4.2), with I = 1{y < θ′V}:
 *
 *     g = [(τ − I) z₁ ; (y − w′E) I z₂]
 *
 * A test of value at risk alone has only the first block.
 */
import {
  add,
  at,
  buildMatrix,
  column,
  crossProduct,
  fromColumns,
  multiplyVector,
  row,
  scaleMatrix,
  selectRows,
  zeros,
  type Matrix,
  concatenateMatrixColumns,
} from '../../../numerics/linear-algebra/matrix.ts';
import { mean } from '../../../numerics/statistics.ts';
import { checkLoss } from '../../quantile/kernels.ts';
import { computePowellBandwidth, estimatePowellDensities } from '../../quantile/sandwich.ts';
import { bartlettCovariance } from '../../regression/hac.ts';
import { factorIdentifiedMatrix, sumRowProducts, sumWeightedRows, type Problem, type Settings } from './problem.ts';

export interface Point {
  /** θ */
  readonly quantileWeights: Float64Array;
  /** y − θ′V */
  readonly residuals: Float64Array;
  /** w; empty in a test of value at risk alone. */
  readonly shortfallWeights: Float64Array;
}

export function computeHitIndicators(residuals: Float64Array): Float64Array {
  const hits = new Float64Array(residuals.length);
  for (let t = 0; t < hits.length; t++) if (residuals[t] < 0) hits[t] = 1;
  return hits;
}

const countMoments = ({ quantile, shortfall }: Problem): number => quantile.z.columns + (shortfall?.z.columns ?? 0);

function listHitDays(residuals: Float64Array): number[] {
  const days: number[] = [];
  for (let t = 0; t < residuals.length; t++) if (residuals[t] < 0) days.push(t);
  return days;
}

/** What a hit adds to g(t) = [τ z₁ ; 0], with a row for each of `days`. */
export function computeHitJumps(problem: Problem, { shortfallWeights }: Point, days: readonly number[]): Matrix {
  const { outcomes, quantile, shortfall } = problem;
  const jumps = zeros(days.length, countMoments(problem));
  const [target, width, { columns, data }] = [jumps.data, jumps.columns, quantile.z];
  for (let i = 0; i < jumps.rows; i++) {
    const t = days[i];
    for (let j = 0; j < columns; j++) target[i * width + j] = -data[t * columns + j];
    if (!shortfall) continue;
    const { x, z } = shortfall;
    let error = outcomes[t];
    for (let j = 0; j < x.columns; j++) error -= shortfallWeights[j] * x.data[t * x.columns + j];
    for (let j = 0; j < z.columns; j++) target[i * width + columns + j] = error * z.data[t * z.columns + j];
  }
  return jumps;
}

/** Adds `scale` times `block` to the first rows and columns of `target`. */
function addLeadingBlock(target: Matrix, { rows, columns, data }: Matrix, scale: number): void {
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < columns; j++) target.data[i * target.columns + j] += scale * data[i * columns + j];
}

const computeColumnSums = (matrix: Matrix): Float64Array =>
  sumWeightedRows(matrix, new Float64Array(matrix.rows).fill(1));

/** By matrix of instruments, which every draw of a bootstrap shares. */
const instrumentMoments = new WeakMap<Matrix, { sums: Float64Array; products: Matrix }>();

/** Σ z and Σ z z′ */
function getInstrumentMoments(z: Matrix): { sums: Float64Array; products: Matrix } {
  const moments = instrumentMoments.get(z) ?? { sums: computeColumnSums(z), products: crossProduct(z) };
  instrumentMoments.set(z, moments);
  return moments;
}

/** Σ g(t) */
export function computeMomentSum(problem: Problem, point: Point): Float64Array {
  const total = computeColumnSums(computeHitJumps(problem, point, listHitDays(point.residuals)));
  getInstrumentMoments(problem.quantile.z).sums.forEach((sum, j) => (total[j] += problem.settings.tail * sum));
  return total;
}

const countCovarianceLags = ({ lags, horizon }: Settings): number => Math.max(lags, horizon - 1);

/** The Cholesky factor of nS = Σ g g′, which is not centred. */
export function factorMomentCovariance(rows: Matrix, settings: Settings): Matrix {
  return factorIdentifiedMatrix(bartlettCovariance(rows, countCovarianceLags(settings), 1));
}

export function computeGmmWeightFactor(problem: Problem, point: Point): Matrix {
  const {
    settings,
    quantile: { z },
  } = problem;
  const days = listHitDays(point.residuals);
  const hitRows = computeHitJumps(problem, point, days);
  if (countCovarianceLags(settings) > 0) {
    const rows = zeros(z.rows, hitRows.columns);
    days.forEach((t, i) => row(rows, t).set(row(hitRows, i)));
    addLeadingBlock(rows, z, settings.tail);
    return factorMomentCovariance(rows, settings);
  }
  // Without lags, the other days enter only through τ² Σ z₁z₁′.
  const hitInstruments = selectRows(z, days);
  addLeadingBlock(hitRows, hitInstruments, settings.tail);
  const covariance = crossProduct(hitRows);
  addLeadingBlock(
    covariance,
    add(getInstrumentMoments(z).products, crossProduct(hitInstruments), -1),
    settings.tail ** 2,
  );
  return factorIdentifiedMatrix(covariance);
}

/** The one given, or else Hall and Sheather's, the mean tick loss (Liu's eq. 4.12) or the step n^−0.45. */
export function selectDensityBandwidth(residuals: Float64Array, { density, tail, bandwidth }: Settings): number {
  if (bandwidth !== undefined) return bandwidth;
  if (density === 'kernel') return computePowellBandwidth(residuals, tail);
  return density === 'numerical' ? residuals.length ** -0.45 : mean(residuals.map((value) => checkLoss(value, tail)));
}

export function estimateQuantileDensities(residuals: Float64Array, settings: Settings): Float64Array {
  if (settings.density instanceof Float64Array) return settings.density;
  const width = selectDensityBandwidth(residuals, settings);
  if (settings.density === 'kernel') return estimatePowellDensities(residuals, settings.tail, width);
  return residuals.map((value) => (value < 0 ? Math.exp(value / width) / width : 0));
}

/** Giacomini and Komunjer's eq. 17: central differences. */
function computeNumericalJacobian({ quantile: { x, z } }: Problem, { residuals }: Point, step: number): Matrix {
  const computeSlopes = (regressor: Float64Array): Float64Array =>
    regressor.map(
      (value, t) => (Number(residuals[t] < -step * value) - Number(residuals[t] < step * value)) / (2 * step),
    );
  return fromColumns(Array.from({ length: x.columns }, (_, j) => sumWeightedRows(z, computeSlopes(column(x, j)))));
}

/**
 * nγ, the derivative of the expected moments. The derivative in q of E[(y − a) 1{y < q}] is (q − a) f(q), so the lower
 * left block is Σ f (θ′V − w′E) z₂V′. Liu's eq. 4.10 has the opposite sign there, and y in place of θ′V.
 */
export function computeMomentJacobian(problem: Problem, point: Point, settings = problem.settings): Matrix {
  if (settings.density === 'numerical')
    return computeNumericalJacobian(problem, point, selectDensityBandwidth(point.residuals, settings));
  const { outcomes, quantile, shortfall } = problem;
  const density = estimateQuantileDensities(point.residuals, settings);
  const upper = scaleMatrix(sumRowProducts(quantile.z, quantile.x, density), -1);
  if (!shortfall) return upper;
  const gaps = multiplyVector(shortfall.x, point.shortfallWeights);
  for (let t = 0; t < gaps.length; t++) gaps[t] = density[t] * (outcomes[t] - point.residuals[t] - gaps[t]);
  const lower = concatenateMatrixColumns(
    sumRowProducts(shortfall.z, quantile.x, gaps),
    scaleMatrix(crossProduct(shortfall.z, shortfall.x), -settings.tail),
  );
  return buildMatrix(upper.rows + lower.rows, lower.columns, (i, j) => {
    if (i >= upper.rows) return at(lower, i - upper.rows, j);
    return j < upper.columns ? at(upper, i, j) : 0;
  });
}
