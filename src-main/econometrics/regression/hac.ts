import { choleskySolve } from '../../numerics/linear-algebra/cholesky.ts';
import { symmetricEigen } from '../../numerics/linear-algebra/eigen.ts';
import type { LeastSquaresFit } from './least-squares.ts';
import {
  add,
  at,
  buildMatrix,
  column,
  crossProduct,
  multiply,
  row,
  scaleMatrix,
  sliceRows,
  transpose,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { mean, range, sum } from '../../numerics/statistics.ts';

/** `bartlett` weighs lag j by 1 − j / (lags + 1). `truncated` weighs all by 1, and may give a negative variance. */
export type HacKernel = 'bartlett' | 'truncated';

/** Kernel weights as functions of x = lag / (`lags` + 1). */
const lagWeights = {
  bartlett: (x: number) => 1 - x,
  truncated: () => 1,
  parzen: (x: number) => (x <= 0.5 ? 1 - 6 * x * x * (1 - x) : 2 * (1 - x) ** 3),
};

/**
 * The long-run covariance of the rows z(t), which are taken as they are, not centred:
 *
 *     Ω = Γ(0) + Σ w(j) (Γ(j) + Γ(j)′),   Γ(j) = Σ z(t) z(t − j)′ / count
 *
 * @param count The number of observations. A missing one is a row of zeros, so that the others keep their distance.
 */
export function longRunCovariance(z: Matrix, lags: number, kernel: HacKernel, count = z.rows): Matrix {
  let total = crossProduct(z);
  for (let j = 1; j <= Math.min(lags, z.rows - 1); j++) {
    const lagged = crossProduct(sliceRows(z, j), sliceRows(z, 0, z.rows - j));
    total = add(total, add(lagged, transpose(lagged)), lagWeights[kernel](j / (lags + 1)));
  }
  return scaleMatrix(total, 1 / count);
}

/** Newey and West's (1987) estimate: `longRunCovariance` with Bartlett's weights. */
export function bartlettCovariance(z: Matrix, lags: number, count = z.rows): Matrix {
  return longRunCovariance(z, lags, 'bartlett', count);
}

/** Each column less its mean. */
export function centreColumns(z: Matrix): Matrix {
  const means = range(0, z.columns - 1).map((j) => mean(column(z, j)));
  return buildMatrix(z.rows, z.columns, (t, j) => at(z, t, j) - means[j]);
}

function autocovariance(values: ArrayLike<number>, centre: number, lag: number): number {
  let total = 0;
  for (let t = lag; t < values.length; t++) total += (values[t] - centre) * (values[t - lag] - centre);
  return total / values.length;
}

/** The long-run variance of one series, about its mean unless `centre` is given. It allocates nothing, so it suits a bootstrap. */
export function longRunVariance(
  values: ArrayLike<number>,
  lags: number,
  kernel: keyof typeof lagWeights = 'bartlett',
  centre = mean(values),
): number {
  let total = autocovariance(values, centre, 0);
  for (let j = 1; j <= lags; j++) total += 2 * lagWeights[kernel](j / (lags + 1)) * autocovariance(values, centre, j);
  return total;
}

/** Newey and West's (1994) rule of thumb, ⌊4 (n / 100)^(2/9)⌋. */
export function getDefaultHacLags(count: number): number {
  return Math.floor(4 * (count / 100) ** (2 / 9));
}

/** Newey and West's (1994) bandwidth for Bartlett's weights, without prewhitening. The lags are its whole part. */
export function neweyWestBandwidth(values: ArrayLike<number>, centre = mean(values)): number {
  const pilot = range(1, getDefaultHacLags(values.length)).map((j) => autocovariance(values, centre, j));
  const level = autocovariance(values, centre, 0) + 2 * sum(pilot);
  const slope = 2 * sum(pilot.map((value, i) => (i + 1) * value));
  return 1.1447 * Math.cbrt((slope / level) ** 2 * values.length);
}

/** The covariance of one equation's least-squares coefficients, (X′X)⁻¹ nΩ (X′X)⁻¹, with no correction for degrees of freedom. */
export function neweyWestSandwich(x: Matrix, fit: LeastSquaresFit, lags: number): Matrix {
  const scores = buildMatrix(x.rows, x.columns, (t, j) => at(x, t, j) * fit.residuals.data[t]);
  const bread = choleskySolve(fit.crossFactor);
  return multiply(bread, multiply(bartlettCovariance(scores, lags, 1), bread));
}

/** Beyond this many observations the distribution below depends on the bandwidth's share of the sample alone. */
const maxExactSampleSize = 200;
const weightsBySize = new Map<string, Float64Array>();

/** For white noise, the Newey–West variance is distributed as Σ w(j) χ²₁, with w the eigenvalues of the centred kernel. */
function computeChiSquareWeights(count: number, lags: number): Float64Array {
  const n = Math.min(count, maxExactSampleSize);
  const bandwidth = ((lags + 1) * n) / count;
  const kernel = buildMatrix(n, n, (i, j) => Math.max(0, 1 - Math.abs(i - j) / bandwidth));
  const means = range(0, n - 1).map((i) => mean(row(kernel, i)));
  const overall = mean(means);
  return symmetricEigen(
    buildMatrix(n, n, (i, j) => (at(kernel, i, j) - means[i] - means[j] + overall) / n),
    0,
  ).values;
}

/**
 * The two-sided p-value of a mean over its Newey–West standard error, allowing for the noise and the bias of that
 * standard error: the fixed-b distribution of Kiefer and Vogelsang (2005). It is exact for normal white noise, and is
 * computed without simulation from Craig's form of the normal tail:
 *
 *     P(|Z| > t √Q) = (2/π) ∫ Π (1 + t² w(j) / sin² θ)^(−1/2) dθ,   θ from 0 to π/2
 */
export function computeFixedBandwidthPValue(statistic: number, count: number, lags: number): number {
  const key = `${count} ${lags}`;
  const weights = weightsBySize.get(key) ?? computeChiSquareWeights(count, lags).filter((weight) => weight > 1e-14);
  weightsBySize.set(key, weights);
  const nodes = 200;
  let total = 0;
  for (let node = 0; node < nodes; node++) {
    const scale = (statistic / Math.sin(((node + 0.5) / nodes) * (Math.PI / 2))) ** 2;
    let product = 1;
    for (let j = 0; j < weights.length; j++) product *= 1 + scale * weights[j];
    total += 1 / Math.sqrt(product);
  }
  return total / nodes;
}
