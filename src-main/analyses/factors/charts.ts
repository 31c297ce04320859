import type { Chart, Layer } from '../../contract/chart.ts';
import type { Frame } from '../../contract/data.ts';
import { restoreExtremePeriods, type Panel } from '../../econometrics/factors/panel.ts';
import type { Factors } from '../../econometrics/factors/principal-components.ts';
import type { StabilitySearch } from '../../econometrics/factors/stability.ts';
import { listPanelExtremes } from '../../models/factors/panel.ts';
import { at, column } from '../../numerics/linear-algebra/matrix.ts';
import { range } from '../../numerics/statistics.ts';
import { formatNumber } from '../../presentation/numbers.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import type { OutputSection } from '../definition.ts';
import { buildExtremePeriodLayers } from '../extreme-periods.ts';
import { removeLegendNames } from '../fan-chart.ts';
import { formatSeriesSubtitle } from '../series-labels.ts';
import { cutExtremeValues } from '../shared-scale.ts';
import { maxFactorsShown, formatWholePercent } from './format.ts';

export function buildFactorSection(panel: Panel, { factors: shrunk, loadings }: Factors): OutputSection {
  const [{ frame }, factors] = [panel, restoreExtremePeriods(panel, shrunk)];
  const shading = removeLegendNames(buildExtremePeriodLayers(listPanelExtremes(panel)));
  const charts = range(0, Math.min(factors.columns, maxFactorsShown) - 1).map((j): Chart => {
    const closest = frame.columns
      .map(({ name }, i) => ({ name, loading: at(loadings, i, j) }))
      .sort((a, b) => Math.abs(b.loading) - Math.abs(a.loading))
      .slice(0, 3);
    return {
      id: `factor/${j + 1}`,
      title: `Factor ${j + 1}`,
      subtitle: `Closest to ${formatList(closest.map(({ name, loading }) => `${name} (${formatNumber(loading, 'fixed', 2)})`))}`,
      size: factors.columns === 1 ? 'full' : 'half',
      x: { frequency: frame.frequency },
      y: {},
      layers: [
        ...shading,
        { kind: 'rule', axis: 'y', at: 0 },
        { kind: 'line', x: frame.periods, y: column(factors, j), colour: 0 },
      ],
    };
  });
  const rest = factors.columns > maxFactorsShown ? ` The first ${maxFactorsShown} are shown.` : '';
  return {
    title: 'Factors',
    text: `Each has variance 1 and is signed so that its largest loading is positive. Correlations are in brackets.${rest}`,
    items: charts.map(cutExtremeValues),
  };
}

/** @param estimates Frames of common components, by their names in the legend. */
export function buildCommonComponentCharts(
  panel: Panel,
  shown: readonly number[],
  commonShares: readonly number[],
  estimates: Readonly<Record<string, Frame>>,
): Chart[] {
  const { frame } = panel;
  const x = frame.periods;
  const shading = buildExtremePeriodLayers(listPanelExtremes(panel));
  const charts = shown.map((i): Chart => ({
    id: `common-component/${frame.columns[i].name}`,
    title: `${frame.columns[i].name}: ${formatWholePercent(commonShares[i])} common`,
    subtitle: formatSeriesSubtitle(frame.columns[i]),
    size: shown.length === 1 ? 'full' : 'half',
    x: { frequency: frame.frequency },
    y: {},
    layers: [
      ...shading,
      { kind: 'line', name: 'Observed', x, y: frame.columns[i].values, colour: 'muted', weight: 'thin' },
      ...Object.entries(estimates).map(([name, { columns }], colour): Layer => ({
        kind: 'line',
        name,
        x,
        y: columns[i].values,
        colour,
        weight: 'thin',
      })),
    ],
  }));
  return charts.map(cutExtremeValues);
}

/** The count and its variance over the subsamples against c, up to a little past where the count falls to zero. */
export function buildStabilityChart(search: StabilitySearch, criterion: string, noun: string): Chart {
  const { constants, counts, variances, intervals } = search;
  const end = Math.ceil(1.1 * (1 + counts.findLastIndex((count, i) => count > 0 || variances[i] > 0))) + 10;
  const x = constants.slice(0, end);
  const marked = intervals.slice(0, 1).map(({ from, to }): Layer => ({
    kind: 'band',
    name: 'Second stable interval',
    x: [from, to],
    lower: [0, 0],
    upper: [counts[0], counts[0]],
    colour: 'muted',
    opacity: 0.25,
  }));
  return {
    id: `${noun.replace(' ', '-')}-count-stability`,
    title: `${criterion} finds ${intervals.length > 0 ? formatCount(search.count, noun) : 'no stable interval'}`,
    subtitle: 'The count on the whole panel, and its variance over nested subsamples of the series',
    note: 'The first stable interval, at the bound, does not count. The next on which the variance stays at zero while c grows by 5% gives the estimate. The subsamples are random, so another seed may give another count.',
    x: { label: 'c, the multiple of the penalty', min: 0 },
    y: { integer: true, min: 0 },
    layers: [
      ...marked,
      { kind: 'line', name: 'Count', x, y: counts.slice(0, end), colour: 0, stepped: true },
      { kind: 'line', name: 'Variance', x, y: variances.slice(0, end), colour: 1, stepped: true, weight: 'thin' },
    ],
  };
}
