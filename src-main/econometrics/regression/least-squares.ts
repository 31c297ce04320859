import { AnalysisError } from '../../contract/errors.ts';
import { inverseQuadraticForm, solveLower } from '../../numerics/linear-algebra/cholesky.ts';
import { add, buildMatrix, dot, multiply, transpose, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { concatenate } from '../../numerics/linear-algebra/vectors.ts';

export interface LeastSquaresFit {
  /** One row for each regressor, one column for each response. */
  readonly coefficients: Matrix;
  readonly residuals: Matrix;
  /** Lower triangular, with L L′ = X′X: `choleskySolve` turns it into (X′X)⁻¹. */
  readonly crossFactor: Matrix;
  /** Rows less regressors. */
  readonly degreesOfFreedom: number;
}

/**
 * A regressor is collinear if its norm, after projecting out the preceding regressors, is below this share of its
 * original norm.
 */
const collinearityTolerance = 1e-9;

/**
 * One Householder step, in place: zeroes column j below row j, and applies the same reflection to the later columns.
 * @param work Columns of `rows` elements, one after another. The zeros are not stored.
 * @returns The norm of column j from row j on.
 */
function reflectColumns(work: Float64Array, rows: number, j: number): number {
  const start = j * rows;
  let squares = 0;
  for (let i = j; i < rows; i++) squares += work[start + i] * work[start + i];
  const length = Math.sqrt(squares);
  if (length === 0) return 0;
  const pivot = work[start + j] > 0 ? -length : length;
  work[start + j] -= pivot;
  for (let offset = start + rows; offset < work.length; offset += rows) {
    let product = 0;
    for (let i = j; i < rows; i++) product += work[start + i] * work[offset + i];
    const weight = product / (pivot * work[start + j]);
    for (let i = j; i < rows; i++) work[offset + i] += weight * work[start + i];
  }
  work[start + j] = pivot;
  return length;
}

/**
 * The upper triangular R of X = Q R, for X of any rank. A regression of some columns of R on others has the coefficients
 * and the residual cross products of the same regression in X.
 */
export function computeTriangularFactor(x: Matrix): Matrix {
  const [work, size] = [transpose(x).data, Math.min(x.rows, x.columns)];
  for (let j = 0; j < size; j++) reflectColumns(work, x.rows, j);
  return buildMatrix(size, x.columns, (i, j) => (i <= j ? work[j * x.rows + i] : 0));
}

/** Reflects the first `count` columns of `work`. @throws {AnalysisError} `collinear-regressors`. */
function triangulariseRegressors(work: Float64Array, rows: number, count: number, names: readonly string[]): void {
  for (let j = 0; j < count; j++) {
    let squares = 0;
    for (let i = j * rows; i < (j + 1) * rows; i++) squares += work[i] * work[i];
    if (!(reflectColumns(work, rows, j) > collinearityTolerance * Math.sqrt(squares)))
      throw createCollinearityError(names[j], j);
  }
}

/**
 * Returns a function that gives E′E for the regression of Y on the chosen columns of X, without its coefficients.
 * That function throws as `leastSquares` does.
 */
export function createSubsetRegression(
  x: Matrix,
  y: Matrix,
  names: readonly string[],
): (columns: readonly number[]) => Matrix {
  const { rows } = x;
  const [regressors, responses] = [transpose(x).data, transpose(y).data];
  const buffer = new Float64Array(regressors.length + responses.length);
  return (columns) => {
    const count = columns.length;
    if (rows <= count) throw createTooFewObservationsError(rows, count);
    const work = buffer.subarray(0, (count + y.columns) * rows);
    for (let j = 0; j < count; j++)
      for (let i = 0; i < rows; i++) work[j * rows + i] = regressors[columns[j] * rows + i];
    work.set(responses, count * rows);
    triangulariseRegressors(
      work,
      rows,
      count,
      columns.map((j) => names[j]),
    );
    // Below the first `count` rows, the reflected responses are an orthogonal transformation of the residuals.
    const getResiduals = (j: number): Float64Array => work.subarray((count + j) * rows + count, (count + j + 1) * rows);
    return buildMatrix(y.columns, y.columns, (i, j) => dot(getResiduals(i), getResiduals(j)));
  };
}

/**
 * Minimises ‖Y − X B‖ by Householder QR. X must include any constant column, and no NaN.
 * @param names Of the regressors, for the message about collinearity.
 * @throws {AnalysisError} `too-few-observations` or `collinear-regressors`.
 */
export function leastSquares(x: Matrix, y: Matrix, names: readonly string[] = []): LeastSquaresFit {
  const { rows, columns: regressors } = x;
  if (rows <= regressors) throw createTooFewObservationsError(rows, regressors);
  // The columns of X and then those of Y, one after another.
  const work = concatenate([transpose(x).data, transpose(y).data]);
  triangulariseRegressors(work, rows, regressors, names);
  const crossFactor = buildMatrix(regressors, regressors, (i, j) => (j <= i ? work[i * rows + j] : 0));
  const rotated = buildMatrix(regressors, y.columns, (i, j) => work[(regressors + j) * rows + i]);
  const coefficients = solveLower(crossFactor, rotated, true);
  const residuals = add(y, multiply(x, coefficients), -1);
  return { coefficients, residuals, crossFactor, degreesOfFreedom: rows - regressors };
}

/** x′(X′X)⁻¹x: the variance of a fitted value at x, in units of the error variance. */
export function leverage(fit: LeastSquaresFit, x: Float64Array): number {
  return inverseQuadraticForm(fit.crossFactor, x);
}

function createTooFewObservationsError(rows: number, regressors: number): AnalysisError {
  return new AnalysisError({
    code: 'too-few-observations',
    message: `A regression with ${regressors} coefficients has only ${rows} complete observations.`,
    remedy: 'Use a longer sample, or fewer lags and predictors.',
  });
}

function createCollinearityError(name: string | undefined, index: number): AnalysisError {
  return new AnalysisError({
    code: 'collinear-regressors',
    message: `The regressor ${name ?? `number ${index + 1}`} is constant or collinear: it is an exact linear combination of the preceding regressors.`,
    remedy: 'Leave it out, or use a sample in which it varies on its own.',
  });
}
