/** The loss difference and summary sentence shared by the tests of one benchmark against one rival. */
import { computeSquaredLossDifference } from '../../econometrics/evaluation/accuracy.ts';
import { getMinForecastCount } from '../../econometrics/evaluation/inference.ts';
import { describeRequiredSample } from '../../models/inference-option.ts';
import { formatPValueClause } from '../significance.ts';
import { formatForecastSet, type ForecastSet } from './forecast-set.ts';

/** The benchmark's loss less the rival's. */
export function computePairLossDifference(
  { forecasts: [benchmark, rival] }: ForecastSet,
  loss: 'squared' | 'absolute',
): Float64Array {
  const squared = computeSquaredLossDifference(benchmark.errors, rival.errors);
  return loss === 'squared'
    ? squared
    : squared.map((value, t) => value && Math.abs(benchmark.errors[t]) - Math.abs(rival.errors[t]));
}

/** The summary sentence: which forecast has the lower mean loss, and whether the difference is significant at 5%. */
export function formatPairwiseVerdict(set: ForecastSet, meanDifference: number, pValue: number | null): string {
  const [loser, winner] = meanDifference > 0 ? set.forecasts : set.forecasts.toReversed();
  const verdict =
    pValue === null
      ? `there is no verdict, since ${describeRequiredSample(set.horizon)}`
      : `the gap is ${pValue < 0.05 ? '' : 'not '}significant at 5% (${formatPValueClause(pValue)})`;
  return `Over ${formatForecastSet(set)}, ${winner.label} has a lower loss than ${loser.label}; ${verdict}.`;
}

export const hasEnoughForecasts = ({ actual, horizon }: ForecastSet): boolean =>
  actual.length >= getMinForecastCount(horizon);
