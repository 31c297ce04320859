import type { Chart, Layer } from '../../../../contract/chart.ts';
import { formatSeriesSubtitle, formatSeriesTitle } from '../../../series-labels.ts';
import { buildCumulativeGainChart } from '../charts.ts';
import { scoreNames } from '../options.ts';
import { describeOutturns, formatVintageNote } from '../vintage-notes.ts';
import { formatDayOfQuarter } from './inputs.ts';
import { describeScoredSample, formatNowcastHorizon, type ScoredSample } from './sample.ts';

/** Each model's score through the quarter. */
export function buildAccuracyChart(sample: ScoredSample, target: number, h: number): Chart {
  const { design, boards, part } = sample;
  const { days, horizons, setup, options } = design;
  const comparisons = boards.map((board) => board.comparisons[target][h]);
  const { winner } = comparisons[comparisons.length - 1];
  const isMonthly = days[0].unit === 'month';
  const leader =
    winner === undefined
      ? 'Accuracy through the quarter'
      : `${setup.models[winner].label} is the most accurate by ${formatDayOfQuarter(days[days.length - 1]).toLowerCase()}`;
  return {
    id: `${part?.id ?? ''}accuracy-by-day/${setup.targets[target].name}/horizon-${horizons[h]}`,
    title: part ? `${leader}, ${part.formatTitle(target, h)}` : leader,
    subtitle: `${formatSeriesTitle(setup.targets[target])}, ${formatNowcastHorizon(horizons[h])}. ${scoreNames[options.score].short}; lower is better`,
    note: describeScoredSample(sample, target, h),
    x: isMonthly ? { categories: days.map(formatDayOfQuarter) } : { label: 'Day of the quarter', integer: true },
    y: {},
    layers: setup.models.map(({ label }, model): Layer => ({
      kind: 'line',
      name: label,
      x: days.map(({ number }, i) => (isMonthly ? i : number)),
      y: comparisons.map(({ scores }) => scores[model] ?? null),
      colour: model,
      markers: true,
      dashed: model === boards[0].benchmark,
    })),
  };
}

/** The nowcasts of the last day against the outturns, and when each model gained on the benchmark. */
export function buildLastDayCharts({ design, boards }: ScoredSample, target: number): Chart[] {
  const { setup, origins, days } = design;
  const [board, when] = [boards[boards.length - 1], formatDayOfQuarter(days[days.length - 1]).toLowerCase()];
  const column = setup.targets[target];
  const x = origins.map((row) => setup.frame.periods[row]);
  const nowcasts: Chart = {
    id: `nowcasts/${column.name}`,
    title: `The nowcasts of ${when}, and the outturns`,
    subtitle: formatSeriesSubtitle(column),
    note: `Dark line: ${describeOutturns(board.design, target)}.${formatVintageNote(board.design)}`,
    x: { frequency: 'quarterly' },
    y: {},
    layers: [
      ...setup.models.map(({ label }, model): Layer => ({
        kind: 'line',
        name: label,
        x,
        y: origins.map((_, origin) => board.getPrediction(model, origin, target, 0)?.point ?? null),
        colour: model,
        weight: 'thin',
      })),
      { kind: 'line', name: 'Outturn', x, y: origins.map((row) => column.values[row]), colour: 'ink' },
    ],
  };
  if (setup.models.length === 1) return [nowcasts];
  const gain: Chart = {
    ...buildCumulativeGainChart(board, board.comparisons[target][0]),
    id: `cumulative-gain/${column.name}/horizon-0`,
    title: `Cumulative gain over ${setup.models[board.benchmark].label}, nowcasts of ${when}`,
    size: 'full',
  };
  return [nowcasts, gain];
}
