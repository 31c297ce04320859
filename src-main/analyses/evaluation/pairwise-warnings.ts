import type { Warning } from '../../contract/result.ts';
import { buildSampleSizeWarnings } from '../../models/inference-option.ts';
import type { ForecastSet } from './forecast-set.ts';
import { doesModelNest, listOtherTestWarnings } from './test-recommendation.ts';

export function listPairwiseWarnings(set: ForecastSet, analysis: string, condition: string): Warning[] {
  return [
    ...set.warnings,
    ...listOtherTestWarnings(set, analysis),
    ...listUnknownProvenanceWarnings(set, condition),
    ...buildSampleSizeWarnings(set.actual.length, set.horizon),
  ];
}

/** Whether the second forecast's model nests the first's; undefined if that is not known. */
export function isForecastNested(
  { record }: ForecastSet,
  smaller: number | undefined,
  larger: number | undefined,
): boolean | undefined {
  return record && smaller !== undefined && larger !== undefined
    ? doesModelNest(record.models[larger], record.models[smaller])
    : undefined;
}

/** Warns with `message`, the test's validity condition, if a forecast does not come from a competition's model. */
function listUnknownProvenanceWarnings({ forecasts }: ForecastSet, message: string): Warning[] {
  return forecasts.every(({ model }) => model !== undefined) ? [] : [{ code: 'making-unknown', message }];
}
