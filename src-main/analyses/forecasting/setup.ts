/** The forecast setup: the targets, the models set up to forecast them, and the data that they may see. */
import { z } from 'zod';
import { isFilterTransform, type Column, type Frame, type Transform } from '../../contract/data.ts';
import { AnalysisError, withContext } from '../../contract/errors.ts';
import { isRate, listMeasures, measureTitles, type Measure } from '../../contract/measures.ts';
import { formatPeriodCount } from '../../contract/periods.ts';
import { suggestName } from '../../contract/suggestions.ts';
import {
  findCommonRows,
  findColumn,
  findNumericColumn,
  listNumericNames,
  requireVariation,
  findSampleRows,
  sliceFrame,
  formatFrameSpan,
} from '../../series/frame.ts';
import { resolveTransform, prepareSeries, transformColumn, type Preparation } from '../../series/transform.ts';
import type { RunResources, References } from '../../models/run-resources.ts';
import { choice, distinct, numericColumnName, option } from '../../contract/options.ts';
import type { ForecastRequest, ModelOptions, Forecaster } from '../../models/definition.ts';
import { findModelDefinition, modelRegistry } from '../../models/registry.ts';
import {
  fillFromEarlierVintages,
  buildOutturnColumns,
  listRealTimeDays,
  type RealTimeOptions,
  type SourceData,
} from '../real-time.ts';
import { createVolatilityRule, type VolatilityOptions } from '../../models/volatility.ts';
import { isConstant, dropMissing, range } from '../../numerics/statistics.ts';
import { createInvalidOptionError } from '../option-errors.ts';
import { findSeries, type MixedData } from '../../series/mixed-frequency/mixed-data.ts';
import { dropHolidays } from './calendar.ts';
import { createMixedSetup, requireQuarterlySeries, type MixedSetup } from './mixed-setup.ts';

const [firstSchema, ...otherSchemas] = modelRegistry.map(({ options }) => options);
const modelOptions = z.discriminatedUnion('type', [firstSchema, ...otherSchemas]) as z.ZodType<ModelOptions>;

export const forecastSetupOptions = {
  targets: option(
    distinct(numericColumnName).min(1),
    'Targets',
    'The series to forecast, after their transformations.',
  ),
  models: option(z.array(modelOptions).min(1).max(100), 'Models', 'Each is estimated afresh in every window.'),
};

export function createMeasuresOption(help: string): z.ZodType<ForecastSetupOptions['measures']> {
  return option(z.record(numericColumnName, choice(measureTitles)).default({}), 'Units', help);
}

export interface ForecastSetupOptions extends Preparation, RealTimeOptions, VolatilityOptions {
  readonly targets: readonly string[];
  readonly models: readonly ModelOptions[];
  readonly horizons: readonly number[];
  readonly measures: Readonly<Record<string, Measure>>;
  readonly publicationLags?: Readonly<Record<string, number>>;
}

export interface CandidateModel extends Forecaster {
  /** Its identifier in `values`: the name, else the type. */
  readonly id: string;
  readonly options: ModelOptions;
  readonly request: ForecastRequest;
  /** Its display name in tables and charts. */
  readonly label: string;
  /** For a combination: indices into the setup's models. */
  readonly members?: readonly number[];
  /** The part of its tasks' cache key that is the same in every window. */
  readonly cacheKeyParts: readonly object[];
}

export interface ForecastSetup {
  /** Transformed, from the first period in which all targets are observed to the last in which one is. */
  readonly frame: Frame;
  /** Their values are the outturns. */
  readonly targets: readonly Column[];
  readonly source: SourceData;
  /** Set for mixed frequencies and for a competition by day. `frame` and `source` then hold the quarterly series. */
  readonly mixed?: MixedSetup;
  /** In real time: by row, the day on which the data ended there; undefined where they never did. */
  readonly days?: readonly (number | undefined)[];
  /** Ascending. */
  readonly horizons: readonly number[];
  /** The horizons that the models forecast: every one up to the longest if joint paths are needed, else `horizons`. */
  readonly steps: readonly number[];
  /** By target: the measure that a competition scores, if it is not the transformed target itself. */
  readonly scoredMeasures: readonly (Measure | undefined)[];
  /** Whether the one origin is the end of the data, so that everything after it is known too. */
  readonly isFromToday: boolean;
  /** The last period of the sample, for any series. */
  readonly lastPeriod: number;
  readonly models: readonly CandidateModel[];
}

export function listSetupReferences({ models }: ForecastSetupOptions): References {
  const each = models.map((options) => findModelDefinition(options).listReferences?.(options) ?? {});
  return { datasets: each.flatMap(({ datasets }) => datasets ?? []), models: each.flatMap((one) => one.models ?? []) };
}

/** Names given by the user stay as they are; a repeated default gets a number: `ar`, `ar 2`. */
export function assignUniqueNames(
  models: readonly ModelOptions[],
  fallback: (options: ModelOptions) => string,
): string[] {
  const usedNames = new Set<string>();
  for (const [i, { name }] of models.entries()) {
    if (name === undefined) continue;
    if (usedNames.has(name)) {
      throw new AnalysisError({
        code: 'duplicate-name',
        message: `Two entries in models have the name "${name}".`,
        remedy: 'Give each model a unique name.',
        place: { option: `models.${i}.name` },
      });
    }
    usedNames.add(name);
  }
  return models.map((options) => {
    if (options.name !== undefined) return options.name;
    let name = fallback(options);
    for (let copy = 2; usedNames.has(name); copy++) name = `${fallback(options)} ${copy}`;
    usedNames.add(name);
    return name;
  });
}

/** @throws {AnalysisError} Unless a combination has at least two members, none of them a combination. */
function resolveMembers(model: CandidateModel, index: number, all: readonly CandidateModel[]): CandidateModel {
  if (!model.combines) return model;
  const eligible = all.filter(({ combines }) => !combines).map(({ id }) => id);
  const requestedIds = model.combines === 'all' ? eligible : model.combines;
  const unknownId = requestedIds.find((id) => !eligible.includes(id));
  if (unknownId === undefined && requestedIds.length > 1)
    return { ...model, members: requestedIds.map((id) => all.findIndex((other) => other.id === id)) };
  throw new AnalysisError({
    code: 'bad-combination',
    message:
      unknownId === undefined
        ? `Combination "${model.label}" requires at least 2 member models; it has ${requestedIds.length}.`
        : `Combination "${model.label}": member "${unknownId}" is not one of the other models, or is itself a combination.`,
    remedy: unknownId === undefined ? 'Add models.' : suggestName(unknownId, eligible),
    place: { option: `models.${index}` },
  });
}

/** Sets a model up, and records the model files and datasets that it reads for its cache key. */
function setUpModel(
  options: ModelOptions,
  baseRequest: ForecastRequest,
): Omit<CandidateModel, 'id' | 'options' | 'label'> {
  const { targets, horizons, seriesNames, resources, mixedData } = baseRequest;
  const volatility = { ...baseRequest.volatility, volatility: options.volatility ?? baseRequest.volatility.volatility };
  const [files, datasets]: object[][] = [[], []];
  const recordAccess = <T extends object>(list: object[], resource: T): T => (list.push(resource), resource);
  const trackedResources: RunResources = {
    ...resources,
    model: (reference) => recordAccess(files, resources.model(reference)),
    data: (reference) =>
      reference === undefined ? resources.data() : recordAccess(datasets, resources.data(reference)),
  };
  const request: ForecastRequest = { ...baseRequest, volatility, resources: trackedResources };
  const forecaster = findModelDefinition(options).setUp(options, request);
  const visibleNames = new Set([...targets, ...forecaster.series]);
  const series = seriesNames.filter((name) => visibleNames.has(name));
  const revised = resources
    .data()
    .columns.flatMap(({ name, vintages }) => (vintages && visibleNames.has(name) ? [name] : []));
  const mixedSeries = (mixedData && forecaster.mixedSeries ? [...targets, ...forecaster.mixedSeries] : []).map(
    (name) => {
      const { frequency, transform, blocks } = findSeries(mixedData as MixedData, name);
      return { name, frequency, transform, blocks };
    },
  );
  // A model file enters the cache key by its contents, not by its name in the project.
  const settings = { options: { ...options, model: undefined }, targets, horizons, volatility, series, revised };
  const interval = baseRequest.isFromToday ? undefined : forecaster.estimation?.intervalMonths;
  return {
    ...forecaster,
    description:
      forecaster.description +
      (interval ? ` It is estimated once every ${formatPeriodCount(interval, 'monthly')}.` : ''),
    request,
    cacheKeyParts: [settings, mixedSeries, ...files, ...(forecaster.getExternalInputs ? [] : datasets)],
  };
}

/**
 * For a forecast from today, each filtered target becomes a series of its own, whose levels and growth rates are reported.
 * It has values only in the sample, and in the period before if its growth is modelled.
 */
function substituteFilteredTargets(data: Frame, options: ForecastSetupOptions): SourceData {
  const transforms = { ...options.transforms };
  const columns = data.columns.map((column) => {
    const transform = resolveTransform(column, options);
    if (!options.targets.includes(column.name) || !isFilterTransform(transform)) return column;
    const isGrowth = transform === 'adjusted-annualised';
    const rows = findSampleRows(data, options);
    const start = Math.max(0, rows.start - Number(isGrowth));
    const filtered = transformColumn(data, column, isGrowth ? 'seasonally-adjusted' : transform, { ...rows, start });
    const values = new Float64Array(data.periods.length).fill(NaN);
    values.set(filtered.values, start);
    transforms[column.name] = isGrowth ? 'annualised' : 'level';
    return { ...filtered, values };
  });
  return { data: { ...data, columns }, transforms };
}

/** @throws {AnalysisError} If a measure is not of a target, or does not exist for it. */
function checkMeasures(data: Frame, { targets, measures, ...sample }: ForecastSetupOptions): void {
  for (const [name, measure] of Object.entries(measures)) {
    const path = `measures.${name}`;
    if (!targets.includes(name))
      throw createInvalidOptionError(
        path,
        `measures has an entry for "${name}", which is not in targets.`,
        suggestName(name, targets),
      );
    if (!listMeasures(data.frequency).includes(measure))
      throw createInvalidOptionError(
        path,
        `The measure "${measure}" needs annual, quarterly or monthly data; these are ${data.frequency}.`,
        'Use "level".',
      );
    const transform = resolveTransform(findColumn(data, name), sample);
    if (isFilterTransform(transform))
      throw createInvalidOptionError(
        path,
        `The measure "${measure}" cannot be recovered from forecasts of "${name}" after the transformation "${transform}".`,
        'Remove the measure, or derive the filtered series with a formula and use that as the target.',
      );
    const { start, end } = findSampleRows(data, sample);
    if (
      isRate(measure) &&
      findColumn(data, name)
        .values.subarray(start, end)
        .some((value) => value <= 0)
    )
      throw createInvalidOptionError(
        path,
        `"${name}" has values of zero or less, so the measure "${measure}" is undefined.`,
        'Use "level" or "calendar-year-level".',
      );
  }
}

export function createForecastSetup(
  givenOptions: ForecastSetupOptions,
  runResources: RunResources,
  { isFromToday = false, isByDay = false } = {},
): ForecastSetup {
  const mixed = createMixedSetup(runResources.listDatasets(), givenOptions, isByDay);
  const sampleOptions = { ...givenOptions, ...mixed?.preparation };
  const { targets } = sampleOptions;
  const joined = mixed?.quarterly ?? runResources.data();
  for (const target of targets) findNumericColumn(joined, target, 'targets');
  const observed = dropHolidays(joined, targets);
  const { data, transforms } =
    isFromToday && !mixed
      ? substituteFilteredTargets(observed, sampleOptions)
      : { data: observed, transforms: sampleOptions.transforms };
  const options = { ...sampleOptions, transforms };
  const resources: RunResources = {
    ...runResources,
    data: (reference) => (reference === undefined ? data : runResources.data(reference)),
  };
  checkMeasures(data, options);
  const getTransform = (name: string): Transform =>
    mixed && !mixed.quarterlySeries.has(name)
      ? findSeries(mixed.data, name).transform
      : resolveTransform(findColumn(data, name), options);
  const scoredMeasures = targets.map((name) => {
    const measure = isFromToday || !Object.hasOwn(options.measures, name) ? undefined : options.measures[name];
    return measure === 'level' && getTransform(name) === 'level' ? undefined : measure;
  });
  const horizons = options.horizons.toSorted((a, b) => a - b);
  const inspect = (names: readonly string[]): Frame => {
    requireQuarterlySeries(mixed, names);
    return prepareSeries(data, names, options);
  };
  const steps = isFromToday || scoredMeasures.some(Boolean) ? range(1, Math.max(...horizons)) : horizons;
  const targetsAlone = inspect(targets);
  // A constant target beside others affects only itself.
  if (targetsAlone.columns.every(({ values }) => isConstant(dropMissing(values))))
    requireVariation(targetsAlone, targets[0], 'targets');

  const { addExtremePeriods, excludeExtremePeriods } = options;
  const volatility = { volatility: options.volatility, addExtremePeriods, excludeExtremePeriods };
  // Reports an invalid period once, and not in every window.
  createVolatilityRule(targetsAlone, volatility);
  const baseRequest: ForecastRequest = {
    isFromToday,
    isByDay,
    mixedData: mixed?.data,
    getTransform,
    targets,
    horizons: steps,
    seriesNames: listNumericNames(data),
    volatility,
    resources,
    inspect,
  };
  const ids = assignUniqueNames(options.models, ({ type }) => type);
  const labels = assignUniqueNames(options.models, (model) => findModelDefinition(model).label(model));
  const models = options.models.map((model, i): CandidateModel => {
    const context = { subject: labels[i], place: { option: `models.${i}` } };
    const forecaster = withContext(context, () => setUpModel(model, baseRequest));
    withContext(context, () => requireQuarterlySeries(mixed, forecaster.series));
    for (const name of forecaster.series) withContext(context, () => findNumericColumn(data, name));
    return { ...forecaster, id: ids[i], options: model, label: labels[i] };
  });

  const names = [...targets, ...models.flatMap(({ series }) => series)];
  const isRealTime = options.realTime === true && names.some((name) => findColumn(data, name).vintages);
  const extent = isRealTime ? prepareSeries(fillFromEarlierVintages(data, targets), targets, options) : targetsAlone;
  const { start } = findCommonRows(extent, targets);
  const end = Math.max(...targets.map((target) => findCommonRows(extent, [target]).end));
  const frame = sliceFrame(inspect(names), start, end);
  return {
    frame,
    targets: buildOutturnColumns(data, frame, targets, options, scoredMeasures),
    source: { data, transforms: options.transforms },
    mixed,
    days: isRealTime ? listRealTimeDays(data, frame, targets) : undefined,
    horizons,
    steps,
    scoredMeasures,
    isFromToday,
    lastPeriod: targetsAlone.periods[targetsAlone.periods.length - 1],
    models: models.map(resolveMembers),
  };
}

/** @throws {AnalysisError} If the setup's data have fewer rows than a window of this length needs. */
export function requireRows({ frame }: ForecastSetup, length: number, needed: number, optionPath: string): void {
  const rows = frame.periods.length;
  if (rows >= needed) return;
  const outturn =
    needed > length
      ? ` and an outturn at horizon ${needed - length} require ${needed} observations`
      : ' exceeds the sample';
  throw new AnalysisError({
    code: 'window-too-long',
    message: `A window of ${formatPeriodCount(length, frame.frequency)}${outturn}; the targets have ${rows}, from ${formatFrameSpan(frame)}.`,
    remedy:
      rows - needed + length >= 2
        ? `Use a window of at most ${rows - needed + length}, or a longer sample.`
        : 'Use a longer sample, or shorter horizons: no window fits.',
    place: { option: optionPath },
  });
}
