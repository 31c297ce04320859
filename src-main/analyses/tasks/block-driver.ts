import { range } from '../../numerics/statistics.ts';
import type { Runner, Task } from '../definition.ts';

/** The draws with indices `start` to `start + count - 1`. */
export interface DrawBlock {
  readonly start: number;
  readonly count: number;
}

interface BlockSchedule {
  readonly draws: number;
  /** It should make a task last a good part of a second, and must not depend on the machine. */
  readonly blockSize: number;
  readonly stage: string;
  /** Precedes the block's index in each task's key. Default: the task's name and a space. */
  readonly keyPrefix?: string;
}

function requestDrawBlocks<Prepared, Output>(
  runner: Runner<Prepared>,
  task: Task<Prepared, DrawBlock, Output>,
  { draws, blockSize, stage, keyPrefix = `${task.name} ` }: BlockSchedule,
): Promise<Output>[] {
  return range(0, Math.ceil(draws / blockSize) - 1).map((block) => {
    const start = block * blockSize;
    const count = Math.min(blockSize, draws - start);
    return runner.perform(task, { key: `${keyPrefix}${block}`, input: { start, count }, cost: count, stage });
  });
}

/** Distributes a bootstrap, a simulation or work on posterior draws over the workers. The outputs come back in order. */
export function runDrawBlocks<Prepared, Output>(
  runner: Runner<Prepared>,
  task: Task<Prepared, DrawBlock, Output>,
  schedule: BlockSchedule,
): Promise<Output[]> {
  return Promise.all(requestDrawBlocks(runner, task, schedule));
}

/** As `runDrawBlocks`, but keeps no reference to an output after yielding it. */
export async function* streamDrawBlocks<Prepared, Output>(
  runner: Runner<Prepared>,
  task: Task<Prepared, DrawBlock, Output>,
  schedule: BlockSchedule,
): AsyncGenerator<Output> {
  const blocks = requestDrawBlocks(runner, task, schedule);
  // A block's error is thrown when its turn comes, and must not count as an unhandled rejection before then.
  blocks.forEach((block) => void block.catch(() => undefined));
  for (let block = blocks.shift(); block; block = blocks.shift()) yield await block;
}
