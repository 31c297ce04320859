/** The tooltip of a chart. It uses every row, including those that downsampling omits. */
import type { Axis, Chart, DataLayer } from '../contract/chart.ts';
import { describeCoordinate } from './chart-axes.ts';
import { listLayerValues } from './chart-downsampling.ts';
import { formatNumber, chooseDecimals } from './numbers.ts';

const maxLines = 14;

const isNumericAxis = ({ frequency, categories }: Axis): boolean => !frequency && !categories;

export interface ChartPoint {
  readonly x: number;
  readonly y: number;
}

export interface ChartTooltip {
  readonly title: string;
  readonly lines: readonly { readonly layer: DataLayer; readonly values: readonly number[]; readonly text: string }[];
  /** How many more lines there are than fit. */
  readonly more: number;
}

/** The point that minimises `distance`, ignoring missing values and infinite distances. */
export function findNearestPoint(
  layers: readonly DataLayer[],
  distance: (x: number, y: number) => number,
): ChartPoint | undefined {
  let [nearest, minDistance]: [ChartPoint | undefined, number] = [undefined, Infinity];
  for (const layer of layers) {
    const [values] = listLayerValues(layer);
    for (let row = 0; row < values.length; row++) {
      const [x, y] = [layer.x[row] ?? NaN, values[row] ?? NaN];
      const candidateDistance = Number.isFinite(y) ? distance(x, y) : NaN;
      if (candidateDistance < minDistance) [nearest, minDistance] = [{ x, y }, candidateDistance];
    }
  }
  return nearest;
}

/** Every value at `point.x`, in layer order. If there are more than `maxLines`, those nearest to `point.y`. */
export function buildChartTooltip(chart: Chart, layers: readonly DataLayer[], point: ChartPoint): ChartTooltip {
  const found = layers.flatMap((layer) => {
    const rows = [];
    for (let row = 0; row < layer.x.length; row++) if (layer.x[row] === point.x) rows.push(row);
    return rows
      .map((row) => ({ layer, values: listLayerValues(layer).map((edge) => edge[row] ?? NaN) }))
      .filter(({ values }) => values.every(Number.isFinite));
  });
  const getDistance = ({ values }: (typeof found)[number]): number => Math.abs(values[0] - point.y);
  const shownLines = new Set(found.toSorted((a, b) => getDistance(a) - getDistance(b)).slice(0, maxLines));
  const xLabel = describeCoordinate(chart.x, point.x);
  const decimals = chooseDecimals([...shownLines].flatMap(({ values }) => values));
  const formatValue = (value: number): string =>
    isNumericAxis(chart.y) && !chart.y.integer && !chart.y.logarithmic
      ? formatNumber(value, 'fixed', decimals)
      : describeCoordinate(chart.y, value);
  return {
    title: isNumericAxis(chart.x) && chart.x.label ? `${chart.x.label}: ${xLabel}` : xLabel,
    lines: found
      .filter((line) => shownLines.has(line))
      .map((line) => ({ ...line, text: line.values.map(formatValue).join(' to ') })),
    more: found.length - shownLines.size,
  };
}
