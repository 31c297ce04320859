import { sliceRows, zeros, type Matrix } from '../linear-algebra/matrix.ts';
import { bindKernel } from '../native.ts';

/**
 * A linear Gaussian model with its m states and p observed series written jointly:
 *
 *     [s(t); y(t) − mean] = system · s(t−1) + w(t),   Var w = noise.
 *
 * The textbook s(t) = T s(t−1) + η, y(t) = mean + Z s(t) + ε has system [T; Z T] and w = [η; Z η + ε].
 */
export interface StateSpace {
  /** (m + p) × m */
  readonly system: Matrix;
  /** (m + p) × (m + p) */
  readonly noise: Matrix;
  readonly mean: Float64Array;
}

export interface FilteredState {
  readonly mean: Float64Array;
  readonly covariance: Matrix;
}

export interface FilterSettings {
  /** The first periods, which update the state and add nothing to the likelihood. */
  readonly presample?: number;
  /** Of [s(1); y(1)] before any data. Default: the stationary one. The mean of s(1) is zero. */
  readonly firstCovariance?: Matrix;
  /**
   * In place of that, the exact diffuse start: a variance that tends to infinity along an orthonormal basis of the unit
   * roots' subspace, and the stationary one for the rest. The likelihood is Durbin and Koopman's diffuse one.
   */
  readonly diffuse?: boolean;
}

export interface FilterResult {
  /** −∞ if the series are exactly dependent; NaN if a stationary start is requested and the model is not stationary. */
  readonly logLikelihood: number;
  /** For every period, the presample included. */
  readonly terms: Float64Array;
  /** The last state, given all the data. */
  readonly state: FilteredState;
}

/** Stands for an optional array that a kernel is not given. */
export const omittedArray = new Float64Array(0);

const lyapunovKernel =
  bindKernel<[size: number, transition: Float64Array, covariance: Float64Array, workspace: Float64Array]>(
    'solveLyapunov',
  );

const filterKernel =
  bindKernel<
    [
      states: number,
      series: number,
      periods: number,
      system: Float64Array,
      noise: Float64Array,
      mean: Float64Array,
      data: Float64Array,
      presample: number,
      firstCovariance: Float64Array,
      terms: Float64Array,
      lastState: Float64Array,
      diffuse: number,
      workspace: Float64Array,
    ]
  >('kalmanFilter');

let lyapunovWorkspace = omittedArray;

/** The P that solves P = A P A′ + Q; undefined if A has a root on or outside the unit circle. */
export function solveLyapunov(transition: Matrix, noise: Matrix): Matrix | undefined {
  const covariance = { rows: noise.rows, columns: noise.columns, data: noise.data.slice() };
  return solveLyapunovInPlace(transition, covariance) ? covariance : undefined;
}

/** As `solveLyapunov`, but it overwrites Q with P. False if there is none. */
export function solveLyapunovInPlace(transition: Matrix, covariance: Matrix): boolean {
  const length = 4 * (transition.rows + 4) ** 2;
  if (lyapunovWorkspace.length < length) lyapunovWorkspace = new Float64Array(length);
  return lyapunovKernel(transition.rows, transition.data, covariance.data, lyapunovWorkspace) === 1;
}

/** Enough elements of scratch memory for the filter. */
export function getFilterWorkspaceLength(states: number, series: number): number {
  return 12 * (states + series + 8) ** 2;
}

/** The filter writes the last state's covariance, with its mean as one more row. */
export function unpackState(packed: Matrix): FilteredState {
  const states = packed.columns;
  return { covariance: sliceRows(packed, 0, states), mean: sliceRows(packed, states).data };
}

/**
 * The exact Gaussian likelihood, by the Chandrasekhar recursions as far as they hold and the Kalman filter after that.
 * @param data A row for each period; NaN is missing.
 */
export function kalmanFilter(model: StateSpace, data: Matrix, settings: FilterSettings = {}): FilterResult {
  const states = model.system.columns;
  const terms = new Float64Array(data.rows);
  const last = zeros(states + 1, states);
  const logLikelihood = filterKernel(
    states,
    data.columns,
    data.rows,
    model.system.data,
    model.noise.data,
    model.mean,
    data.data,
    settings.presample ?? 0,
    settings.firstCovariance?.data ?? omittedArray,
    terms,
    last.data,
    settings.diffuse ? 1 : 0,
    new Float64Array(getFilterWorkspaceLength(states, data.columns)),
  );
  return { logLikelihood, terms, state: unpackState(last) };
}
