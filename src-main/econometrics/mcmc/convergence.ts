/** Diagnostics of Markov chains, from Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021). */
import { normalQuantile } from '../../numerics/distributions/distributions.ts';
import { column, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { mean, median, quantiles, variance } from '../../numerics/statistics.ts';
import { concatenate } from '../../numerics/linear-algebra/vectors.ts';

export interface Diagnostics {
  /** Rank-normalised split R-hat: the larger of those for location and for scale. Infinite if no chain moved. */
  readonly rHat: number;
  /** Bulk effective sample size, of all chains together. */
  readonly ess: number;
}

export type ConvergenceVerdict = 'converged' | 'rough' | 'not-converged';

/** The limits for the first two verdicts. The first are Vehtari et al.'s; the R-hat of the second is Gelman's older rule. */
export const convergenceLimits = { converged: { rHat: 1.01, ess: 400 }, rough: { rHat: 1.1, ess: 20 } } as const;

/** Replaces each draw by the normal score of its rank among all of them; ties share their mean rank. */
function computeNormalScores(chains: readonly Float64Array[]): Float64Array[] {
  const sorted = concatenate(chains).sort();
  const scores = new Float64Array(sorted.length);
  for (let first = 0, end = 1; first < sorted.length; first = end++) {
    while (end < sorted.length && sorted[end] === sorted[first]) end++;
    scores.fill(normalQuantile(((first + 1 + end) / 2 - 3 / 8) / (sorted.length + 1 / 4)), first, end);
  }
  return chains.map((chain) => chain.map((value) => scores[findLastSortedIndex(value, sorted)]));
}

/** The last index of `value` in `sorted`. The binary search is branchless, to avoid branch mispredictions. */
function findLastSortedIndex(value: number, sorted: Float64Array): number {
  let index = 0;
  for (let size = sorted.length; size > 1; size -= size >> 1) {
    index += (size >> 1) & -Number(sorted[index + (size >> 1)] <= value);
  }
  return index;
}

function computeDeviations(chain: Float64Array, centre: number): Float64Array {
  const result = new Float64Array(chain.length);
  for (let i = 0; i < chain.length; i++) result[i] = chain[i] - centre;
  return result;
}

function computeVariances(chains: readonly Float64Array[]): { within: number; total: number } {
  const { length } = chains[0];
  const within = mean(chains.map(variance));
  return { within, total: (within * (length - 1)) / length + variance(chains.map(mean)) };
}

function computeScaleReduction(chains: readonly Float64Array[]): number {
  const { within, total } = computeVariances(chains);
  return within > 1e-20 ? Math.sqrt(total / within) : Infinity;
}

/** Σ x[i] x[i + k] for the four k from `lag` on. Four independent accumulators allow instruction-level parallelism. */
function computeLaggedProducts(x: Float64Array, lag: number): Float64Array {
  const sums = new Float64Array(4);
  let a = 0,
    b = 0,
    c = 0,
    d = 0;
  const ahead = x.subarray(lag);
  const end = Math.max(0, ahead.length - 3);
  for (let i = 0; i < end; i++) {
    const value = x[i];
    a += value * ahead[i];
    b += value * ahead[i + 1];
    c += value * ahead[i + 2];
    d += value * ahead[i + 3];
  }
  sums.set([a, b, c, d]);
  for (let k = 0; k < 3; k++) for (let i = end; i + k < ahead.length; i++) sums[k] += x[i] * ahead[i + k];
  return sums;
}

/** Sums the autocorrelations in pairs, while those are positive, and makes them decrease (Geyer 1992). */
export function computeEffectiveSize(chains: readonly Float64Array[]): number {
  const { length } = chains[0];
  const { within, total } = computeVariances(chains);
  if (!(within > 1e-20)) return 0;
  const centred = chains.map((chain) => computeDeviations(chain, mean(chain)));
  let products: Float64Array[] = [];
  const computeAutocorrelation = (lag: number): number =>
    lag === 0 ? 1 : 1 - (within - mean(products.map((four) => four[lag % 4] / length))) / total;
  let autocorrelationTime = -1;
  for (let lag = 0, pair = Infinity; lag + 1 < length; lag += 2) {
    if (lag % 4 === 0) products = centred.map((chain) => computeLaggedProducts(chain, lag));
    pair = Math.min(pair, computeAutocorrelation(lag) + computeAutocorrelation(lag + 1));
    if (pair <= 0) break;
    autocorrelationTime += 2 * pair;
  }
  const count = length * chains.length;
  return count / Math.max(autocorrelationTime, 1 / Math.log10(count));
}

function splitInHalves(chains: readonly Float64Array[]): Float64Array[] {
  const half = Math.floor(chains[0].length / 2);
  return chains.flatMap((chain) => [chain.subarray(0, half), chain.subarray(chain.length - half)]);
}

/** The smaller of the effective samples for the 5% and the 95% quantile. */
export function computeTailEffectiveSize(chains: readonly Float64Array[]): number {
  const halves = splitInHalves(chains);
  const sizes = quantiles(concatenate(halves), [0.05, 0.95]).map((limit) =>
    computeEffectiveSize(halves.map((chain) => chain.map((value) => (value <= limit ? 1 : 0)))),
  );
  return Math.min(...sizes);
}

/** @param chains Of one quantity, equally long, with at least four draws each. */
export function diagnoseChains(chains: readonly Float64Array[]): Diagnostics {
  const halves = splitInHalves(chains);
  const centre = median(concatenate(halves));
  const bulk = computeNormalScores(halves);
  const folded = computeNormalScores(halves.map((chain) => chain.map((value) => Math.abs(value - centre))));
  return {
    rHat: Math.max(computeScaleReduction(bulk), computeScaleReduction(folded)),
    ess: computeEffectiveSize(bulk),
  };
}

/** @param chains A row for each draw and a column for each parameter. */
export function diagnoseParameters(chains: readonly Matrix[]): Diagnostics[] {
  return Array.from({ length: chains[0].columns }, (_, j) => diagnoseChains(chains.map((chain) => column(chain, j))));
}

export function getWorstDiagnostics(all: readonly Diagnostics[]): Diagnostics {
  return { rHat: Math.max(...all.map(({ rHat }) => rHat)), ess: Math.min(...all.map(({ ess }) => ess)) };
}

export function classifyConvergence({ rHat, ess }: Diagnostics): ConvergenceVerdict {
  const within = (limits: Diagnostics): boolean => rHat <= limits.rHat && ess >= limits.ess;
  return within(convergenceLimits.converged)
    ? 'converged'
    : within(convergenceLimits.rough)
      ? 'rough'
      : 'not-converged';
}
