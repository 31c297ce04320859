/** A round's first page: the forecast by calendar year with the change on last round, and what it assumes. */
import { formatPeriod } from '../../../../contract/periods.ts';
import type { Cell, Table } from '../../../../contract/result.ts';
import { isAnnualMeasure } from '../../../../contract/scenario-operations.ts';
import { formatNumber } from '../../../../presentation/numbers.ts';
import { formatList } from '../../../../presentation/text.ts';
import type { OutputSection } from '../../../definition.ts';
import { formatLongName } from '../../../series-labels.ts';
import { formatCellPeriod, formatViewUnit, getCellPeriod, type Cell as PathCell, type View } from '../measures.ts';
import { formatCondition, formatJudgement, formatRowHeading, getOutlookLayout } from '../tables.ts';
import { chooseSummaryDecimals, getViewHistory } from '../view.ts';
import { findLeadingChange } from './change-sections.ts';
import { changePartLabels, type ChangePart } from './changes.ts';
import { getOrigin } from './inputs.ts';
import { findPreviousView, formatViewPeriod, listCurrentValues, type RoundView } from './view.ts';

const limits = { seriesCount: 12, sentenceCount: 4 };

/** NaN if the previous round did not forecast it. */
function getPreviousValue(run: RoundView, view: View, period: number): number {
  const stored = run.previous?.views[findPreviousView(run, view)];
  return stored?.final[stored.periods.indexOf(period)] ?? NaN;
}

function buildOutlookTable(run: RoundView, views: readonly View[], forecastPeriods: readonly number[]): Table {
  const { data, previous, featuredVariables } = run;
  const past = getViewHistory(data, views[0])
    .periods.filter((period) => period < forecastPeriods[0])
    .slice(-1);
  const periods = [...past, ...forecastPeriods];
  const shown = views.length > limits.seriesCount ? featuredVariables.map((variable) => views[variable]) : views;
  const rows = shown.flatMap((view): Cell[][] => {
    const [values, decimals] = [listCurrentValues(run, 'final', view), chooseSummaryDecimals(run, view)];
    const levels = periods.map((period) => ({ value: values.get(period) ?? null, decimals, bold: true }));
    const changes = periods.map((period) => {
      const change = (values.get(period) ?? NaN) - getPreviousValue(run, view, period);
      return Number.isFinite(change) ? { value: change, decimals } : '';
    });
    return [
      [...formatRowHeading(run, view), ...levels],
      ...(previous ? [['', 'Change on last round', ...changes]] : []),
    ];
  });
  const isAnnual = isAnnualMeasure(views[0].measure);
  return {
    id: 'round-outlook',
    title: isAnnual ? 'The forecast by calendar year' : 'The forecast',
    columns: ['Variable', 'Unit', ...periods.map((period) => formatViewPeriod(run, views[0], period))].map((label) => ({
      label,
    })),
    rows,
    note: [
      `The mean forecast, with conditions and judgement${past.length > 0 ? `; ${formatViewPeriod(run, views[0], past[0])} is data` : ''}.`,
      isAnnual && 'A year is the average of its periods, and growth is that of the average.',
      previous && 'Changes are computed before rounding, and are blank where last round had no forecast.',
    ]
      .filter(Boolean)
      .join(' '),
  };
}

const changeCauses: Record<ChangePart, string> = {
  revisions: 'revised data',
  news: 'new data',
  reestimation: 're-estimation',
  conditions: 'the change in conditions',
  judgement: 'the change in judgement',
};

/** @param suffix Follows the size of the change. */
function describeChange(run: RoundView, view: View, suffix: string): string {
  const change = findLeadingChange(run, view);
  if (!change) return '';
  const [decimals, total] = [chooseSummaryDecimals(run, view), change.current - change.previous];
  const [size, period] = [formatNumber(Math.abs(total), 'fixed', decimals), formatViewPeriod(run, view, change.period)];
  if (Number(size) === 0) return ` The figure for ${period} is as last round.`;
  const [largest] = (Object.keys(changePartLabels) as ChangePart[]).sort(
    (a, b) => Math.sign(total) * (change[b] - change[a]),
  );
  return ` The figure for ${period} is ${size}${suffix} ${total > 0 ? 'higher' : 'lower'} than last round, mainly because of ${changeCauses[largest]}.`;
}

function describeTarget(run: RoundView, view: View, periods: readonly number[]): string {
  const [values, decimals] = [listCurrentValues(run, 'final', view), chooseSummaryDecimals(run, view)];
  const [name, unit] = formatRowHeading(run, view);
  const isGrowth = view.measure === 'calendar-year-growth';
  const isPercent = isGrowth || /^per ?cent\b/i.test(unit);
  const clauses = periods.map(
    (period) =>
      `${formatNumber(values.get(period) ?? null, 'fixed', decimals)}${isPercent ? '%' : ''} in ${formatViewPeriod(run, view, period)}`,
  );
  const change = describeChange(run, view, isPercent ? ' percentage points' : '');
  return `${name}: ${isGrowth ? 'growth of ' : ''}${formatList(clauses)}${unit && !isPercent ? ` (${unit.replace(/^Calendar-year/, 'calendar-year')})` : ''}.${change}`;
}

export function buildSummarySection(run: RoundView): OutputSection {
  const { data, previous, targetCount } = run;
  const { views, steps } = getOutlookLayout(run);
  const periods = steps.map((step) => getCellPeriod(data, { ...views[0], step }));
  const format = (period: number): string => formatPeriod(period, data.frequency);
  const comparison = previous
    ? `last round they ran to ${format(previous.origin)}`
    : 'there is no earlier round to compare with';
  const text = [
    `The data run to ${format(getOrigin(data))}; ${comparison}.`,
    ...views
      .slice(0, periods.length > 0 ? Math.min(targetCount, limits.sentenceCount) : 0)
      .map((view) => describeTarget(run, view, periods.slice(0, 3))),
  ];
  return {
    id: 'summary',
    title: 'This round',
    text: text.join('\n'),
    items: [buildOutlookTable(run, views, periods), ...buildAssumptionTables(run)],
  };
}

/** A row for each condition and each judgement of each scenario. */
function buildAssumptionTables({ data, scenarios }: RoundView): Table[] {
  const describeCells = (cells: readonly PathCell[]): string[] => [
    formatLongName(data.series[cells[0].variable]),
    [...new Set([cells[0], cells[cells.length - 1]].map((cell) => formatCellPeriod(data, cell)))].join(' to '),
  ];
  const formatUnit = (view: View): string =>
    view.measure === 'level' ? '' : ` (${formatViewUnit(data, view).toLowerCase()})`;
  const rows = scenarios.flatMap(({ name, conditions, judgements }) =>
    [
      ...Array.from(Map.groupBy(conditions, ({ option }) => option).values(), (group) => {
        const isConsecutive = isAnnualMeasure(group[0].measure)
          ? getCellPeriod(data, group[group.length - 1]) - getCellPeriod(data, group[0]) === group.length - 1
          : group[group.length - 1].step - group[0].step === group.length - 1;
        const values = group.map(
          (each) => formatCondition(each) + (isConsecutive ? '' : ` in ${formatCellPeriod(data, each)}`),
        );
        const text =
          group[0].source === 'nowcast'
            ? `Nowcast: ${values[0]}`
            : `Condition: ${values.join(', ')}${formatUnit(group[0])}`;
        return [...describeCells(group), text];
      }),
      ...Array.from(Map.groupBy(judgements, ({ option }) => option).values(), (group) => {
        const [{ settings }] = group;
        return [
          ...describeCells(group),
          `Judgement by ${settings.author}: ${formatJudgement(settings).toLowerCase()}${formatUnit(group[0])}. ${settings.reason}`,
        ];
      }),
    ].map((row, i) => [i === 0 ? name : '', ...row]),
  );
  const columns = ['Scenario', 'Variable', 'Periods', 'Assumption'].map((label) => ({ label }));
  return rows.length > 0 ? [{ id: 'round-assumptions', title: 'What each scenario assumes', columns, rows }] : [];
}
