import { symmetricEigen, type Eigen } from '../../numerics/linear-algebra/eigen.ts';
import {
  at,
  buildMatrix,
  column,
  crossProduct,
  dot,
  multiply,
  scaleMatrix,
  sliceColumns,
  transpose,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { computeWeightedGram } from '../../numerics/linear-algebra/triangular.ts';
import { range } from '../../numerics/statistics.ts';

export interface Factors {
  /** Periods × factors, each with mean 0 and variance 1. */
  readonly factors: Matrix;
  /** Series × factors: covariances with the factors, so correlations if the series are standardised. */
  readonly loadings: Matrix;
}

/** X′X and X X′ share their positive eigenvalues, so the smaller serves. */
function computeSmallerGram(x: Matrix): Matrix {
  return computeWeightedGram(x.columns > x.rows ? transpose(x) : x);
}

/** By panel, from `computeComponentVariances`, so that its components need no second decomposition. */
const decompositionCache = new WeakMap<Matrix, Eigen>();
/** Up to this order of the Gram matrix, this many eigenvectors add little time and memory, so they are always computed. */
const [maxEagerOrder, eagerVectorCount] = [500, 12];

/** The diagonal of X′X. */
export function computeColumnSquares({ columns, data }: Matrix): Float64Array {
  const squares = new Float64Array(columns);
  for (let start = 0; start < data.length; start += columns) {
    for (let i = 0; i < columns; i++) squares[i] += data[start + i] * data[start + i];
  }
  return squares;
}

/** The `count` leading eigenvectors of X′X, as columns; fewer if the rank of X is less. */
export function computeRightSingularVectors(x: Matrix, count: number): Matrix {
  const { values, vectors } = symmetricEigen(computeSmallerGram(x), Math.min(count, x.rows, x.columns));
  const rank = values.filter((value) => value > 1e-13 * values[0]).length;
  const leading = sliceColumns(vectors, 0, Math.min(count, rank));
  if (x.columns <= x.rows) return leading;
  return crossProduct(
    x,
    buildMatrix(x.rows, leading.columns, (i, j) => at(leading, i, j) / Math.sqrt(values[j])),
  );
}

/**
 * The positive eigenvalues of X′X / (T − 1), descending: as many as the panel's rank.
 * @param x Its decomposition is cached, so it must not be left modified afterwards.
 */
export function computeComponentVariances(x: Matrix): Float64Array {
  const gram = computeSmallerGram(x);
  const decomposition = symmetricEigen(gram, gram.rows <= maxEagerOrder ? Math.min(gram.rows, eagerVectorCount) : 0);
  decompositionCache.set(x, decomposition);
  const { values } = decomposition;
  return values.filter((value) => value > 1e-11 * values[0]).map((value) => value / (x.rows - 1));
}

/** Scales combinations of the series to unit variance, and signs each so that its largest loading is positive. */
export function normaliseFactors(x: Matrix, combinations: Matrix): Factors {
  const covariances = crossProduct(x, combinations);
  const scales = range(0, combinations.columns - 1).map((j) => {
    const values = column(combinations, j);
    const largest = column(covariances, j).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
    return (largest < 0 ? -1 : 1) * Math.sqrt((x.rows - 1) / dot(values, values));
  });
  const rescaleColumns = (matrix: Matrix): Matrix =>
    buildMatrix(matrix.rows, matrix.columns, (i, j) => at(matrix, i, j) * scales[j]);
  return {
    factors: rescaleColumns(combinations),
    loadings: scaleMatrix(rescaleColumns(covariances), 1 / (x.rows - 1)),
  };
}

/**
 * The leading principal components (Stock and Watson 2002): X times the eigenvectors of X′X.
 * @param x Periods × series, centred, with nothing missing and a rank of at least `count`.
 */
export function computePrincipalComponents(x: Matrix, count: number): Factors {
  const cached = decompositionCache.get(x)?.vectors;
  const vectors =
    cached && cached.columns >= count
      ? sliceColumns(cached, 0, count)
      : symmetricEigen(computeSmallerGram(x), count).vectors;
  return normaliseFactors(x, x.columns > x.rows ? vectors : multiply(x, vectors));
}

/** F Λ′, periods × series. */
export function computeCommonComponent({ factors, loadings }: Factors): Matrix {
  return multiply(factors, transpose(loadings));
}
