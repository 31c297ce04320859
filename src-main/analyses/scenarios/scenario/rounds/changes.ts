/** The change in each forecast since the previous round, in parts that add up to it. */
import { sum } from '../../../../numerics/statistics.ts';
import type { View } from '../measures.ts';
import { findPreviousView, formatViewPeriod, listCurrentValues, listRoundViews, type RoundView } from './view.ts';

export const changePartLabels = {
  revisions: 'Revisions',
  news: 'News',
  reestimation: 'Re-estimation',
  conditions: 'Conditions',
  judgement: 'Judgement',
} as const;
export type ChangePart = keyof typeof changePartLabels;

export interface Change extends Readonly<Record<ChangePart, number>> {
  readonly period: number;
  /** The index of the period in the previous record's view. */
  readonly index: number;
  readonly previous: number;
  readonly current: number;
  /** In the order of the attribution's `news`. */
  readonly newsBySeries: readonly number[];
}

/** For the periods that the previous round forecast, and that now have a forecast or an outturn. Empty if it failed. */
export function listChanges(run: RoundView, view: View): Change[] {
  const viewIndex = findPreviousView(run, view);
  const { attribution } = run.roundForecasts;
  if (!run.previous || viewIndex < 0 || !attribution || 'failure' in attribution) return [];
  const stored = run.previous.views[viewIndex];
  const [conditioned, final] = (['conditioned', 'final'] as const).map((stage) => listCurrentValues(run, stage, view));
  return stored.periods.flatMap((period, index) => {
    const [withConditions = NaN, current = NaN] = [conditioned.get(period), final.get(period)];
    const simulated = attribution.reestimated[viewIndex][index];
    // A period before today's forecast has its outturn under any conditions.
    const reestimated = Number.isNaN(simulated) ? withConditions : simulated;
    const revisions = attribution.revisions?.[viewIndex][index] ?? 0;
    const newsBySeries = attribution.news.map(({ effects }) => effects[viewIndex][index]);
    const news = sum(newsBySeries);
    const parts = {
      revisions,
      news,
      reestimation: reestimated - stored.conditioned[index] - revisions - news,
      conditions: withConditions - reestimated,
      judgement: current - withConditions - (stored.final[index] - stored.conditioned[index]),
    };
    if (!Number.isFinite(sum(Object.values(parts)))) return [];
    return [{ period, index, previous: stored.final[index], current, newsBySeries, ...parts }];
  });
}

export function listChangeValues(run: RoundView): object[] {
  const { attribution } = run.roundForecasts;
  const newsSeries = attribution && 'news' in attribution ? attribution.news.map(({ series }) => series) : [];
  return run.data.series.flatMap(({ name }, variable) =>
    listRoundViews(run, variable).flatMap((view) =>
      listChanges(run, view).map((change) => {
        const { previous, current, revisions, reestimation, conditions, judgement } = change;
        return {
          ...{ series: name, measure: view.measure, period: formatViewPeriod(run, view, change.period) },
          ...{ previous, current, revisions, reestimation, conditions, judgement },
          news: Object.fromEntries(newsSeries.map((series, i) => [series, change.newsBySeries[i]])),
        };
      }),
    ),
  );
}
