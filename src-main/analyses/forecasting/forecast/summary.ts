import type { Measure } from '../../../contract/measures.ts';
import { isRate } from '../../../contract/measures.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatList } from '../../../presentation/text.ts';
import { findColumn, formatRowPeriod } from '../../../series/frame.ts';
import { describeExtremePeriods } from '../../extreme-periods.ts';
import { formatSeriesTitle } from '../../series-labels.ts';
import {
  chooseDecimals,
  getHeadlineMeasure,
  getHistory,
  getQuantile,
  listMeasurePaths,
  type Outlook,
} from './outlook.ts';

const measurePhrases: Record<Measure, string> = {
  level: 'level',
  growth: 'growth at an annual rate',
  'year-on-year': 'growth on a year earlier',
  'calendar-year-level': 'annual average',
  'calendar-year-growth': 'growth of the annual average',
};

/** The first period that is not observed yet, in the target's headline measure. */
function describeTarget(outlook: Outlook, target: number): string {
  const { setup } = outlook;
  const measure = getHeadlineMeasure(outlook, target);
  const title = formatSeriesTitle(setup.targets[target]);
  const lastObserved = getHistory(outlook, target, measure).periods.at(-1) ?? -Infinity;
  const paths = listMeasurePaths(outlook, target, measure);
  const firsts = paths.flatMap(({ model, points }) =>
    points
      .filter(({ period }) => period > lastObserved)
      .slice(0, 1)
      .map((point) => ({ label: setup.models[model].label, point })),
  );
  if (firsts.length === 0)
    return `${title}: ${paths.length > 0 ? 'every horizon is observed already' : 'no model has a forecast'}.`;
  const [{ label, point }, ...others] = firsts;
  const decimals = chooseDecimals(measure, paths);
  const format = (value: number | null): string =>
    `${formatNumber(value, 'fixed', decimals)}${isRate(measure) ? '%' : ''}`;
  const band = point.quantiles
    ? ` (90% band ${format(getQuantile(point, 0.05))} to ${format(getQuantile(point, 0.95))})`
    : '';
  const rivals = others
    .filter((other) => other.point.period === point.period)
    .map((other) => `${other.label} ${format(other.point.mean)}`);
  const { unit } = findColumn(setup.source.data, setup.targets[target].name);
  const subject = `${title}, ${measurePhrases[measure]} in ${point.label}${unit && !isRate(measure) ? ` (${unit})` : ''}`;
  return `${subject}: ${formatList([`${label} expects ${format(point.mean)}${band}`, ...rivals], 7)}.`;
}

export function buildOutlookSummary(outlook: Outlook): string {
  const { setup, start, end, extremePeriods } = outlook;
  return [
    `Forecasts from ${formatRowPeriod(setup.frame, end - 1)}, on data from ${formatRowPeriod(setup.frame, start)}.`,
    ...setup.targets.map((_, target) => describeTarget(outlook, target)),
    ...describeExtremePeriods(extremePeriods, setup.frame.frequency),
  ].join('\n');
}
