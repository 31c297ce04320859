import { limits } from '../contract/limits.ts';
import { createImportError } from './import-context.ts';

/** The cell count of the largest permitted file at four bytes per value. As doubles, these take 1 GB. */
const maxCells = limits.fileBytes.max / 4;

/** Rows and columns may each be within their limit while a sparse file spans more cells than memory holds. */
export function checkCellCount(rowCount: number, columnCount: number): void {
  if (rowCount * columnCount <= maxCells) return;
  const [limit, height, width] = [maxCells, rowCount, columnCount].map((count) => count.toLocaleString('en'));
  throw createImportError(
    'limit-exceeded',
    `The limit is ${limit} cells in a table; this table has ${height} rows of ${width} columns.`,
    'Export only the series and the sample that you need.',
  );
}
