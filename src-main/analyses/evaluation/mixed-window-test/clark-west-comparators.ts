import { computeAdjustedLossDifference, computeClarkWest } from '../../../econometrics/evaluation/diebold-mariano.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import type { RobustTestCandidate, Regression } from '../robust-inputs.ts';
import { computeReplayedForecasts } from '../robust-samples.ts';
import { getWindowRowCount, type MixedWindowDesign } from './inputs.ts';

export interface Comparator {
  readonly candidate: RobustTestCandidate;
  readonly rolling: number | null;
  readonly expanding: number | null;
}

/** Clark and West's statistic against the first benchmark, with both models on one scheme, for the alternatives that are regressions. */
export function computeClarkWestComparators({
  testInputs,
  options,
  evaluated,
  set,
  problem,
  benchmarks,
}: MixedWindowDesign): Comparator[] {
  const computeErrors = (regression: Regression, scheme: 'rolling' | 'expanding'): Float64Array => {
    const firstRows = getWindowRowCount(testInputs, options, regression) ?? problem.firstRows;
    return computeReplayedForecasts(testInputs, { label: '', regression }, { scheme, firstRows }, evaluated).map(
      (value, t) => set.actual[t] - value,
    );
  };
  return testInputs.candidates.slice(options.benchmarks).flatMap((candidate) => {
    const { regression } = candidate;
    if (typeof regression === 'string') return [];
    const [rolling, expanding] = (['rolling', 'expanding'] as const).map((scheme) =>
      catchAnalysisError(() =>
        computeClarkWest(
          computeAdjustedLossDifference(computeErrors(benchmarks[0], scheme), computeErrors(regression, scheme)),
          problem.lags,
        ),
      ),
    );
    return [{ candidate, rolling: rolling?.statistic ?? null, expanding: expanding?.statistic ?? null }];
  });
}
