import type { Dynamics } from '../../../numerics/state-space/indicator-panel.ts';
import {
  selectRows,
  addCrossProduct,
  crossProduct,
  dot,
  multiply,
  row,
  sliceColumns,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { solveLyapunovInPlace } from '../../../numerics/state-space/kalman-filter.ts';
import { range } from '../../../numerics/statistics.ts';
import { mapFromFree } from '../../mcmc/coordinates.ts';
import type { ParameterSpace } from '../estimation/parameter-space.ts';
import { copyCalibration, fillCovariance, writeSlot, type Calibration } from '../model/calibration.ts';
import { Linearisation } from '../solution/linearisation.ts';
import { factoriseCovariance } from '../solution/solve.ts';
import type { DataRichSpecification } from './specification.ts';

/** The model, solved at one value of its estimated parameters. */
export interface SolvedPoint {
  /** In free coordinates. */
  readonly point: Float64Array;
  /** The log prior density of the free coordinates. */
  readonly logPrior: number;
  readonly dynamics: Dynamics;
  /** The response of each concept (row) to one unit of each shock (column), in the same period. */
  readonly conceptImpacts: Matrix;
}

/** The variance of each state before the sample, under `diffuse_filter`. */
const diffuseVariance = 1e4;

/** The step of the forward differences, in free coordinates. */
const differenceStep = 1e-6;

/** Turns parameters into the dynamics of a design's state vector. */
export class DataRichSolver {
  readonly #design: DataRichSpecification;
  readonly #space: ParameterSpace;
  readonly #centres: readonly number[];
  readonly #linearisation: Linearisation;
  readonly #calibration: Calibration;
  readonly #values: Float64Array;
  readonly #shocks: number[];
  readonly #shockFactor: Matrix;
  /** Buffers for T and B′ of the lagged variables. */
  readonly #transition: Matrix;
  readonly #impact: Matrix;
  readonly #jacobianGradient: Matrix;

  /** @param centres For each concept, the value from which the state vector measures it. */
  constructor(design: DataRichSpecification, space: ParameterSpace, centres: readonly number[]) {
    const { model } = design;
    this.#design = design;
    this.#space = space;
    this.#centres = centres;
    this.#linearisation = new Linearisation(model);
    this.#calibration = copyCalibration(model.estimation.calibration);
    this.#values = new Float64Array(space.parameters.length);
    this.#shocks = range(0, model.shocks.length - 1);
    this.#shockFactor = zeros(model.shocks.length, model.shocks.length);
    this.#transition = zeros(model.compiled.lagged.length, model.compiled.lagged.length);
    this.#impact = zeros(model.shocks.length, model.compiled.lagged.length);
    this.#jacobianGradient = zeros(model.compiled.size, this.#linearisation.jacobian.columns);
  }

  /** Allocates an output buffer for `solve`. */
  allocateDynamics(): Dynamics {
    const [states, laggedCount] = [this.#design.states.length, this.#transition.rows];
    return {
      system: zeros(states, laggedCount + this.#shocks.length),
      firstCovariance: zeros(laggedCount, laggedCount),
      level: new Float64Array(states),
    };
  }

  /**
   * Undefined where the prior is zero or the model has no unique stable solution.
   * @param dynamics Is overwritten, and becomes part of the result.
   */
  solve(point: Float64Array, dynamics = this.allocateDynamics()): SolvedPoint | undefined {
    const [space, values, calibration] = [this.#space, this.#values, this.#calibration];
    const logPrior = space.fromFree(point, values) + space.logPrior(values);
    if (!Number.isFinite(logPrior)) return undefined;
    space.parameters.forEach(({ slot }, i) => writeSlot(calibration, slot, values[i]));
    if (!this.#updateShockFactor() || this.#linearisation.update(calibration.parameters)) return undefined;
    if (this.#linearisation.solver.solve(this.#design.model.estimation.dividingModulus) !== 'unique') return undefined;
    this.#writeSystem(dynamics.system, this.#shockFactor);
    this.#writeLevel(dynamics.level);
    if (!this.#writeFirstCovariance(dynamics)) return undefined;
    const conceptPolicy = selectRows(this.#linearisation.solver.policy, this.#design.concepts);
    return { point, logPrior, dynamics, conceptImpacts: sliceColumns(conceptPolicy, this.#transition.rows) };
  }

  /**
   * The gradient in free coordinates of the log prior plus a function of the dynamics. The solution and the first
   * covariance are differentiated in reverse mode; the Jacobian, the steady state and the shocks' factor by differences.
   * Undefined where the gradient does not exist.
   * @param solved The result of the last call of `solve`.
   * @param dynamicsGradient The function's gradient with respect to `solved.dynamics`. It is overwritten.
   */
  differentiate({ point, dynamics }: SolvedPoint, dynamicsGradient: Dynamics): Float64Array | undefined {
    const [space, calibration, linearisation] = [this.#space, this.#calibration, this.#linearisation];
    this.#addLyapunovGradient(dynamics, dynamicsGradient);
    const { policyGradient, factorGradient } = this.#splitSystemGradient(dynamicsGradient.system);
    if (!linearisation.solver.differentiate(policyGradient, this.#jacobianGradient)) return undefined;
    const level = new Float64Array(dynamics.level.length);
    const computeLinearisationProduct = (): number => {
      this.#writeLevel(level);
      let total = dot(level, dynamicsGradient.level);
      for (const cell of linearisation.nonzeroCells)
        total += linearisation.jacobian.data[cell] * this.#jacobianGradient.data[cell];
      return total;
    };
    const computeFactorProduct = (): number => dot(this.#shockFactor.data, factorGradient.data);
    const [linearisationBase, factorBase] = [computeLinearisationProduct(), computeFactorProduct()];
    const gradient = point.map((free, i) => {
      const { slot } = space.parameters[i];
      writeSlot(calibration, slot, mapFromFree(free + differenceStep, space.parameters[i]));
      let change = space.logPriorOfFree(i, free + differenceStep) - space.logPriorOfFree(i, free);
      if (slot.kind !== 'parameter') change += this.#updateShockFactor() ? computeFactorProduct() - factorBase : NaN;
      else
        change += linearisation.update(calibration.parameters)
          ? NaN
          : computeLinearisationProduct() - linearisationBase;
      writeSlot(calibration, slot, this.#values[i]);
      return change / differenceStep;
    });
    return gradient.every(Number.isFinite) ? gradient : undefined;
  }

  /** Writes the lower Cholesky factor. False if the shocks' covariance is not positive semidefinite. */
  #updateShockFactor(): boolean {
    fillCovariance(this.#calibration.shocks, this.#shocks, this.#shockFactor);
    const { rows, data } = this.#shockFactor;
    for (let i = 0; i < rows; i++) data.fill(0, i * rows + i + 1, (i + 1) * rows);
    return factoriseCovariance(this.#shockFactor);
  }

  /** A stationary first covariance solves P = T P T′ + B B′. With Ψ = T′Ψ T + P̄, [T̄ B̄] gains 2 Ψ [T P, B]. */
  #addLyapunovGradient({ system, firstCovariance }: Dynamics, gradient: Dynamics): void {
    if (this.#design.model.estimation.filterStart !== 'stationary') return;
    const laggedCount = firstCovariance.rows;
    const weighted = sliceRows(system, 0, laggedCount);
    const product = multiply(this.#transition, firstCovariance);
    const factors = { ...weighted, data: weighted.data.map((value) => 2 * value) };
    for (let i = 0; i < laggedCount; i++)
      for (let j = 0; j < laggedCount; j++)
        factors.data[i * factors.columns + j] = 2 * product.data[i * laggedCount + j];
    solveLyapunovInPlace(transpose(this.#transition), gradient.firstCovariance);
    addCrossProduct(gradient.firstCovariance, factors, gradient.system);
  }

  /** The reverse of `#writeSystem`. */
  #splitSystemGradient(systemGradient: Matrix): { policyGradient: Matrix; factorGradient: Matrix } {
    const { policy } = this.#linearisation.solver;
    const { states } = this.#design;
    const laggedCount = this.#transition.rows;
    const impactGradient = sliceColumns(systemGradient, laggedCount);
    const unscaledGradient = multiply(impactGradient, transpose(this.#shockFactor));
    const policyGradient = zeros(policy.rows, policy.columns);
    states.forEach((variable, i) => {
      row(policyGradient, variable).set(row(systemGradient, i));
      row(policyGradient, variable).set(row(unscaledGradient, i), laggedCount);
    });
    const factorGradient = crossProduct(sliceColumns(selectRows(policy, states), laggedCount), impactGradient);
    return { policyGradient, factorGradient };
  }

  /** The policy's rows for the state vector, with the shocks scaled to unit variance. */
  #writeSystem({ data: system }: Matrix, { rows: shocks, data: factor }: Matrix): void {
    const { columns, data: policy } = this.#linearisation.solver.policy;
    const { states } = this.#design;
    const laggedCount = columns - shocks;
    for (let i = 0; i < states.length; i++) {
      const from = states[i] * columns;
      for (let j = 0; j < laggedCount; j++) system[i * columns + j] = policy[from + j];
      for (let j = 0; j < shocks; j++) {
        let impact = 0;
        for (let k = j; k < shocks; k++) impact += policy[from + laggedCount + k] * factor[k * shocks + j];
        system[i * columns + laggedCount + j] = impact;
      }
    }
  }

  /** Returns false if `filterStart` is `stationary` and there is no stationary covariance. */
  #writeFirstCovariance({ system: { columns, data }, firstCovariance }: Dynamics): boolean {
    const { filterStart, wideVariance } = this.#design.model.estimation;
    const laggedCount = firstCovariance.rows;
    firstCovariance.data.fill(0);
    if (filterStart !== 'stationary') {
      for (let i = 0; i < laggedCount; i++)
        firstCovariance.data[i * laggedCount + i] = filterStart === 'wide' ? wideVariance : diffuseVariance;
      return true;
    }
    const [transition, impact] = [this.#transition, this.#impact];
    for (let i = 0; i < laggedCount; i++) {
      for (let j = 0; j < laggedCount; j++) transition.data[i * laggedCount + j] = data[i * columns + j];
      for (let k = 0; k < impact.rows; k++) impact.data[k * laggedCount + i] = data[i * columns + laggedCount + k];
    }
    addCrossProduct(impact, impact, firstCovariance);
    return solveLyapunovInPlace(transition, firstCovariance);
  }

  /** Concepts keep their steady state, which the anchors measure, unless the data are demeaned. Other states do not. */
  #writeLevel(level: Float64Array): void {
    const { model, states, concepts } = this.#design;
    if (model.estimation.prefilter) return;
    concepts.forEach((concept, i) => {
      level[states.indexOf(concept)] = this.#linearisation.steadyState[concept] - this.#centres[i];
    });
  }
}
