/** Impulse responses, and the decomposition of forecast error variances that follows from them. */
import {
  at,
  buildMatrix,
  multiply,
  row,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { semidefiniteRoot } from '../../numerics/state-space/smoother.ts';
import { range, sum } from '../../numerics/statistics.ts';
import { maxAbsoluteValue } from '../../numerics/linear-algebra/vectors.ts';
import { dropPeriods, getPeriodMatrices, type StateSpaceModel } from '../state-space/model.ts';

/** A variance below this share of the largest in the model is rounding error. */
export const negligibleVarianceShare = 1e-24;

/** The responses to `impulses` (shocks × impulses) in period 0: for each period, the states' rows above the variables'. */
function computeJointResponses(model: StateSpaceModel, impulses: Matrix, periodCount: number): Matrix[] {
  const responses = [multiply(getPeriodMatrices(model, 0).impact, impulses)];
  for (let t = 1; t < periodCount; t++) {
    const { system } = getPeriodMatrices(model, t);
    responses.push(multiply(system, sliceRows(responses[t - 1], 0, system.columns)));
  }
  return responses;
}

/** Each row of `variances` divided by its sum; NaN where the sum does not exceed `floor`. */
export function normaliseShares(variances: Matrix, floor: number): Matrix {
  const totals = range(0, variances.rows - 1).map((i) => sum(row(variances, i)));
  return buildMatrix(variances.rows, variances.columns, (i, j) =>
    totals[i] > floor ? Math.max(0, at(variances, i, j)) / totals[i] : NaN,
  );
}

/**
 * Each shock's share of the variance of the error in forecasting h periods ahead from a known state: a matrix of
 * variables × shocks for each h in `horizons`. Correlated shocks are orthogonalised in their order. The shares exist with
 * unit roots too.
 */
export function computeVarianceShares(model: StateSpaceModel, horizons: readonly number[]): Matrix[] {
  const maxHorizon = Math.max(...horizons);
  const firstInvariantPeriod = (model.overrides?.findLastIndex(Boolean) ?? -1) + 1;
  // Element t: the responses to the shocks of period t. The last element serves every later period too.
  const responses = range(0, Math.min(firstInvariantPeriod, maxHorizon - 1)).map((t) => {
    const impulses = transpose(semidefiniteRoot(getPeriodMatrices(model, t).shockCovariance));
    return computeJointResponses(dropPeriods(model, t), impulses, maxHorizon - t);
  });
  return horizons.map((horizon) => {
    const squares = zeros(model.impact.rows, model.impact.columns);
    for (let t = horizon - 1; t >= 0; t--) {
      const { data } = responses[Math.min(t, responses.length - 1)][horizon - 1 - t];
      for (let i = 0; i < data.length; i++) squares.data[i] += data[i] * data[i];
    }
    const floor = negligibleVarianceShare * maxAbsoluteValue(squares.data);
    return normaliseShares(sliceRows(squares, model.system.columns), floor);
  });
}
