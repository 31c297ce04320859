/** Periods that are extreme for a panel as a whole. One series' outlier is idiosyncratic, and does not count. */
import type { Column } from '../../contract/data.ts';
import { mean } from '../../numerics/statistics.ts';
import { estimateVolatility, type SeriesVolatility, type VolatilityRule } from '../time-series/volatility-scales.ts';

export interface PanelVolatility {
  /** For each row, the common scale that its deviations from the series' means are divided by. */
  readonly scales: Float64Array;
  readonly extremes: readonly { readonly row: number; readonly series: string; readonly scale: number }[];
}

/** A period starts an episode if this share of the observed series is extreme in it: 2020Q2 does, and 2008Q4 does not. */
const minTriggerShare = 0.25;
/** Within a year of such a period, this share is enough. */
const minEpisodeShare = 0.1;

/**
 * @param observedCounts For each row, how many of the columns are observed.
 * @returns Undefined if no period is extreme for the panel.
 */
export function estimatePanelVolatility(
  columns: readonly Column[],
  observedCounts: readonly number[],
  rule: VolatilityRule,
): PanelVolatility | undefined {
  const volatilities = columns.map(({ values }) => estimateVolatility(values, rule));
  const listObserved = (row: number): SeriesVolatility[] =>
    volatilities.filter((_, i) => !Number.isNaN(columns[i].values[row]));
  const byRow = Map.groupBy(
    volatilities.flatMap(({ extremeRows, scales }, i) =>
      extremeRows.map((row) => ({ row, series: columns[i].name, scale: scales[row] })),
    ),
    ({ row }) => row,
  );
  const listRows = (minShare: number): number[] =>
    [...byRow]
      .filter(([row, { length }]) => length >= 2 && length >= minShare * observedCounts[row])
      .map(([row]) => row);
  const added = (rule.addedRows ?? []).filter((row) => byRow.has(row));
  const triggers = listRows(minTriggerShare).filter((row) => !added.includes(row));
  const nearTrigger = listRows(minEpisodeShare).filter((row) =>
    triggers.some((trigger) => Math.abs(row - trigger) <= rule.rowsPerYear),
  );
  const rows = new Set([...nearTrigger, ...added]);
  if (rows.size === 0) return undefined;
  const decay = Math.max(...volatilities.map((volatility) => volatility.decay));
  const scales = new Float64Array(columns[0].values.length);
  for (let t = 0, excess = 0; t < scales.length; t++) {
    const pooled = rows.has(t) ? Math.sqrt(mean(listObserved(t).map((volatility) => volatility.scales[t] ** 2))) : 1;
    excess = Math.max(excess * decay, pooled - 1);
    scales[t] = 1 + excess;
  }
  return { scales, extremes: [...rows].flatMap((row) => byRow.get(row) ?? []) };
}

/** The series with its deviations from its mean divided by the scales. The mean is that of the result. */
export function shrinkExtremePeriods(values: Float64Array, scales: Float64Array): Float64Array {
  let total = 0;
  let weight = 0;
  for (let t = 0; t < values.length; t++) {
    if (Number.isNaN(values[t])) continue;
    total += values[t] / scales[t];
    weight += 1 / scales[t];
  }
  const centre = total / weight;
  const shrunk = new Float64Array(values.length);
  for (let t = 0; t < values.length; t++) shrunk[t] = centre + (values[t] - centre) / scales[t];
  return shrunk;
}
