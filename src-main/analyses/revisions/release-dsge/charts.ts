import type { Chart, Layer } from '../../../contract/chart.ts';
import { formatPeriod, type Frequency } from '../../../contract/periods.ts';
import { getDeclarationLabel } from '../../../models/dsge/symbols.ts';
import { convertToModelUnits } from '../../../models/release/setup.ts';
import { at } from '../../../numerics/linear-algebra/matrix.ts';
import { getReleaseValues } from '../../../series/vintages.ts';
import { buildFanBands } from '../../fan-chart.ts';
import type { ReleaseVarianceShares } from './estimates.ts';
import type { ReleaseEstimation, GapRequest } from './inputs.ts';
import { fanLevels, type ReleasePredictions, type CredibleInterval } from './tasks.ts';

const finalPeriodCount = 8;

/** The final releases that were published after the sample, if the data contain them. */
function buildOutturnLayers(
  { design, data, preparation }: ReleaseEstimation,
  series: number,
  x: readonly number[],
): Layer[] {
  const q = design.options.finalRelease;
  if (!design.revised.includes(series) || x.length === 0) return [];
  const [from, to] = [x[0], x[x.length - 1]].map((each) => formatPeriod(each, data.frequency));
  if (x[0] > data.periods[data.periods.length - 1]) return [];
  const name = design.columns[series];
  const y = convertToModelUnits(
    design.model,
    name,
    getReleaseValues(data, name, q, { preparation: { ...preparation, from, to } }),
  );
  if (y.every(Number.isNaN)) return [];
  return [{ kind: 'points', name: `Release ${q}, published later`, x: x.slice(0, y.length), y, colour: 1 }];
}

export function buildReleaseFanChart(
  estimation: ReleaseEstimation,
  outlook: ReleasePredictions,
  series: number,
): Chart {
  const { design, sample, posterior } = estimation;
  const { model, options, revised } = design;
  const { periods, frequency, columns } = sample.frame;
  const first = Math.max(0, periods.length - options.finalRelease - finalPeriodCount);
  const summaries = outlook.summaries[series].slice(first);
  const x = summaries.map((_, i) => periods[first] + i);
  const lastFinalPeriod = periods.findLast((_, t) => !Number.isNaN(at(posterior.data.truths, t, series))) ?? -Infinity;
  const getQuantilePath = (level: number): number[] =>
    summaries.map(({ quantiles }) => quantiles[fanLevels.indexOf(level)]);
  const truth = revised.includes(series) ? `, release ${options.finalRelease}` : '';
  return {
    id: `forecast-fan/${model.variables[model.observed[series]].name}`,
    title: `${getDeclarationLabel(model.variables[model.observed[series]])}: ${lastFinalPeriod < periods[periods.length - 1] ? 'backcast and forecast' : 'forecast'}`,
    subtitle: `${columns[series].description ?? columns[series].name}${truth}`,
    size: 'half',
    x: { frequency },
    y: {},
    layers: [
      ...buildFanBands(x, getQuantilePath, 0).map((band) => ({ ...band, name: undefined })),
      { kind: 'line', name: 'Mean', x, y: summaries.map(({ mean }) => mean), colour: 0 },
      {
        kind: 'line',
        name: 'Latest vintage',
        x: periods.slice(first),
        y: columns[series].values.slice(first),
        colour: 'ink',
        weight: 'thin',
      },
      ...buildOutturnLayers(
        estimation,
        series,
        x.filter((each) => each > lastFinalPeriod),
      ),
      { kind: 'rule', axis: 'x', at: periods[periods.length - 1], dashed: true },
    ],
  };
}

function buildIntervalLayers(
  name: string,
  x: readonly number[],
  intervals: readonly CredibleInterval[],
  colour: number,
): Layer[] {
  const [y, lower, upper] = (['mean', 'lower', 'upper'] as const).map((key) => intervals.map((each) => each[key]));
  return [
    { kind: 'band', x, lower, upper, colour, opacity: 0.18 },
    { kind: 'line', name, x, y, colour },
  ];
}

export function buildGapChart(
  { label, origins }: GapRequest,
  frequency: Frequency,
  periods: readonly number[],
  { final, realTime }: Record<'final' | 'realTime', readonly CredibleInterval[]>,
): Chart {
  return {
    id: 'output-gap',
    title: 'The gap in real time and with hindsight',
    subtitle: `${label}, with 90% bands`,
    x: { frequency },
    y: {},
    layers: [
      { kind: 'rule', axis: 'y', at: 0 },
      ...buildIntervalLayers('Final', periods, final, 0),
      ...buildIntervalLayers('Real time', origins, realTime, 1),
    ],
  };
}

export function buildVarianceSharesChart(
  id: string,
  title: string,
  label: string,
  categories: string[],
  bars: readonly ReleaseVarianceShares[],
): Chart {
  const sources = Object.keys(bars[0].shares);
  return {
    id,
    title,
    subtitle: 'Per cent of the variance',
    size: 'half',
    x: { label, categories },
    y: { min: 0, max: 100 },
    layers: sources.map((source, i) => ({
      kind: 'bars',
      name: source,
      x: [...bars.keys()],
      y: bars.map(({ shares }) => 100 * shares[source]),
      colour: i === sources.length - 1 ? 'muted' : i,
      stacked: true,
    })),
  };
}
