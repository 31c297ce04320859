/** The running mean and scatter matrix of a set of points. */
import { cholesky } from '../../numerics/linear-algebra/cholesky.ts';
import { at, buildMatrix, dot, row, zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import type { Shape } from './kernel.ts';

/** Plain data, so that it can be stored with a chain. */
export interface Scatter {
  count: number;
  readonly mean: Float64Array;
  /** The sums of products of deviations from the mean, in the lower triangle. */
  readonly products: Matrix;
}

export function createEmptyScatter(dimension: number): Scatter {
  return { count: 0, mean: new Float64Array(dimension), products: zeros(dimension, dimension) };
}

/** Welford's update. */
export function addToScatter(scatter: Scatter, point: Float64Array): void {
  const { mean, products } = scatter;
  const [n, share] = [point.length, 1 / ++scatter.count];
  for (let i = 0; i < n; i++) {
    const gap = (point[i] - mean[i]) * (1 - share);
    for (let j = 0; j <= i; j++) products.data[i * n + j] += gap * (point[j] - mean[j]);
  }
  for (let i = 0; i < n; i++) mean[i] += share * (point[i] - mean[i]);
}

/** @param points A row for each. */
export function computeScatter(points: Matrix): Scatter {
  const scatter = createEmptyScatter(points.columns);
  for (let i = 0; i < points.rows; i++) addToScatter(scatter, row(points, i));
  return scatter;
}

/** The scatter of the union of the two sets of points. */
export function mergeScatters(a: Scatter, b: Scatter): Scatter {
  const count = a.count + b.count;
  const share = count > 0 ? b.count / count : 0;
  const gap = b.mean.map((value, i) => value - a.mean[i]);
  const computeProduct = (i: number, j: number): number =>
    j > i ? 0 : at(a.products, i, j) + at(b.products, i, j) + a.count * share * gap[i] * gap[j];
  return {
    count,
    mean: a.mean.map((value, i) => value + share * gap[i]),
    products: buildMatrix(gap.length, gap.length, computeProduct),
  };
}

/**
 * Undefined if the points do not span the space.
 * @param ridge Each variance grows by this share of itself.
 */
export function fitNormalShape({ count, mean, products }: Scatter, ridge = 0): Shape | undefined {
  const getCovariance = (i: number, j: number): number => (at(products, i, j) * (i === j ? 1 + ridge : 1)) / count;
  const factor = cholesky(buildMatrix(mean.length, mean.length, getCovariance));
  return factor && { centre: mean, factor };
}

/**
 * The points' mean, and a weighted average of their covariance and that of `prior`.
 * @param priorWeight Above 0 and at most 1.
 */
export function shrinkShape({ count, mean, products }: Scatter, prior: Shape, priorWeight: number): Shape {
  const getCovariance = (i: number, j: number): number =>
    ((1 - priorWeight) * at(products, i, j)) / count + priorWeight * dot(row(prior.factor, i), row(prior.factor, j));
  return { centre: mean, factor: cholesky(buildMatrix(mean.length, mean.length, getCovariance)) ?? prior.factor };
}
