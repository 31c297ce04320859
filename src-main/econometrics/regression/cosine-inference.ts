/**
 * Tests of regression coefficients on dated data, by the equal-weighted cosine (EWC) covariance with a finite-sample
 * correction. The error of q linear combinations of the coefficients is W′u. Its covariance is estimated by
 *
 *     V = Σ Λ(j) Λ(j)′ / ν,   Λ(j) = √2 Σ cos(π j (t + ½) / n) W(t) û(t),   j = 1, …, ν.
 *
 * Under a working model in which u is a normal AR(1), both the bias of V and its variance follow from the regressors.
 * The bias is removed, and the variance sets the degrees of freedom of Hotelling's T², as Bell and McCaffrey (2002) and
 * Pustejovsky and Tipton (2018) do for clusters. The correction vanishes as n grows, so the working model need not hold.
 */
import { cholesky, choleskySolve, solveLower } from '../../numerics/linear-algebra/cholesky.ts';
import { symmetricEigen } from '../../numerics/linear-algebra/eigen.ts';
import {
  addCrossProduct,
  at,
  buildMatrix,
  columnMatrix,
  crossProduct,
  dot,
  identity,
  multiply,
  sandwich,
  scaleMatrix,
  transpose,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { chooseCosineCount } from './cosine-variance.ts';
import { projectOutDesign, type LinearFit } from './linear-model.ts';

export interface CorrectedCovariance {
  readonly covariance: Matrix;
  /** Of the Wishart distribution that approximates it. */
  readonly degreesOfFreedom: number;
}

const maxAutocorrelation = 0.97;
/** Rows beyond this add no cosines: more would change a critical value by under 3%. */
const maxRowsForCosineCount = 600;
/** Beyond this many operations for the variance of V, its degrees of freedom are taken to be ν, their limit. */
const maxVarianceOperations = 1e8;

export function estimateErrorAutocorrelation({ residuals }: LinearFit): number {
  const estimate = dot(residuals.subarray(1), residuals.subarray(0, -1)) / dot(residuals, residuals) || 0;
  return Math.max(-maxAutocorrelation, Math.min(maxAutocorrelation, estimate));
}

/** Overwrites the weights on a stationary AR(1) with the implied weights on its innovations. */
function weighInnovationsInPlace(weights: Matrix, autocorrelation: number): Matrix {
  const { columns, data } = weights;
  for (let i = data.length - columns - 1; i >= 0; i--) data[i] += autocorrelation * data[i + columns];
  for (let i = 0; i < columns; i++) data[i] /= Math.sqrt(1 - autocorrelation ** 2);
  return weights;
}

/** The columns of `weights` times each cosine from frequency `first` on, side by side. */
function multiplyByCosines({ rows, columns, data }: Matrix, first: number, count: number): Matrix {
  const product = zeros(rows, count * columns);
  for (let t = 0, index = 0; t < rows; t++) {
    const angle = (Math.PI * (t + 0.5)) / rows;
    const step = 2 * Math.cos(angle);
    let previous = Math.SQRT2 * Math.cos((first - 1) * angle);
    let cosine = Math.SQRT2 * Math.cos(first * angle);
    for (let j = 0; j < count; j++) {
      for (let i = t * columns; i < (t + 1) * columns; i++) product.data[index++] = cosine * data[i];
      const next = step * cosine - previous;
      previous = cosine;
      cosine = next;
    }
  }
  return product;
}

/** The same numbers in rows of `columns`. */
function reshape({ data }: Matrix, columns: number): Matrix {
  return { rows: data.length / columns, columns, data };
}

/**
 * The η at which a Wishart matrix with mean I has the total variance of V.
 * @param loadings For each j, q columns with the weights of Λ(j) on the innovations, scaled so that V has mean I.
 */
function matchWishartDegreesOfFreedom(loadings: Matrix, q: number): number {
  const cosineCount = loadings.columns / q;
  const gram = crossProduct(loadings);
  let totalVariance = 0;
  for (let j = 0; j < gram.rows; j += q) {
    for (let l = 0; l < gram.rows; l += q) {
      let trace = 0;
      for (let s = 0; s < q; s++) {
        trace += at(gram, j + s, l + s);
        for (let t = 0; t < q; t++) totalVariance += at(gram, j + s, l + t) * at(gram, j + t, l + s);
      }
      totalVariance += trace ** 2;
    }
  }
  return (q * (q + 1) * cosineCount ** 2) / totalVariance;
}

/**
 * The covariance of R b, for consecutive rows of the fit; undefined if the residuals carry no information on it.
 * @param restrictions R, with a row for each linear combination.
 */
export function estimateCorrectedCovariance(fit: LinearFit, restrictions: Matrix): CorrectedCovariance | undefined {
  const [n, q] = [fit.design.rows, restrictions.rows];
  const cosineCount = chooseCosineCount(Math.min(n, maxRowsForCosineCount), 1, q);
  const autocorrelation = estimateErrorAutocorrelation(fit);
  const weights = multiply(fit.design, choleskySolve(fit.crossFactor, transpose(restrictions)));
  const isVarianceAffordable = n * (cosineCount * q) ** 2 <= maxVarianceOperations;
  const batchSize = isVarianceAffordable ? cosineCount : 1;
  const [expected, estimate] = [zeros(q, q), zeros(q, q)];
  let loadings = zeros(0, q);
  for (let first = 1; first <= cosineCount; first += batchSize) {
    const weighted = multiplyByCosines(weights, first, batchSize);
    const projections = reshape(crossProduct(columnMatrix(fit.residuals), weighted), q);
    loadings = reshape(weighInnovationsInPlace(projectOutDesign(fit, weighted), autocorrelation), q);
    addCrossProduct(projections, projections, estimate);
    addCrossProduct(loadings, loadings, expected);
  }
  const expectedFactor = cholesky(scaleMatrix(expected, 1 / cosineCount), 1e-11);
  if (!expectedFactor) return undefined;
  const whitening = solveLower(expectedFactor, identity(q));
  const { values, vectors } = symmetricEigen(
    sandwich(whitening, crossProduct(weighInnovationsInPlace(weights, autocorrelation))),
  );
  const root = multiply(
    vectors,
    buildMatrix(q, q, (i, j) => Math.sqrt(Math.max(0, values[i])) * at(vectors, j, i)),
  );
  const correction = multiply(expectedFactor, multiply(root, whitening));
  return {
    covariance: sandwich(correction, scaleMatrix(estimate, 1 / cosineCount)),
    degreesOfFreedom: isVarianceAffordable
      ? matchWishartDegreesOfFreedom(reshape(multiply(loadings, transpose(whitening)), cosineCount * q), q)
      : cosineCount,
  };
}
