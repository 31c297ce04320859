/** The disturbance smoother: estimates a sample's shocks and initial state, which determine every variable's path. */
import { AnalysisError } from '../../contract/errors.ts';
import { symmetricEigen } from '../../numerics/linear-algebra/eigen.ts';
import {
  add,
  buildMatrix,
  concatenateMatrixColumns,
  crossProduct,
  dot,
  fromRows,
  identity,
  multiply,
  multiplyVector,
  row,
  sandwich,
  scaleMatrix,
  sliceColumns,
  sliceRows,
  toRows,
  transpose,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { semidefiniteRoot, Smoother, type OutputEquation, type Regime } from '../../numerics/state-space/smoother.ts';
import { range } from '../../numerics/statistics.ts';
import {
  dropPeriods,
  getPeriodMatrices,
  removeIntercept,
  selectQuantities,
  selectVariables,
  type Quantity,
  type StateDistribution,
  type StateSpaceModel,
} from '../state-space/model.ts';
import { computeNoiseCovariance, type ObservedModel } from '../state-space/observed-model.ts';
import { findLoadedVariables } from '../state-space/unit-roots.ts';
import {
  computeDisturbances,
  drawNormalRows,
  propagateDisturbances,
  simulateJointPath,
  simulatePath,
} from './simulation.ts';

/** The random terms of a sample. `shocks` and `errors` have a row for each period after the opening ones. */
export interface Innovations {
  /** One row: the random vector of the initial condition. */
  readonly initial: Matrix;
  readonly shocks: Matrix;
  /** Of measurement. */
  readonly errors: Matrix;
}

function addInnovations(a: Innovations, b: Innovations, scale = 1): Innovations {
  return {
    initial: add(a.initial, b.initial, scale),
    shocks: add(a.shocks, b.shocks, scale),
    errors: add(a.errors, b.errors, scale),
  };
}

/** Each row t of `values` times `overrides[t]`, or times `usual` where there is no such element. */
function multiplyRows(values: Matrix, baseline: Matrix, overrides: readonly (Matrix | undefined)[]): Matrix {
  const product = multiply(values, baseline);
  overrides.slice(0, values.rows).forEach((matrix, t) => {
    if (matrix) row(product, t).set(multiply(sliceRows(values, t, t + 1), matrix).data);
  });
  return product;
}

/** The covariances of a sequence of independent normal vectors. */
class CovarianceSequence {
  readonly #baseline: Matrix;
  readonly #overrides: readonly (Matrix | undefined)[];
  #roots?: { readonly usual: Matrix; readonly overrides: readonly (Matrix | undefined)[] };

  constructor(baseline: Matrix, overrides: readonly (Matrix | undefined)[] = []) {
    this.#baseline = baseline;
    this.#overrides = overrides;
  }

  /** Each row times its period's covariance. */
  multiplyScores(scores: Matrix): Matrix {
    return multiplyRows(scores, this.#baseline, this.#overrides);
  }

  drawRows(count: number, random: Random): Matrix {
    const { usual: baseline, overrides } = (this.#roots ??= {
      usual: semidefiniteRoot(this.#baseline),
      overrides: this.#overrides.map((covariance) => covariance && semidefiniteRoot(covariance)),
    });
    const draws = drawNormalRows(baseline, count, random);
    overrides.slice(0, count).forEach((root, t) => {
      if (root) row(draws, t).set(drawNormalRows(root, 1, random).data);
    });
    return draws;
  }
}

/** A diffuse direction of the initial condition, scaled so that the data measure it with a variance of one. */
interface DiffuseDirection {
  /** The standardised prediction errors that it causes. */
  readonly errors: Float64Array;
  /** The direction, less the smoother's estimate from the path that it causes. */
  readonly residual: Innovations;
}

/**
 * Smooths for one model and one pattern of missing values. A deviation is a value less its deterministic path, and every
 * estimate is linear in the deviations. A diffuse start is exact: its directions are estimated by generalised least
 * squares (de Jong 1991).
 */
export class ShockSmoother {
  readonly model: ObservedModel;
  /** Of the observed series. */
  readonly deterministicPath: Matrix;
  /** Of the data that the constructor was given. */
  readonly deviations: Matrix;
  /** The model of the observed series. */
  readonly #series: StateSpaceModel;
  readonly #openingPeriodCount: number;
  /** Maps the initial condition's random vector to the states and series of period 0. */
  readonly #initialLoading: Matrix;
  readonly #covariances: Record<keyof Innovations, CovarianceSequence>;
  readonly #smoother: Smoother;
  readonly #measured: readonly DiffuseDirection[] = [];
  /** The diffuse directions that have no effect on the data. */
  readonly #unmeasured: Matrix;

  /**
   * @param data A row for each period and a column for each of `model.observed`; NaN is missing.
   * @throws {AnalysisError} If the covariance of the prediction errors is singular.
   */
  constructor(model: ObservedModel, data: Matrix) {
    const { stateSpace, observed, initial, errorCovariance, errorOverrides } = model;
    this.model = model;
    this.#series = selectVariables(stateSpace, observed);
    this.#openingPeriodCount = initial.openingPeriods;
    const { system } = getPeriodMatrices(this.#series, 0);
    this.#initialLoading = this.#openingPeriodCount > 0 ? identity(system.rows) : system;
    const shockOverrides = stateSpace.overrides?.map((override) => override?.shockCovariance);
    this.#covariances = {
      initial: new CovarianceSequence(initial.covariance),
      shocks: new CovarianceSequence(stateSpace.shockCovariance, shockOverrides?.slice(this.#openingPeriodCount)),
      errors: new CovarianceSequence(errorCovariance, errorOverrides?.slice(this.#openingPeriodCount)),
    };
    const deterministic = simulateJointPath(this.#series, zeros(data.rows, stateSpace.impact.columns), initial.mean);
    this.deterministicPath = sliceColumns(deterministic, system.columns);
    this.deviations = add(data, this.deterministicPath, -1);
    this.#smoother = this.#createSmoother(data);
    this.#unmeasured = initial.diffuse;
    if (initial.diffuse.columns > 0) [this.#measured, this.#unmeasured] = this.#measureDiffuseDirections();
  }

  /** The expected innovations, given these deviations. Entries that are missing in the sample are ignored. */
  estimateInnovations(deviations = this.deviations): Innovations {
    const { innovations, errors } = this.#smooth(deviations);
    return this.#measured.reduce(
      (total, direction) => addInnovations(total, direction.residual, dot(direction.errors, errors)),
      innovations,
    );
  }

  /** A draw of the innovations, given the data (Durbin and Koopman 2002). */
  drawInnovations(random: Random): Innovations {
    const periodCount = this.deviations.rows - this.#openingPeriodCount;
    const prior = {
      initial: this.#covariances.initial.drawRows(1, random),
      shocks: this.#covariances.shocks.drawRows(periodCount, random),
      errors: this.#covariances.errors.drawRows(periodCount, random),
    };
    return addInnovations(prior, this.estimateInnovations(add(this.deviations, this.computeObservations(prior), -1)));
  }

  /** The deviations of the observed series that the innovations produce, in every period. */
  computeObservations({ initial, shocks, errors }: Innovations): Matrix {
    const { rows: size, columns: stateCount } = this.#series.system;
    const disturbances = zeros(this.deviations.rows, size);
    const later = sliceRows(disturbances, this.#openingPeriodCount).data;
    later.set(computeDisturbances(dropPeriods(this.#series, this.#openingPeriodCount), shocks).data);
    for (let t = 0; t < errors.rows; t++) {
      for (let j = 0; j < errors.columns; j++) later[t * size + stateCount + j] += errors.data[t * errors.columns + j];
    }
    multiplyVector(this.#initialLoading, initial.data).forEach((value, i) => (disturbances.data[i] += value));
    return sliceColumns(propagateDisturbances(this.#series, disturbances), stateCount);
  }

  /** The deviation of the state in the period before the first shocks. */
  getInitialDeviation({ initial }: Innovations): Float64Array {
    return initial.data.subarray(0, this.#series.system.columns);
  }

  /** The distribution of the last period's state, given the data. */
  estimateLastState(): Required<StateDistribution> {
    const states = selectVariables(this.#series, []);
    const getLastRow = (path: Matrix): Matrix => sliceRows(path, path.rows - 1);
    const deviationModel = dropPeriods(removeIntercept(states), this.#openingPeriodCount);
    const computeLastDeviation = (innovations: Innovations): Matrix =>
      getLastRow(simulateJointPath(deviationModel, innovations.shocks, this.getInitialDeviation(innovations)));
    const noShocks = zeros(this.deviations.rows, states.impact.columns);
    const deterministic = getLastRow(simulateJointPath(states, noShocks, this.model.initial.mean));
    return {
      mean: add(deterministic, computeLastDeviation(this.estimateInnovations())).data,
      covariance: this.#measured.reduce(
        (total, { residual }) => add(total, crossProduct(computeLastDeviation(residual))),
        this.#smoother.lastCovariance,
      ),
    };
  }

  /** The variances, given the data, of the quantities and of the shocks, with a row for each period after the opening ones. */
  computeVariances(quantities: readonly Quantity[]): Record<'quantities' | 'shocks', Matrix> {
    const selected = selectQuantities(this.model.stateSpace, quantities);
    const stateCount = selected.system.columns;
    const equations = this.#mapPeriods((t): OutputEquation => {
      const { system, impact, shockCovariance } = getPeriodMatrices(selected, t);
      const onShocks = fromRows([...toRows(sliceRows(impact, stateCount)), ...toRows(identity(impact.columns))]);
      const withShocks = multiply(onShocks, shockCovariance);
      return {
        loading: sliceRows(system, stateCount),
        noiseCovariance: multiply(withShocks, transpose(getPeriodMatrices(this.#series, t).impact)),
        variances: new Float64Array(onShocks.rows).map((_, i) => dot(row(withShocks, i), row(onShocks, i))),
      };
    });
    // An opening period has no earlier state, and its row is dropped.
    const initialCovariance =
      this.#openingPeriodCount > 0 ? zeros(stateCount, stateCount) : this.model.initial.covariance;
    const proper = sliceRows(
      this.#smoother.computeOutputVariances(equations, initialCovariance),
      this.#openingPeriodCount,
    );
    const deviationModel = dropPeriods(removeIntercept(selected), this.#openingPeriodCount);
    const variances = this.#measured.reduce((total, { residual }) => {
      const path = simulatePath(deviationModel, residual.shocks, this.getInitialDeviation(residual));
      const effects = concatenateMatrixColumns(path, residual.shocks);
      return add(total, { ...effects, data: effects.data.map((effect) => effect ** 2) });
    }, proper);
    return {
      quantities: sliceColumns(variances, 0, quantities.length),
      shocks: sliceColumns(variances, quantities.length),
    };
  }

  /** The number of diffuse directions that the data do not measure. */
  countUnmeasuredDirections(): number {
    return this.#unmeasured.columns;
  }

  /** For each quantity, whether its level depends on a diffuse direction that the data do not measure. */
  findUndetermined(quantities: readonly Quantity[]): boolean[] {
    if (this.#unmeasured.columns === 0) return quantities.map(() => false);
    return findLoadedVariables(selectQuantities(this.model.stateSpace, quantities), this.#unmeasured);
  }

  /** Calls `build` for each period with matrices of its own, and once for all the others, which share the value. */
  #mapPeriods<Value>(build: (period: number) => Value): Value[] {
    const { stateSpace, errorOverrides } = this.model;
    let shared: Value | undefined;
    return range(0, this.deviations.rows - 1).map((t) => {
      const { system, impact, shockCovariance } = stateSpace.overrides?.[t] ?? {};
      return (system ?? impact ?? shockCovariance ?? errorOverrides?.[t]) ? build(t) : (shared ??= build(t));
    });
  }

  #createSmoother(data: Matrix): Smoother {
    const { errorCovariance, errorOverrides, initial, place } = this.model;
    const regimes = this.#mapPeriods((t): Regime => {
      const { system, impact, shockCovariance } = getPeriodMatrices(this.#series, t);
      return { system, noise: computeNoiseCovariance(impact, shockCovariance, errorOverrides?.[t] ?? errorCovariance) };
    });
    const inherited = sandwich(this.#initialLoading, initial.covariance);
    const smoother = Smoother.create(
      regimes,
      data,
      this.#openingPeriodCount > 0 ? inherited : add(inherited, regimes[0].noise),
    );
    if (smoother) return smoother;
    throw new AnalysisError({
      code: 'stochastic-singularity',
      message: `Stochastic singularity: the prediction-error covariance matrix of the ${data.columns} observed series is singular, so the model predicts a linear combination of them exactly.`,
      remedy: 'Observe fewer series, or add a shock or a measurement error.',
      place,
    });
  }

  /** Each innovation's estimate is its covariance with the disturbances times their scores. */
  #smooth(deviations: Matrix): { innovations: Innovations; errors: Float64Array } {
    const { impact, system, overrides = [] } = dropPeriods(this.#series, this.#openingPeriodCount);
    const { scores, errors } = this.#smoother.computeScores(deviations);
    const later = sliceRows(scores, this.#openingPeriodCount);
    const impacts = overrides.map((override) => override?.impact);
    const innovations = {
      initial: this.#covariances.initial.multiplyScores(multiply(sliceRows(scores, 0, 1), this.#initialLoading)),
      shocks: this.#covariances.shocks.multiplyScores(multiplyRows(later, impact, impacts)),
      errors: this.#covariances.errors.multiplyScores(sliceColumns(later, system.columns)),
    };
    return { innovations, errors: errors.data };
  }

  #traceDirection(initial: Matrix): DiffuseDirection {
    const { rows, columns } = this.deviations;
    const direction = { initial, shocks: zeros(rows, this.#series.impact.columns), errors: zeros(rows, columns) };
    const { innovations, errors } = this.#smooth(this.computeObservations(direction));
    return { errors, residual: addInnovations(direction, innovations, -1) };
  }

  /** Rotates the diffuse directions so that their estimates are independent. */
  #measureDiffuseDirections(): [measured: DiffuseDirection[], unmeasured: Matrix] {
    const { diffuse } = this.model.initial;
    const getDirection = (directions: Matrix, i: number): Matrix => transpose(sliceColumns(directions, i, i + 1));
    const errors = range(0, diffuse.columns - 1).map((i) => this.#traceDirection(getDirection(diffuse, i)).errors);
    const information = buildMatrix(errors.length, errors.length, (i, j) => dot(errors[i], errors[j]));
    const { values, vectors } = symmetricEigen(information);
    const rotated = multiply(diffuse, vectors);
    // The unit variance that the initial covariance gives these directions caps their information at one.
    const measured = Array.from(
      values.filter((value) => value > 1e-14),
      (value, i) => this.#traceDirection(scaleMatrix(getDirection(rotated, i), 1 / Math.sqrt(value))),
    );
    return [measured, sliceColumns(rotated, measured.length)];
  }
}
