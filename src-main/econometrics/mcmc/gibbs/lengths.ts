import { planLengths, type ChainLengths, type defaultLengths, type LengthOptions } from '../adaptive/settings.ts';

/**
 * The lengths of `planLengths` in sweeps: a default length makes as many proposals as the adaptive sampler's.
 * @param dimension Of the Metropolis block.
 */
export function planSweeps(
  purpose: keyof typeof defaultLengths,
  dimension: number,
  proposalsPerSweep: number,
  options: LengthOptions & { readonly maxDraws: number },
): ChainLengths {
  if (options.draws !== undefined) return planLengths(purpose, dimension, options);
  const steps = planLengths(purpose, dimension, { chains: options.chains });
  return {
    chainCount: options.chains,
    burnIn: options.burnIn ?? Math.ceil(steps.burnIn / proposalsPerSweep),
    draws: Math.min(options.maxDraws, Math.max(10, Math.ceil(steps.draws / proposalsPerSweep))),
    maxDraws: options.maxDraws,
  };
}
