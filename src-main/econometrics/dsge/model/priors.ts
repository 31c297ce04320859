/**
 * Prior distributions of estimated parameters: the prior density, CDF and quantile function of each Dynare prior shape.
 * Each is parameterised by its mean and standard deviation, and its log density includes the normalising constant.
 */
import { AnalysisError } from '../../../contract/errors.ts';
import { suggestName } from '../../../contract/suggestions.ts';
import {
  betaCdf,
  betaQuantile,
  gammaProbability,
  gammaQuantile,
  logBeta,
  logGamma,
  normalCdf,
  normalLogDensity,
  normalQuantile,
} from '../../../numerics/distributions/distributions.ts';
import { findPositiveRoot } from '../../../numerics/optimization/roots.ts';

export interface Prior {
  /** The display name, such as `inverse gamma`. */
  readonly shape: string;
  readonly mean: number;
  /** May be infinite. */
  readonly sd: number;
  /** −∞ outside the support. */
  logDensity(x: number): number;
  quantile(probability: number): number;
  cdf(x: number): number;
  /** Whether the density tends to infinity at an end of the support. */
  readonly isUnbounded?: boolean;
  /** A normal prior's third and fourth fields. As in Dynare 6, they bound the parameter and leave the density as it is. */
  readonly truncation?: { readonly lower?: number; readonly upper?: number };
}

/** The third and fourth are the ends of a beta, uniform or normal prior; the third shifts a prior on the positive numbers. */
export interface PriorFields {
  readonly mean?: number;
  readonly sd?: number;
  readonly third?: number;
  readonly fourth?: number;
}

type Distribution = Omit<Prior, 'shape' | 'mean' | 'sd'>;
type Moments = PriorFields & { readonly mean: number; readonly sd: number };

/** A beta, gamma or Weibull density is bounded if its shape parameters are at least 1, to within rounding. */
const minBoundedShape = 1 - 1e-9;

function assertValidPrior(
  condition: boolean,
  message: string,
  remedy = 'Correct its line in estimated_params.',
): asserts condition {
  if (!condition) throw new AnalysisError({ code: 'bad-prior', message, remedy });
}

function createNormal({ mean, sd, third, fourth }: Moments): Distribution {
  const logSd = Math.log(sd);
  return {
    logDensity: (x) => normalLogDensity((x - mean) / sd) - logSd,
    quantile: (p) => mean + sd * normalQuantile(p),
    cdf: (x) => normalCdf((x - mean) / sd),
    truncation: { lower: third, upper: fourth },
  };
}

function createBeta({ mean, sd, third: low = 0, fourth: high = 1 }: Moments): Distribution {
  const width = high - low;
  const share = (mean - low) / width;
  assertValidPrior(
    width > 0 && share > 0 && share < 1,
    `the mean of beta_pdf must lie strictly between ${low} and ${high}; it is ${mean}.`,
  );
  const a = (share ** 2 * (1 - share)) / (sd / width) ** 2 - share;
  const b = a * (1 / share - 1);
  const maxSd = (width * Math.sqrt(share * (1 - share))).toPrecision(3);
  assertValidPrior(a > 0, `beta_pdf with mean ${mean} requires a standard deviation below ${maxSd}; it is ${sd}.`);
  const constant = -logBeta(a, b) - (a + b - 1) * Math.log(width);
  return {
    logDensity: (x) =>
      x > low && x < high ? constant + (a - 1) * Math.log(x - low) + (b - 1) * Math.log(high - x) : -Infinity,
    quantile: (p) => low + width * betaQuantile(p, a, b),
    cdf: (x) => betaCdf((x - low) / width, a, b),
    isUnbounded: Math.min(a, b) < minBoundedShape,
  };
}

function createUniform({
  mean,
  sd,
  third: low = mean - Math.sqrt(3) * sd,
  fourth: high = mean + Math.sqrt(3) * sd,
}: Moments): Distribution {
  return {
    logDensity: (x) => (x >= low && x <= high ? -Math.log(high - low) : -Infinity),
    quantile: (p) => low + p * (high - low),
    cdf: (x) => Math.min(1, Math.max(0, (x - low) / (high - low))),
  };
}

function createGamma(mean: number, sd: number): Distribution {
  const [shape, rate] = [(mean / sd) ** 2, mean / sd ** 2];
  const constant = shape * Math.log(rate) - logGamma(shape);
  return {
    logDensity: (x) => constant + (shape - 1) * Math.log(x) - rate * x,
    quantile: (p) => gammaQuantile(p, shape, rate),
    cdf: (x) => gammaProbability(rate * x, shape, 'lower'),
    isUnbounded: shape < minBoundedShape,
  };
}

/** The distribution of x when x^power is inverse gamma. */
function createInversePower(power: number, shape: number, scale: number): Distribution {
  const constant = Math.log(power) + shape * Math.log(scale) - logGamma(shape);
  return {
    logDensity: (x) => constant - (power * shape + 1) * Math.log(x) - scale / x ** power,
    quantile: (p) => gammaQuantile(1 - p, shape, scale) ** (-1 / power),
    cdf: (x) => gammaProbability(scale / x ** power, shape, 'upper'),
  };
}

/** x² is inverse gamma with shape ν/2 and scale s/2, where s = (m² + d²)(ν − 2) and m = √(s/2) Γ((ν−1)/2)/Γ(ν/2). */
function createInverseGamma1(mean: number, sd: number): Distribution {
  if (sd === Infinity) return createInversePower(2, 1, mean ** 2 / Math.PI);
  const computeScale = (excess: number): number => ((mean ** 2 + sd ** 2) * excess) / 2;
  const computeLogMean = (excess: number): number =>
    Math.log(computeScale(excess) / Math.PI) / 2 + logBeta((excess + 1) / 2, 0.5);
  const excess = findPositiveRoot((x) => Math.log(mean) - computeLogMean(x), 1e-100, 1e12);
  return createInversePower(2, 1 + excess / 2, computeScale(excess));
}

function createInverseGamma2(mean: number, sd: number): Distribution {
  const ratio = (mean / sd) ** 2;
  return createInversePower(1, 2 + ratio, mean * (1 + ratio));
}

/** The shape k solves Γ(1 + 2/k)/Γ(1 + 1/k)² = 1 + d²/m². */
function createWeibull(mean: number, sd: number): Distribution {
  const k = findPositiveRoot(
    (x) => logGamma(1 + 2 / x) - 2 * logGamma(1 + 1 / x) - Math.log1p((sd / mean) ** 2),
    1e-2,
    1e6,
  );
  const scale = mean / Math.exp(logGamma(1 + 1 / k));
  return {
    logDensity: (x) => Math.log(k / scale) + (k - 1) * Math.log(x / scale) - (x / scale) ** k,
    quantile: (p) => scale * (-Math.log1p(-p)) ** (1 / k),
    cdf: (x) => -Math.expm1(-((x / scale) ** k)),
    isUnbounded: k < minBoundedShape,
  };
}

/** Shifts a distribution on the positive numbers so that its support starts at the third field. */
function shiftDistribution(positive: (mean: number, sd: number) => Distribution): (moments: Moments) => Distribution {
  return ({ mean, sd, third: low = 0 }) => {
    assertValidPrior(mean > low, `the mean must exceed the lower bound of the support, ${low}; it is ${mean}.`);
    const distribution = positive(mean - low, sd);
    return {
      logDensity: (x) => (x > low ? distribution.logDensity(x - low) : -Infinity),
      quantile: (p) => low + distribution.quantile(p),
      cdf: (x) => (x > low ? distribution.cdf(x - low) : 0),
      isUnbounded: distribution.isUnbounded,
    };
  };
}

const shapes = new Map<string, [displayName: string, create: (moments: Moments) => Distribution]>([
  ['normal_pdf', ['normal', createNormal]],
  ['beta_pdf', ['beta', createBeta]],
  ['uniform_pdf', ['uniform', createUniform]],
  ['gamma_pdf', ['gamma', shiftDistribution(createGamma)]],
  ['inv_gamma_pdf', ['inverse gamma', shiftDistribution(createInverseGamma1)]],
  ['inv_gamma1_pdf', ['inverse gamma', shiftDistribution(createInverseGamma1)]],
  ['inv_gamma2_pdf', ['inverse gamma 2', shiftDistribution(createInverseGamma2)]],
  ['weibull_pdf', ['Weibull', shiftDistribution(createWeibull)]],
]);

/** A uniform prior is given by its two ends, or else by its moments. */
function resolveUniformFields({ mean, sd, third, fourth }: PriorFields): PriorFields {
  if (third === undefined || fourth === undefined) return { mean, sd };
  return { mean: (third + fourth) / 2, sd: (fourth - third) / Math.sqrt(12), third, fourth };
}

/**
 * @param keyword As in a model file, such as `beta_pdf`.
 * @throws {AnalysisError} If no prior of that shape has those moments.
 */
export function createPrior(keyword: string, declaredFields: PriorFields): Prior {
  const found = shapes.get(keyword.toLowerCase());
  assertValidPrior(
    found !== undefined,
    `the prior shape "${keyword}" is unknown.`,
    suggestName(keyword, [...shapes.keys()]),
  );
  const [shape, createDistribution] = found;
  const fields = shape === 'uniform' ? resolveUniformFields(declaredFields) : declaredFields;
  const { mean, sd } = fields;
  assertValidPrior(
    mean !== undefined && Number.isFinite(mean),
    `the mean of ${keyword} must be finite; it is ${mean ?? 'missing'}.`,
  );
  assertValidPrior(
    sd !== undefined && sd > 0,
    `the standard deviation of ${keyword} must be positive; it is ${sd ?? 'missing'}.`,
  );
  assertValidPrior(
    sd < Infinity || shape.startsWith('inverse'),
    `the standard deviation of ${keyword} is infinite, which only an inverse gamma prior allows.`,
  );
  return { shape, mean, sd, ...createDistribution({ ...fields, mean, sd }) };
}
