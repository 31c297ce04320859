import { appendFileSync, writeFileSync } from 'node:fs';
import { formatPeriod } from '../../src-main/contract/periods.ts';

/** A made-up number with up to nine digits. Rows and columns count from 0. */
export const formatSyntheticCell = (row: number, column: number) => (1000 * Math.sin(20 * row + column)).toFixed(6);

/** Consecutive days from 1 January 1900. */
export const formatSyntheticDate = (row: number) => formatPeriod(row - 25_567, 'daily');

/** A CSV file of twenty columns of numbers, with dates before them if asked. */
export function writeTable(path: string, rows: number, { dated = false } = {}) {
  const formatLine = (date: string, cell: (column: number) => string) =>
    `${dated ? `${date},` : ''}${Array.from({ length: 20 }, (_, j) => cell(j)).join()}\n`;
  const formatRecord = (row: number) => formatLine(formatSyntheticDate(row), (j) => formatSyntheticCell(row, j));
  writeFileSync(
    path,
    formatLine('date', (j) => `x${j + 1}`),
  );
  for (let start = 0; start < rows; start += 10_000)
    appendFileSync(path, Array.from({ length: 10_000 }, (_, i) => formatRecord(start + i)).join(''));
}

/** The usual size and ten times it, by either way of reading. */
export const tables = [false, true].flatMap((dated) => [100_000, 1_000_000].map((rows) => ({ rows, dated })));
