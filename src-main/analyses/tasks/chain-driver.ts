/** Runs Markov chains as resumable tasks, one for each segment of each chain. */
import { range } from '../../numerics/statistics.ts';
import type { Runner, Task } from '../definition.ts';

/** The input of a segment's task. */
export interface SegmentInput<Setup, State> {
  /** Shared by all chains. */
  readonly setup: Setup;
  /** Undefined in a chain's first segment. */
  readonly state?: State;
  /** The number of steps to take. */
  readonly stepCount: number;
}

interface ChainSchedule<Setup, State> {
  readonly setup: Setup;
  readonly chainCount: number;
  /** Each chain runs until its state has this many steps. */
  readonly totalSteps: number;
  /** Steps in one task. It must not depend on the machine. */
  readonly segmentLength: number;
  /** Default 1. */
  readonly costPerStep?: number;
  /** The states of chains that are continued, by chain. */
  readonly initialStates?: readonly State[];
}

/**
 * Advances the chains in parallel, and returns their segments by chain and then in order. A task's key holds the
 * number of steps before it, so a continued chain never reuses a random stream, even with the same seed.
 */
export function runChainSegments<Prepared, Setup, Segment extends { readonly state: { readonly steps: number } }>(
  runner: Runner<Prepared>,
  task: Task<Prepared, SegmentInput<Setup, Segment['state']>, Segment>,
  schedule: ChainSchedule<Setup, Segment['state']>,
): Promise<Segment[][]> {
  const { setup, chainCount, totalSteps, segmentLength, costPerStep = 1, initialStates } = schedule;
  const runChain = async (chain: number): Promise<Segment[]> => {
    const segments: Segment[] = [];
    let state = initialStates?.[chain - 1];
    while (!state || state.steps < totalSteps) {
      const completedSteps = state?.steps ?? 0;
      const stepCount = Math.min(segmentLength, totalSteps - completedSteps);
      const segment = await runner.perform(task, {
        key: `chain/${chain}/${completedSteps}`,
        input: { setup, state, stepCount },
        cost: costPerStep * stepCount,
        stage: 'Sampling',
      });
      segments.push(segment);
      state = segment.state;
    }
    return segments;
  };
  return Promise.all(range(1, chainCount).map(runChain));
}

interface RoundSchedule<Setup, Segment> {
  /** Added to each round's setup. */
  readonly sharedSetup: Setup;
  readonly segmentLength: number;
  /** The steps that each chain takes at least, burn-in included. */
  readonly minSteps: number;
  /** For the progress bar: the cost of one step, and of the run's other tasks, in the same unit. */
  readonly costs: { readonly sweep: number; readonly other: number };
  readonly onRound?: (segments: readonly Segment[]) => void;
}

/** Runs each round that an adaptive sampler's `rounds` yields, passes its segments back, and returns the final sample. */
export async function runChainRounds<
  Prepared,
  Setup,
  Shared,
  Segment extends { readonly state: { readonly steps: number } },
  Sample,
>(
  runner: Runner<Prepared>,
  task: Task<Prepared, SegmentInput<NoInfer<Setup & Shared>, Segment['state']>, Segment>,
  rounds: Iterator<
    { setup: Setup; initialStates: readonly Segment['state'][]; totalSteps: number },
    Sample,
    NoInfer<Segment>[][]
  >,
  { sharedSetup, segmentLength, minSteps, costs, onRound }: RoundSchedule<Shared, Segment>,
): Promise<Sample> {
  let next = rounds.next();
  while (!next.done) {
    const { setup, initialStates, totalSteps } = next.value;
    const chainCount = initialStates.length;
    runner.expectCost(costs.other + costs.sweep * chainCount * Math.max(totalSteps, minSteps));
    const segments = await runChainSegments(runner, task, {
      setup: { ...setup, ...sharedSetup },
      initialStates,
      chainCount,
      totalSteps,
      segmentLength,
      costPerStep: costs.sweep,
    });
    onRound?.(segments.flat());
    next = rounds.next(segments);
  }
  return next.value;
}
