import { mean, quantiles, standardDeviation } from '../../numerics/statistics.ts';
import { concatenate } from '../../numerics/linear-algebra/vectors.ts';
import { computeIntervalRatio } from './brooks-gelman.ts';
import { diagnoseChains, computeTailEffectiveSize, type Diagnostics } from './convergence.ts';

/** One parameter's posterior, and how well the chains have explored it. */
export interface Marginal extends Diagnostics {
  readonly mean: number;
  readonly sd: number;
  readonly median: number;
  /** The 5% and 95% quantiles. */
  readonly lower: number;
  readonly upper: number;
  readonly tailEss: number;
  readonly brooksGelman: number | null;
}

export function summariseMarginal(chains: readonly Float64Array[]): Marginal {
  const draws = concatenate(chains);
  const [lower, median, upper] = quantiles(draws, [0.05, 0.5, 0.95]);
  const diagnostics = {
    ...diagnoseChains(chains),
    tailEss: computeTailEffectiveSize(chains),
    brooksGelman: computeIntervalRatio(chains),
  };
  return { mean: mean(draws), sd: standardDeviation(draws), median, lower, upper, ...diagnostics };
}

/** With the smaller of the bulk and tail effective samples. */
export const getConservativeDiagnostics = ({ rHat, ess, tailEss }: Marginal): Diagnostics => ({
  rHat,
  ess: Math.min(ess, tailEss),
});
