/** Direct regressions on lags of a few series, and their fixed-regressor bootstrap (Granziera, Hubrich and Moon, section 3.2). */
import { leastSquares } from '../../regression/least-squares.ts';
import { at, column, fromColumns, sliceRows, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range } from '../../../numerics/statistics.ts';
import { buildLagMatrix } from '../../regression/lag-matrix.ts';
import { replayRegression, type Scheme } from '../out-of-sample.ts';
import { fitMovingAverage, computeWildError } from './wild-errors.ts';

/** The constant, or a series so many periods before the origin. */
export type DirectRegressionTerm = 'constant' | { readonly series: number; readonly lag: number };

export function findTermIndex(terms: readonly DirectRegressionTerm[], term: DirectRegressionTerm): number {
  return terms.findIndex((candidate) =>
    candidate === 'constant' || term === 'constant'
      ? candidate === term
      : candidate.series === term.series && candidate.lag === term.lag,
  );
}

export const hasAllTerms = (
  larger: readonly DirectRegressionTerm[],
  smaller: readonly DirectRegressionTerm[],
): boolean => smaller.every((term) => findTermIndex(larger, term) >= 0);

export function mergeTerms(models: readonly (readonly DirectRegressionTerm[])[]): DirectRegressionTerm[] {
  return models.flat().filter((term, i, all) => findTermIndex(all, term) === i);
}

/** NaN before the series begins. */
export function getTermValue(series: readonly Float64Array[], term: DirectRegressionTerm, origin: number): number {
  return term === 'constant' ? 1 : origin < term.lag ? NaN : series[term.series][origin - term.lag];
}

export interface DirectComparison {
  /** Without gaps. The first is the target. */
  readonly series: readonly Float64Array[];
  /** The benchmark first. */
  readonly models: readonly (readonly DirectRegressionTerm[])[];
  readonly horizon: number;
  readonly scheme: Scheme;
  /** The periods in the first window, lags included. */
  readonly firstWindow: number;
}

/** The first row of the response for which every lagged regressor exists. */
export function getFirstResponseRow(terms: readonly DirectRegressionTerm[], horizon: number): number {
  return Math.max(0, ...terms.map((term) => (term === 'constant' ? 0 : term.lag + horizon)));
}

/** A row for each date explained, from `start` to the last. */
export function buildDirectRegressors(
  { series, horizon }: DirectComparison,
  terms: readonly DirectRegressionTerm[],
  start: number,
): Matrix {
  return buildLagMatrix(
    terms.map((term) => (term === 'constant' ? term : { values: series[term.series], lag: term.lag })),
    range(start - horizon, series[0].length - 1 - horizon),
  );
}

/** The residuals on the whole sample, from `getFirstResponseRow` on. */
export function computeFullSampleResiduals(
  comparison: DirectComparison,
  terms: readonly DirectRegressionTerm[],
): Float64Array {
  const start = getFirstResponseRow(terms, comparison.horizon);
  return leastSquares(
    buildDirectRegressors(comparison, terms, start),
    fromColumns([comparison.series[0].subarray(start)]),
  ).residuals.data;
}

/** Each model's errors, with a row for each origin and a column for each column of `outturns`. One factorisation serves all columns. */
function computeErrorMatrices(comparison: DirectComparison, outturns: Matrix): Matrix[] {
  const { scheme, horizon, firstWindow } = comparison;
  return comparison.models.map((terms) => {
    const start = getFirstResponseRow(terms, horizon);
    const [x, y] = [buildDirectRegressors(comparison, terms, start), sliceRows(outturns, start)];
    const errors = zeros(outturns.rows - firstWindow - horizon + 1, y.columns);
    let cell = 0;
    replayRegression(x, y, { scheme, horizon, firstRows: firstWindow - start }, (regression, t) => {
      for (let j = 0; j < y.columns; j++) errors.data[cell++] = at(y, t, j) - regression.predict(x, t, j);
    });
    return errors;
  });
}

/** Outturn less forecast, by model and origin. */
export function computeDirectErrors(comparison: DirectComparison): Float64Array[] {
  return computeErrorMatrices(comparison, fromColumns([comparison.series[0]])).map(({ data }) => data);
}

/**
 * The errors under the null, by draw, model and origin. The target is the benchmark's fit plus wild errors, made from
 * the residuals of the regression on every model's terms; the regressors stay as observed, lags of the target included.
 */
export function drawBootstrapErrors(comparison: DirectComparison, draws: number, random: Random): Float64Array[][] {
  const {
    series: [target],
    models,
    horizon,
  } = comparison;
  const restricted = computeFullSampleResiduals(comparison, models[0]);
  const unrestricted = computeFullSampleResiduals(comparison, mergeTerms(models));
  // The few early dates that lack the longest lags keep the benchmark's residual.
  const residuals = restricted.slice();
  residuals.set(unrestricted, restricted.length - unrestricted.length);
  const errors = fitMovingAverage(residuals, horizon - 1);
  const start = target.length - residuals.length;
  const outturns = zeros(target.length, draws);
  for (let draw = 0; draw < draws; draw++) {
    const weights = random.normals(residuals.length);
    for (let t = 0; t < residuals.length; t++)
      outturns.data[(start + t) * draws + draw] =
        target[start + t] - restricted[t] + computeWildError(errors, weights, t);
  }
  const byModel = computeErrorMatrices(comparison, outturns);
  return range(0, draws - 1).map((draw) => byModel.map((modelErrors) => column(modelErrors, draw)));
}
