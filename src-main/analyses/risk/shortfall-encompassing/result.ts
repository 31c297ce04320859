/** The tournament: an encompassing test of every pair of models, as in Liu's Table 4. */
import { AnalysisError } from '../../../contract/errors.ts';
import type { Warning } from '../../../contract/result.ts';
import { range } from '../../../numerics/statistics.ts';
import type { AnalysisOutput, Runner } from '../../definition.ts';
import { formatLevelPercent } from '../../percentages.ts';
import {
  buildEncompassingValues,
  runEncompassingComparison,
  type EncompassingComparison,
} from '../encompassing/comparison.ts';
import type { EncompassingSample } from '../encompassing/inputs.ts';
import { buildEncompassingCoverageTable, sliceTestedModels } from '../encompassing/tables.ts';
import { listEncompassingWarnings, listEncompassingSampleWarnings } from '../encompassing/warnings.ts';
import { buildEncompassingMatrixChart } from './charts.ts';
import { type TournamentRecord, computeTournamentRecord } from './standings.ts';
import { buildStandingsTable, buildPairTable } from './tables.ts';

function buildSummary(
  alpha: number,
  standings: readonly TournamentRecord[],
  comparisons: readonly EncompassingComparison[],
): string {
  const countVerdicts = (kind: EncompassingComparison['verdict']): number =>
    comparisons.filter(({ verdict }) => verdict === kind).length;
  const maxEncompassed = standings[0].encompassing;
  const leaders = standings.filter(({ encompassing }) => encompassing === maxEncompassed).map(({ name }) => name);
  const lead = maxEncompassed > 0 ? ` Most rivals encompassed: ${leaders.join(', ')} (${maxEncompassed}).` : '';
  return `Pairs tested by bootstrap at ${formatLevelPercent(alpha)}: ${comparisons.length}. One model encompasses the other in ${countVerdicts('encompasses')}, a combination is better in ${countVerdicts('combine')}, and the data cannot decide in ${countVerdicts('inconclusive')}.${lead}`;
}

export async function buildTournamentResult(
  sample: EncompassingSample,
  runner: Runner<EncompassingSample>,
): Promise<AnalysisOutput> {
  const { models } = sample;
  const pairs = models.flatMap((_, first) => range(first + 1, models.length - 1).map((second) => [first, second]));
  const outcomes = await Promise.all(
    pairs.map((pair) =>
      runEncompassingComparison(sample, runner, pair).catch((error: unknown) => {
        if (error instanceof AnalysisError && ['collinear-forecasts', 'not-identified'].includes(error.code))
          return error;
        throw error;
      }),
    ),
  );
  const comparisons = outcomes.flatMap((outcome) => (outcome instanceof AnalysisError ? [] : [outcome]));
  if (comparisons.length === 0 && outcomes[0] instanceof AnalysisError) throw outcomes[0];
  const untested = outcomes.flatMap((outcome, p): Warning[] =>
    outcome instanceof AnalysisError
      ? [
          {
            code: outcome.code,
            message: `${pairs[p].map((m) => models[m].name).join(' and ')} were not tested. ${outcome.message}`,
          },
        ]
      : [],
  );
  const standings = models
    .map(({ name }) => computeTournamentRecord(name, comparisons))
    .sort((a, b) => b.encompassing - a.encompassing || a.encompassed - b.encompassed);
  return {
    summary: buildSummary(sample.options.alpha, standings, comparisons),
    values: { periods: sample.calendar.periods.length, standings, pairs: comparisons.map(buildEncompassingValues) },
    sections: [
      {
        title: 'Tournament',
        items: [
          buildStandingsTable(sample, standings),
          buildEncompassingMatrixChart(standings, comparisons),
          buildPairTable(sample, comparisons),
        ],
      },
      { title: 'The forecasts', items: [buildEncompassingCoverageTable(sample, sliceTestedModels(sample))] },
    ],
    warnings: [
      ...listEncompassingSampleWarnings(sample),
      ...untested,
      ...listEncompassingWarnings(sample, comparisons),
    ],
  };
}
