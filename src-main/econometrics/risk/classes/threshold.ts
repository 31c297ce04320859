/** Step 2 of Hou, Kang, Lo and Peng: the quantile u(x) = exp(x′θ) of the positive losses. */
import { at, buildMatrix, multiplyVector } from '../../../numerics/linear-algebra/matrix.ts';
import { sum } from '../../../numerics/statistics.ts';
import { addScaledVector } from '../../../numerics/linear-algebra/vectors.ts';
import { searchByStepHalving } from '../../../numerics/optimization/step-halving.ts';
import { fitExactQuantile } from '../../quantile/exact.ts';
import { checkLoss } from '../../quantile/kernels.ts';
import type { RegressionData } from '../../quantile/standardise.ts';

/** Whether the check loss is that of log S − x′θ, or of S − exp(x′θ) as in equation 7. */
export type ThresholdFit = 'log' | 'level';

/** Gauss–Newton: each step is the linear quantile regression of S − u on u x, halved until the loss falls. */
function fitInLevels({ x, y, weights, names }: RegressionData, level: number, start: Float64Array): Float64Array {
  const computeFitted = (point: Float64Array): Float64Array => multiplyVector(x, point).map(Math.exp);
  const computeLoss = (point: Float64Array): number =>
    sum(computeFitted(point).map((u, i) => (weights?.[i] ?? 1) * checkLoss(y[i] - u, level)));
  let [point, loss] = [start, computeLoss(start)];
  for (let iteration = 0; iteration < 100; iteration++) {
    const u = computeFitted(point);
    const slopes = buildMatrix(x.rows, x.columns, (i, j) => u[i] * at(x, i, j));
    const step = fitExactQuantile({ x: slopes, y: addScaledVector(y, u, -1), weights, names }, level).coefficients;
    const accepted = searchByStepHalving(point, step, 1e-4, (trial) => {
      const trialLoss = computeLoss(trial);
      return trialLoss < loss * (1 - 1e-14) ? { point: trial, loss: trialLoss } : undefined;
    });
    if (!accepted) break;
    ({ point, loss } = accepted);
  }
  return point;
}

/** @throws {AnalysisError} As `fitExactQuantile` does. */
export function fitThreshold(data: RegressionData, level: number, kind: ThresholdFit): Float64Array {
  const { coefficients } = fitExactQuantile({ ...data, y: data.y.map(Math.log) }, level);
  return kind === 'log' ? coefficients : fitInLevels(data, level, coefficients);
}

/** The regression passes through some losses. Those are no exceedances, whichever way they are rounded. */
export function exceedsThreshold(loss: number, threshold: number): boolean {
  return loss > threshold * (1 + 1e-9);
}
