/** The competition's summary text. */
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatCount, formatList, formatRanges } from '../../../presentation/text.ts';
import { formatPeriodRanges } from '../../extreme-periods.ts';
import { formatSeriesTitle } from '../../series-labels.ts';
import { isOrigin } from '../../real-time.ts';
import { formatCompetitionDesign } from './inputs.ts';
import { listDominances, type Robustness } from './dominant-dates.ts';
import { scoreNames } from './options.ts';
import { getScoreRatio, listScoredOrigins, type HorizonComparison, type Scoreboard } from './scoreboard.ts';
import { confidenceSetLevel, testAccuracy } from './significance.ts';
import { formatVintageNote } from './vintage-notes.ts';

/** By target and then by horizon: the members of the model confidence set, where it was computed. */
export type ConfidenceSets = readonly (readonly (readonly number[] | undefined)[])[];

export function formatHorizons(comparisons: readonly HorizonComparison[]): string {
  const horizons = [...new Set(comparisons.map(({ horizon }) => horizon))].sort((a, b) => a - b);
  return `at ${horizons.length === 1 ? 'horizon' : 'horizons'} ${formatRanges(horizons)}`;
}

interface Wins {
  readonly label: string;
  readonly comparisons: readonly HorizonComparison[];
}

/** The winners, in the order of their first wins. */
function listWins(board: Scoreboard, target: number): Wins[] {
  const byWinner = Map.groupBy(board.comparisons[target], ({ winner }) => winner);
  return [...byWinner].flatMap(([model, comparisons]): Wins[] =>
    model === undefined ? [] : [{ label: board.design.setup.models[model].label, comparisons }],
  );
}

export function describeLeader(board: Scoreboard, target: number): string {
  const wins = listWins(board, target);
  const total = board.comparisons[target].length;
  const maxWins = Math.max(0, ...wins.map(({ comparisons }) => comparisons.length));
  const leaders = wins.filter(({ comparisons }) => comparisons.length === maxWins).map(({ label }) => label);
  if (leaders.length !== 1) return 'No one model leads';
  if (total === 1) return `${leaders[0]} is the most accurate`;
  return `${leaders[0]} is the most accurate at ${maxWins === total ? 'every horizon' : `${maxWins} of ${total} horizons`}`;
}

function describeSignificance(board: Scoreboard, target: number): string {
  const { benchmark, design } = board;
  const { label } = design.setup.models[benchmark];
  const leads = board.comparisons[target].flatMap((comparison) => {
    const ratio = comparison.winner === undefined ? null : getScoreRatio(comparison, comparison.winner, benchmark);
    if (comparison.winner === undefined || ratio === null || ratio >= 1) return [];
    return [{ comparison, gain: 1 - ratio, test: testAccuracy(design, comparison, comparison.winner, benchmark) }];
  });
  if (leads.length === 0) return '';
  const gain = formatNumber(Math.max(...leads.map((lead) => lead.gain)), 'percent');
  const size = ` The best model's ${scoreNames[design.options.score].short} is ${leads.length > 1 ? 'up to ' : ''}${gain} below that of the benchmark, ${label}`;
  const tested = leads.filter(({ test }) => test);
  const significant = tested.filter(({ test }) => test && test.pValue < 0.05).map(({ comparison }) => comparison);
  if (significant.length > 0) return `${size}; its lead is significant at 5% ${formatHorizons(significant)}.`;
  if (tested.length === 0) return `${size}; no valid test can tell that from luck on these forecasts.`;
  return `${size}; its lead is not significant at 5%${tested.length < leads.length ? ' wherever it can be tested' : ''}.`;
}

function describeRanking(board: Scoreboard, target: number): string {
  const { setup, options } = board.design;
  const wins = listWins(board, target);
  if (wins.length === 0) return 'no forecast could be scored.';
  if (setup.models.length === 1) {
    const [{ horizon, scores }] = wins[0].comparisons;
    const { unit } = setup.targets[target];
    return `the ${scoreNames[options.score].short} of ${setup.models[0].label} is ${formatNumber(scores[0] ?? null)}${unit ? ` (${unit})` : ''} at horizon ${horizon}.`;
  }
  const clauses = wins.map(
    ({ label, comparisons }, i) => `${label}${i === 0 ? ' is the most accurate' : ''} ${formatHorizons(comparisons)}`,
  );
  return `${clauses.join('; ')}.${describeSignificance(board, target)}`;
}

/** At the shortest horizon that has a set. */
function describeConfidenceSet(
  { design, comparisons }: Scoreboard,
  target: number,
  sets: ConfidenceSets | undefined,
): string {
  const h = sets?.[target].findIndex(Boolean) ?? -1;
  const members = sets?.[target][h];
  if (!members) return '';
  const { models } = design.setup;
  const names =
    members.length === models.length
      ? 'every model'
      : formatList(
          members.map((model) => models[model].label),
          7,
        );
  return ` The ${100 * confidenceSetLevel}% model confidence set at horizon ${comparisons[target][h].horizon} holds ${names}.`;
}

export function describeDominance(robustness: Robustness, target: number): string {
  const dominances = listDominances(robustness, target);
  const { frequency } = robustness.board.design.setup.frame;
  const dates = formatPeriodRanges(
    dominances.flatMap(({ periods }) => periods),
    frequency,
  );
  const shares = dominances.map(({ share }) => share);
  const [min, max] = [Math.min(...shares), Math.max(...shares)].map((share) => formatNumber(share, 'percent', 0));
  return `The errors of ${dates} make ${min === max ? min : `${min} to ${max}`} of the squared error ${formatHorizons(dominances.map(({ comparison }) => comparison))}.`;
}

function describeDesign({ design, comparisons }: Scoreboard): string {
  const { setup, origins } = design;
  const scoredCount = new Set(comparisons.flat().flatMap(listScoredOrigins)).size;
  const isReduced = scoredCount < origins.filter((row) => isOrigin(setup, row)).length;
  return `${formatCount(setup.models.length, 'model')} forecast from ${formatCompetitionDesign(design)}${isReduced ? `; ${scoredCount} of the origins are scored` : ''}.${formatVintageNote(design)}`;
}

/** @param final Undefined for an interim summary. */
export function buildCompetitionSummary(
  board: Scoreboard,
  final?: { robustness: Robustness; sets: ConfidenceSets; setsWithout: ConfidenceSets },
): string {
  const lines = board.design.setup.targets.flatMap((column, target) => {
    const ranking = `${formatSeriesTitle(column)}: ${describeRanking(board, target)}${describeConfidenceSet(board, target, final?.sets)}`;
    if (!final || listDominances(final.robustness, target).length === 0) return [ranking];
    const without = final.robustness.board;
    return [
      ranking,
      `${describeDominance(final.robustness, target)} Without them, ${describeRanking(without, target)}${describeConfidenceSet(without, target, final.setsWithout)}`,
    ];
  });
  return [describeDesign(board), ...lines].join('\n');
}
