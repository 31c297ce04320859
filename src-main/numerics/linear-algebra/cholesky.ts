import { at, columnMatrix, dot, identity, zeros, type Matrix } from './matrix.ts';

/**
 * The lower triangular L with L L′ = A, or undefined if A is not positive definite. A pivot below `tolerance` times
 * its diagonal element counts as zero, so the result does not depend on the variables' units.
 */
export function cholesky(a: Matrix, tolerance = 1e-13): Matrix | undefined {
  const n = a.rows;
  const factor = zeros(n, n);
  for (let i = 0; i < n; i++) for (let j = 0; j <= i; j++) factor.data[i * n + j] = at(a, i, j);
  return choleskyInPlace(factor, tolerance) ? factor : undefined;
}

/**
 * As `cholesky`, for a matrix that is positive definite by construction.
 * @param description Names the matrix in the error message.
 * @throws {RangeError} If it is not positive definite.
 */
export function requireCholesky(a: Matrix, description: string, tolerance?: number): Matrix {
  const factor = cholesky(a, tolerance);
  if (!factor) throw new RangeError(`The ${a.rows} × ${a.columns} ${description} is not positive definite.`);
  return factor;
}

/** As `cholesky`, but it overwrites the lower triangle and allocates nothing, so it suits a bootstrap. False if it fails. */
export function choleskyInPlace({ rows: n, data }: Matrix, tolerance = 1e-13): boolean {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = data[i * n + j];
      for (let k = 0; k < j; k++) rest -= data[i * n + k] * data[j * n + k];
      if (i === j && !(rest > tolerance * data[i * n + i])) return false;
      data[i * n + j] = i === j ? Math.sqrt(rest) : rest / data[j * n + j];
    }
  }
  return true;
}

/** X in L X = B, or in L′X = B if `transposed`, for lower triangular L. */
export function solveLower(lower: Matrix, b: Matrix, transposed = false): Matrix {
  const { rows: n, columns: m } = b;
  const x = b.data.slice();
  for (let step = 0; step < n; step++) {
    const i = transposed ? n - 1 - step : step;
    for (let k = transposed ? i + 1 : 0; k < (transposed ? n : i); k++) {
      const weight = transposed ? at(lower, k, i) : at(lower, i, k);
      for (let j = 0; j < m; j++) x[i * m + j] -= weight * x[k * m + j];
    }
    for (let j = 0; j < m; j++) x[i * m + j] /= at(lower, i, i);
  }
  return { rows: n, columns: m, data: x };
}

/** A⁻¹B from A's Cholesky factor; A⁻¹ if B is left out. */
export function choleskySolve(lower: Matrix, b: Matrix = identity(lower.rows)): Matrix {
  return solveLower(lower, solveLower(lower, b), true);
}

/** A⁻¹b from A's Cholesky factor. */
export function solveVector(lower: Matrix, b: Float64Array): Float64Array {
  return choleskySolve(lower, columnMatrix(b)).data;
}

/** x′A⁻¹x from A's Cholesky factor: a Wald statistic, if A is the covariance of x. */
export function inverseQuadraticForm(lower: Matrix, x: ArrayLike<number>): number {
  const { data } = solveLower(lower, columnMatrix(x instanceof Float64Array ? x : Float64Array.from(x)));
  return dot(data, data);
}

/** log det A from A's Cholesky factor. */
export function choleskyLogDeterminant(lower: Matrix): number {
  let total = 0;
  for (let i = 0; i < lower.rows; i++) total += 2 * Math.log(Math.abs(at(lower, i, i)));
  return total;
}
