/** The diagnostics of Brooks and Gelman (1998). Both tend to one as chains converge, and need at least two. */
import { cholesky, solveLower } from '../../numerics/linear-algebra/cholesky.ts';
import { symmetricEigen } from '../../numerics/linear-algebra/eigen.ts';
import { add, buildMatrix, crossProduct, scaleMatrix, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { mean, quantiles } from '../../numerics/statistics.ts';
import { concatenate } from '../../numerics/linear-algebra/vectors.ts';
import { mergeScatters, computeScatter } from './scatter.ts';

function computeIntervalLength(draws: Float64Array): number {
  const [lower, upper] = quantiles(draws, [0.1, 0.9]);
  return upper - lower;
}

/** The length of the 80% interval of all the draws, over its mean length within the chains. Null if they do not move. */
export function computeIntervalRatio(chains: readonly Float64Array[]): number | null {
  const within = mean(chains.map(computeIntervalLength));
  return chains.length > 1 && within > 0 ? computeIntervalLength(concatenate(chains)) / within : null;
}

/**
 * The scale reduction of the worst linear combination of the parameters: √((n − 1)/n + λ (m + 1)/m) for m chains of n
 * draws, where λ is the largest eigenvalue of W⁻¹B, W the covariance within the chains and B that of their means.
 * Null if W is singular.
 */
export function computeMultivariateScaleReduction(chains: readonly Matrix[]): number | null {
  const [m, n] = [chains.length, chains[0].rows];
  const scatters = chains.map(computeScatter);
  const products = scatters.map((scatter) => scatter.products).reduce((a, b) => add(a, b));
  const within = m > 1 && cholesky(scaleMatrix(products, 1 / (m * (n - 1))));
  if (!within) return null;
  const centre = scatters.reduce(mergeScatters).mean;
  const gaps = buildMatrix(centre.length, m, (i, chain) => scatters[chain].mean[i] - centre[i]);
  const largest = symmetricEigen(crossProduct(solveLower(within, gaps)), 0).values[0] / (m - 1);
  return Math.sqrt((n - 1) / n + (largest * (m + 1)) / m);
}
