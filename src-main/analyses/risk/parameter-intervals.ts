/** Profile-likelihood intervals for the parameters of a tail, each with its own allowance for clustering. */
import {
  computeExcesses,
  computeParetoInfluence,
  fitPareto,
  type ParetoDistribution,
} from '../../econometrics/risk/generalised-pareto.ts';
import {
  computeProfileInterval,
  traceLikelihoodRegion,
  type Interval,
} from '../../econometrics/risk/pareto-profile.ts';
import { isConstant } from '../../numerics/statistics.ts';
import { minTailExceedances, getCriticalValue, minDefaultTailCount, type LossSample } from './loss-sample.ts';

interface ThresholdFit {
  readonly threshold: number;
  /** Ascending. */
  readonly excesses: Float64Array;
  readonly pareto: ParetoDistribution;
}

export function computeParameterInterval(
  sample: LossSample,
  { threshold, excesses, pareto }: ThresholdFit,
  parameter: keyof ParetoDistribution,
  confidence: number,
): Interval {
  const computeInfluence = (excess: number): number => computeParetoInfluence(pareto, excess)[parameter];
  const critical = getCriticalValue(sample, { threshold, computeInfluence }, confidence);
  return computeProfileInterval(
    traceLikelihoodRegion(excesses, pareto, critical),
    (distribution) => distribution[parameter],
  );
}

/**
 * The interval of the extreme value index, which is the limit of the shape as the threshold rises. It uses the `count`
 * largest of n losses, but at most √n: with a fixed share of the sample the shape's bias outgrows its standard error.
 * @returns undefined if ties leave too few distinct excesses.
 */
export function computeIndexInterval(sample: LossSample, count: number, confidence: number): number[] | undefined {
  const { sorted } = sample;
  const maxCount = Math.max(minDefaultTailCount, Math.round(Math.sqrt(sorted.length)));
  const threshold = sorted[sorted.length - 1 - Math.min(count, maxCount)];
  const excesses = computeExcesses(sorted, threshold);
  if (excesses.length < minTailExceedances || isConstant(excesses)) return undefined;
  const fit = { threshold, excesses, pareto: fitPareto(excesses) };
  return computeParameterInterval(sample, fit, 'shape', confidence).map((shape) => Math.max(0, shape));
}
