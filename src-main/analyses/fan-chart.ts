import type { Colour, Layer, Numbers } from '../contract/chart.ts';
import { predictiveQuantile, type Predictive } from '../econometrics/forecasting/predictive.ts';

/** Widest first, which is the order of drawing. */
const fanCoverages = [0.9, 0.6, 0.3] as const;

/** The probabilities at the lower and upper edge of each band. The first two bound the widest. */
export const fanEdges = fanCoverages.flatMap((coverage) => [(1 - coverage) / 2, (1 + coverage) / 2]);

/**
 * The bands of a fan chart in one hue, darkest in the middle.
 * @param getQuantiles For a probability, the quantile at each x.
 */
export function buildFanBands(x: Numbers, getQuantiles: (level: number) => Numbers, colour: Colour): Layer[] {
  return fanCoverages.map((coverage, i) => ({
    kind: 'band',
    name: `${Math.round(100 * coverage)}%`,
    x,
    lower: getQuantiles((1 - coverage) / 2),
    upper: getQuantiles((1 + coverage) / 2),
    colour,
    opacity: [0.16, 0.26, 0.38][i],
  }));
}

interface FanPoint {
  readonly period: number;
  readonly point: number;
}

/** A fan that opens from the last known value. */
export function buildFan(
  last: { readonly period: number; readonly value: number },
  ahead: readonly (FanPoint & { readonly getQuantile?: (level: number) => number })[],
  colour: Colour,
): Layer[] {
  const x = [last.period, ...ahead.map(({ period }) => period)];
  const getQuantiles = (level: number): number[] => [
    last.value,
    ...ahead.map(({ getQuantile }) => getQuantile?.(level) ?? NaN),
  ];
  return [
    ...(ahead.some(({ getQuantile }) => getQuantile) ? buildFanBands(x, getQuantiles, colour) : []),
    { kind: 'line', name: 'Forecast', x, y: [last.value, ...ahead.map(({ point }) => point)], colour },
    { kind: 'rule', axis: 'x', at: last.period, dashed: true },
  ];
}

export function buildPredictiveFan(
  last: Parameters<typeof buildFan>[0],
  ahead: readonly (FanPoint & { readonly distribution?: Predictive })[],
  colour: Colour,
): Layer[] {
  const steps = ahead.map(({ distribution, ...step }) => ({
    ...step,
    getQuantile: distribution && ((level: number) => predictiveQuantile(distribution, level)),
  }));
  return buildFan(last, steps, colour);
}

/** For small charts in a grid, whose section says once what the layers are. */
export function removeLegendNames(layers: readonly Layer[]): Layer[] {
  return layers.map((layer) => {
    if (layer.kind === 'rule') return layer;
    return { ...layer, name: undefined, ...(layer.kind !== 'shade' && { exportName: layer.exportName ?? layer.name }) };
  });
}
