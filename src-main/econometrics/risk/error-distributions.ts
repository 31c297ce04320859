/**
 * Distributions of standardised returns, each with mean 0 and variance 1. To add one, add it to `errorDistributions`.
 */
import {
  logBeta,
  logGamma,
  normalLogDensity,
  normalQuantile,
  studentTCdf,
  studentTLogDensity,
  studentTQuantile,
} from '../../numerics/distributions/distributions.ts';
import type { Parameter } from '../../numerics/optimization/maximum-likelihood.ts';

/** The sign convention of all risk code: both are returns, so a loss is negative and shortfall ≤ value at risk. */
export interface TailRisk {
  readonly valueAtRisk: number;
  readonly shortfall: number;
}

export interface ErrorDistribution {
  readonly title: string;
  /** The shape, in the coordinates in which it is estimated. */
  readonly parameters: readonly Parameter[];
  /** Returns Σ log f(z); writes ∂ log f / ∂z to `slopes` and ∂ log f / ∂shape to `scores`. */
  logLikelihood(z: Float64Array, shape: Float64Array, slopes: Float64Array, scores: readonly Float64Array[]): number;
  /** The shape as it is reported, by name. */
  describe(shape: Float64Array): Record<string, number>;
  lowerTail(probability: number, shape: Float64Array): TailRisk;
  /** E[z²; z < 0], the share of the variance that comes from losses. A half if absent. */
  lossShare?(shape: Float64Array): number;
  /** Whether the density has a corner, where the scores jump. */
  readonly kinked?: boolean;
}

const normal: ErrorDistribution = {
  title: 'normal',
  parameters: [],
  describe: () => ({}),
  logLikelihood(z, _, slopes) {
    let squares = 0;
    for (let t = 0; t < z.length; t++) {
      squares += z[t] * z[t];
      slopes[t] = -z[t];
    }
    return z.length * normalLogDensity(0) - squares / 2;
  },
  lowerTail(probability) {
    const valueAtRisk = normalQuantile(probability);
    return { valueAtRisk, shortfall: -Math.exp(normalLogDensity(valueAtRisk)) / probability };
  },
};

/** By ψ(x) = ψ(x + 1) − 1/x and the asymptotic series. */
function digamma(x: number): number {
  if (x < 15) return digamma(x + 1) - 1 / x;
  const s = 1 / (x * x);
  return Math.log(x) - 0.5 / x - s * (1 / 12 - s * (1 / 120 - s * (1 / 252 - s / 240)));
}

/** Its shape is 1/ν, in which the likelihood stays curved as the distribution nears the normal. */
const student: ErrorDistribution = {
  title: 't',
  parameters: [{ start: 1 / 8, lower: 1 / 500, upper: 1 / 2.1 }],
  describe: (shape) => ({ nu: 1 / shape[0] }),
  logLikelihood(z, shape, slopes, [scores]) {
    const nu = 1 / shape[0];
    const constant = logGamma((nu + 1) / 2) - logGamma(nu / 2) - Math.log(Math.PI * (nu - 2)) / 2;
    const constantSlope = (digamma((nu + 1) / 2) - digamma(nu / 2) - 1 / (nu - 2)) / 2;
    const inverseScale = 1 / (nu - 2);
    let kernels = 0;
    for (let t = 0; t < z.length; t++) {
      const ratio = z[t] * z[t] * inverseScale;
      const kernel = Math.log(1 + ratio);
      const weight = ((nu + 1) * inverseScale) / (1 + ratio);
      kernels += kernel;
      slopes[t] = -weight * z[t];
      scores[t] = -nu * nu * (constantSlope + (weight * ratio - kernel) / 2);
    }
    return z.length * constant - ((nu + 1) / 2) * kernels;
  },
  lowerTail(probability, shape) {
    const nu = 1 / shape[0];
    const [quantile, scale] = [studentTQuantile(probability, nu), Math.sqrt((nu - 2) / nu)];
    const beyond = (Math.exp(studentTLogDensity(quantile, nu)) * (nu + quantile ** 2)) / ((nu - 1) * probability);
    return { valueAtRisk: scale * quantile, shortfall: -scale * beyond };
  },
};

/** The lower tail of z at `probability`, from that of −z at 1 − `probability`; the mean of z is 0. */
function mirrorTailRisk({ valueAtRisk, shortfall }: TailRisk, probability: number): TailRisk {
  return { valueAtRisk: -valueAtRisk, shortfall: (shortfall * (1 - probability)) / probability };
}

/** E[wʲ; w < a] for j = 0, 1, 2, where w is t with variance 1. */
function computePartialMoments(a: number, nu: number): [number, number, number] {
  const scale = Math.sqrt((nu - 2) / nu);
  const mass = studentTCdf(a / scale, nu);
  const first = (-Math.exp(studentTLogDensity(a / scale, nu)) * (nu - 2 + a * a)) / (scale * (nu - 1));
  return [mass, first, mass + (a * first * (nu - 1)) / (nu - 2)];
}

/** The mean and standard deviation of the skewed t before it is standardised, and E|w| of the t behind it. */
function computeSkewedMoments(nu: number, xi: number): { centre: number; sd: number; absolute: number } {
  const absolute = (2 * Math.sqrt(nu - 2) * Math.exp(-logBeta(0.5, nu / 2))) / (nu - 1);
  const gap = xi - 1 / xi;
  return { centre: absolute * gap, sd: Math.sqrt(1 + (1 - absolute ** 2) * gap ** 2), absolute };
}

/**
 * Fernández and Steel (1998): a t with variance 1, stretched by ξ above its mode and by 1/ξ below, then standardised.
 * Its shape is 1/ν and log ξ.
 */
const skewedStudent: ErrorDistribution = {
  title: 'skewed t',
  parameters: [...student.parameters, { start: 0, lower: -2, upper: 2 }],
  describe: (shape) => ({ nu: 1 / shape[0], skew: Math.exp(shape[1]) }),
  logLikelihood(z, shape, slopes, [byTail, bySkew]) {
    const [nu, xi] = [1 / shape[0], Math.exp(shape[1])];
    const [gap, width] = [xi - 1 / xi, xi + 1 / xi];
    const { centre, sd: spread, absolute } = computeSkewedMoments(nu, xi);
    const absoluteByTail =
      -nu * nu * absolute * (0.5 / (nu - 2) - 1 / (nu - 1) + (digamma((nu + 1) / 2) - digamma(nu / 2)) / 2);
    const sdByTail = (-absolute * absoluteByTail * gap ** 2) / spread;
    const sdBySkew = ((1 - absolute ** 2) * gap * width) / spread;
    const tailConstant = sdByTail / spread;
    const skewConstant = sdBySkew / spread - gap / width;
    // The factor on either side of the mode is found without a branch, since the side is unpredictable.
    const [meanFactor, halfGap] = [width / 2, gap / 2];
    // Until the last loop, `bySkew` holds the values of the symmetric t.
    for (let t = 0; t < z.length; t++) {
      const u = spread * z[t] + centre;
      bySkew[t] = meanFactor * u - halfGap * Math.abs(u);
    }
    const symmetric = student.logLikelihood(bySkew, shape, slopes, [byTail]);
    for (let t = 0; t < z.length; t++) {
      const w = bySkew[t];
      const slope = slopes[t] * (meanFactor + halfGap * (2 * Number(w < 0) - 1));
      byTail[t] += tailConstant + slope * (sdByTail * z[t] + absoluteByTail * gap);
      bySkew[t] = skewConstant + slope * (sdBySkew * z[t] + absolute * width) - slopes[t] * Math.abs(w);
      slopes[t] = slope * spread;
    }
    return symmetric + z.length * Math.log((2 * spread) / width);
  },
  lowerTail(probability, shape) {
    const xi = Math.exp(shape[1]);
    const belowMode = 1 / (1 + xi * xi);
    const { centre, sd: spread } = computeSkewedMoments(1 / shape[0], xi);
    const computeSideRisk = (share: number, stretch: number, shift: number): TailRisk => {
      const { valueAtRisk, shortfall } = student.lowerTail(share / 2, shape);
      return {
        valueAtRisk: (stretch * valueAtRisk - shift) / spread,
        shortfall: (stretch * shortfall - shift) / spread,
      };
    };
    if (probability <= belowMode) return computeSideRisk(probability / belowMode, 1 / xi, centre);
    return mirrorTailRisk(computeSideRisk((1 - probability) / (1 - belowMode), xi, -centre), probability);
  },
  lossShare(shape) {
    const [nu, xi] = [1 / shape[0], Math.exp(-Math.abs(shape[1]))];
    const { centre, sd: spread } = computeSkewedMoments(nu, xi);
    const [mass, first, second] = computePartialMoments(centre * xi, nu);
    const longSide =
      (2 * (second / xi ** 2 - (2 * centre * first) / xi + centre ** 2 * mass)) / ((1 + xi * xi) * spread ** 2);
    return shape[1] < 0 ? longSide : 1 - longSide;
  },
};

/**
 * The asymmetric Laplace distribution with probability p below its mode. With b² = p² + (1 − p)² and e = b z + 1 − 2p,
 * its density is b exp(e/p) for e < 0, and b exp(−e/(1 − p)) otherwise.
 */
const laplace: ErrorDistribution = {
  title: 'asymmetric Laplace',
  kinked: true,
  parameters: [{ start: 0.5, lower: 0.05, upper: 0.95 }],
  describe: ([p]) => ({ p }),
  logLikelihood(z, [p], slopes, [scores]) {
    const b = Math.hypot(p, 1 - p);
    const bSlope = (2 * p - 1) / b;
    let exponents = 0;
    for (let t = 0; t < z.length; t++) {
      const e = b * z[t] + 1 - 2 * p;
      const rate = 1 / (e < 0 ? p : p - 1);
      exponents += rate * e;
      slopes[t] = rate * b;
      scores[t] = bSlope / b + rate * (bSlope * z[t] - 2 - rate * e);
    }
    return z.length * Math.log(b) + exponents;
  },
  lowerTail(probability, [p]) {
    const b = Math.hypot(p, 1 - p);
    const computeSideRisk = (share: number, mass: number): TailRisk => {
      const valueAtRisk = (mass * Math.log(share / mass) + 2 * mass - 1) / b;
      return { valueAtRisk, shortfall: valueAtRisk - mass / b };
    };
    return probability <= p
      ? computeSideRisk(probability, p)
      : mirrorTailRisk(computeSideRisk(1 - probability, 1 - p), probability);
  },
  lossShare([p]) {
    const mass = Math.max(p, 1 - p);
    const longSide = (2 * mass ** 3 * Math.exp(1 / mass - 2)) / (p * p + (1 - p) ** 2);
    return p > 0.5 ? longSide : 1 - longSide;
  },
};

export const errorDistributions = { normal, t: student, 'skewed-t': skewedStudent, laplace };
export type ErrorDistributionName = keyof typeof errorDistributions;
