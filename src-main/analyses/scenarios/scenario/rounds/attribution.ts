/**
 * The forecasts between the previous round's and today's. The previous conditions stay in force while the data are
 * revised, the new values arrive and the model is estimated again, so unchanged conditions explain nothing.
 */
import { AnalysisError } from '../../../../contract/errors.ts';
import { formatPeriod } from '../../../../contract/periods.ts';
import { computeColumnMeans, type Ensemble } from '../../../../econometrics/dynamics/scenario/ensemble.ts';
import { fromRows } from '../../../../numerics/linear-algebra/matrix.ts';
import { addScaledVector } from '../../../../numerics/linear-algebra/vectors.ts';
import type { Random } from '../../../../numerics/random/random.ts';
import { sum } from '../../../../numerics/statistics.ts';
import type { ReleaseRecord } from '../../../dynamics/news/contributions.ts';
import { formatLongName } from '../../../series-labels.ts';
import type { ScenarioData } from '../data.ts';
import { buildScenarioFit, reviseFit, type ScenarioFit } from '../fit.ts';
import { summariseView } from '../outlook.ts';
import { choosePathCount, drawBaseline, projectScenario, type Baseline } from '../stages.ts';
import { computeReleaseEffects } from './news.ts';
import type { RoundRecord, StoredView } from './record.ts';
import { compareData, restoreConditions, restoreData } from './restoration.ts';

/** By view of the previous record, and then by its periods. NaN where it is undefined. */
type ViewValues = readonly (readonly number[])[];

interface DataEffects {
  /** Undefined if there are none. */
  readonly revisions?: ViewValues;
  readonly news: readonly { readonly series: string; readonly label: string; readonly effects: ViewValues }[];
  readonly releases: readonly (ReleaseRecord & { readonly effects: ViewValues })[];
}

export type Attribution =
  | (DataEffects & {
      /** Today's model and data under the previous conditions. */
      readonly reestimated: ViewValues;
    })
  | { readonly failure: string };

function computeViewMeans(data: ScenarioData, ensemble: Ensemble, views: readonly StoredView[]): number[][] {
  return views.map(({ series, measure, periods }) => {
    const variable = data.series.findIndex(({ name }) => name === series);
    const points = variable < 0 ? [] : summariseView(data, ensemble, { variable, measure }, false);
    return periods.map((period) => points.find((point) => point.period === period)?.mean ?? NaN);
  });
}

function subtractViews(later: ViewValues, earlier: ViewValues): number[][] {
  return later.map((values, view) => values.map((value, t) => value - earlier[view][t]));
}

/** Shares out what first-order parts miss of `totals`, as growth rates and ranges are not linear, by the parts' sizes. */
function reconcileParts(parts: readonly ViewValues[], totals: ViewValues): ViewValues[] {
  const results = parts.map((part) => part.map((values) => [...values]));
  totals.forEach((values, view) =>
    values.forEach((total, t) => {
      const own = parts.map((part) => part[view][t]);
      const [remainder, size] = [total - sum(own), sum(own.map(Math.abs))];
      own.forEach(
        (value, i) => (results[i][view][t] += remainder * (size > 0 ? Math.abs(value) / size : 1 / own.length)),
      );
    }),
  );
  return results;
}

/** @param random That of the task. With the previous round's seed, its fit and its paths are reproduced exactly. */
function computeDataEffects(
  record: RoundRecord,
  data: ScenarioData,
  current: ScenarioData,
  random: Random,
): DataEffects {
  const { views, source } = record;
  const changes = compareData(data, current);
  const { revised, informed, hasRevisions, hasReleases } = changes;
  if (!hasRevisions && !hasReleases) return { news: [], releases: [] };
  const fitted = data.forecastInputs.setup.models[0].fit(data.informationSet, random.split('fit'));
  const fit = buildScenarioFit(data, fitted);
  const simulate = (ownData: ScenarioData, ownFit: ScenarioFit): Ensemble => {
    const settings = { pathCount: choosePathCount(ownFit), withVariances: false };
    const baseline = drawBaseline(ownData, ownFit, settings, random.split('paths'));
    return projectScenario(baseline, restoreConditions(source, ownData)).conditioned;
  };
  const shifts = hasRevisions ? fitted.computeRevisionEffects?.(changes.revisions) : undefined;
  const afterRevisions = simulate(revised, reviseFit(revised, fit, shifts));
  const revisedMeans = computeViewMeans(revised, afterRevisions, views);
  const revisions = hasRevisions
    ? subtractViews(revisedMeans, computeViewMeans(data, simulate(data, fit), views))
    : undefined;
  if (!hasReleases) return { revisions, news: [], releases: [] };

  const informedFit = reviseFit(informed, fit, shifts);
  const informedMeans = computeViewMeans(informed, simulate(informed, informedFit), views);
  const before = views.map(({ conditioned }, i) => conditioned.map((value, t) => value + (revisions?.[i][t] ?? 0)));
  const expected = computeColumnMeans(afterRevisions.paths);
  const evaluatePath = (path: Float64Array): ViewValues =>
    computeViewMeans(informed, { models: [], paths: fromRows([path]) }, views);
  const atExpected = evaluatePath(expected);
  const releases = computeReleaseEffects(changes, informedFit, restoreConditions(source, informed), expected);
  const effects = reconcileParts(
    releases.map(({ effect }) => subtractViews(evaluatePath(addScaledVector(expected, effect, 1)), atExpected)),
    subtractViews(informedMeans, before),
  );
  return {
    revisions,
    news: data.series.flatMap((series, variable) => {
      const own = effects.filter((_, i) => releases[i].variable === variable);
      const totals = views.map(({ periods }, view) => periods.map((_, t) => sum(own.map((each) => each[view][t]))));
      const label = formatLongName(current.series.find(({ name }) => name === series.name) ?? series);
      return own.length > 0 ? [{ series: series.name, label, effects: totals }] : [];
    }),
    releases: releases.map(({ variable, step, surprise }, i) => {
      const actual = informed.series[variable].observed[step];
      const period = formatPeriod(data.periods[step], data.frequency);
      return { series: data.series[variable].name, period, actual, expected: actual - surprise, effects: effects[i] };
    }),
  };
}

/** @param baseline Today's. */
export function attributeChange(record: RoundRecord, baseline: Baseline, random: Random): Attribution {
  // A VAR forecasts all of its series already, and its exogenous regressors must not become targets.
  const hasOwnSeries = 'series' in (record.source.options.model as object);
  let failure = '';
  for (const withAllSeries of hasOwnSeries ? [false] : [true, false]) {
    try {
      const { conditioned } = projectScenario(baseline, restoreConditions(record.source, baseline.data));
      return {
        ...computeDataEffects(record, restoreData(record.source, withAllSeries), baseline.data, random),
        reestimated: computeViewMeans(baseline.data, conditioned, record.views),
      };
    } catch (error) {
      if (!(error instanceof AnalysisError)) throw error;
      failure = error.message;
    }
  }
  return { failure };
}
