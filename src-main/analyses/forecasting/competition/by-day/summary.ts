/** The summary of a competition by day, which is about horizon 0. */
import { formatNumber } from '../../../../presentation/numbers.ts';
import { formatCount, formatList } from '../../../../presentation/text.ts';
import { formatRowPeriod } from '../../../../series/frame.ts';
import { formatPeriodRanges } from '../../../extreme-periods.ts';
import { formatSeriesTitle } from '../../../series-labels.ts';
import { formatWindow } from '../inputs.ts';
import { scoreNames } from '../options.ts';
import { getScoreRatio } from '../scoreboard.ts';
import { testAccuracy } from '../significance.ts';
import { formatVintageNote } from '../vintage-notes.ts';
import { formatDayOfQuarter, type DayOfQuarter } from './inputs.ts';
import type { Samples, ScoredSample } from './sample.ts';

/** `in months 1 and 2`, `on day 45`. */
export function formatDays(days: readonly DayOfQuarter[]): string {
  const [{ unit }] = days;
  return `${unit === 'month' ? 'in' : 'on'} ${unit}${days.length > 1 ? 's' : ''} ${formatList(
    days.map(({ number }) => number),
    6,
  )}`;
}

function describeLastDay({ design, boards }: ScoredSample, target: number): string {
  const board = boards[boards.length - 1];
  const [comparison] = board.comparisons[target];
  const { winner, scores } = comparison;
  if (winner === undefined) return '';
  const when = formatDayOfQuarter(design.days[boards.length - 1]).toLowerCase();
  const level = ` By ${when} the lowest ${scoreNames[design.options.score].short} is ${formatNumber(scores[winner] ?? null)}`;
  const ratio = getScoreRatio(comparison, winner, board.benchmark);
  if (ratio === null || ratio >= 1) return `${level}.`;
  const test = testAccuracy(board.design, comparison, winner, board.benchmark);
  const verdict = test
    ? `that lead is ${test.pValue < 0.05 ? '' : 'not '}significant at 5%`
    : 'no valid test can tell that from luck on these forecasts';
  return `${level}, ${formatNumber(1 - ratio, 'percent')} below that of the benchmark, ${design.setup.models[board.benchmark].label}; ${verdict}.`;
}

function describeRanking(sample: ScoredSample, target: number): string {
  const { design, boards } = sample;
  const byWinner = Map.groupBy(design.days, (_, day) => boards[day].comparisons[target][0].winner);
  const clauses = [...byWinner]
    .flatMap(([winner, days]) => (winner === undefined ? [] : [{ label: design.setup.models[winner].label, days }]))
    .map(({ label, days }, i) => `${label}${i === 0 ? ' has the most accurate nowcasts' : ''} ${formatDays(days)}`);
  return clauses.length === 0
    ? 'no nowcast could be scored.'
    : `${clauses.join('; ')}.${describeLastDay(sample, target)}`;
}

export function buildByDaySummary({ all, withoutDominant, dominantPeriods }: Omit<Samples, 'subperiods'>): string {
  const { setup, origins, days } = all.design;
  const span = `${formatRowPeriod(setup.frame, origins[0])} to ${formatRowPeriod(setup.frame, origins[origins.length - 1])}`;
  const lines = setup.targets.flatMap((column, target) => {
    const ranking = `${formatSeriesTitle(column)}: ${describeRanking(all, target)}`;
    if (!withoutDominant || dominantPeriods[target][0].length === 0) return [ranking];
    const dates = formatPeriodRanges(dominantPeriods[target][0], 'quarterly');
    return [
      ranking,
      `The errors of ${dates} dominate the scores. Without them, ${describeRanking(withoutDominant, target)}`,
    ];
  });
  const design = `${formatCount(setup.models.length, 'model')} nowcast ${formatCount(origins.length, 'quarter')}, ${span}, ${formatDays(days)} of each, with ${formatWindow(all.design)}.`;
  return [design + formatVintageNote(all.boards[0].design), ...lines].join('\n');
}
