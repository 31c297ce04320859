/** Which line of a table is its header. */
import { countFilled, isFilled, type Cell, type Grid } from '../grids/grid.ts';
import { isDate, isUnit, isTimeHeading } from './cells.ts';
import { isMissingMark, isNumber } from './numbers.ts';
import { isYearPart } from './year-parts.ts';

/** The maximum number of lines between a header and its first record. */
export const maxPreambleLines = 40;

/** Bare numbers such as 2001 are dates only if they go one way, by a step that dates take. */
function hasRegularSteps(dates: readonly Cell[]): boolean {
  const numbers = dates.map((date) => Number(String(date).replace(',', '.')));
  const steps = numbers.slice(1).map((number, i) => number - numbers[i]);
  const isMonotonic = steps.every((step) => step > 0) || steps.every((step) => step < 0);
  return isMonotonic && steps.some((step) => [1, 5, 10].includes(Math.abs(step)) || Math.abs(step) < 1);
}

/** Whether the row is labels and a run of dates: the header of a table whose time runs across. */
export function hasDatesAcross(cells: readonly Cell[]): boolean {
  const dates = cells.filter(isDate);
  if (isDate(cells[0]) || new Set(dates).size < 2 || cells.some((cell) => isNumber(cell) && !isDate(cell)))
    return false;
  return !dates.every(isNumber) || hasRegularSteps([...new Set(dates)]);
}

/** Whether the row names quarters or months, as one does beneath a row of years. */
export function hasPartsOfYears(cells: readonly Cell[]): boolean {
  const parts = cells.filter((cell) => isYearPart(String(cell)));
  return parts.length > countFilled(cells) / 2 && parts.length > 1;
}

/** How much a line looks like the header of records that fill `width` columns: by its names, the more different the better. */
function scoreHeader(cells: readonly Cell[], width: number, dateColumn: number | undefined): number {
  const names = cells.filter((cell, j) => !isMissingMark(String(cell)) && j !== dateColumn);
  const isTitle = names.length === 1 && isFilled(cells[0]) && dateColumn === undefined && width > 1;
  const isRemark = /^#|:$/.test(String(cells[0]));
  if (isTitle) return 0;
  return names.length > 0 && names.every(isUnit)
    ? 0.5
    : (names.length + new Set(names).size) / 2 - (isRemark ? 0.75 : 0);
}

/**
 * The header is the line with a time heading, or else the highest-scoring line in the last block above the records. A
 * tie goes to the upper line, since units come below names.
 * @param first The row of the first record.
 */
export function chooseHeader(
  grid: Grid,
  preamble: readonly number[],
  first: number,
  dateColumn?: number,
): number | undefined {
  const record = grid.getRow(first);
  // A flag after a number has no name of its own, so a line gains nothing by filling its column.
  const isFlag = (j: number): boolean => j > 1 && /^[a-z]$/.test(String(record[j])) && isNumber(record[j - 1]);
  const omitFlags = (cells: readonly Cell[]): Cell[] => cells.map((cell, j) => (isFlag(j) ? '' : cell));
  const candidates = preamble.slice(-maxPreambleLines).map((row) => ({ row, cells: omitFlags(grid.getRow(row)) }));
  const width = countFilled(omitFlags(record));
  const named = candidates.findLast(
    ({ cells }) => isTimeHeading(cells[dateColumn ?? 0]) && countFilled(cells) > Math.max(1, width / 2),
  );
  if (named) return named.row;
  let best: number | undefined;
  let bestScore = 0;
  for (const { row, cells } of candidates.reverse()) {
    const endsBlock = !candidates.some((next) => next.row === row + 1);
    if ((endsBlock || width === 1) && bestScore >= width / 2) break;
    const score = scoreHeader(cells, width, dateColumn);
    if (score > 0 && score >= bestScore) [best, bestScore] = [row, score];
  }
  return best;
}
