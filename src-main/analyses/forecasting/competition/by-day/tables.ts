import type { Cell, Table } from '../../../../contract/result.ts';
import { chooseDecimals } from '../../../../presentation/numbers.ts';
import { formatList } from '../../../../presentation/text.ts';
import { formatSeriesTitle } from '../../../series-labels.ts';
import { formatSignificanceStars, starsNote } from '../../../significance.ts';
import { scoreNames } from '../options.ts';
import { getScoreRatio } from '../scoreboard.ts';
import { confidenceSetLevel, isTestable, testAccuracy } from '../significance.ts';
import { dagger, describeTest } from '../tables.ts';
import { formatDayOfQuarter } from './inputs.ts';
import { describeScoredSample, formatNowcastHorizon, type ScoredSample } from './sample.ts';

/** Days in rows: the benchmark's score, and the other models' ratios to it. */
export function buildDayScoreTable(sample: ScoredSample, target: number, h: number): Table {
  const { design, boards, part } = sample;
  const { models, targets } = design.setup;
  const { benchmark } = boards[0];
  const { short, long } = scoreNames[design.options.score];
  const { name, unit } = targets[target];
  const rivals = [...models.keys()].filter((model) => model !== benchmark);
  const comparisons = boards.map((board) => board.comparisons[target][h]);
  const decimals = Math.max(1, chooseDecimals(comparisons.map(({ scores }) => scores[benchmark] ?? 0)));
  const rows = comparisons.map((comparison, day): Cell[] => [
    formatDayOfQuarter(design.days[day]) + (rivals.length > 0 && !isTestable(comparison) ? '†' : ''),
    { value: comparison.scores[benchmark] ?? null, bold: comparison.winner === benchmark },
    ...rivals.map((model) => ({
      value: getScoreRatio(comparison, model, benchmark),
      bold: comparison.winner === model,
      mark: formatSignificanceStars(testAccuracy(boards[day].design, comparison, model, benchmark)?.pValue),
    })),
  ]);
  const testNote = `${describeTest(boards[0])} against the benchmark, two-sided. Each row is tested on its own, with one forecast of each quarter, allowing for the overlap of errors while earlier quarters are unpublished; ${starsNote}`;
  return {
    id: `${part?.id ?? ''}score-by-day/${name}/horizon-${design.horizons[h]}`,
    unit: `${short} and ratios to it${unit ? `; ${unit}` : ''}`,
    title: `${short}, ${formatSeriesTitle(targets[target])}, ${formatNowcastHorizon(design.horizons[h])}${part ? `, ${part.formatTitle(target, h)}` : ': a ratio below 1 beats the benchmark'}`,
    columns: [
      { label: 'When' },
      { label: `${models[benchmark].label} (${short})`, decimals },
      ...rivals.map((model) => ({ label: models[model].label, decimals: 3 })),
    ],
    rows,
    note: [
      `The first column is the benchmark's ${long}, in the target's units${unit ? ` (${unit})` : ''}; the others are ratios to it. Bold: the lowest.`,
      describeScoredSample(sample, target, h),
      ...(rivals.length > 0 ? [testNote] : []),
      ...(rivals.length > 0 && !comparisons.every(isTestable) ? [dagger] : []),
    ].join(' '),
  };
}

/** A column for each sample. */
export function buildDayConfidenceSetTable(samples: readonly ScoredSample[], target: number, h: number): Table {
  const [{ design }] = samples;
  const { models, targets } = design.setup;
  const formatSet = (members: readonly number[] | undefined): Cell => {
    if (!members) return null;
    return members.length === models.length ? 'Every model' : formatList(members.map((model) => models[model].label));
  };
  return {
    id: `confidence-set-by-day/${targets[target].name}/horizon-${design.horizons[h]}`,
    title: `The models that could be the best, ${formatSeriesTitle(targets[target])}, ${formatNowcastHorizon(design.horizons[h])}`,
    columns: [
      { label: 'When' },
      ...samples.map(({ part }) => ({ label: part ? `Scored ${part.formatTitle(target, h)}` : 'On all dates' })),
    ],
    rows: design.days.map((day, i) => [
      formatDayOfQuarter(day),
      ...samples.map(({ sets }) => formatSet(sets?.[i][target][h])),
    ]),
    note: `The ${100 * confidenceSetLevel}% model confidence set of Hansen, Lunde and Nason, by ${scoreNames[design.options.score].short}, for each row on its own. It allows for the number of models, and so for having picked the winner. A dash: too few forecasts.`,
  };
}
