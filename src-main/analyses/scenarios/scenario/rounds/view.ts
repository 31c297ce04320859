/** One run as a round: its record, and the look-ups that its tables and charts share. */
import type { Frame } from '../../../../contract/data.ts';
import { formatPeriod } from '../../../../contract/periods.ts';
import { isAnnualMeasure } from '../../../../contract/scenario-operations.ts';
import { isSameView, type View } from '../measures.ts';
import { getHeadlineView, getYearView, type ViewPoint } from '../outlook.ts';
import { getPoints, getViewHistory, type RunView } from '../view.ts';
import { listAuthors, type RoundForecasts } from './forecasts.ts';
import { getOrigin, type RoundInputs } from './inputs.ts';
import { roundRecordKind, stageNames, type IssuedRound, type RoundRecord, type StageName } from './record.ts';

export interface RoundView extends RunView, Pick<RoundInputs, 'previous' | 'otherModels' | 'source'> {
  readonly roundForecasts: RoundForecasts;
}

export function mapStages<Value>(compute: (stage: StageName) => Value): Record<StageName, Value> {
  return Object.fromEntries(stageNames.map((stage) => [stage, compute(stage)])) as Record<StageName, Value>;
}

/** Of the main scenario. */
export function getStagePoints(run: RunView, stage: StageName, view: View): readonly ViewPoint[] {
  return getPoints(run, stage === 'model' ? run.forecasts.baseline : run.forecasts.scenarios[0][stage], view);
}

/** The headline view, and the calendar-year view if there is one. */
export function listRoundViews({ data }: RunView, variable: number): View[] {
  const [headline, year] = [getHeadlineView(data, variable), getYearView(data, variable)];
  return isSameView(headline, year) ? [headline] : [headline, year];
}

/** The index among the previous record's views; −1 if it lacks this one. */
export function findPreviousView({ previous, data }: RoundView, { variable, measure }: View): number {
  return (
    previous?.views.findIndex((each) => each.series === data.series[variable].name && each.measure === measure) ?? -1
  );
}

/** By period: the data, and after them a stage's means. */
export function listCurrentValues(run: RunView, stage: StageName, view: View): Map<number, number> {
  const { periods, values } = getViewHistory(run.data, view);
  return new Map([
    ...getStagePoints(run, stage, view).map(({ period, mean }) => [period, mean] as const),
    ...periods.map((period, i) => [period, values[i]] as const),
  ]);
}

export function formatViewPeriod({ data }: RunView, { measure }: View, period: number): string {
  return formatPeriod(period, isAnnualMeasure(measure) ? 'annual' : data.frequency);
}

/** The earlier rounds, without any that this one supersedes. */
export function listEarlierRounds({ previous, data }: RoundView): IssuedRound[] {
  return previous?.rounds.filter(({ origin }) => origin < getOrigin(data)) ?? [];
}

function buildIssuedRound(run: RoundView): IssuedRound {
  const { data, featuredVariables, roundForecasts } = run;
  const authors = listAuthors(run.scenarios[0]);
  const forecasts = featuredVariables.map((variable) => {
    const view = getHeadlineView(data, variable);
    const lastPublished = getViewHistory(data, view).periods.at(-1) ?? -Infinity;
    const points = getStagePoints(run, 'final', view).flatMap(({ step, period }) => {
      const findPoint = (all: readonly ViewPoint[]): ViewPoint | undefined => all.find((each) => each.step === step);
      const stages = mapStages((stage) => {
        const { mean = NaN, quantiles = [] } = findPoint(getStagePoints(run, stage, view)) ?? {};
        return { mean, quantiles: [...quantiles] };
      });
      const withoutAuthors =
        authors.length === 1
          ? [{ author: authors[0], mean: stages.conditioned.mean }]
          : roundForecasts.withoutAuthors.map(({ author, points: all }) => ({
              author,
              mean: findPoint(all[variable])?.mean ?? NaN,
            }));
      const isForecast = period > lastPublished && Number.isFinite(stages.model.mean + stages.conditioned.mean);
      return isForecast ? [{ period, horizon: step + 1 - data.firstStep, ...stages, withoutAuthors }] : [];
    });
    return { series: data.series[variable].name, measure: view.measure, points };
  });
  return { origin: getOrigin(data), forecasts };
}

/** Its columns are the main scenario's means in the headline units. */
export function buildRoundFrame(run: RoundView): Frame {
  const { data, source } = run;
  const views = data.series.flatMap(({ name }, variable) =>
    listRoundViews(run, variable).map((view) => {
      const periods = getStagePoints(run, 'final', view).map(({ period }) => period);
      const means = mapStages((stage) => {
        const points = getStagePoints(run, stage, view);
        return periods.map((period) => points.find((point) => point.period === period)?.mean ?? NaN);
      });
      return { series: name, measure: view.measure, periods, ...means };
    }),
  );
  const rounds = [...listEarlierRounds(run), buildIssuedRound(run)];
  const record: RoundRecord = { kind: roundRecordKind, origin: getOrigin(data), source, views, rounds };
  const columns = data.series.map(({ name }, variable) => {
    const view = getHeadlineView(data, variable);
    const points = getStagePoints(run, 'final', view);
    const values = Float64Array.from(data.periods, (_, step) => points.find((each) => each.step === step)?.mean ?? NaN);
    return { name, unit: getViewHistory(data, view).unit, values };
  });
  return { frequency: data.frequency, periods: Int32Array.from(data.periods), columns, record };
}
