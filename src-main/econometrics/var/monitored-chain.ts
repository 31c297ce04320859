/** Runs one Markov chain until its diagnostics pass, and keeps a random subset of its states. */
import { fromRows } from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { convergenceLimits, diagnoseParameters, getWorstDiagnostics, type Diagnostics } from '../mcmc/convergence.ts';

export interface MonitoredChain<Draw> {
  /** Makes one step, and returns the quantities whose convergence is checked. */
  advance(): ArrayLike<number>;
  /** The current state. Later steps must not change it. */
  getDraw(): Draw;
}

export interface ChainSample<Draw> {
  /** In random order, so that any leading part represents the whole chain. */
  readonly draws: readonly Draw[];
  /** The worst among the monitored quantities. */
  readonly diagnostics: Diagnostics;
  readonly length: number;
  readonly isConverged: boolean;
}

const maxLength = 30_000;

/** Fewer draws than the usual limit on the effective sample cannot use a longer chain, so they lower that limit. */
function getLimits(drawCount: number): Diagnostics {
  const { rHat, ess } = convergenceLimits.converged;
  return { ess: Math.min(ess, drawCount), rHat: 1 + (rHat - 1) * Math.max(1, ess / drawCount) };
}

export function getMinChainLength(drawCount: number): number {
  return Math.max(2 * getLimits(drawCount).ess, drawCount);
}

/** @param chain After its burn-in. */
export function sampleUntilConverged<Draw>(
  chain: MonitoredChain<Draw>,
  drawCount: number,
  random: Random,
): ChainSample<Draw> {
  const [draws, monitored]: [Draw[], ArrayLike<number>[]] = [[], []];
  const limits = getLimits(drawCount);
  for (let length = getMinChainLength(drawCount); ;) {
    while (monitored.length < length) {
      // Reservoir sampling: each state so far is kept with the same probability.
      const index = monitored.length < drawCount ? monitored.length : random.integer(monitored.length + 1);
      monitored.push(chain.advance());
      if (index < drawCount) draws[index] = chain.getDraw();
    }
    const diagnostics = getWorstDiagnostics(diagnoseParameters([fromRows(monitored)]));
    const isConverged = diagnostics.ess >= limits.ess && diagnostics.rHat <= limits.rHat;
    if (isConverged || length >= maxLength) return { draws: random.shuffled(draws), diagnostics, length, isConverged };
    const growth = Math.min(2, Math.max(1.25, (1.1 * limits.ess) / diagnostics.ess));
    length = Math.min(maxLength, Math.ceil(growth * length));
  }
}
