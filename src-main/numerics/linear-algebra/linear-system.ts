import { zeros, type Matrix } from './matrix.ts';

/** A pivot below this share of the largest element of its equilibrated column is rounding error. */
const pivotTolerance = 1e-14;

/** target[from…to) −= factor · source[from…to), for two rows of `data` that start at these offsets. */
function subtractRow(
  data: Float64Array,
  target: number,
  source: number,
  factor: number,
  from: number,
  to: number,
): void {
  for (let j = from; j < to; j++) data[target + j] -= factor * data[source + j];
}

/**
 * X in A X = B, by Gaussian elimination with row equilibration and partial pivoting. It skips zero multipliers, so it is
 * fast on sparse matrices. Undefined if A is singular or not finite.
 */
export function solveLinearSystem(a: Matrix, b: Matrix): Matrix | undefined {
  const [size, width] = [a.rows, a.rows + b.columns];
  const data = new Float64Array(size * width);
  const offsets = new Int32Array(size);
  const columnScales = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    let largest = 0;
    for (let j = 0; j < size; j++) largest = Math.max(largest, Math.abs(a.data[i * size + j]));
    const offset = (offsets[i] = i * width);
    for (let j = 0; j < size; j++) {
      data[offset + j] = a.data[i * size + j] / largest;
      columnScales[j] = Math.max(columnScales[j], Math.abs(data[offset + j]));
    }
    for (let j = 0; j < b.columns; j++) data[offset + size + j] = b.data[i * b.columns + j] / largest;
  }
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) if (Math.abs(data[offsets[i] + k]) > Math.abs(data[offsets[best] + k])) best = i;
    const pivotRow = offsets[best];
    offsets[best] = offsets[k];
    offsets[k] = pivotRow;
    const pivot = data[pivotRow + k];
    if (!(Math.abs(pivot) > pivotTolerance * columnScales[k])) return undefined;
    for (let j = k + 1; j < width; j++) data[pivotRow + j] /= pivot;
    for (let i = k + 1; i < size; i++) {
      const factor = data[offsets[i] + k];
      if (factor !== 0) subtractRow(data, offsets[i], pivotRow, factor, k + 1, width);
    }
  }
  const solution = zeros(size, b.columns);
  for (let k = size - 1; k >= 0; k--) {
    for (let j = k + 1; j < size; j++) {
      const factor = data[offsets[k] + j];
      if (factor !== 0) subtractRow(data, offsets[k], offsets[j], factor, size, width);
    }
    solution.data.set(data.subarray(offsets[k] + size, offsets[k] + width), k * b.columns);
  }
  return solution;
}
