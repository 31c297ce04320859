import { zeros, type Matrix } from '../linear-algebra/matrix.ts';
import { bindKernel } from '../native.ts';
import { getFilterWorkspaceLength, omittedArray } from './kalman-filter.ts';

/** A₀ x(t) + A₋ b(t−1) + A₊ E f(t+1) + B e(t) = 0, where b and f are the elements of x in `lagged` and `led`. */
export interface ExpectationsSystem {
  /** [A₀ A₋ A₊ B] */
  readonly jacobian: Matrix;
  readonly lagged: Int32Array;
  readonly led: Int32Array;
}

/** In the order of `SolutionStatus` in native/support/first_order.h. */
const solutionStatuses = [
  'unique',
  'no-stable-solution',
  'indeterminate',
  'rank-failure',
  'singular',
  'not-finite',
  'no-convergence',
] as const;
export type SolutionStatus = (typeof solutionStatuses)[number];

export interface Root {
  readonly real: number;
  readonly imaginary: number;
  /** May be infinite. */
  readonly modulus: number;
}

/** The periods whose covariances are not the usual ones. */
interface CovarianceOverrides {
  /** Ascending rows of the data, from 1. */
  readonly periods: Int32Array;
  /** A row for each period: the elements of the shocks' covariance, then those of the measurement errors'. */
  readonly covariances: Matrix;
}

/** What is observed of x, and how the filter starts. */
export interface Measurement {
  readonly observed: Int32Array;
  readonly mean: Float64Array;
  readonly shockCovariance: Matrix;
  readonly errorCovariance: Matrix;
  /** A row for each period; NaN is missing. */
  readonly data: Matrix;
  readonly presample: number;
  /** Of each lagged or observed variable in the first period; 0 for the stationary start, ∞ for the exact diffuse one. */
  readonly firstVariance: number;
  readonly overrides: CovarianceOverrides;
}

type SystemArguments = [
  variables: number,
  lags: number,
  leads: number,
  shocks: number,
  jacobian: Float64Array,
  lagged: Int32Array,
  led: Int32Array,
];

const staticKernel = bindKernel<[size: number, augmented: Float64Array, workspace: Float64Array]>('solveStaticSystem');

const solveKernel =
  bindKernel<
    [...SystemArguments, dividingModulus: number, policy: Float64Array, roots: Float64Array, workspace: Float64Array]
  >('solveFirstOrder');

const gradientKernel =
  bindKernel<
    [
      ...SystemArguments,
      dividingModulus: number,
      policy: Float64Array,
      policyGradient: Float64Array,
      jacobianGradient: Float64Array,
      workspace: Float64Array,
    ]
  >('differentiateFirstOrder');

const likelihoodKernel =
  bindKernel<
    [
      ...SystemArguments,
      dividingModulus: number,
      series: number,
      periods: number,
      policy: Float64Array,
      observed: Int32Array,
      shockCovariance: Float64Array,
      errorCovariance: Float64Array,
      mean: Float64Array,
      data: Float64Array,
      presample: number,
      firstVariance: number,
      overrideCount: number,
      overridePeriods: Int32Array,
      overrideCovariances: Float64Array,
      lastState: Float64Array,
      result: Float64Array,
      workspace: Float64Array,
    ]
  >('firstOrderLikelihood');

/** Solves a system repeatedly as its Jacobian is overwritten, in memory that is allocated once. */
export class ExpectationsSolver {
  /** [G H] in x(t) = G b(t−1) + H e(t), from the last call whose status was `unique`. */
  readonly policy: Matrix;
  readonly #system: SystemArguments;
  readonly #rootCount: number;
  readonly #fixedLength: number;
  readonly #gradientLength: number;
  #workspace: Float64Array;
  readonly #result = new Float64Array(1);

  /** @param series The maximum number of observed series. */
  constructor({ jacobian, lagged, led }: ExpectationsSystem, series = 0) {
    const [variables, roots] = [jacobian.rows, lagged.length + led.length];
    const shocks = jacobian.columns - variables - roots;
    this.policy = zeros(variables, lagged.length + shocks);
    this.#system = [variables, lagged.length, led.length, shocks, jacobian.data, lagged, led];
    this.#rootCount = roots;
    const forSolving = 3 * (jacobian.data.length + variables) + 14 * (roots + 1) ** 2;
    this.#gradientLength = 8 * jacobian.columns ** 2;
    const forFiltering = series > 0 ? 2 * getFilterWorkspaceLength(lagged.length + shocks, series) : 0;
    this.#fixedLength = Math.max(forSolving, forFiltering) + 4;
    this.#workspace = new Float64Array(this.#fixedLength);
  }

  /** Overwrites the last column of [A b], with a row for each variable, by A⁻¹b. False if A is singular. */
  solveStatic(augmented: Matrix): boolean {
    return staticKernel(augmented.rows, augmented.data, this.#workspace) === 1;
  }

  /** @param dividingModulus A root is stable if its modulus is below this. */
  solve(dividingModulus: number): SolutionStatus {
    return solutionStatuses[
      solveKernel(...this.#system, dividingModulus, this.policy.data, omittedArray, this.#workspace)
    ];
  }

  /**
   * Turns a function's gradient with respect to `policy` into that with respect to the Jacobian, which must be the one
   * that was solved last. False if the policy has no derivative there.
   */
  differentiate(policyGradient: Matrix, jacobianGradient: Matrix): boolean {
    if (this.#workspace.length < this.#gradientLength) this.#workspace = new Float64Array(this.#gradientLength);
    const arrays = [this.policy.data, policyGradient.data, jacobianGradient.data, this.#workspace] as const;
    return gradientKernel(...this.#system, 1, ...arrays) === 1;
  }

  /** Solves and also gives the roots, smallest first, which takes generalised Schur decompositions and is slower. */
  solveWithRoots(dividingModulus: number): { verdict: SolutionStatus; roots: Root[] } {
    const parts = new Float64Array(2 * this.#rootCount + 1).fill(NaN);
    const status =
      solutionStatuses[solveKernel(...this.#system, dividingModulus, this.policy.data, parts, this.#workspace)];
    const roots = Array.from({ length: this.#rootCount }, (_, i) => {
      const [real, imaginary] = parts.subarray(2 * i);
      return { real, imaginary, modulus: Math.hypot(real, imaginary) };
    });
    const hasAllRoots = roots.every(({ modulus }) => !Number.isNaN(modulus));
    return { verdict: status, roots: hasAllRoots ? roots.sort((a, b) => a.modulus - b.modulus || 0) : [] };
  }

  /**
   * Solves and filters in one call: the log likelihood as `kalmanFilter` gives it, or why there is no solution.
   * @param lastState Filled if given: see `unpackState`.
   */
  logLikelihood(
    dividingModulus: number,
    measurement: Measurement,
    lastState?: Matrix,
  ): number | Exclude<SolutionStatus, 'unique'> {
    const { observed, mean, shockCovariance, errorCovariance, data, presample, firstVariance, overrides } = measurement;
    const width = this.policy.columns + 2 * observed.length + 8;
    const length = this.#fixedLength + (data.rows + 1 + overrides.periods.length * width) * width;
    if (this.#workspace.length < length) this.#workspace = new Float64Array(length);
    const code = likelihoodKernel(
      ...this.#system,
      dividingModulus,
      observed.length,
      data.rows,
      this.policy.data,
      observed,
      shockCovariance.data,
      errorCovariance.data,
      mean,
      data.data,
      presample,
      firstVariance,
      overrides.periods.length,
      overrides.periods,
      overrides.covariances.data,
      lastState?.data ?? omittedArray,
      this.#result,
      this.#workspace,
    );
    const status = solutionStatuses[code];
    return status === 'unique' ? this.#result[0] : status;
  }
}
