import type { Warning } from '../../../contract/result.ts';
import { createCosineEstimator, testZeroMean } from '../../../econometrics/evaluation/inference.ts';
import {
  getMinObservationCount,
  selectLossRows,
} from '../../../econometrics/evaluation/confidence-set/confidence-set.ts';
import { mean, sum } from '../../../numerics/statistics.ts';
import { formatList } from '../../../presentation/text.ts';
import type { LossTable } from './inputs.ts';
import type { RegimeSet } from './regime-sets.ts';

/**
 * `hasHeavyTails`: one date contributes over half the variance of a loss difference. `hasReversal`: a mean loss difference is
 * significant in both halves of the sample, with opposite signs.
 */
function diagnoseLossDifferences(
  table: LossTable,
  { rows, meanLosses }: RegimeSet,
): { hasHeavyTails: boolean; hasReversal: boolean } {
  const losses = selectLossRows(table.losses, rows);
  const best = losses[meanLosses.indexOf(Math.min(...meanLosses))];
  const gaps = losses.map((values) => values.map((value, t) => value - best[t]));
  const half = rows.length >> 1;
  return {
    hasHeavyTails: gaps.some((gap) => {
      const centre = mean(gap);
      const squares = gap.map((value) => (value - centre) ** 2);
      return rows.length >= 30 && squares.reduce((a, b) => Math.max(a, b)) > sum(squares) / 2;
    }),
    hasReversal: gaps.some((gap) => {
      const [early, late] = [gap.subarray(0, half), gap.subarray(half)].map((part) =>
        testZeroMean(part, createCosineEstimator(part.length, table.horizon)),
      );
      return early && late && early.statistic * late.statistic < 0 && Math.max(early.pValue, late.pValue) < 0.05;
    }),
  };
}

export function listConfidenceSetWarnings(table: LossTable, sets: readonly RegimeSet[]): Warning[] {
  const tested = sets.filter(({ set }) => set).map((each) => ({ ...each, ...diagnoseLossDifferences(table, each) }));
  const buildWarnings = (code: string, found: readonly RegimeSet[], text: string): Warning[] =>
    found.length === 0 ? [] : [{ code, message: `In ${formatList(found.map(({ name }) => `"${name}"`))}, ${text}` }];
  const duplicates = tested.flatMap(({ name, set }) =>
    (set?.sameAs ?? []).flatMap((original, i) =>
      original === i ? [] : [`${table.methods[i].label} as ${table.methods[original].label} in "${name}"`],
    ),
  );
  return [
    ...buildWarnings(
      'regime-not-tested',
      sets.filter(({ set }) => !set),
      `there are too few observations to test, so every method is kept. A set needs at least ${Math.max(...sets.map(({ blockLength }) => getMinObservationCount({ horizon: table.horizon, blockLength })))}.`,
    ),
    ...buildWarnings(
      'few-observations',
      tested.filter(({ rows, blockLength }) => blockLength && rows.length < Math.max(50, 10 * blockLength)),
      'there are under 50 observations or 10 blocks. The p-values are rough, and a large set may only mean little power.',
    ),
    ...buildWarnings(
      'heavy-tails',
      tested.filter(({ hasHeavyTails }) => hasHeavyTails),
      'one date makes up over half of the variance of a loss difference, so the test has little power.',
    ),
    ...buildWarnings(
      'unstable-ranking',
      tested.filter(({ hasReversal }) => hasReversal),
      'the ranking turns round between the two halves, whereas the test takes it to be stable.',
    ),
    ...(duplicates.length === 0
      ? []
      : [
          {
            code: 'identical-methods',
            message: `Methods with the same losses were tested as one: ${formatList(duplicates, 4)}.`,
          },
        ]),
  ];
}
