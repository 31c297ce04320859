/** The rows and the future periods of a forecast, where daily data make them irregular. */
import type { Frame } from '../../contract/data.ts';
import { pickElements } from '../../numerics/linear-algebra/vectors.ts';
import { median, range } from '../../numerics/statistics.ts';
import { selectColumns } from '../../series/frame.ts';
import { fillFromEarlierVintages } from '../real-time.ts';

/** Daily data without the days, before the targets' last, on which none of them is observed. */
export function dropHolidays(data: Frame, targets: readonly string[]): Frame {
  if (data.frequency !== 'daily') return data;
  const { columns } = selectColumns(fillFromEarlierVintages(data, targets), targets);
  const isObserved = (row: number): boolean => columns.some(({ values }) => !Number.isNaN(values[row]));
  const allRows = [...data.periods.keys()];
  const lastRow = allRows.findLastIndex(isObserved);
  const rows = allRows.filter((row) => row > lastRow || isObserved(row));
  return {
    ...data,
    periods: Int32Array.from(rows, (row) => data.periods[row]),
    columns: data.columns.map((column) => ({ ...column, values: pickElements(column.values, rows) })),
  };
}

/** The periods after row `end` − 1. Daily data that skip weekends go on skipping them. Holidays to come cannot be known. */
export function listFuturePeriods(frame: Frame, end: number, horizon: number): number[] {
  const steps = range(1, horizon);
  let period = frame.periods[end - 1];
  if (frame.frequency !== 'daily') return steps.map((step) => period + step);
  const isWeekend = (day: number): boolean => [2, 3].includes(((day % 7) + 7) % 7);
  const spacing = Math.round(median(range(1, end - 1).map((row) => frame.periods[row] - frame.periods[row - 1])));
  const skipsWeekends = spacing === 1 && !frame.periods.some(isWeekend);
  return steps.map((step) => {
    if (end - 1 + step < frame.periods.length) return (period = frame.periods[end - 1 + step]);
    do period += spacing;
    while (skipsWeekends && isWeekend(period));
    return period;
  });
}
