/** The log of the integral of prior × likelihood, by which models are compared on the same data. */
import { cholesky, choleskyLogDeterminant } from '../../numerics/linear-algebra/cholesky.ts';
import { gammaQuantile } from '../../numerics/distributions/distributions.ts';
import { dot, row, sliceRows, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { mean, range } from '../../numerics/statistics.ts';
import { mergeScatters, computeScatter, fitNormalShape } from './scatter.ts';
import { standardisePoint } from './kernel.ts';

/** log mean exp, without overflow. */
export function logMeanExp(logs: Float64Array): number {
  const highest = logs.reduce((a, b) => Math.max(a, b));
  return highest === -Infinity ? highest : highest + Math.log(mean(logs.map((value) => Math.exp(value - highest))));
}

/**
 * Laplace's approximation: log kernel + (n/2) log 2π − ½ log det H. Undefined unless H is positive definite.
 * @param hessian H, of minus the log kernel at its peak.
 */
export function computeLaplaceApproximation(logKernel: number, hessian: Matrix): number | undefined {
  const factor = cholesky(hessian);
  return factor && logKernel + (hessian.rows * Math.log(2 * Math.PI) - choleskyLogDeterminant(factor)) / 2;
}

export interface DrawsWithDensities {
  readonly draws: Matrix;
  /** The log kernel at each, in the draws' own coordinates. */
  readonly logDensities: Float64Array;
}

export interface HarmonicMean {
  /** The mean over the truncations. */
  readonly value: number;
  /** The largest less the smallest of them. Above about one, the draws are too few or far from normal. */
  readonly spread: number;
}

/**
 * Geweke's (1999) modified harmonic mean: 1/p(y) is the posterior mean of f/kernel, where f is a normal density cut to
 * its central 10%, 20%, … 90%. The f for each half of the draws is fitted to the other half, since one fitted to the
 * same draws biases the estimate downwards. Undefined if the draws are too few.
 */
export function computeModifiedHarmonicMean(chains: readonly DrawsWithDensities[]): HarmonicMean | undefined {
  const { rows, columns: n } = chains[0].draws;
  const middle = Math.floor(rows / 2);
  const halves = [
    [0, middle],
    [middle, rows],
  ];
  const terms: { distance: number; logRatio: number }[] = [];
  for (const [half, [from, to]] of halves.entries()) {
    const [start, end] = halves[1 - half];
    const shape = fitNormalShape(
      chains.map(({ draws }) => computeScatter(sliceRows(draws, start, end))).reduce(mergeScatters),
    );
    if (!shape) return undefined;
    const constant = n * Math.log(2 * Math.PI) + choleskyLogDeterminant(shape.factor);
    for (const { draws, logDensities } of chains) {
      for (let i = from; i < to; i++) {
        const z = standardisePoint(shape, row(draws, i));
        const distance = dot(z, z);
        terms.push({ distance, logRatio: -(constant + distance) / 2 - logDensities[i] });
      }
    }
  }
  const estimates = range(1, 9).map((tenths) => {
    const limit = gammaQuantile(tenths / 10, n / 2, 0.5);
    const inside = new Float64Array(terms.map(({ distance, logRatio }) => (distance <= limit ? logRatio : -Infinity)));
    return Math.log(tenths / 10) - logMeanExp(inside);
  });
  if (!estimates.every(Number.isFinite)) return undefined;
  return { value: mean(estimates), spread: Math.max(...estimates) - Math.min(...estimates) };
}
