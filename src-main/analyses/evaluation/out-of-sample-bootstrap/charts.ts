import type { Chart } from '../../../contract/chart.ts';
import { formatSeriesTitle } from '../../series-labels.ts';
import { buildGainPathsChart } from '../charts.ts';
import type { OutOfSampleDesign } from './inputs.ts';
import { formatMoment } from './tables.ts';

export function buildCumulativeMomentChart(design: OutOfSampleDesign, momentValues: Float64Array): Chart {
  const { target, frequency, periods } = design.set;
  const chartText = {
    id: 'cumulative-mean',
    title: 'How the mean built up',
    subtitle: formatSeriesTitle(target),
    note: `The sum, up to the date of the outturn, of ${formatMoment(design)}.`,
  };
  return buildGainPathsChart(chartText, frequency, [{ periods, gains: momentValues }]);
}
