/** Runs the adaptive mixture sampler through the chain driver. Proposals are refitted in the coordinator. */
import {
  advanceMixtureChain,
  type MixtureChainState,
  type MixtureSegment,
  type MixtureSetup,
} from '../../econometrics/mcmc/adaptive/mixture-kernel.ts';
import {
  scheduleRounds,
  type AdaptiveSample,
  type AdaptiveSettings,
  type Round,
} from '../../econometrics/mcmc/adaptive/sampler.ts';
import type { Peak } from '../../econometrics/mcmc/peaks.ts';
import type { Objective } from '../../numerics/optimization/maximise.ts';
import { runChainRounds, runChainSegments, type SegmentInput } from './chain-driver.ts';
import type { Runner, Task } from '../definition.ts';
import { measureTiming, sumTimings, type Timing } from './timing.ts';

interface SamplingTarget {
  /** In unbounded coordinates. */
  readonly logDensity: Objective;
  readonly counter: { readonly evaluations: number };
}

interface AdaptiveChains<Prepared> {
  /** To be listed in the analysis's `tasks`. */
  readonly task: Task<Prepared, SegmentInput<MixtureSetup, MixtureChainState>, MixtureSegment & Timing>;
  /** One round with a fixed proposal, such as the extension of an earlier run. The segments are by chain. */
  runRound(runner: Runner<Prepared>, round: Round): Promise<(MixtureSegment & Timing)[][]>;
  /**
   * The timing includes the burn-in.
   * @param otherCost Of the run's other tasks, in steps, for the progress bar.
   */
  run(
    prepared: Prepared,
    runner: Runner<Prepared>,
    request: { readonly peaks: readonly Peak[]; readonly settings: AdaptiveSettings; readonly otherCost: number },
  ): Promise<AdaptiveSample & { readonly timing: Timing }>;
}

/** @param segmentLength Steps in one task. It must not depend on the machine. */
export function defineAdaptiveChains<Prepared>(
  getTarget: (prepared: Prepared) => SamplingTarget,
  segmentLength: number,
): AdaptiveChains<Prepared> {
  const task: AdaptiveChains<Prepared>['task'] = {
    name: 'mixture segment',
    execute(prepared, { setup, state, stepCount }, random) {
      if (!state) throw new Error('The input of a mixture chain segment has no state: initialStates is required.');
      const { logDensity, counter } = getTarget(prepared);
      return measureTiming(counter, () => advanceMixtureChain(logDensity, setup, state, stepCount, random));
    },
  };
  const runRound: AdaptiveChains<Prepared>['runRound'] = (runner, round) =>
    runChainSegments(runner, task, { ...round, chainCount: round.initialStates.length, segmentLength });
  return {
    task,
    runRound,
    async run(prepared, runner, { peaks, settings, otherCost }) {
      const schedule = scheduleRounds(getTarget(prepared).logDensity, peaks, settings, runner.random.split('starts'));
      let timing = sumTimings([]);
      const sample = await runChainRounds(runner, task, schedule, {
        sharedSetup: {},
        segmentLength,
        minSteps: settings.burnIn + settings.draws,
        costs: { sweep: 1, other: otherCost },
        onRound: (segments) => (timing = sumTimings([timing, ...segments])),
      });
      return { ...sample, timing };
    },
  };
}
