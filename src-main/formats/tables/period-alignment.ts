/** Aligns a table's rows to the periods of a frame, for every layout. */
import type { Column } from '../../contract/data.ts';
import { formatPeriod, isRegular, getPeriodNoun } from '../../contract/periods.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { buildTimeAxis } from '../../series/join.ts';
import { checkGridSize } from '../grids/grid.ts';
import { quoteCell, type ImportContext } from '../import-context.ts';
import { checkCellCount } from '../cell-limit.ts';
import type { TimeAxis } from './time-axis.ts';

export type PeriodAxis = Omit<TimeAxis, 'columns'>;

/** Most files are in order, and need no sorting or searching. */
function isAscending(periods: Float64Array): boolean {
  for (let i = 0; i < periods.length; i++) if (!(periods[i] > (periods[i - 1] ?? -Infinity))) return false;
  return true;
}

/** The frame's periods, and the row in it of each of the axis's entries; -1 for one that is left out. */
export function alignToPeriods(
  { frequency, periods: given }: PeriodAxis,
  columnCount: number,
  { notes }: ImportContext,
): { periods: Int32Array; rows: Int32Array } {
  const present = isAscending(given)
    ? given
    : given
        .filter((period) => !Number.isNaN(period))
        .sort()
        .filter((period, i, sorted) => period !== sorted[i - 1]);
  const [first, last] = [present[0], present[present.length - 1]];
  const periods = isRegular(frequency) ? buildTimeAxis([first, last], frequency) : new Int32Array(present);
  checkGridSize(periods.length, columnCount);
  checkCellCount(periods.length, columnCount);
  const gap = periods.find((period, row) => period !== present[row]);
  if (gap !== undefined) {
    const count = formatCount(periods.length - present.length, getPeriodNoun(frequency, 1));
    notes.push(`The dates skip ${count}, first ${formatPeriod(gap, frequency)}. The values there are missing.`);
  }
  const rowByOffset = new Int32Array(last - first + 1);
  periods.forEach((period, row) => (rowByOffset[period - first] = row));
  return { periods, rows: new Int32Array(given.length).map((_, i) => rowByOffset[given[i] - first] ?? -1) };
}

export function addSkippedColumnsNote(columns: readonly Column[], reason: string, { notes }: ImportContext): void {
  if (columns.length === 0) return;
  const names = formatList(
    columns.map(({ name }) => quoteCell(name)),
    8,
  );
  notes.push(`Left out ${columns.length > 1 ? 'the columns' : 'the column'} ${names}, ${reason}.`);
}

export function createMissingValues(length: number): Float64Array {
  return new Float64Array(length).fill(NaN);
}

/** The entries whose period has come before. */
export function findDuplicatePeriods({ periods }: PeriodAxis): number[] {
  if (isAscending(periods) || isAscending(periods.toReversed())) return [];
  const seen = new Set<number>();
  const repeated: number[] = [];
  periods.forEach((period, i) => (seen.has(period) && !Number.isNaN(period) ? repeated.push(i) : seen.add(period)));
  return repeated;
}
