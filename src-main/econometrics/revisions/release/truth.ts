/** The DSGE model's state-space form for the true values ("truths": the final releases), as the release filter uses it. */
import { cholesky } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  add,
  at,
  buildMatrix,
  column,
  crossProduct,
  identity,
  multiply,
  multiplyVector,
  sandwich,
  scaleMatrix,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { solveLyapunov } from '../../../numerics/state-space/kalman-filter.ts';
import { mean, dropMissing, range, variance } from '../../../numerics/statistics.ts';
import { fillCovariance, type Calibration, type Disturbances } from '../../dsge/model/calibration.ts';
import type { Model } from '../../dsge/model/model.ts';
import { Linearisation } from '../../dsge/solution/linearisation.ts';
import type { PeriodMatrices } from '../../state-space/model.ts';
import { splitStates, computeStableCovariance } from '../../state-space/unit-roots.ts';

/** A weighted sum of the model's variables, such as output less potential output. */
export type VariableCombination = readonly { readonly variable: number; readonly weight: number }[];

/**
 * [s(t); x(t) − mean] = system · s(t−1) + loadings · e(t), with e standard normal. x holds the true values of the
 * observed series, and then any tracked combinations. The first elements of e make the shocks, and the rest the
 * measurement errors, which are part of the truth and so of every release.
 */
export interface TruthStateSpace {
  readonly system: Matrix;
  readonly loadings: Matrix;
  readonly mean: Float64Array;
  /** Of [s; x] in the first period. */
  readonly firstCovariance: Matrix;
  /** η = shockFactor · (the first elements of e) */
  readonly shockFactor: Matrix;
}

/** The variance of an approximate diffuse start. Approximation and rounding errors are both about 10⁻⁸ of a period's variance. */
function computeDiffuseVariance(data: Matrix): number {
  const differenceVariances = range(0, data.columns - 1).map((j) =>
    variance(dropMissing(column(data, j).map((value, t, all) => value - all[t - 1]))),
  );
  const positive = differenceVariances.filter((each) => each > 0);
  return 1e8 * (positive.length > 0 ? Math.min(...positive) : 1);
}

const outerProduct = (matrix: Matrix): Matrix => crossProduct(transpose(matrix));

function computeCovarianceFactor(disturbances: Disturbances, members: readonly number[]): Matrix | undefined {
  const covariance = zeros(members.length, members.length);
  const pairs = disturbances.pairs.filter(({ first, second }) => members.includes(first) && members.includes(second));
  fillCovariance({ ...disturbances, pairs }, members, covariance);
  return cholesky(covariance, 0);
}

/** Solves a model for one calibration after another. */
export class TruthSolver {
  /** The shocks that have a variance. */
  readonly shocks: readonly number[];
  readonly states: number;
  readonly series: number;
  readonly disturbances: number;
  readonly #model: Model;
  readonly #linearisation: Linearisation;
  /** The observed variables that have a measurement error. */
  readonly #errors: readonly number[];
  /** Maps the model's variables to [s; x]. */
  readonly #selection: Matrix;
  /** The mean that `prefilter` subtracts from each observed series. */
  readonly #removedMeans: readonly number[];
  readonly #diffuseVariance: number;

  /**
   * @param typical Determines which shocks and errors have a variance.
   * @param data Gives the means for `prefilter`, and the scale of a diffuse start.
   */
  constructor(model: Model, typical: Calibration, data: Matrix, tracked: readonly VariableCombination[] = []) {
    const { lagged, size } = model.compiled;
    const selectWithVariance = ({ variances }: Disturbances, members: readonly number[]): number[] =>
      members.filter((member) => (variances.get(member) ?? 0) > 0);
    const rows = [...[...lagged, ...model.observed].map((variable) => [{ variable, weight: 1 }]), ...tracked];
    this.shocks = selectWithVariance(typical.shocks, range(0, model.shocks.length - 1));
    this.#errors = selectWithVariance(typical.errors, model.observed);
    this.states = lagged.length;
    this.series = rows.length - lagged.length;
    this.disturbances = this.shocks.length + this.#errors.length;
    this.#model = model;
    this.#diffuseVariance = model.estimation.filterStart === 'diffuse' ? computeDiffuseVariance(data) : NaN;
    this.#linearisation = new Linearisation(model);
    this.#selection = zeros(rows.length, size);
    for (const [i, terms] of rows.entries()) {
      for (const { variable, weight } of terms) this.#selection.data[i * size + variable] += weight;
    }
    this.#removedMeans = model.estimation.prefilter
      ? model.observed.map((_, j) => mean(dropMissing(column(data, j))))
      : [];
  }

  /** Undefined where the model has no unique stable solution, or the initial state covariance does not exist. */
  solve(calibration: Calibration): TruthStateSpace | undefined {
    const { solver, steadyState } = this.#linearisation;
    const shockFactor = computeCovarianceFactor(calibration.shocks, this.shocks);
    const errorFactor = computeCovarianceFactor(calibration.errors, this.#errors);
    if (!shockFactor || !errorFactor || this.#linearisation.update(calibration.parameters)) return undefined;
    if (solver.solve(this.#model.estimation.dividingModulus) !== 'unique') return undefined;
    const { states, shocks } = this;
    const policy = multiply(this.#selection, solver.policy);
    const system = buildMatrix(policy.rows, states, (i, j) => at(policy, i, j));
    const impact = buildMatrix(policy.rows, shocks.length, (i, j) => at(policy, i, states + shocks[j]));
    const shockLoadings = multiply(impact, shockFactor);
    const errorLoadings = buildMatrix(policy.rows, errorFactor.rows, (i, j) => {
      const error = this.#errors.indexOf(this.#model.observed[i - states]);
      return error < 0 ? 0 : at(errorFactor, error, j);
    });
    const loadings = buildMatrix(policy.rows, this.disturbances, (i, j) =>
      j < shocks.length ? at(shockLoadings, i, j) : at(errorLoadings, i, j - shocks.length),
    );
    const firstCovariance = this.#computeFirstCovariance(system, loadings, errorLoadings);
    const levels = multiplyVector(sliceRows(this.#selection, states), steadyState);
    this.#removedMeans.forEach((removed, j) => (levels[j] += removed));
    return firstCovariance && { system, loadings, mean: levels, firstCovariance, shockFactor };
  }

  #computeFirstCovariance(system: Matrix, loadings: Matrix, errorLoadings: Matrix): Matrix | undefined {
    const { filterStart, wideVariance } = this.#model.estimation;
    if (filterStart === 'wide')
      return add(scaleMatrix(outerProduct(this.#selection), wideVariance), outerProduct(errorLoadings));
    const before =
      filterStart === 'diffuse'
        ? this.#computeDiffuseCovariance({ system, impact: loadings })
        : solveLyapunov(sliceRows(system, 0, this.states), outerProduct(sliceRows(loadings, 0, this.states)));
    return before && add(sandwich(system, before), outerProduct(loadings));
  }

  /** The stationary covariance of the states, with a large variance along their unit roots. */
  #computeDiffuseCovariance(matrices: Pick<PeriodMatrices, 'system' | 'impact'>): Matrix {
    const split = splitStates(matrices);
    const stable = computeStableCovariance(matrices, split, identity(this.disturbances));
    return add(stable, outerProduct(split.nonstationary), this.#diffuseVariance);
  }
}
