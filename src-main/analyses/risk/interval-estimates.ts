/**
 * Point estimates with confidence intervals: their bootstrap and formatting. Internally, NaN marks an undefined value.
 */
import type { Cell } from '../../contract/result.ts';
import { resampleRows } from '../../econometrics/regression/bootstrap.ts';
import { pickElements } from '../../numerics/linear-algebra/vectors.ts';
import { orderStatistic } from '../../numerics/optimization/quantile-kernels.ts';
import { dropMissing, range } from '../../numerics/statistics.ts';
import { catchAnalysisError } from '../catch-analysis-error.ts';
import type { Runner, Task } from '../definition.ts';
import { formatLevelPercent } from '../percentages.ts';
import { runDrawBlocks } from '../tasks/block-driver.ts';
import { toFiniteOrNull } from '../finite-or-null.ts';
import { formatThreeDigits } from './formatting.ts';
import type { LossOptions, LossSample } from './loss-sample.ts';
import { toDisplayedInterval, toDisplayedLoss, type LossDisplay } from './signs.ts';

export interface IntervalEstimate {
  readonly estimate: number | null;
  /** Null where there is no interval, or it has no bound on that side. */
  readonly lower: number | null;
  readonly upper: number | null;
}

export function createIntervalEstimate(
  value: number,
  [lower, upper]: readonly number[] = [NaN, NaN],
): IntervalEstimate {
  if (!Number.isFinite(value)) return { estimate: null, lower: null, upper: null };
  return { estimate: value, lower: toFiniteOrNull(lower), upper: toFiniteOrNull(upper) };
}

export function buildEstimateCells({ estimate, lower, upper }: IntervalEstimate): Cell[] {
  return [estimate, lower, upper];
}

export const intervalColumns = [{ label: 'Lower' }, { label: 'Upper' }];

/** An estimated loss with the sign that the user chose. */
export function applyEstimateSign(
  display: LossDisplay,
  { estimate, lower, upper }: IntervalEstimate,
): IntervalEstimate {
  const limits = toDisplayedInterval(display, [lower, upper]);
  return { estimate: toDisplayedLoss(display, estimate), lower: limits[0], upper: limits[1] };
}

export function formatIntervalEstimate({ estimate, lower, upper }: IntervalEstimate, confidence: number): string {
  if (lower === null && upper === null) return formatThreeDigits(estimate);
  const open = upper === null ? `${formatThreeDigits(lower)} or more` : `${formatThreeDigits(upper)} or less`;
  const span = lower === null || upper === null ? open : `${formatThreeDigits(lower)} to ${formatThreeDigits(upper)}`;
  return `${formatThreeDigits(estimate)} (${formatLevelPercent(confidence)} interval ${span})`;
}

/** If a smaller share of the bootstrap draws succeeds, no interval is given, because of selection bias. */
export const minUsableDrawShare = 0.8;

interface LossInputs {
  readonly options: LossOptions;
  readonly sample: LossSample;
}

export interface LossBootstrap<Prepared, Name extends string> {
  readonly task: Task<Prepared, { count: number }, Float64Array[]>;
  /** The sample's statistics with their percentile intervals, and a table note that describes the bootstrap. */
  estimate(
    inputs: Prepared,
    runner: Runner<Prepared>,
  ): Promise<{ estimates: Record<Name, IntervalEstimate>; note: string }>;
}

/** Bootstraps each statistic that `computeStatistics` returns. Infinite draws are kept; NaN draws are dropped. */
export function createLossBootstrap<Prepared extends LossInputs, Name extends string>(
  computeStatistics: (inputs: Prepared, ascending: Float64Array) => Readonly<Record<Name, number>>,
): LossBootstrap<Prepared, Name> {
  const task: LossBootstrap<Prepared, Name>['task'] = {
    name: 'bootstrap',
    execute(inputs, { count }, random) {
      const { losses, blockLength } = inputs.sample;
      return range(1, count).flatMap(() => {
        const rows = resampleRows(losses.length, { scheme: 'circular', length: blockLength }, random);
        const statistics = catchAnalysisError(() => computeStatistics(inputs, pickElements(losses, rows).sort()));
        return statistics ? [Float64Array.from(Object.values(statistics))] : [];
      });
    },
  };
  return {
    task,
    async estimate(inputs, runner) {
      const { draws, confidence } = inputs.options;
      const { sorted, blockLength } = inputs.sample;
      const replicates = (await runDrawBlocks(runner, task, { draws, blockSize: 100, stage: 'Bootstrap' })).flat();
      const entries = Object.entries<number>(computeStatistics(inputs, sorted)).map(([name, value], j) => {
        const statisticDraws = dropMissing(Float64Array.from(replicates, (draw) => draw[j]));
        const limits = [(1 - confidence) / 2, (1 + confidence) / 2];
        const hasEnoughDraws = statisticDraws.length >= minUsableDrawShare * draws;
        return [
          name,
          createIntervalEstimate(
            value,
            hasEnoughDraws ? limits.map((share) => orderStatistic(statisticDraws, share)) : undefined,
          ),
        ];
      });
      const isUnbounded = replicates.some((draw) => draw.includes(Infinity));
      const resampled = blockLength === 1 ? 'independent losses' : `circular blocks of ${blockLength}`;
      const failed = replicates.length < draws ? `, of which ${draws - replicates.length} failed` : '';
      return {
        estimates: Object.fromEntries(entries) as Record<Name, IntervalEstimate>,
        note: `Intervals are ${formatLevelPercent(confidence)} percentile intervals from ${draws.toLocaleString('en')} resamples of ${resampled}${failed}.${isUnbounded ? ' A dash for one limit alone means that it is unbounded.' : ''}`,
      };
    },
  };
}
