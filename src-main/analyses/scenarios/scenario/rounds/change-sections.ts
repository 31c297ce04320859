/** Why the forecast moved: a table and charts for the briefing, and the details for its annex. */
import type { Chart } from '../../../../contract/chart.ts';
import { formatPeriod } from '../../../../contract/periods.ts';
import { transformTitles } from '../../../../contract/data.ts';
import type { Cell, Table } from '../../../../contract/result.ts';
import { isAnnualMeasure } from '../../../../contract/scenario-operations.ts';
import { columnMatrix, type Matrix } from '../../../../numerics/linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../../../../numerics/linear-algebra/vectors.ts';
import { sum } from '../../../../numerics/statistics.ts';
import { formatList } from '../../../../presentation/text.ts';
import type { OutputSection } from '../../../definition.ts';
import { buildBarAxis, zeroLine } from '../../../dynamics/bands.ts';
import {
  buildChangeRows,
  buildContributionBars,
  buildReleaseImpactTable,
  listNonzeroContributions,
  type Contribution,
} from '../../../dynamics/news/contributions.ts';
import { formatLongName } from '../../../series-labels.ts';
import type { View } from '../measures.ts';
import { getHeadlineView } from '../outlook.ts';
import { formatRowHeading, getOutlookLayout } from '../tables.ts';
import { chooseSummaryDecimals, getViewHistory } from '../view.ts';
import type { Attribution } from './attribution.ts';
import { changePartLabels, listChanges, type Change, type ChangePart } from './changes.ts';
import { findPreviousView, formatViewPeriod, type RoundView } from './view.ts';

type Explanation = Exclude<Attribution, { failure: string }>;

const limits = { newsSeries: 5, legendLength: 44, tablePeriods: 8 };

const toMatrix = (changes: readonly Change[], pick: (change: Change) => number): Matrix =>
  columnMatrix(Float64Array.from(changes, pick));

/** Beyond `limits.newsSeries`, the series with the smallest news are pooled. */
function listContributions({ news }: Explanation, changes: readonly Change[]): Contribution[] {
  const getSize = (i: number): number => sum(changes.map(({ newsBySeries }) => Math.abs(newsBySeries[i])));
  const bySize = [...news.keys()].sort((a, b) => getSize(b) - getSize(a));
  const pooled = news.length > limits.newsSeries ? bySize.slice(limits.newsSeries - 1) : [];
  const groups = [
    ...news.flatMap(({ label }, i) => (pooled.includes(i) ? [] : [{ label: `News: ${label}`, indices: [i] }])),
    ...(pooled.length > 0 ? [{ label: 'News: other series', indices: pooled }] : []),
  ];
  const buildPart = (part: ChangePart): Matrix => toMatrix(changes, (change) => change[part]);
  const scale = toMatrix(changes, ({ previous, current }) => Math.abs(previous) + Math.abs(current));
  const fromData = listNonzeroContributions({
    news: groups.map(({ label, indices }) => ({
      label,
      values: toMatrix(changes, ({ newsBySeries }) => sum(indices.map((i) => newsBySeries[i]))),
    })),
    revisions: buildPart('revisions'),
    reestimation: buildPart('reestimation'),
    change: scale,
  });
  const fromUser = (['conditions', 'judgement'] as const)
    .map((part, i) => ({ label: changePartLabels[part], values: buildPart(part), colour: limits.newsSeries + 2 + i }))
    .filter(({ values }) => maxAbsoluteValue(values.data) > 1e-9 * maxAbsoluteValue(scale.data));
  // The parts other than news keep their colours from round to round.
  const recoloured = fromData.map((part) =>
    part.colour === groups.length ? { ...part, colour: limits.newsSeries + 1 } : part,
  );
  return [...recoloured, ...fromUser];
}

function shortenLabel(label: string): string {
  return label.length > limits.legendLength ? `${label.slice(0, limits.legendLength).replace(/\s+\S*$/, '')}…` : label;
}

function buildChangeChart(run: RoundView, explanation: Explanation, view: View): Chart[] {
  const changes = listChanges(run, view);
  if (changes.length === 0) return [];
  const history = getViewHistory(run.data, view);
  const x = changes.map(({ period }) => period);
  const contributions = listContributions(explanation, changes);
  const shortened = contributions.map((each) => ({ ...each, label: shortenLabel(each.label) }));
  const isDistinct = new Set(shortened.map(({ label }) => label)).size === shortened.length;
  const y = changes.map(({ previous, current }) => current - previous);
  return [
    {
      id: `round-change/${history.name}`,
      title: `${formatLongName(history)}: the change on last round`,
      subtitle: history.unit,
      x: buildBarAxis(x, isAnnualMeasure(view.measure) ? 'annual' : run.data.frequency),
      y: {},
      layers: [
        ...buildContributionBars(x, isDistinct ? shortened : contributions, 0),
        zeroLine,
        { kind: 'line', name: 'Change', x, y, colour: 'ink', markers: true },
      ],
    },
  ];
}

function buildSummaryTable(run: RoundView, views: readonly View[]): Table {
  const parts = Object.keys(changePartLabels) as ChangePart[];
  return {
    id: 'round-changes',
    title: 'From last round to this one',
    columns: ['Variable', 'Period', 'Last round', ...Object.values(changePartLabels), 'This round'].map((label) => ({
      label,
    })),
    rows: views.flatMap((view) => {
      const decimals = chooseSummaryDecimals(run, view);
      return listChanges(run, view)
        .slice(0, limits.tablePeriods)
        .map((change, i): Cell[] => [
          i === 0 ? formatRowHeading(run, view)[0] : '',
          formatViewPeriod(run, view, change.period),
          ...[change.previous, ...parts.map((part) => change[part])].map((value) => ({ value, decimals })),
          { value: change.current, decimals, bold: true },
        ]);
    }),
    note:
      "In the units of the round's first table. The parts add up, apart from rounding. Revisions and news are weighed by last round's model under last round's conditions. " +
      "Re-estimation includes any change to the model. Conditions is the effect of changing them; judgement is this round's less last round's.",
  };
}

function buildDetailTable(run: RoundView, explanation: Explanation, view: View): Table[] {
  const changes = listChanges(run, view).slice(0, limits.tablePeriods);
  if (changes.length === 0) return [];
  const [name, unit] = formatRowHeading(run, view);
  const decimals = chooseSummaryDecimals(run, view) + 1;
  const [before, after] = [toMatrix(changes, ({ previous }) => previous), toMatrix(changes, ({ current }) => current)];
  return [
    {
      id: `round-changes/${run.data.series[view.variable].name}`,
      title: `${name}: the change by source`,
      unit: unit || undefined,
      columns: [
        { label: 'Source' },
        ...changes.map(({ period }) => ({ label: formatViewPeriod(run, view, period), decimals })),
      ],
      rows: buildChangeRows({ noun: 'forecast', before, after }, listContributions(explanation, changes), {
        rows: [...changes.keys()],
        variable: 0,
      }),
      note: unit ? `${unit}.` : undefined,
    },
  ];
}

/** The first change that is still a forecast, in the view's own periods. */
export function findLeadingChange(run: RoundView, view: View): Change | undefined {
  const lastPublished = getViewHistory(run.data, view).periods.at(-1) ?? -Infinity;
  return listChanges(run, view).find(({ period }) => period > lastPublished);
}

function buildReleaseTables(run: RoundView, { releases }: Explanation, view: View): Table[] {
  const change = findLeadingChange(run, view);
  if (!change || releases.length === 0) return [];
  const viewIndex = findPreviousView(run, view);
  const table = buildReleaseImpactTable(
    releases.map((release) => ({ ...release, impacts: [release.effects[viewIndex][change.index]] })),
    [run.data.series[view.variable].name],
    `the forecast for ${formatViewPeriod(run, view, change.period)}`,
  );
  const seriesByTransform = Map.groupBy(
    run.data.series.filter(({ name }) => table.rows.some(([series]) => series === name)),
    ({ transform }) => transform,
  );
  const units = [...seriesByTransform].map(
    ([transform, series]) =>
      ` ${transformTitles[transform]}: ${formatList(
        series.map(({ name }) => name),
        8,
      )}.`,
  );
  return [{ ...table, note: `${table.note} Values are in the units that the model uses.${units.join('')}` }];
}

/** The section for the briefing, and that for its annex. */
export function buildChangeSections(run: RoundView): [OutputSection, OutputSection] {
  const { previous, data, featuredVariables, roundForecasts } = run;
  const { attribution } = roundForecasts;
  const main = { id: 'changes', title: 'Why it moved', items: [] };
  const details = { id: 'change-details', title: 'The change by source', items: [] };
  if (!previous || !attribution)
    return [
      { ...main, text: 'This is the first round. From the next, the change in the forecast is explained here.' },
      details,
    ];
  if ('failure' in attribution)
    return [{ ...main, text: `The change on last round cannot be explained. ${attribution.failure}` }, details];
  const layoutViews = getOutlookLayout(run).views;
  const headlines = featuredVariables.map((variable) => getHeadlineView(data, variable));
  const views = featuredVariables.map((variable, i) =>
    listChanges(run, layoutViews[variable]).length > 0 ? layoutViews[variable] : headlines[i],
  );
  const table = buildSummaryTable(run, views);
  if (table.rows.length === 0) return [{ ...main, text: 'The two rounds have no forecast in common.' }, details];
  return [
    {
      ...main,
      text: `Last round had data to ${formatPeriod(previous.origin, data.frequency)}. For a period that has been published since, the change is the outturn less last round's forecast.`,
      items: [table, ...headlines.flatMap((view) => buildChangeChart(run, attribution, view))],
    },
    {
      ...details,
      items: [
        ...views.flatMap((view) => buildDetailTable(run, attribution, view)),
        ...buildReleaseTables(run, attribution, views[0]),
      ],
    },
  ];
}
