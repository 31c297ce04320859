/** Loss differences by unit and date, from a table with one row for each forecast or pair of forecasts. */
import type { Column, Frame } from '../../../contract/data.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import { formatPeriod, readPeriod, type Frequency } from '../../../contract/periods.ts';
import { suggestName } from '../../../contract/suggestions.ts';
import { range } from '../../../numerics/statistics.ts';
import { parsePeriod } from '../../../series/calendar.ts';
import { findColumn, findNumericColumn } from '../../../series/frame.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import type { PanelAccuracyOptions } from './options.ts';
import { randomWalk } from './wide-panel.ts';

export interface LongTable {
  readonly frequency: Frequency;
  /** By unit, in the order in which they first appear: the loss difference at each date that has one. */
  readonly differences: ReadonlyMap<string, ReadonlyMap<number, number>>;
  /** By unit, its rows of the data. */
  readonly rows: ReadonlyMap<string, readonly number[]>;
}

export function getRowLabel({ values, levels }: Column, row: number): string | undefined {
  return Number.isNaN(values[row]) ? undefined : (levels?.[values[row]] ?? String(values[row]));
}

/** Whether a row has this value in the column. @throws {AnalysisError} If none has. */
function createRowMatcher(column: Column, expected: string | number, option: string): (row: number) => boolean {
  const code = column.levels ? column.levels.indexOf(String(expected)) : Number(expected);
  if (column.values.some((value) => value === code)) return (row) => column.values[row] === code;
  const known = column.levels ?? [...new Set(column.values)].filter(Number.isFinite).slice(0, 1000).map(String);
  throw createInvalidOptionError(
    option,
    `No row has "${expected}" in the column "${column.name}".`,
    suggestName(String(expected), known),
  );
}

/** Dates are text such as 2001Q3, years, or other whole numbers that count periods. */
function readDates(column: Column, rows: readonly number[]): { frequency: Frequency; dateAt: (row: number) => number } {
  const labels = [...new Set(rows.map((row) => getRowLabel(column, row) ?? ''))];
  const read = labels.map(readPeriod);
  const shared = read[0]?.frequency;
  const frequency = shared && read.every((each) => each?.frequency === shared) ? shared : 'undated';
  const invalidLabel =
    frequency === 'undated' &&
    labels.find((text, k) => !/^\d+$/.test(text) && (!shared || read[k]?.frequency !== shared));
  if (typeof invalidLabel === 'string')
    throw createInvalidOptionError(
      'date',
      `The date column "${column.name}" contains "${invalidLabel}", which is not a date of the same frequency as the other rows.`,
      'Use years, whole numbers or dates such as 2001Q3.',
    );
  const periods = new Map(labels.map((text) => [text, parsePeriod(text, frequency, 'date')]));
  return { frequency, dateAt: (row) => periods.get(getRowLabel(column, row) ?? '') ?? NaN };
}

/** One unit's values of a column, by date. */
type Reader = (column: Column, keep?: (row: number) => boolean) => Map<number, number>;

function createDifferenceReader(data: Frame, options: PanelAccuracyOptions): (read: Reader) => Map<number, number> {
  const { actual, forecasts, lossDifference, forecaster, value, horizon } = options;
  if (lossDifference !== undefined && !actual && !forecasts) {
    const column = findNumericColumn(data, lossDifference, 'lossDifference');
    return (read) => read(column);
  }
  if (!actual || !forecasts || lossDifference)
    throw createInvalidOptionError(
      'forecasts',
      'The test requires either "actual" and "forecasts", or "lossDifference" alone.',
      'Set "actual" and "forecasts", or set only "lossDifference".',
    );
  if ((forecaster === undefined) !== (value === undefined))
    throw createInvalidOptionError(
      'forecaster',
      'Only one of the options "forecaster" and "value" is set.',
      'Give both, or neither.',
    );
  const outturn = findNumericColumn(data, actual, 'actual');
  const sources = forecasts.map((name): ((read: Reader) => Map<number, number>) => {
    if (name === randomWalk && !data.columns.some((column) => column.name === name))
      return (read) => new Map([...read(outturn)].map(([date, known]) => [date + horizon, known]));
    const column =
      value === undefined ? findNumericColumn(data, name, 'forecasts') : findNumericColumn(data, value, 'value');
    const keep =
      forecaster === undefined
        ? undefined
        : createRowMatcher(findColumn(data, forecaster, 'forecaster'), name, 'forecasts');
    return (read) => read(column, keep);
  });
  const computeLoss = options.loss === 'squared' ? (error: number): number => error ** 2 : Math.abs;
  return (read) => {
    const forecastValues = sources.map((source) => source(read));
    const entries = [...read(outturn)].map(([date, known]) => {
      const [first, second] = forecastValues.map((each) => computeLoss(known - (each.get(date) ?? NaN)));
      // Losses that differ only by rounding are the same, and must not be tested on that noise.
      return [date, Math.abs(first - second) < 1e-12 * first ? 0 : first - second] as const;
    });
    return new Map(entries.filter(([, difference]) => Number.isFinite(difference)));
  };
}

/** @throws {AnalysisError} If rows of one unit and date disagree, or the options name what the table lacks. */
export function readLongTable(data: Frame, options: PanelAccuracyOptions): LongTable {
  const [units, dates] = [findColumn(data, options.unit, 'unit'), findColumn(data, options.date, 'date')];
  const conditions = Object.entries(options.where).map(([name, expected]) =>
    createRowMatcher(findColumn(data, name, 'where'), expected, 'where'),
  );
  const excluded = options.exclude.map((name) => createRowMatcher(units, name, 'exclude'));
  const used = range(0, data.periods.length - 1).filter(
    (row) =>
      !Number.isNaN(units.values[row] + dates.values[row]) &&
      conditions.every((matchesRow) => matchesRow(row)) &&
      !excluded.some((matchesRow) => matchesRow(row)),
  );
  const { frequency, dateAt } = readDates(dates, used);
  const rows = Map.groupBy(used, (row) => getRowLabel(units, row) ?? '');
  const createReader =
    (unit: string, unitRows: readonly number[]): Reader =>
    (column, keep) => {
      const found = new Map<number, number>();
      for (const row of unitRows) {
        const [date, value] = [dateAt(row), column.values[row]];
        if (Number.isNaN(value) || keep?.(row) === false) continue;
        if ((found.get(date) ?? value) !== value)
          throw new AnalysisError({
            code: 'repeated-rows',
            message: `${unit} has two different values of "${column.name}" for ${formatPeriod(date, frequency)}.`,
            remedy:
              'Keep one variable and one horizon with the option "where", or name the column that tells the forecasters apart.',
            place: { option: 'where' },
          });
        found.set(date, value);
      }
      return found;
    };
  const readDifferences = createDifferenceReader(data, options);
  return {
    frequency,
    rows,
    differences: new Map([...rows].map(([unit, unitRows]) => [unit, readDifferences(createReader(unit, unitRows))])),
  };
}
