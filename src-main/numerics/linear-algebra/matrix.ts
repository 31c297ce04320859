import { bindKernel } from '../native.ts';

/** A dense matrix stored by rows: element (i, j) is `data[i * columns + j]`. Plain data, so tasks can return it. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;
}

export function zeros(rows: number, columns: number): Matrix {
  return { rows, columns, data: new Float64Array(rows * columns) };
}

export function buildMatrix(rows: number, columns: number, element: (i: number, j: number) => number): Matrix {
  const data = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) data[i * columns + j] = element(i, j);
  return { rows, columns, data };
}

export function identity(size: number): Matrix {
  return buildMatrix(size, size, (i, j) => (i === j ? 1 : 0));
}

export function fromRows(rows: readonly ArrayLike<number>[]): Matrix {
  return buildMatrix(rows.length, rows[0]?.length ?? 0, (i, j) => rows[i][j]);
}

export function fromColumns(columns: readonly ArrayLike<number>[]): Matrix {
  return buildMatrix(columns[0]?.length ?? 0, columns.length, (i, j) => columns[j][i]);
}

/** A view of the values as a matrix of one column. */
export function columnMatrix(values: Float64Array): Matrix {
  return { rows: values.length, columns: 1, data: values };
}

export function toRows(matrix: Matrix): number[][] {
  return Array.from({ length: matrix.rows }, (_, i) => Array.from(row(matrix, i)));
}

export function at(matrix: Matrix, i: number, j: number): number {
  return matrix.data[i * matrix.columns + j];
}

/** A view: writing to it writes to the matrix. */
export function row(matrix: Matrix, i: number): Float64Array {
  return matrix.data.subarray(i * matrix.columns, (i + 1) * matrix.columns);
}

/** A copy. */
export function column(matrix: Matrix, j: number): Float64Array {
  const values = new Float64Array(matrix.rows);
  for (let i = 0; i < matrix.rows; i++) values[i] = at(matrix, i, j);
  return values;
}

/** A view of the rows from `start` up to, and not including, `end`. */
export function sliceRows(matrix: Matrix, start: number, end = matrix.rows): Matrix {
  const { columns } = matrix;
  return { rows: end - start, columns, data: matrix.data.subarray(start * columns, end * columns) };
}

/** A copy of the columns from `start` up to, and not including, `end`. */
export function sliceColumns(matrix: Matrix, start: number, end = matrix.columns): Matrix {
  const { rows, columns, data } = matrix;
  const sliced = zeros(rows, end - start);
  const target = sliced.data;
  for (let i = 0, cell = 0; i < rows; i++)
    for (let j = i * columns + start, stop = i * columns + end; j < stop; j++) target[cell++] = data[j];
  return sliced;
}

/** A copy of these rows, in this order. */
export function selectRows(matrix: Matrix, rows: ArrayLike<number>): Matrix {
  const selected = zeros(rows.length, matrix.columns);
  for (let i = 0; i < rows.length; i++) selected.data.set(row(matrix, rows[i]), i * matrix.columns);
  return selected;
}

export function transpose(matrix: Matrix): Matrix {
  const { rows, columns, data } = matrix;
  const flipped = zeros(columns, rows);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) flipped.data[j * rows + i] = data[i * columns + j];
  return flipped;
}

/** A + scale · B */
export function add(a: Matrix, b: Matrix, scale = 1): Matrix {
  if (a.rows !== b.rows || a.columns !== b.columns)
    throw new RangeError(`Cannot add a ${a.rows} × ${a.columns} matrix and a ${b.rows} × ${b.columns} matrix.`);
  const sum = zeros(a.rows, a.columns);
  for (let i = 0; i < sum.data.length; i++) sum.data[i] = a.data[i] + scale * b.data[i];
  return sum;
}

export function scaleMatrix(matrix: Matrix, scale: number): Matrix {
  const data = matrix.data.slice();
  for (let i = 0; i < data.length; i++) data[i] *= scale;
  return { ...matrix, data };
}

const addProduct =
  bindKernel<
    [rows: number, columns: number, inner: number, transposed: 0 | 1, a: Float64Array, b: Float64Array, c: Float64Array]
  >('addProduct');

/**
 * The number of columns to pad a matrix to in a hot loop. Products are fastest with a multiple of 4 that is not one of
 * 32, where the rows would compete for the same cache sets.
 */
export function roundUpToTile(columnCount: number): number {
  const padded = 4 * Math.ceil(columnCount / 4);
  return padded % 32 === 0 ? padded + 4 : padded;
}

/** A B */
export function multiply(a: Matrix, b: Matrix): Matrix {
  if (a.columns !== b.rows) throw new RangeError(`A B requires a.columns = b.rows; got ${a.columns} and ${b.rows}.`);
  const result = zeros(a.rows, b.columns);
  addMatrixProduct(a, b, result);
  return result;
}

/** sum += A B */
export function addMatrixProduct(a: Matrix, b: Matrix, sum: Matrix): void {
  addProduct(a.rows, b.columns, a.columns, 0, a.data, b.data, sum.data);
}

/** A′B */
export function crossProduct(a: Matrix, b: Matrix = a): Matrix {
  if (a.rows !== b.rows) throw new RangeError(`A′B requires a.rows = b.rows; got ${a.rows} and ${b.rows}.`);
  const result = zeros(a.columns, b.columns);
  addCrossProduct(a, b, result);
  return result;
}

/** sum += A′B */
export function addCrossProduct(a: Matrix, b: Matrix, sum: Matrix): void {
  addProduct(a.columns, b.columns, a.rows, 1, a.data, b.data, sum.data);
}

/** A Σ B′, where B is A unless it is given. */
export function sandwich(a: Matrix, middle: Matrix, b: Matrix = a): Matrix {
  return multiply(multiply(a, middle), transpose(b));
}

/** A x */
export function multiplyVector(a: Matrix, x: Float64Array): Float64Array {
  return multiply(a, columnMatrix(x)).data;
}

export function dot(x: ArrayLike<number>, y: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i] * y[i];
  return total;
}

export function concatenateMatrixColumns(left: Matrix, right: Matrix): Matrix {
  const { rows, columns, data } = zeros(left.rows, left.columns + right.columns);
  for (let t = 0, i = 0; t < rows; t++) {
    for (let j = 0; j < left.columns; j++) data[i++] = left.data[t * left.columns + j];
    for (let j = 0; j < right.columns; j++) data[i++] = right.data[t * right.columns + j];
  }
  return { rows, columns, data };
}
