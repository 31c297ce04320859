/** The second moments that a state-space model implies, and their variance decomposition by shock. */
import {
  add,
  at,
  buildMatrix,
  crossProduct,
  multiply,
  sandwich,
  sliceRows,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { semidefiniteRoot } from '../../numerics/state-space/smoother.ts';
import { range } from '../../numerics/statistics.ts';
import { maxAbsoluteValue } from '../../numerics/linear-algebra/vectors.ts';
import { countVariables, type PeriodMatrices } from '../state-space/model.ts';
import { findLoadedVariables, splitStates, computeStableCovariance } from '../state-space/unit-roots.ts';
import { negligibleVarianceShare, normaliseShares } from './impulse-response.ts';

/** Each has a row for each variable. NaN marks an undefined moment, of a variable with a unit root or zero variance. */
export interface Moments {
  /** One column. */
  readonly sd: Matrix;
  readonly correlation: Matrix;
  /** A column for each lag from 1. */
  readonly autocorrelation: Matrix;
  /** Of the variance, with a column for each shock. */
  readonly shares: Matrix;
}

/**
 * From P = T P T′ + B Q B′, solved for one orthogonal shock at a time, in the shocks' order.
 * @param model Time-varying overrides are ignored.
 */
export function computeMoments(model: PeriodMatrices, lags: number): Moments {
  const { system, impact } = model;
  const [stateCount, variableCount] = [system.columns, countVariables(model)];
  const split = splitStates(model);
  const hasUnitRoot = findLoadedVariables(model, split.nonstationary);
  const root = semidefiniteRoot(model.shockCovariance);
  const byShock = range(0, root.rows - 1).map((j) => {
    const shocks = crossProduct(sliceRows(root, j, j + 1));
    return add(sandwich(system, computeStableCovariance(model, split, shocks)), sandwich(impact, shocks));
  });
  const joint = byShock.reduce((total, part) => add(total, part), zeros(system.rows, system.rows));
  const floor = negligibleVarianceShare * maxAbsoluteValue(joint.data);
  const getVariance = (matrix: Matrix, i: number): number =>
    hasUnitRoot[i] ? NaN : at(matrix, stateCount + i, stateCount + i);
  const sd = buildMatrix(variableCount, 1, (i) =>
    getVariance(joint, i) <= floor ? 0 : Math.sqrt(getVariance(joint, i)),
  );
  const standardiseEntry = (matrix: Matrix, i: number, j: number): number =>
    sd.data[i] * sd.data[j] > 0 ? at(matrix, stateCount + i, stateCount + j) / (sd.data[i] * sd.data[j]) : NaN;
  const lagged = [joint];
  while (lagged.length <= lags) lagged.push(multiply(system, sliceRows(lagged[lagged.length - 1], 0, stateCount)));
  return {
    sd,
    correlation: buildMatrix(variableCount, variableCount, (i, j) => standardiseEntry(joint, i, j)),
    autocorrelation: buildMatrix(variableCount, lags, (i, lag) => standardiseEntry(lagged[lag + 1], i, i)),
    shares: normaliseShares(
      buildMatrix(variableCount, root.rows, (i, j) => getVariance(byShock[j], i)),
      floor,
    ),
  };
}
