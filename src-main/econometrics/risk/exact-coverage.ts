/** Finite-sample distributions of the coverage tests, with mid-p values. */
import { sum } from '../../numerics/statistics.ts';
import {
  computeBinomialPValue,
  computeLogBinomial,
  computeLogMasses,
  getTailWeight,
} from '../quantile/binomial-test.ts';
import {
  computeLikelihoodRatios,
  countTransitions,
  computeChiSquareCoverageTests,
  type Coverage,
} from './backtests.ts';

/** From this many expected exceedances the chi-square limit is accurate, and enumeration is slow. */
const maxExpectedCount = 1000;
const negligibleMass = 1e-16;

/** Calls `visit` for each set of transition counts of `count` hits in `dayCount` days, with its probability given `count`. */
function enumerateTransitions(
  dayCount: number,
  count: number,
  visit: (transitions: number[], mass: number) => void,
): void {
  const nonExceedanceCount = dayCount - count;
  if (count === 0 || nonExceedanceCount === 0) {
    visit(count === 0 ? [dayCount - 1, 0, 0, 0] : [0, 0, 0, dayCount - 1], 1);
    return;
  }
  const logTotal = computeLogBinomial(dayCount, count);
  for (let hitRuns = 1; hitRuns <= count; hitRuns++) {
    const logShare = computeLogBinomial(count - 1, hitRuns - 1) - logTotal;
    for (const [first, last] of [
      [0, 0],
      [0, 1],
      [1, 0],
      [1, 1],
    ]) {
      const nonExceedanceRuns = hitRuns + 1 - first - last;
      if (nonExceedanceRuns < 1 || nonExceedanceRuns > nonExceedanceCount) continue;
      const mass = Math.exp(logShare + computeLogBinomial(nonExceedanceCount - 1, nonExceedanceRuns - 1));
      if (mass > negligibleMass)
        visit([nonExceedanceCount - nonExceedanceRuns, hitRuns - first, hitRuns - last, count - hitRuns], mass);
    }
  }
}

/** `computeChiSquareCoverageTests` with exact p-values. That of independence is conditional on the number of exceedances. */
export function computeExactCoverageTests(hits: ArrayLike<number>, probability: number): Coverage {
  const tests = computeChiSquareCoverageTests(hits, probability);
  const [dayCount, count] = [hits.length, sum(hits)];
  if (dayCount * probability > maxExpectedCount) return tests;
  const kupiec = { ...tests.kupiec, pValue: computeBinomialPValue(count, dayCount, probability) };
  if (!tests.independence || !tests.conditionalCoverage) return { ...tests, kupiec };
  const observed = computeLikelihoodRatios(countTransitions(hits), count, probability);
  let [independence, both] = [0, 0];
  computeLogMasses(dayCount, probability).forEach((logMass, otherCount) => {
    const countMass = Math.exp(logMass);
    if (countMass < negligibleMass && otherCount !== count) return;
    enumerateTransitions(dayCount, otherCount, (transitions, mass) => {
      const ratios = computeLikelihoodRatios(transitions, otherCount, probability);
      both +=
        countMass * mass * getTailWeight(ratios.rate + ratios.independence, observed.rate + observed.independence);
      if (otherCount === count) independence += mass * getTailWeight(ratios.independence, observed.independence);
    });
  });
  return {
    kupiec,
    independence: { ...tests.independence, pValue: independence },
    conditionalCoverage: { ...tests.conditionalCoverage, pValue: both },
  };
}
