import { formatPeriod } from '../../../contract/periods.ts';
import { predictiveQuantile } from '../../../econometrics/forecasting/predictive.ts';
import { selectModelPanel } from '../../../models/nowcasting/panel.ts';
import { listModelReferences } from '../../../models/registry.ts';
import { sum } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import type { AnalysisOutput, OutputSection } from '../../definition.ts';
import { formatCalendarBasis, listPseudoRealTimeWarnings } from '../../pseudo-real-time.ts';
import { buildMonthlyChart, buildPathChart } from './charts.ts';
import { buildNowcastDashboard } from './dashboard.ts';
import { formatDay } from './days.ts';
import { convertToDisplayUnit } from './display-unit.ts';
import {
  buildHeatMapTable,
  buildMemberTable,
  buildNewsTables,
  buildQuarterTable,
  buildUpcomingTable,
  computeHeatMap,
} from './tables.ts';
import type { EstimatedMember } from './tasks.ts';
import { buildNowcastOutputs, buildNowcastValues, listFollowUps } from './values.ts';
import type { NowcastView } from './view.ts';
import { listNowcastWarnings } from './warnings.ts';

function buildSummary({
  target,
  quarters: [first],
  change,
  previousDay,
  day,
  decimals,
  unit,
  isCurrent,
}: NowcastView): string {
  const formatValue = (value: number): string => formatNumber(value, 'fixed', decimals);
  const { distribution } = first;
  const band = distribution
    ? `, with a 90% band from ${[0.05, 0.95].map((level) => formatValue(predictiveQuantile(distribution, level))).join(' to ')}`
    : '';
  const headline = `${isCurrent ? `On ${formatDay(day)} the` : 'The'} ${first.role} of ${target.name} for ${first.period} is ${formatValue(first.point)}${band}. Unit: ${unit}.`;
  if (!change || previousDay === undefined) return headline;
  const [largest] = change.news.toSorted((a, b) => Math.abs(b.impact) - Math.abs(a.impact));
  return (
    `${headline} On ${formatDay(previousDay)} it was ${formatValue(change.reported)}. ` +
    `The news in ${formatCount(change.news.length, 'new value')} accounts for ${formatValue(sum(change.news.map(({ impact }) => impact)))}, ` +
    `revisions for ${formatValue(change.revisionImpact)} and re-estimation for ${formatValue(change.previous - change.reported)}.` +
    (largest
      ? ` The largest effect, ${formatValue(largest.impact)}, is that of ${largest.series} for ${largest.period}.`
      : '')
  );
}

function describeMember(
  { members, panel }: NowcastView,
  member: EstimatedMember,
): { section: OutputSection; values: object } {
  const { label, nowcaster, estimates } = member;
  const { values, tables } = nowcaster.describeEstimates(estimates.model, selectModelPanel(estimates, panel).panel);
  const { months, valueCount } = estimates.exclusions;
  const excludedMonths = months.map((month) => formatPeriod(month, 'monthly'));
  const exclusionText =
    valueCount === 0
      ? ''
      : ` The estimation excludes ${formatCount(valueCount, 'outlying value')}${months.length > 0 ? `, among them all of ${formatList(excludedMonths, 8)}` : ''}; the nowcast uses them.`;
  return {
    section: {
      title: label,
      text: nowcaster.description + exclusionText,
      items: tables.map((table) => (members.length > 1 ? { ...table, id: `${table.id}/${label}` } : table)),
    },
    values: { series: estimates.series, excludedMonths, ...values },
  };
}

export function buildNowcastResult(estimated: NowcastView): AnalysisOutput {
  const view = convertToDisplayUnit(estimated);
  const { members, change, pathChanges, upcoming, series, isCurrent } = view;
  const isCombination = members.length > 1;
  const described = members.map((member) => describeMember(estimated, member));
  const heatMap = computeHeatMap(estimated);
  const usesCalendar = isCurrent || change !== undefined;
  const memberValues = members.map(({ label, options }, i) => ({
    name: label,
    type: options.type,
    nowcasts: estimated.quarters.map((each) => ({ period: each.period, value: each.members[i].point })),
    ...described[i].values,
  }));
  const sections: OutputSection[] = [
    {
      title: 'The nowcast',
      items: [buildQuarterTable(view), ...(isCombination ? [buildMemberTable(view)] : []), buildMonthlyChart(view)],
    },
    { title: 'The path', items: pathChanges.length > 0 ? [buildPathChart(view)] : [] },
    { title: 'The news', items: change ? buildNewsTables(view, change) : [] },
    { title: 'The coming releases', items: upcoming.length > 0 ? [buildUpcomingTable(view)] : [] },
    { title: 'The indicators', items: [buildHeatMapTable(heatMap)] },
    ...described.map(({ section }) => section),
  ];
  return {
    summary: buildSummary(view),
    values: {
      ...buildNowcastValues(estimated),
      heatMap,
      ...(isCombination ? { models: memberValues } : described[0].values),
    },
    sections,
    dashboard: buildNowcastDashboard(view, heatMap),
    warnings: [...listNowcastWarnings(estimated), ...(usesCalendar ? listPseudoRealTimeWarnings(series) : [])],
    outputs: buildNowcastOutputs(estimated),
    followUps: listFollowUps(estimated),
    dataVintage: usesCalendar ? formatCalendarBasis(series) : undefined,
    references: listModelReferences(members.map(({ options }) => options)),
  };
}
