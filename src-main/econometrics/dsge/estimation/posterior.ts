import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { copyCalibration, writeSlot, type Calibration } from '../model/calibration.ts';
import type { Model } from '../model/model.ts';
import { Likelihood } from './likelihood.ts';
import { ParameterSpace } from './parameter-space.ts';
import type { SampleVolatility } from './shock-volatility.ts';

/** Prior times likelihood, for one sample. It is zero where the model has no unique stable solution. */
export class Posterior {
  readonly space: ParameterSpace;
  readonly likelihood: Likelihood;
  readonly #calibration: Calibration;
  readonly #values: Float64Array;

  /** `data` and `volatility` are as for `Likelihood`. */
  constructor(model: Model, data: Matrix, space = new ParameterSpace(model), volatility?: SampleVolatility) {
    this.space = space;
    this.likelihood = new Likelihood(model, data, volatility);
    this.#calibration = copyCalibration(model.estimation.calibration);
    this.#values = new Float64Array(space.parameters.length);
  }

  /** The calibration with the estimated parameters set to `values`. The next call overwrites the result. */
  getCalibration(values: Float64Array): Calibration {
    for (let i = 0; i < values.length; i++) writeSlot(this.#calibration, this.space.parameters[i].slot, values[i]);
    return this.#calibration;
  }

  /** The means of the observed series at these values; undefined if the model has no likelihood there. */
  computeObservedMeans(values: Float64Array): Float64Array | undefined {
    const isSolved = typeof this.likelihood.tryEvaluate(this.getCalibration(values)) === 'number';
    return isSolved ? this.likelihood.getObservedMeans() : undefined;
  }

  /** Log prior plus log likelihood. */
  readonly logKernel = (values: Float64Array): number => {
    const logPrior = this.space.logPrior(values);
    return Number.isFinite(logPrior) ? logPrior + this.#logLikelihood(values) : -Infinity;
  };

  /** Prior restrictions count as part of the likelihood, since the samplers draw from the prior without them. */
  #logLikelihood(values: Float64Array): number {
    const calibration = this.getCalibration(values);
    const result = this.likelihood.tryEvaluate(calibration);
    return typeof result === 'number' ? result + this.likelihood.computeLogRestriction(calibration) : -Infinity;
  }

  /** `logKernel` at the parameter values that correspond to `free`. */
  readonly logKernelAtFree = (free: Float64Array): number => {
    this.space.fromFree(free, this.#values);
    return this.logKernel(this.#values);
  };

  /** The log density of the free coordinates themselves, up to a constant: the kernel with the map's Jacobian. */
  readonly logDensityOfFree = (free: Float64Array): number =>
    this.space.fromFree(free, this.#values) + this.logKernel(this.#values);

  /** The part of `logDensityOfFree` that is not the likelihood. */
  readonly logPriorOfFree = (free: Float64Array): number =>
    this.space.fromFree(free, this.#values) + this.space.logPrior(this.#values);

  readonly logLikelihoodAtFree = (free: Float64Array): number => {
    this.space.fromFree(free, this.#values);
    return this.#logLikelihood(this.#values);
  };
}
