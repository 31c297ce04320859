import { getPreset, runAnalysis } from '../support/analysis.ts';
import { formatComparisonTable, type Comparison } from './harness.ts';
import { simulateRootMsfeRatios, type Column } from './inoue-jin-rossi-designs.ts';

function buildComparisons(
  process: number,
  T: number,
  tolerance: number,
  published: Partial<Record<Column, number>>,
  draws = 5000,
): Comparison[] {
  const columns = Object.keys(published) as Column[];
  return simulateRootMsfeRatios(process, T, columns, draws).map((actual, k) => ({
    cell: `T = ${T}, DGP ${process}: ${columns[k]}`,
    published: published[columns[k]]!,
    actual,
    tolerance,
  }));
}

export default async () => {
  const simulated = [
    ...buildComparisons(1, 100, 0.004, { optimal: 1.002 }),
    ...buildComparisons(5, 100, 0.015, {
      optimal: 0.588,
      'cross-validation': 0.599,
      pooled: 0.698,
      'robust-weights': 0.671,
      oracle: 0.522,
      'post-break': 0.663,
      'published-average': 0.813,
    }),
    ...buildComparisons(4, 200, 0.015, { optimal: 0.508 }),
    ...buildComparisons(17, 100, 0.025, { optimal: 0.824 }),
  ];
  const fewer = [
    ...buildComparisons(5, 100, 0.03, { 'trade-off': 0.663, downweighted: 0.655 }, 500),
    ...buildComparisons(5, 100, 0.04, { 'local-linear': 0.543, 'local-constant': 0.706 }, 200),
  ].map((each) =>
    each.cell.endsWith('constant')
      ? { ...each, knownMiss: { reason: 'an independent NumPy program gets 0.54', maxGap: 0.19 } }
      : each,
  );
  const preset = getPreset('window-selection', 'growth');
  const { history } = (await runAnalysis('window-selection', preset)).values;
  const untested = (
    await runAnalysis('window-selection', { ...preset, options: { ...preset.options, pretest: false } })
  ).values.history;
  const growth = [
    { cell: 'RMSFE of a window of 40', published: 0.582, actual: history.benchmarkRmse, tolerance: 0.01 },
    { cell: 'optimal', published: 0.95, actual: history.rules[0].ratio, tolerance: 0.025 },
    { cell: 'optimal, without the break test', published: 0.95, actual: untested.rules[0].ratio, tolerance: 0.02 },
    { cell: 'cross-validation', published: 0.989, actual: history.rules[1].ratio, tolerance: 0.02 },
    {
      cell: 'robust-weights',
      published: 0.984,
      actual: history.rules[2].ratio,
      tolerance: 0.02,
      knownMiss: { reason: 'an independent NumPy program gets 0.949', maxGap: 0.04 },
    },
  ];
  return `## Choosing the window: Inoue, Jin and Rossi (2016)

The paper's Tables 2 and 3 give each rule's root MSFE relative to that of the whole sample. Hindcast's figures come from
5,000 draws. The paper's weighted average is reproduced with weights proportional to the MSFE (\`published-average\`),
whereas Hindcast's rule uses the inverse of the MSFE.

${formatComparisonTable(simulated)}

The slower rules have fewer draws, 500 for the first two and 200 for the others, so their tolerances are wider.

${formatComparisonTable(fewer)}

The paper's Table 11, an AR(1) for US growth, is repeated on the vintage of 2022. The paper does not say which form of
the break test it used. Its ratio for the optimal window is not matched exactly, but lies between Hindcast's ratios with
and without the test.

${formatComparisonTable(growth)}`;
};
