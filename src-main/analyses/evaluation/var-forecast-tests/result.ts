import { formatList } from '../../../presentation/text.ts';
import type { OutputSection } from '../../definition.ts';
import { formatPValueClause } from '../../significance.ts';
import { buildNullDistributionChart } from '../charts.ts';
import { getAccuracyPValue, type VarTestsResult } from './cells.ts';
import { buildRatioChart, buildGainCharts } from './charts.ts';
import { buildVarAccuracyTable, buildPopulationTable, buildFiniteSampleTable, buildErrorsTable } from './tables.ts';

export function buildVarTestsSummary({ design, tests }: VarTestsResult): string {
  const [benchmark, rival] = design.labels;
  const lower = tests.filter(({ rmseRatio }) => rmseRatio < 1);
  const name = design.nested ? 'the bootstrapped MSE-F test' : "West's test";
  if (tests.length === 1) {
    const [{ target, horizon, count, rmseRatio }] = tests;
    const pValue = getAccuracyPValue(tests[0]);
    const verdict =
      pValue === undefined
        ? 'cannot be made'
        : `${pValue < 0.1 ? 'rejects' : 'does not reject'} that at 10% (${formatPValueClause(pValue)})`;
    return `Over ${count} forecasts of ${target} at horizon ${horizon}, the RMSE of ${rival} is ${rmseRatio.toFixed(3)} times that of ${benchmark}. The null is equal accuracy with the true coefficients, and ${name} ${verdict}.`;
  }
  const rejected = Map.groupBy(
    tests.filter((test) => (getAccuracyPValue(test) ?? 1) < 0.1),
    ({ target }) => target,
  );
  const rejections = Array.from(
    rejected,
    ([target, targetTests]) =>
      `${target} at horizon${targetTests.length > 1 ? 's' : ''} ${formatList(targetTests.map(({ horizon }) => horizon))}`,
  );
  return `${rival} has a lower RMSE than ${benchmark} in ${lower.length} of ${tests.length} cases. At 10%, ${name} rejects equal accuracy with the true coefficients ${rejections.length > 0 ? `for ${rejections.join('; ')}` : 'in none'}.`;
}

export function buildVarTestsSections(result: VarTestsResult): OutputSection[] {
  const { comparison } = result.design;
  const [[{ target, horizon, mseF }], [{ draws }]] = [result.tests, result.simulated];
  return [
    {
      title: 'Accuracy',
      items: [buildVarAccuracyTable(result), ...(comparison.horizons.length > 1 ? [buildRatioChart(result)] : [])],
    },
    {
      title: 'Tests',
      items: [
        buildPopulationTable(result),
        buildFiniteSampleTable(result),
        ...(comparison.rival.prior ? [] : [buildErrorsTable(result)]),
        ...(draws
          ? [buildNullDistributionChart('MSE-F', `${target} at horizon ${horizon}`, mseF.statistic, draws.mseF)]
          : []),
      ],
    },
    {
      title: 'When it was won',
      items: comparison.targets.flatMap((targetIndex) => buildGainCharts(result, targetIndex)),
    },
  ];
}
