/** The chain state that is stored with the output `draws`, from which the option `extend` resumes. */
import type { Frame } from '../../../contract/data.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import type { Posterior } from '../../../econometrics/dsge/estimation/posterior.ts';
import type { ChainPlan } from '../../../econometrics/mcmc/metropolis.ts';
import { buildMatrix } from '../../../numerics/linear-algebra/matrix.ts';
import { findColumn } from '../../../series/frame.ts';
import { sumTimings } from '../../tasks/timing.ts';
import {
  defaultDraws,
  maxStoredDraws,
  type BestMode,
  type ChainProgress,
  type DsgeEstimation,
  type ChainRun,
  listEstimatedParameterNames,
} from './estimation.ts';

/** Stored in project files: fields may be added, but not renamed or removed. */
export interface ChainsRecord {
  readonly kind: 'dsge-chains';
  readonly parameters: readonly string[];
  readonly plan: ChainPlan;
  /** It determines the types of `proposal` and of each `state`. Default: `metropolis`. */
  readonly sampler?: DsgeEstimation['sampler'];
  readonly proposal: unknown;
  readonly mode?: BestMode;
  readonly chains: readonly {
    readonly state: ChainProgress;
    /** The log posterior density at `state.point`, to check that an extension has the same posterior. */
    readonly lastLogDensity: number;
    readonly logDensities: Float64Array;
  }[];
}

export function createChainsRecord(
  { posterior, sampler }: DsgeEstimation,
  { proposal, plan, chains }: ChainRun<unknown, ChainProgress>,
  mode?: BestMode,
): ChainsRecord {
  return {
    kind: 'dsge-chains',
    parameters: listEstimatedParameterNames(posterior),
    plan,
    sampler,
    proposal,
    mode,
    chains: chains.map(({ state, logDensities }) => ({
      state,
      lastLogDensity: posterior.logDensityOfFree(state.point),
      logDensities,
    })),
  };
}

export function createExtensionError(message: string, remedy: string): AnalysisError {
  return new AnalysisError({ code: 'cannot-extend', message, remedy, place: { option: 'extend' } });
}

function requireSamePosterior(frame: Frame, posterior: Posterior): ChainsRecord {
  if (frame.record?.kind !== 'dsge-chains') {
    const remedy = 'Name the output draws of an adaptive or Metropolis run in this project, such as run:1/draws.';
    throw createExtensionError('The dataset given in extend holds no MCMC chain state.', remedy);
  }
  const record = frame.record as ChainsRecord;
  const isSamePosterior =
    record.parameters.join('\n') === listEstimatedParameterNames(posterior).join('\n') &&
    record.chains.every(
      ({ state, lastLogDensity }) => Math.abs(posterior.logDensityOfFree(state.point) - lastLogDensity) < 1e-6,
    );
  if (isSamePosterior) return record;
  throw createExtensionError(
    'The chains given in extend were drawn from a different posterior: the model, its priors, the data or the sample have changed.',
    'Give the model, data and sample options of the earlier run, or omit extend to start new chains.',
  );
}

/**
 * The settings of a run that adds `draws` to each of the frame's chains. The thinning
 * grows by a whole multiple, so that old and new draws stay evenly spaced.
 * @throws {AnalysisError} If the frame holds no chains, or chains of another posterior.
 */
export function planChainExtension(
  frame: Frame,
  posterior: Posterior,
  draws: number | undefined,
): Pick<DsgeEstimation, 'earlier' | 'sampler' | 'plan' | 'chains'> {
  const { parameters, plan, sampler = 'metropolis', proposal, mode, chains } = requireSamePosterior(frame, posterior);
  const columns = parameters.map((name) => findColumn(frame, name).values);
  const total = plan.draws + (draws ?? (sampler === 'metropolis' ? defaultDraws.metropolis : plan.draws));
  const stride = Math.ceil(total / plan.thinning / maxStoredDraws);
  const resumed = chains.map(({ state, logDensities: all }, chain) => {
    const logDensities = all.filter((_, i) => (i + 1) % stride === 0);
    const getDrawValue = (i: number, j: number): number => columns[j][chain * all.length + (i + 1) * stride - 1];
    return {
      state,
      logDensities,
      draws: buildMatrix(logDensities.length, columns.length, getDrawValue),
    };
  });
  return {
    sampler,
    chains: chains.length,
    plan: { burnIn: plan.burnIn, draws: total, thinning: plan.thinning * stride },
    earlier: { proposal, plan, mode, chains: resumed, timing: sumTimings([]) },
  };
}
