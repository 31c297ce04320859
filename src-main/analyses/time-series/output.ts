/** What the results of this family share. */
import type { Chart, Layer } from '../../contract/chart.ts';
import type { Frame } from '../../contract/data.ts';
import { formatPeriod } from '../../contract/periods.ts';
import type { Table } from '../../contract/result.ts';
import { toFiniteOrNull } from '../finite-or-null.ts';

type Axis = Pick<Frame, 'frequency' | 'periods'>;
type NamedValues = Readonly<Record<string, Float64Array>>;

const recentRowCount = 8;

export function listPeriodLabels({ periods, frequency }: Axis): string[] {
  return Array.from(periods, (period) => formatPeriod(period, frequency));
}

/** For `values`: each series with null where it is undefined. */
export function buildSeriesValues(series: NamedValues): Record<string, (number | null)[]> {
  return Object.fromEntries(Object.entries(series).map(([name, values]) => [name, Array.from(values, toFiniteOrNull)]));
}

export function buildOutputFrame({ frequency, periods }: Axis, series: NamedValues): Frame {
  return { frequency, periods, columns: Object.entries(series).map(([name, values]) => ({ name, values })) };
}

export function buildTimeChart(
  { frequency }: Axis,
  labels: Pick<Chart, 'id' | 'title' | 'subtitle' | 'note' | 'size'>,
  layers: readonly Layer[],
): Chart {
  return { ...labels, x: { frequency }, y: {}, layers };
}

/** The last periods in which the last column has a value. */
export function buildRecentTable(
  axis: Axis,
  labels: Pick<Table, 'id' | 'title' | 'note'>,
  columns: NamedValues,
): Table {
  const all = Object.values(columns);
  const rows = [...axis.periods.keys()].filter((row) => !Number.isNaN(all[all.length - 1][row])).slice(-recentRowCount);
  return {
    ...labels,
    columns: ['Period', ...Object.keys(columns)].map((label) => ({ label })),
    rows: rows.map((row) => [
      formatPeriod(axis.periods[row], axis.frequency),
      ...all.map((values) => toFiniteOrNull(values[row])),
    ]),
  };
}

export const zeroRule: Layer = { kind: 'rule', axis: 'y', at: 0 };
