/** The E-step: the expected second moments on which the complete-data likelihood depends. */
import {
  add,
  at,
  buildMatrix,
  crossProduct,
  row,
  sandwich,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { computeSelectedInverse, type Skyline } from '../../../numerics/linear-algebra/skyline.ts';
import { changeWeights } from '../panel.ts';
import {
  buildEliminationWeights,
  eliminatedLag,
  getWindowOffset,
  listFactorIndices,
  type FactorLayout,
} from './layout.ts';
import type { FactorPosterior } from './posterior.ts';

/**
 * An idiosyncratic term is e(t) = u(t)′(1, −λ), where u(t) does not depend on the parameters: for a monthly series it is
 * (z(t), f(t)). These are the pairs of terms that are `gap` months apart with none between them.
 */
export interface PairMoments {
  /** Infinity for the first term, whose u(t − gap) is zero. */
  readonly gap: number;
  count: number;
  /** The sum of E[v v′] for v = (u(t), u(t − gap)). */
  readonly products: Matrix;
}

export interface FactorMoments {
  /** The sum of E[v v′] for v = (f(t), …, f(t − p)), over `transitionCount` months. */
  readonly transitions: Matrix;
  readonly transitionCount: number;
  /** E[v v′] for v = (f(p − 1), …, f(0)). */
  readonly initial: Matrix;
  readonly series: readonly (readonly PairMoments[])[];
}

/** The standardised data, with the terms of the moments that are the same in every iteration. */
export interface MomentData {
  readonly values: Matrix;
  /** Rows × (2 × series): z(t) and z(t − 1) where they are consecutive observations of a monthly series, else 0. */
  readonly pairs: Matrix;
  /** By series: the sums of z(t)², z(t) z(t − 1) and z(t − 1)² over those pairs. */
  readonly pairSquares: Matrix;
}

export function prepareMomentData({ consecutive }: FactorLayout, values: Matrix): MomentData {
  const { rows, columns, data } = values;
  const [pairs, pairSquares] = [zeros(rows, 2 * columns), zeros(columns, 3)];
  for (let i = 0; i < data.length; i++) {
    if (consecutive.data[i] === 0) continue;
    const [current, previous, offset] = [data[i], data[i - columns], 3 * (i % columns)];
    pairs.data[2 * i] = current;
    pairs.data[2 * i + 1] = previous;
    pairSquares.data[offset] += current * current;
    pairSquares.data[offset + 1] += current * previous;
    pairSquares.data[offset + 2] += previous * previous;
  }
  return { values, pairs, pairSquares };
}

interface LatentMoments {
  readonly means: Float64Array;
  readonly covariance: Skyline;
}

function getProduct({ means, covariance }: LatentMoments, i: number, j: number): number {
  return covariance.data[i > j ? covariance.offsets[i] + j : covariance.offsets[j] + i] + means[i] * means[j];
}

/** Adds E[x x′] for the variables `indices` to the leading block of a row-major matrix with `stride` columns. */
function addProducts(sums: Float64Array, stride: number, latent: LatentMoments, indices: Int32Array): void {
  for (let a = 0; a < indices.length; a++) {
    for (let b = 0; b <= a; b++) {
      const product = getProduct(latent, indices[a], indices[b]);
      sums[a * stride + b] += product;
      if (b < a) sums[b * stride + a] += product;
    }
  }
}

/** By series, the moments of its consecutive monthly observations. All series are summed in two matrix products. */
function sumConsecutiveMoments(
  layout: FactorLayout,
  latent: LatentMoments,
  data: MomentData,
): (series: number) => Matrix {
  const { factorCount: r, padding, consecutive } = layout;
  const [factorMeans, factorProducts] = [zeros(consecutive.rows, 2 * r), zeros(consecutive.rows, 4 * r * r)];
  for (let t = 0; t < consecutive.rows; t++) {
    const indices = listFactorIndices(layout, t + padding, 2);
    for (let a = 0; a < 2 * r; a++) factorMeans.data[2 * r * t + a] = latent.means[indices[a]];
    addProducts(row(factorProducts, t), 2 * r, latent, indices);
  }
  const [mixedSums, factorSums] = [crossProduct(data.pairs, factorMeans), crossProduct(consecutive, factorProducts)];
  return (j) => {
    const size = 2 * (r + 1);
    const products = zeros(size, size);
    for (let a = 0; a < 2 * r; a++) {
      const i = a + (a < r ? 1 : 2);
      for (let b = 0; b < 2 * r; b++) products.data[i * size + b + (b < r ? 1 : 2)] = at(factorSums, j, 2 * r * a + b);
      for (let lag = 0; lag < 2; lag++)
        products.data[i * size + lag * (r + 1)] = products.data[lag * (r + 1) * size + i] = at(
          mixedSums,
          2 * j + lag,
          a,
        );
    }
    for (let a = 0; a < 2; a++)
      for (let b = 0; b < 2; b++) products.data[(a * size + b) * (r + 1)] = at(data.pairSquares, j, a + b);
    return products;
  };
}

function sumGapMoments(layout: FactorLayout, latent: LatentMoments, values: Matrix, j: number): PairMoments[] {
  const { factorCount: r, padding, monthStarts } = layout;
  const size = 2 * (r + 1);
  const byGap = new Map<number, PairMoments>();
  const [indices, means] = [new Int32Array(size), new Float64Array(size)];
  for (const { row: t, length: gap } of layout.series[j].gaps) {
    const moments = byGap.get(gap) ?? { gap, count: 0, products: zeros(size, size) };
    byGap.set(gap, moments);
    moments.count++;
    const usedSize = Number.isFinite(gap) ? size : r + 1;
    for (let a = 0; a < usedSize; a++) {
      const [ownRow, k] = a <= r ? [t, a - 1] : [t - gap, a - r - 2];
      indices[a] = k < 0 ? -1 : monthStarts[ownRow + padding] + k;
      means[a] = k < 0 ? at(values, ownRow, j) : latent.means[indices[a]];
    }
    for (let a = 0; a < usedSize; a++)
      for (let b = 0; b < usedSize; b++)
        moments.products.data[a * size + b] +=
          indices[a] < 0 || indices[b] < 0 ? means[a] * means[b] : getProduct(latent, indices[a], indices[b]);
  }
  return [...byGap.values()];
}

/** A latent term has u = (e, 0). An eliminated one has a u that is linear in its window and its observation. */
function sumQuarterlyMoments(layout: FactorLayout, latent: LatentMoments, values: Matrix, j: number): PairMoments[] {
  const { factorCount: r } = layout;
  const { idiosyncraticIndices: indices, windows, observedRows } = layout.series[j];
  const withoutFactors = buildEliminationWeights(new Float64Array(r));
  const last = withoutFactors.length;
  // The window, followed by the observation.
  const sums = zeros(last + 1, last + 1);
  windows.forEach((window, k) => {
    const value = at(values, observedRows[k], j);
    addProducts(sums.data, last + 1, latent, window);
    for (let a = 0; a < last; a++)
      sums.data[last * (last + 1) + a] = sums.data[a * (last + 1) + last] += value * latent.means[window[a]];
    sums.data[last * (last + 2)] += value * value;
  });
  const divisor = changeWeights[eliminatedLag];
  const getWeight = (lag: number, element: number, a: number): number => {
    if (lag !== eliminatedLag) return Number(element === 0 && a === getWindowOffset(r, lag));
    if (element === 0) return a === last ? 1 / divisor : withoutFactors[a];
    return a < changeWeights.length * r && a % r === element - 1 ? changeWeights[Math.floor(a / r)] / divisor : 0;
  };
  const size = 2 * (r + 1);
  const [own, next] = [eliminatedLag, eliminatedLag - 1].map((lag) =>
    sandwich(
      buildMatrix(size, last + 1, (i, a) => getWeight(i <= r ? lag : lag + 1, i % (r + 1), a)),
      sums,
    ),
  );
  const products = add(own, next);
  for (let month = 1; month < indices.length; month++) {
    const [current, previous] = [indices[month], indices[month - 1]];
    if (current < 0 || previous < 0) continue;
    const cross = getProduct(latent, current, previous);
    products.data[0] += getProduct(latent, current, current);
    products.data[r + 1] += cross;
    products.data[(r + 1) * size] += cross;
    products.data[(r + 1) * (size + 1)] += getProduct(latent, previous, previous);
  }
  const first = zeros(size, size);
  first.data[0] = getProduct(latent, indices[0], indices[0]);
  return [
    { gap: 1, count: indices.length - 1, products },
    { gap: Infinity, count: 1, products: first },
  ];
}

export function computeFactorMoments(
  { layout, factor }: FactorPosterior,
  means: Float64Array,
  data: MomentData,
): FactorMoments {
  const { factorCount, lags, monthStarts } = layout;
  const latent = { means, covariance: computeSelectedInverse(factor) };
  const [transitions, initial] = [lags + 1, lags].map((count) => zeros(count * factorCount, count * factorCount));
  addProducts(initial.data, initial.columns, latent, listFactorIndices(layout, lags - 1, lags));
  for (let month = lags; month < monthStarts.length; month++)
    addProducts(transitions.data, transitions.columns, latent, listFactorIndices(layout, month, lags + 1));
  const getConsecutiveProducts = sumConsecutiveMoments(layout, latent, data);
  const series = layout.series.map(({ isQuarterly, observedRows, gaps }, j) =>
    isQuarterly
      ? sumQuarterlyMoments(layout, latent, data.values, j)
      : [
          { gap: 1, count: observedRows.length - gaps.length, products: getConsecutiveProducts(j) },
          ...sumGapMoments(layout, latent, data.values, j),
        ],
  );
  return { transitions, transitionCount: monthStarts.length - lags, initial, series };
}
