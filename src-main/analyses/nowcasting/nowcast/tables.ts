import { formatPeriod } from '../../../contract/periods.ts';
import type { Table } from '../../../contract/result.ts';
import { predictiveQuantile } from '../../../econometrics/forecasting/predictive.ts';
import { column, columnMatrix } from '../../../numerics/linear-algebra/matrix.ts';
import { dropMissing, quantiles, range, standardDeviation } from '../../../numerics/statistics.ts';
import { buildChangeRows, buildReleaseImpactTable } from '../../dynamics/news/contributions.ts';
import type { NowcastChange } from './changes.ts';
import { formatDay } from './days.ts';
import { getSd, listChangeContributions, type NowcastView } from './view.ts';

const bandLevels = [0.05, 0.2, 0.8, 0.95];
export const roleTitles = { backcast: 'Backcast', nowcast: 'Nowcast', forecast: 'Next quarter' };

export function buildQuarterTable({ target, quarters, members, decimals, unit }: NowcastView): Table {
  const labels = ['Estimate', 'Standard deviation', ...bandLevels.map((level) => `${100 * level}%`)];
  return {
    id: `nowcasts/${target.name}`,
    title: `${target.name} in the quarters that are not yet published`,
    unit,
    columns: [{ label: 'Quarter' }, { label: 'Kind' }, ...labels.map((label) => ({ label, decimals }))],
    rows: quarters.map((each) => [
      each.period,
      roleTitles[each.role],
      { value: each.point, bold: true },
      getSd(each),
      ...bandLevels.map((level) => (each.distribution ? predictiveQuantile(each.distribution, level) : null)),
    ]),
    note: `${unit}. The bands include ${members.length > 1 ? "each model's uncertainty and their disagreement" : members[0].nowcaster.uncertainty}.`,
  };
}

export function buildMemberTable({ target, quarters, members, decimals, unit }: NowcastView): Table {
  return {
    id: `model-nowcasts/${target.name}`,
    title: 'The models of the combination',
    unit,
    columns: [{ label: 'Model' }, ...quarters.map(({ period }) => ({ label: period, decimals }))],
    rows: members.map(({ label }, i) => [
      label,
      ...quarters.map((each) => ({ value: each.members[i].point, standardError: getSd(each.members[i]) })),
    ]),
    note: 'Standard deviations are in brackets. The combination weights the models equally.',
  };
}

export function buildNewsTables(view: NowcastView, change: NowcastChange): Table[] {
  const { target, quarters, decimals, unit, previousDay, day } = view;
  const [before, after] = [change.reported, change.current].map((value) => columnMatrix(Float64Array.of(value)));
  const releases = change.news.map((item) => ({ ...item, impacts: [item.impact] }));
  return [
    {
      id: `nowcast-changes/${target.name}`,
      title: `${target.name}: from the nowcast of ${formatDay(previousDay ?? day)} to that of ${formatDay(day)}`,
      unit,
      columns: [{ label: 'Source' }, { label: quarters[0].period, decimals: decimals + 1 }],
      rows: buildChangeRows({ noun: 'nowcast', before, after }, listChangeContributions(view, [change]), {
        rows: [0],
        variable: 0,
      }),
      note: 'Revisions and news are weighed at the current parameters. Re-estimation is the effect of those parameters on the previous data.',
    },
    ...(releases.length > 0
      ? [buildReleaseImpactTable(releases, [target.name], `the nowcast for ${quarters[0].period}`)]
      : []),
  ];
}

export function buildUpcomingTable({ upcoming, quarters, decimals, day }: NowcastView): Table {
  return {
    id: 'upcoming-releases',
    title: `The coming releases, and how much each could move the nowcast for ${quarters[0].period}`,
    columns: [
      ...['Expected on', 'Series', 'Period', 'Expected value', 'Typical surprise', 'Weight'].map((label) => ({
        label,
      })),
      { label: 'Typical effect', decimals: decimals + 1 },
    ],
    rows: upcoming.map((each) => [
      each.day,
      each.series,
      each.period,
      each.expected,
      each.sd,
      each.weight,
      each.impactSd,
    ]),
    note: `Each series' next release after ${formatDay(day)}, dated by its usual publication lag. The typical surprise is one standard deviation, and the effect is that of this release alone: effects do not add up.`,
  };
}

export interface HeatMap {
  readonly periods: readonly string[];
  readonly rows: readonly {
    readonly series: string;
    readonly group: string | null;
    readonly scores: readonly (number | null)[];
  }[];
}

const heatMapMonths = 12;
/** The score that gets the darkest shade. */
const maxShadedScore = 3;
/** Of a standard normal. */
const interquartileRange = 1.349;

/** Distances from the median in robust standard deviations, which 2020 does not inflate. Series are ordered by group. */
export function computeHeatMap({ panel, series }: NowcastView): HeatMap {
  const { values, firstMonth } = panel;
  const lastRow = Math.floor(values.data.findLastIndex(Number.isFinite) / values.columns);
  const shownRows = range(Math.max(0, lastRow - heatMapMonths + 1), lastRow);
  const rows = panel.series.map(({ name }, j) => {
    const own = column(values, j);
    const observed = dropMissing(own);
    const [lower, median, upper] = quantiles(observed, [0.25, 0.5, 0.75]);
    const scale = (upper - lower) / interquartileRange || standardDeviation(observed) || 1;
    const scores = shownRows.map((t) => (Number.isNaN(own[t]) ? null : (own[t] - median) / scale));
    return { series: name, group: series.find((each) => each.name === name)?.group ?? null, scores };
  });
  return {
    periods: shownRows.map((t) => formatPeriod(firstMonth + t, 'monthly')),
    rows: [...Map.groupBy(rows, ({ group }) => group).values()].flat(),
  };
}

/** Short headings let the twelve months fit across a page. */
const formatMonthName = (period: string): string =>
  new Date(period).toLocaleString('en', { month: 'short', timeZone: 'UTC' });

export function buildHeatMapTable({ periods, rows }: HeatMap): Table {
  const hasGroups = rows.some(({ group }) => group !== null);
  return {
    id: 'indicator-heat-map',
    title: `The indicators against their usual values, ${periods[0]} to ${periods[periods.length - 1]}`,
    columns: [
      ...(hasGroups ? [{ label: 'Group' }] : []),
      { label: 'Series' },
      ...periods.map((period) => ({ label: formatMonthName(period), decimals: 1 })),
    ],
    rows: rows.map(({ series, group, scores }, i) => [
      ...(hasGroups ? [group === rows[i - 1]?.group ? '' : (group ?? (i === 0 ? 'Target' : 'Other series'))] : []),
      series,
      ...scores.map((value) =>
        value === null ? null : { value, shade: Math.max(-1, Math.min(1, value / maxShadedScore)) },
      ),
    ]),
    note: 'Each transformed series less its median, in standard deviations estimated from its interquartile range. Blue is above the median and orange below, whether that is good news or bad. A quarter is shown in its third month, and a dash is a value that is not published.',
  };
}
