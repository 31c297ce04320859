/** Matrices that are built from blocks. */
import { sum } from '../statistics.ts';
import { at, buildMatrix, row, zeros, type Matrix } from './matrix.ts';
import { concatenate } from './vectors.ts';

/** [top; bottom] */
export function stackMatrixRows(top: Matrix, bottom: Matrix): Matrix {
  return { rows: top.rows + bottom.rows, columns: top.columns, data: concatenate([top.data, bottom.data]) };
}

/** [A 0; 0 B] for the blocks [A, B], which need not be square. */
export function buildBlockDiagonal(blocks: readonly Matrix[]): Matrix {
  const result = zeros(sum(blocks.map(({ rows }) => rows)), sum(blocks.map(({ columns }) => columns)));
  let [firstRow, firstColumn] = [0, 0];
  for (const block of blocks) {
    for (let i = 0; i < block.rows; i++) row(result, firstRow + i).set(row(block, i), firstColumn);
    [firstRow, firstColumn] = [firstRow + block.rows, firstColumn + block.columns];
  }
  return result;
}

/** [A 0], with this many columns. */
export function padColumns(a: Matrix, columns: number): Matrix {
  return buildBlockDiagonal([a, zeros(0, columns - a.columns)]);
}

/** A ⊗ B */
export function computeKroneckerProduct(a: Matrix, b: Matrix): Matrix {
  return buildMatrix(
    a.rows * b.rows,
    a.columns * b.columns,
    (i, j) => at(a, Math.floor(i / b.rows), Math.floor(j / b.columns)) * at(b, i % b.rows, j % b.columns),
  );
}
