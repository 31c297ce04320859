import { AnalysisError } from '../../../contract/errors.ts';
import type { Selection, Strategy } from '../../../econometrics/forecasting/selection/bagging.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range, sum } from '../../../numerics/statistics.ts';
import type { Runner } from '../../definition.ts';
import type { SelectionInputs } from './inputs.ts';

const resamplesPerTask = 250;

export type StrategyResult = Strategy & Selection;

export const selectTask = {
  name: 'select',
  execute: (
    { search }: SelectionInputs,
    { strategy, count }: { strategy: Strategy; count: number },
    random: Random,
  ): Selection => search.select(strategy, count, random),
};

/** Runs a strategy's resamples as parallel tasks. @returns The first task's error, if any task fails. */
export async function selectInBlocks(
  inputs: SelectionInputs,
  strategy: Strategy,
  runner: Runner<SelectionInputs>,
): Promise<StrategyResult | AnalysisError> {
  const total = strategy.bagging === 'none' ? 1 : inputs.options.resamples;
  const counts = range(0, Math.ceil(total / resamplesPerTask) - 1).map((block) =>
    Math.min(resamplesPerTask, total - block * resamplesPerTask),
  );
  const weight = strategy.rule === 'out-of-sample' && strategy.bagging !== 'bridge' ? 20 : 1;
  const outcomes = await Promise.all(
    counts.map((count, block) =>
      runner.attempt(selectTask, {
        key: `${strategy.rule} ${strategy.bagging} ${block}`,
        input: { strategy, count },
        cost: weight * count,
        stage: 'Resampling',
      }),
    ),
  );
  const failed = outcomes.find((outcome) => !outcome.ok);
  if (failed) return new AnalysisError(failed.failure);
  const blocks = outcomes.flatMap((outcome) => (outcome.ok ? [outcome.output] : []));
  const averageBlocks = (value: (block: Selection) => number): number =>
    sum(blocks.map((block, k) => counts[k] * value(block))) / total;
  return {
    ...strategy,
    forecast: averageBlocks(({ forecast }) => forecast),
    coefficients: inputs.sample.latest.map((_, j) => averageBlocks(({ coefficients }) => coefficients[j])),
    inclusion: inputs.sample.latest.map((_, j) => averageBlocks(({ inclusion }) => inclusion[j])),
    redrawn: sum(blocks.map(({ redrawn }) => redrawn)),
  };
}
