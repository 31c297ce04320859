/** Products with a few rows of a matrix. Penalised solvers store one regressor in each row, and use few at a time. */
import { zeros, type Matrix } from './matrix.ts';
import { bindKernel } from '../native.ts';

type Rows = [rows: number, columns: number, count: number, matrix: Float64Array, chosen: Int32Array];
const productsKernel =
  bindKernel<[...Rows, vector: Float64Array, scale: number, out: Float64Array]>('chosenRowProducts');
const combinationKernel = bindKernel<[...Rows, weights: Float64Array, out: Float64Array]>('combineChosenRows');
const sumsKernel = bindKernel<[...Rows, sets: number, bounds: Int32Array, out: Float64Array]>('sumRowSets');

/** Sets out[j] to `scale` times the product of row j and `vector`, for each chosen j. */
export function computeRowProducts(
  matrix: Matrix,
  chosen: Int32Array,
  vector: Float64Array,
  scale: number,
  out: Float64Array,
): void {
  productsKernel(matrix.rows, matrix.columns, chosen.length, matrix.data, chosen, vector, scale, out);
}

/** Σ weights[j] · (row j) over the chosen j, written to `out`. */
export function combineRows(
  matrix: Matrix,
  chosen: Int32Array,
  weights: Float64Array,
  out: Float64Array = new Float64Array(matrix.columns),
): Float64Array {
  combinationKernel(matrix.rows, matrix.columns, chosen.length, matrix.data, chosen, weights, out);
  return out;
}

/** Row s of the result is the sum of the rows `chosen[bounds[s]]` to `chosen[bounds[s + 1] − 1]`. */
export function sumRowSets(matrix: Matrix, chosen: Int32Array, bounds: Int32Array): Matrix {
  const out = zeros(bounds.length - 1, matrix.columns);
  sumsKernel(matrix.rows, matrix.columns, chosen.length, matrix.data, chosen, out.rows, bounds, out.data);
  return out;
}

/** The matrix with these rows, each of `length` elements. */
export function stackRows(rows: readonly Float64Array[], length: number): Matrix {
  const matrix = zeros(rows.length, length);
  rows.forEach((values, j) => matrix.data.set(values, j * length));
  return matrix;
}
