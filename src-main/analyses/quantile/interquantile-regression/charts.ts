import type { Chart } from '../../../contract/chart.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { buildCoefficientCharts, buildFitChart } from '../charts.ts';
import type { ReportedFit } from './estimates.ts';
import type { InterquantileInputs } from './inputs.ts';

export function buildInterquantileCharts(
  { design, options, isTimeOrdered: inTime }: InterquantileInputs,
  { bands, quantiles }: ReportedFit,
): Chart[] {
  const [first] = bands;
  const ends = quantiles.filter(({ tau }) => tau === first.lower || tau === first.upper);
  const fits = [...ends, first].map(({ label, fitted }) => ({ name: label, values: fitted }));
  const title = `Outcomes and fit${options.horizon > 0 ? ', dated by the predictors' : ''}`;
  const note = `Pointwise ${formatLevelPercent(options.confidence)} intervals, with each band at its middle.`;
  const byLevel = bands.map(({ lower, upper, rows }) => ({ level: (lower + upper) / 2, rows }));
  return [
    buildFitChart(design, fits, { title, inTime, markBelow: first.lower === 0 && first.upper < 1 }),
    ...(bands.length > 1
      ? buildCoefficientCharts(byLevel, {
          axis: 'Middle of the band',
          note,
          more: () => [{ kind: 'rule', axis: 'y', at: 0 }],
        })
      : []),
  ];
}
