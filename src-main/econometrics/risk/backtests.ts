/** Tests of a run of exceedances (1 on a day whose return fell below the value at risk, else 0), and the joint score. */
import { chiSquareTail, logGamma } from '../../numerics/distributions/distributions.ts';
import { correlation, mean, range, sum } from '../../numerics/statistics.ts';
import { checkLoss } from '../quantile/kernels.ts';

interface RatioTest {
  readonly statistic: number;
  readonly pValue: number;
}

/** A tie is no exceedance. Changes of rounded quotes tie often, and then differ in their last bits. */
export function isExceedance(outcome: number, valueAtRisk: number): boolean {
  return outcome < valueAtRisk - 1e-9 * Math.abs(valueAtRisk);
}

function bernoulliLogLikelihood(misses: number, hits: number, rate = hits / (misses + hits)): number {
  return (hits && hits * Math.log(rate)) + (misses && misses * Math.log1p(-rate));
}

function createRatioTest(statistic: number, degreesOfFreedom: number): RatioTest {
  return { statistic, pValue: chiSquareTail(statistic, degreesOfFreedom) };
}

export interface Coverage {
  /** Kupiec's test that the exceedance rate equals the tail probability. */
  readonly kupiec: RatioTest;
  /**
   * Christoffersen's test of serial independence. Null unless some day follows an exceedance, and some a
   * non-exceedance.
   */
  readonly independence: RatioTest | null;
  /** Christoffersen's joint test of the rate and of independence. */
  readonly conditionalCoverage: RatioTest | null;
}

/** How often day t − 1 is i and day t is j, at index 2i + j. */
export function countTransitions(hits: ArrayLike<number>): number[] {
  const transitions = [0, 0, 0, 0];
  for (let t = 1; t < hits.length; t++) transitions[2 * hits[t - 1] + hits[t]]++;
  return transitions;
}

/** Kupiec's statistic for `count` hits, and Christoffersen's for their independence. */
export function computeLikelihoodRatios(
  [n00, n01, n10, n11]: readonly number[],
  count: number,
  probability: number,
): { rate: number; independence: number } {
  const nonExceedanceCount = n00 + n01 + n10 + n11 + 1 - count;
  return {
    rate: Math.max(
      0,
      2 *
        (bernoulliLogLikelihood(nonExceedanceCount, count) -
          bernoulliLogLikelihood(nonExceedanceCount, count, probability)),
    ),
    independence: Math.max(
      0,
      2 *
        (bernoulliLogLikelihood(n00, n01) +
          bernoulliLogLikelihood(n10, n11) -
          bernoulliLogLikelihood(n00 + n10, n01 + n11)),
    ),
  };
}

/** With chi-square p-values. */
export function computeChiSquareCoverageTests(hits: ArrayLike<number>, probability: number): Coverage {
  const transitions = countTransitions(hits);
  const { rate, independence } = computeLikelihoodRatios(transitions, sum(hits), probability);
  const kupiec = createRatioTest(rate, 1);
  const [n00, n01, n10, n11] = transitions;
  if (n10 + n11 === 0 || n00 + n01 === 0) return { kupiec, independence: null, conditionalCoverage: null };
  return {
    kupiec,
    independence: createRatioTest(independence, 1),
    conditionalCoverage: createRatioTest(rate + independence, 2),
  };
}

export const baselDays = 250;
export type Zone = 'green' | 'yellow' | 'red';

/** Yellow if the binomial CDF at `exceedances` reaches 95%, and red at 99.99%. Zero exceedances are always green. */
export function classifyBaselZone(exceedances: number, days: number, probability: number): Zone {
  const computeMass = (k: number): number =>
    Math.exp(
      logGamma(days + 1) - logGamma(k + 1) - logGamma(days - k + 1) + bernoulliLogLikelihood(days - k, k, probability),
    );
  const cumulative = sum(range(0, exceedances).map(computeMass));
  if (exceedances === 0 || cumulative < 0.95) return 'green';
  return cumulative < 0.9999 ? 'yellow' : 'red';
}

/** The FZ0 loss of Patton, Ziegel and Chen, whose differences are free of units. NaN unless the shortfall is negative. */
export function computeFz0Loss(outcome: number, valueAtRisk: number, shortfall: number, probability: number): number {
  return (valueAtRisk - Math.max(0, valueAtRisk - outcome) / probability) / shortfall + Math.log(-shortfall) - 1;
}

export interface AbsoluteChecks {
  readonly exceedances: number;
  /** Exceedances over those expected. */
  readonly coverageRatio: number;
  readonly tickLoss: number;
  /** Σ ES / Σ outcome over the exceedances; null without a shortfall or an exceedance. */
  readonly lossRatio: number | null;
  /** The mean distance of the two ratios from 1. */
  readonly deviation: number | null;
}

/** Liu's Table 2, and the mean tick loss. */
export function computeAbsoluteChecks(
  outcomes: Float64Array,
  { valueAtRisk, shortfall }: { readonly valueAtRisk: Float64Array; readonly shortfall?: Float64Array },
  probability: number,
): AbsoluteChecks {
  const selectExceedances = (values: Float64Array): Float64Array =>
    values.filter((_, t) => isExceedance(outcomes[t], valueAtRisk[t]));
  const hits = selectExceedances(outcomes);
  const coverageRatio = hits.length / (probability * outcomes.length);
  const lossRatio = shortfall && sum(hits) !== 0 ? sum(selectExceedances(shortfall)) / sum(hits) : null;
  return {
    exceedances: hits.length,
    coverageRatio,
    tickLoss: mean(outcomes.map((outcome, t) => checkLoss(outcome - valueAtRisk[t], probability))),
    lossRatio,
    deviation: lossRatio === null ? null : (Math.abs(coverageRatio - 1) + Math.abs(lossRatio - 1)) / 2,
  };
}

/**
 * The correlation of Δlog |VaR| with the same day's |outcome / VaR|: near 0 for a forecast, and far above for a
 * volatility model that is a day early. NaN unless the value at risk moves and is always a loss.
 */
export function computeSameDayCorrelation(outcomes: Float64Array, valueAtRisk: Float64Array): number {
  const later = valueAtRisk.subarray(1);
  return correlation(
    later.map((value, t) => Math.log(-value) - Math.log(-valueAtRisk[t])),
    later.map((value, t) => Math.abs(outcomes[t + 1] / value)),
  );
}
