/** The exact test of a rate. Counts are discrete, so p-values are mid-p: outcomes that tie with the observed one count half. */
import { logBeta, logGamma } from '../../numerics/distributions/distributions.ts';
import { range, sum } from '../../numerics/statistics.ts';

export function computeLogBinomial(total: number, chosen: number): number {
  return logGamma(total + 1) - logGamma(chosen + 1) - logGamma(total - chosen + 1);
}

/** 1 if `value` exceeds `observed`, ½ if they are equal but for rounding, else 0. */
export function getTailWeight(value: number, observed: number): number {
  return Math.abs(value - observed) <= 1e-9 * (1 + Math.abs(observed)) ? 0.5 : Number(value > observed);
}

/** Binomial or, with a `designEffect` above 1, beta-binomial with that multiple of the binomial variance. */
export function computeLogMasses(trialCount: number, probability: number, designEffect = 1): number[] {
  const concentration = (trialCount - designEffect) / (designEffect - 1);
  const [alpha, beta] = [probability * concentration, (1 - probability) * concentration];
  const isBinomial = !(concentration > 0 && concentration < 1e6);
  return range(0, trialCount).map(
    (count) =>
      computeLogBinomial(trialCount, count) +
      (isBinomial
        ? count * Math.log(probability) + (trialCount - count) * Math.log1p(-probability)
        : logBeta(alpha + count, beta + trialCount - count) - logBeta(alpha, beta)),
  );
}

/**
 * The two-sided binomial test: the probability of the counts that are less likely than `count`.
 * @param designEffect The variance of the count relative to that of independent trials.
 */
export function computeBinomialPValue(
  count: number,
  trialCount: number,
  probability: number,
  designEffect = 1,
): number {
  const logMasses = computeLogMasses(trialCount, probability, designEffect);
  return sum(logMasses.map((logMass) => Math.exp(logMass) * getTailWeight(-logMass, -logMasses[count])));
}
