import type { Chart } from '../../../src-main/contract/chart.ts';
import type { Frame } from '../../../src-main/contract/data.ts';
import { findQuarterlyMonth } from '../../../src-main/contract/quarterly-month.ts';
import { listChartExports, type MenuItem } from '../../state/exports.ts';

/** A frame's first column, by quarter if it is a quarterly column of a monthly table. */
export function selectChartedSeries(frame: Frame): Frame {
  const [column] = frame.columns;
  const month = findQuarterlyMonth(frame, column);
  if (month === undefined) return frame;
  const isKept = (_: number, row: number): boolean => frame.periods[row] % 3 === month;
  return {
    frequency: 'quarterly',
    periods: frame.periods.filter(isKept).map((period) => Math.floor(period / 3)),
    columns: [{ ...column, values: column.values.filter(isKept) }],
  };
}

/** A chart of a frame's first column. */
export function buildSeriesPreviewChart(frame: Frame): Chart {
  const { frequency, periods, columns } = selectChartedSeries(frame);
  const [{ name, values, levels }] = columns;
  return {
    id: `series/${name}`,
    title: name,
    x: { frequency },
    y: { categories: levels && levels.length <= 12 ? levels : undefined },
    layers: [
      {
        kind: levels ? 'points' : 'line',
        x: periods,
        y: values,
        colour: 0,
        weight: values.length > 500 ? 'thin' : 'normal',
      },
    ],
  };
}

/** The same chart with its labels, and again with the name of every category. */
export function listSeriesExports(table: Frame): MenuItem[] {
  const frame = selectChartedSeries(table);
  const [{ name, values, levels, description, unit, source }] = frame.columns;
  const chart = {
    ...buildSeriesPreviewChart(frame),
    subtitle: [description, unit, source].filter(Boolean).join(' · '),
  };
  const layers = [{ kind: 'line', name, x: frame.periods, y: values, colour: 0 } as const];
  return listChartExports(chart, { ...chart, y: { categories: levels }, layers });
}
