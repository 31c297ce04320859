/** A data-rich model in the state-space form that `dynamics/` takes. */
import type { Dynamics, IndicatorEquations } from '../../../numerics/state-space/indicator-panel.ts';
import {
  at,
  buildMatrix,
  dot,
  identity,
  row,
  selectRows,
  sliceColumns,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import type { PeriodMatrices } from '../../state-space/model.ts';

/** The variables are the elements of the state vector, minus their levels. */
export function convertDynamics({ system, firstCovariance }: Dynamics): PeriodMatrices {
  const laggedCount = firstCovariance.rows;
  const stacked = selectRows(system, [...range(0, laggedCount - 1), ...range(0, system.rows - 1)]);
  return {
    intercept: new Float64Array(stacked.rows),
    system: sliceColumns(stacked, 0, laggedCount),
    impact: sliceColumns(stacked, laggedCount),
    shockCovariance: identity(system.columns - laggedCount),
  };
}

/**
 * The variables are the anchors. The states are the lagged variables, minus their levels, and then each anchor's error.
 * The shocks are the model's and then the errors' innovations, all with unit variance.
 * @param anchorStates For each anchor, the index of its concept in the state vector.
 */
export function convertToAnchorModel(
  { system, firstCovariance, level }: Dynamics,
  { coefficients, persistence, variance }: IndicatorEquations,
  anchorStates: readonly number[],
): PeriodMatrices {
  const [laggedCount, anchorCount] = [firstCovariance.rows, anchorStates.length];
  const [stateCount, shockCount] = [laggedCount + anchorCount, system.columns - laggedCount];
  /** The `width` columns of [T B] from `offset`, and then a column for each error. */
  const buildBlock = (offset: number, width: number, errorWeights: Float64Array): Matrix =>
    buildMatrix(stateCount + anchorCount, width + anchorCount, (i, j) => {
      const anchor = i < laggedCount ? -1 : (i - laggedCount) % anchorCount;
      if (j >= width) return anchor === j - width ? errorWeights[anchor] : 0;
      if (i < laggedCount) return at(system, i, offset + j);
      return i < stateCount ? 0 : at(system, anchorStates[anchor], offset + j);
    });
  const means = anchorStates.map((_, i) => at(coefficients, i, level.length) + dot(level, row(coefficients, i)));
  return {
    intercept: Float64Array.from([...new Float64Array(stateCount), ...means]),
    system: buildBlock(0, laggedCount, persistence),
    impact: buildBlock(laggedCount, shockCount, variance.map(Math.sqrt)),
    shockCovariance: identity(shockCount + anchorCount),
  };
}
