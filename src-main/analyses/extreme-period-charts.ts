import type { Chart } from '../contract/chart.ts';
import type { ExtremePeriod } from '../models/volatility.ts';
import { extent } from '../numerics/linear-algebra/vectors.ts';
import { buildExtremePeriodLayers } from './extreme-periods.ts';
import { cutExtremeValues, listChartPoints } from './shared-scale.ts';

/**
 * Shades the extreme periods within the chart's range, and cuts the y axis if their values dwarf the others.
 * @param chart Its x coordinates are periods.
 */
export function markExtremePeriods(chart: Chart, extremePeriods: readonly ExtremePeriod[]): Chart {
  if (extremePeriods.length === 0) return chart;
  const [firstPeriod, lastPeriod] = extent(Float64Array.from(listChartPoints(chart), ({ x }) => x));
  const shading = buildExtremePeriodLayers(extremePeriods, firstPeriod, lastPeriod);
  return cutExtremeValues({ ...chart, layers: [...shading, ...chart.layers] });
}
