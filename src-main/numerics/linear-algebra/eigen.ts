import { zeros, type Matrix } from './matrix.ts';
import { bindKernel } from '../native.ts';

export interface Eigen {
  /** All of them, descending. Each is exact to rounding in the largest, so a zero may come out slightly negative. */
  readonly values: Float64Array;
  /** Orthonormal columns, for the first values. Their signs are arbitrary. */
  readonly vectors: Matrix;
}

type Doubles = Float64Array;
const symmetricKernel =
  bindKernel<[n: number, count: number, a: Doubles, values: Doubles, vectors: Doubles]>('symmetricEigen');

/**
 * A = V diag(values) V′ for a symmetric matrix, of which only the lower triangle is read.
 * @param count The number of leading eigenvectors to compute; 0 is quickest.
 * @throws {RangeError} If an element is not finite.
 */
export function symmetricEigen({ rows, columns, data }: Matrix, count = rows): Eigen {
  if (rows !== columns) throw new RangeError(`Eigenvalues require a square matrix; this one is ${rows} × ${columns}.`);
  const values = new Float64Array(rows);
  const vectors = zeros(rows, count);
  symmetricKernel(rows, count, data.slice(), values, vectors.data);
  return { values, vectors };
}
