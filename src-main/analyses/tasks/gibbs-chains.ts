/** Runs the adaptive Metropolis-within-Gibbs sampler through the chain driver. */
import {
  scheduleGibbsRounds,
  type GibbsSample,
  type GibbsSchedule,
  type GibbsStart,
} from '../../econometrics/mcmc/gibbs/schedule.ts';
import {
  advanceGibbsChain,
  type ChainFactory,
  type GibbsSegment,
  type GibbsSetup,
} from '../../econometrics/mcmc/gibbs/segment.ts';
import type { ChainState } from '../../econometrics/mcmc/metropolis.ts';
import type { Runner, Task } from '../definition.ts';
import { runChainRounds, type SegmentInput } from './chain-driver.ts';
import { measureTiming, sumTimings, type Timing } from './timing.ts';

interface GibbsTarget {
  readonly createChain: ChainFactory;
  /** For the timing. Default: evaluations are not counted. */
  readonly counter?: { readonly evaluations: number };
}

export interface GibbsRequest<Start> {
  readonly start: Start;
  readonly schedule: GibbsSchedule;
  /** Of one sweep, and of the run's other tasks, in the same unit. */
  readonly costs: { readonly sweep: number; readonly other: number };
}

interface GibbsChains<Prepared, Start> {
  /** To be listed in the analysis's `tasks`. */
  readonly task: Task<Prepared, SegmentInput<GibbsSetup & { start: Start }, ChainState>, GibbsSegment & Timing>;
  /** The timing includes the burn-in. */
  run(runner: Runner<Prepared>, request: GibbsRequest<Start>): Promise<GibbsSample & { readonly timing: Timing }>;
}

/** @param segmentLength Sweeps in one task. It must not depend on the machine. */
export function defineGibbsChains<Prepared, Start extends GibbsStart>(
  getTarget: (prepared: Prepared, start: Start) => GibbsTarget,
  segmentLength: number,
): GibbsChains<Prepared, Start> {
  const task: GibbsChains<Prepared, Start>['task'] = {
    name: 'gibbs segment',
    execute(prepared, { setup, state, stepCount }, random) {
      if (!state) throw new Error('The input of a Gibbs chain segment has no state: initialStates is required.');
      const { createChain, counter = { evaluations: 0 } } = getTarget(prepared, setup.start);
      return measureTiming(counter, () => advanceGibbsChain(createChain, setup, state, stepCount, random));
    },
  };
  return {
    task,
    async run(runner, { start, schedule, costs }) {
      let timing = sumTimings([]);
      const sample = await runChainRounds(runner, task, scheduleGibbsRounds(start, schedule), {
        sharedSetup: { start },
        segmentLength,
        minSteps: schedule.burnIn + schedule.draws,
        costs,
        onRound: (segments) => (timing = sumTimings([timing, ...segments])),
      });
      return { ...sample, timing };
    },
  };
}
