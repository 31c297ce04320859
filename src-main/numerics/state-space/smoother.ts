/** The Kalman smoother for the state-space model defined in kalman-filter.ts. */
import { at, zeros, type Matrix } from '../linear-algebra/matrix.ts';
import { bindKernel } from '../native.ts';
import type { StateSpace } from './kalman-filter.ts';
import { concatenate } from '../linear-algebra/vectors.ts';

/** The matrices of one period. */
export type Regime = Pick<StateSpace, 'system' | 'noise'>;

/** Each matrix has a row for each period. */
export interface Scores {
  /** The q(t) for which E[z | data] = Σ Cov(z, w(t)) q(t), for any z of mean zero that is jointly normal with w. */
  readonly scores: Matrix;
  /** Standardised prediction errors, each series given those before it; zero at a gap. */
  readonly errors: Matrix;
}

/** One period of the outputs z(t) = C s(t−1) + v(t), where v(t) is correlated only with that period's w(t). */
export interface OutputEquation {
  /** The leading rows of C; the others are zero. */
  readonly loading: Matrix;
  /** Cov(v, w) */
  readonly noiseCovariance: Matrix;
  /** Of each element of v. */
  readonly variances: Float64Array;
}

type Sizes = [states: number, series: number, periods: number];
type Problem = [...Sizes, regimeCount: number, systems: Float64Array, regimes: Int32Array, gains: Float64Array];
type Noises = [noises: Float64Array, firstCovariance: Float64Array];

type Outputs = [
  count: number,
  loadedCount: number,
  equationCount: number,
  equations: Int32Array,
  loadings: Float64Array,
  noiseCovariances: Float64Array,
];

const gainsKernel =
  bindKernel<[...Problem, ...Noises, data: Float64Array, lastCovariance: Float64Array, workspace: Float64Array]>(
    'smootherGains',
  );
const scoresKernel =
  bindKernel<[...Problem, data: Float64Array, errors: Float64Array, scores: Float64Array, workspace: Float64Array]>(
    'smootherScores',
  );
const variancesKernel =
  bindKernel<
    [
      ...Problem,
      ...Noises,
      data: Float64Array,
      initialCovariance: Float64Array,
      ...Outputs,
      predicted: Float64Array,
      explained: Float64Array,
      workspace: Float64Array,
    ]
  >('smootherVariances');
const propagateKernel =
  bindKernel<[...Sizes, system: Float64Array, path: Float64Array, workspace: Float64Array]>('propagate');

/** A conditional variance below this share of the unconditional one is rounding error. */
const roundingShare = 1e-11;

function indexDistinctItems<Item>(items: readonly Item[]): { distinct: Item[]; indices: Int32Array } {
  const indexByItem = new Map<Item, number>();
  const indices = Int32Array.from(items, (item) => {
    const index = indexByItem.get(item) ?? indexByItem.size;
    indexByItem.set(item, index);
    return index;
  });
  return { distinct: [...indexByItem.keys()], indices };
}

/** The x(t) = system · s(t−1) + w(t) that follow from s(0) = 0, where s is the start of x. A row for each period. */
export function propagate(system: Matrix, disturbances: Matrix): Matrix {
  const { rows, columns, data } = system;
  const path = disturbances.data.slice();
  propagateKernel(columns, rows - columns, disturbances.rows, data, path, new Float64Array(data.length));
  return { ...disturbances, data: path };
}

/**
 * An upper triangular U with U′U = covariance, which may be singular: the row of a variable that those before it
 * determine is zero. A row of standard normals times U is a draw.
 */
export function semidefiniteRoot(covariance: Matrix): Matrix {
  const size = covariance.rows;
  const root = zeros(size, size);
  const { data } = root;
  for (let i = 0; i < size; i++) {
    const start = i * size;
    for (let j = i; j < size; j++) data[start + j] = covariance.data[start + j];
    for (let k = 0; k < i; k++) {
      const weight = data[k * size + i];
      if (weight !== 0) for (let j = i; j < size; j++) data[start + j] -= weight * data[k * size + j];
    }
    const pivot = data[start + i];
    const scale = pivot > roundingShare * Math.abs(at(covariance, i, i)) ? 1 / Math.sqrt(pivot) : 0;
    for (let j = i; j < size; j++) data[start + j] *= scale;
  }
  return root;
}

/**
 * The disturbance smoother (Koopman 1993) of one model on one pattern of missing values. Only the gains take time in the
 * cube of the states, and they are found once, so further data are cheap. No covariance of the states is inverted, so the
 * noise and the start may be singular.
 */
export class Smoother {
  /** Of the last period's state, given all the data. */
  readonly lastCovariance: Matrix;
  readonly #data: Matrix;
  readonly #problem: Problem;
  readonly #noises: Noises;
  readonly #workspace: Float64Array;

  /**
   * Undefined if the series are exactly dependent.
   * @param regimes One for each period. Periods that share an object share its storage, and their gains can converge.
   * @param data A row for each period; NaN is missing.
   * @param firstCovariance Of the first period's states and series, before any data. It stands for w in that period.
   */
  static create(regimes: readonly Regime[], data: Matrix, firstCovariance: Matrix): Smoother | undefined {
    const smoother = new Smoother(regimes, data, firstCovariance);
    return smoother.#computeGains() ? smoother : undefined;
  }

  private constructor(regimes: readonly Regime[], data: Matrix, firstCovariance: Matrix) {
    const { rows: size, columns: states } = regimes[0].system;
    const { distinct, indices } = indexDistinctItems(regimes);
    const systems = concatenate(distinct.map(({ system }) => system.data));
    const gains = new Float64Array(data.data.length * size);
    this.lastCovariance = zeros(states, states);
    this.#data = data;
    this.#problem = [states, size - states, data.rows, distinct.length, systems, indices, gains];
    this.#noises = [concatenate(distinct.map(({ noise }) => noise.data)), firstCovariance.data];
    this.#workspace = new Float64Array(5 * size * (size + 1));
  }

  /** @param deviations Any data less their expected values. Values at the sample's missing positions are ignored. */
  computeScores(deviations: Matrix): Scores {
    const [states, series, periods] = this.#problem;
    const errors = zeros(periods, series);
    const scores = zeros(periods, states + series);
    scoresKernel(...this.#problem, deviations.data, errors.data, scores.data, this.#workspace);
    return { scores, errors };
  }

  /**
   * The variance of each output given all the data, with a row for each period. It is exactly zero for an output that the
   * data determine.
   * @param equations One for each period. Periods that share an object share its storage.
   * @param initialCovariance Of the state before the first period.
   */
  computeOutputVariances(equations: readonly OutputEquation[], initialCovariance: Matrix): Matrix {
    const [states, series, periods] = this.#problem;
    const { distinct, indices } = indexDistinctItems(equations);
    const [count, loadedCount] = [equations[0].variances.length, equations[0].loading.rows];
    const loadings = concatenate(distinct.map(({ loading }) => loading.data));
    const noiseCovariances = concatenate(distinct.map(({ noiseCovariance }) => noiseCovariance.data));
    const outputs: Outputs = [count, loadedCount, distinct.length, indices, loadings, noiseCovariances];
    const predicted = concatenate(equations.map(({ variances }) => variances));
    const explained = new Float64Array(predicted.length);
    const workspace = new Float64Array(
      this.#workspace.length + periods * loadedCount * states + 2 * count * (states + series),
    );
    variancesKernel(
      ...this.#problem,
      ...this.#noises,
      this.#data.data,
      initialCovariance.data,
      ...outputs,
      predicted,
      explained,
      workspace,
    );
    const data = predicted.map((variance, i) =>
      variance - explained[i] > roundingShare * Math.abs(variance) ? variance - explained[i] : 0,
    );
    return { rows: periods, columns: count, data };
  }

  #computeGains(): boolean {
    return (
      gainsKernel(...this.#problem, ...this.#noises, this.#data.data, this.lastCovariance.data, this.#workspace) !== 0
    );
  }
}
