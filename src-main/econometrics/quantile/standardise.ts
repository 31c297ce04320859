/** A regression in the form that the solvers work on, so that neither units nor origins affect them. */
import { AnalysisError } from '../../contract/errors.ts';
import { cholesky, solveVector } from '../../numerics/linear-algebra/cholesky.ts';
import {
  at,
  buildMatrix,
  columnMatrix,
  crossProduct,
  dot,
  sandwich,
  scaleMatrix,
  sliceRows,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import {
  orderStatistic,
  rescaleRows,
  subtractFittedValues,
  sumColumnDeviations,
  weightedGram,
  type WeightedRows,
} from '../../numerics/optimization/quantile-kernels.ts';
import { mean, range } from '../../numerics/statistics.ts';

/** No value may be missing. The intercept, if any, is a first column of ones. */
export interface RegressionData {
  readonly x: Matrix;
  readonly y: Float64Array;
  /** Not negative. Default: all 1. */
  readonly weights?: Float64Array;
  /** Column names, for error messages. */
  readonly names?: readonly string[];
}

/**
 * The rows with positive weight. Weights have mean 1; columns have unit scale, and are centred if there is an
 * intercept.
 */
export interface StandardisedRegression extends WeightedRows {
  readonly hasIntercept: boolean;
  readonly centres: Float64Array;
  readonly scales: Float64Array;
  readonly responseCentre: number;
  /** X′WX / n, and its Cholesky factor. */
  readonly gram: Matrix;
  readonly gramFactor: Matrix;
}

/** A column counts as collinear when the earlier columns leave less than this share of its variance unexplained. */
const collinearityTolerance = 1e-12;

/**
 * @param overwrite Saves a copy of X, for a caller that has no more use for it.
 * @throws {AnalysisError} `too-few-observations` or `collinear-regressors`.
 */
export function standardise(data: RegressionData, { overwrite = false } = {}): StandardisedRegression {
  const { columns } = data.x;
  if (data.weights?.some((weight) => !(weight >= 0)))
    throw new RangeError('data.weights contains a negative or NaN value.');
  const rows = listWeightedRows(data);
  if (rows.length <= columns) throw createTooFewRowsError(rows.length, columns);
  const { centres, scales, hasIntercept } = computeColumnMoments(data.x, rows);
  const x = overwrite ? sliceRows(data.x, 0, rows.length) : zeros(rows.length, columns);
  rescaleRows(data.x, rows, { centres, scales }, x.data);
  const [y, weights] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  for (let i = 0; i < rows.length; i++) {
    y[i] = data.y[rows[i]];
    weights[i] = data.weights?.[rows[i]] ?? 1;
  }
  const meanWeight = mean(weights);
  const responseCentre = hasIntercept ? orderStatistic(y, 0.5) : 0;
  for (let i = 0; i < rows.length; i++) {
    y[i] -= responseCentre;
    weights[i] /= meanWeight;
  }
  const gram = scaleMatrix(weightedGram(x, weights), 1 / rows.length);
  const gramFactor = cholesky(gram, collinearityTolerance);
  if (!gramFactor) throw createCollinearityError(gram, hasIntercept, data.names);
  return { x, y, weights, hasIntercept, centres, scales, responseCentre, gram, gramFactor };
}

function listWeightedRows({ x, weights }: RegressionData): Int32Array {
  const rows = new Int32Array(x.rows);
  let count = 0;
  for (let i = 0; i < x.rows; i++) if (weights?.[i] !== 0) rows[count++] = i;
  return rows.subarray(0, count);
}

type Moments = Pick<StandardisedRegression, 'centres' | 'scales' | 'hasIntercept'>;

/** A column that is constant but for rounding gets an infinite scale, and so becomes zero. */
function computeColumnMoments(x: Matrix, rows: Int32Array, hasIntercept = at(x, rows[0], 0) === 1): Moments {
  // Sums about the first row do not cancel, however far from zero the column lies.
  const origin = new Float64Array(x.columns).map((_, j) => (hasIntercept ? at(x, rows[0], j) : 0));
  const { sums, squares } = sumColumnDeviations(x, rows, origin);
  if (hasIntercept && squares[0] !== 0) return computeColumnMoments(x, rows, false);
  const shifts = sums.map((total) => (hasIntercept ? total / rows.length : 0));
  const scales = squares.map((total, j) => {
    const scale = Math.sqrt(total / rows.length - shifts[j] ** 2);
    return scale > 1e-13 * Math.abs(origin[j]) ? scale : Infinity;
  });
  const centres = origin.map((value, j) => value + shifts[j]);
  if (hasIntercept) [centres[0], scales[0]] = [0, 1];
  return { centres, scales, hasIntercept };
}

/** A change in the standardised coefficients converted to the original units. */
export function unstandardiseChange({ centres, scales }: StandardisedRegression, change: Float64Array): Float64Array {
  const result = change.map((value, j) => value / scales[j]);
  result[0] -= dot(result, centres);
  return result;
}

export function unstandardiseCoefficients(problem: StandardisedRegression, coefficients: Float64Array): Float64Array {
  const result = unstandardiseChange(problem, coefficients);
  result[0] += problem.responseCentre;
  return result;
}

/** The inverse of `unstandardiseCoefficients`. */
export function standardiseCoefficients(
  { centres, scales, responseCentre }: StandardisedRegression,
  coefficients: Float64Array,
): Float64Array {
  const result = coefficients.map((value, j) => value * scales[j]);
  result[0] += dot(coefficients, centres) - responseCentre;
  return result;
}

/** The matrix T of `unstandardiseChange`. */
export function buildUnstandardiseMatrix({ centres, scales }: StandardisedRegression): Matrix {
  return buildMatrix(
    scales.length,
    scales.length,
    (i, j) => (Number(i === j) - (i === 0 ? centres[j] : 0)) / scales[j],
  );
}

/** T V T′ */
export function unstandardiseCovariance(problem: StandardisedRegression, covariance: Matrix): Matrix {
  const basis = buildUnstandardiseMatrix(problem);
  return sandwich(basis, covariance);
}

export function computeRegressionResiduals({ x, y }: RegressionData, coefficients: Float64Array): Float64Array {
  return subtractFittedValues(x, y, coefficients);
}

/** n⁻¹ Σ wᵢ ψᵢ xᵢ */
export function computeMeanScore({ x, weights }: StandardisedRegression, scores: Float64Array): Float64Array {
  const weighted = new Float64Array(scores.length);
  for (let i = 0; i < weighted.length; i++) weighted[i] = (weights[i] * scores[i]) / x.rows;
  return crossProduct(columnMatrix(weighted), x).data;
}

/** Weighted least squares, in standardised coefficients. */
export function solveStandardisedLeastSquares(problem: StandardisedRegression, y = problem.y): Float64Array {
  return solveVector(problem.gramFactor, computeMeanScore(problem, y));
}

function createTooFewRowsError(rows: number, columns: number): AnalysisError {
  return new AnalysisError({
    code: 'too-few-observations',
    message: `A regression with ${columns} coefficients needs more than ${columns} complete rows; there are ${rows}.`,
    remedy: 'Use a longer sample, or fewer predictors and categories.',
  });
}

/** Names the first column that is a linear combination of earlier columns, and those columns. */
function createCollinearityError(gram: Matrix, hasIntercept: boolean, names: readonly string[] = []): AnalysisError {
  const factoriseLeadingBlock = (size: number): Matrix | undefined =>
    cholesky(
      buildMatrix(size, size, (i, j) => at(gram, i, j)),
      collinearityTolerance,
    );
  let [collinearIndex, upperBound, factor] = [0, gram.rows, zeros(0, 0)];
  while (upperBound - collinearIndex > 1) {
    const middle = (collinearIndex + upperBound) >> 1;
    const found = factoriseLeadingBlock(middle);
    if (found) [collinearIndex, factor] = [middle, found];
    else upperBound = middle;
  }
  const loadings = solveVector(
    factor,
    new Float64Array(collinearIndex).map((_, j) => at(gram, collinearIndex, j)),
  );
  const formatName = (j: number): string => (names[j] ? `"${names[j]}"` : `number ${j + 1}`);
  const parts = range(Number(hasIntercept), collinearIndex - 1).filter((j) => Math.abs(loadings[j]) > 1e-5);
  const state = parts.length > 0 ? `an exact combination of ${parts.map(formatName).join(', ')}` : 'constant';
  return new AnalysisError({
    code: 'collinear-regressors',
    message: `The predictor ${formatName(collinearIndex)} is ${state} in the rows used, so the regressors are collinear and its coefficient is not identified.`,
    remedy: 'Leave it out, or use a sample in which it varies independently of the other predictors.',
  });
}
