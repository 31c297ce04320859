/** Standard errors and Wald tests of a linear fit's coefficients, under each covariance estimator. */
import { computeFTail, studentTCdf, studentTQuantile } from '../../numerics/distributions/distributions.ts';
import { cholesky, choleskySolve, inverseQuadraticForm, solveLower } from '../../numerics/linear-algebra/cholesky.ts';
import {
  buildMatrix,
  dot,
  identity,
  multiply,
  multiplyVector,
  sandwich,
  scaleMatrix,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { addScaledVector } from '../../numerics/linear-algebra/vectors.ts';
import { weightedGram } from '../../numerics/optimization/quantile-kernels.ts';
import { estimateCorrectedCovariance } from './cosine-inference.ts';
import { bartlettCovariance } from './hac.ts';
import type { LinearFit } from './linear-model.ts';

/**
 * `robust` is White's HC1 and `jackknife` is HC3. `likelihood` is the inverse information of a fit whose errors have
 * variance 1. `newey-west` has no degrees-of-freedom factor; its `offsets` are the rows' positions in time, from 0, so
 * that rows on either side of a gap keep their distance.
 */
export type CovarianceEstimator =
  | { readonly type: 'classical' | 'likelihood' | 'robust' | 'jackknife' | 'cosine' }
  | { readonly type: 'newey-west'; readonly lags: number; readonly offsets: ArrayLike<number> };

export interface CoefficientEstimate {
  readonly value: number;
  /** NaN, like the rest, if the covariance estimator is degenerate for this coefficient. */
  readonly standardError: number;
  readonly degreesOfFreedom: number;
  /** Two-sided, against zero. */
  readonly pValue: number;
}

export interface FTest {
  readonly statistic: number;
  /** Of the numerator and the denominator. */
  readonly degreesOfFreedom: readonly [number, number];
  readonly pValue: number;
}

export interface CoefficientInference {
  getEstimate(index: number): CoefficientEstimate;
  /** Tests R b = r; undefined if the covariance of R b is singular. Default r: zero. */
  testRestrictions(restrictions: Matrix, values?: Float64Array): FTest | undefined;
  /** Tests that these coefficients are all zero. */
  testExclusion(indices: readonly number[]): FTest | undefined;
}

/** Student's t with this many degrees of freedom is normal to six digits. */
const limitDegreesOfFreedom = 1e8;
const blockRowCount = 2048;

export function createFTest(statistic: number, numerator: number, denominator: number): FTest {
  const pValue = computeFTail(statistic, numerator, denominator);
  return { statistic, degreesOfFreedom: [numerator, denominator], pValue };
}

/** The diagonal of D (D′D)⁻¹ D′. */
export function computeLeverages({ design, crossFactor }: LinearFit): Float64Array {
  const { rows, columns } = design;
  const inverse = transpose(solveLower(crossFactor, identity(columns)));
  const leverages = new Float64Array(rows);
  for (let start = 0; start < rows; start += blockRowCount) {
    const block = multiply(sliceRows(design, start, Math.min(rows, start + blockRowCount)), inverse);
    for (let i = 0, offset = 0; i < block.rows; i++) {
      let total = 0;
      for (let j = 0; j < columns; j++, offset++) total += block.data[offset] * block.data[offset];
      leverages[start + i] = total;
    }
  }
  return leverages;
}

function computeScoreCovariance(fit: LinearFit, estimator: CovarianceEstimator, errorVariance: number): Matrix {
  const { design, residuals } = fit;
  const { rows, columns } = design;
  if (estimator.type === 'newey-west') {
    const { offsets, lags } = estimator;
    const scores = zeros(offsets[rows - 1] + 1, columns);
    for (let i = 0; i < rows; i++)
      for (let j = 0; j < columns; j++)
        scores.data[offsets[i] * columns + j] = design.data[i * columns + j] * residuals[i];
    return bartlettCovariance(scores, lags, 1);
  }
  const variances = estimator.type === 'jackknife' ? computeLeverages(fit) : new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    const complement = 1 - variances[i];
    if (estimator.type === 'robust') variances[i] = (residuals[i] ** 2 * rows) / (rows - columns);
    // A row with a dummy of its own has a residual of zero, which says nothing of its variance.
    else variances[i] = complement < 1e-8 ? errorVariance : (residuals[i] / complement) ** 2;
  }
  return weightedGram(design, variances);
}

export function createCoefficientInference(fit: LinearFit, estimator: CovarianceEstimator): CoefficientInference {
  const { rows, columns } = fit.design;
  const errorVariance = estimator.type === 'likelihood' ? 1 : dot(fit.residuals, fit.residuals) / (rows - columns);
  const bread = choleskySolve(fit.crossFactor);
  const degreesOfFreedom = estimator.type === 'likelihood' ? limitDegreesOfFreedom : rows - columns;
  const fullCovariance = ['classical', 'likelihood', 'cosine'].includes(estimator.type)
    ? scaleMatrix(bread, errorVariance)
    : sandwich(bread, computeScoreCovariance(fit, estimator, errorVariance));
  const estimateCovariance = (restrictions: Matrix): ReturnType<typeof estimateCorrectedCovariance> =>
    estimator.type === 'cosine'
      ? estimateCorrectedCovariance(fit, restrictions)
      : { covariance: sandwich(restrictions, fullCovariance), degreesOfFreedom };
  const buildSelection = (indices: readonly number[]): Matrix =>
    buildMatrix(indices.length, columns, (i, j) => Number(indices[i] === j));

  function testRestrictions(
    restrictions: Matrix,
    values: Float64Array = new Float64Array(restrictions.rows),
  ): FTest | undefined {
    const q = restrictions.rows;
    const estimate = q > 0 ? estimateCovariance(restrictions) : undefined;
    const factor = estimate && cholesky(estimate.covariance, 1e-13);
    if (!factor) return undefined;
    const wald = inverseQuadraticForm(
      factor,
      addScaledVector(multiplyVector(restrictions, fit.coefficients), values, -1),
    );
    const denominator = estimate.degreesOfFreedom - (estimator.type === 'cosine' ? q - 1 : 0);
    if (!(denominator > 0)) return undefined;
    return createFTest((wald * denominator) / (q * estimate.degreesOfFreedom), q, denominator);
  }

  function getEstimate(index: number): CoefficientEstimate {
    const [value, estimate] = [fit.coefficients[index], estimateCovariance(buildSelection([index]))];
    if (!estimate) return { value, standardError: NaN, degreesOfFreedom: NaN, pValue: NaN };
    const standardError = Math.sqrt(estimate.covariance.data[0]);
    const pValue = 2 * studentTCdf(-Math.abs(value / standardError), estimate.degreesOfFreedom);
    return { value, standardError, degreesOfFreedom: estimate.degreesOfFreedom, pValue };
  }

  return { getEstimate, testRestrictions, testExclusion: (indices) => testRestrictions(buildSelection(indices)) };
}

export function computeConfidenceInterval(estimate: CoefficientEstimate, confidence: number): [number, number] {
  const halfWidth = studentTQuantile((1 + confidence) / 2, estimate.degreesOfFreedom) * estimate.standardError;
  return [estimate.value - halfWidth, estimate.value + halfWidth];
}
