/** Paths of a state-space model, for given shocks and for random ones. */
import {
  add,
  addMatrixProduct,
  buildMatrix,
  multiply,
  multiplyVector,
  row,
  sliceColumns,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { propagate, semidefiniteRoot } from '../../numerics/state-space/smoother.ts';
import {
  countVariables,
  getPeriodMatrices,
  isTimeInvariant,
  type StateDistribution,
  type StateSpaceModel,
} from '../state-space/model.ts';

/** Row t is impact(t) · e(t), for the shocks e(t) in row t of `shocks`. */
export function computeDisturbances(model: StateSpaceModel, shocks: Matrix): Matrix {
  const disturbances = multiply(shocks, transpose(model.impact));
  model.overrides?.slice(0, shocks.rows).forEach((override, t) => {
    if (override?.impact) row(disturbances, t).set(multiplyVector(override.impact, row(shocks, t)));
  });
  return disturbances;
}

/** Row t is x(t) = system(t) · s(t−1) + w(t), where s is the start of x, w(t) is row t of `disturbances` and s(−1) = 0. */
export function propagateDisturbances(model: StateSpaceModel, disturbances: Matrix): Matrix {
  if (isTimeInvariant(model, 'system')) return propagate(model.system, disturbances);
  const path = { ...disturbances, data: disturbances.data.slice() };
  for (let t = 1; t < path.rows; t++) {
    const { system } = getPeriodMatrices(model, t);
    addInPlace(row(path, t), multiplyVector(system, row(path, t - 1).subarray(0, system.columns)));
  }
  return path;
}

function addInPlace(target: Float64Array, increment: Float64Array): void {
  for (let i = 0; i < increment.length; i++) target[i] += increment[i];
}

/**
 * The states and then the variables, with a row for each row of `shocks`.
 * @param initialState The state before period 0. Default: zero.
 */
export function simulateJointPath(model: StateSpaceModel, shocks: Matrix, initialState?: Float64Array): Matrix {
  const disturbances = computeDisturbances(model, shocks);
  const width = disturbances.columns;
  for (let t = 0; t < shocks.rows; t++) {
    const intercept = model.overrides?.[t]?.intercept ?? model.intercept;
    for (let i = 0; i < width; i++) disturbances.data[t * width + i] += intercept[i];
  }
  if (initialState && shocks.rows > 0) {
    addInPlace(disturbances.data, multiplyVector(getPeriodMatrices(model, 0).system, initialState));
  }
  return propagateDisturbances(model, disturbances);
}

/** For constant matrices: the recursion runs on the states alone, and two products then give all the variables. */
function simulateThroughStates(model: StateSpaceModel, shocks: Matrix, initialState?: Float64Array): Matrix {
  const { intercept, system, impact } = model;
  const stateCount = system.columns;
  const stateModel = {
    ...model,
    intercept: intercept.subarray(0, stateCount),
    system: sliceRows(system, 0, stateCount),
    impact: sliceRows(impact, 0, stateCount),
  };
  const states = simulateJointPath(stateModel, sliceRows(shocks, 0, shocks.rows - 1), initialState);
  const [onStates, levels] = [sliceRows(system, stateCount), intercept.subarray(stateCount)];
  const path = zeros(shocks.rows, levels.length);
  for (let t = 0; t < path.rows; t++) path.data.set(levels, t * levels.length);
  if (initialState) addInPlace(path.data, multiplyVector(onStates, initialState));
  addMatrixProduct(states, transpose(onStates), sliceRows(path, 1));
  addMatrixProduct(shocks, transpose(sliceRows(impact, stateCount)), path);
  return path;
}

/** From this many periods, a model with more variables than states is simulated faster through its states. */
const minLongPathPeriods = 64;

/** As `simulateJointPath`, without the states. */
export function simulatePath(model: StateSpaceModel, shocks: Matrix, initialState?: Float64Array): Matrix {
  if (!model.overrides && shocks.rows >= minLongPathPeriods && countVariables(model) > model.system.columns)
    return simulateThroughStates(model, shocks, initialState);
  return sliceColumns(simulateJointPath(model, shocks, initialState), model.system.columns);
}

/** The variables' path when every shock is zero: their expected values, given the expected initial state. */
export function computeMeanPath(model: StateSpaceModel, periodCount: number, initialState?: Float64Array): Matrix {
  return simulatePath(model, zeros(periodCount, model.impact.columns), initialState);
}

/** `count` rows drawn from N(0, U′U). A zero `root` U consumes no random numbers. */
export function drawNormalRows(root: Matrix, count: number, random: Random): Matrix {
  if (root.data.every((value) => value === 0)) return zeros(count, root.rows);
  return multiply({ rows: count, columns: root.rows, data: random.normals(count * root.rows) }, root);
}

/** Joint draws of the variables' future: for each horizon from 1, a matrix of paths × variables. */
export function drawForecastPaths(
  model: StateSpaceModel,
  state: StateDistribution,
  { horizon, pathCount }: { readonly horizon: number; readonly pathCount: number },
  random: Random,
): Matrix[] {
  const stateCount = model.system.columns;
  let states = buildMatrix(pathCount, stateCount, (_, j) => state.mean[j]);
  if (state.covariance) states = add(states, drawNormalRows(semidefiniteRoot(state.covariance), pathCount, random));
  return Array.from({ length: horizon }, (_, t) => {
    const { intercept, system, impact, shockCovariance } = getPeriodMatrices(model, t);
    const shocks = drawNormalRows(semidefiniteRoot(shockCovariance), pathCount, random);
    const joint = add(multiply(states, transpose(system)), multiply(shocks, transpose(impact)));
    for (let path = 0; path < pathCount; path++) addInPlace(row(joint, path), intercept);
    states = sliceColumns(joint, 0, stateCount);
    return sliceColumns(joint, stateCount);
  });
}
