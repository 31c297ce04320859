import type { ModeCurvature } from '../../../econometrics/dsge/estimation/curvature.ts';
import type { PosteriorMode } from '../../../econometrics/dsge/estimation/posterior-mode.ts';
import type { Posterior } from '../../../econometrics/dsge/estimation/posterior.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import { stackDraws } from '../../../econometrics/mcmc/draws.ts';
import type { Move } from '../../../econometrics/mcmc/kernel.ts';
import type { DrawsWithDensities } from '../../../econometrics/mcmc/marginal-likelihood.ts';
import type { ChainPlan, ChainState } from '../../../econometrics/mcmc/metropolis.ts';
import type { Proposal } from '../../../econometrics/mcmc/proposal.ts';
import type { Sample } from '../../../models/dsge/sample.ts';
import type { ShockScales } from '../../../models/dsge/shock-scales.ts';
import { concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import type { Timing } from '../../tasks/timing.ts';

export interface DsgeEstimation {
  readonly model: Model;
  readonly sample: Sample;
  readonly scales: ShockScales;
  /** The options that selected the sample, which are passed on to follow-up analyses. */
  readonly sampleOptions: Readonly<Record<string, unknown>>;
  readonly posterior: Posterior;
  /** The file's values of the estimated parameters. */
  readonly initial: Float64Array;
  readonly sampler: 'adaptive' | 'metropolis' | 'smc';
  readonly findMode: boolean;
  /** Searches for the mode from random starts. */
  readonly restarts: number;
  /** The number of chains, or of SMC populations. */
  readonly chains: number;
  /** `draws` is also the size of a population. In an extension it includes the earlier draws. */
  readonly plan: ChainPlan;
  /** The adaptive sampler lengthens its chains up to this, if they have not converged after `plan.draws`. */
  readonly maxDraws: number;
  readonly move: Move;
  /** Steps of each particle in each stage. */
  readonly mutations: number;
  readonly horizon: number;
  /** The run that this one extends. Its proposal and states are those of `sampler`. */
  readonly earlier?: ChainRun<unknown, ChainProgress> & { readonly mode?: BestMode };
}

/** The state fields that all samplers' chains share. */
export type ChainProgress = Pick<ChainState, 'point' | 'steps' | 'accepted'>;

/** The draws are the parameters' own values; the log densities are those of their free coordinates. */
export interface Chain<State> extends DrawsWithDensities {
  readonly state: State;
}

export interface ChainRun<ProposalType = Proposal, State = ChainState> {
  /** For Metropolis chains, the proposal before adaptation. */
  readonly proposal: ProposalType;
  /** The lengths that were used. */
  readonly plan: ChainPlan;
  readonly chains: readonly Chain<State>[];
  /** Of this run's steps, burn-in included. */
  readonly timing: Timing;
}

export interface BestMode extends PosteriorMode, ModeCurvature {
  /** The label of each search's starting point, and the log kernel that it reached. */
  readonly searches: readonly { readonly start: string; readonly logKernel: number }[];
}

export const defaultDraws = { metropolis: 100_000, smc: 2000 };
export const segmentLength = 5000;
/** The limit for each chain. Draws are so autocorrelated that storing more would add little information. */
export const maxStoredDraws = 10_000;

/** Costs are in evaluations of the posterior. */
export const getHessianCost = ({ initial }: DsgeEstimation): number => initial.length ** 2;

/** Without the search for the mode. */
export function getChainCost(estimation: DsgeEstimation): number {
  const { chains, plan, earlier } = estimation;
  const steps = chains * (plan.burnIn + plan.draws - (earlier?.chains[0].state.steps ?? 0));
  return earlier ? steps : getHessianCost(estimation) + steps;
}

/** Joins consecutive parts of one chain. */
export function joinSegments<State>(parts: readonly Chain<State>[]): Chain<State> {
  return {
    draws: stackDraws(parts.map((part) => part.draws)),
    logDensities: concatenate(parts.map((part) => part.logDensities)),
    state: parts[parts.length - 1].state,
  };
}

export const listEstimatedParameterNames = ({ space }: Posterior): string[] => space.parameters.map(({ name }) => name);

/** Two searches whose log kernels differ by no more than this are taken to have found the same mode. */
export const sameModeTolerance = 0.1;
