/**
 * A working model for the serial dependence of regression scores: the errors' ranks follow a Gaussian AR(1) copula,
 * and their sizes may cluster. Both parameters are estimated from all rows, so the model is usable where a tail holds
 * too few rows for a kernel estimate.
 */
import { normalDensity, normalQuantile } from '../../numerics/distributions/distributions.ts';
import {
  add,
  addMatrixProduct,
  crossProduct,
  dot,
  scaleMatrix,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { mean, range, sum } from '../../numerics/statistics.ts';

export interface SerialDependence {
  /** ρ of the copula. */
  readonly autocorrelation: number;
  /** Whether ρ reached its upper bound, min(0.995, 1 − 2/n). */
  readonly isNearUnitRoot: boolean;
  /** The autocorrelation of the errors' sizes at lag j is `sizeAutocorrelation` × `sizeDecay`^(j − 1). */
  readonly sizeAutocorrelation: number;
  readonly sizeDecay: number;
}

export const independentErrors: SerialDependence = {
  autocorrelation: 0,
  isNearUnitRoot: false,
  sizeAutocorrelation: 0,
  sizeDecay: 0,
};

const hermiteTermCount = 80;
const minAutocorrelation = 0.005;

function computeNormalScores(values: Float64Array): Float64Array {
  const scores = new Float64Array(values.length);
  range(0, values.length - 1)
    .sort((a, b) => values[a] - values[b])
    .forEach((index, rank) => (scores[index] = normalQuantile((rank + 0.5) / values.length)));
  return scores;
}

/** Σⱼ decay^(j − 1) r(j), where r is the sample autocorrelation of centred `values`. */
function sumAutocorrelations(values: Float64Array, decay: number): number {
  let [lagged, total] = [0, 0];
  for (const value of values) {
    total += value * lagged;
    lagged = value + decay * lagged;
  }
  return total / dot(values, values);
}

/**
 * Estimates both parameters from the normal scores of least-squares residuals, in time order. ρ is corrected for its
 * downward bias, which grows with `coefficientCount`. Negative estimates are set to 0.
 */
export function estimateSerialDependence(residuals: Float64Array, coefficientCount: number): SerialDependence {
  const rowCount = residuals.length;
  const scores = computeNormalScores(residuals);
  const estimate = sumAutocorrelations(scores, 0);
  const corrected = estimate + (coefficientCount * (1 + estimate) + 3 * estimate) / rowCount;
  const upperBound = Math.min(0.995, 1 - 2 / rowCount);
  const sizes = scores.map(Math.abs);
  const meanSize = mean(sizes);
  const sizeDecay = Math.max(0, 1 - 1.3 / Math.sqrt(rowCount));
  const centredSizes = sizes.map((size) => size - meanSize);
  return {
    autocorrelation: Math.min(upperBound, Math.max(0, corrected)),
    isNearUnitRoot: corrected >= upperBound,
    sizeAutocorrelation: Math.max(0, (1 - sizeDecay ** 2) * sumAutocorrelations(centredSizes, sizeDecay)),
    sizeDecay,
  };
}

/** φ(z) Heₘ(z) / √m! at z = Φ⁻¹(level), for m = 0, 1, …; all zero at the levels 0 and 1. */
function computeHermiteFunctions(level: number): Float64Array {
  const values = new Float64Array(hermiteTermCount);
  if (level <= 0 || level >= 1) return values;
  const z = normalQuantile(level);
  values.set([normalDensity(z), z * normalDensity(z)]);
  for (let m = 2; m < values.length; m++) {
    values[m] = (z * values[m - 1] - Math.sqrt(m - 1) * values[m - 2]) / Math.sqrt(m);
  }
  return values;
}

/** By Mehler's formula, a score with these shares has the correlation Σ shares[m] r^(m + 1) if its errors have r. */
export type HermiteShares = Float64Array;

/** For the score 1{u < Φ⁻¹(τ)} − τ. */
export function computeQuantileShares(tau: number): HermiteShares {
  return computeHermiteFunctions(tau).map((value, m) => value ** 2 / (m + 1) / (tau * (1 - tau)));
}

/** For the score u clamped between its quantiles at `lower` and `upper`. */
export function computeBandShares(lower: number, upper: number): HermiteShares {
  const [below, above] = [lower, upper].map(computeHermiteFunctions);
  const squares = below.map((_, m) =>
    m === 0 ? (upper - lower) ** 2 : (below[m - 1] - above[m - 1]) ** 2 / (m * (m + 1)),
  );
  const total = sum(squares);
  return squares.map((value) => value / total);
}

/**
 * The score's autocorrelations at lags 1, 2, …, until they are negligible. The quadratic term, which measures the
 * error's size, takes the larger of the copula's autocorrelation and the sizes' own.
 */
export function computeScoreAutocorrelations(shares: HermiteShares, dependence: SerialDependence): number[] {
  const result: number[] = [];
  let [r, size] = [dependence.autocorrelation, dependence.sizeAutocorrelation];
  while (Math.max(r, size) > minAutocorrelation) {
    result.push(r * shares.reduceRight((total, share) => share + r * total, 0) + shares[1] * Math.max(0, size - r * r));
    r *= dependence.autocorrelation;
    size *= dependence.sizeDecay;
  }
  return result;
}

/** Row t is Σ ρ(t − s) xₛ over the earlier rows s. Each block of rows is one product with a band of the weights. */
function sumLaggedRows(x: Matrix, autocorrelations: readonly number[], positions?: Int32Array): Matrix {
  const [blockSize, lagCount] = [16, autocorrelations.length];
  const [lagged, data] = [zeros(x.rows, x.columns), new Float64Array(blockSize * (blockSize + lagCount))];
  for (let start = 0; start < x.rows; start += blockSize) {
    const [first, end] = [Math.max(0, start - lagCount), Math.min(x.rows, start + blockSize)];
    const band = { rows: end - start, columns: end - first, data: data.fill(0) };
    for (let t = start, offset = -first; t < end; t++, offset += band.columns) {
      for (let s = t - 1; s >= first; s--) {
        const distance = positions ? positions[t] - positions[s] : t - s;
        if (distance > lagCount) break;
        data[offset + s] = autocorrelations[distance - 1];
      }
    }
    addMatrixProduct(band, sliceRows(x, first, end), sliceRows(lagged, start, end));
  }
  return lagged;
}

/** n⁻¹ Σₜ Σₛ ρ(|t − s|) xₜ xₛ′, with ρ(0) = 1 and distances measured in `positions`. */
export function computeToeplitzGram(x: Matrix, autocorrelations: readonly number[], positions?: Int32Array): Matrix {
  if (autocorrelations.length === 0) return scaleMatrix(crossProduct(x), 1 / x.rows);
  const cross = crossProduct(x, sumLaggedRows(x, autocorrelations, positions));
  return scaleMatrix(add(crossProduct(x), add(cross, transpose(cross))), 1 / x.rows);
}
