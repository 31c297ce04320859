/** Matrix division and decompositions of MATLAB values. */
import { LuDecomposition, Matrix as DenseMatrix, SingularValueDecomposition } from 'ml-matrix';
import { spendSteps } from './budget.ts';
import { createOperationError, createRaisedError, createSubsetError } from './errors.ts';
import { buildArray, describeValue, getShape, simplifyArray, toMatrix, type Value } from './values.ts';

/** Accounts for a decomposition of it. The iterative ones would not terminate on elements that are not finite. */
export function toDenseMatrix(value: Value): DenseMatrix {
  const { rows, columns, data } = toMatrix(value);
  if (data.length === 0) throw createSubsetError('linear algebra on an empty MATLAB matrix');
  if (!data.every((element) => Math.abs(element) < 1e150))
    throw createRaisedError(`The matrix, ${describeValue(value)}, has an element that is not finite.`);
  spendSteps((rows * columns * Math.min(rows, columns)) / 4);
  return DenseMatrix.from1DArray(rows, columns, data);
}

export function toSquareMatrix(value: Value): DenseMatrix {
  const matrix = toDenseMatrix(value);
  if (matrix.isSquare()) return matrix;
  throw createOperationError(`A square matrix is required, but this is ${describeValue(value)}.`);
}

export function fromDenseMatrix(matrix: DenseMatrix): Value {
  return simplifyArray(buildArray(matrix, (i) => matrix.get(i % matrix.rows, Math.floor(i / matrix.rows))));
}

/** `a \ b`: the least-squares solution if `a` has more rows than columns. */
export function solveLinearSystem(a: Value, b: Value): Value {
  if (getShape(a).rows !== getShape(b).rows)
    throw createOperationError(`The operands of a matrix division are ${describeValue(a)} and ${describeValue(b)}.`);
  const [left, right] = [a, b].map(toDenseMatrix);
  spendSteps((left.size * right.columns) / 4);
  if (left.rows < left.columns) throw createSubsetError('the MATLAB division of an underdetermined system');
  if (!left.isSquare()) return fromDenseMatrix(new SingularValueDecomposition(left).solve(right));
  const decomposition = new LuDecomposition(left);
  if (decomposition.isSingular()) throw createRaisedError(`The matrix, ${describeValue(a)}, is singular.`);
  return fromDenseMatrix(decomposition.solve(right));
}
