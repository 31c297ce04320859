import { listActiveWarnings, warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import { supportsRestrictions } from '../../../econometrics/evaluation/inference.ts';
import { computeDateMeans } from '../../../econometrics/evaluation/panel/panel-tests.ts';
import { buildSampleSizeWarnings } from '../../../models/inference-option.ts';
import { column, dot } from '../../../numerics/linear-algebra/matrix.ts';
import { correlation, sum } from '../../../numerics/statistics.ts';
import { formatList } from '../../../presentation/text.ts';
import type { BalancedPanel } from './inputs.ts';
import {
  panelTestTitles,
  type PanelTestId,
  type PanelDiagnostics,
  usesSmallSampleTests,
  type PanelTestSuite,
} from './test-suite.ts';

export function listPanelWarnings(
  panel: BalancedPanel,
  { dependent, factors, autocorrelation }: PanelDiagnostics,
  { overall, clustered }: PanelTestSuite,
): Warning[] {
  const { units, dates, clusters, deviations, options } = panel;
  const [n, T] = [units.length, dates.length];
  const squares = units.map((_, i) => dot(column(deviations, i), column(deviations, i)));
  const dominant = units.filter((_, i) => squares[i] > Math.max(0.25, 5 / n) * sum(squares));
  const failed = [overall, clustered].flatMap((tests) =>
    (Object.keys(tests) as PanelTestId[]).filter((id) => !tests[id]).map((id) => `"${panelTestTitles[id]}"`),
  );
  const dataWarnings = listActiveWarnings(
    [
      dominant.length > 0,
      'dominant-units',
      `Much of the variance comes from ${formatList(dominant)}. Check the scale, or try without.`,
    ],
    [
      T >= 10 && Math.abs(correlation(computeDateMeans(panel), dates)) > Math.max(0.5, 3 / Math.sqrt(T)),
      'trending-difference',
      'The mean loss difference trends or breaks, whereas the tests take it to be stable.',
    ],
  );
  if (usesSmallSampleTests(panel)) {
    const message = `${T} dates are too few to test ${clusters.length} clusters at once. Merge clusters, or use more dates.`;
    return [
      ...buildSampleSizeWarnings(T, options.horizon),
      ...warnIf(!supportsRestrictions(T, options.horizon, clusters.length), 'too-many-clusters', message),
      ...dataWarnings,
    ];
  }
  return listActiveWarnings(
    [T === 1, 'single-date', 'With one date, a shock common to all units cannot be told from a difference in ability.'],
    [
      T > 1 && dependent,
      'dependent-units',
      'The units cannot be taken as independent. With common shocks, tests of types 1 and 2 reject far too often: read type 3.',
    ],
    [
      T > 1 && T < 30,
      'few-dates',
      `With ${T} dates the type 3 tests reject too often: at 10 dates, about 10% overall and 15% by cluster, in place of 5%.`,
    ],
    [
      clusters.length > 0 && T > 1 && clusters.length >= T,
      'too-many-clusters',
      'The test by cluster for any dependence needs more dates than clusters.',
    ],
    [
      clustered.joint !== undefined && T < 10 * n,
      'joint-test-oversized',
      'The test of every unit at once rejects too often unless there are many times more dates than units.',
    ],
    [
      T > 2 && factors.count === 0,
      'no-factors',
      'There are no factors, so the test with common factors is the test for independent units.',
    ],
    [
      options.factors === undefined && factors.count > 0 && factors.count === factors.maxCount,
      'factor-limit',
      `The criterion chose the most factors allowed, ${factors.maxCount}, which says little about their true number.`,
    ],
    [
      options.bandwidth === 1 && (options.horizon > 1 || (autocorrelation?.pValue ?? 1) < 0.05),
      'autocorrelation-ignored',
      'The loss differences are autocorrelated, and a bandwidth of 1 ignores that.',
    ],
    [
      failed.length > 0,
      'singular-covariance',
      `There is no result for ${formatList([...new Set(failed)])}: the covariance is not positive definite, as when forecasts coincide in a cluster or the dates are too few.`,
    ],
  ).concat(dataWarnings);
}
