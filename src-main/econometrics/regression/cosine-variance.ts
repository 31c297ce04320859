/**
 * The equal-weighted cosine (EWC) estimator of a long-run covariance (Müller 2007; Lazarus, Lewis, Stock and Watson 2018):
 *
 *     Λ(0) = Σ z(t) / √n,   Λ(j) = √(2/n) Σ cos(π j (t + ½) / n) z(t),   Ω = Σ Λ(j) Λ(j)′ / ν   over j = 1, …, ν
 *
 * If z has mean zero, Λ(0), …, Λ(ν) are approximately independent N(0, Ω). A mean over its standard error is then
 * Student's t with ν degrees of freedom, and a Wald statistic is Hotelling's T².
 */
import { crossProduct, scaleMatrix, sliceRows, zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';

/** Beyond this the t and F distributions are close to their limits, and more cosines only cost time. */
const maxCosineCount = 100;

/**
 * ν = min(0.6 n^(2/3), n / (1.5 h + 1)), plus one for each restriction after the first. The first bound allows for
 * autoregressive dependence, the second for the MA(h − 1) overlap of h-step forecast errors.
 */
export function chooseCosineCount(sampleSize: number, horizon: number, restrictionCount = 1): number {
  const count = Math.floor(Math.min(0.6 * sampleSize ** (2 / 3), sampleSize / (1.5 * horizon + 1), maxCosineCount));
  return Math.min(sampleSize - 1, Math.max(1, count) + restrictionCount - 1);
}

/** Row j is Λ(j), for j = 0 to `cosineCount`. The rows of `series` are consecutive periods. */
export function computeCosineTransform(series: Matrix, cosineCount: number): Matrix {
  const { rows, columns, data } = series;
  const transform = zeros(cosineCount + 1, columns);
  for (let t = 0; t < rows; t++) {
    const firstCosine = Math.cos((Math.PI * (t + 0.5)) / rows);
    // Chebyshev's recurrence: cos((j + 1) x) = 2 cos(x) cos(j x) − cos((j − 1) x).
    for (let j = 0, previous = firstCosine, cosine = 1; j <= cosineCount; j++) {
      const weight = cosine * Math.sqrt((j === 0 ? 1 : 2) / rows);
      for (let i = 0; i < columns; i++) transform.data[j * columns + i] += weight * data[t * columns + i];
      const next = 2 * firstCosine * cosine - previous;
      previous = cosine;
      cosine = next;
    }
  }
  return transform;
}

/** Ω. It does not depend on the means of the columns. */
export function estimateCosineCovariance(series: Matrix, cosineCount: number): Matrix {
  return scaleMatrix(crossProduct(sliceRows(computeCosineTransform(series, cosineCount), 1)), 1 / cosineCount);
}

/**
 * Draws of Λ(0) under the null hypothesis of zero means, one in each row: u′Λ for u uniform on the unit sphere. The
 * distribution of Λ is invariant to rotations of its rows, so a test against these draws is valid for any Ω and any
 * number of columns, provided that its statistic is scaled by Λ′Λ, which no rotation changes.
 */
export function drawRotatedMeans(transform: Matrix, drawCount: number, random: Random): Matrix {
  const { rows, columns, data } = transform;
  const draws = zeros(drawCount, columns);
  for (let offset = 0; offset < draws.data.length; offset += columns) {
    let squaredNorm = 0;
    for (let j = 0; j < rows; j++) {
      const weight = random.normal();
      squaredNorm += weight * weight;
      for (let i = 0; i < columns; i++) draws.data[offset + i] += weight * data[j * columns + i];
    }
    for (let i = 0; i < columns; i++) draws.data[offset + i] /= Math.sqrt(squaredNorm);
  }
  return draws;
}
