/** The forecasts that earlier rounds made, scored against today's data. */
import { formatPeriod } from '../../../../contract/periods.ts';
import {
  computeQuantileCrps,
  judgementTestDesign,
  testLossDifferencesByGroup,
} from '../../../../econometrics/evaluation/issued-forecasts.ts';
import { mean } from '../../../../numerics/statistics.ts';
import { getQuantile } from '../../../forecasting/forecast/outlook.ts';
import { getHeadlineView } from '../outlook.ts';
import { getViewHistory } from '../view.ts';
import type { IssuedPoint, StageName } from './record.ts';
import { listEarlierRounds, mapStages, type RoundView } from './view.ts';

interface ScoredPoint extends IssuedPoint {
  readonly origin: number;
  readonly outturn: number;
}

interface Scores {
  readonly meanError: number;
  readonly rmse: number;
  readonly crps: number;
  /** The share of outturns in the 90% band. */
  readonly coverage: number;
}

interface Verdict {
  readonly verdict: 'helped' | 'hurt' | 'undecided' | 'too-few-rounds';
  /** The rounds whose judgement moved the series, and whose first horizons all have an outturn. */
  readonly roundCount: number;
  readonly requiredRoundCount: number;
  /** Multiplied by the number of targets. */
  readonly pValue: number | null;
}

export interface SeriesRecord {
  readonly variable: number;
  /** By round. */
  readonly issued: readonly { readonly origin: number; readonly points: readonly IssuedPoint[] }[];
  readonly points: readonly ScoredPoint[];
  /** Only for a target. */
  readonly verdict?: Verdict;
}

const computeRmse = (errors: readonly number[]): number => Math.sqrt(mean(errors.map((error) => error ** 2)));

const isDifferent = (one: number, other: number): boolean => Math.abs(one - other) > 1e-6 * (1 + Math.abs(one));

export function computeScores(points: readonly ScoredPoint[]): Record<StageName, Scores> {
  return mapStages((stage) => {
    const errors = points.map((point) => point.outturn - point[stage].mean);
    const isCovered = ({ outturn, [stage]: forecast }: ScoredPoint): boolean =>
      outturn >= (getQuantile(forecast, 0.05) ?? NaN) && outturn <= (getQuantile(forecast, 0.95) ?? NaN);
    return {
      meanError: mean(errors),
      rmse: computeRmse(errors),
      crps: mean(points.map((point) => computeQuantileCrps(point[stage].quantiles, point.outturn))),
      coverage: mean(points.map((point) => Number(isCovered(point)))),
    };
  });
}

export function groupByHorizon(points: readonly ScoredPoint[]): [horizon: number, points: ScoredPoint[]][] {
  return [...Map.groupBy(points, ({ horizon }) => horizon)].sort(([a], [b]) => a - b);
}

/** For each author, over the forecasts that this author's judgements moved. */
export function scoreAuthors(
  points: readonly ScoredPoint[],
): { author: string; count: number; rmseWithout: number; rmseWith: number }[] {
  const entries = points.flatMap((point) =>
    point.withoutAuthors.filter((each) => isDifferent(each.mean, point.final.mean)).map((each) => ({ ...each, point })),
  );
  return Array.from(
    Map.groupBy(entries, ({ author }) => author),
    ([author, own]) => ({
      author,
      count: own.length,
      rmseWithout: computeRmse(own.map((each) => each.point.outturn - each.mean)),
      rmseWith: computeRmse(own.map(({ point }) => point.outturn - point.final.mean)),
    }),
  );
}

function decideVerdict({ issued, points }: Pick<SeriesRecord, 'issued' | 'points'>, testCount: number): Verdict {
  const { maxHorizon, minRoundCount, level } = judgementTestDesign;
  const differences = issued.flatMap((round) => {
    const own = points.filter(({ origin, horizon }) => origin === round.origin && horizon <= maxHorizon);
    const isComplete = own.length === round.points.filter(({ horizon }) => horizon <= maxHorizon).length;
    if (!isComplete || !own.some(({ conditioned, final }) => isDifferent(conditioned.mean, final.mean))) return [];
    return [
      mean(
        own.map(({ outturn, conditioned, final }) => (outturn - conditioned.mean) ** 2 - (outturn - final.mean) ** 2),
      ),
    ];
  });
  const counts = { roundCount: differences.length, requiredRoundCount: minRoundCount };
  if (differences.length < minRoundCount) return { ...counts, verdict: 'too-few-rounds', pValue: null };
  const test = testLossDifferencesByGroup(differences);
  const pValue = Math.min(1, testCount * test.pValue);
  return { ...counts, pValue, verdict: pValue >= level ? 'undecided' : test.meanDifference > 0 ? 'helped' : 'hurt' };
}

/** The featured series that an earlier round forecast in today's headline unit. */
export function listSeriesRecords(run: RoundView): SeriesRecord[] {
  const { data, featuredVariables, targetCount } = run;
  return featuredVariables.flatMap((variable) => {
    const view = getHeadlineView(data, variable);
    const { name, periods, values } = getViewHistory(data, view);
    const outturns = new Map(periods.map((period, i) => [period, values[i]]));
    const issued = listEarlierRounds(run).flatMap(({ origin, forecasts }) =>
      forecasts
        .filter(({ series, measure }) => series === name && measure === view.measure)
        .map(({ points }) => ({ origin, points })),
    );
    const points = issued.flatMap(({ origin, points: own }) =>
      own.flatMap((point) => {
        const outturn = outturns.get(point.period);
        return outturn === undefined ? [] : [{ ...point, origin, outturn }];
      }),
    );
    const verdict = variable < targetCount ? decideVerdict({ issued, points }, targetCount) : undefined;
    return points.length > 0 ? [{ variable, issued, points, verdict }] : [];
  });
}

export function listTrackRecordValues({ data }: RoundView, records: readonly SeriesRecord[]): object[] {
  return records.map(({ variable, points, verdict }) => ({
    series: data.series[variable].name,
    measure: data.series[variable].headlineMeasure,
    forecasts: points.map((point) => ({
      origin: formatPeriod(point.origin, data.frequency),
      period: formatPeriod(point.period, data.frequency),
      horizon: point.horizon,
      outturn: point.outturn,
      ...mapStages((stage) => point[stage].mean),
    })),
    scores: groupByHorizon(points).map(([horizon, own]) => ({ horizon, count: own.length, ...computeScores(own) })),
    authors: scoreAuthors(points),
    judgement: verdict ?? null,
  }));
}
