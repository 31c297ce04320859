/**
 * Blocked kernels for samplers that factorise a large matrix in every draw. They work in place with upper factors and
 * have no tolerance for rank: cholesky.ts is for matrices that may be singular.
 */
import { bindKernel } from '../native.ts';
import { zeros, type Matrix } from './matrix.ts';

type Doubles = Float64Array;
const gramKernel =
  bindKernel<
    [rows: number, columns: number, chunk: number, x: Doubles, weights: Doubles, gram: Doubles, work: Doubles]
  >('computeWeightedGram');
const factorKernel = bindKernel<[rows: number, columns: number, a: Doubles]>('factoriseAugmented');
const solveKernel =
  bindKernel<[size: number, step: number, columns: number, transposed: 0 | 1, u: Doubles, b: Doubles]>('solveUpper');

/** This many weighted rows stay in the cache. */
const chunkRows = 64;
let workspace = new Float64Array(0);

/**
 * X′ diag(weights) X, in half the operations of a general product. Default weights: 1.
 * @param gram It is overwritten with the result.
 */
export function computeWeightedGram(
  x: Matrix,
  weights: Float64Array = new Float64Array(x.rows).fill(1),
  gram: Matrix = zeros(x.columns, x.columns),
): Matrix {
  if (workspace.length < chunkRows * x.columns) workspace = new Float64Array(chunkRows * x.columns);
  gramKernel(x.rows, x.columns, chunkRows, x.data, weights, gram.data, workspace);
  return gram;
}

/**
 * Turns [S X], with S = U′U square and U upper triangular, into [U U′⁻¹X].
 * @returns log det S, or NaN if S is not positive definite.
 */
export function factoriseInPlace({ rows, columns, data }: Matrix): number {
  return factorKernel(rows, columns, data);
}

/** Overwrites B with U⁻¹B, or U′⁻¹B if `transposed`, and returns it. U is the leading `b.rows` square of `upper`. */
export function solveUpperInPlace(upper: Matrix, b: Matrix, transposed = false): Matrix {
  solveKernel(b.rows, upper.columns, b.columns, transposed ? 1 : 0, upper.data, b.data);
  return b;
}
