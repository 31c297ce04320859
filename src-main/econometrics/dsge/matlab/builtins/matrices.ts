/** Matrix decompositions. */
import { LuDecomposition, pseudoInverse, SingularValueDecomposition } from 'ml-matrix';
import { cholesky } from '../../../../numerics/linear-algebra/cholesky.ts';
import { buildMatrix, transpose } from '../../../../numerics/linear-algebra/matrix.ts';
import { ExpectationsSolver, type Root } from '../../../../numerics/state-space/rational-expectations.ts';
import { range } from '../../../../numerics/statistics.ts';
import { createRaisedError } from '../errors.ts';
import { transposeValue } from '../gather.ts';
import { fromDenseMatrix, toDenseMatrix, toSquareMatrix } from '../linear-algebra.ts';
import {
  createColumn,
  createComplex,
  describeValue,
  emptyArray,
  fromMatrix,
  simplifyArray,
  toArray,
  toMatrix,
  type Value,
} from '../values.ts';
import { defineBuiltin, defineUnary, type Builtins } from './define.ts';

/** The solver works in complex numbers, but code tests `imag(x) == 0`: a root that is its own conjugate must be real. */
function pairWithConjugate({ real, imaginary, modulus }: Root, roots: readonly Root[]): Omit<Root, 'modulus'> {
  const getDistance = (other: Root): number => Math.hypot(other.real - real, other.imaginary + imaginary);
  const partner = roots.reduce((best, other) => (getDistance(other) < getDistance(best) ? other : best));
  if (Math.abs(imaginary) <= 1e-12 * modulus) return { real, imaginary: 0 };
  return { real: (real + partner.real) / 2, imaginary: (imaginary - partner.imaginary) / 2 };
}

/**
 * The roots of x(t) = A x(t − 1), whose solver limits its iterations. Ascending if A is symmetric; otherwise the order
 * is unspecified, as in MATLAB.
 */
function computeEigenvalues(value: Value): Value {
  const matrix = toSquareMatrix(value);
  const { rows } = matrix;
  const jacobian = buildMatrix(rows, 2 * rows, (i, j) => (j < rows ? Number(i === j) : -matrix.get(i, j - rows)));
  const system = { jacobian, lagged: Int32Array.from(range(0, rows - 1)), led: new Int32Array(0) };
  const { roots } = new ExpectationsSolver(system).solveWithRoots(1);
  if (roots.length !== rows || !roots.every(({ modulus }) => Number.isFinite(modulus)))
    throw createRaisedError(`The eigenvalues of ${describeValue(value)} could not be computed.`);
  const sorted = roots
    .map((root) => pairWithConjugate(root, roots))
    .sort((a, b) => a.real - b.real || b.imaginary - a.imaginary);
  const [real, imaginary] = (['real', 'imaginary'] as const).map((part) =>
    toArray(createColumn(sorted.map((root) => root[part]))),
  );
  return matrix.isSymmetric() ? simplifyArray(real) : createComplex(real, imaginary);
}

export const matrixBuiltins: Builtins = {
  det: defineUnary((value) => new LuDecomposition(toSquareMatrix(value)).determinant),
  pinv: defineUnary((value) => fromDenseMatrix(pseudoInverse(toDenseMatrix(value)))),
  eig: defineUnary(computeEigenvalues),
  svd: defineUnary((value) => {
    const matrix = toDenseMatrix(value);
    const { diagonal } = new SingularValueDecomposition(matrix, { autoTranspose: true });
    return createColumn(diagonal.slice(0, Math.min(matrix.rows, matrix.columns)));
  }),
  chol: defineBuiltin(1, 2, ([value, triangle], outputCount) => {
    toSquareMatrix(value);
    const lower = cholesky(toMatrix(triangle === 'lower' ? value : transposeValue(value)), 0);
    if (lower) return [fromMatrix(triangle === 'lower' ? lower : transpose(lower)), 0];
    if (outputCount > 1) return [emptyArray, 1];
    throw createRaisedError(`The argument of chol, ${describeValue(value)}, is not positive definite.`);
  }),
};
