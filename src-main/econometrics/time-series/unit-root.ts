/** Tests of a unit root, and of stationarity, in one series without gaps. */
import { AnalysisError } from '../../contract/errors.ts';
import { cholesky, solveLower } from '../../numerics/linear-algebra/cholesky.ts';
import {
  at,
  buildMatrix,
  column,
  columnMatrix,
  crossProduct,
  dot,
  row,
  sliceColumns,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { addScaledVector, countUpTo, findMinIndex } from '../../numerics/linear-algebra/vectors.ts';
import { Random } from '../../numerics/random/random.ts';
import { dropMissing, range } from '../../numerics/statistics.ts';
import { createCoefficientInference, type CoefficientEstimate } from '../regression/coefficient-inference.ts';
import { getDefaultHacLags, longRunVariance } from '../regression/hac.ts';
import { buildLagMatrix, type LagTerm } from '../regression/lag-matrix.ts';
import { fitLinearModel, type LinearFit } from '../regression/linear-model.ts';
import { computeDickeyFullerPValue, computeKpssPValue, type Deterministic } from './unit-root-distributions.ts';

export interface UnitRootTest {
  readonly statistic: number;
  readonly pValue: number;
  /** Lagged differences, or Bartlett lags. */
  readonly lags: number;
}

export type LagCriterion = 'maic' | 'aic' | 'bic';

export function computeDifferences(values: Float64Array): Float64Array {
  return addScaledVector(values.subarray(1), values.subarray(0, -1), -1);
}

function listDeterministicTerms(deterministic: Deterministic | 'none', rowCount: number): LagTerm[] {
  if (deterministic === 'none') return [];
  return deterministic === 'constant' ? ['constant'] : ['constant', { values: Float64Array.from(range(1, rowCount)) }];
}

/** Divides each row by the standard deviation of the period that it explains. */
export function weighRows(matrix: Matrix, rows: readonly number[], variances?: Float64Array): Matrix {
  return variances
    ? buildMatrix(matrix.rows, matrix.columns, (i, j) => at(matrix, i, j) / Math.sqrt(variances[rows[i]]))
    : matrix;
}

/** y(t − 1), Δy(t − 1), …, Δy(t − lags), the deterministic terms and Δy(t), for t from lags + 1. */
function buildDickeyFullerMatrix(
  values: Float64Array,
  deterministic: Deterministic | 'none',
  lags: number,
  variances?: Float64Array,
): Matrix {
  const changes = computeDifferences(values);
  const rows = range(lags + 1, values.length - 1);
  const terms: LagTerm[] = [
    { values, lag: 1 },
    ...range(1, lags).map((lag) => ({ values: changes, lag: lag + 1 })),
    ...listDeterministicTerms(deterministic, values.length),
    { values: changes, lag: 1 },
  ];
  return weighRows(buildLagMatrix(terms, rows), rows, variances);
}

function createDeterministicError(): AnalysisError {
  return new AnalysisError({
    code: 'deterministic-series',
    message: 'The series is predicted exactly by its lags and deterministic terms, so the test statistic is undefined.',
    remedy: 'Test a series that has a random component.',
  });
}

/** The regression of Δy(t), and its coefficient on y(t − 1). */
export function fitDickeyFuller(
  values: Float64Array,
  deterministic: Deterministic | 'none',
  lags: number,
  variances?: Float64Array,
): { fit: LinearFit; slope: CoefficientEstimate; statistic: number } {
  const matrix = buildDickeyFullerMatrix(values, deterministic, lags, variances);
  const last = matrix.columns - 1;
  const changes = column(matrix, last);
  const fit = fitLinearModel(sliceColumns(matrix, 0, last), changes);
  if (!(dot(fit.residuals, fit.residuals) > 1e-20 * dot(changes, changes))) throw createDeterministicError();
  const slope = createCoefficientInference(fit, { type: 'classical' }).getEstimate(0);
  return { fit, slope, statistic: slope.value / slope.standardError };
}

/**
 * The series less its deterministic terms, which are estimated on quasi-differences x(t) − root · x(t − 1).
 * A root of 0 is ordinary least squares.
 */
export function removeDeterministicTerms(values: Float64Array, deterministic: Deterministic, root = 0): Float64Array {
  let [ones, cross, times, onesResponse, timesResponse] = [0, 0, 0, 0, 0];
  for (let t = 0; t < values.length; t++) {
    const weight = t === 0 ? 0 : root;
    const one = 1 - weight;
    const time = t + 1 - weight * t;
    const response = values[t] - weight * values[Math.max(0, t - 1)];
    ones += one * one;
    cross += one * time;
    times += time * time;
    onesResponse += one * response;
    timesResponse += time * response;
  }
  const slope =
    deterministic === 'trend' ? (ones * timesResponse - cross * onesResponse) / (ones * times - cross * cross) : 0;
  const intercept = (onesResponse - slope * cross) / ones;
  const detrended = new Float64Array(values.length);
  for (let t = 0; t < values.length; t++) detrended[t] = values[t] - intercept - slope * (t + 1);
  return detrended;
}

/**
 * The number of lagged differences, up to Schwert's 12 (n / 100)^¼ and to a tenth of the sample, all compared on one
 * sample. `maic` is Ng and Perron's (2001) modified AIC.
 * @param detrended By ordinary least squares, as Perron and Qu (2007) recommend.
 */
export function selectDickeyFullerLags(
  detrended: Float64Array,
  criterion: LagCriterion,
  variances?: Float64Array,
): number {
  const maxLags = Math.floor(Math.min(12 * (detrended.length / 100) ** 0.25, detrended.length / 10));
  const matrix = buildDickeyFullerMatrix(detrended, 'none', maxLags, variances);
  // One factor serves every order: its last row holds the response's coordinates on the orthogonalised regressors.
  const factor = cholesky(crossProduct(matrix));
  if (!factor) throw createDeterministicError();
  const coordinates = row(factor, maxLags + 1);
  const criteria = range(0, maxLags).map((lags) => {
    const omitted = coordinates.subarray(lags + 1);
    const variance = dot(omitted, omitted) / matrix.rows;
    const leading = buildMatrix(lags + 1, lags + 1, (i, j) => at(factor, i, j));
    const [slope] = solveLower(leading, columnMatrix(coordinates.subarray(0, lags + 1)), true).data;
    const penalties = {
      aic: 2 * lags,
      bic: lags * Math.log(matrix.rows),
      maic: 2 * (lags + (slope * at(factor, 0, 0)) ** 2 / variance),
    };
    return Math.log(variance) + penalties[criterion] / matrix.rows;
  });
  return findMinIndex(criteria);
}

export function runDickeyFullerTest(values: Float64Array, deterministic: Deterministic, lags: number): UnitRootTest {
  const { statistic } = fitDickeyFuller(values, deterministic, lags);
  return { statistic, pValue: computeDickeyFullerPValue(statistic, deterministic), lags };
}

function getLocalRoot(deterministic: Deterministic, rowCount: number): number {
  return 1 - (deterministic === 'constant' ? 7 : 13.5) / rowCount;
}

const glsDrawCount = 4000;
const maxSimulatedRowCount = 400;
const glsNullDraws = new Map<string, Float64Array>();

/** The sorted statistic of normal random walks. */
function simulateGlsNull(deterministic: Deterministic, rowCount: number): Float64Array {
  const random = new Random(1, 'df-gls');
  const walk = new Float64Array(rowCount);
  const drawStatistic = (): number => {
    for (let t = 0, level = 0; t < rowCount; t++) walk[t] = level += random.normal();
    const detrended = removeDeterministicTerms(walk, deterministic, getLocalRoot(deterministic, rowCount));
    let [levels, cross, changes] = [0, 0, 0];
    for (let t = 1; t < rowCount; t++) {
      const change = detrended[t] - detrended[t - 1];
      levels += detrended[t - 1] * detrended[t - 1];
      cross += detrended[t - 1] * change;
      changes += change * change;
    }
    return cross * Math.sqrt((rowCount - 2) / (levels * changes - cross * cross));
  };
  return new Float64Array(glsDrawCount).map(drawStatistic).sort();
}

/**
 * Elliott, Rothenberg and Stock's (1996) DF-GLS test.
 * @param isAsymptotic For lags chosen by the modified AIC, with which the finite-sample distribution rejects too seldom.
 */
export function runGlsTest(
  values: Float64Array,
  deterministic: Deterministic,
  lags: number,
  isAsymptotic: boolean,
): UnitRootTest {
  const detrended = removeDeterministicTerms(values, deterministic, getLocalRoot(deterministic, values.length));
  const { statistic } = fitDickeyFuller(detrended, 'none', lags);
  const rowCount = Math.min(isAsymptotic ? Infinity : values.length, maxSimulatedRowCount);
  const key = `${deterministic} ${rowCount}`;
  const draws = glsNullDraws.get(key) ?? simulateGlsNull(deterministic, rowCount);
  glsNullDraws.set(key, draws);
  return { statistic, pValue: (countUpTo(draws, statistic) + 1) / (glsDrawCount + 1), lags };
}

/**
 * Andrews and Monahan's (1992) prewhitened Bartlett estimate, with the AR(1) coefficient at most 1 − 1/√n so that a
 * test stays consistent against a unit root (Sul, Phillips and Choi 2005).
 */
function estimatePrewhitenedVariance(errors: Float64Array, lags: number): number {
  const [current, lagged] = [errors.subarray(1), errors.subarray(0, -1)];
  const coefficient = dot(current, lagged) / dot(lagged, lagged);
  const whitened = addScaledVector(current, lagged, -coefficient);
  return longRunVariance(whitened, lags, 'bartlett', 0) / Math.max(1 - coefficient, errors.length ** -0.5) ** 2;
}

/** @param lags Default: the errors are prewhitened, and the lags are half of Newey and West's rule of thumb. */
function estimateErrorVariance(errors: Float64Array, lags?: number): { variance: number; lags: number } {
  if (lags !== undefined) return { variance: longRunVariance(errors, lags, 'bartlett', 0), lags };
  const defaultLags = Math.floor(getDefaultHacLags(errors.length) / 2);
  return { variance: estimatePrewhitenedVariance(errors, defaultLags), lags: defaultLags };
}

/** Phillips and Perron's (1988) Z(t), as in Hamilton (1994, eq. 17.6.8). */
export function runPhillipsPerronTest(
  values: Float64Array,
  deterministic: Deterministic,
  bartlettLags?: number,
): UnitRootTest {
  const { fit, slope, statistic: t } = fitDickeyFuller(values, deterministic, 0);
  const { rows, columns } = fit.design;
  const squares = dot(fit.residuals, fit.residuals);
  const { variance, lags } = estimateErrorVariance(fit.residuals, bartlettLags);
  const correction =
    ((variance - squares / rows) * rows * slope.standardError) / (2 * Math.sqrt(squares / (rows - columns)));
  const statistic = (Math.sqrt(squares / rows) * t - correction) / Math.sqrt(variance);
  return { statistic, pValue: computeDickeyFullerPValue(statistic, deterministic), lags };
}

/** Kwiatkowski, Phillips, Schmidt and Shin's (1992) test, whose null hypothesis is stationarity. */
export function runKpssTest(values: Float64Array, deterministic: Deterministic, bartlettLags?: number): UnitRootTest {
  const errors = removeDeterministicTerms(values, deterministic);
  let total = 0;
  const partialSums = errors.map((error) => (total += error));
  const { variance, lags } = estimateErrorVariance(errors, bartlettLags);
  const statistic = dot(partialSums, partialSums) / (values.length ** 2 * variance);
  return { statistic, pValue: computeKpssPValue(statistic, deterministic), lags };
}

/** Whether the mean change differs from zero at 5%, allowing for serial correlation. */
export function hasDrift(values: Float64Array): boolean {
  const changes = dropMissing(computeDifferences(values));
  const fit = fitLinearModel(columnMatrix(changes.map(() => 1)), changes);
  return createCoefficientInference(fit, { type: 'cosine' }).getEstimate(0).pValue < 0.05;
}
