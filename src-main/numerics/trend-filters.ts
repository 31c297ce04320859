/** Filters that extract the cycle of a series without missing values. */
import { cholesky, solveVector } from './linear-algebra/cholesky.ts';
import { buildMatrix, columnMatrix, crossProduct, multiplyVector } from './linear-algebra/matrix.ts';
import { addScaledVector } from './linear-algebra/vectors.ts';

/** y − τ, where τ minimises Σ (y − τ)² + λ Σ (Δ²τ)². It solves the pentadiagonal system (I + λ D′D) τ = y by L D L′. */
export function computeHodrickPrescottCycle(values: Float64Array, lambda: number): Float64Array {
  const { length } = values;
  // The diagonal and the two subdiagonals, indexed by row.
  const [diagonal, first, second] = [
    new Float64Array(length).fill(1),
    new Float64Array(length),
    new Float64Array(length),
  ];
  for (let t = 2; t < length; t++) {
    diagonal[t - 2] += lambda;
    diagonal[t - 1] += 4 * lambda;
    diagonal[t] += lambda;
    first[t - 1] -= 2 * lambda;
    first[t] -= 2 * lambda;
    second[t] += lambda;
  }
  const trend = values.slice();
  for (let t = 1; t < length; t++) {
    if (t > 1) {
      first[t] -= second[t] * first[t - 1];
      diagonal[t] -= second[t] ** 2 / diagonal[t - 2];
      second[t] /= diagonal[t - 2];
      trend[t] -= second[t] * trend[t - 2];
    }
    diagonal[t] -= first[t] ** 2 / diagonal[t - 1];
    first[t] /= diagonal[t - 1];
    trend[t] -= first[t] * trend[t - 1];
  }
  for (let t = length - 1; t >= 0; t--) {
    trend[t] /= diagonal[t];
    if (t + 1 < length) trend[t] -= first[t + 1] * trend[t + 1];
    if (t + 2 < length) trend[t] -= second[t + 2] * trend[t + 2];
  }
  return values.map((value, t) => value - trend[t]);
}

/** Element t is the last element of the Hodrick–Prescott cycle of the values up to t, by a Kalman filter with a diffuse start. */
export function computeOneSidedHodrickPrescottCycle(values: Float64Array, lambda: number): Float64Array {
  const cycle = new Float64Array(values.length);
  // The estimates of τ(t) and τ(t−1), with their variances and covariance in units of the cycle's variance.
  let [level, previous, variance, previousVariance, covariance] = [values[1], values[0], 1, 1, 0];
  for (let t = 2; t < values.length; t++) {
    const predictedVariance = 4 * variance - 4 * covariance + previousVariance + 1 / lambda;
    const predictedCovariance = 2 * variance - covariance;
    const errorVariance = predictedVariance + 1;
    cycle[t] = (values[t] - 2 * level + previous) / errorVariance;
    [level, previous] = [values[t] - cycle[t], level + predictedCovariance * cycle[t]];
    previousVariance = variance - predictedCovariance ** 2 / errorVariance;
    [variance, covariance] = [predictedVariance / errorVariance, predictedCovariance / errorVariance];
  }
  return cycle;
}

/** The weight of the ideal band-pass filter at a lead or lag. */
function computeIdealWeight(lag: number, minPeriod: number, maxPeriod: number): number {
  const [low, high] = [(2 * Math.PI) / maxPeriod, (2 * Math.PI) / minPeriod];
  return lag === 0 ? (high - low) / Math.PI : (Math.sin(high * lag) - Math.sin(low * lag)) / (Math.PI * lag);
}

/** The band-pass filter of Baxter and King (1999). The result lacks `halfWidth` periods at each end. */
export function computeBaxterKingCycle(
  values: Float64Array,
  minPeriod: number,
  maxPeriod: number,
  halfWidth = 12,
): Float64Array {
  const weights = new Float64Array(2 * halfWidth + 1).map((_, i) =>
    computeIdealWeight(i - halfWidth, minPeriod, maxPeriod),
  );
  const meanWeight = weights.reduce((total, weight) => total + weight) / weights.length;
  return Float64Array.from({ length: Math.max(0, values.length - 2 * halfWidth) }, (_, t) =>
    weights.reduce((total, weight, i) => total + (weight - meanWeight) * values[t + i], 0),
  );
}

/** The asymmetric band-pass filter of Christiano and Fitzgerald (2003) for a random walk, after removing the drift. */
export function computeChristianoFitzgeraldCycle(
  values: Float64Array,
  minPeriod: number,
  maxPeriod: number,
): Float64Array {
  const last = values.length - 1;
  const weights = values.map((_, lag) => computeIdealWeight(lag, minPeriod, maxPeriod));
  // Both ends are zero without the drift, so the random walk's forecasts and backcasts add nothing.
  const bridge = values.map((value, t) => value - values[0] - ((values[last] - values[0]) * t) / last);
  return bridge.map((_, t) => {
    let total = 0;
    for (let s = 1; s < last; s++) total += weights[Math.abs(s - t)] * bridge[s];
    return total;
  });
}

/**
 * Hamilton's (2018) cycle: the residual of y(t) on a constant and y(t − horizon), …, y(t − horizon − lags + 1). It is NaN in
 * the rows that lack those lags, and undefined if they are collinear.
 */
export function computeHamiltonCycle(values: Float64Array, horizon: number, lags: number): Float64Array | undefined {
  const first = horizon + lags - 1;
  // One level and the changes span the same space as the lags, and are far better conditioned.
  const design = buildMatrix(values.length - first, lags + 1, (i, j) =>
    j === lags ? 1 : j === 0 ? values[i + lags - 1] - values[0] : values[i + j] - values[i + j - 1],
  );
  const response = addScaledVector(values.subarray(first), values.subarray(lags - 1, -horizon), -1);
  const factor = cholesky(crossProduct(design));
  if (!factor) return undefined;
  const coefficients = solveVector(factor, crossProduct(design, columnMatrix(response)).data);
  const cycle = new Float64Array(values.length).fill(NaN);
  cycle.set(addScaledVector(response, multiplyVector(design, coefficients), -1), first);
  return cycle;
}
