/** The distributions in common use, from @stdlib. Tail probabilities are computed as tails, not as 1 − cdf. */
import betainc from '@stdlib/math-base-special-betainc';
import gammainc from '@stdlib/math-base-special-gammainc';
import cdfOfNormal from '@stdlib/stats-base-dists-normal-cdf';
import quantileOfNormal from '@stdlib/stats-base-dists-normal-quantile';

export { default as logBeta } from '@stdlib/math-base-special-betaln';
export { default as logGamma } from '@stdlib/math-base-special-gammaln';
export { default as betaCdf } from '@stdlib/stats-base-dists-beta-cdf';
export { default as betaQuantile } from '@stdlib/stats-base-dists-beta-quantile';
export { default as gammaQuantile } from '@stdlib/stats-base-dists-gamma-quantile';
export { default as studentTCdf } from '@stdlib/stats-base-dists-t-cdf';
export { default as studentTLogDensity } from '@stdlib/stats-base-dists-t-logpdf';
export { default as studentTQuantile } from '@stdlib/stats-base-dists-t-quantile';

export function normalCdf(z: number): number {
  return cdfOfNormal(z, 0, 1);
}

export function normalQuantile(probability: number): number {
  return quantileOfNormal(probability, 0, 1);
}

export function normalLogDensity(z: number): number {
  return -0.5 * (z * z + Math.log(2 * Math.PI));
}

export function normalDensity(z: number): number {
  return Math.exp(normalLogDensity(z));
}

/** P(|Z| > |statistic|) */
export function twoSidedNormalPValue(statistic: number): number {
  return 2 * normalCdf(-Math.abs(statistic));
}

/** The half-width of a two-sided normal confidence interval, in standard errors. */
export function normalCriticalValue(confidence: number): number {
  return normalQuantile((1 + confidence) / 2);
}

export function normalInterval(estimate: number, standardError: number, confidence: number): [number, number] {
  const halfWidth = normalCriticalValue(confidence) * standardError;
  return [estimate - halfWidth, estimate + halfWidth];
}

/** P(χ² > x) */
export function chiSquareTail(x: number, degreesOfFreedom: number): number {
  return x <= 0 ? 1 : gammainc(x / 2, degreesOfFreedom / 2, true, true);
}

/** P(X ≤ x) for `lower` and P(X > x) for `upper`, where X is gamma with this shape and a rate of 1. */
export function gammaProbability(x: number, shape: number, tail: 'lower' | 'upper'): number {
  return x === Infinity ? Number(tail === 'lower') : gammainc(x, shape, true, tail === 'upper');
}

/** P(F > x) */
export function computeFTail(x: number, numeratorDegrees: number, denominatorDegrees: number): number {
  if (x <= 0) return 1;
  const share = denominatorDegrees / (denominatorDegrees + numeratorDegrees * x);
  return betainc(share, denominatorDegrees / 2, numeratorDegrees / 2);
}
