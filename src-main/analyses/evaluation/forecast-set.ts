/** Forecasts and their outturns, lined up by the date forecast: from a competition's output, or from any columns. */
import { z } from 'zod';
import type { Column, Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { formatPeriodCount, type Frequency } from '../../contract/periods.ts';
import type { Warning } from '../../contract/result.ts';
import { requireForecasts } from '../../econometrics/evaluation/errors.ts';
import { range } from '../../numerics/statistics.ts';
import { formatCount } from '../../presentation/text.ts';
import { findNumericColumn, findSampleRows, formatFrameSpan, type Sample } from '../../series/frame.ts';
import { prepareSeries } from '../../series/transform.ts';
import { getCompetitionRecord, type CompetitionRecord } from '../competition-record.ts';
import { advanced, choice, distinct, numericColumnName, option, preparationOptions } from '../../contract/options.ts';
import { formatSeriesTitle } from '../series-labels.ts';
import { buildDominantDateWarnings } from './warnings.ts';

/** The options of `readForecastSet`, except `forecasts`, which `createForecastsOption` creates. */
export const forecastSetOptions = {
  actual: option(numericColumnName, 'Outturn', "The column of outturns. In a competition's output, the target."),
  horizon: option(
    z.int().min(1).max(1000).optional(),
    'Horizon',
    "Periods ahead. Default: that of a competition's columns, else 1.",
  ),
  datedBy: option(
    choice({ outturn: 'The period forecast', origin: 'The origin' }).default('outturn'),
    'Forecasts are dated by',
    'With "origin", each forecast is moved forward by the horizon to meet its outturn.',
    advanced,
  ),
  from: preparationOptions.from,
  to: preparationOptions.to,
};

export const forecastName = numericColumnName.meta({ picker: 'forecast' });

export function createForecastsOption(
  minCount: number,
  maxCount: number,
  help: string,
): z.ZodArray<typeof numericColumnName> {
  return option(
    distinct(forecastName).min(minCount).max(maxCount),
    'Forecasts',
    `${help} Columns, or the names of a competition's models.`,
  );
}

export interface ForecastSetOptions extends Sample {
  readonly actual: string;
  readonly forecasts: readonly string[];
  readonly horizon?: number;
  readonly datedBy: 'outturn' | 'origin';
}

export interface NamedForecast {
  /** As the options name it. */
  readonly name: string;
  readonly label: string;
  readonly values: Float64Array;
  /** Outturn less forecast. */
  readonly errors: Float64Array;
  /** Its index in the competition's models, if it is one of them. */
  readonly model?: number;
}

/** Only the dates that have the outturn and every forecast. */
export interface ForecastSet {
  readonly frequency: Frequency;
  /** The dates forecast. */
  readonly periods: Int32Array;
  /** Each date's distance in rows from the first. Undefined if the dates are consecutive. */
  readonly rowOffsets?: readonly number[];
  readonly target: Pick<Column, 'name' | 'description' | 'unit'>;
  readonly horizon: number;
  readonly actual: Float64Array;
  readonly forecasts: readonly NamedForecast[];
  /** How the forecasts were made, where that is known. */
  readonly record?: CompetitionRecord;
  readonly warnings: readonly Warning[];
}

function createMismatchError(message: string, remedy: string): AnalysisError {
  return new AnalysisError({ code: 'forecast-mismatch', message, remedy, place: { option: 'forecasts' } });
}

/** Resolves `options.forecasts` to column names and a horizon, and validates them against the competition's record. */
function resolveForecastColumns(
  options: ForecastSetOptions,
  record: CompetitionRecord | undefined,
): { horizon: number; columns: { column: string; model?: number }[] } {
  const recordedColumns = (record?.targets ?? []).flatMap((target) =>
    (record?.models ?? []).flatMap(({ id }, model) =>
      (record?.horizons ?? []).map((horizon) => ({
        column: `${target} ${id} h${horizon}`,
        id,
        target,
        model,
        horizon,
      })),
    ),
  );
  // A competition's columns keep their names when they are joined to other data or exported, and so lose their record.
  const namedHorizons = options.forecasts.flatMap((name) => / h(\d+)$/.exec(name)?.slice(1).map(Number) ?? []);
  const horizon = options.horizon ?? namedHorizons.at(0) ?? record?.horizons[0] ?? 1;
  const other = namedHorizons.find((each) => each !== horizon);
  if (other !== undefined)
    throw createMismatchError(
      `A column name in "forecasts" ends in h${other}, but the test's horizon is ${horizon}.`,
      'Compare forecasts of one horizon.',
    );
  const columns = options.forecasts.map((name) => {
    const candidates = recordedColumns.filter(({ column, id }) => column === name || id === name);
    const found = candidates.find((each) => each.target === options.actual && each.horizon === horizon);
    if (candidates.length === 0) return { column: name };
    if (!found)
      throw createMismatchError(
        `"${name}" is not a forecast of ${options.actual} at horizon ${horizon}.`,
        `Set "actual" and "horizon" to a target and a horizon of the competition, and name forecasts of that pair.`,
      );
    if (options.datedBy === 'origin')
      throw createMismatchError(
        `Option "datedBy" is "origin", but a competition's forecasts are dated by the target period.`,
        'Remove "datedBy".',
      );
    return found;
  });
  return { horizon, columns };
}

/** @throws {AnalysisError} If a column is missing, or too few dates have everything. */
export function readForecastSet(data: Frame, options: ForecastSetOptions): ForecastSet {
  const record = getCompetitionRecord(data);
  findNumericColumn(data, options.actual, 'actual');
  const { horizon, columns } = resolveForecastColumns(options, record);
  const [target] = prepareSeries(data, [options.actual], {}).columns;
  const shift = options.datedBy === 'origin' ? horizon : 0;
  const sources = columns.map(({ column }) => findNumericColumn(data, column, 'forecasts').values);
  const outturnTransform = findNumericColumn(data, options.actual).transform ?? 'level';
  const transformedColumn = columns.find(
    ({ column }) => (findNumericColumn(data, column).transform ?? 'level') !== 'level',
  );
  if (transformedColumn)
    throw createMismatchError(
      `The forecast column "${transformedColumn.column}" has the transformation "${findNumericColumn(data, transformedColumn.column).transform}", but forecasts are tested untransformed.`,
      'Give forecasts in the units of the transformed outturn, and set their own transformation to the level.',
    );
  const { start, end } = findSampleRows(data, options);
  const rows = range(Math.max(start, shift), end - 1).filter(
    (t) => !Number.isNaN(target.values[t]) && sources.every((values) => !Number.isNaN(values[t - shift])),
  );
  requireForecasts(rows.length, 2);
  const actual = Float64Array.from(rows, (t) => target.values[t]);
  const forecasts = columns.map(({ model }, i): NamedForecast => {
    const values = Float64Array.from(rows, (t) => sources[i][t - shift]);
    const label = (model === undefined ? undefined : record?.models[model].label) ?? options.forecasts[i];
    return { name: options.forecasts[i], label, values, errors: actual.map((value, t) => value - values[t]), model };
  });
  const gapCount = rows[rows.length - 1] - rows[0] + 1 - rows.length;
  const message = `${formatCount(gapCount, 'date')} inside the sample lack the outturn or a forecast. They are left out.`;
  const transformed = {
    code: 'outturn-transformed',
    message: `The outturn is ${options.actual} after its transformation (${outturnTransform}). The forecasts are taken to be in those units.`,
  };
  const dates = { frequency: data.frequency, periods: Int32Array.from(rows, (t) => data.periods[t]) };
  return {
    ...dates,
    rowOffsets: gapCount > 0 ? rows.map((t) => t - rows[0]) : undefined,
    target: { name: target.name, description: target.description, unit: target.unit },
    horizon,
    actual,
    forecasts,
    record,
    warnings: [
      ...(gapCount > 0 ? [{ code: 'gaps-closed', message }] : []),
      ...(outturnTransform === 'level' ? [] : [transformed]),
      ...buildDominantDateWarnings(
        dates,
        forecasts.map(({ errors }) => errors),
      ),
    ],
  };
}

/** `values`, one for each date of the set, with NaN inserted at the dates between them, as a competition scores them. */
export function restoreGaps({ rowOffsets }: ForecastSet, values: Float64Array): Float64Array {
  if (!rowOffsets) return values;
  const restored = new Float64Array(rowOffsets[rowOffsets.length - 1] + 1).fill(NaN);
  for (const [index, offset] of rowOffsets.entries()) restored[offset] = values[index];
  return restored;
}

/** For example `140 forecasts of Output growth (dy), 1 quarter ahead, for 1985Q1 to 2019Q4`. */
export function formatForecastSet({ periods, frequency, target, horizon }: ForecastSet): string {
  const ahead = frequency === 'undated' ? formatCount(horizon, 'step') : formatPeriodCount(horizon, frequency);
  return `${periods.length} forecasts of ${formatSeriesTitle(target)}, ${ahead} ahead, for ${formatFrameSpan({ periods, frequency })}`;
}
