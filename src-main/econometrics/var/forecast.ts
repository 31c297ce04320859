/** A VAR's forecast as a state-space model, conditional on every observation at a ragged edge. */
import { computeWeightedGram } from '../../numerics/linear-algebra/triangular.ts';
import { row, sliceRows, transpose, zeros } from '../../numerics/linear-algebra/matrix.ts';
import { pickElements } from '../../numerics/linear-algebra/vectors.ts';
import { range } from '../../numerics/statistics.ts';
import {
  scaleShocks,
  type PeriodMatrices,
  type StateDistribution,
  type StateSpaceModel,
} from '../state-space/model.ts';
import { buildCompanionForm, getStateOffset, type VarParameters } from './parameters.ts';
import {
  conditionOnEdge,
  estimateOutliers,
  writeIntercepts,
  type ForecastTerms,
  type RaggedEdge,
} from './ragged-edge.ts';

/** A period in which the state stays as it is, and the variables are `shifts` plus its elements from `offset` on. */
function buildReadingPeriod(
  { system, impact }: StateSpaceModel,
  offset: number,
  shifts: Float64Array,
): Partial<PeriodMatrices> {
  const size = system.columns;
  const reading = zeros(system.rows, size);
  for (let i = 0; i < system.rows; i++) reading.data[i * size + (i < size ? i : offset + i - size)] = 1;
  const intercept = new Float64Array(system.rows);
  intercept.set(shifts.subarray(0, system.rows - size), size);
  return { intercept, system: reading, impact: zeros(impact.rows, impact.columns) };
}

/** The companion form's state at the edge's last row. */
function buildEdgeState(
  parameters: VarParameters,
  edge: RaggedEdge,
  targetCount: number,
  terms: ForecastTerms,
): StateDistribution {
  const [seriesCount, stateCount] = [parameters.coefficients.columns, parameters.coefficients.rows - 1];
  const { history, missing, computeRoot } = conditionOnEdge(parameters, edge, terms);
  const indices = range(0, Math.max(stateCount, edge.rowsAfterOrigin * seriesCount) - 1).filter(
    (index) => index < stateCount || index % seriesCount < targetCount,
  );
  const mean = pickElements(history, indices);
  if (missing.length === 0) return { mean };
  const [root, loadings] = [computeRoot(), zeros(indices.length, missing.length)];
  missing.forEach((index, k) => indices.includes(index) && row(loadings, indices.indexOf(index)).set(row(root, k)));
  return { mean, covariance: computeWeightedGram(transpose(loadings)) };
}

/** The companion form from the period after the edge's last row on. */
function applyFutureTerms(
  companion: StateSpaceModel,
  parameters: VarParameters,
  terms: ForecastTerms,
  edgeRowCount: number,
): StateSpaceModel {
  const { shockScales, intercepts } = terms;
  const stateCount = companion.system.columns;
  const overrides = range(edgeRowCount, (intercepts?.rows ?? 0) - 1).map((period) => {
    const intercept = new Float64Array(companion.intercept.length);
    writeIntercepts(parameters, terms, period, intercept, 0);
    return { intercept: intercept.copyWithin(stateCount, 0) };
  });
  const shifted = { ...companion, overrides };
  return shockScales ? scaleShocks(shifted, sliceRows(shockScales, edgeRowCount)) : shifted;
}

/**
 * The distribution of the first `targetCount` series from the period after the origin on. The state is that of the
 * sample's last row and holds every period since the origin, so later observations inform earlier horizons too.
 */
export function buildForecastSystem(
  parameters: VarParameters,
  edge: RaggedEdge,
  targetCount: number,
  terms: ForecastTerms = {},
): { model: StateSpaceModel; state: StateDistribution } {
  const { observations, rowsAfterOrigin } = edge;
  const companion = buildCompanionForm(parameters, targetCount, rowsAfterOrigin);
  const future = applyFutureTerms(companion, parameters, terms, observations.rows);
  const reading = range(1, rowsAfterOrigin).map((horizon) =>
    buildReadingPeriod(
      companion,
      getStateOffset(parameters.coefficients, targetCount, rowsAfterOrigin - horizon),
      estimateOutliers(parameters, edge, observations.rows - rowsAfterOrigin + horizon - 1),
    ),
  );
  return {
    model: { ...future, overrides: [...reading, ...(future.overrides ?? [])] },
    state: buildEdgeState(parameters, edge, targetCount, terms),
  };
}
