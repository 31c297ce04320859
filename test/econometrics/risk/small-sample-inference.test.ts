import { expect, test } from 'vitest';
import { computeBinomialPValue } from '../../../src-main/econometrics/quantile/binomial-test.ts';
import { computeChiSquareCoverageTests } from '../../../src-main/econometrics/risk/backtests.ts';
import { computeExactCoverageTests } from '../../../src-main/econometrics/risk/exact-coverage.ts';
import {
  computeParetoInfluence,
  fitPareto,
  paretoExcessQuantile,
} from '../../../src-main/econometrics/risk/generalised-pareto.ts';
import { computeProfileInterval, traceLikelihoodRegion } from '../../../src-main/econometrics/risk/pareto-profile.ts';
import { computeClusteredComparison } from '../../../src-main/econometrics/risk/systemic/comparative.ts';
import { normalQuantile } from '../../../src-main/numerics/distributions/distributions.ts';
import { range, sum } from '../../../src-main/numerics/statistics.ts';
import { peer } from './extreme-designs.ts';

test("the binomial mid-p value is R's", () => {
  // R 4.2: binom.test(6, 250, 0.01)$p.value - dbinom(6, 250, 0.01) / 2
  expect(computeBinomialPValue(6, 250, 0.01)).toBeCloseTo(0.0274423159625, 10);
});

test("Christoffersen's exact p-values equal sums over all sequences of ten days", () => {
  const [hits, probability] = [[0, 1, 1, 1, 0, 0, 0, 0, 1, 0], 0.2];
  const describeSequence = (sequence: number[]) => {
    const { kupiec, independence } = computeChiSquareCoverageTests(sequence, probability);
    const count = sum(sequence);
    const mass = probability ** count * (1 - probability) ** (10 - count);
    return {
      count,
      mass,
      independence: independence?.statistic ?? 0,
      both: kupiec.statistic + (independence?.statistic ?? 0),
    };
  };
  const observed = describeSequence(hits);
  const sequences = range(0, 1023).map((bits) => describeSequence(range(0, 9).map((day) => (bits >> day) & 1)));
  const computeMidP = (subset: typeof sequences, statistic: 'independence' | 'both') => {
    const getWeight = (gap: number) => (Math.abs(gap) < 1e-9 ? 0.5 : Number(gap > 0));
    return (
      sum(subset.map((each) => each.mass * getWeight(each[statistic] - observed[statistic]))) /
      sum(subset.map(({ mass }) => mass))
    );
  };
  const actual = computeExactCoverageTests(hits, probability);
  expect(actual.conditionalCoverage?.pValue).toBeCloseTo(computeMidP(sequences, 'both'), 12);
  expect(actual.independence?.pValue).toBeCloseTo(
    computeMidP(
      sequences.filter(({ count }) => count === 4),
      'independence',
    ),
    12,
  );
});

test("the profile-likelihood interval of a Pareto quantile is R's", () => {
  const sorted = Float64Array.from(peer.losses).sort();
  const excesses = sorted.slice(-80).map((loss) => loss - sorted[sorted.length - 81]);
  const region = traceLikelihoodRegion(excesses, fitPareto(excesses), normalQuantile(0.95));
  const [lower, upper] = computeProfileInterval(region, (distribution) => paretoExcessQuantile(distribution, 0.1));
  // R 4.2: uniroot on the likelihood maximised over the shape by optimize, at the cutoff (qnorm(0.95) * 1.075)^2 / 2.
  expect(lower).toBeCloseTo(1.9744656, 2);
  expect(upper).toBeCloseTo(3.5242318, 2);
});

test('copies of one institution add no significance to a pooled comparison', () => {
  const comparison = {
    days: range(1, 38),
    scoreDifferences: new Float64Array(38).fill(-0.05),
    forecastDifferences: new Float64Array(38).fill(-1),
  };
  // Without an exceedance the statistic is −√(N p / (1 − p)).
  expect(computeClusteredComparison([comparison], 0.05)).toBeCloseTo(-Math.SQRT2, 12);
  expect(computeClusteredComparison([comparison, comparison, comparison], 0.05)).toBeCloseTo(-Math.SQRT2, 12);
});

test('the generalised Pareto influence function has the inverse information as its covariance', () => {
  // Smith (1987): (1 + ξ) × [2σ², −σ; −σ, 1 + ξ], here by the midpoint rule over the quantiles.
  const [distribution, nodeCount] = [{ scale: 2, shape: 0.25 }, 100_000];
  const influences = range(1, nodeCount).map((node) =>
    computeParetoInfluence(distribution, paretoExcessQuantile(distribution, (node - 0.5) / nodeCount)),
  );
  const computeMoment = (first: 'scale' | 'shape', second: 'scale' | 'shape') =>
    sum(influences.map((influence) => influence[first] * influence[second])) / nodeCount;
  expect(computeMoment('scale', 'scale')).toBeCloseTo(10, 1);
  expect(computeMoment('scale', 'shape')).toBeCloseTo(-2.5, 1);
  expect(computeMoment('shape', 'shape')).toBeCloseTo(1.5625, 1);
});
