/** The adaptive sampler's lengths and stopping rules for inference on parameters, and for forecasts. */
import { column } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { convergenceLimits, diagnoseChains, computeTailEffectiveSize } from '../convergence.ts';
import type { DrawsWithDensities } from '../marginal-likelihood.ts';
import { roundUpLength, type AdaptiveSettings } from './sampler.ts';

export type ChainLengths = Pick<AdaptiveSettings, 'chainCount' | 'burnIn' | 'draws' | 'maxDraws'>;

/** What a user may fix. With `draws` the length is fixed, and the burn-in is by default a quarter of it. */
/** The steps of all chains, if they stop at `draws`. */
export function countChainSteps({ chainCount, burnIn, draws }: ChainLengths): number {
  return chainCount * (burnIn + draws);
}

export interface LengthOptions {
  readonly chains: number;
  readonly draws?: number;
  readonly burnIn?: number;
  readonly maxDraws?: number;
}

/** `burnIn` and `draws` are steps of all chains together for each parameter; `maxDraws` is for each chain. */
export const defaultLengths = {
  parameters: { burnIn: 1200, draws: 4000, maxDraws: 300_000 },
  forecasts: { burnIn: 110, draws: 80, maxDraws: 100_000 },
} as const;

/** Smaller models get the lengths of a model with this many parameters. */
const minDimension = 10;

export function planLengths(
  purpose: keyof typeof defaultLengths,
  dimension: number,
  options: LengthOptions,
): ChainLengths {
  const defaults = defaultLengths[purpose];
  const { chains: chainCount, draws, burnIn, maxDraws = defaults.maxDraws } = options;
  if (draws !== undefined) return { chainCount, draws, maxDraws: draws, burnIn: burnIn ?? Math.ceil(draws / 4) };
  const toChainLength = (steps: number): number =>
    roundUpLength((steps * Math.max(minDimension, dimension)) / chainCount);
  return {
    chainCount,
    burnIn: burnIn ?? toChainLength(defaults.burnIn),
    draws: Math.min(maxDraws, toChainLength(defaults.draws)),
    maxDraws,
  };
}

/** At most 1 if every coordinate has converged. R-hat − 1 falls like one over the length. */
export function measureParameterShortfall(chains: readonly Pick<DrawsWithDensities, 'draws'>[]): number {
  const limits = convergenceLimits.converged;
  const shortfalls = range(0, chains[0].draws.columns - 1).map((j) => {
    const columns = chains.map(({ draws }) => column(draws, j));
    const { rHat, ess } = diagnoseChains(columns);
    return Math.max((rHat - 1) / (limits.rHat - 1), limits.ess / Math.min(ess, computeTailEffectiveSize(columns)));
  });
  return Math.max(...shortfalls);
}
