/** Splits a sheet into tables, each with its preamble, header, records and footnotes. */
import { countFilled, isFilled, type Cell, type Grid } from '../grids/grid.ts';
import { isDate, isUnit, isValue, isTimeHeading } from './cells.ts';
import { findFirstRecord, isRecordWithInvalidDate, type RecordStart } from './first-record.ts';
import { chooseHeader, hasDatesAcross, hasPartsOfYears } from './header.ts';
import { isMissingMark, isNumber } from './numbers.ts';

/** Rows are indices into the grid. Every line that is not blank is in one list of one region. */
export interface TableRegion {
  readonly grid: Grid;
  /** The lines between the table before and the first record, the header included. */
  readonly preamble: readonly number[];
  readonly header: number | undefined;
  readonly records: number[];
  /** Lines among and beneath the records that are not records. */
  readonly noteRows: number[];
  /** The column of dates with which each record begins, if there is one. */
  readonly dateColumn: number | undefined;
}

/** More than this many tables in a sheet are left as notes beneath the last. */
const maxTables = 500;

function hasValue(grid: Grid, row: number): boolean {
  return grid.getRow(row, 1).some(isValue) || grid.getRow(row).some(isValue);
}

function isAllMissing(cells: readonly Cell[]): boolean {
  return cells.every((cell) => isMissingMark(String(cell)));
}

/** In a table without dates a record need not hold a number. But a remark has one cell and no separators. */
function isTextRecord(cells: readonly Cell[], names: readonly Cell[]): boolean {
  if (cells.join() === names.join() || /^#|^(?:notes?|sources?)\b.*:/i.test(String(cells[0])))
    return isAllMissing(cells);
  return countFilled(cells) > 1 || cells.length >= names.length;
}

/** In a table whose time runs across, the index of the first column that a date heads; otherwise -1. */
function findFirstDatedColumn({ grid, preamble, header, dateColumn }: TableRegion): number {
  if (header === undefined || dateColumn !== undefined) return -1;
  const names = grid.getRow(header);
  if (hasDatesAcross(names)) return names.findIndex(isDate);
  const [above, below] = [header - 1, header + 1].map((row) => (preamble.includes(row) ? grid.getRow(row) : []));
  const years = [hasPartsOfYears(names) && above, hasPartsOfYears(below) && names].find(Boolean) || [];
  return years.findIndex(isDate);
}

/**
 * What a row holds beneath the dates of a table whose time runs across. A number among its labels does not count, since
 * footnotes and sections are numbered too.
 */
function classifyRowAcross(cells: readonly Cell[], firstDated: number): 'values' | 'empty' | 'remark' {
  const entries = cells.slice(firstDated).filter(isFilled);
  if (entries.some(isNumber)) return 'values';
  const labels = cells.slice(0, firstDated).filter(isFilled);
  const isHeading =
    labels.every((label) => String(label).endsWith(':')) ||
    (firstDated > 1 && labels.length === 1 && isFilled(cells[0]));
  if (entries.length === 0) return isHeading ? 'remark' : 'empty';
  const isMark = (cell: Cell): boolean => isMissingMark(String(cell)) || String(cell).length <= 3;
  // Text in every dated column of a labelled row is a series of text, which must be reported and not dropped.
  const isSeries = entries.every(isMark) || (entries.length > 1 && !/^units?:?$/i.test(String(labels[0])));
  return labels.length > 0 && isSeries ? 'values' : 'remark';
}

/** Adds the rows from `from` on to the region, and returns the position at which the next table's lead begins. */
function collectRecords(region: TableRegion, rows: readonly number[], from: number): number {
  const { grid, header, records, noteRows, dateColumn } = region;
  const names = header === undefined ? [] : grid.getRow(header);
  const isAcross = dateColumn === undefined && hasDatesAcross(names);
  const firstDated = findFirstDatedColumn(region);
  // Lines without values since the last record: the lead of another table if a header is among them and values follow.
  let pending: number[] = [];
  let hasHeader = false;
  for (let index = from; index < rows.length; index++) {
    const row = rows[index];
    const isAdjacent: boolean = index === from || (pending.length === 0 && row === rows[index - 1] + 1);
    const isClassified = firstDated > 0 && grid.getRow(row).join() !== names.join();
    const kind = isClassified ? classifyRowAcross(grid.getRow(row), firstDated) : undefined;
    if (kind === 'remark' && isAdjacent) {
      noteRows.push(row);
      continue;
    }
    const hasValues = kind === 'values' ? isAdjacent || hasValue(grid, row) : kind === undefined && hasValue(grid, row);
    const isValued = hasValues && !(isAcross && !isAdjacent && hasDatesAcross(grid.getRow(row)));
    if (isValued && hasHeader) return index - pending.length;
    const cells = isValued ? [] : grid.getRow(row);
    const mayBeText = dateColumn === undefined && !hasHeader && (isAdjacent || isAllMissing(cells));
    if (isValued || (mayBeText && isTextRecord(cells, names))) {
      records.push(row);
      for (const noteRow of pending) noteRows.push(noteRow);
      pending = [];
      continue;
    }
    // The same header again, with no title of its own, only continues the table.
    const isRepeatedHeader =
      cells.join() === names.join() && pending.length === 0 && (isAdjacent || dateColumn === undefined);
    hasHeader ||=
      countFilled(cells) > 1 &&
      !isAllMissing(cells) &&
      !isRepeatedHeader &&
      (!isAdjacent || isTimeHeading(cells[dateColumn ?? 0]));
    hasHeader ||= !isAdjacent && !isRepeatedHeader && !isFilled(cells[0]) && !isAllMissing(cells);
    pending.push(row);
  }
  for (const noteRow of pending) noteRows.push(noteRow);
  return rows.length;
}

/** Sources and totals beneath the last record are notes, though they may hold numbers. */
function trimFooter({ grid, header, records, noteRows, dateColumn }: TableRegion): void {
  const isFooter = (cells: readonly Cell[]): boolean =>
    dateColumn === undefined
      ? /^(?:(?:grand )?totals?|sum|summe):?$/i.test(String(cells[0])) &&
        !hasDatesAcross(header === undefined ? [] : grid.getRow(header))
      : !isValue(cells[dateColumn] ?? '') && !isRecordWithInvalidDate(cells, dateColumn);
  while (records.length > 1 && isFooter(grid.getRow(records[records.length - 1]))) noteRows.push(...records.splice(-1));
  noteRows.sort((a, b) => a - b);
}

function listFilledRows(grid: Grid): number[] {
  const rows = [];
  for (let row = 0; row < grid.rowCount; row++) {
    if (isFilled(grid.getRow(row, 1)[0]) || grid.getRow(row).some(isFilled)) rows.push(row);
  }
  return rows;
}

/** Beneath a header, a line of units: nothing but brackets, per cent signs and dashes. */
function isUnits(cells: readonly Cell[]): boolean {
  return !cells.some(isValue) && (cells.some(isUnit) || (cells[0] === '' && cells.includes('-')));
}

/** In a table without dates, the records start right beneath the header, whether or not the first ones hold a number. */
function findStartBelowHeader(grid: Grid, rows: readonly number[], header: number, { at: index }: RecordStart): number {
  const names = grid.getRow(header);
  const isRecord = (cells: readonly Cell[]): boolean => isTextRecord(cells, names) && !isUnits(cells);
  let start = index;
  while (rows[start - 1] > header && isRecord(grid.getRow(rows[start - 1])) && !hasDatesAcross(names)) start--;
  return start;
}

/** @param headerLine The line of the first table's header, or 0 for none, if the user has said. */
export function findTables(grid: Grid, headerLine?: number): TableRegion[] {
  if (grid.isOneTable) {
    const records = Array.from({ length: grid.rowCount - 1 }, (_, i) => i + 1);
    return records.length > 0 ? [{ grid, preamble: [0], header: 0, records, noteRows: [], dateColumn: undefined }] : [];
  }
  const rows = listFilledRows(grid);
  const given = headerLine ? rows.findIndex((row) => grid.getLineNumber(row) === headerLine) : -1;
  if (headerLine && given < 0) return [];
  const regions: TableRegion[] = [];
  let from = 0;
  while (from < rows.length && regions.length < maxTables) {
    const isGiven = headerLine !== undefined && regions.length === 0;
    const start = findFirstRecord(grid, rows, isGiven ? given + 1 : from);
    if (!start) break;
    const { dateColumn } = start;
    const header = isGiven ? rows[given] : chooseHeader(grid, rows.slice(from, start.at), rows[start.at], dateColumn);
    let { at: index } = start;
    if (dateColumn === undefined && isGiven) index = given + 1;
    else if (dateColumn === undefined && header !== undefined) index = findStartBelowHeader(grid, rows, header, start);
    const region: TableRegion = {
      grid,
      preamble: rows.slice(from, index),
      header,
      records: [],
      noteRows: [],
      dateColumn,
    };
    from = Math.max(collectRecords(region, rows, index), index + 1);
    trimFooter(region);
    if (region.records.length > 0) regions.push(region);
  }
  for (const row of rows.slice(from)) regions.at(-1)?.noteRows.push(row);
  return regions;
}

/** A sheet without a number or a date, as a table of text under its first line. */
export function findTextTable(grid: Grid): TableRegion | undefined {
  const [header, ...records] = listFilledRows(grid);
  if (records.length === 0 || countFilled(grid.getRow(header)) < 2) return undefined;
  return { grid, preamble: [header], header, records, noteRows: [], dateColumn: undefined };
}
