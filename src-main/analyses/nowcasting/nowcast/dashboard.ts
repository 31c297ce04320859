/** The nowcast on one screen or page. Its tables are excerpts of those in the result's sections. */
import type { Chart } from '../../../contract/chart.ts';
import { millisecondsPerDay } from '../../../contract/periods.ts';
import type { Cell, Dashboard, KeyFigure, Table } from '../../../contract/result.ts';
import { predictiveQuantile } from '../../../econometrics/forecasting/predictive.ts';
import { sum } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import type { NewsItem, NowcastChange } from './changes.ts';
import { buildMonthlyChart, buildPathChart } from './charts.ts';
import { buildHeatMapTable, roleTitles, type HeatMap } from './tables.ts';
import type { NowcastView } from './view.ts';

const maxCounts = { quarters: 3, releases: 6, upcomingReleases: 6, heatMapRows: 8 };

const formatDate = (date: number | string, options: Intl.DateTimeFormatOptions): string =>
  new Date(typeof date === 'number' ? date * millisecondsPerDay : date).toLocaleDateString('en-GB', {
    ...options,
    timeZone: 'UTC',
  });
const formatShortDay = (day: number | string): string => formatDate(day, { day: 'numeric', month: 'short' });
const formatLongDay = (day: number): string => formatDate(day, { dateStyle: 'long' });

const getSeriesLabel = ({ series }: NowcastView, name: string): string =>
  series.find((each) => each.name === name)?.description ?? name;

function formatChange(value: number, decimals: number): string {
  const text = formatNumber(value, 'fixed', decimals);
  return value > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}

/** Values of one series, with the decimals that give the largest three significant digits. */
function buildValueCells(...values: number[]): Cell[] {
  const magnitude = Math.max(...values.map(Math.abs));
  const decimals = magnitude > 1e-9 ? Math.max(0, 2 - Math.floor(Math.log10(magnitude))) : 0;
  return values.map((value) => ({ value, decimals }));
}

const sortByImpact = (news: readonly NewsItem[]): NewsItem[] =>
  news.toSorted((a, b) => Math.abs(b.impact) - Math.abs(a.impact));

function listKeyFigures({ quarters, change, previousDay, decimals }: NowcastView): KeyFigure[] {
  const formatValue = (value: number): string => formatNumber(value, 'fixed', decimals);
  const figures = quarters.slice(0, maxCounts.quarters).map(({ role, period, point, distribution }) => ({
    label: `${roleTitles[role]} ${period}`,
    value: formatValue(point),
    detail: distribution
      ? `90%: ${[0.05, 0.95].map((level) => formatValue(predictiveQuantile(distribution, level))).join(' to ')}`
      : '',
  }));
  if (!change || previousDay === undefined) return figures;
  return figures.toSpliced(1, 0, {
    label: `Since ${formatShortDay(previousDay)}`,
    value: formatChange(change.current - change.reported, decimals),
    detail: `from ${formatValue(change.reported)}`,
  });
}

function describeLargestImpact(view: NowcastView): string {
  const [largest] = sortByImpact(view.change?.news ?? []);
  if (!largest) return view.change ? 'No new value has been published since the previous nowcast.' : '';
  const { series, period, actual, expected, impact } = largest;
  const comparison = actual === expected ? 'as' : actual > expected ? 'higher than' : 'lower than';
  return `The release that moved it most was ${getSeriesLabel(view, series)} for ${period}, which was ${comparison} expected (impact ${formatChange(impact, view.decimals + 1)}).`;
}

function buildDashboardChart(view: NowcastView): Chart {
  const chart =
    view.pathChanges.length > 0
      ? {
          ...buildPathChart(view),
          title: `The path of ${view.quarters[0].period}, and what moved it`,
          x: { categories: view.pathDays.map(formatShortDay), skipsLabels: true },
        }
      : { ...buildMonthlyChart(view), title: 'The monthly estimate, and the published quarters' };
  return { ...chart, subtitle: undefined, note: undefined };
}

/** The largest releases, the rest together, revisions and re-estimation, which add up to the last row. */
function buildReleaseTable(view: NowcastView, change: NowcastChange): Table {
  const { previousDay = view.day, decimals } = view;
  const sorted = sortByImpact(change.news);
  const listedCount = maxCounts.releases + Number(sorted.length === maxCounts.releases + 1);
  const others = sorted.slice(listedCount);
  const buildTotalRow = (label: string, value: number, bold = false): Cell[] => [
    label,
    '',
    '',
    '',
    '',
    { value, bold },
  ];
  return {
    id: 'dashboard-releases',
    title: `The news since ${formatLongDay(previousDay)}`,
    columns: [
      ...['Release', 'Period', 'Actual', 'Expected', 'Weight'].map((label) => ({ label })),
      { label: 'Impact', decimals: decimals + 1 },
    ],
    rows: [
      ...sorted
        .slice(0, listedCount)
        .map(({ series, period, actual, expected, weight, impact }) => [
          getSeriesLabel(view, series),
          period,
          ...buildValueCells(actual, expected),
          ...buildValueCells(weight),
          impact,
        ]),
      ...(others.length > 0
        ? [buildTotalRow(formatCount(others.length, 'other release'), sum(others.map(({ impact }) => impact)))]
        : []),
      buildTotalRow('Revisions', change.revisionImpact),
      buildTotalRow('Re-estimation', change.previous - change.reported),
      buildTotalRow('Total change', change.current - change.reported, true),
    ],
  };
}

/** Those that could move the nowcast most, in the order of their days. */
function buildUpcomingExcerpt(view: NowcastView): Table {
  const { upcoming, decimals } = view;
  const listed = upcoming.toSorted((a, b) => b.impactSd - a.impactSd).slice(0, maxCounts.upcomingReleases);
  return {
    id: 'dashboard-upcoming',
    title:
      listed.length < upcoming.length
        ? `The coming releases: the ${listed.length} of ${upcoming.length} that could move it most`
        : 'The coming releases',
    columns: [
      ...['Release', 'Period', 'Due', 'Expected'].map((label) => ({ label })),
      { label: 'Typical impact', decimals: decimals + 1 },
    ],
    rows: upcoming
      .filter((release) => listed.includes(release))
      .map(({ series, period, day, expected, sd, impactSd }) => [
        getSeriesLabel(view, series),
        period,
        formatShortDay(day),
        buildValueCells(expected, sd)[0],
        impactSd,
      ]),
  };
}

/** The target, and the indicators whose past and coming releases have the largest impacts. */
function buildHeatMapExcerpt(view: NowcastView, { periods, rows }: HeatMap): Table {
  const { target, pathChanges, change, upcoming } = view;
  const news = [...new Set([...pathChanges, change])].flatMap((each) => each?.news ?? []);
  const impacts = Map.groupBy(
    [...news, ...upcoming.map(({ series, impactSd }) => ({ series, impact: impactSd }))],
    ({ series }) => series,
  );
  const sumImpacts = (name: string): number =>
    name === target.name ? Infinity : sum((impacts.get(name) ?? []).map(({ impact }) => Math.abs(impact)));
  const listed = rows.toSorted((a, b) => sumImpacts(b.series) - sumImpacts(a.series)).slice(0, maxCounts.heatMapRows);
  const monthCount = 1 + Math.max(0, ...listed.map(({ scores }) => scores.findLastIndex((score) => score !== null)));
  const table = buildHeatMapTable({
    periods: periods.slice(0, monthCount),
    rows: rows
      .filter((row) => listed.includes(row))
      .map(({ series, scores }) => ({
        series: getSeriesLabel(view, series),
        group: null,
        scores: scores.slice(0, monthCount),
      })),
  });
  const subject = listed.length < rows.length ? `${listed.length} of the ${rows.length} series` : 'The series';
  const title = `${subject} against their usual values, to ${periods[monthCount - 1]}`;
  return { ...table, id: 'dashboard-heat-map', title, note: undefined };
}

export function buildNowcastDashboard(view: NowcastView, heatMap: HeatMap): Dashboard {
  const { target, quarters, members, change, upcoming, unit, day, isCurrent, series, panel } = view;
  const labels = members.map(({ label }) => label);
  const basis = series.every(({ vintages }) => vintages) ? 'real time' : 'pseudo-real-time';
  return {
    title: `${getSeriesLabel(view, target.name)} in ${quarters[0].period}`,
    subtitle: [unit, ...(isCurrent ? [`As of ${formatLongDay(day)}, ${basis}`] : [])].join(' · '),
    figures: listKeyFigures(view),
    text: describeLargestImpact(view),
    chart: buildDashboardChart(view),
    tables: [
      ...(change ? [buildReleaseTable(view, change)] : []),
      buildHeatMapExcerpt(view, heatMap),
      ...(upcoming.length > 0 ? [buildUpcomingExcerpt(view)] : []),
    ],
    note: [
      `${members.length > 1 ? `Average of ${formatList(labels)}` : labels[0]}, on ${panel.series.length} series. Values are in each series' transformed units.`,
      change && 'An impact is the weight times the difference between the actual and the expected value.',
      upcoming.length > 0 && 'A typical impact is that of a surprise of one standard deviation.',
      'The heat map is in standard deviations from the median: blue is above and orange below, whether that is good news or bad.',
    ]
      .filter(Boolean)
      .join(' '),
  };
}
