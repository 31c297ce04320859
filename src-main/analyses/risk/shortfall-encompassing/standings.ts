import { mean } from '../../../numerics/statistics.ts';
import type { EncompassingComparison, CombinationWeight } from '../encompassing/comparison.ts';

export const pairResultTitles = {
  encompassing: 'Encompasses',
  encompassed: 'Encompassed',
  combined: 'Combine',
  inconclusive: 'Inconclusive',
};
type PairResult = keyof typeof pairResultTitles;
export const pairResultKinds = Object.keys(pairResultTitles) as PairResult[];

/** The counts are of pairs. */
export interface TournamentRecord extends Record<PairResult, number> {
  readonly name: string;
  readonly pairs: number;
  readonly meanWeights: readonly { measure: CombinationWeight['measure']; value: number | null; t: number | null }[];
}

export function getPairResult(name: string, { verdict, winner }: EncompassingComparison): PairResult {
  if (verdict === 'encompasses') return winner === name ? 'encompassing' : 'encompassed';
  return verdict === 'combine' ? 'combined' : 'inconclusive';
}

export const hasModel = ({ tests }: EncompassingComparison, name: string): boolean =>
  tests.some((test) => test.name === name);

export function computeTournamentRecord(
  name: string,
  comparisons: readonly EncompassingComparison[],
): TournamentRecord {
  const modelComparisons = comparisons.filter((comparison) => hasModel(comparison, name));
  const counts = { encompassing: 0, encompassed: 0, combined: 0, inconclusive: 0 };
  for (const comparison of modelComparisons) counts[getPairResult(name, comparison)]++;
  const meanWeights = (['VaR', 'ES'] as const).map((measure) => {
    const weights = modelComparisons
      .flatMap((comparison) => comparison.weights)
      .filter((weight) => weight.model === name && weight.measure === measure);
    const averageWeights = (part: (weight: CombinationWeight) => number): number | null =>
      modelComparisons.length > 0 ? mean(weights.map(part)) : null;
    return {
      measure,
      value: averageWeights(({ value }) => value),
      t: averageWeights(({ value, standardError }) => value / standardError),
    };
  });
  return { name, pairs: modelComparisons.length, ...counts, meanWeights };
}
