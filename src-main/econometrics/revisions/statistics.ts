/** Descriptive statistics and tests of data revisions. Series run over consecutive periods, with NaN where a release is missing. */
import {
  at,
  buildMatrix,
  columnMatrix,
  scaleMatrix,
  selectRows,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import {
  correlation,
  covariance,
  isConstant,
  mean,
  dropMissing,
  standardDeviation,
  sum,
  variance,
} from '../../numerics/statistics.ts';
import { computeTwoSidedPValue, estimateCovariance, type VarianceEstimator } from '../evaluation/inference.ts';
import { computeWaldPValue } from '../regression/wald-test.ts';
import { computeAutocorrelations, demeanWithZeroFill, listLjungBoxTests } from '../time-series/autocorrelation.ts';

/** With fewer observations than this, nothing is tested. */
export const minRevisionCount = 12;
export const ljungBoxLags = 4;

/** The later release less the earlier. A difference that is only rounding error is no revision. */
export function computeRevisions(earlier: Float64Array, later: Float64Array): Float64Array {
  return later.map((value, t) => {
    const change = value - earlier[t];
    return Math.abs(change) < 1e-11 * Math.abs(value) ? 0 : change;
  });
}

export interface RevisionMoments {
  readonly count: number;
  readonly mean: number | null;
  /** Divides by n − 1. */
  readonly sd: number | null;
  /** At lag 1. */
  readonly autocorrelation: number | null;
}

export function computeSeriesMoments(values: Float64Array): RevisionMoments {
  const present = dropMissing(values);
  const count = present.length;
  return {
    count,
    mean: count > 0 ? mean(present) : null,
    sd: count > 1 ? standardDeviation(present) : null,
    autocorrelation: count > 2 && !isConstant(present) ? computeAutocorrelations(values, 1)[0] : null,
  };
}

function isTestable(values: Float64Array): boolean {
  const present = dropMissing(values);
  return present.length >= minRevisionCount && !isConstant(present);
}

export interface RevisionTestResult {
  readonly statistic: number;
  readonly pValue: number;
}

/** Null if the series is too short or constant. */
export function runLjungBoxTest(values: Float64Array, lags = ljungBoxLags): RevisionTestResult | null {
  return isTestable(values) ? listLjungBoxTests(values, lags)[lags - 1] : null;
}

/**
 * The covariance of the column sums of `scores`, which are zero where `values` are missing. Newey–West keeps those rows,
 * which preserves the lags between the others; the cosine transform needs rows of equal variance, and drops them.
 */
function estimateSumCovariance(scores: Matrix, values: Float64Array, estimator: VarianceEstimator): Matrix {
  const rows = estimator.cosineCount
    ? selectRows(
        scores,
        [...values.keys()].filter((t) => !Number.isNaN(values[t])),
      )
    : scores;
  return scaleMatrix(estimateCovariance(rows, estimator), rows.rows);
}

/** The mean over its long-run standard error. Null if the series is too short or constant. */
export function runZeroMeanTest(values: Float64Array, estimator: VarianceEstimator): RevisionTestResult | null {
  if (!isTestable(values)) return null;
  const [sumVariance] = estimateSumCovariance(columnMatrix(demeanWithZeroFill(values)), values, estimator).data;
  const statistic = sum(dropMissing(values)) / Math.sqrt(sumVariance);
  return { statistic, pValue: computeTwoSidedPValue(statistic, estimator) };
}

/** Both series, missing wherever either is. */
function maskUnpaired(x: Float64Array, y: Float64Array): [Float64Array, Float64Array] {
  return [
    x.map((value, t) => (Number.isNaN(y[t]) ? NaN : value)),
    y.map((value, t) => (Number.isNaN(x[t]) ? NaN : value)),
  ];
}

/** Over the periods that both have; null if there are under three, or one is constant. */
export function pairwiseCorrelation(x: Float64Array, y: Float64Array): number | null {
  const [first, second] = maskUnpaired(x, y).map(dropMissing);
  return first.length < 3 || isConstant(first) || isConstant(second) ? null : correlation(first, second);
}

export interface RevisionRegression {
  readonly intercept: number;
  readonly slope: number;
  readonly slopeStandardError: number;
  /** Of b = 0, two-sided. */
  readonly slopePValue: number;
  /** Wald's statistic of a = b = 0, and its p-value. */
  readonly statistic: number;
  readonly pValue: number;
}

/**
 * The regression of Mankiw and Shapiro (1986), revision(t) = a + b release(t) + e(t), with a long-run covariance.
 * If revisions are news the earlier release cannot predict them, so a = b = 0 with that as the regressor. If they remove
 * noise they are unrelated to the later release, so a = b = 0 with that one.
 *
 * With the regressor centred, X′X is diagonal and the constant is the mean revision; a = b = 0 is the same hypothesis.
 * @returns Null if there are too few revisions, either series is constant, or the fit is exact.
 */
export function fitRevisionRegression(
  revisions: Float64Array,
  release: Float64Array,
  estimator: VarianceEstimator,
): RevisionRegression | null {
  const [y, x] = maskUnpaired(revisions, release);
  if (!isTestable(y) || !isTestable(x)) return null;
  const [ys, xs] = [dropMissing(y), dropMissing(x)];
  const n = ys.length;
  const slope = covariance(xs, ys) / variance(xs);
  const regressor = demeanWithZeroFill(x);
  const residuals = demeanWithZeroFill(y).map((value, t) => value - slope * regressor[t]);
  if (standardDeviation(residuals) < 1e-9 * standardDeviation(ys)) return null;
  // The cosine covariance imposes the null, a slope of zero: fitted residuals understate it in short samples.
  const errors = estimator.cosineCount ? demeanWithZeroFill(y) : residuals;
  const scores = buildMatrix(y.length, 2, (t, j) => errors[t] * (j === 0 ? 1 : regressor[t]));
  const omega = estimateSumCovariance(scores, y, estimator);
  const [s00, s01, s11] = [at(omega, 0, 0), at(omega, 0, 1), at(omega, 1, 1)];
  const sumOfSquares = (n - 1) * variance(xs);
  // X′y, whose quadratic form in Ω⁻¹ is Wald's statistic.
  const [g0, g1] = [sum(ys), slope * sumOfSquares];
  const statistic = (g0 ** 2 * s11 - 2 * g0 * g1 * s01 + g1 ** 2 * s00) / (s00 * s11 - s01 ** 2);
  if (!(statistic >= 0 && Number.isFinite(statistic))) return null;
  const slopeStandardError = Math.sqrt(s11) / sumOfSquares;
  return {
    intercept: mean(ys) - slope * mean(xs),
    slope,
    slopeStandardError,
    slopePValue: computeTwoSidedPValue(slope / slopeStandardError, estimator),
    statistic,
    pValue: computeWaldPValue(statistic, 2, estimator),
  };
}
