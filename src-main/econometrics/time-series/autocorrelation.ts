/** Sample autocorrelations and cross-correlations. NaN is missing. */
import { chiSquareTail } from '../../numerics/distributions/distributions.ts';
import { dot } from '../../numerics/linear-algebra/matrix.ts';
import { dropMissing, mean, range } from '../../numerics/statistics.ts';

/** Deviations from the mean, with zero for a missing value, which preserves the lags between the others. */
export function demeanWithZeroFill(values: Float64Array): Float64Array {
  const average = mean(dropMissing(values));
  return values.map((value) => (Number.isNaN(value) ? 0 : value - average));
}

/** The correlation of x(t) with y(t − lag) at each lag, with the whole sample's means and variances. */
export function computeCrossCorrelations(x: Float64Array, y: Float64Array, lags: readonly number[]): number[] {
  const [u, v] = [x, y].map(demeanWithZeroFill);
  const scale = Math.sqrt(dot(u, u) * dot(v, v));
  return lags.map((lag) => (lag < 0 ? dot(v.subarray(-lag), u) : dot(u.subarray(lag), v)) / scale);
}

/** At lags 1 to `maxLag`. */
export function computeAutocorrelations(values: Float64Array, maxLag: number): number[] {
  return computeCrossCorrelations(values, values, range(1, maxLag));
}

/** The last coefficient of each Yule–Walker autoregression, by the Durbin–Levinson recursion. */
export function computePartialAutocorrelations(autocorrelations: readonly number[]): number[] {
  let [coefficients, errorVariance]: [number[], number] = [[], 1];
  return autocorrelations.map((autocorrelation, k) => {
    const predicted = coefficients.reduce((total, value, j) => total + value * autocorrelations[k - 1 - j], 0);
    const partial = (autocorrelation - predicted) / errorVariance;
    coefficients = [...coefficients.map((value, j, all) => value - partial * all[k - 1 - j]), partial];
    errorVariance *= 1 - partial ** 2;
    return partial;
  });
}

/** Q = n (n + 2) Σ ρ(k)² / (n − k) up to each lag from 1 to `maxLag`, against χ² with as many degrees of freedom. */
export function listLjungBoxTests(values: Float64Array, maxLag: number): { statistic: number; pValue: number }[] {
  const n = dropMissing(values).length;
  let total = 0;
  return computeAutocorrelations(values, maxLag).map((autocorrelation, k) => {
    total += autocorrelation ** 2 / (n - k - 1);
    const statistic = n * (n + 2) * total;
    return { statistic, pValue: chiSquareTail(statistic, k + 1) };
  });
}
