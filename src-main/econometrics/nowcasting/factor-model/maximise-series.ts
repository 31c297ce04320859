/** The M-step for one series: generalised least squares for its loadings, then a scalar search for its AR(1) term. */
import { cholesky, solveVector } from '../../../numerics/linear-algebra/cholesky.ts';
import { buildMatrix, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { minimiseByGoldenSection } from '../../../numerics/optimization/golden-section.ts';
import { computeGapVariance } from './layout.ts';
import type { PairMoments } from './moments.ts';
import { parameterBounds } from './parameters.ts';

export interface SeriesParameters {
  readonly loadings: Float64Array;
  readonly ar: number;
  readonly variance: number;
}

/** The sum of E[d d′] / κ for d = u(t) − ρᵍ u(t − g), where κ is the variance of the gap. */
function sumDifferenceProducts(pairs: readonly PairMoments[], ar: number): Matrix {
  const size = pairs[0].products.rows / 2;
  const sums = new Float64Array(size * size);
  for (const { gap, products } of pairs) {
    const [decay, variance, { data }] = [ar ** gap, computeGapVariance(ar, gap), products];
    for (let a = 0; a < size; a++) {
      for (let b = 0; b < size; b++) {
        const [current, previous] = [2 * size * a + b, 2 * size * (size + a) + b];
        sums[a * size + b] +=
          (data[current] - decay * (data[current + size] + data[previous]) + decay * decay * data[previous + size]) /
          variance;
      }
    }
  }
  return { rows: size, columns: size, data: sums };
}

/** The sums of e(t)², e(t) e(t − g) and e(t − g)². */
function sumTermProducts({ products: { rows, data } }: PairMoments, loadings: Float64Array): Float64Array {
  const size = rows / 2;
  const sums = new Float64Array(3);
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < size; b++) {
      const weight = (a === 0 ? 1 : -loadings[a - 1]) * (b === 0 ? 1 : -loadings[b - 1]);
      sums[0] += weight * data[a * rows + b];
      sums[1] += weight * data[a * rows + size + b];
      sums[2] += weight * data[(size + a) * rows + size + b];
    }
  }
  return sums;
}

/** @param factors Those that the series loads on. Its other loadings are zero. */
export function maximiseSeries(
  pairs: readonly PairMoments[],
  current: Omit<SeriesParameters, 'variance'>,
  { factors, minVariance }: { factors: readonly number[]; minVariance: number },
): SeriesParameters {
  const { rows: size, data } = sumDifferenceProducts(pairs, current.ar);
  const root = cholesky(
    buildMatrix(factors.length, factors.length, (a, b) => data[(factors[a] + 1) * size + factors[b] + 1]),
  );
  const loadings = current.loadings.slice();
  if (root) {
    const solution = solveVector(
      root,
      Float64Array.from(factors, (k) => data[k + 1]),
    );
    factors.forEach((k, a) => (loadings[k] = solution[a]));
  }

  const termProducts = pairs.map((each) => sumTermProducts(each, loadings));
  const count = pairs.reduce((total, each) => total + each.count, 0);
  let variance = NaN;
  /** Minus twice the expected log likelihood. It sets `variance` to the best value for `ar`. */
  const computeLoss = (ar: number): number => {
    let [squares, logRatios] = [0, 0];
    for (let k = 0; k < pairs.length; k++) {
      const { gap } = pairs[k];
      const sums = termProducts[k];
      const decay = gap === 1 ? ar : ar ** gap;
      const ratio = computeGapVariance(ar, gap);
      squares += (sums[0] - 2 * decay * sums[1] + decay * decay * sums[2]) / ratio;
      if (gap > 1) logRatios += pairs[k].count * Math.log(ratio);
    }
    variance = Math.max(minVariance, squares / count);
    return count * Math.log(variance) + squares / variance + logRatios;
  };
  const { maxIdiosyncraticAr: bound } = parameterBounds;
  const candidate = minimiseByGoldenSection(computeLoss, -bound, bound, 1e-6);
  const ar = computeLoss(candidate) < computeLoss(current.ar) ? candidate : current.ar;
  computeLoss(ar);
  return { loadings, ar, variance };
}
