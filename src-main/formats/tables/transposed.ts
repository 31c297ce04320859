/** Tables whose time runs across the header. */
import type { Frame } from '../../contract/data.ts';
import type { SourceLocation } from '../../contract/errors.ts';
import { periodsPerYear } from '../../contract/periods.ts';
import { createImportError, quoteCell, formatImportOptionName, type ImportContext } from '../import-context.ts';
import { isDate } from './cells.ts';
import { readDates } from './dates.ts';
import { parseMonthNames } from './month-names.ts';
import {
  alignToPeriods,
  createMissingValues,
  addSkippedColumnsNote,
  findDuplicatePeriods,
  type PeriodAxis,
} from './period-alignment.ts';
import { nameRows } from './row-names.ts';
import { toFrameColumn, getCellLocation, type Table, type TableColumn } from './table.ts';
import { selectFrequency, type TimeAxis } from './time-axis.ts';
import { parseQuarterLabel } from './year-parts.ts';

/** The columns headed by a date, and any between them whose heading must be a mistyped one. */
function findDatedColumns({ columns }: Table): TableColumn[] {
  const isDated = ({ name }: TableColumn): boolean => isDate(name);
  const span = columns.slice(Math.max(columns.findIndex(isDated), 0), columns.findLastIndex(isDated) + 1);
  return span.filter((column) => isDated(column) || (!column.levels && !column.unnamed && /\d/.test(column.name)));
}

function readHeaderAxis(table: Table, dated: readonly TableColumn[], context: ImportContext): PeriodAxis {
  const getLocation = (j: number): SourceLocation => ({ line: table.headerLine, column: dated[j].position });
  const dates = readDates({ texts: dated.map(({ name }) => name), getLocation }, context);
  const axis = selectFrequency(dates, Float64Array.from(dated.keys()), context);
  const [repeat] = findDuplicatePeriods(axis);
  if (repeat === undefined) return axis;
  throw createImportError(
    'duplicate-date',
    `Duplicate date: ${quoteCell(dated[repeat].name)} is the heading of two columns.`,
    'Remove or correct one of them.',
    getLocation(repeat),
  );
}

function requireNumbers(table: Table, columns: readonly TableColumn[]): void {
  const text = columns.find(({ levels }) => levels);
  if (!text) return;
  const remedy = `Correct the cell, or name it as a missing value with ${formatImportOptionName('missing')}.`;
  const location = getCellLocation(table, text.values.indexOf(0), text);
  throw (
    text.nonNumericCellError ??
    createImportError('not-a-number', `${quoteCell(text.levels?.[0] ?? '')} is not a number.`, remedy, location)
  );
}

/** A series for each row, named by its labels; undefined if no date heads a column. */
export function buildTransposedFrame(table: Table, context: ImportContext): Frame | undefined {
  const dated = findDatedColumns(table);
  const isDated = new Set(dated);
  const others = table.columns.filter((column) => !isDated.has(column));
  if (dated.length === 0) return undefined;
  const keys = nameRows(table, others, dated[0].position, context);
  const axis = readHeaderAxis(table, dated, context);
  requireNumbers(table, dated);
  const { periods, rows } = alignToPeriods(axis, table.rowCount, context);
  const columns = keys.names.map((name, i) => {
    const values = createMissingValues(periods.length);
    rows.forEach((row, j) => row >= 0 && (values[row] = dated[j].values[i]));
    return { name, values };
  });
  context.found.layout = 'transposed';
  context.notes.push('The dates run across the header, so each row was read as a series.');
  addSkippedColumnsNote(
    others.filter((column) => !keys.columns.includes(column)),
    'not needed to tell the series apart',
    context,
  );
  return { frequency: axis.frequency, periods, columns };
}

/** One series with a row for each year and a column for each month or quarter; undefined for any other table. */
export function buildCalendarFrame(
  table: Table,
  years: TimeAxis,
  name: string,
  context: ImportContext,
): Frame | undefined {
  const { layout, frequency: requestedFrequency } = context.given;
  if (years.frequency !== 'annual' || layout || requestedFrequency || findDuplicatePeriods(years).length > 0)
    return undefined;
  const months = parseMonthNames(table.columns.map(({ name }) => name));
  const frequency = months.filter(Boolean).length > 4 ? 'monthly' : 'quarterly';
  const numbers = frequency === 'monthly' ? months : table.columns.map(({ name }) => parseQuarterLabel(name));
  const parts = table.columns.filter((_, j) => numbers[j] > 0);
  const count = periodsPerYear[frequency];
  if (parts.length !== count || !numbers.filter(Boolean).every((number, j) => number === j + 1)) return undefined;
  const cells = parts.map(toFrameColumn);
  requireNumbers(table, parts);
  const given = new Float64Array(table.rowCount * count).map(
    (_, k) => years.periods[Math.floor(k / count)] * count + (k % count),
  );
  const { periods, rows } = alignToPeriods({ frequency, periods: given }, 1, context);
  const values = createMissingValues(periods.length);
  rows.forEach((row, k) => row >= 0 && (values[row] = cells[k % count].values[Math.floor(k / count)]));
  delete context.found.frequency;
  context.notes.push(
    `The years run down and their parts across, so they were read as one ${frequency} series. To keep the columns, choose wide with ${formatImportOptionName('layout')}.`,
  );
  addSkippedColumnsNote(
    table.columns.filter((column) => !parts.includes(column) && !years.columns.includes(column)),
    'not part of that series',
    context,
  );
  return { frequency, periods, columns: [{ name, values }] };
}
