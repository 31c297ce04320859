import type { Frame } from '../../../contract/data.ts';
import type { Table } from '../../../contract/result.ts';
import { classifyComparativeZone, minDistressDayCount } from '../../../econometrics/risk/systemic/comparative.ts';
import { mean } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import { methodTitles } from '../covar-options.ts';
import { describeCovarDefinition } from '../covar-panel.ts';
import type { BacktestPanel } from './options.ts';
import { computeCovarComparisons, type ExceedanceTest, type CovarBacktestRecord } from './scores.ts';

type Options = BacktestPanel['options'];

const buildMethodColumns = ({ methods }: Options): { label: string }[] =>
  methods.map((method) => ({ label: methodTitles[method] }));

function formatSampleNote(options: Options, calendar: Frame): string {
  return `${describeCovarDefinition(options)} One-day forecasts on ${calendar.periods.length} days, ${formatFrameSpan(calendar)}, each from the ${options.window} days before; the tails are refitted every ${options.every} days.`;
}

export function buildCovarCoverageTable(
  options: Options,
  calendar: Frame,
  records: readonly CovarBacktestRecord[],
): Table {
  const formatCount = ({ exceedances, pValue }: ExceedanceTest): string | null =>
    pValue === null ? null : `${exceedances} (${formatNumber(pValue, 'p-value')})`;
  return {
    id: 'exceedances',
    title: 'Exceedances',
    columns: [
      { label: 'Institution' },
      { label: 'Days of distress' },
      { label: 'Expected beyond CoVaR', decimals: 2 },
      ...buildMethodColumns(options),
    ],
    rows: records.map(({ name, distress, methods }) => [
      name,
      formatCount(distress),
      methods[0].count.expected,
      ...methods.map(({ count }) => formatCount(count)),
    ]),
    note: `${formatSampleNote(options, calendar)} A day of distress is a loss beyond the forecast value at risk; ${records[0].distress.expected.toFixed(1)} are expected. Under each method, the days of distress on which CoVaR was exceeded too. In brackets, the ${options.inference === 'published' ? 'chi-square' : 'exact'} p-value of the null hypothesis that the rate is right.`,
  };
}

export function buildCovarScoreTable(
  options: Options,
  calendar: Frame,
  records: readonly CovarBacktestRecord[],
): Table {
  return {
    id: 'scores',
    title: 'Mean score on the days of distress',
    columns: [{ label: 'Institution' }, { label: 'Days', format: 'integer' }, ...buildMethodColumns(options)],
    rows: records.map(({ name, scoredDays, methods }) => {
      const means = methods.map(({ scores }) => mean(scores));
      return [
        name,
        scoredDays,
        ...means.map((value) => (scoredDays > 0 ? { value, bold: value === Math.min(...means) } : null)),
      ];
    }),
    note: `${formatSampleNote(options, calendar)} The score is ${options.tail} × the size of CoVaR, plus any loss beyond it. The lowest, in bold, is best.`,
  };
}

const zoneLabels = { green: 'green: better', yellow: 'yellow', red: 'red: worse' };

/** For one institution, or for several pooled. */
export function buildCovarComparisonTable(options: Options, records: readonly CovarBacktestRecord[]): Table {
  const isPooled = records.length > 1;
  const isPublished = options.inference === 'published';
  return {
    id: isPooled ? 'traffic-lights' : `traffic-lights/${records[0].name}`,
    title: `Traffic lights: ${isPooled ? 'all institutions' : records[0].name}`,
    columns: [{ label: 'Method' }, ...buildMethodColumns(options)],
    rows: computeCovarComparisons(options, records).map((row, m) => [
      methodTitles[options.methods[m]],
      ...row.map((statistic) => (statistic === null ? null : zoneLabels[classifyComparativeZone(statistic)])),
    ]),
    note: `The row's mean score against the column's, by one-sided tests at 10% ${isPublished ? "with Parzen's long-run variance" : 'clustered by date'}. Yellow: no clear difference. A dash: the same forecasts, or fewer than ${minDistressDayCount} days of distress.${isPooled && isPublished ? ' Pooling treats the institutions as independent, so it overstates significance.' : ''}`,
  };
}
