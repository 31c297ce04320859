/** The null distributions of the unit-root and cointegration statistics. */
import { gammaProbability, normalCdf } from '../../numerics/distributions/distributions.ts';
import { dot } from '../../numerics/linear-algebra/matrix.ts';

export type Deterministic = 'constant' | 'trend';

/**
 * MacKinnon (1994), tables 3 and 4, for 1 to 6 variables: Φ⁻¹(p) is the polynomial `lower` in the statistic from `min`
 * to `split`, and `upper` from there to `max`.
 */
const dickeyFullerSurfaces = {
  constant: {
    min: [-18.83, -18.86, -23.48, -28.07, -25.96, -23.27],
    split: [-1.61, -2.62, -3.13, -3.47, -3.78, -3.93],
    max: [2.74, 0.92, 0.55, 0.61, 0.79, 1],
    lower: [
      [2.1659, 1.4412, 0.038269],
      [2.92, 1.5012, 0.039796],
      [3.4699, 1.4856, 0.03164],
      [3.9673, 1.4777, 0.026315],
      [4.5509, 1.5338, 0.029545],
      [5.1399, 1.6036, 0.034445],
    ],
    upper: [
      [1.7339, 0.93202, -0.12745, -0.010368],
      [2.1945, 0.64695, -0.29198, -0.042377],
      [2.5893, 0.45168, -0.36529, -0.050074],
      [3.0387, 0.45452, -0.33666, -0.041921],
      [3.5049, 0.52098, -0.29158, -0.033468],
      [3.9489, 0.58933, -0.25359, -0.02721],
    ],
  },
  trend: {
    min: [-16.18, -21.15, -25.37, -26.63, -26.53, -26.18],
    split: [-2.89, -3.19, -3.5, -3.65, -3.8, -4.36],
    max: [0.7, 0.63, 0.71, 0.93, 1.19, 1.42],
    lower: [
      [3.2512, 1.6047, 0.049588],
      [3.6646, 1.5419, 0.036448],
      [4.0983, 1.5173, 0.029898],
      [4.5844, 1.5338, 0.028796],
      [5.0722, 1.5634, 0.029472],
      [5.53, 1.5914, 0.030392],
    ],
    upper: [
      [2.5261, 0.61654, -0.37956, -0.060285],
      [2.85, 0.5272, -0.36622, -0.051695],
      [3.221, 0.5255, -0.32685, -0.041501],
      [3.652, 0.59758, -0.27483, -0.032081],
      [4.0712, 0.66428, -0.23464, -0.02546],
      [4.4735, 0.71757, -0.20681, -0.021196],
    ],
  },
};

export const maxEngleGrangerSeries = 6;

/** The asymptotic p-value of a Dickey–Fuller t statistic, or with several variables of Engle and Granger's. */
export function computeDickeyFullerPValue(statistic: number, deterministic: Deterministic, variableCount = 1): number {
  const { min, split, max, lower, upper } = dickeyFullerSurfaces[deterministic];
  const index = variableCount - 1;
  if (statistic < min[index] || statistic > max[index]) return Number(statistic > 0);
  const coefficients = (statistic <= split[index] ? lower : upper)[index];
  return normalCdf(coefficients.reduceRight((total, coefficient) => total * statistic + coefficient));
}

/** The Fredholm determinant D(θ²) of the limit's covariance operator, and its kth pair of zeros in θ. */
const kpssLimits = {
  constant: {
    computeDeterminant: (theta: number) => Math.sin(theta) / theta,
    findZeros: (k: number) => [(2 * k - 1) * Math.PI, 2 * k * Math.PI],
  },
  trend: {
    computeDeterminant: (theta: number) => (12 * (2 - theta * Math.sin(theta) - 2 * Math.cos(theta))) / theta ** 4,
    findZeros(k: number): number[] {
      // The root of tan x = x above kπ, by fixed-point iteration.
      let root = k * Math.PI;
      for (let iteration = 0; iteration < 20; iteration++) root = k * Math.PI + Math.atan(root);
      return [2 * k * Math.PI, 2 * root];
    },
  },
};

/**
 * The asymptotic p-value of the KPSS statistic (Nabeya and Tanaka 1988), by Smirnov's series over the pairs of zeros:
 *
 *     P(W > x) = (2/π) Σ (−1)^(k+1) ∫ exp(−x θ² / 2) / (θ √−D(θ²)) dθ
 */
export function computeKpssPValue(statistic: number, deterministic: Deterministic): number {
  if (statistic < 0.002) return 1;
  const { computeDeterminant, findZeros } = kpssLimits[deterministic];
  const nodeCount = 64;
  let total = 0;
  for (let k = 1; k <= 30; k++) {
    const [low, high] = findZeros(k);
    for (let node = 0; node < nodeCount; node++) {
      // The substitution θ = low + (high − low) (1 − cos φ) / 2 removes the singularities at both ends.
      const angle = (Math.PI * (node + 0.5)) / nodeCount;
      const theta = low + ((high - low) * (1 - Math.cos(angle))) / 2;
      const integrand = Math.exp((-statistic * theta ** 2) / 2) / (theta * Math.sqrt(-computeDeterminant(theta)));
      total += ((-1) ** (k + 1) * integrand * (high - low) * Math.sin(angle)) / nodeCount;
    }
  }
  return Math.min(1, total);
}

/**
 * Doornik (1998), tables 7 and 8: the mean and variance of each limit distribution, as weights on n², n, √n, 1 and
 * dummies for n = 1 and n = 2, where n is the number of common trends.
 */
const johansenSurfaces = {
  'restricted-constant': {
    trace: [
      [2, 2.01, 0, 0, 0.06, 0.05],
      [3, 3.6, 0, 0.75, -0.4, -0.3],
    ],
    maxEigenvalue: [
      [0, 5.9498, -2.3669, 0.43402, 0.04836, 0.018198],
      [0, 2.2231, 12.058, -7.9064, 0.58592, -0.034324],
    ],
  },
  constant: {
    trace: [
      [2, 1.05, 0, -1.55, -0.5, -0.23],
      [3, 1.8, 0, 0, -2.8, -1.1],
    ],
    maxEigenvalue: [
      [0, 5.8271, -1.5666, -1.6487, -1.6118, -0.25949],
      [0, 2.0785, 13.074, -9.7846, -3.368, -0.24528],
    ],
  },
  'restricted-trend': {
    trace: [
      [2, 4.05, 0, 0.5, -0.23, -0.07],
      [3, 5.7, 0, 3.2, -1.3, -0.5],
    ],
    maxEigenvalue: [
      [0, 5.8658, -1.7552, 2.5595, -0.34443, -0.077991],
      [0, 1.9955, 12.841, -5.5428, 1.2425, 0.41949],
    ],
  },
};

/** Doornik fitted the surfaces up to this dimension. */
export const maxCointegratedSeries = 12;

export type JohansenCase = keyof typeof johansenSurfaces;

/** By the gamma distribution that has the limit distribution's mean and variance. */
export function computeJohansenPValue(
  statistic: number,
  {
    test,
    deterministic,
    trendCount: n,
  }: { test: 'trace' | 'maxEigenvalue'; deterministic: JohansenCase; trendCount: number },
): number {
  const terms = [n * n, n, Math.sqrt(n), 1, Number(n === 1), Number(n === 2)];
  const [mean, variance] = johansenSurfaces[deterministic][test].map((weights) => dot(weights, terms));
  return gammaProbability((Math.max(0, statistic) * mean) / variance, mean ** 2 / variance, 'upper');
}
