/** The two samplers of θ and β, as chains for `mcmc/gibbs/`. */
import { maximise, type Objective } from '../../../numerics/optimization/maximise.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range } from '../../../numerics/statistics.ts';
import { concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import { findFeasibleStart, findCentre } from '../../dsge/estimation/posterior-mode.ts';
import type { ChainLengths } from '../../mcmc/adaptive/settings.ts';
import type { GibbsStart } from '../../mcmc/gibbs/schedule.ts';
import type { ChainFactory } from '../../mcmc/gibbs/segment.ts';
import { startChain } from '../../mcmc/metropolis.ts';
import { buildHessianProposal } from '../../mcmc/proposal.ts';
import { ReferenceSmoother } from './coefficient-map.ts';
import { ReleaseFilter } from './filter.ts';
import { GibbsSampler, type GibbsSettings } from './gibbs.ts';
import type { ReleasePosterior } from './posterior.ts';
import { fitRevisions, logRevisionPrior, type InitialRevisionFit, type GivenPriors } from './prior.ts';
import { createSurrogate, fitSurrogateSlopes } from './surrogate.ts';

export interface SamplerSettings extends GibbsSettings {
  readonly sampler: 'gibbs' | 'metropolis';
  readonly lengths: ChainLengths;
  /** By observed series. */
  readonly priors?: readonly (GivenPriors | undefined)[];
}

/**
 * The setup that all chains share. A point is θ in free coordinates and then β. Under Gibbs the Metropolis block is θ; under
 * Metropolis it is the whole point, with each coefficient in its own unit and σ in logarithms.
 */
export interface ReleaseStart extends InitialRevisionFit, GibbsStart {
  readonly sampler: SamplerSettings['sampler'];
  /** See `createSurrogate`. Empty unless the step is the exact one of Gibbs. */
  readonly surrogateSlopes: Float64Array;
}

function decodeJointBeta(
  { parameters, space }: ReleasePosterior,
  { units }: InitialRevisionFit,
  point: Float64Array,
): Float64Array {
  return point
    .subarray(space.parameters.length)
    .map((free, j) => (parameters[j].term === 'noise' ? Math.exp(free) : free * units[j]));
}

/** The values of θ, then β. */
export function convertPointToValues(
  posterior: ReleasePosterior,
  start: ReleaseStart,
  point: Float64Array,
): Float64Array {
  const count = posterior.space.parameters.length;
  const beta = start.sampler === 'gibbs' ? point.subarray(count) : decodeJointBeta(posterior, start, point);
  return concatenate([posterior.space.convertToValues(point.subarray(0, count)), beta]);
}

function createJointLogDensity(posterior: ReleasePosterior, fit: InitialRevisionFit): Objective {
  const { problem, solver, space } = posterior;
  const filter = new ReleaseFilter(problem, solver);
  return (point) => {
    const beta = decodeJointBeta(posterior, fit, point);
    const betaLogPrior = logRevisionPrior(fit.prior, problem.processes, beta);
    const solved = Number.isFinite(betaLogPrior)
      ? posterior.solve(point.subarray(0, space.parameters.length))
      : undefined;
    const total = solved ? betaLogPrior + solved.logPrior + filter.logLikelihood(solved.truth, beta) : NaN;
    return Number.isFinite(total) ? total : -Infinity;
  };
}

/**
 * Finds the conventional posterior's mode, and fits the revisions to the shocks there.
 * @param initial Values of θ, from which the search starts.
 * @param dispersion Multiplies the first proposal's standard deviations for each chain's first point.
 */
export function findReleaseStart(
  posterior: ReleasePosterior,
  initial: Float64Array,
  { sampler, step, lengths, priors }: SamplerSettings,
  dispersion: number,
  random: Random,
): ReleaseStart {
  const { conventional, problem, solver, parameters } = posterior;
  const start = findFeasibleStart(conventional, initial, random);
  posterior.requireConventionalLikelihood(start);
  const centre = start.length > 0 ? findCentre(conventional, start).point : start;
  const solved = posterior.solve(centre);
  const reference = solved && new ReferenceSmoother(problem, solver).drawLatents(solved.truth);
  if (!reference)
    throw new Error(
      'The model has no unique stable solution or no finite likelihood at the conventional posterior mode.',
    );
  const fit = fitRevisions(problem, reference.shocks, priors);
  const startAround = (logDensity: Objective, peak: Float64Array, rest: Float64Array): Omit<GibbsStart, 'move'> => {
    const shape = buildHessianProposal(logDensity, peak);
    const points = range(1, lengths.chainCount).map(() =>
      concatenate([startChain(logDensity, shape, dispersion, random).point, rest]),
    );
    return { shape, points };
  };
  const common = { ...fit, sampler, move: 'random-walk', surrogateSlopes: new Float64Array(0) } as const;
  if (sampler === 'gibbs') {
    const around = startAround(conventional.logDensityOfFree, centre, fit.beta);
    if (step === 'paper') return { ...common, ...around };
    const chain = new GibbsSampler(posterior, fit.prior, { step, proposals: 1 }, concatenate([centre, fit.beta]));
    const logRatio: Objective = (point) => chain.computeLogDensity(point) - conventional.logDensityOfFree(point);
    return {
      ...common,
      ...around,
      move: 'crank-nicolson',
      surrogateSlopes: fitSurrogateSlopes(logRatio, around.shape),
    };
  }
  const density = createJointLogDensity(posterior, fit);
  const free = fit.beta.map((value, j) => (parameters[j].term === 'noise' ? Math.log(value) : value / fit.units[j]));
  const { point } = maximise(density, concatenate([centre, free]), { tolerance: 1e-3 });
  return { ...common, ...startAround(density, point, new Float64Array(0)) };
}

function createJointChainFactory(logDensity: Objective): ChainFactory {
  return (firstPoint) => {
    let current = { point: firstPoint, value: logDensity(firstPoint) };
    return {
      getPoint: () => current.point,
      sweep(proposer, random) {
        const { point, logCorrection } = proposer.propose(current.point, random);
        const value = logDensity(point);
        if (!proposer.accept(value - current.value + logCorrection, random)) return 0;
        current = { point, value };
        return 1;
      },
    };
  };
}

export function createReleaseChainFactory(
  posterior: ReleasePosterior,
  start: ReleaseStart,
  settings: GibbsSettings,
): ChainFactory {
  if (start.sampler === 'metropolis') return createJointChainFactory(createJointLogDensity(posterior, start));
  const surrogate =
    settings.step === 'exact'
      ? createSurrogate(posterior.conventional.logDensityOfFree, start.shape, start.surrogateSlopes)
      : undefined;
  return (point) => new GibbsSampler(posterior, start.prior, settings, point, surrogate);
}
