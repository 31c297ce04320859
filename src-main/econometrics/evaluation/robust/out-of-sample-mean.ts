/** Inference on the out-of-sample mean of a smooth function of least-squares forecasts, where it is asymptotically normal. */
import { withContext } from '../../../contract/errors.ts';
import { resampleRows, type Blocks } from '../../regression/bootstrap.ts';
import { choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import { leastSquares } from '../../regression/least-squares.ts';
import {
  crossProduct,
  dot,
  fromColumns,
  row,
  sliceRows,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { mean } from '../../../numerics/statistics.ts';
import type { VarianceEstimator } from '../inference.ts';
import { computeSchemeWeights, estimateWestVariance } from '../nested/estimation-error.ts';
import { getFirstForecastRow, computeOutOfSampleForecasts, type Replay } from '../out-of-sample.ts';
import { computeFullSampleFit, reorderLastRows, reorderLastValues } from './mixed-window.ts';

/** f, of the outturn and the models' forecasts, and its derivative in each forecast. */
interface Moment {
  value(y: number, first: number, second: number): number;
  slopes(y: number, first: number, second: number): number[];
}

const moments = {
  accuracy: { value: (y, a, b) => (y - a) ** 2 - (y - b) ** 2, slopes: (y, a, b) => [-2 * (y - a), 2 * (y - b)] },
  encompassing: { value: (y, a, b) => (y - a) * b, slopes: (y, a, b) => [-b, y - a] },
  bias: { value: (y, a) => y - a, slopes: () => [-1] },
  efficiency: { value: (y, a) => (y - a) * a, slopes: (y, a) => [y - 2 * a] },
} satisfies Record<string, Moment>;

export interface OutOfSampleProblem {
  readonly y: Float64Array;
  /** The regressors of two models for `accuracy` and `encompassing`, else of one. */
  readonly models: readonly Matrix[];
  readonly replay: Replay;
  readonly moment: keyof typeof moments;
}

function evaluateMoment(
  { moment }: OutOfSampleProblem,
  y: Float64Array,
  [first, second = first]: Float64Array[],
): Float64Array {
  const { value }: Moment = moments[moment];
  return y.map((outturn, t) => value(outturn, first[t], second[t]));
}

/** f for each row that is forecast. */
export function computeMomentValues(problem: OutOfSampleProblem): Float64Array {
  const { y, models, replay } = problem;
  const forecasts = models.map((x) => computeOutOfSampleForecasts(x, y, replay));
  return evaluateMoment(problem, y.subarray(getFirstForecastRow(replay)), forecasts);
}

/** The mean of f with West's (1996) standard error, Calhoun's (17) to (19), whose (18) has a factor of 2 too many. */
export function estimateMomentMean(
  problem: OutOfSampleProblem,
  estimator: VarianceEstimator,
): { estimate: number; standardError: number } {
  const { y, models, replay } = problem;
  const { slopes }: Moment = moments[problem.moment];
  const first = getFirstForecastRow(replay);
  const outturns = y.subarray(first);
  const forecasts = models.map((x) => computeOutOfSampleForecasts(x, y, replay));
  const noise = new Float64Array(outturns.length);
  for (const [i, x] of models.entries()) {
    // Least squares minimises the squared error, so F is zero for `accuracy`, and its estimate only inflates the variance.
    if (x.columns === 0 || (estimator.cosineCount && problem.moment === 'accuracy')) continue;
    const modelSlopes = outturns.map(
      (outturn, t) => slopes(outturn, forecasts[0][t], forecasts[models.length - 1][t])[i],
    );
    const derivative = crossProduct(sliceRows(x, first), fromColumns([modelSlopes]));
    const direction = choleskySolve(leastSquares(x, fromColumns([y])).crossFactor, derivative).data;
    for (let t = 0; t < noise.length; t++)
      noise[t] += (x.rows / noise.length) * dot(direction, row(x, first + t)) * (outturns[t] - forecasts[i][t]);
  }
  const weights = computeSchemeWeights(replay.scheme, noise.length / replay.firstRows);
  const values = evaluateMoment(problem, outturns, forecasts);
  const variance = estimateWestVariance(values, noise, weights, estimator);
  return { estimate: mean(values), standardError: Math.sqrt(variance / values.length) };
}

/**
 * Calhoun's (2013) Theorem 3: resamples all rows in blocks and makes every forecast again. The centre is the mean of f
 * at the full-sample coefficients, not the out-of-sample mean (Remark 15).
 * @param studentiser If set, each draw is divided by its own standard error from this estimator.
 * @returns Draws of the out-of-sample mean less its expectation.
 */
export function drawOutOfSampleMeans(
  problem: OutOfSampleProblem,
  blocks: Blocks,
  count: number,
  random: Random,
  studentiser?: VarianceEstimator,
): Float64Array {
  const { y, models } = problem;
  const fitted = models.map((x) => computeFullSampleFit(x, y));
  const centre = mean(evaluateMoment(problem, y, fitted));
  return withContext({ subject: 'In a bootstrap resample' }, () =>
    new Float64Array(count).map(() => {
      const order = resampleRows(y.length, blocks, random);
      const resample = {
        ...problem,
        y: reorderLastValues(y, order),
        models: models.map((x) => reorderLastRows(x, order)),
      };
      if (!studentiser) return mean(computeMomentValues(resample)) - centre;
      const { estimate, standardError } = estimateMomentMean(resample, studentiser);
      return (estimate - centre) / standardError;
    }),
  );
}
