/** A solved model's state-space form, with its observed variables and the filter's initial condition. */
import { AnalysisError } from '../../../contract/errors.ts';
import {
  add,
  buildMatrix,
  column,
  identity,
  sandwich,
  scaleMatrix,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { mean, dropMissing } from '../../../numerics/statistics.ts';
import type { StateSpaceModel } from '../../state-space/model.ts';
import { padErrorCovariance, type InitialCondition, type ObservedModel } from '../../state-space/observed-model.ts';
import { splitStates, computeStableCovariance } from '../../state-space/unit-roots.ts';
import { listVolatilePeriods, writeShockCovariance, type SampleVolatility } from '../estimation/shock-volatility.ts';
import { pluralize } from '../language/pluralize.ts';
import { fillCovariance, type Calibration } from '../model/calibration.ts';
import { addTrends, createTrendError, getTrendOrigin, trendHorizon } from '../model/observation-trends.ts';
import type { Model } from '../model/model.ts';
import {
  convertToStateSpace,
  computeCovarianceFactor,
  createShockCovarianceError,
  solveModel,
  type Solution,
} from '../solution/solve.ts';

/** `lik_init=2` describes the first period itself and not the one before. */
function createWideCondition(model: Model, { states }: Solution, errorCovariance: Matrix): InitialCondition {
  const variables = [...states, ...model.observed];
  const { length } = variables;
  const wide = buildMatrix(length, length, (i, j) =>
    variables[i] === variables[j] ? model.estimation.wideVariance : 0,
  );
  const covariance = add(wide, padErrorCovariance(errorCovariance, length));
  return { openingPeriods: 1, covariance, diffuse: zeros(length, 0) };
}

/** Stationary, apart from any unit roots, which are diffuse. */
function createUnconditionalCondition({ estimation, file }: Model, stateSpace: StateSpaceModel): InitialCondition {
  const split = splitStates(stateSpace);
  if (estimation.filterStart === 'stationary' && split.nonstationary.columns > 0) {
    throw new AnalysisError({
      code: 'unit-root',
      message: `The model has ${pluralize(split.nonstationary.columns, 'unit root')}, so the Kalman smoother cannot start from the stationary distribution (lik_init=1).`,
      remedy: 'Add diffuse_filter or lik_init=2 to the estimation command.',
      place: { file },
    });
  }
  // Any variance in the diffuse directions gives the same answer, and one above zero lets the filter start.
  const stable = computeStableCovariance(stateSpace, split, stateSpace.shockCovariance);
  const covariance = add(stable, sandwich(split.nonstationary, identity(split.nonstationary.columns)));
  return { openingPeriods: 0, covariance, diffuse: split.nonstationary };
}

/** Each variable's mean: its steady state, plus the sample's mean if the file has the data demeaned. */
function computeLevels(model: Model, { steadyState }: Solution, data: Matrix): Float64Array {
  const levels = steadyState.slice();
  if (!model.estimation.prefilter) return levels;
  model.observed.forEach((variable, j) => (levels[variable] += mean(dropMissing(column(data, j)))));
  return levels;
}

function addObservationTrends(
  { observed, estimation }: Model,
  stateSpace: StateSpaceModel,
  parameters: Float64Array,
  firstObservation: number,
  periodCount: number,
): StateSpaceModel {
  if (!estimation.trends) return stateSpace;
  const slopes = estimation.trends.computeSlopes(parameters, observed);
  if (!slopes.every(Number.isFinite)) throw createTrendError(estimation.trends.location);
  const origin = getTrendOrigin(estimation.prefilter, firstObservation, periodCount);
  return addTrends(stateSpace, observed, slopes, origin, periodCount + trendHorizon);
}

/** @param data A row for each period and a column for each of `model.observed`; NaN is missing. */
export function createObservedModel(
  model: Model,
  calibration: Calibration,
  data: Matrix,
  volatility: SampleVolatility,
): ObservedModel {
  const solution = solveModel(model, calibration, model.estimation.dividingModulus);
  const errorCovariance = zeros(data.columns, data.columns);
  fillCovariance(calibration.errors, model.observed, errorCovariance);
  if (!computeCovarianceFactor(solution.shockCovariance))
    throw createShockCovarianceError('shocks', solution.shockCovariance);
  if (!computeCovarianceFactor(errorCovariance))
    throw createShockCovarianceError('measurement errors', errorCovariance);
  const stateSpace = convertToStateSpace(solution, computeLevels(model, solution, data));
  const overrides: { shockCovariance: Matrix }[] = [];
  const errorOverrides: Matrix[] = [];
  for (const each of listVolatilePeriods(model, volatility, data.rows)) {
    const shockCovariance = zeros(model.shocks.length, model.shocks.length);
    writeShockCovariance(each, solution.shockCovariance, shockCovariance.data);
    overrides[each.period] = { shockCovariance };
    errorOverrides[each.period] = scaleMatrix(errorCovariance, each.scale ** 2);
  }
  return {
    stateSpace: addObservationTrends(
      model,
      { ...stateSpace, overrides },
      solution.parameters,
      volatility.firstObservation,
      data.rows,
    ),
    observed: model.observed,
    errorCovariance,
    errorOverrides,
    initial:
      model.estimation.filterStart === 'wide'
        ? createWideCondition(model, solution, errorCovariance)
        : createUnconditionalCondition(model, stateSpace),
    place: { file: model.file },
  };
}
