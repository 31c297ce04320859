/** Calhoun's (2013) test of a recursive least-squares benchmark against forecasts made on a window of fixed length. */
import { resampleRows, type Blocks } from '../../regression/bootstrap.ts';
import { choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import { computeCosineTransform, drawRotatedMeans } from '../../regression/cosine-variance.ts';
import { leastSquares } from '../../regression/least-squares.ts';
import {
  at,
  buildMatrix,
  column,
  columnMatrix,
  dot,
  fromColumns,
  row,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { mean } from '../../../numerics/statistics.ts';
import { estimateWestVariance } from '../nested/estimation-error.ts';
import { getFirstForecastRow, computeOutOfSampleForecasts, type Replay } from '../out-of-sample.ts';

export interface MixedWindowProblem {
  /** Row t holds what followed the regressors of row t, `horizon` periods later. */
  readonly y: Float64Array;
  /** Each benchmark's regressors, the constant included. */
  readonly benchmarks: readonly Matrix[];
  /** Each alternative's forecasts of the rows from `getFirstForecastRow` on. */
  readonly alternatives: readonly Float64Array[];
  /** R, the rows in the benchmark's first regression. */
  readonly firstRows: number;
  readonly horizon: number;
  /** Of the Bartlett variance. With none, it is the sample variance, with divisor P − 1 as in the paper's Table 2. */
  readonly lags: number;
  /** If set, the cosine variance replaces Bartlett's. */
  readonly cosineCount?: number;
  /** Π, the weight of the benchmark's estimation error: West's 1 − (R/P) ln(1 + P/R), or its limit of 1. */
  readonly estimationWeight: number;
}

export interface MixedWindowTest {
  /** f: the Clark–West adjusted loss difference, positive where the alternative helps. */
  readonly differences: Float64Array;
  /** g: what the benchmark's estimation error adds to f. */
  readonly noise: Float64Array;
  readonly meanDifference: number;
  /** σ / √P */
  readonly standardError: number;
}

const createExpandingReplay = ({ firstRows, horizon }: MixedWindowProblem): Replay => ({
  scheme: 'expanding',
  firstRows,
  horizon,
});

/** F = (2/P) Σ (ŷ₀ − ŷ₁) x: how the mean of f moves with the benchmark's coefficients, where its errors are orthogonal to x. */
export function computeMeanDerivative(x: Matrix, benchmark: Float64Array, alternative: Float64Array): Matrix {
  const [count, derivative] = [benchmark.length, zeros(x.columns, 1)];
  for (let t = 0; t < count; t++) {
    const gap = (2 * (benchmark[t] - alternative[t])) / count;
    for (let j = 0; j < x.columns; j++) derivative.data[j] += gap * at(x, x.rows - count + t, j);
  }
  return derivative;
}

function testAgainstBenchmark(x: Matrix, problem: MixedWindowProblem): MixedWindowTest[] {
  const { y, lags, cosineCount, estimationWeight: weight } = problem;
  const benchmark = computeOutOfSampleForecasts(x, y, createExpandingReplay(problem));
  const [count, first] = [benchmark.length, y.length - benchmark.length];
  const crossFactor = x.columns > 0 ? leastSquares(x, fromColumns([y])).crossFactor : zeros(0, 0);
  return problem.alternatives.map((alternative) => {
    const direction = choleskySolve(crossFactor, computeMeanDerivative(x, benchmark, alternative)).data;
    const [differences, noise] = [new Float64Array(count), new Float64Array(count)];
    for (let t = 0; t < count; t++) {
      const error = y[first + t] - benchmark[t];
      let exposure = 0;
      for (let j = 0; j < x.columns; j++) exposure += direction[j] * at(x, first + t, j);
      differences[t] = 2 * error * (alternative[t] - benchmark[t]);
      noise[t] = x.rows * exposure * error;
    }
    const variance = estimateWestVariance(differences, noise, { cross: weight, estimation: 2 * weight }, problem);
    const standardError = Math.sqrt(variance / (lags === 0 && !cosineCount ? count - 1 : count));
    return { differences, noise, meanDifference: mean(differences), standardError };
  });
}

/**
 * Theorem 1 for every pair, benchmark by benchmark. The mean over its standard error is asymptotically standard normal,
 * whether or not the models are nested:
 *
 *     f = 2 e (ŷ₁ − ŷ₀),   g = F′ (X′X/T)⁻¹ x e,   σ² = S_ff + 2Π (S_fg + S_gg)
 */
export function runMixedWindowTests(problem: MixedWindowProblem): MixedWindowTest[] {
  return problem.benchmarks.flatMap((x) => testAgainstBenchmark(x, problem));
}

/** The values of the regression on all rows. A model without regressors forecasts zero. */
export function computeFullSampleFit(x: Matrix, y: Float64Array): Float64Array {
  const coefficients = x.columns > 0 ? leastSquares(x, fromColumns([y])).coefficients.data : [];
  return y.map((_, t) => dot(row(x, t), coefficients));
}

/**
 * The mean of f at the full-sample coefficients, which is its expectation under the bootstrap distribution (Remarks 7
 * and 15).
 */
function computeBootstrapCentres(problem: MixedWindowProblem): number[] {
  const first = getFirstForecastRow(createExpandingReplay(problem));
  const outturns = problem.y.subarray(first);
  return problem.benchmarks.flatMap((x) => {
    const fitted = computeFullSampleFit(x, problem.y).subarray(first);
    return problem.alternatives.map((alternative) =>
      mean(outturns.map((outturn, t) => 2 * (outturn - fitted[t]) * (alternative[t] - fitted[t]))),
    );
  });
}

/** A copy whose last rows are replaced: the i-th of them by the `order[i]`-th of them. */
export function reorderLastRows(x: Matrix, order: Int32Array): Matrix {
  const [first, width, data] = [x.rows - order.length, x.columns, x.data.slice()];
  for (let t = 0; t < order.length; t++)
    for (let j = 0; j < width; j++) data[(first + t) * width + j] = x.data[(first + order[t]) * width + j];
  return { ...x, data };
}

/** `reorderLastRows` for one series. */
export function reorderLastValues(values: Float64Array, order: Int32Array): Float64Array {
  return reorderLastRows(columnMatrix(values), order).data;
}

/**
 * Algorithm 1. The first window stays in place, the later rows are resampled together with the alternatives' forecasts
 * of them, and only the benchmarks are estimated again.
 * @returns A row for each draw and a column for each pair: the mean of f less its centre, over its standard error if
 *   `studentised`.
 */
export function drawMixedWindowStatistics(
  problem: MixedWindowProblem,
  { blocks, studentised }: { readonly blocks: Blocks; readonly studentised: boolean },
  count: number,
  random: Random,
): Matrix {
  const centres = computeBootstrapCentres(problem);
  const draws = zeros(count, centres.length);
  for (let draw = 0; draw < count; draw++) {
    const order = resampleRows(problem.alternatives[0].length, blocks, random);
    const tests = runMixedWindowTests({
      ...problem,
      y: reorderLastValues(problem.y, order),
      benchmarks: problem.benchmarks.map((x) => reorderLastRows(x, order)),
      alternatives: problem.alternatives.map((forecasts) => reorderLastValues(forecasts, order)),
    });
    tests.forEach(({ meanDifference, standardError }, pair) => {
      const scale = studentised ? standardError : 1;
      // A resample may contain only dates at which the two forecasts agree. Its standard error is then zero, and its
      // draw is set to 0.
      draws.data[draw * centres.length + pair] = scale > 0 ? (meanDifference - centres[pair]) / scale : 0;
    });
  }
  return draws;
}

/**
 * Draws of every pair's t statistic under the null, laid out as in `drawMixedWindowStatistics`, by rotating the cosine transform of
 * f + Π g. Each pair's cosine coefficients are rescaled to its whole variance, which includes the rest of the estimation error.
 */
export function drawRotatedStatistics(
  problem: MixedWindowProblem,
  cosineCount: number,
  count: number,
  random: Random,
): Matrix {
  const tests = runMixedWindowTests(problem);
  const series = tests.map(({ differences, noise }) =>
    differences.map((value, t) => value + problem.estimationWeight * noise[t]),
  );
  const transform = computeCosineTransform(fromColumns(series), cosineCount);
  const statistics = tests.map(({ meanDifference, standardError }) => meanDifference / standardError);
  const standardised = statistics.map((statistic, pair) => {
    const cosines = column(transform, pair).subarray(1);
    const scale = Math.sqrt(cosineCount / dot(cosines, cosines));
    return [statistic, ...cosines.map((value) => scale * value)];
  });
  const means = drawRotatedMeans(fromColumns(standardised), count, random);
  // A rotation keeps each column's squared length, t² + ν; what the mean does not take is ν times the variance.
  return buildMatrix(count, tests.length, (draw, pair) => {
    const rotatedMean = at(means, draw, pair);
    return rotatedMean / Math.sqrt(1 + (statistics[pair] ** 2 - rotatedMean ** 2) / cosineCount);
  });
}
