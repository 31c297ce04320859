/**
 * A VAR's forecast at given parameters, from its own recursion. It equals that of `buildForecastSystem`, whose dense
 * companion form costs p times as much for a path and cannot be afforded for each draw of a large model.
 */
import {
  at,
  buildMatrix,
  columnMatrix,
  crossProduct,
  dot,
  multiply,
  row,
  sliceColumns,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { drawNormalMatrix } from '../../numerics/random/normal-matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { semidefiniteRoot } from '../../numerics/state-space/smoother.ts';
import { computeRowVariances } from '../dynamics/forecast.ts';
import { scaleCovariance } from '../state-space/model.ts';
import { advancePaths, getPathWorkspace, type VarParameters } from './parameters.ts';
import {
  conditionOnEdge,
  estimateOutliers,
  writeIntercepts,
  type EdgeDistribution,
  type ForecastTerms,
  type RaggedEdge,
} from './ragged-edge.ts';

export interface ForecastScope {
  readonly edge: RaggedEdge;
  /** The first series are the targets. */
  readonly targetCount: number;
  readonly horizon: number;
}

export interface RecursiveForecast extends ForecastScope, EdgeDistribution {
  readonly parameters: VarParameters;
  readonly terms: ForecastTerms;
  /** How many periods after the edge's last row are forecast. */
  readonly stepCount: number;
  /** A row for each horizon from 1 and a column for each target. */
  readonly means: Matrix;
}

export function computeRecursiveForecast(
  parameters: VarParameters,
  { edge, targetCount, horizon }: ForecastScope,
  terms: ForecastTerms,
): RecursiveForecast {
  const { history, missing, computeRoot } = conditionOnEdge(parameters, edge, terms);
  const [seriesCount, edgeRows, { rowsAfterOrigin }] = [parameters.coefficients.columns, edge.observations.rows, edge];
  const stepCount = Math.max(0, horizon - rowsAfterOrigin);
  const path = getPathWorkspace(stepCount * seriesCount + history.length);
  path.set(history, stepCount * seriesCount);
  for (let step = 0; step < stepCount; step++)
    writeIntercepts(parameters, terms, edgeRows + step, path, (stepCount - 1 - step) * seriesCount);
  advancePaths(parameters.coefficients, columnMatrix(path), stepCount * seriesCount, stepCount);
  const means = zeros(horizon, targetCount);
  for (let h = 0; h < horizon; h++) {
    const offset = (stepCount + rowsAfterOrigin - 1 - h) * seriesCount;
    const outliers =
      h < rowsAfterOrigin ? estimateOutliers(parameters, edge, edgeRows - rowsAfterOrigin + h) : undefined;
    for (let i = 0; i < targetCount; i++) means.data[h * targetCount + i] = path[offset + i] + (outliers?.[i] ?? 0);
  }
  return { edge, targetCount, horizon, history, missing, computeRoot, parameters, terms, stepCount, means };
}

/** The variances of the forecast errors, shaped like the means. */
export function computeRecursiveVariances(forecast: RecursiveForecast): Matrix {
  const { edge, targetCount, horizon, missing, parameters, terms, stepCount } = forecast;
  const equations = transpose(sliceRows(parameters.coefficients, 1));
  const { rows: seriesCount, columns: stateCount } = equations;
  const [root, variances] = [forecast.computeRoot(), zeros(horizon, targetCount)];
  missing.forEach((index, k) => {
    const [h, series] = [edge.rowsAfterOrigin - 1 - Math.floor(index / seriesCount), index % seriesCount];
    if (h >= 0 && h < horizon && series < targetCount)
      variances.data[h * targetCount + series] = dot(row(root, k), row(root, k));
  });
  const future = variances.data.subarray((horizon - stepCount) * targetCount);
  // The targets' responses to the innovations of 0, 1, … periods earlier, and their loadings on the edge's last state.
  const responses = zeros(stepCount * targetCount, seriesCount);
  let loadings = buildMatrix(targetCount, stateCount, (i, j) => (i === j ? 1 : 0));
  for (let step = 0; step < stepCount; step++) {
    const [previous, impact] = [loadings, sliceColumns(loadings, 0, seriesCount)];
    responses.data.set(impact.data, step * impact.data.length);
    loadings = multiply(impact, equations);
    for (let start = 0; start < loadings.data.length; start += stateCount)
      for (let j = seriesCount; j < stateCount; j++) loadings.data[start + j - seriesCount] += previous.data[start + j];
    if (missing.length === 0) continue;
    const onMissing = buildMatrix(targetCount, missing.length, (i, k) =>
      missing[k] < stateCount ? at(loadings, i, missing[k]) : 0,
    );
    const rotated = multiply(onMissing, root);
    for (let i = 0; i < targetCount; i++) future[step * targetCount + i] = dot(row(rotated, i), row(rotated, i));
  }
  let [scales, contributions]: (Float64Array | undefined)[] = [];
  for (let step = 0; step < stepCount; step++) {
    const [count, previous] = [(stepCount - step) * targetCount, scales];
    scales = terms.shockScales && row(terms.shockScales, edge.observations.rows + step);
    if (!contributions || scales?.some((scale, j) => scale !== previous?.[j])) {
      const covariance = scales ? scaleCovariance(parameters.covariance, scales) : parameters.covariance;
      contributions = computeRowVariances(sliceRows(responses, 0, count), covariance);
    }
    for (let i = 0; i < count; i++) future[step * targetCount + i] += contributions[i];
  }
  return variances;
}

/** Joint draws of the targets' future. Row h × targetCount + i is target i at horizon h + 1, and each column is a path. */
export function drawRecursivePaths(forecast: RecursiveForecast, pathCount: number, random: Random): Matrix {
  const { edge, targetCount, horizon, history, missing, parameters, terms, stepCount, means } = forecast;
  const seriesCount = parameters.coefficients.columns;
  // Deviations from the mean, newest first.
  const errors = zeros(stepCount * seriesCount + history.length, pathCount);
  const edgeErrors = multiply(forecast.computeRoot(), drawNormalMatrix(missing.length, pathCount, random));
  missing.forEach((index, k) => row(errors, stepCount * seriesCount + index).set(row(edgeErrors, k)));
  const root = semidefiniteRoot(parameters.covariance);
  for (let step = 0; step < stepCount; step++) {
    const shocks = crossProduct(root, drawNormalMatrix(seriesCount, pathCount, random));
    for (let j = 0; terms.shockScales && j < seriesCount; j++) {
      const scale = at(terms.shockScales, edge.observations.rows + step, j);
      for (let i = j * pathCount; i < (j + 1) * pathCount; i++) shocks.data[i] *= scale;
    }
    errors.data.set(shocks.data, (stepCount - 1 - step) * shocks.data.length);
  }
  advancePaths(parameters.coefficients, errors, stepCount * seriesCount, stepCount);
  const paths = zeros(horizon * targetCount, pathCount);
  means.data.forEach((mean, k) => {
    const index =
      (stepCount + edge.rowsAfterOrigin - 1 - Math.floor(k / targetCount)) * seriesCount + (k % targetCount);
    for (let path = 0; path < pathCount; path++) paths.data[k * pathCount + path] = mean + at(errors, index, path);
  });
  return paths;
}
