/**
 * Many noisy indicators x of one state vector s, each with its own stationary AR(1) error:
 *
 *     s(t) = T s(t−1) + B e(t),                   e ~ N(0, c(t)² I)
 *     xᵢ(t) = μᵢ + λᵢ′(level + s(t)) + ξᵢ(t),      ξᵢ(t) = ψᵢ ξᵢ(t−1) + N(0, c(t)² σᵢ²).
 *
 * The scales c(t) are given. Every operation is exact under any pattern of missing values, and its cost is linear in the
 * number of indicators.
 */
import { zeros, type Matrix } from '../linear-algebra/matrix.ts';
import { bindKernel } from '../native.ts';
import { layOutPanel, type PanelLayout } from './panel-layout.ts';
import type { Random } from '../random/random.ts';
import { omittedArray } from './kalman-filter.ts';
import { sum } from '../statistics.ts';

export interface Dynamics {
  /** [T B]. The states that carry over between periods come first, and T has columns for those alone. */
  readonly system: Matrix;
  /** Of those states, before the first period. Their mean is zero. */
  readonly firstCovariance: Matrix;
  readonly level: Float64Array;
}

export interface IndicatorEquations {
  /** A row for each indicator: λ, then μ. */
  readonly coefficients: Matrix;
  /** ψ */
  readonly persistence: Float64Array;
  /** σ² */
  readonly variance: Float64Array;
}

/** All independent. */
export interface IndicatorPriors {
  /** The coefficients are normal. One with a standard deviation of zero is fixed, and must start at its mean. */
  readonly means: Matrix;
  readonly sds: Matrix;
  /** σ² is its scale times `degreesOfFreedom`, over a χ² with that many. */
  readonly varianceScales: Float64Array;
  readonly degreesOfFreedom: number;
  /** ψ is normal about zero, cut off at ±1. */
  readonly persistenceSd: number;
}

type PanelArguments = [
  indicators: number,
  periods: number,
  states: number,
  series: Float64Array,
  coefficients: Float64Array,
  persistence: Float64Array,
  variance: Float64Array,
  scales: Float64Array,
];

type DynamicsArguments = [system: Float64Array, firstCovariance: Float64Array, level: Float64Array];

type FilterArguments = [
  ...PanelArguments,
  runs: number,
  memoryCount: number,
  lengths: Int32Array,
  distances: Int32Array,
  memories: Int32Array,
  carried: number,
  shocks: number,
  ...DynamicsArguments,
];

const filterKernel =
  bindKernel<[...FilterArguments, seed: number, path: Float64Array, workspace: Float64Array]>('filterIndicatorPanel');

const gradientKernel =
  bindKernel<[...FilterArguments, ...gradient: DynamicsArguments, workspace: Float64Array]>(
    'differentiateIndicatorPanel',
  );

const regressionKernel =
  bindKernel<
    [
      ...PanelArguments,
      path: Float64Array,
      means: Float64Array,
      sds: Float64Array,
      varianceScales: Float64Array,
      degreesOfFreedom: number,
      persistenceSd: number,
      seed: number,
      workspace: Float64Array,
    ]
  >('drawIndicatorEquations');

/** The filter and its gradient keep up to 15 square matrices for a doubling of a run, 19 for the run, and 40 besides. */
function computeWorkspaceLength(
  { rows, columns }: Matrix,
  layout: PanelLayout,
  states: number,
  shocks: number,
): number {
  const [width, height] = [states + layout.memoryCount + shocks + 8, rows + shocks + 4];
  const squares = sum(Array.from(layout.lengths, (length) => 19 + 15 * Math.log2(length)));
  const forRuns = (squares + 40) * width ** 2 + 8 * (layout.lengths.length + 1) * height * width;
  return Math.ceil(forRuns + (columns + 18) * (2 * height + 8 * width));
}

/** The filter and samplers for one panel. Its workspace is reused across parameter values. */
export class IndicatorPanel {
  /** level + s(t) as last drawn, with a row for each period. */
  readonly path: Matrix;
  readonly #series: Matrix;
  readonly #layout: PanelLayout;
  readonly #workspace: Float64Array;
  readonly #scales: Float64Array;

  /**
   * @param series A row for each indicator; NaN is missing.
   * @param scales c(t) for each period. It is 1 before the first.
   */
  constructor(
    series: Matrix,
    states: number,
    shocks: number,
    scales: Float64Array = new Float64Array(series.columns).fill(1),
  ) {
    this.path = zeros(series.columns, states);
    this.#series = series;
    this.#scales = scales;
    this.#layout = layOutPanel(series, scales);
    this.#workspace = new Float64Array(computeWorkspaceLength(series, this.#layout, states, shocks));
  }

  /** With the states integrated out. */
  logLikelihood(equations: IndicatorEquations, dynamics: Dynamics): number {
    return filterKernel(...this.#buildFilterArguments(equations, dynamics), 0, omittedArray, this.#workspace);
  }

  /** Overwrites each element of `gradient` by the derivative of `logLikelihood` with respect to that of `dynamics`. */
  differentiate(equations: IndicatorEquations, dynamics: Dynamics, gradient: Dynamics): void {
    const { system, firstCovariance, level } = gradient;
    gradientKernel(
      ...this.#buildFilterArguments(equations, dynamics),
      system.data,
      firstCovariance.data,
      level,
      this.#workspace,
    );
  }

  /** Overwrites `path` by a draw from the states' posterior. */
  drawPath(equations: IndicatorEquations, dynamics: Dynamics, random: Random): void {
    filterKernel(...this.#buildFilterArguments(equations, dynamics), random.uniform(), this.path.data, this.#workspace);
  }

  /** Overwrites `equations` by one Gibbs step given `path`: the coefficients, then σ², then ψ. */
  drawEquations(equations: IndicatorEquations, priors: IndicatorPriors, random: Random): void {
    const { means, sds, varianceScales, degreesOfFreedom, persistenceSd } = priors;
    regressionKernel(
      ...this.#buildPanelArguments(equations),
      this.path.data,
      means.data,
      sds.data,
      varianceScales,
      degreesOfFreedom,
      persistenceSd,
      random.uniform(),
      this.#workspace,
    );
  }

  #buildPanelArguments({ coefficients, persistence, variance }: IndicatorEquations): PanelArguments {
    const { rows, columns, data } = this.#series;
    return [rows, columns, this.path.columns, data, coefficients.data, persistence, variance, this.#scales];
  }

  #buildFilterArguments(equations: IndicatorEquations, dynamics: Dynamics): FilterArguments {
    const { lengths, memoryCount, distances, memories } = this.#layout;
    const carried = dynamics.firstCovariance.rows;
    return [
      ...this.#buildPanelArguments(equations),
      lengths.length,
      memoryCount,
      lengths,
      distances,
      memories,
      carried,
      dynamics.system.columns - carried,
      dynamics.system.data,
      dynamics.firstCovariance.data,
      dynamics.level,
    ];
  }
}
