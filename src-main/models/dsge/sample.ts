/** The data that a model is fitted to. */
import { z } from 'zod';
import type { Column, Frame } from '../../contract/data.ts';
import { AnalysisError, fromFailure } from '../../contract/errors.ts';
import { modelVariableName, numericColumnName, option, period, preparationOptions } from '../../contract/options.ts';
import { formatPeriodCount } from '../../contract/periods.ts';
import { suggestName } from '../../contract/suggestions.ts';
import { getWorkbookSelection } from '../../econometrics/dsge/language/companions.ts';
import { getObservedNames, type Model } from '../../econometrics/dsge/model/model.ts';
import { findObservedRows } from '../../econometrics/dsge/model/observed-rows.ts';
import { fromColumns, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { mean, dropMissing, standardDeviation } from '../../numerics/statistics.ts';
import {
  findColumn,
  listNumericNames,
  formatRowPeriod,
  requireVariation,
  findSampleRows,
  formatFrameSpan,
} from '../../series/frame.ts';
import { prepareSeries, type Preparation } from '../../series/transform.ts';
import type { RunResources } from '../run-resources.ts';

export const observablesOption = option(
  z.record(modelVariableName, numericColumnName).default({}),
  'Observed series',
  "For a variable in the model's varobs, the column that measures it. Default: the column of the same name.",
);

export const sampleOptions = {
  observables: observablesOption,
  ...preparationOptions,
  from: option(
    period.optional(),
    'First period',
    "Where the filter starts, presample included. Default: the file's first_obs, or the first value of an observed series.",
  ),
  to: option(
    period.optional(),
    'Last period',
    "The last period used. Default: where the file's first_obs and nobs end, or the last value of an observed series.",
  ),
};

export interface Sample {
  /** A column for each of the model's observed variables, in their order. */
  readonly frame: Frame;
  readonly data: Matrix;
  /** The number of the first row, as `first_obs` and the periods of `heteroskedastic_shocks` count rows: from 1. */
  readonly firstObservation: number;
}

/** The run's data; or, if it has none, those of the model's `datafile`. */
export function getModelData(model: Model, inputs: RunResources): Frame {
  const { files = {} } = model.estimation;
  const name = files.datafile;
  if (inputs.hasData || name === undefined) return inputs.data();
  // The text may have been edited since the file was read.
  const stored = inputs.model().datafile;
  const datafile = stored?.name === name && stored.selection === getWorkbookSelection(files) ? stored : undefined;
  if (datafile?.failure) throw fromFailure(datafile.failure);
  if (datafile?.content) return datafile.content;
  throw new AnalysisError({
    code: 'no-data',
    message: `No data were given, and the model's datafile "${name}" was not found.`,
    remedy: "Give the run a dataset, or put that file in the model file's directory and open the model again.",
    place: model.estimation.location,
  });
}

/** The column for each observed variable. */
export function resolveObservedColumns(
  model: Model,
  mapping: Readonly<Record<string, string>>,
  available: readonly string[],
): string[] {
  const names = getObservedNames(model);
  const chosen = new Map(Object.entries(mapping));
  if (names.length === 0) {
    const message = 'The model declares no observed variables: it has no varobs statement.';
    throw new AnalysisError({
      code: 'no-observables',
      message,
      remedy: 'List them in a varobs statement.',
      place: { file: model.file },
    });
  }
  for (const name of chosen.keys()) requireObserved(model, name, 'observables');
  return names.map((name) => {
    const column = chosen.get(name) ?? name;
    if (available.includes(column)) return column;
    throw new AnalysisError({
      code: 'no-such-column',
      message: `The model observes "${name}", but the data have no numeric column "${column}".`,
      remedy: `Name its column in the option observables, or add the data that hold it. ${suggestName(column, available)}`,
      place: { option: 'observables' },
    });
  });
}

/** The variable's index in `varobs`. */
export function requireObserved(model: Model, name: string, option: string): number {
  const names = getObservedNames(model);
  if (names.includes(name)) return names.indexOf(name);
  const message = `"${name}" is not one of the model's observed variables (varobs).`;
  throw new AnalysisError({ code: 'not-observed', message, remedy: suggestName(name, names), place: { option } });
}

function takeLogarithms(model: Model, frame: Frame, column: Column): Column {
  const row = column.values.findIndex((value) => value <= 0);
  if (row < 0) return { ...column, values: column.values.map(Math.log) };
  throw new AnalysisError({
    code: 'not-positive',
    message: `The option loglinear takes the data's logarithms, but ${column.name} is ${column.values[row]} in ${formatRowPeriod(frame, row)}.`,
    remedy: 'If the data are in logarithms already, add the option logdata.',
    place: model.estimation.location,
  });
}

/** @throws {AnalysisError} If a series is constant or absent, or nothing is left to score after the presample. */
export function createDsgeSample(
  model: Model,
  source: Frame,
  columns: readonly string[],
  firstObservation = 1,
): Sample {
  const found = columns.map((name) => findColumn(source, name));
  const frame = {
    ...source,
    columns: model.estimation.takesLogs ? found.map((column) => takeLogarithms(model, source, column)) : found,
  };
  const { presample } = model.estimation;
  if (!frame.columns.some(({ values }) => dropMissing(values.subarray(presample)).length > 0)) {
    throw new AnalysisError({
      code: 'sample-too-short',
      message: `The sample from ${formatFrameSpan(frame)} has no data after its presample of ${formatPeriodCount(presample, frame.frequency)}.`,
      remedy: 'Use a longer sample, or a shorter presample.',
    });
  }
  for (const name of columns) requireVariation(frame, name);
  return { frame, data: fromColumns(frame.columns.map(({ values }) => values)), firstObservation };
}

/** The rows of the observed series' own data, whatever longer series they are joined with; `end` is exclusive. */
export function findObservedDataRows(
  model: Model,
  data: Frame,
  columns: readonly string[],
): { start: number; end: number } {
  const { start = 0, end = data.periods.length } = findObservedRows(data, columns) ?? {};
  return { start: Math.max(0, start - (model.estimation.emptyRowCount ?? 0)), end };
}

/** The sample that the file's `first_obs` and `nobs` choose in `findObservedDataRows`, with either end replaced by the options'. */
export function prepareSample(
  model: Model,
  data: Frame,
  options: Preparation & { observables: Record<string, string> },
): Sample {
  const columns = resolveObservedColumns(model, options.observables, listNumericNames(data));
  const { firstObservation = 1, observationCount, location: place } = model.estimation;
  const observedRows = findObservedDataRows(model, data, columns);
  const origin = observedRows.start;
  const given = findSampleRows(data, options);
  const first = origin + firstObservation - 1;
  const start = options.from === undefined ? first : given.start;
  const end = options.to !== undefined ? given.end : observationCount ? first + observationCount : observedRows.end;
  if (start >= end || (options.to === undefined && end > observedRows.end)) {
    const observedSpan = `${formatRowPeriod(data, origin)} to ${formatRowPeriod(data, observedRows.end - 1)}`;
    throw new AnalysisError({
      code: 'empty-sample',
      message: `With the file's first_obs and nobs the sample would run from row ${start - origin + 1} to row ${end - origin}; the observed series have ${observedRows.end - origin} rows, ${observedSpan}.`,
      remedy: 'Correct first_obs and nobs, or give both the options from and to.',
      place,
    });
  }
  const span = {
    transforms: options.transforms,
    from: formatRowPeriod(data, start),
    to: formatRowPeriod(data, end - 1),
  };
  return createDsgeSample(model, prepareSeries(data, columns, span), columns, start - origin + 1);
}

/** For example `156 quarters, 1966Q1 to 2004Q4`: those that are scored. */
export function formatLikelihoodSpan({ estimation: { presample } }: Model, { frame }: Sample): string {
  const { length } = frame.periods;
  return `${formatPeriodCount(length - presample, frame.frequency)}, ${formatRowPeriod(frame, presample)} to ${formatRowPeriod(frame, length - 1)}`;
}

export function computeSampleMoments({ frame }: Sample): { name: string; count: number; centre: number; sd: number }[] {
  return frame.columns.map(({ name, values }) => {
    const known = dropMissing(values);
    return { name, count: known.length, centre: mean(known), sd: standardDeviation(known) };
  });
}
