import { drawWindowLimits, type LimitDraws } from '../../../econometrics/evaluation/robust/window-limits.ts';
import { drawSignFlips } from '../../../econometrics/evaluation/robust/window-sign-flips.ts';
import { sweepWindows, type WindowOutcome } from '../../../econometrics/evaluation/robust/window-sweep.ts';
import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import { range } from '../../../numerics/statistics.ts';
import type { Runner, Task } from '../../definition.ts';
import { runDrawBlocks } from '../../tasks/block-driver.ts';
import type { WindowRobustDesign } from './inputs.ts';

export const sweepTask: Task<WindowRobustDesign, readonly number[], WindowOutcome[]> = {
  name: 'windows',
  execute: ({ sweep }, windows) => sweepWindows(sweep, windows),
};

type NullTask = Task<WindowRobustDesign, { count: number }, LimitDraws>;

/** Simulates the limit of the statistic at this index of `limits`. */
const createLimitTask = (name: string, index: number): NullTask => ({
  name,
  execute: ({ limits }, { count }, random) => drawWindowLimits(limits[index], count, random),
});
export const limitTasks = [createLimitTask('limit', 0), createLimitTask('enc-new limit', 1)];

export async function simulateLimit(
  design: WindowRobustDesign,
  index: number,
  runner: Runner<WindowRobustDesign>,
): Promise<LimitDraws> {
  const blockSize = Math.ceil(5000 / design.limits[index].dimension);
  const blocks = await runDrawBlocks(runner, limitTasks[index], {
    draws: design.options.draws,
    blockSize,
    stage: 'Critical values',
  });
  return { sup: concatenate(blocks.map(({ sup }) => sup)), average: concatenate(blocks.map(({ average }) => average)) };
}

/** Its input holds the block sums of every window tested, and so one task makes all the draws. */
export const signFlipTask: Task<WindowRobustDesign, readonly Matrix[], LimitDraws> = {
  name: 'sign flips',
  execute: ({ limits: [{ process }], sweep: { horizon, blockLength = 1 }, options }, blockSums, random) =>
    drawSignFlips(blockSums, { process, horizon, blockLength }, options.draws, random),
};

export function simulateSignFlips(
  key: string,
  outcomes: readonly WindowOutcome[],
  runner: Runner<WindowRobustDesign>,
): Promise<LimitDraws> {
  const input = outcomes.flatMap(({ blockSums }) => blockSums ?? []);
  return runner.perform(signFlipTask, { key, input, cost: 10 * input.length, stage: 'Critical values' });
}

export async function runWindowSweep(
  { sweep, windows }: WindowRobustDesign,
  runner: Runner<WindowRobustDesign>,
): Promise<WindowOutcome[]> {
  const size = Math.ceil(5e5 / sweep.y.length);
  const parts = range(0, Math.ceil(windows.length / size) - 1).map((part) => {
    const input = windows.slice(part * size, (part + 1) * size);
    return runner.perform(sweepTask, {
      key: `windows ${part}`,
      input,
      cost: (input.length * sweep.y.length) / 100,
      stage: 'Windows',
    });
  });
  return (await Promise.all(parts)).flat();
}
