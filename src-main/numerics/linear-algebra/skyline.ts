/** Symmetric matrices in skyline (variable-band) storage. Their Cholesky factor has the same envelope. */
import { buildMatrix, crossProduct, type Matrix } from './matrix.ts';

export interface Envelope {
  /** By row, the first stored column. Rows are stored from there to the diagonal. */
  readonly firstColumns: Int32Array;
  /** Element (i, j), for j ≤ i, is at `offsets[i] + j`. */
  readonly offsets: Int32Array;
  readonly elementCount: number;
}

export interface Skyline extends Envelope {
  readonly data: Float64Array;
}

export function createEnvelope(firstColumns: Int32Array): Envelope {
  const offsets = new Int32Array(firstColumns.length);
  let elementCount = 0;
  for (let i = 0; i < firstColumns.length; i++) {
    offsets[i] = elementCount - firstColumns[i];
    elementCount += i - firstColumns[i] + 1;
  }
  return { firstColumns, offsets, elementCount };
}

export function createSkyline({ firstColumns, offsets, elementCount }: Envelope): Skyline {
  return { firstColumns, offsets, elementCount, data: new Float64Array(elementCount) };
}

/** Adds the symmetric `block` to the rows and columns `indices`, which are distinct and inside the envelope. */
export function addSymmetricBlock({ offsets, data }: Skyline, indices: Int32Array, block: Matrix): void {
  const size = indices.length;
  for (let a = 0; a < size; a++) {
    const offset = offsets[indices[a]];
    for (let b = 0; b < size; b++) if (indices[b] <= indices[a]) data[offset + indices[b]] += block.data[a * size + b];
  }
}

/** Overwrites A with the lower triangular L in A = L L′. False if A is not positive definite. */
export function factoriseSkylineInPlace({ firstColumns, offsets, data }: Skyline): boolean {
  for (let i = 0; i < firstColumns.length; i++) {
    const first = firstColumns[i];
    const rowI = offsets[i];
    for (let j = first; j <= i; j++) {
      const rowJ = offsets[j];
      let rest = data[rowI + j];
      for (let k = Math.max(first, firstColumns[j]); k < j; k++) rest -= data[rowI + k] * data[rowJ + k];
      if (j < i) data[rowI + j] = rest / data[rowJ + j];
      else if (rest > 0) data[rowI + i] = Math.sqrt(rest);
      else return false;
    }
  }
  return true;
}

/** log det A from A's Cholesky factor. */
export function computeSkylineLogDeterminant({ offsets, data }: Skyline): number {
  let total = 0;
  for (let i = 0; i < offsets.length; i++) total += Math.log(data[offsets[i] + i]);
  return 2 * total;
}

/** Overwrites b with L⁻¹b. The elements of b before `start` are zero. */
export function substituteForward({ firstColumns, offsets, data }: Skyline, b: Float64Array, start = 0): void {
  for (let i = start; i < b.length; i++) {
    const offset = offsets[i];
    let rest = b[i];
    for (let k = Math.max(start, firstColumns[i]); k < i; k++) rest -= data[offset + k] * b[k];
    b[i] = rest / data[offset + i];
  }
}

/** Overwrites b with L′⁻¹b. */
export function substituteBackward({ firstColumns, offsets, data }: Skyline, b: Float64Array): void {
  for (let i = b.length - 1; i >= 0; i--) {
    const offset = offsets[i];
    const value = (b[i] /= data[offset + i]);
    for (let k = firstColumns[i]; k < i; k++) b[k] -= data[offset + k] * value;
  }
}

/** The matrix of u′A⁻¹v for each pair of `vectors`, from A's Cholesky factor. It overwrites the vectors. */
export function computeInverseForms(factor: Skyline, vectors: readonly Float64Array[]): Matrix {
  const size = factor.offsets.length;
  let minStart = size;
  for (const vector of vectors) {
    const start = vector.findIndex((value) => value !== 0);
    if (start < 0) continue;
    substituteForward(factor, vector, start);
    minStart = Math.min(minStart, start);
  }
  return crossProduct(buildMatrix(size - minStart, vectors.length, (i, j) => vectors[j][minStart + i]));
}

/** The elements of A⁻¹ inside the envelope, from A's Cholesky factor (Takahashi, Fagan and Chen 1973). */
export function computeSelectedInverse(factor: Skyline): Skyline {
  const { firstColumns, offsets, data } = factor;
  const size = firstColumns.length;
  const selected = createSkyline(factor);
  const inverse = selected.data;
  // The rows below the diagonal that reach column j, descending.
  const rows = new Int32Array(size);
  const [multipliers, sums] = [new Float64Array(size), new Float64Array(size)];
  let rowCount = 0;
  for (let j = size - 1; j >= 0; j--) {
    const pivot = data[offsets[j] + j];
    const previousCount = rowCount;
    rowCount = 0;
    for (let a = 0; a < previousCount; a++) {
      const i = rows[a];
      if (firstColumns[i] > j) continue;
      multipliers[rowCount] = data[offsets[i] + j] / pivot;
      sums[rowCount] = 0;
      rows[rowCount++] = i;
    }
    let diagonal = 1 / (pivot * pivot);
    for (let a = 0; a < rowCount; a++) {
      const offset = offsets[rows[a]];
      const multiplier = multipliers[a];
      let total = sums[a] + inverse[offset + rows[a]] * multiplier;
      for (let b = a + 1; b < rowCount; b++) {
        const element = inverse[offset + rows[b]];
        total += element * multipliers[b];
        sums[b] += element * multiplier;
      }
      inverse[offset + j] = -total;
      diagonal += total * multiplier;
    }
    inverse[offsets[j] + j] = diagonal;
    rows[rowCount++] = j;
  }
  return selected;
}
