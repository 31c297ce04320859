import { normalCdf, normalQuantile } from '../../../numerics/distributions/distributions.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { createInvalidModelError } from '../language/syntax.ts';
import { copyCalibration, readSlot, writeSlot, type Calibration } from '../model/calibration.ts';
import type { EstimatedParameter, EstimationSettings, Model } from '../model/model.ts';
import type { Prior } from '../model/priors.ts';
import { mapToFree, computeTransformSlope, mapFromFree, type Bounds } from '../../mcmc/coordinates.ts';

/** An estimated parameter with its prior and its effective bounds, which are finite if the prior is a proper one. */
export interface BoundedParameter extends EstimatedParameter {
  readonly prior: Prior;
}

/** Where values come from first: `estimated_params`' initial values, or the assignments and `shocks` blocks. */
export type ValueSource = 'initial' | 'assigned';

/** The file's value of each estimated parameter: from the preferred source, else the other, else the prior mean. */
export function getFileValues(
  { estimated, calibration }: EstimationSettings,
  first: ValueSource = 'initial',
): Float64Array {
  return Float64Array.from(estimated, ({ start = NaN, slot, prior }) => {
    const assigned = readSlot(calibration, slot);
    return (first === 'initial' ? [start, assigned] : [assigned, start]).find(Number.isFinite) ?? prior?.mean ?? NaN;
  });
}

/** The estimation's calibration, with the estimated parameters set to `values`. */
export function buildCalibration({ estimated, calibration }: EstimationSettings, values: Float64Array): Calibration {
  const result = copyCalibration(calibration);
  estimated.forEach(({ slot }, i) => Number.isNaN(values[i]) || writeSlot(result, slot, values[i]));
  return result;
}

/** Whether the file asks for maximum likelihood: it estimates something, and gives no prior. */
function isMaximumLikelihood({ estimation: { estimated } }: Model): boolean {
  return estimated.length > 0 && estimated.every(({ prior }) => !prior);
}

function getFeasibleBounds({ slot, lower, upper }: EstimatedParameter): Bounds {
  const [min, max] = { parameter: [-Infinity, Infinity], stderr: [0, Infinity], corr: [-1, 1] }[slot.kind];
  return { lower: Math.max(lower, min), upper: Math.min(upper, max) };
}

/** Narrows the declared bounds to the prior's extreme quantiles, as Dynare does, and to the parameter's domain. */
function applyPriorBounds(parameter: EstimatedParameter, truncation: number): BoundedParameter {
  const { name, location, prior } = parameter;
  if (!prior) {
    const remedy =
      'Give every parameter in estimated_params a prior. With none at all, dsge-estimate maximises the likelihood.';
    throw createInvalidModelError(
      location,
      `"${name}" has no prior in estimated_params, and Bayesian estimation requires one.`,
      remedy,
    );
  }
  const tail = Math.max(truncation, 1e-15);
  const feasibleBounds = getFeasibleBounds(parameter);
  const lower = Math.max(feasibleBounds.lower, prior.quantile(tail));
  const upper = Math.min(feasibleBounds.upper, prior.quantile(1 - tail));
  if (lower < upper) return { ...parameter, prior, lower, upper };
  throw createInvalidModelError(
    location,
    `The bounds of "${name}", [${feasibleBounds.lower}, ${feasibleBounds.upper}], do not overlap the support of its ${prior.shape} prior after truncation at prior_trunc=${truncation}.`,
    'Widen the bounds, or move the prior.',
  );
}

/** For maximum likelihood: a log density of zero. Its "mean" is the start, and its "quantiles" spread restarts around it. */
function applyFlatPrior(parameter: EstimatedParameter, start: number): BoundedParameter {
  const { name, location } = parameter;
  const bounds = getFeasibleBounds(parameter);
  const { lower, upper } = bounds;
  if (!(lower < upper))
    throw createInvalidModelError(
      location,
      `The lower bound of "${name}", ${lower}, must be less than its upper bound, ${upper}.`,
      'Correct the bounds in estimated_params.',
    );
  if (Number.isNaN(start)) {
    const message = `"${name}" has neither a prior nor an initial value for maximum likelihood estimation.`;
    throw createInvalidModelError(location, message, `Write its line as: ${name}, start, lower, upper;`);
  }
  const margin = 0.01 * Math.min(1, upper - lower);
  const mean = start <= lower ? lower + margin : start >= upper ? upper - margin : start;
  const quantile = (probability: number): number =>
    mapFromFree(mapToFree(mean, bounds) + normalQuantile(probability), bounds);
  const cdf = (value: number): number => normalCdf(mapToFree(value, bounds) - mapToFree(mean, bounds));
  return { ...parameter, ...bounds, prior: { shape: 'none', mean, sd: Infinity, logDensity: () => 0, quantile, cdf } };
}

/** The estimated parameters, their joint prior, and the map to free (unconstrained) coordinates: see mcmc/coordinates.ts. */
export class ParameterSpace {
  readonly parameters: readonly BoundedParameter[];
  /** If not, the kernel is the likelihood alone: it can be maximised, but not sampled. */
  readonly hasPriors: boolean;
  /** The prior probabilities below each parameter's two bounds, once they are needed. */
  #boundProbabilities?: Bounds[];

  /** @param priors With `optional`, a file may have no priors at all. */
  constructor(model: Model, priors: 'required' | 'optional' = 'required') {
    const { estimation } = model;
    const starts = getFileValues(estimation);
    this.hasPriors = priors === 'required' || !isMaximumLikelihood(model);
    this.parameters = estimation.estimated.map((parameter, i) =>
      this.hasPriors ? applyPriorBounds(parameter, estimation.priorTruncation) : applyFlatPrior(parameter, starts[i]),
    );
  }

  /** From the prior, within the bounds. */
  draw(random: Random): Float64Array {
    return Float64Array.from(this.#getBoundProbabilities(), ({ lower, upper }, i) =>
      this.parameters[i].prior.quantile(lower + (upper - lower) * random.uniform()),
    );
  }

  /** The log of the prior probability that lies within the bounds. */
  logMassWithinBounds(): number {
    return this.#getBoundProbabilities().reduce((total, { lower, upper }) => total + Math.log(upper - lower), 0);
  }

  #getBoundProbabilities(): Bounds[] {
    return (this.#boundProbabilities ??= this.parameters.map(({ prior, lower, upper }) => ({
      lower: prior.cdf(lower),
      upper: prior.cdf(upper),
    })));
  }

  getPriorMeans(): Float64Array {
    return Float64Array.from(this.parameters, ({ prior }) => prior.mean);
  }

  /** −∞ outside the bounds. As in Dynare, the density is not rescaled for them. */
  logPrior(values: Float64Array): number {
    let total = 0;
    for (let i = 0; i < values.length; i++) {
      const { lower, upper, prior } = this.parameters[i];
      total += values[i] >= lower && values[i] <= upper ? prior.logDensity(values[i]) : -Infinity;
    }
    return total;
  }

  /** The log prior density of one free coordinate. */
  logPriorOfFree(index: number, free: number): number {
    const parameter = this.parameters[index];
    const value = mapFromFree(free, parameter);
    return parameter.prior.logDensity(value) + Math.log(computeTransformSlope(value, parameter));
  }

  /** The first parameter whose value the prior rules out. */
  findExcludedParameter(values: Float64Array): BoundedParameter | undefined {
    return this.parameters.find(
      ({ lower, upper, prior }, i) =>
        !(values[i] >= lower && values[i] <= upper && prior.logDensity(values[i]) > -Infinity),
    );
  }

  /** A value on or beyond a bound is first moved just inside it. */
  toFree(values: Float64Array): Float64Array {
    return values.map((value, i) => {
      const { lower, upper, prior } = this.parameters[i];
      if (value > lower && value < upper) return mapToFree(value, { lower, upper });
      const margin = 0.01 * Math.min(upper - lower, prior.sd, prior.quantile(0.9) - prior.quantile(0.1));
      return mapToFree(value <= lower ? lower + margin : upper - margin, { lower, upper });
    });
  }

  /** Writes the values, and returns log |dx/dz|. */
  fromFree(free: Float64Array, values: Float64Array): number {
    let logJacobian = 0;
    for (let i = 0; i < free.length; i++) {
      values[i] = mapFromFree(free[i], this.parameters[i]);
      logJacobian += Math.log(computeTransformSlope(values[i], this.parameters[i]));
    }
    return logJacobian;
  }

  convertToValues(free: Float64Array): Float64Array {
    const values = new Float64Array(free.length);
    this.fromFree(free, values);
    return values;
  }
}
