import { formatPeriod } from '../../contract/periods.ts';
import { formatList } from '../../presentation/text.ts';
import type { MatFile } from '../mat-file.ts';
import { createImportError, quoteCell } from '../import-context.ts';
import { checkGridSize, type Cell, type Grid } from './grid.ts';

interface MatVariable {
  readonly name: string;
  readonly length: number;
  readonly width: number;
  /** In row-major order. */
  readonly cells: ArrayLike<Cell>;
}

/** MATLAB's `datenum` of 1970-01-01. */
const datenumEpoch = 719_529;

/** Whether the values are `datenum`s from 1800 to 2199: by the variable's name, or since all start or end a month. */
function hasDatenums(name: string, values: readonly Cell[]): boolean {
  if (!values.every((value) => typeof value === 'number' && value >= 657_438 && value < 803_535)) return false;
  const isMonthEdge = (value: Cell): boolean =>
    Number.isInteger(value) && [0, 1].some((shift) => formatDatenum(Number(value) + shift).endsWith('-01'));
  return /date|time|^t$/i.test(name) || (new Set(values).size > 3 && values.every(isMonthEdge));
}

function formatDatenum(value: number): string {
  return formatPeriod(Math.floor(value) - datenumEpoch, 'daily');
}

function createMatGrid(length: number, variables: readonly MatVariable[], notes: readonly string[]): Grid {
  checkGridSize(
    length,
    variables.reduce((sum, { width }) => sum + width, 0),
  );
  const columns = variables.flatMap(({ name, width, cells }) =>
    Array.from({ length: width }, (_, j) => ({
      name: width > 1 ? `${name}_${j + 1}` : name,
      cells,
      width,
      j,
    })),
  );
  const dateColumns = columns.filter(
    ({ name, cells, width, j }) =>
      // Testing the first value avoids copying most columns.
      Number(cells[j]) > 6e5 &&
      hasDatenums(
        name,
        Array.from({ length }, (_, row) => cells[row * width + j]),
      ),
  );
  const dateNotes = dateColumns.map(
    ({ name }) => `The numbers in ${quoteCell(name)} were read as MATLAB dates (datenum).`,
  );
  // An infinite value becomes text, which is then reported as a non-numeric cell.
  const normalizeCell = (cell: Cell): Cell => (Number.isNaN(cell) ? '' : Number.isFinite(cell) ? cell : String(cell));
  return {
    name: formatList(
      variables.map(({ name }) => name),
      3,
    ),
    notes: [...notes, ...dateNotes],
    isOneTable: true,
    rowCount: length + 1,
    getRow: (index) =>
      columns.map((column) => {
        if (index === 0) return column.name;
        const cell = column.cells[(index - 1) * column.width + column.j];
        return dateColumns.includes(column) ? formatDatenum(Number(cell)) : normalizeCell(cell);
      }),
    getLineNumber: (index) => index,
  };
}

/** A MAT-file as one sheet for each length of variable, the fullest first. A row vector counts as a column. */
export function buildMatGrids({ arrays, texts, skipped }: MatFile): Grid[] {
  const variables: MatVariable[] = [
    ...Array.from(texts, ([name, cells]) => ({ name, length: cells.length, width: 1, cells })),
    ...Array.from(arrays, ([name, { rows, columns, data: cells }]) =>
      rows === 1 ? { name, length: columns, width: 1, cells } : { name, length: rows, width: columns, cells },
    ),
  ].filter(({ cells }) => cells.length > 0);
  if (arrays.size === 0 || variables.length === 0) {
    throw createImportError(
      'no-table',
      'The MAT-file contains no numeric arrays.',
      'Save the series as plain vectors, not as a table or object.',
    );
  }
  const notes = skipped.length > 0 ? [`Left out ${formatList(skipped, 8)}: only real arrays and text are read.`] : [];
  const countCells = (group: readonly MatVariable[]): number => group.reduce((sum, { cells }) => sum + cells.length, 0);
  return [...Map.groupBy(variables, ({ length }) => length)]
    .sort((a, b) => countCells(b[1]) - countCells(a[1]))
    .map(([length, group]) => createMatGrid(length, group, notes));
}
