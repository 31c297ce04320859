/**
 * Leading eigenpairs of positive semidefinite Hermitian matrices, by Lanczos's iteration with reorthogonalisation.
 * A batch of problems advances together, so that one matrix product multiplies the vectors of all of them.
 * It is meant for sample moments: an exactly repeated eigenvalue is certain to be found with its multiplicity only if
 * the matrix has few distinct eigenvalues.
 * A matrix of complex vectors has two rows for each: its real part, and then its imaginary part.
 */
import { bindKernel } from '../native.ts';
import { Random } from '../random/random.ts';
import { sum } from '../statistics.ts';
import type { Eigen } from './eigen.ts';
import { crossProduct, sliceColumns, sliceRows, zeros, type Matrix } from './matrix.ts';

export interface HermitianBatch {
  /** The order of the matrices. */
  readonly dimension: number;
  /** For each problem, the order of the leading block of its matrix that is decomposed. */
  readonly sizes: readonly number[];
  /** Adds to `products`, which holds zeros, each vector times the matrix of the problem with that index. */
  multiply(vectors: Matrix, problemIndices: readonly number[], products: Matrix): void;
}

export interface EigenCounts {
  readonly valueCount: number;
  /** At most `valueCount`, and at most the size of each problem. */
  readonly vectorCount: number;
}

export interface LeadingEigen {
  /** `valueCount` of them, descending; zero past the size of the problem. */
  readonly values: Float64Array;
  /** `vectorCount` orthonormal complex vectors, whose phases are arbitrary. */
  readonly vectors: Matrix;
}

interface Iteration {
  readonly index: number;
  readonly size: number;
  /** The Lanczos vectors, one after another. */
  basis: Float64Array;
  /** The tridiagonal projection of the matrix. The last element of `offDiagonal` is the norm of the residual. */
  readonly diagonal: number[];
  readonly offDiagonal: number[];
  /** Bounds on the overlap of the last vector, and of the one before it, with any earlier vector. */
  overlapBound: number;
  previousOverlapBound: number;
  /** An estimate of the matrix's norm. */
  matrixNorm: number;
}

/** Bounds on ‖A v − λ v‖ / λ. The error of an eigenvalue is of the order of its square. */
const [valueTolerance, vectorTolerance] = [3e-6, 1e-12];
/** Relative to the largest eigenvalue, a residual of this size is rounding error. */
const roundingTolerance = 1e-14;
/** Vectors that overlap by less than the root of the machine epsilon give the eigenvalues to rounding (Simon 1984). */
const maxOverlap = 1e-9;

const orthonormaliseKernel =
  bindKernel<[size: number, index: number, isFull: 0 | 1, basis: Float64Array, overlap: Float64Array]>(
    'orthonormaliseLanczosVector',
  );
const tridiagonalKernel =
  bindKernel<[n: number, count: number, elements: Float64Array, values: Float64Array, vectors: Float64Array]>(
    'tridiagonalEigen',
  );
const overlap = new Float64Array(1);

/** Writes a vector, cut to the problem's size, at the end of the basis. */
function appendVector(iteration: Iteration, index: number, vector: Float64Array): void {
  const [dimension, start] = [vector.length / 2, index * vector.length];
  if (iteration.basis.length < start + vector.length) {
    const extended = new Float64Array(Math.max(32 * vector.length, 2 * start));
    extended.set(iteration.basis);
    iteration.basis = extended;
  }
  const { basis, size } = iteration;
  basis.set(vector, start);
  for (let i = start + size; i < start + dimension; i++) basis[i] = basis[i + dimension] = 0;
}

/** The fixed pseudo-random vector that starts a Krylov space at this index of the basis. */
function drawStartVector(index: number, dimension: number): Float64Array {
  return new Random(index, 'lanczos').normals(2 * dimension);
}

/** Starts a Krylov space from `vector`, orthogonal to the basis so far. */
function startSubspace(iteration: Iteration, vector: Float64Array): void {
  appendVector(iteration, iteration.diagonal.length, vector);
  orthonormaliseKernel(vector.length / 2, iteration.diagonal.length, 1, iteration.basis, overlap);
}

/**
 * @param product The matrix times the last vector of the basis.
 * @param isAlwaysFull Eigenvectors need a basis that is orthogonal to rounding. Eigenvalues do not.
 */
function advanceIteration(iteration: Iteration, product: Float64Array, isAlwaysFull: boolean): void {
  const { diagonal, offDiagonal, size, overlapBound, previousOverlapBound } = iteration;
  const [dimension, index] = [product.length / 2, diagonal.length + 1];
  appendVector(iteration, index, product);
  let norm = orthonormaliseKernel(dimension, index, isAlwaysFull ? 1 : 0, iteration.basis, overlap);
  diagonal.push(overlap[0]);
  const previousNorm = offDiagonal.at(-1) ?? 0;
  const matrixNorm = (iteration.matrixNorm = Math.max(iteration.matrixNorm, overlap[0] + norm + previousNorm));
  // Overlaps follow the three-term recurrence. Both of its vectors must be reorthogonalised to end their growth.
  const nextBound = (matrixNorm * (overlapBound + Number.EPSILON) + previousNorm * previousOverlapBound) / norm;
  const isSecondOfPair = overlapBound === 0 && previousOverlapBound > 0;
  const isFull = isAlwaysFull || isSecondOfPair || !(nextBound < maxOverlap);
  if (isFull && !isAlwaysFull) norm *= orthonormaliseKernel(dimension, index, 1, iteration.basis, overlap);
  iteration.previousOverlapBound = overlapBound;
  iteration.overlapBound = isFull ? 0 : nextBound;
  const isInvariant = norm <= roundingTolerance * matrixNorm;
  offDiagonal.push(isInvariant ? 0 : norm);
  if (isInvariant && index < size) startSubspace(iteration, drawStartVector(index, dimension));
}

function decomposeProjection({ diagonal, offDiagonal }: Iteration, count: number): Eigen {
  const size = diagonal.length;
  const [values, vectors] = [new Float64Array(size), zeros(size, Math.min(count, size))];
  tridiagonalKernel(size, vectors.columns, new Float64Array(diagonal.concat(offDiagonal)), values, vectors.data);
  return { values, vectors };
}

/**
 * A Krylov space holds one eigenvector of a repeated eigenvalue. So once the basis has spanned an invariant subspace,
 * the iteration continues until it finds another whose trace, and hence every eigenvalue, is at most `smallestValue`.
 */
function mayOmitEigenvalue(
  { diagonal, offDiagonal }: Iteration,
  smallestValue: number,
  roundingError: number,
): boolean {
  const threshold = Math.max(valueTolerance * smallestValue, roundingError);
  const ends = offDiagonal.flatMap((norm, i) => (norm <= threshold ? [i + 1] : []));
  if (ends.length === 0) return false;
  return ends.at(-1) !== diagonal.length || sum(diagonal.slice(ends.at(-2) ?? 0)) > smallestValue + threshold;
}

function hasConverged(iteration: Iteration, { values, vectors }: Eigen, counts: EigenCounts): boolean {
  const stepCount = iteration.diagonal.length;
  if (stepCount === iteration.size) return true;
  const roundingError = roundingTolerance * values[0];
  for (let j = 0; j < counts.valueCount; j++) {
    const residual = iteration.offDiagonal[stepCount - 1] * vectors.data[(stepCount - 1) * vectors.columns + j];
    const tolerance = j < counts.vectorCount ? vectorTolerance : valueTolerance;
    if (Math.abs(residual) > Math.max(tolerance * values[j], roundingError)) return false;
  }
  return !mayOmitEigenvalue(iteration, values[counts.valueCount - 1], roundingError);
}

function buildRitzPairs({ basis }: Iteration, dimension: number, projected: Eigen, counts: EigenCounts): LeadingEigen {
  const values = new Float64Array(counts.valueCount);
  values.set(projected.values.subarray(0, counts.valueCount));
  const weights = sliceColumns(projected.vectors, 0, counts.vectorCount);
  const { data } = crossProduct(weights, { rows: weights.rows, columns: 2 * dimension, data: basis });
  return { values, vectors: { rows: 2 * counts.vectorCount, columns: dimension, data } };
}

/**
 * Returns a function that solves a batch, and reuses its memory for the next. The starting vector is pseudo-random and
 * fixed, so the result depends on the matrices alone.
 */
export function createLanczosSolver(counts: EigenCounts): (batch: HermitianBatch) => LeadingEigen[] {
  let bases: Float64Array[] = [];
  let start: Float64Array = new Float64Array(0);
  return ({ dimension, sizes, multiply }) => {
    if (start.length !== 2 * dimension) start = drawStartVector(0, dimension);
    const iterations = sizes.map((size, index): Iteration => {
      const iteration = {
        index,
        size,
        basis: bases[index] ?? new Float64Array(0),
        diagonal: [],
        offDiagonal: [],
        overlapBound: 0,
        previousOverlapBound: 0,
        matrixNorm: 0,
      };
      startSubspace(iteration, start);
      return iteration;
    });
    const [vectors, products] = [zeros(2 * sizes.length, dimension), zeros(2 * sizes.length, dimension)];
    const getVector = (data: Float64Array, i: number): Float64Array =>
      data.subarray(2 * i * dimension, 2 * (i + 1) * dimension);
    const results: LeadingEigen[] = [];
    // A test of convergence costs as much as several steps.
    let nextTestStep = Math.max(3 * counts.valueCount + 1, counts.vectorCount > 0 ? 2 * counts.vectorCount + 18 : 0);
    for (let step = 1, active = iterations; active.length > 0; step++) {
      active.forEach(({ basis }, i) => vectors.data.set(getVector(basis, step - 1), 2 * i * dimension));
      products.data.fill(0);
      const indices = active.map(({ index }) => index);
      multiply(sliceRows(vectors, 0, 2 * active.length), indices, sliceRows(products, 0, 2 * active.length));
      const isTestStep = step === nextTestStep;
      if (isTestStep) nextTestStep += Math.max(3, step >> 3);
      active = active.filter((iteration, i) => {
        advanceIteration(iteration, getVector(products.data, i), counts.vectorCount > 0);
        if (!isTestStep && step < iteration.size) return true;
        const projected = decomposeProjection(iteration, counts.valueCount);
        if (!hasConverged(iteration, projected, counts)) return true;
        results[iteration.index] = buildRitzPairs(iteration, dimension, projected, counts);
        return false;
      });
    }
    bases = iterations.map(({ basis }) => basis);
    return results;
  };
}
