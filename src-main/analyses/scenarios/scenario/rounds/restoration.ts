/** The previous round's data and conditions, restored from its record and set beside today's data. */
import type { Frame } from '../../../../contract/data.ts';
import { validate } from '../../../../contract/validation.ts';
import type { RunResources } from '../../../../models/run-resources.ts';
import { findColumn, findRowAtOrAfter } from '../../../../series/frame.ts';
import { prepareSeries, resolveTransform } from '../../../../series/transform.ts';
import { prepareScenarioData, type ScenarioData } from '../data.ts';
import { resolveScenario, type Scenario } from '../inputs.ts';
import { resolveNowcast } from '../nowcast.ts';
import { scenarioOptions } from '../options.ts';
import type { RoundSource } from './record.ts';

/** @param withAllSeries Whether series that the model reads but did not report, as a DSGE model does, are forecast too. */
export function restoreData(source: RoundSource, withAllSeries: boolean): ScenarioData {
  const options = validate(scenarioOptions, source.options);
  const datasets = new Map(source.datasets);
  const resources: RunResources = {
    hasData: true,
    data: (reference) => datasets.get(reference ?? '') ?? source.data,
    listDatasets: () => [{ name: 'previous round', frame: source.data }],
    model: () => source.model as NonNullable<RoundSource['model']>,
  };
  const targets = withAllSeries ? source.data.columns.map(({ name }) => name) : options.targets;
  return prepareScenarioData({ ...options, targets }, resources);
}

/** The round's conditions and nowcast on any data, without those whose periods these data have. */
export function restoreConditions(source: RoundSource, data: ScenarioData): Scenario {
  const nowcast = source.nowcast ? resolveNowcast(data, source.nowcast) : { items: [], warnings: [] };
  return resolveScenario({ data, nowcast }, validate(scenarioOptions, source.options));
}

export interface DataChanges {
  /** The previous data with today's values, in the periods that they had. */
  readonly revised: ScenarioData;
  /** With the values published since, too. */
  readonly informed: ScenarioData;
  /** Shaped like the previous information set: today's transformed values less the previous ones. */
  readonly revisions: Frame;
  readonly hasRevisions: boolean;
  readonly hasReleases: boolean;
}

/** @throws {AnalysisError} If today's data lack a series of the previous model. */
export function compareData(previous: ScenarioData, current: ScenarioData): DataChanges {
  const { source: previousSource } = previous.forecastInputs.setup;
  const { source, lastPeriod } = current.forecastInputs.setup;
  const [window] = previous.informationSet.frames;
  const transforms = Object.fromEntries(
    window.columns.map(({ name }) => [name, resolveTransform(findColumn(previousSource.data, name), previousSource)]),
  );
  const transformed = prepareSeries(source.data, Object.keys(transforms), { transforms });
  const readValue = (frame: Frame, name: string, period: number, fallback: number): number => {
    const row = findRowAtOrAfter(frame, period);
    const value = frame.periods[row] === period && period <= lastPeriod ? findColumn(frame, name).values[row] : NaN;
    return Number.isFinite(value) ? value : fallback;
  };
  const columns = window.columns.map(({ name, values }) => ({
    name,
    values: values.map((value, row) => readValue(transformed, name, window.periods[row], value) - value || 0),
  }));
  const originRow = findRowAtOrAfter(previousSource.data, previous.informationSet.origin);
  const informed = previous.series.map((series) => {
    const { name, levels, observed } = series;
    const getPeriod = (i: number): number => previousSource.data.periods[originRow + 1 - levels.length + i];
    return {
      ...series,
      levels: levels.map((value, i) => readValue(source.data, name, getPeriod(i), value)),
      observed: observed.map((value, step) => readValue(transformed, name, previous.periods[step], value)),
    };
  });
  const revised = informed.map((series, i) => ({
    ...series,
    observed: series.observed.map((value, step) => (Number.isNaN(previous.series[i].observed[step]) ? NaN : value)),
  }));
  const countMissing = (series: ScenarioData['series']): number =>
    series.flatMap(({ observed }) => [...observed].filter(Number.isNaN)).length;
  return {
    revised: { ...previous, series: revised },
    informed: { ...previous, series: informed },
    revisions: { ...window, columns },
    hasRevisions:
      columns.some(({ values }) => values.some(Boolean)) ||
      revised.some(({ levels }, i) => levels.some((value, t) => Math.abs(value - previous.series[i].levels[t]) > 0)),
    hasReleases: countMissing(informed) < countMissing(revised),
  };
}
