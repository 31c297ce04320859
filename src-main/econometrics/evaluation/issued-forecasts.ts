/** A score and a test for forecasts that were issued in rounds, of which there are few and whose errors overlap. */
import { isConstant, mean, range, sum } from '../../numerics/statistics.ts';
import { quantileGrid } from '../forecasting/skewed-predictive.ts';
import { computeDieboldMariano } from './diebold-mariano.ts';

/** A round's loss is averaged up to `maxHorizon`. With `minRoundCount`, each group is longer than the overlap of errors. */
export const judgementTestDesign = { maxHorizon: 4, groupCount: 4, minRoundCount: 20, level: 0.05 } as const;

/**
 * CRPS = 2 ∫ ρ_τ(y − q_τ) dτ, by the trapezoid rule.
 * @param quantiles At the levels of `quantileGrid`.
 */
export function computeQuantileCrps(quantiles: readonly number[], outturn: number): number {
  const losses = quantileGrid.map((level, i) => (outturn - quantiles[i]) * (level - Number(outturn < quantiles[i])));
  return (2 * sum(losses)) / (quantileGrid.length + 1);
}

/**
 * Ibragimov and Müller's (2010) test of a zero mean: the two-sided t test on the means of consecutive groups. It needs
 * no estimate of the long-run variance, which is unreliable in short samples.
 */
export function testLossDifferencesByGroup(differences: readonly number[]): { meanDifference: number; pValue: number } {
  const { groupCount } = judgementTestDesign;
  const getStart = (group: number): number => Math.floor((group * differences.length) / groupCount);
  const means = Float64Array.from(range(0, groupCount - 1), (group) =>
    mean(differences.slice(getStart(group), getStart(group + 1))),
  );
  return isConstant(means) ? { meanDifference: means[0], pValue: 1 } : computeDieboldMariano(means, 1, 'bartlett');
}
