/** The exact mean and variance of a state-space model's forecasts. */
import { at, buildMatrix, multiply, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { range } from '../../numerics/statistics.ts';
import {
  countVariables,
  getPeriodMatrices,
  isTimeInvariant,
  type StateDistribution,
  type StateSpaceModel,
} from '../state-space/model.ts';
import { computeLoadings, type Loadings } from './loadings.ts';
import { computeMeanPath } from './simulation.ts';

/** A row for each horizon from 1 and a column for each variable. */
export interface ForecastMoments {
  readonly means: Matrix;
  readonly variances: Matrix;
}

/** The diagonal of L Σ L′. */
export function computeRowVariances(loadings: Matrix, covariance: Matrix): Float64Array {
  const { rows, columns, data } = loadings;
  const weighted = multiply(loadings, covariance).data;
  const variances = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    let variance = 0;
    for (let k = i * columns; k < (i + 1) * columns; k++) variance += weighted[k] * data[k];
    variances[i] = Math.max(0, variance);
  }
  return variances;
}

/** As `computeRowVariances`, over the uncertain states alone: at a large VAR's ragged edge, nearly all are known. */
function computeStateVariances(loadings: Matrix, covariance: Matrix): Float64Array {
  const uncertain = range(0, covariance.rows - 1).filter((i) => at(covariance, i, i) !== 0);
  if (uncertain.length === covariance.rows) return computeRowVariances(loadings, covariance);
  return computeRowVariances(
    buildMatrix(loadings.rows, uncertain.length, (i, j) => at(loadings, i, uncertain[j])),
    buildMatrix(uncertain.length, uncertain.length, (i, j) => at(covariance, uncertain[i], uncertain[j])),
  );
}

/**
 * The variances of the forecast errors, with a row for each horizon from 1 and a column for each variable.
 * @param stateCovariance Of the initial state. Default: the state is known.
 */
export function computeForecastVariances(
  model: StateSpaceModel,
  horizon: number,
  stateCovariance?: Matrix,
  { onState, onShocks }: Loadings = computeLoadings(model, horizon),
): Matrix {
  const variableCount = countVariables(model);
  const data = stateCovariance ? computeStateVariances(onState, stateCovariance) : new Float64Array(onState.rows);
  const sharesLoadings = isTimeInvariant(model, 'system', 'impact');
  let sharedVariances: Float64Array | undefined;
  onShocks.forEach((loadings, t) => {
    const { shockCovariance } = getPeriodMatrices(model, t);
    const variances =
      sharesLoadings && shockCovariance === model.shockCovariance
        ? (sharedVariances ??= computeRowVariances(loadings, shockCovariance))
        : computeRowVariances(loadings, shockCovariance);
    for (let i = 0; i < loadings.rows; i++) data[t * variableCount + i] += variances[i];
  });
  return { rows: horizon, columns: variableCount, data };
}

/** @param state At the forecast origin. Period 0 of `model` is horizon 1. */
export function computeForecastMoments(
  model: StateSpaceModel,
  state: StateDistribution,
  horizon: number,
): ForecastMoments {
  return {
    means: computeMeanPath(model, horizon, state.mean),
    variances: computeForecastVariances(model, horizon, state.covariance),
  };
}
