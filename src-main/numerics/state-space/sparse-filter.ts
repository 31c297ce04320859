import { zeros, type Matrix } from '../linear-algebra/matrix.ts';
import { bindKernel } from '../native.ts';
import { omittedArray } from './kalman-filter.ts';

/** One series, or the sum of two. */
export type Terms = readonly [number] | readonly [number, number];

export interface SparseShape {
  readonly states: number;
  readonly series: number;
  readonly disturbances: number;
  /** What each column of the data measures. */
  readonly measurements: readonly Terms[];
}

/** A row for each period and a column for each series. */
export interface SeriesMoments {
  readonly means: Matrix;
  readonly variances: Matrix;
}

/** Standard normals, from which one draw is made. Their negatives give the antithetic draw. */
export type Normals = Float64Array;

type Problem = (number | Float64Array | Int32Array)[];

const filterKernel =
  bindKernel<[...Problem, presample: number, means: Float64Array, variances: Float64Array]>('sparseFilter');

const drawKernel =
  bindKernel<[...Problem, disturbances: Float64Array, normals: Float64Array, paths: Float64Array]>('sparseDraw');

/**
 * The filter and simulation smoother for a model with many possible measurements, of which each period has few:
 *
 *     z(t) = [s(t); x(t)] = system · s(t−1) + loadings · e(t),   e(t) ~ N(0, c(t)² I),   z(0) ~ N(0, firstCovariance),
 *     measurement k = intercepts[k] + one or two elements of x(t) + noise of variance c(t)² variances[k].
 *
 * A measurement adds nothing to the size of z and costs nothing where it is missing. Write the model into the public
 * arrays, then filter; draws reuse that filter's gains.
 */
export class SparseFilter {
  readonly system: Matrix;
  readonly loadings: Matrix;
  readonly firstCovariance: Matrix;
  readonly intercepts: Float64Array;
  readonly variances: Float64Array;
  readonly #problem: Problem;
  readonly #shape: SparseShape;
  readonly #periods: number;
  /** How often each measurement is observed. */
  readonly #counts: Int32Array;

  /**
   * @param data A row for each period and a column for each measurement; NaN is missing.
   * @param noiseScales c(t) for each period.
   */
  constructor(shape: SparseShape, data: Matrix, noiseScales: Float64Array) {
    const { states, series, disturbances, measurements } = shape;
    const size = states + series;
    const width = 4 * Math.ceil(size / 4);
    this.system = zeros(size, states);
    this.loadings = zeros(size, disturbances);
    this.firstCovariance = zeros(size, size);
    this.intercepts = new Float64Array(measurements.length);
    this.variances = new Float64Array(measurements.length);
    this.#shape = shape;
    this.#periods = data.rows;
    this.#counts = new Int32Array(measurements.length);

    const values = data.data.filter((value) => !Number.isNaN(value));
    const [starts, kinds] = [new Int32Array(data.rows + 1), new Int32Array(values.length)];
    for (let t = 0, count = 0; t < data.rows; starts[++t] = count) {
      for (let kind = 0; kind < data.columns; kind++) {
        if (!Number.isNaN(data.data[t * data.columns + kind])) this.#counts[(kinds[count++] = kind)]++;
      }
    }
    this.#problem = [
      new Float64Array(
        width * (2 * data.rows + 26 * (width + 4) + 10 * disturbances) + values.length + data.columns + 32,
      ),
      ...[states, series, disturbances, measurements.length, data.rows, values.length],
      ...[this.system.data, this.loadings.data, this.firstCovariance.data],
      Int32Array.from(measurements.flatMap(([first, second = first]) => [first, second])),
      ...[this.intercepts, this.variances, starts, kinds, values],
      ...[new Float64Array(values.length * width), new Float64Array(values.length), noiseScales],
    ];
  }

  /**
   * −∞ if a measurement without noise is predicted exactly.
   * @param presample The first periods, which update the state and add nothing to the likelihood.
   * @param filtered Filled if given: the moments of x(t), given the data up to t.
   */
  logLikelihood(presample: number, filtered?: SeriesMoments): number {
    const [means, variances] = filtered ? [filtered.means.data, filtered.variances.data] : [omittedArray, omittedArray];
    return filterKernel(...this.#problem, presample, means, variances);
  }

  /** How many standard normals a draw takes. */
  get normalCount(): number {
    const { states, series, disturbances } = this.#shape;
    const noisy = this.#counts.reduce((total, count, kind) => total + (this.variances[kind] > 0 ? count : 0), 0);
    return this.#periods * disturbances + states + series + noisy;
  }

  /** A joint draw of every x(t) and e(t) given all the data, under the model last filtered. e(0) is zero. */
  draw(normals: Normals): { series: Matrix; disturbances: Matrix } {
    const [rows, columns] = [this.#periods, this.#shape.disturbances];
    const disturbances = { rows, columns, data: normals.slice(0, rows * columns) };
    const series = zeros(rows, this.#shape.series);
    drawKernel(...this.#problem, disturbances.data, normals.subarray(rows * columns), series.data);
    return { series, disturbances };
  }
}
