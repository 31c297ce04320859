import type { Frame } from '../../../contract/data.ts';
import { estimateLevelTransition, type TransitionEstimates } from '../../../econometrics/risk/level-transition.ts';
import { range } from '../../../numerics/statistics.ts';
import { sliceFrame } from '../../../series/frame.ts';
import type { Runner, Task } from '../../definition.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { runDrawBlocks, type DrawBlock } from '../../tasks/block-driver.ts';
import { toDisplayedLosses } from '../signs.ts';
import { computeFilteredLosses } from '../loss-sample.ts';
import { extrapolationTitles } from './inputs.ts';
import type { ExpectileInputs } from './inputs.ts';

const statisticNames = [
  'index',
  'limit',
  'intermediate',
  'extreme',
  'benchmark',
  'fromQuantile',
  'byIntermediate',
  'byExtreme',
  'byLimit',
] satisfies (keyof TransitionEstimates)[];

/** The statistics of each rolling window, indexed by its first row. The GARCH filter is refitted on each window. */
export const rollingExpectileTask: Task<ExpectileInputs, DrawBlock, Float64Array[]> = {
  name: 'windows',
  execute: ({ history, sample, options, settings }, { start, count }) =>
    range(start, start + count - 1).map((t) => {
      const window = history.returns.slice(t, t + sample.losses.length);
      const statistics = catchAnalysisError(() =>
        estimateLevelTransition(computeFilteredLosses(window, options.filter).losses.sort(), settings),
      );
      return Float64Array.from(statisticNames, (name) =>
        statistics && Number.isFinite(statistics[name]) ? statistics[name] : NaN,
      );
    }),
};

/** Undefined unless some period has a whole window before it. */
export async function runRollingExpectiles(
  inputs: ExpectileInputs,
  runner: Runner<ExpectileInputs>,
): Promise<Frame | undefined> {
  const [start, end] = [inputs.sample.losses.length, inputs.history.returns.length];
  if (start === end) return undefined;
  const schedule = { draws: end - start, blockSize: 200, stage: 'Rolling windows' };
  const rows = (await runDrawBlocks(runner, rollingExpectileTask, schedule)).flat();
  const columns = statisticNames.map((name, j) => {
    const values = Float64Array.from(rows, (statistics) => statistics[j]);
    return { name, values: name in extrapolationTitles ? toDisplayedLosses(inputs.options, values) : values };
  });
  return { ...sliceFrame(inputs.history.calendar, start), columns };
}
