/** The Wald test with which Bauer and Kazak (2025) compare their confidence sets. */
import { estimateCosineCovariance } from '../../regression/cosine-variance.ts';
import { longRunCovariance, type HacKernel } from '../../regression/hac.ts';
import { at, buildMatrix, zeros } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import type { VarianceEstimator } from '../inference.ts';
import { computeWaldTest, type WaldTest } from '../../regression/wald-test.ts';

export interface ConditionalAbility {
  /** Equation (3) for some of the methods. */
  test(methods: readonly number[]): WaldTest | undefined;
  /** The two-step rule: while the test rejects, drop the method with the largest mean loss in this regime. */
  listRemainingMethods(methods: readonly number[], regime: number, alpha: number): number[] | undefined;
}

/**
 * Tests that z(t) = (regime dummies) ⊗ (loss differences) has mean zero, with a cosine covariance or the paper's uncentred one. The moments of
 * all methods are found once, since those of any subset are contrasts of them.
 * @param regimes The rows of each.
 */
export function createConditionalAbilityTest(
  losses: readonly Float64Array[],
  regimes: readonly (readonly number[])[],
  estimator: VarianceEstimator,
  kernel: HacKernel,
): ConditionalAbility {
  const [n, m] = [losses[0].length, losses.length];
  const z = zeros(n, regimes.length * m);
  const means = new Float64Array(z.columns);
  regimes.forEach((rows, regime) => {
    for (const t of rows)
      for (let i = 0, j = regime * m; i < m; i++, j++)
        means[j] += (z.data[t * z.columns + j] = losses[i][t] - losses[0][t]) / n;
  });
  const moments = estimator.cosineCount
    ? estimateCosineCovariance(z, estimator.cosineCount)
    : longRunCovariance(z, estimator.lags, kernel);
  const test = ([base, ...others]: readonly number[]): WaldTest | undefined => {
    const pairs = range(0, regimes.length - 1).flatMap((l) => others.map((i) => [l * m + i, l * m + base]));
    const covariance = buildMatrix(pairs.length, pairs.length, (row, column) => {
      const [a, b] = [pairs[row], pairs[column]];
      return at(moments, a[0], b[0]) - at(moments, a[0], b[1]) - at(moments, a[1], b[0]) + at(moments, a[1], b[1]);
    });
    return computeWaldTest(
      pairs.map(([i, j]) => means[i] - means[j]),
      covariance,
      n,
      estimator,
    );
  };
  const listRemainingMethods = (methods: readonly number[], regime: number, alpha: number): number[] | undefined => {
    const remaining = methods.toSorted((i, j) => means[regime * m + i] - means[regime * m + j]);
    for (; remaining.length > 1; remaining.pop()) {
      const result = test(remaining);
      if (!result) return undefined;
      if (result.pValue >= alpha) break;
    }
    return remaining;
  };
  return { test, listRemainingMethods };
}
