/** Linear changes of variables in homogeneous polynomials, and the generalised Sylvester equation in them. */
import { addMatrixProduct, multiply, sliceRows, transpose, zeros, type Matrix } from '../linear-algebra/matrix.ts';
import { countMonomials, getMonomialBasis } from './monomials.ts';

const maxDoublings = 40;
/** Matrix products are fastest if the number of columns is a multiple of this. */
const columnMultiple = 4;

/** The symmetric tensors of derivatives, with a row for each monomial and a column for each polynomial. */
function convertToTensors({ rows, columns, data }: Matrix, variableCount: number, degree: number): Matrix {
  const { size, factorials } = getMonomialBasis(variableCount, degree);
  const width = Math.ceil(rows / columnMultiple) * columnMultiple;
  const tensors = zeros(size, width);
  for (let i = 0; i < rows; i++)
    for (let t = 0; t < size; t++) tensors.data[t * width + i] = data[i * columns + t] * factorials[t];
  return tensors;
}

function convertToPolynomials({ columns, data }: Matrix, count: number, variableCount: number, degree: number): Matrix {
  const { size, factorials } = getMonomialBasis(variableCount, degree);
  const polynomials = zeros(count, size);
  for (let i = 0; i < count; i++)
    for (let t = 0; t < size; t++) polynomials.data[i * size + t] = data[t * columns + i] / factorials[t];
  return polynomials;
}

/** `length` is a multiple of `columnMultiple`, by which the loop is unrolled. */
function copyRow(source: Float64Array, from: number, target: Float64Array, to: number, length: number): void {
  for (let k = 0; k < length; k += columnMultiple) {
    target[to + k] = source[from + k];
    target[to + k + 1] = source[from + k + 1];
    target[to + k + 2] = source[from + k + 2];
    target[to + k + 3] = source[from + k + 3];
  }
}

/**
 * Transforms one index at a time. In between, the tensors are symmetric in the old indices and in the new ones, and only
 * distinct elements are computed: a row for each pair of an old monomial and a new one.
 * @param adjoint New variables × old variables.
 * @param stages Memory that calls of the same dimensions share. The result is its last element.
 */
function transformTensors(tensors: Matrix, degree: number, adjoint: Matrix, stages: Matrix[] = []): Matrix {
  const { rows: newCount, columns: oldCount } = adjoint;
  const width = tensors.columns;
  const slab = zeros(oldCount, width);
  for (let done = 0; done < degree; done++) {
    const { lowerSize: oldSize, productIndices: oldIndices } = getMonomialBasis(oldCount, degree - done);
    const { lowerSize: doneSize, size: nextSize, productIndices: starts } = getMonomialBasis(newCount, done + 1);
    const [source, gathered] = [tensors.data, slab.data];
    stages[done]?.data.fill(0);
    const next = (stages[done] ??= zeros(oldSize * nextSize, width));
    for (let t = 0; t < oldSize; t++) {
      for (let s = 0; s < doneSize; s++) {
        for (let j = 0; j < oldCount; j++)
          copyRow(source, (oldIndices[j * oldSize + t] * doneSize + s) * width, gathered, j * width, width);
        // The products of monomial s with each variable up to its first are consecutive.
        const [start, end] = [starts[s], s + 1 < doneSize ? starts[s + 1] : nextSize];
        const leadingRows = { rows: end - start, columns: oldCount, data: adjoint.data };
        addMatrixProduct(leadingRows, slab, sliceRows(next, t * nextSize + start, t * nextSize + end));
      }
    }
    tensors = next;
  }
  return tensors;
}

/**
 * The polynomials p(M y) in y.
 * @param polynomials If they have more variables than M has rows, the further variables are set to zero.
 */
export function substituteVariables(polynomials: Matrix, degree: number, substitution: Matrix): Matrix {
  const { rows: oldCount, columns: newCount } = substitution;
  if (degree > 0 && oldCount * newCount === 0) return zeros(polynomials.rows, countMonomials(newCount, degree));
  const tensors = transformTensors(convertToTensors(polynomials, oldCount, degree), degree, transpose(substitution));
  return convertToPolynomials(tensors, polynomials.rows, newCount, degree);
}

function computeFrobeniusNorm({ data }: Matrix): number {
  let total = 0;
  for (let i = 0; i < data.length; i++) total += data[i] * data[i];
  return Math.sqrt(total);
}

/**
 * Solves X(y) = D(y) + K X(C y) for polynomials X, which is the generalised Sylvester equation X = D + K X (C ⊗ … ⊗ C)
 * on symmetric tensors. By doubling: X ← X + K X(C y), K ← K², C ← C². That converges, quadratically, if
 * ρ(K) ρ(C)^degree < 1; the result is undefined otherwise.
 * @param constant D. If it has more variables than C, the further variables are set to zero.
 */
export function solveSymmetricSylvester(k: Matrix, c: Matrix, constant: Matrix, degree: number): Matrix | undefined {
  const sum = convertToTensors(constant, c.rows, degree);
  let left = zeros(sum.columns, sum.columns);
  for (let i = 0; i < k.rows; i++)
    for (let j = 0; j < k.rows; j++) left.data[j * sum.columns + i] = k.data[i * k.rows + j];
  let right = transpose(c);
  const stages: Matrix[] = [];
  for (let step = 0; step < maxDoublings; step++) {
    const [leftNorm, rightNorm] = [computeFrobeniusNorm(left), computeFrobeniusNorm(right)];
    const remainder = leftNorm * rightNorm ** degree;
    if (remainder < 1e-15) return convertToPolynomials(sum, k.rows, c.rows, degree);
    if (!Number.isFinite(remainder)) return undefined;
    addMatrixProduct(
      degree > 0 ? transformTensors(sum, degree, right, stages) : { ...sum, data: sum.data.slice() },
      left,
      sum,
    );
    [left, right] = [multiply(left, left), multiply(right, right)];
  }
  return undefined;
}
