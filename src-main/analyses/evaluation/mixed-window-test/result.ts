import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { formatList } from '../../../presentation/text.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { formatPValueClause } from '../../significance.ts';
import { formatForecastSet, type NamedForecast } from '../forecast-set.ts';
import { buildMixedWindowGainsChart, buildMixedWindowStatisticsChart } from './charts.ts';
import { computeClarkWestComparators } from './clark-west-comparators.ts';
import { compareMixedWindowPairs, type MixedWindowComparison } from './comparisons.ts';
import type { MixedWindowDesign } from './inputs.ts';
import { buildComparatorsTable, buildStepMTable, buildMixedWindowTestsTable } from './tables.ts';
import { listMixedWindowWarnings } from './warnings.ts';

/**
 * The alternatives whose null hypothesis is rejected against every benchmark. A single comparison uses its unadjusted
 * p-value.
 */
function listWinners(comparisons: readonly MixedWindowComparison[], level: number): NamedForecast[] {
  const isRejected = ({ values }: MixedWindowComparison): boolean =>
    comparisons.length === 1 ? values.pValue < level : values.step !== null;
  return [...new Set(comparisons.map(({ alternative }) => alternative))].filter((alternative) =>
    comparisons.every((each) => each.alternative !== alternative || isRejected(each)),
  );
}

function buildSummary(
  { set, options }: MixedWindowDesign,
  comparisons: readonly MixedWindowComparison[],
  winners: readonly NamedForecast[],
): string {
  const benchmarks = formatList(set.forecasts.slice(0, options.benchmarks).map(({ label }) => label));
  const lacked = `information that ${benchmarks} ${options.benchmarks > 1 ? 'each lack' : 'lacks'}`;
  const found =
    winners.length === 0
      ? 'no alternative is shown to hold'
      : `${formatList(
          winners.map(({ label }) => label),
          5,
        )} ${winners.length > 1 ? 'hold' : 'holds'}`;
  const { label, values } = comparisons[0];
  const verdict = `Over ${formatForecastSet(set)}, ${found} ${lacked}, at ${formatLevelPercent(options.level)}`;
  if (comparisons.length === 1) return `${verdict} (${formatPValueClause(values.pValue)}).`;
  return (
    `${verdict}, allowing for ${comparisons.length} comparisons. ` +
    `The strongest is ${label} (${formatPValueClause(values.adjustedPValue)} by StepM; alone, ${formatPValueClause(values.pValue)}).`
  );
}

export function buildMixedWindowResult(design: MixedWindowDesign, draws: Matrix): AnalysisOutput {
  const { set, options, problem, blocks, hypothesis } = design;
  const [comparisons, criticalValues] = compareMixedWindowPairs(design, draws);
  const winners = listWinners(comparisons, options.level);
  const others = computeClarkWestComparators(design);
  return {
    summary: buildSummary(design, comparisons, winners),
    values: {
      tests: comparisons.map(({ alternative, benchmark, values }) => ({
        model: alternative.name,
        benchmark: benchmark.name,
        ...values,
      })),
      rejected: winners.map(({ name }) => name),
      criticalValues,
      clarkWest: others.map(({ candidate, rolling, expanding }) => ({ model: candidate.name, rolling, expanding })),
      sampleSize: set.actual.length,
      firstRows: problem.firstRows,
      estimationWeight: problem.estimationWeight,
      hypothesis,
      lags: problem.lags,
      blockLength: blocks.length,
    },
    sections: [
      {
        title: 'Tests',
        items: [
          buildMixedWindowTestsTable(design, comparisons),
          buildStepMTable(design, comparisons, criticalValues),
          buildMixedWindowStatisticsChart(design, comparisons, criticalValues[criticalValues.length - 1]),
          buildMixedWindowGainsChart(design, comparisons),
          ...(others.length > 0 ? [buildComparatorsTable(others, set.forecasts[0].label)] : []),
        ],
      },
    ],
    warnings: listMixedWindowWarnings(design, comparisons),
  };
}
