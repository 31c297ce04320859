/** The forecasts of one run, looked up by view, for its values, tables and charts. */
import type { Column } from '../../../contract/data.ts';
import { isAnnualMeasure } from '../../../contract/scenario-operations.ts';
import { getHistory } from '../../forecasting/forecast/outlook.ts';
import type { ScenarioData } from './data.ts';
import type { ScenarioInputs } from './inputs.ts';
import { countRowsPerYear } from '../../../series/measures.ts';
import { isSameView, type View } from './measures.ts';
import { chooseViewDecimals, listViews, type StageSummary, type ViewPoint } from './outlook.ts';
import type { ScenarioForecasts } from './tasks.ts';

export interface RunView extends ScenarioInputs {
  readonly forecasts: ScenarioForecasts;
  readonly views: readonly View[];
  /** The targets, and the series that have a condition or a judgement. */
  readonly featuredVariables: readonly number[];
}

const maxFeaturedCount = 12;

export function buildRunView(inputs: ScenarioInputs, forecasts: ScenarioForecasts): RunView {
  const { data, targetCount, scenarios } = inputs;
  const used = new Set(
    scenarios.flatMap((each) => [...each.conditions, ...each.judgements].map(({ variable }) => variable)),
  );
  const featured = [...data.series.keys()].filter((variable) => variable < targetCount || used.has(variable));
  return { ...inputs, forecasts, views: listViews(inputs), featuredVariables: featured.slice(0, maxFeaturedCount) };
}

export function getPoints({ views }: RunView, stage: StageSummary, view: View): readonly ViewPoint[] {
  return stage.views[views.findIndex((each) => isSameView(each, view))];
}

/** The published values of a view, by period or by year, with their unit. */
export function getViewHistory(
  { forecastInputs, frequency, series }: ScenarioData,
  { variable, measure }: View,
): Omit<Column, 'values'> & { periods: number[]; values: number[] } {
  const { setup } = forecastInputs;
  const history =
    measure === 'transformed'
      ? { ...setup.targets[variable], periods: setup.frame.periods }
      : getHistory(forecastInputs, variable, measure);
  const rows = [...history.periods.keys()].filter((row) => Number.isFinite(history.values[row]));
  const divisor = isAnnualMeasure(measure) ? countRowsPerYear(frequency) : 1;
  return {
    ...history,
    description: series[variable].description,
    source: series[variable].source,
    periods: rows.map((row) => Math.floor(history.periods[row] / divisor)),
    values: rows.map((row) => history.values[row]),
  };
}

/** One decimal, unless the series is a small number that is not in per cent, as an exchange rate can be. */
export function chooseSummaryDecimals(run: RunView, view: View): number {
  const points = getPoints(run, run.forecasts.baseline, view);
  const isPercent = /per ?cent|%/i.test(getViewHistory(run.data, view).unit ?? '');
  return isPercent || points.some(({ mean }) => Math.abs(mean) >= 2) ? 1 : chooseViewDecimals(view, points);
}
