/** The y range of charts: shared among panels, and cut so that an extreme period does not compress the other periods. */
import type { Chart, Layer } from '../contract/chart.ts';
import { quantiles } from '../numerics/statistics.ts';
import { extent } from '../numerics/linear-algebra/vectors.ts';
import { formatNumber } from '../presentation/numbers.ts';

export interface ChartPoint {
  readonly x: number;
  readonly y: number;
  /** Whether the y range must include it. */
  readonly isRequired: boolean;
  /** Whether it belongs to a band that starts after the chart does. */
  readonly isForecastBand: boolean;
}

/**
 * The points that determine the axes' ranges. Stacked bars count as their totals on each side of zero. They and bands are
 * required, except in the shaded periods of a layer that starts with the chart: that one estimates the extreme values.
 */
export function listChartPoints({ layers }: Chart): ChartPoint[] {
  const points: ChartPoint[] = [];
  const stackTotals = new Map<string, number>();
  const getFirstX = (layer: Layer): number => ('x' in layer ? (layer.x[0] ?? Infinity) : Infinity);
  const firstX = Math.min(...layers.map(getFirstX));
  const shades = layers.filter((layer) => layer.kind === 'shade');
  for (const layer of layers) {
    if (layer.kind === 'rule' || layer.kind === 'shade') continue;
    const isForecastBand = layer.kind === 'band' && getFirstX(layer) > firstX;
    const isStacked = layer.kind === 'bars' && layer.stacked === true;
    const exemptions = isForecastBand ? [] : shades;
    for (const values of layer.kind === 'band' ? [layer.lower, layer.upper] : [layer.y]) {
      for (let i = 0; i < values.length; i++) {
        const x = layer.x[i] ?? NaN;
        let y = values[i] ?? NaN;
        if (!Number.isFinite(x + y)) continue;
        if (isStacked) {
          const key = `${x} ${y < 0}`;
          stackTotals.set(key, (y += stackTotals.get(key) ?? 0));
        }
        const isRequired =
          (layer.kind === 'band' || isStacked) && !exemptions.some(({ from, to }) => x >= from && x <= to);
        points.push({ x, y, isRequired, isForecastBand });
      }
    }
  }
  return points;
}

/**
 * A chart with shading leaves out the values that miss its forecast bands and its other values' central 80% by more than
 * half of what those span. The rule ignores dates, since a year-on-year rate is also extreme a year after the shaded periods.
 * @param isFan Whether values are left out without shading too, at three times that distance. Horizontal rules then stay in view.
 * @returns A `note` if the range is cut; undefined if the charts have fewer than two distinct values.
 */
function computeRange(
  charts: readonly Chart[],
  isFan = false,
): { min: number; max: number; note?: string } | undefined {
  const points = charts.flatMap(listChartPoints);
  const values = Float64Array.from(points, ({ y }) => y);
  const [fans, others] = [true, false].map((flag) => values.filter((_, i) => points[i].isForecastBand === flag));
  const [lower, upper] = extent(
    Float64Array.of(...extent(fans), ...quantiles(others, [0.1, 0.9])).filter(Number.isFinite),
  );
  const isShaded = charts.some(({ layers }) => layers.some(({ kind }) => kind === 'shade'));
  const maxDistance = upper > lower ? (upper - lower) * (isShaded ? 0.5 : isFan ? 1.5 : Infinity) : Infinity;
  const rules = charts.flatMap(({ layers }) =>
    layers.flatMap((layer) => (isFan && layer.kind === 'rule' && layer.axis === 'y' ? [layer.at] : [])),
  );
  const [keptMin, keptMax] = extent(
    values.filter((value, i) => points[i].isRequired || !(value < lower - maxDistance || value > upper + maxDistance)),
  );
  const [first, last] = [Math.min(keptMin, ...rules), Math.max(keptMax, ...rules)];
  if (!(first < last)) return undefined;
  const margin = 0.04 * (last - first);
  const [min, max] = [first - margin, last + margin];
  const decimals = Math.max(0, 1 - Math.floor(Math.log10(last - first)));
  const hidden = extent(values)
    .filter((value) => value < min || value > max)
    .map((value) => formatNumber(value, 'fixed', decimals));
  return { min, max, note: hidden.length > 0 ? `The axis is cut: values reach ${hidden.join(' and ')}.` : undefined };
}

function applyRange(chart: Chart, { min, max, note }: { min: number; max: number; note?: string }): Chart {
  return { ...chart, y: { ...chart.y, min, max }, note: note ? `${chart.note ?? ''} ${note}`.trim() : chart.note };
}

/** The charts with one y range, so that they can be compared. */
export function applySharedScale(charts: readonly Chart[]): Chart[] {
  const range = computeRange(charts);
  return charts.map((chart) => (range ? applyRange(chart, range) : chart));
}

/** The chart with a cut y axis, or unchanged if no value is far out. For a fan, whose history only gives context. */
export function cutOutliers(chart: Chart): Chart {
  const range = computeRange([chart], true);
  return range?.note ? applyRange(chart, range) : chart;
}

/** The chart with a cut y axis, or unchanged if it has no shading or no value is far out. */
export function cutExtremeValues(chart: Chart): Chart {
  const range = computeRange([chart]);
  return range?.note ? applyRange(chart, range) : chart;
}
