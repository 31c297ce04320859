/** The change in the nowcast of the first unpublished quarter between two days, and its sources. */
import { decomposeChange, listReleases, type LinearEstimator } from '../../../econometrics/dynamics/news.ts';
import { formatCellPeriod, getQuarterRow, resizePanel, type Panel } from '../../../econometrics/nowcasting/panel.ts';
import { selectModelPanel, type EstimatedNowcaster } from '../../../models/nowcasting/panel.ts';
import { add, at, columnMatrix, fromColumns, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { mean, sum } from '../../../numerics/statistics.ts';
import { parsePeriodRange } from '../../../series/calendar.ts';
import type { ReleaseRecord } from '../../dynamics/news/contributions.ts';
import { buildDayPanel, type NowcastInputs } from './inputs.ts';
import { getSmoother } from './smoother-cache.ts';
import type { EstimatedMember } from './tasks.ts';

export interface NewsItem extends ReleaseRecord {
  readonly weight: number;
  readonly impact: number;
}

/** `reported` + re-estimation = `previous`, and `previous` + `revisionImpact` + the impacts of the news = `current`. */
export interface NowcastChange {
  /** From the earlier day's data and parameters. */
  readonly reported: number;
  /** From the earlier day's data and the later day's parameters. */
  readonly previous: number;
  /** Of revised and withdrawn values. */
  readonly revisionImpact: number;
  readonly news: readonly NewsItem[];
  readonly current: number;
}

/** @param allSeries Its series 0 is the target. */
export function createQuarterEstimator(model: EstimatedNowcaster, allSeries: Panel, quarter: number): LinearEstimator {
  const { panel, target } = selectModelPanel(model.estimates, allSeries);
  return createPanelEstimator(model, panel, { target, quarter });
}

function createPanelEstimator(
  model: EstimatedNowcaster,
  panel: Panel,
  { target, quarter }: { target: number; quarter: number },
): LinearEstimator {
  const { values, series } = panel;
  const smoother = getSmoother(model, panel);
  const row = getQuarterRow(panel, quarter);
  const estimateQuarter = (data: Matrix): Matrix =>
    columnMatrix(smoother.estimateSeries(data, [target])[0].slice(row, row + 1));
  // The smoother is affine, so its linear part is its value less that at zero.
  let atZero: Matrix | undefined;
  return {
    estimateQuantities: () => estimateQuarter(values),
    computeEffect: (changes) =>
      add(estimateQuarter(changes), (atZero ??= estimateQuarter(zeros(values.rows, values.columns))), -1),
    predictObservations: (changes) => fromColumns(smoother.estimateSeries(add(values, changes), [...series.keys()])),
  };
}

function explainMemberChange(
  inputs: NowcastInputs,
  member: EstimatedMember,
  days: readonly [number, number],
): NowcastChange {
  const [quarter] = inputs.quarters;
  const [earlierModel, model] = days.map((day) => member.getModelOnDay(day));
  const dayPanels = days.map((day) => buildDayPanel(inputs, member, day));
  const firstMonth = Math.min(...dayPanels.map((panel) => panel.firstMonth));
  const lastMonth = Math.max(...dayPanels.map((panel) => panel.firstMonth + panel.values.rows - 1));
  const [{ panel: earlier }, { panel: later, target }] = dayPanels.map((panel) =>
    selectModelPanel(model.estimates, resizePanel(panel, firstMonth, lastMonth)),
  );
  const pair = { earlier: earlier.values, later: later.values };
  const { before, after, revisions, withdrawals, surprises, weights, news } = decomposeChange(
    (values) => createPanelEstimator(model, { ...later, values }, { target, quarter }),
    pair,
    { poolsRevisions: true },
  );
  const isSameModel = earlierModel.estimates.model === model.estimates.model;
  return {
    reported: (isSameModel ? before : createQuarterEstimator(earlierModel, dayPanels[0], quarter).estimateQuantities())
      .data[0],
    previous: before.data[0],
    revisionImpact: sum([...revisions, withdrawals].map(({ data }) => data[0])),
    news: listReleases(pair).map((cell, i) => {
      const actual = at(later.values, cell.row, cell.series);
      const [series, period] = [later.series[cell.series].name, formatCellPeriod(later, cell)];
      return {
        series,
        period,
        actual,
        expected: actual - surprises[i],
        weight: weights[i].data[0],
        impact: news[i].data[0],
      };
    }),
    current: after.data[0],
  };
}

/** Weights and impacts are averaged over all members. The expected value is the one that makes their product hold. */
function averageNews(items: readonly NewsItem[], memberCount: number): NewsItem {
  if (memberCount === 1) return items[0];
  const [weight, impact] = (['weight', 'impact'] as const).map(
    (field) => sum(items.map((item) => item[field])) / memberCount,
  );
  const expected =
    Math.abs(weight) > 1e-12 ? items[0].actual - impact / weight : mean(items.map((item) => item.expected));
  return { ...items[0], expected, weight, impact };
}

/** The average over the members, with the news in the order of periods and then of series names. */
export function explainNowcastChange(
  inputs: NowcastInputs,
  members: readonly EstimatedMember[],
  days: readonly [number, number],
): NowcastChange {
  const changes = members.map((member) => explainMemberChange(inputs, member, days));
  const averageField = (field: Exclude<keyof NowcastChange, 'news'>): number =>
    mean(changes.map((change) => change[field]));
  const byRelease = Map.groupBy(
    changes.flatMap(({ news }) => news),
    ({ series, period }) => `${parsePeriodRange(period, 'monthly', 'period').last} ${series}`,
  );
  return {
    reported: averageField('reported'),
    previous: averageField('previous'),
    revisionImpact: averageField('revisionImpact'),
    news: [...byRelease].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, items]) => averageNews(items, members.length)),
    current: averageField('current'),
  };
}
