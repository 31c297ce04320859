import { formatPeriod } from '../../../contract/periods.ts';
import type { OutputSection } from '../../definition.ts';
import { formatSeriesTitle } from '../../series-labels.ts';
import { formatPValueClause } from '../../significance.ts';
import { buildGainPathsChart } from '../charts.ts';
import { formatTermLabel } from '../direct-regressions.ts';
import { formatCaseLabel, buildIntervalChart } from './charts.ts';
import type { RealTimeCase } from './replay.ts';
import { type RealTimeAccuracyResult, getDecidingPValue, type TestedCase } from './statistics.ts';
import {
  buildRealTimeAccuracyTable,
  buildRealTimeTestsTable,
  buildVarianceTable,
  buildRevisionsTable,
} from './tables.ts';

const formatRelease = ({ release }: RealTimeCase): string =>
  release === 'latest' ? 'the latest vintage' : `release ${release}`;

export function buildRealTimeSummary({ design, cases, isRevised }: RealTimeAccuracyResult): string {
  const [first] = cases;
  const [benchmark, rival] = design.labels;
  const pValue = getDecidingPValue(first, isRevised);
  const claim = design.nested ? 'equal accuracy in final data' : 'equal accuracy';
  const verdict =
    pValue === undefined
      ? 'cannot be made'
      : `${pValue < 0.05 ? 'rejects' : 'does not reject'} ${claim} at 5% (${formatPValueClause(pValue)})`;
  const usual = first.noRevision
    ? { name: 'MSE-F', pValue: first.noRevision.mseF }
    : { name: 'The conventional test', pValue: first.conventional.pValue };
  const disagrees = pValue !== undefined && pValue < 0.05 !== usual.pValue < 0.05;
  const rejections = cases.filter((testCase) => (getDecidingPValue(testCase, isRevised) ?? 1) < 0.05).length;
  return [
    `Over ${first.count} real-time forecasts of ${design.names[0]} at horizon ${first.horizon}, scored against ${formatRelease(first)}, the MSE of ${rival} is ${(first.mse[1] / first.mse[0]).toFixed(3)} times that of ${benchmark}.`,
    `${design.nested && !isRevised ? 'MSE-F' : 'The test that allows for revisions'} ${verdict}.`,
    ...(disagrees ? [`${usual.name}, which ignores them, disagrees (${formatPValueClause(usual.pValue)}).`] : []),
    ...(cases.length > 1 ? [`Cases significant at 5%: ${rejections || 'none'} of the ${cases.length} tested.`] : []),
  ].join(' ');
}

export function buildRealTimeSections(result: RealTimeAccuracyResult): OutputSection[] {
  const { design } = result;
  const whole = result.cases.filter(({ isWhole }) => isWhole);
  const cumulative = buildGainPathsChart(
    {
      id: 'cumulative-gain',
      title: `Cumulative gain of ${design.labels[1]} over ${design.labels[0]}`,
      subtitle: formatSeriesTitle(design.frame.columns[0]),
      note: `The difference in squared error, summed. A line rises while ${design.labels[1]} is winning.`,
    },
    design.frame.frequency,
    whole.map((testCase) => ({
      name: formatCaseLabel(testCase),
      periods: testCase.periods,
      gains: testCase.differences,
    })),
  );
  return [
    {
      title: 'Tests',
      items: [
        buildRealTimeAccuracyTable(result),
        buildRealTimeTestsTable(result),
        buildIntervalChart(design, whole),
        cumulative,
      ],
    },
    { title: 'Behind the correction', items: [buildVarianceTable(result), buildRevisionsTable(result)] },
  ];
}

export function buildCaseValues({ design, isRevised }: RealTimeAccuracyResult, testCase: TestedCase): object {
  const {
    horizon,
    release,
    periods,
    count,
    mse,
    meanDifference,
    conventional,
    noRevision,
    ratio,
    weight,
    varianceParts,
    eigenvalues,
  } = testCase;
  const [from, to] = [periods[0], periods[periods.length - 1]].map((period) =>
    formatPeriod(period, design.frame.frequency),
  );
  const [benchmark, rival] = design.models.map((terms, m) =>
    Object.fromEntries(terms.map((term, j) => [formatTermLabel(term, design.names), testCase.slopes[m][j]])),
  );
  return {
    horizon,
    release,
    from,
    to,
    count,
    benchmarkMse: mse[0],
    rivalMse: mse[1],
    meanDifference,
    pValue: getDecidingPValue(testCase, isRevised) ?? null,
    corrected: testCase.corrected ?? null,
    conventional: { ...conventional, limitPValue: noRevision?.mseT ?? null },
    mseF: noRevision ? { statistic: testCase.mseF, pValue: noRevision.mseF } : null,
    shortEvaluation: testCase.shortEvaluation ?? null,
    correction: { ratio, weight, ...varianceParts, eigenvalues, slopes: { benchmark, rival } },
  };
}
