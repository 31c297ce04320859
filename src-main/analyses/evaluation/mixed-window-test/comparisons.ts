import { computeUpperPValue, computeCriticalValue } from '../../../econometrics/evaluation/inference.ts';
import { runMixedWindowTests } from '../../../econometrics/evaluation/robust/mixed-window.ts';
import { runStepM } from '../../../econometrics/evaluation/robust/step-down.ts';
import { dot, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { NamedForecast } from '../forecast-set.ts';
import type { MixedWindowDesign } from './inputs.ts';

export interface MixedWindowComparison {
  readonly benchmark: NamedForecast;
  readonly alternative: NamedForecast;
  readonly label: string;
  readonly differences: Float64Array;
  /** The value that StepM ranks: the t statistic if `studentised`, else the mean difference. */
  readonly ranked: number;
  readonly values: {
    readonly mseRatio: number;
    readonly meanDifference: number;
    readonly standardError: number;
    readonly statistic: number;
    readonly pValue: number;
    readonly adjustedPValue: number;
    readonly step: number | null;
  };
}

/** Every pair, the strongest first, and the critical value of each step. */
export function compareMixedWindowPairs(
  { problem, set, options }: MixedWindowDesign,
  draws: Matrix,
): [MixedWindowComparison[], readonly number[]] {
  const tests = runMixedWindowTests(problem);
  const ranked = tests.map((test) => test.meanDifference / (options.studentised ? test.standardError : 1));
  const { criticalValues, steps, adjustedPValues } = runStepM(ranked, draws, options.level);
  const count = problem.alternatives.length;
  const comparisons = tests.map(({ differences, meanDifference, standardError }, i): MixedWindowComparison => {
    const [benchmark, alternative] = [
      set.forecasts[Math.floor(i / count)],
      set.forecasts[options.benchmarks + (i % count)],
    ];
    const statistic = meanDifference / standardError;
    return {
      benchmark,
      alternative,
      label: options.benchmarks > 1 ? `${alternative.label} against ${benchmark.label}` : alternative.label,
      differences,
      ranked: ranked[i],
      values: {
        mseRatio: dot(alternative.errors, alternative.errors) / dot(benchmark.errors, benchmark.errors),
        meanDifference,
        standardError,
        statistic,
        pValue: computeUpperPValue(statistic, problem),
        adjustedPValue: adjustedPValues[i],
        step: steps[i],
      },
    };
  });
  return [comparisons.sort((a, b) => b.ranked - a.ranked), criticalValues];
}

/** The one-sided critical value of a single comparison. */
export const getSingleCriticalValue = ({ options, problem }: MixedWindowDesign): number =>
  computeCriticalValue(1 - 2 * options.level, problem);
