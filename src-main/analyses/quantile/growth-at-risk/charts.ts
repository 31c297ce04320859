import type { Chart, Layer } from '../../../contract/chart.ts';
import { isRegular } from '../../../contract/periods.ts';
import { buildFanBands } from '../../fan-chart.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { formatSeriesSubtitle } from '../../series-labels.ts';
import { formatOriginLabel } from '../design-notes.ts';
import type { GrowthAtRiskInputs } from './inputs.ts';
import { computeFanQuantile, getOutlookQuantile, type GrowthAtRiskOutlook, formatOutlookHorizon } from './outlook.ts';

function buildRiskLines(
  inputs: GrowthAtRiskInputs,
  x: ArrayLike<number>,
  quantile: ArrayLike<number>,
  shortfall: ArrayLike<number>,
): Layer[] {
  return [
    { kind: 'line', name: `${formatLevelPercent(inputs.options.tau)} quantile`, x, y: quantile, colour: 0 },
    { kind: 'line', name: 'Expected shortfall', x, y: shortfall, colour: 1, dashed: true },
  ];
}

export function buildQuantileHistoryChart(inputs: GrowthAtRiskInputs, outlook: GrowthAtRiskOutlook): Chart {
  const { frame, target, options } = inputs;
  const isRegularFrequency = isRegular(frame.frequency);
  const x = frame.periods.map((period) => period + (isRegularFrequency ? outlook.horizon : 0));
  return {
    id: `quantile-history/horizon-${outlook.horizon}`,
    title: `The distribution ${formatOutlookHorizon(inputs, outlook.horizon)}, through time`,
    subtitle: formatSeriesSubtitle(target),
    note: `Dated by the ${isRegularFrequency ? 'outcome' : 'origin'}. The coefficients come from the whole sample, so these are not forecasts that could have been made at the time.`,
    x: { frequency: frame.frequency },
    y: {},
    layers: [
      ...buildFanBands(x, (level) => getOutlookQuantile(inputs, outlook, level), 0),
      ...buildRiskLines(inputs, x, getOutlookQuantile(inputs, outlook, options.tau), outlook.shortfall),
      { kind: 'line', name: 'Outcome', x, y: outlook.outcomes, colour: 'ink', weight: 'thin' },
    ],
  };
}

const periodsBeforeFan = 16;

export function buildOutlookFanChart(inputs: GrowthAtRiskInputs, outlooks: readonly GrowthAtRiskOutlook[]): Chart {
  const { frame, target, origin, options } = inputs;
  const isRegularFrequency = isRegular(frame.frequency);
  const now = isRegularFrequency ? frame.periods[origin] : 0;
  const past = Array.from(target.values.subarray(Math.max(0, origin - periodsBeforeFan), origin + 1));
  const x = [now, ...outlooks.map(({ horizon }) => now + horizon)];
  const buildPath = (pick: (outlook: GrowthAtRiskOutlook) => Float64Array): number[] => [
    target.values[origin],
    ...outlooks.map((outlook) => pick(outlook)[origin]),
  ];
  const buildQuantilePath = (level: number): number[] =>
    buildPath((outlook) => getOutlookQuantile(inputs, outlook, level));
  return {
    id: 'outlook-fan',
    title: `The outlook from ${formatOriginLabel(frame, origin)}`,
    subtitle: formatSeriesSubtitle(target),
    note: `${options.measure === 'average' ? 'Each forecast is of the average up to its date. ' : ''}The bands hold 30%, 60% and 90% of outcomes. They include future shocks and the error in the coefficients, so they are wider than the estimated quantiles, which are the lines.`,
    x: isRegularFrequency ? { frequency: frame.frequency } : { label: 'Rows after the origin', integer: true },
    y: {},
    layers: [
      ...buildFanBands(
        x,
        (level) => [target.values[origin], ...outlooks.map((outlook) => computeFanQuantile(inputs, outlook, level))],
        0,
      ),
      { kind: 'line', name: 'Median', x, y: buildQuantilePath(0.5), colour: 0, weight: 'bold' },
      ...buildRiskLines(
        inputs,
        x,
        buildQuantilePath(options.tau),
        buildPath(({ shortfall }) => shortfall),
      ),
      { kind: 'line', name: 'Outcome', x: past.map((_, i) => now + i + 1 - past.length), y: past, colour: 'ink' },
      { kind: 'rule', axis: 'x', at: now, dashed: true },
    ],
  };
}
