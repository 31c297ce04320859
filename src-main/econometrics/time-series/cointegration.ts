/**
 * Cointegration tests, and the vector error-correction model Δy(t) = α β′y(t − 1) + Σ Γ(j) Δy(t − j) + c + e(t) by
 * Johansen's (1995) reduced-rank regression.
 */
import type { Column } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { cholesky, choleskySolve, requireCholesky, solveLower } from '../../numerics/linear-algebra/cholesky.ts';
import { symmetricEigen } from '../../numerics/linear-algebra/eigen.ts';
import {
  at,
  buildMatrix,
  concatenateMatrixColumns,
  crossProduct,
  multiply,
  sliceColumns,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { range, sum } from '../../numerics/statistics.ts';
import { buildLagMatrix, type LagTerm } from '../regression/lag-matrix.ts';
import { leastSquares } from '../regression/least-squares.ts';
import { fitLinearModel } from '../regression/linear-model.ts';
import {
  computeDickeyFullerPValue,
  computeJohansenPValue,
  type Deterministic,
  type JohansenCase,
} from './unit-root-distributions.ts';
import { fitDickeyFuller, hasDrift, selectDickeyFullerLags, weighRows, type UnitRootTest } from './unit-root.ts';

type NamedSeries = Pick<Column, 'name' | 'values'>;

export interface LevelSample {
  /** NaN is missing: a row that lacks a value or a lag is left out. */
  readonly series: readonly NamedSeries[];
  /** The order of the VAR in levels, one more than the number of lagged differences. */
  readonly lags: number;
  readonly deterministic: JohansenCase;
  /** The relative variance of each period's innovations. Default: 1. */
  readonly variances?: Float64Array;
}

export interface ReducedRankRegression {
  readonly rows: readonly number[];
  /** Weighted rows of Δy(t); of y(t − 1) and any restricted term; and of any unrestricted constant and the lagged Δy. */
  readonly changes: Matrix;
  readonly levels: Matrix;
  readonly shortRun: Matrix;
  /** Descending, one for each series. */
  readonly eigenvalues: Float64Array;
  /** A column for each eigenvalue, and a row for each column of `levels`. */
  readonly eigenvectors: Matrix;
}

export interface RankTest {
  /** Under the null hypothesis. */
  readonly rank: number;
  readonly eigenvalue: number;
  readonly trace: { readonly statistic: number; readonly pValue: number };
  readonly maxEigenvalue: { readonly statistic: number; readonly pValue: number };
}

/** An unrestricted constant if any series drifts. Without a drift its limit distribution would not apply. */
export function chooseJohansenCase(series: readonly NamedSeries[]): JohansenCase {
  return series.some(({ values }) => hasDrift(values)) ? 'constant' : 'restricted-constant';
}

/** @throws {AnalysisError} `too-few-observations` or `collinear-regressors`. */
export function fitReducedRank({ series, lags, deterministic, variances }: LevelSample): ReducedRankRegression {
  const rowCount = series[0].values.length;
  const isComplete = (t: number): boolean =>
    series.every(({ values }) => values.subarray(t - lags, t + 1).every(Number.isFinite));
  const rows = range(lags, rowCount - 1).filter(isComplete);
  const build = (terms: readonly LagTerm[]): Matrix => weighRows(buildLagMatrix(terms, rows), rows, variances);
  const differences = series.map(({ values }) => values.map((value, t) => value - values[t - 1]));
  const names = series.map(({ name }) => name);
  const restricted: Record<JohansenCase, LagTerm[]> = {
    'restricted-constant': ['constant'],
    constant: [],
    'restricted-trend': [{ values: Float64Array.from(range(0, rowCount - 1)) }],
  };
  const unrestricted: LagTerm[] = deterministic === 'restricted-constant' ? [] : ['constant'];
  const shortRun = build([
    ...unrestricted,
    ...range(1, lags - 1).flatMap((lag) => differences.map((values) => ({ values, lag }))),
  ]);
  const levels = build([...series.map(({ values }) => ({ values, lag: 1 })), ...restricted[deterministic]]);
  const changes = build(differences.map((values) => ({ values })));
  // In the triangular factor of all three blocks, the rows of Δy hold its coordinates on the partialled-out levels.
  const { crossFactor } = leastSquares(
    concatenateMatrixColumns(concatenateMatrixColumns(shortRun, levels), changes),
    zeros(rows.length, 0),
    [
      ...unrestricted.map(() => 'constant'),
      ...range(1, lags - 1).flatMap((lag) => names.map((name) => `d(${name}(-${lag}))`)),
      ...names.map((name) => `${name}(-1)`),
      ...restricted[deterministic].map(() => deterministic),
      ...names.map((name) => `d(${name})`),
    ],
  );
  const [start, middle] = [shortRun.columns, shortRun.columns + levels.columns];
  const coordinates = sliceColumns(sliceRows(crossFactor, middle), start);
  const changeFactor = requireCholesky(crossProduct(transpose(coordinates)), 'cross-product of the changes', 0);
  const { values, vectors } = symmetricEigen(
    crossProduct(solveLower(changeFactor, sliceColumns(coordinates, 0, levels.columns))),
    series.length,
  );
  const levelFactor = sliceColumns(sliceRows(crossFactor, start, middle), start, middle);
  const eigenvalues = values.slice(0, series.length);
  return { rows, changes, levels, shortRun, eigenvalues, eigenvectors: solveLower(levelFactor, vectors, true) };
}

/** The statistics are Johansen's. For the p-values they are scaled by (n − m · lags) / n (Reinsel and Ahn 1992). */
export function listRankTests(
  { rows, eigenvalues }: ReducedRankRegression,
  { lags, deterministic }: LevelSample,
): RankTest[] {
  const statistics = eigenvalues.map((eigenvalue) => -rows.length * Math.log1p(-eigenvalue));
  const scale = 1 - (eigenvalues.length * lags) / rows.length;
  return Array.from(eigenvalues, (eigenvalue, rank) => {
    const createTest = (test: 'trace' | 'maxEigenvalue', statistic: number): RankTest['trace'] => ({
      statistic,
      pValue: computeJohansenPValue(scale * statistic, { test, deterministic, trendCount: eigenvalues.length - rank }),
    });
    return {
      rank,
      eigenvalue,
      trace: createTest('trace', sum(statistics.subarray(rank))),
      maxEigenvalue: createTest('maxEigenvalue', statistics[rank]),
    };
  });
}

/** The lowest rank that the trace test does not reject at 5%. */
export function selectRank(tests: readonly RankTest[]): number {
  return tests.find(({ trace }) => trace.pValue >= 0.05)?.rank ?? tests.length;
}

/**
 * β, normalised so that its first `rank` rows are the identity.
 * @throws {AnalysisError} If those series do not enter the relations independently.
 */
export function normaliseRelations({ eigenvectors }: ReducedRankRegression, rank: number): Matrix {
  const relations = sliceColumns(eigenvectors, 0, rank);
  const leading = sliceRows(relations, 0, rank);
  const factor = cholesky(crossProduct(transpose(leading)), 1e-14);
  if (factor) return multiply(relations, transpose(choleskySolve(factor, leading)));
  throw new AnalysisError({
    code: 'not-identified',
    message: `The cointegrating relations cannot be normalised on the first ${rank} series, whose block of β is singular.`,
    remedy: 'List the series in another order.',
  });
}

/** The regressors of Δy(t) given β: β′y(t − 1), and then the short-run terms. */
export function buildErrorCorrectionDesign({ levels, shortRun }: ReducedRankRegression, relations: Matrix): Matrix {
  return relations.columns === 0 ? shortRun : concatenateMatrixColumns(multiply(levels, relations), shortRun);
}

/**
 * The coefficients of the VAR in levels (constant, lag 1, lag 2, …) that those on `buildErrorCorrectionDesign` imply.
 * The case must not be `restricted-trend`.
 */
export function convertToLevelCoefficients(
  coefficients: Matrix,
  relations: Matrix,
  { lags, deterministic }: LevelSample,
): Matrix {
  const [m, rank] = [coefficients.columns, relations.columns];
  const longRun = rank === 0 ? zeros(relations.rows, m) : multiply(relations, sliceRows(coefficients, 0, rank));
  const start = rank + Number(deterministic === 'constant');
  const getShortRun = (lag: number, i: number, j: number): number =>
    lag >= 1 && lag < lags ? at(coefficients, start + (lag - 1) * m + i, j) : 0;
  return buildMatrix(1 + m * lags, m, (index, j) => {
    if (index === 0) return deterministic === 'constant' ? at(coefficients, rank, j) : at(longRun, m, j);
    const [lag, i] = [Math.ceil(index / m), (index - 1) % m];
    return getShortRun(lag, i, j) - getShortRun(lag - 1, i, j) + (lag === 1 ? Number(i === j) + at(longRun, i, j) : 0);
  });
}

/**
 * Engle and Granger's (1987) test: a Dickey–Fuller regression on the residuals of the first series on the others.
 * @param settings.lags Lagged differences of the residuals. Default: by BIC.
 */
export function runEngleGrangerTest(
  [response, ...others]: readonly NamedSeries[],
  settings: { readonly deterministic: Deterministic; readonly lags?: number; readonly variances?: Float64Array },
): UnitRootTest {
  const { deterministic, variances } = settings;
  const rows = range(0, response.values.length - 1);
  const trend = deterministic === 'trend' ? [{ values: Float64Array.from(rows) }] : [];
  const { residuals } = fitLinearModel(
    buildLagMatrix([...others, 'constant', ...trend], rows),
    response.values,
    others.map(({ name }) => name),
  );
  const lags = settings.lags ?? selectDickeyFullerLags(residuals, 'bic', variances);
  const { statistic } = fitDickeyFuller(residuals, 'none', lags, variances);
  return { statistic, pValue: computeDickeyFullerPValue(statistic, deterministic, others.length + 1), lags };
}
