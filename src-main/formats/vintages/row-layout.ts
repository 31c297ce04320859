/** Long tables in which a column gives each row's vintage, or two give the first and last day on which it was current. */
import type { Frame } from '../../contract/data.ts';
import { withContext } from '../../contract/errors.ts';
import { formatPeriod, type Frequency, type Period } from '../../contract/periods.ts';
import { formatList } from '../../presentation/text.ts';
import { getFirstDay, getContainingPeriod } from '../../series/calendar.ts';
import { buildTimeAxis } from '../../series/join.ts';
import {
  assembleVintages,
  buildVintageFrame,
  isAfterVintage,
  checkNoFutureValues,
  type UnalignedColumn,
} from '../../series/vintage-assembly.ts';
import { createImportError, quoteCell, formatImportOptionName, type ImportContext } from '../import-context.ts';
import { checkCellCount } from '../cell-limit.ts';
import { isDate } from '../tables/cells.ts';
import { createMissingValues, addSkippedColumnsNote } from '../tables/period-alignment.ts';
import { toCategorical, resolveTableColumn, getCellLocation, type Table, type TableColumn } from '../tables/table.ts';
import type { TimeAxis } from '../tables/time-axis.ts';
import { findLongSeries, type LongSeries } from './long-series.ts';
import { readVintageDates } from './vintage-dates.ts';

const startNames =
  /^(?:(?:data.?)?vintage|rev(?:ision)?.?date|real.?time(?:.?start)?|as.?of|release.?date|publication.?date|published)(?:.?date)?$/i;
const endNames = /^(?:real.?time|vintage).?end(?:.?date)?$/i;

/** The rows of a long table, with their dates. */
interface VintageRows {
  readonly table: Table;
  readonly axis: TimeAxis;
  readonly start: TableColumn;
  /** By row; undefined in a series that has no vintages. */
  readonly starts: readonly (Period | undefined)[];
  /** By row, if the table has validity intervals; undefined for a value that is still current. */
  readonly ends?: readonly (Period | undefined)[];
}

function findVintageColumn(table: Table, axis: TimeAxis, { given }: ImportContext): TableColumn | undefined {
  if (given.vintageColumn !== undefined) return resolveTableColumn(table, given.vintageColumn);
  const hasDates = (column: TableColumn): boolean => toCategorical(column).levels.slice(0, 20).some(isDate);
  const found = table.columns.find(
    (column) => startNames.test(column.name) && !axis.columns.includes(column) && hasDates(column),
  );
  if (found || given.vintages !== 'rows') return found;
  throw createImportError(
    'no-vintage-column',
    'No column has a heading that identifies it as the vintage date, such as "vintage" or "realtime_start".',
    `Choose it with ${formatImportOptionName('vintageColumn')}.`,
  );
}

function readDateColumn(table: Table, column: TableColumn, context: ImportContext): (Period | undefined)[] {
  const { levels, values } = toCategorical(column);
  // FRED's web service gives a current value an end date in the year 9999.
  const codes = [...levels.keys()].filter((code) => !levels[code].startsWith('9999'));
  const getLocation = (index: number): ReturnType<typeof getCellLocation> =>
    getCellLocation(table, values.indexOf(codes[index]), column);
  const dates =
    codes.length > 0
      ? readVintageDates(
          codes.map((code) => levels[code]),
          getLocation,
          context,
        )
      : [];
  const byCode = new Map(codes.map((code, index) => [code, dates[index]]));
  return Array.from(values, (code) => byCode.get(code));
}

/** The frequency of a series' vintages, or undefined if it has none. */
function getVintageFrequency({ table, start, starts }: VintageRows, { name, rows }: LongSeries): Frequency | undefined {
  const frequency = starts[rows[0]]?.frequency;
  const mismatched = rows.find((row) => starts[row]?.frequency !== frequency);
  if (mismatched === undefined) return frequency;
  const [first, other] = [rows[0], mismatched].map((row) =>
    starts[row] ? `a ${starts[row].frequency} date` : 'no date',
  );
  throw createImportError(
    'not-a-vintage',
    `The vintage of ${quoteCell(name)} has ${other} here, and ${first} on line ${table.getLineNumber(rows[0])}.`,
    'Give every row of a series a vintage, and write them all in one way.',
    getCellLocation(table, mismatched, start),
  );
}

/** Each date on which a value was published or, with validity intervals, withdrawn. */
function listVintageDates(
  { starts, ends }: VintageRows,
  rows: readonly number[],
  frequency: Frequency | undefined,
): number[] {
  const publicationDates = new Set(rows.map((row) => starts[row]?.period ?? 0));
  const last = Math.max(...publicationDates);
  const withdrawals = frequency
    ? rows.map((row) => getLastValidDate(ends?.[row], frequency) + 1).filter((date) => date < last)
    : [];
  return [...new Set([...publicationDates, ...withdrawals])].sort((a, b) => a - b);
}

function getLastValidDate(end: Period | undefined, frequency: Frequency): number {
  return end ? getContainingPeriod(getFirstDay({ ...end, period: end.period + 1 }) - 1, frequency) : Infinity;
}

function readSeries(source: VintageRows, series: LongSeries): UnalignedColumn[] {
  const { table, axis, start, starts, ends } = source;
  const { rows, values, ...about } = series;
  const frequency = getVintageFrequency(source, series);
  const frequencies = { data: axis.frequency, vintages: frequency ?? 'undated' };
  const dates = listVintageDates(source, rows, frequency);
  const periods = buildTimeAxis(
    rows.map((row) => axis.periods[row]),
    axis.frequency,
  );
  checkCellCount(periods.length, dates.length);
  const [vintageAt, rowAt] = [dates, Array.from(periods)].map((all) => new Map(all.map((value, i) => [value, i])));
  const versions = dates.map((date) => ({ date, periods, values: createMissingValues(periods.length) }));
  const sourceRows = new Int32Array(dates.length * periods.length).fill(-1);
  for (const row of rows) {
    const [period, vintage] = [axis.periods[row], starts[row]];
    const [first, t] = [vintageAt.get(vintage?.period ?? 0) as number, rowAt.get(period) as number];
    const last = ends && frequency ? getLastValidDate(ends[row], frequency) : dates[first];
    for (let v = first; v < dates.length && dates[v] <= last; v++) {
      const earlier = sourceRows[v * periods.length + t];
      if (earlier >= 0) {
        const where = frequency
          ? `The vintage ${formatPeriod(dates[v], frequency)} of ${quoteCell(about.name)}`
          : quoteCell(about.name);
        throw createImportError(
          'duplicate-vintage',
          `${where} gives ${formatPeriod(period, axis.frequency)} twice, on lines ${table.getLineNumber(earlier)} and ${table.getLineNumber(row)}.`,
          'Remove one of the rows, or correct its date or its vintage.',
          getCellLocation(table, row, start),
        );
      }
      sourceRows[v * periods.length + t] = row;
      versions[v].values[t] = values[row];
    }
    if (vintage && isAfterVintage({ frequency: axis.frequency, period }, vintage)) {
      withContext({ place: getCellLocation(table, row, start) }, () =>
        checkNoFutureValues(about.name, versions[first], frequencies),
      );
    }
  }
  if (!frequency) return [{ ...about, periods, values: versions[0].values }];
  const vintages = assembleVintages(about.name, frequencies, versions);
  return vintages ? [{ ...about, vintages }] : [];
}

/** @returns Undefined if no column holds vintages, and no setting says that one does. */
export function readVintageRows(
  table: Table,
  axis: TimeAxis,
  fileName: string,
  context: ImportContext,
): Frame | undefined {
  const start = findVintageColumn(table, axis, context);
  if (!start) return undefined;
  const end = table.columns.find(({ name }) => endNames.test(name));
  const starts = readDateColumn(table, start, context);
  const others = table.columns.filter((column) => column !== start && column !== end && !axis.columns.includes(column));
  const { series, keys, unused } = findLongSeries(others, axis, toCategorical(start).values, fileName);
  const isRequested = context.given.vintages !== undefined || context.given.vintageColumn !== undefined;
  // One row for each period, each with its own date of publication, is a calendar of releases and not a set of vintages.
  const isCalendar =
    !end &&
    !/vintage/i.test(start.name) &&
    series.every(({ rows }) => new Set(rows.map((row) => axis.periods[row])).size === rows.length);
  if (!isRequested && (isCalendar || series.length === 0)) return undefined;
  const source = { table, axis, start, starts, ends: end && readDateColumn(table, end, context) };
  const columns = series.flatMap((one) => readSeries(source, one));
  if (keys.length > 0)
    context.notes.push(`The series were told apart by ${formatList(keys.map(({ name }) => quoteCell(name)))}.`);
  addSkippedColumnsNote(unused, 'not needed to tell the series apart', context);
  Object.assign(context.found, { vintages: 'rows', vintageColumn: start.name });
  return buildVintageFrame(axis.frequency, columns);
}
