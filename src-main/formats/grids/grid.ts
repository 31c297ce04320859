import { checkLimit } from '../../contract/limits.ts';

/** Text is trimmed, an empty cell is `''`, and a spreadsheet's date is its ISO text. */
export type Cell = string | number;

/** A sheet of cells. Rows are made on demand, so a large file is never held as strings. */
export interface Grid {
  /** Empty for a text file. */
  readonly name: string;
  readonly rowCount: number;
  /** Import notes to show if this sheet is the one that is read. */
  readonly notes?: readonly string[];
  /** Set by formats that name their variables: the first row is the header and every other a record. */
  readonly isOneTable?: boolean;
  /** By column, where the format has them. */
  readonly descriptions?: readonly string[];
  /** The cells of a row. Cells after the first `maxCells` may be omitted. */
  getRow(index: number, maxCells?: number): readonly Cell[];
  /** A faster `getRow`, for when the decimal mark is known: plain numbers may come as numbers. */
  getRowWithNumbers?(index: number, decimal: '.' | ','): readonly Cell[];
  /** The row before its cells are trimmed, which shows how a label is indented. */
  getRawText?(index: number): string;
  /** The row's line in the file, from 1. */
  getLineNumber(index: number): number;
}

export function checkGridSize(rowCount: number, columnCount: number): void {
  checkLimit('rows', rowCount, 'Split the file, or export a shorter sample.');
  checkLimit('columns', columnCount, 'Export only the series that you need.');
}

/** Lines of titles, headers and notes that a sheet may have beyond the limit on rows. */
export const maxNonDataLines = 1000;

export function isFilled(cell: Cell | undefined): cell is Cell {
  return cell !== undefined && cell !== '';
}

export function countFilled(cells: readonly Cell[]): number {
  return cells.reduce<number>((count, cell) => count + Number(cell !== ''), 0);
}

/** The grid with everything outside a range such as `B2:D100` blank, so that lines and columns keep their numbers. */
export function cropToRange(grid: Grid, range: string): Grid {
  const [[left, top], [right, bottom]] = range
    .toUpperCase()
    .split(':')
    .map((corner) => [
      [...corner.replace(/\d/g, '')].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0),
      Number(corner.replace(/\D/g, '')),
    ]);
  const isInside = (index: number): boolean =>
    grid.getLineNumber(index) >= top && grid.getLineNumber(index) <= (bottom || Infinity);
  const cropCells = (cells: readonly Cell[]): Cell[] =>
    cells.slice(0, right).map((cell, j) => (j + 1 < left ? '' : cell));
  return {
    ...grid,
    getRowWithNumbers: undefined,
    getRow: (index, maxCells) =>
      isInside(index) || (grid.isOneTable && index === 0) ? cropCells(grid.getRow(index, maxCells)) : [],
  };
}
