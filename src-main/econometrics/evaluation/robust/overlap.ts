/**
 * The test that Mayer, Liu and Dang (2016, section 2.3) put before their own. Its null is that two models overlap: the
 * regressors that only one of them has are all useless, so that the two are the same model in population.
 */
import { cholesky } from '../../../numerics/linear-algebra/cholesky.ts';
import { longRunVariance } from '../../regression/hac.ts';
import {
  at,
  column,
  crossProduct,
  fromColumns,
  row,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range } from '../../../numerics/statistics.ts';
import { getWestLags } from '../nested/west.ts';
import { fitMovingAverage, computeWildError } from '../nested/wild-errors.ts';
import { getFirstForecastRow, replayRegression, type Replay } from '../out-of-sample.ts';
import { computeFullSampleFit } from './mixed-window.ts';

export interface OverlapProblem {
  readonly y: Float64Array;
  /** The regressors of each model, on the same rows. */
  readonly models: readonly Matrix[];
  /** `common` has the regressors that are in both models, and `union` those that are in either. */
  readonly common: Matrix;
  readonly union: Matrix;
  readonly replay: Replay;
}

/** P times the long-run variance of e₁² − e₂², for each column of responses. The regressors are factorised once for all. */
function computeOverlapStatistics({ models, replay }: OverlapProblem, responses: Matrix): Float64Array {
  const first = getFirstForecastRow(replay);
  const differences = zeros(responses.columns, responses.rows - first);
  for (const [i, x] of models.entries()) {
    replayRegression(x, responses, replay, (regression, t) => {
      for (let j = 0; j < responses.columns; j++) {
        const loss = (at(responses, t, j) - regression.predict(x, t, j)) ** 2;
        differences.data[j * differences.columns + t - first] += i === 0 ? loss : -loss;
      }
    });
  }
  const lags = getWestLags(replay.horizon);
  return Float64Array.from(
    range(0, differences.rows - 1),
    (j) => differences.columns * longRunVariance(row(differences, j), lags),
  );
}

export function computeOverlapStatistic(problem: OverlapProblem): number {
  return computeOverlapStatistics(problem, fromColumns([problem.y]))[0];
}

/** The fixed-regressor wild bootstrap: y* is the fit of the common regressors, plus the union's residuals redrawn as an MA(h − 1). */
export function drawOverlapStatistics(problem: OverlapProblem, count: number, random: Random): Float64Array {
  const { y, common, union, replay } = problem;
  const fitted = computeFullSampleFit(common, y);
  const residuals = computeFullSampleFit(union, y).map((value, t) => y[t] - value);
  const errors = fitMovingAverage(residuals, replay.horizon - 1);
  const responses = zeros(y.length, count);
  for (let draw = 0; draw < count; draw++) {
    const weights = random.normals(y.length);
    for (let t = 0; t < y.length; t++)
      responses.data[t * count + draw] = fitted[t] + computeWildError(errors, weights, t);
  }
  return computeOverlapStatistics(problem, responses);
}

/** The problem for two models whose regressors have these names. */
export function buildOverlapProblem(
  y: Float64Array,
  models: readonly { readonly x: Matrix; readonly names: readonly string[] }[],
  replay: Replay,
): OverlapProblem {
  const columns = new Map(models.flatMap(({ x, names }) => names.map((name, j) => [name, column(x, j)] as const)));
  const shared = [...columns].filter(([name]) => models.every(({ names }) => names.includes(name)));
  const common = fromColumns(shared.map(([, values]) => values));
  return {
    y,
    models: models.map(({ x }) => x),
    common,
    union: selectIndependentColumns([...columns.values()]),
    replay,
  };
}

/**
 * Drops collinear columns. The union of two full-rank models can be collinear, as when one has a spread and the other
 * its two rates.
 */
function selectIndependentColumns(columns: readonly Float64Array[]): Matrix {
  const kept: Float64Array[] = [];
  for (const candidate of columns) {
    const widened = fromColumns([...kept, candidate]);
    if (cholesky(crossProduct(widened), 1e-12)) kept.push(candidate);
  }
  return fromColumns(kept);
}
