/** The first stage: the series, their histories and the periods to forecast, with the model set up for them. */
import type { Column, Frame, Transform } from '../../../contract/data.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import type { Measure } from '../../../contract/measures.ts';
import { formatPeriod, type Frequency } from '../../../contract/periods.ts';
import { suggestName } from '../../../contract/suggestions.ts';
import type { ModelOptions } from '../../../models/definition.ts';
import type { InformationSet } from '../../../models/information-set.ts';
import type { RunResources } from '../../../models/run-resources.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatList } from '../../../presentation/text.ts';
import { findColumn, findCommonRows, findNumericColumn, findRowAtOrAfter } from '../../../series/frame.ts';
import { prepareSeries } from '../../../series/transform.ts';
import { prepareForecastInputs, type ForecastInputs } from '../../forecasting/forecast/inputs.ts';
import { buildInformationSet, maxRowsAfterOrigin } from '../../forecasting/information-set.ts';
import { createMixedSetup, requireQuarterlySeries } from '../../forecasting/mixed-setup.ts';
import { createInvalidOptionError, createOptionError } from '../../option-errors.ts';
import type { ScenarioOptions } from './options.ts';

interface ScenarioSeries extends Pick<Column, 'name' | 'description' | 'source'> {
  readonly transform: Transform;
  readonly headlineMeasure: Measure;
  /** Untransformed, over the last two years before step 0. */
  readonly levels: Float64Array;
  /** Transformed, by step; NaN where it is not yet published. */
  readonly observed: Float64Array;
}

/** Step 0 is the first period that lacks some series. It precedes horizon 1 if a series is later than the targets. */
export interface ScenarioData {
  /** Its targets are all of `series`. */
  readonly forecastInputs: ForecastInputs;
  readonly informationSet: InformationSet;
  /** The targets, then the model's other series. */
  readonly series: readonly ScenarioSeries[];
  readonly frequency: Frequency;
  /** By step. */
  readonly periods: readonly number[];
  /** The step of horizon 1. */
  readonly firstStep: number;
}

export type DataOptions = Omit<
  ScenarioOptions,
  'name' | 'conditions' | 'shocks' | 'judgements' | 'scenarios' | 'nowcast' | 'targetLines'
>;

const maxPathLength = 6000;

export function createNoDynamicsError(subject: string): AnalysisError {
  return createOptionError(
    'model',
    'no-linear-dynamics',
    `${subject} has no linear state-space form: it gives forecasts, but not how one series and period respond to another, so it cannot be conditioned.`,
    'Use an autoregression, a VAR, a BVAR or a DSGE model.',
  );
}

/** How many periods with every target follow the last period with every series. */
function countLateSteps(options: DataOptions, data: Frame, names: readonly string[]): number {
  const frame = prepareSeries(data, names, options);
  const [end, targetsEnd] = [names, options.targets].map((each) => findCommonRows(frame, each).end);
  const isHoliday = (row: number): boolean =>
    frame.frequency === 'daily' && frame.columns.every(({ values }) => Number.isNaN(values[row]));
  const count = range(end, targetsEnd - 1).filter((row) => !isHoliday(row)).length;
  if (count <= maxRowsAfterOrigin) return count;
  const ended = frame.columns.filter(({ values }) => Number.isNaN(values[end])).map(({ name }) => name);
  throw createOptionError(
    'model.series',
    'missing-at-origin',
    `The last period with ${formatList(ended, 5)} and every other series is ${formatPeriod(frame.periods[end - 1], frame.frequency)}, ${count} periods before the targets end.`,
    'Leave that series out, or end the sample earlier.',
  );
}

/** Runs the set-up of `forecast`, and rewrites its errors for an analysis that has one model. */
function setUpSingleModel(...parameters: Parameters<typeof prepareForecastInputs>): ForecastInputs {
  try {
    return prepareForecastInputs(...parameters);
  } catch (error) {
    if (!(error instanceof AnalysisError)) throw error;
    if (error.code === 'bad-combination') throw createNoDynamicsError('A combination');
    const { code, message, remedy, place } = error;
    const option = place?.option?.replace(/^models\.0/, 'model');
    throw new AnalysisError({ code, message, remedy, place: option ? { ...place, option } : place });
  }
}

export function prepareScenarioData(options: DataOptions, resources: RunResources): ScenarioData {
  const given: ModelOptions & { series?: unknown; method?: unknown } = options.model;
  // Direct regressions have no dynamics.
  const model = given.method === 'direct' ? { ...given, method: 'iterated' } : given;
  const others = Array.isArray(given.series) ? (given.series as string[]) : [];
  // A nowcast's follow-up has its monthly data too.
  const mixed = createMixedSetup(resources.listDatasets(), options, false);
  const data = mixed?.quarterly ?? resources.data();
  requireQuarterlySeries(mixed, others);
  for (const name of options.targets) findNumericColumn(data, name, 'targets');
  for (const name of others) findNumericColumn(data, name, 'model.series');
  const names = [...new Set([...options.targets, ...others])];
  const firstStep = countLateSteps({ ...options, ...mixed?.preparation }, data, names);
  const stepCount = firstStep + options.horizon;
  if (stepCount * names.length > maxPathLength)
    throw createInvalidOptionError(
      'horizon',
      `horizon=${options.horizon} with ${names.length} series gives paths of ${stepCount * names.length} values; the limit is ${maxPathLength}.`,
      'Use a shorter horizon, or fewer series.',
    );
  const forecastInputs = setUpSingleModel(
    { ...options, targets: names, models: [model], horizons: range(1, stepCount) },
    resources,
  );
  const { setup, start, end, headlineMeasures, futurePeriods } = forecastInputs;
  const informationSet = buildInformationSet(setup, { model: 0, start, end });
  const [frame] = informationSet.frames;
  const firstRow = findRowAtOrAfter(frame, informationSet.origin) + 1;
  const series = names.map((name, i): ScenarioSeries => {
    const { description, source } = Object.hasOwn(options.labels, name)
      ? { description: options.labels[name], source: undefined }
      : findColumn(setup.source.data, name);
    const { values } = findColumn(frame, name);
    const observed = Float64Array.from(futurePeriods, (_, step) => values[firstRow + step] ?? NaN);
    return {
      name,
      description,
      source,
      ...informationSet.targetHistories[i],
      headlineMeasure: headlineMeasures[i],
      observed,
    };
  });
  return { forecastInputs, informationSet, series, frequency: frame.frequency, periods: futurePeriods, firstStep };
}

/** @throws {AnalysisError} If the model does not forecast a series of this name. */
export function findSeriesIndex({ series }: ScenarioData, name: string, option: string): number {
  const names = series.map((each) => each.name);
  if (names.includes(name)) return names.indexOf(name);
  throw createOptionError(
    option,
    'series-not-modelled',
    `"${name}" is neither in targets nor in the model's series.`,
    `Add it to one of them. ${suggestName(name, names)}`,
  );
}
