/** Where a table's records begin, below its titles, header and descriptions. */
import { countFilled, isFilled, type Cell, type Grid } from '../grids/grid.ts';
import { isDate, isValue } from './cells.ts';
import { hasDatesAcross, hasPartsOfYears, maxPreambleLines } from './header.ts';
import { isMissingMark, isNumber } from './numbers.ts';
import { isYearPart } from './year-parts.ts';

export interface RecordStart {
  /** A position in the list of rows searched. */
  readonly at: number;
  /** The column of dates with which each record begins, if there is one. */
  readonly dateColumn?: number;
}

/** Whether a row has numbers beside a mistyped or missing date. It must be reported, not skipped as a title or note. */
export function isRecordWithInvalidDate(cells: readonly Cell[], dateColumn: number): boolean {
  const date = String(cells[dateColumn] ?? '');
  const mayBeDate = /\d/.test(date) || isMissingMark(date);
  return mayBeDate && cells.slice(dateColumn + 1).some(isNumber) && !hasDatesAcross(cells);
}

/** The first of a run of rows that begin with dates, if only labelled lines such as "Decimals, 4" stand before it. */
function findFirstDatedRecord(grid: Grid, rows: readonly number[], from: number): RecordStart | undefined {
  for (let at = from; at < Math.min(rows.length, from + maxPreambleLines); at++) {
    const cells = grid.getRow(rows[at]);
    const dateColumn = cells.findIndex(isFilled);
    const next = rows.slice(at + 1, at + 3).map((row) => grid.getRow(row)[dateColumn]);
    const isDated = cells.length > 1 && isDate(cells[dateColumn]);
    // Beside its months or quarters, a year may be written only once.
    const isRunStart = (): boolean =>
      (next.length === 0 ? at === from : next.some(isDate)) ||
      (next[0] === '' && isYearPart(String(cells[dateColumn + 1])));
    if (isDated && isRunStart() && !hasDatesAcross(cells)) {
      // A line with nothing above it is the header, even if its names are numbers.
      while (at > Math.max(from, 1) && isRecordWithInvalidDate(grid.getRow(rows[at - 1]), dateColumn)) at--;
      return { at, dateColumn };
    }
    // Past a number in the first column, or the end of a block of records, any dates are another table's.
    if (at > from && (isNumber(cells[0]) || (rows[at] > rows[at - 1] + 1 && at > from + 2))) return undefined;
  }
  return undefined;
}

/** Whether a line with a value in it is not yet a record: "Updated, 2024-01-31" above a wider header, or "id, 1, 2". */
function isPreambleLine(cells: readonly Cell[], below: readonly (readonly Cell[])[], isFirstLine: boolean): boolean {
  const isHeader = (next: readonly Cell[]): boolean => !next.some(isValue) || hasDatesAcross(next);
  if (below.some((next) => countFilled(next) > cells.findLastIndex(isFilled) + 1 && isHeader(next))) return true;
  const isNumericColumnName = (cell: Cell, j: number): boolean =>
    !isValue(cell) && !isMissingMark(String(cell)) && isNumber(below[0]?.[j] ?? '');
  return isFirstLine && cells.some(isNumericColumnName);
}

/** @param rows The rows that are not blank. */
export function findFirstRecord(grid: Grid, rows: readonly number[], from: number): RecordStart | undefined {
  let maxWidth = 0;
  for (let at = from; at < rows.length; at++) {
    const cells = grid.getRow(rows[at]);
    if (cells.some(isValue)) {
      const below = rows.slice(at + 1, at + 4).map((row) => grid.getRow(row));
      if (below.length > 1 && !below[0].some(isValue) && hasPartsOfYears(below[0])) return { at: at + 2 };
      if (below.length > 0 && countFilled(cells) > maxWidth && hasDatesAcross(cells)) {
        return findFirstDatedRecord(grid, rows.slice(0, at + 4), at + 1)?.at === at + 1
          ? { at: at + 1, dateColumn: 0 }
          : { at: at + 1 };
      }
      if (!isPreambleLine(cells, below, maxWidth === 0) || isDate(cells.find(isFilled)))
        return findFirstDatedRecord(grid, rows, at) ?? { at };
    }
    maxWidth = Math.max(maxWidth, countFilled(cells));
  }
  return undefined;
}
