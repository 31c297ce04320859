/** Logit and probit. */
import { AnalysisError } from '../../contract/errors.ts';
import { normalCdf, normalLogDensity } from '../../numerics/distributions/distributions.ts';
import { leastSquares } from './least-squares.ts';
import {
  at,
  buildMatrix,
  column,
  columnMatrix,
  crossProduct,
  dot,
  multiplyVector,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { listDominantCoefficients, maximiseConcave } from '../../numerics/optimization/newton.ts';
import { isConstant } from '../../numerics/statistics.ts';
import { maxAbsoluteValue } from '../../numerics/linear-algebra/vectors.ts';

export interface BinaryFit {
  readonly coefficients: Float64Array;
  /** The inverse of the information. */
  readonly covariance: Matrix;
  readonly probabilities: Float64Array;
  readonly logLikelihood: number;
}

export function logistic(index: number): number {
  return 1 / (1 + Math.exp(-index));
}

/** log F(z) for a symmetric distribution F, with its derivative and minus its second derivative. */
type LogProbability = (z: number) => readonly [value: number, slope: number, curvature: number];

const logProbabilities = {
  logit: (z) => [Math.min(z, 0) - Math.log1p(Math.exp(-Math.abs(z))), logistic(-z), logistic(z) * logistic(-z)],
  probit(z) {
    // Below −30 the normal distribution function nears underflow, and its asymptotic series is exact to 1e-8.
    const value = z < -30 ? normalLogDensity(z) + Math.log((1 - 1 / z ** 2 + 3 / z ** 4) / -z) : Math.log(normalCdf(z));
    const slope = Math.exp(normalLogDensity(z) - value);
    return [value, slope, slope * (slope + z)];
  },
} satisfies Record<string, LogProbability>;

export type BinaryLink = keyof typeof logProbabilities;

export function computeBinaryProbability(index: number, link: BinaryLink): number {
  return link === 'logit' ? logistic(index) : normalCdf(index);
}

/** The log likelihood, with the regression whose normal equations are its score and information. */
export function lineariseBinaryModel(
  { x, y }: { readonly x: Matrix; readonly y: Float64Array },
  coefficients: Float64Array,
  link: BinaryLink,
): { logLikelihood: number; design: Matrix; residuals: Float64Array } {
  const roots = new Float64Array(x.rows);
  let logLikelihood = 0;
  const residuals = multiplyVector(x, coefficients).map((index, i) => {
    const sign = 2 * y[i] - 1;
    const [value, slope, curvature] = logProbabilities[link](sign * index);
    logLikelihood += value;
    roots[i] = Math.sqrt(curvature);
    return roots[i] > 0 ? (sign * slope) / roots[i] : 0;
  });
  return { logLikelihood, design: buildMatrix(x.rows, x.columns, (i, j) => roots[i] * at(x, i, j)), residuals };
}

/**
 * Maximum likelihood for P(y = 1) = F(x′b), with F logistic or normal. X must include any constant column, and no NaN.
 * @param names Of the regressors, for messages.
 * @throws {AnalysisError} `not-binary`, `collinear-regressors`, `too-few-observations`, `separation` or `not-converged`.
 */
export function fitBinaryModel(x: Matrix, y: Float64Array, link: BinaryLink, names: readonly string[] = []): BinaryFit {
  if (isConstant(y) || y.some((value) => value !== 0 && value !== 1)) throw createNotBinaryError(link);
  // Called only to throw `collinear-regressors` with the regressor's name.
  leastSquares(x, columnMatrix(y), names);
  const columns = Array.from({ length: x.columns }, (_, j) => column(x, j));
  const scales = columns.map((values) => Math.sqrt(dot(values, values) / x.rows));
  const unit = buildMatrix(x.rows, x.columns, (i, j) => at(x, i, j) / scales[j]);
  const outcome = maximiseConcave(x.columns, (coefficients) => {
    const { logLikelihood, design, residuals } = lineariseBinaryModel({ x: unit, y }, coefficients, link);
    return {
      logLikelihood,
      score: crossProduct(design, columnMatrix(residuals)).data,
      information: crossProduct(design),
    };
  });
  if (!outcome.converged) {
    const { direction } = outcome;
    if (!direction || !isSeparating(multiplyVector(unit, direction), y)) throw createNotConvergedError(link);
    const separatingColumns = listDominantCoefficients(direction).filter((j) => !isConstant(columns[j]));
    throw createSeparationError(
      separatingColumns.map((j) => names[j] ?? `regressor ${j + 1}`),
      link,
    );
  }
  return {
    coefficients: outcome.coefficients.map((value, j) => value / scales[j]),
    covariance: buildMatrix(x.columns, x.columns, (i, j) => at(outcome.covariance, i, j) / (scales[i] * scales[j])),
    probabilities: multiplyVector(unit, outcome.coefficients).map((index) => computeBinaryProbability(index, link)),
    logLikelihood: outcome.logLikelihood,
  };
}

/** Whether an index is never negative for a one and never positive for a zero (Albert and Anderson 1984). */
function isSeparating(index: Float64Array, y: Float64Array): boolean {
  const slack = 1e-3 * maxAbsoluteValue(index);
  return index.every((value, i) => (2 * y[i] - 1) * value >= -slack);
}

function createNotBinaryError(link: BinaryLink): AnalysisError {
  return new AnalysisError({
    code: 'not-binary',
    message: `The response of a ${link} must be binary: every value must be 0 or 1, and both must occur.`,
    remedy: 'Recode the outcome, or use a sample in which both values occur.',
  });
}

function createSeparationError(names: readonly string[], link: BinaryLink): AnalysisError {
  return new AnalysisError({
    code: 'separation',
    message: `The ${link} has no finite estimate: ${names.length > 1 ? 'a combination of ' : ''}${names.join(', ')} predicts the outcome perfectly in some or all rows (separation).`,
    remedy: 'Leave that predictor out, merge its rare categories, or use more data.',
  });
}

function createNotConvergedError(link: BinaryLink): AnalysisError {
  return new AnalysisError({
    code: 'not-converged',
    message: `The maximum likelihood estimation of the ${link} did not converge.`,
    remedy: 'Remove predictors that are nearly collinear or have extreme outliers.',
  });
}
