/** Quarterly series that are stored as columns of a monthly table. */
import type { Frame } from '../../contract/data.ts';
import { findQuarterlyMonth } from '../../contract/quarterly-month.ts';
import { buildTimeAxis } from '../join.ts';
import { reshapeColumn, type Axis, type Reshaping } from '../reshape.ts';

function createQuarterlyReshaping({ periods: months }: Axis, month: number): Reshaping {
  const periods = buildTimeAxis(
    months.map((period) => Math.floor(period / 3)),
    'quarterly',
  );
  const convert = (values: Float64Array): Float64Array =>
    Float64Array.from(periods, (quarter) => values[3 * quarter + month - months[0]] ?? NaN);
  return { frequency: 'quarterly', periods, convert };
}

/** A monthly table as a monthly frame and, if it has quarterly columns, a quarterly one. Other frames stay whole. */
export function splitQuarterlyColumns(frame: Frame): Frame[] {
  const months = frame.columns.map((column) => findQuarterlyMonth(frame, column));
  const quarterly = frame.columns.flatMap((column, j) => {
    const month = months[j];
    return month === undefined ? [] : [reshapeColumn(frame, column, (axis) => createQuarterlyReshaping(axis, month))];
  });
  if (quarterly.length === 0) return [frame];
  return [
    { ...frame, columns: frame.columns.filter((_, j) => months[j] === undefined) },
    { frequency: 'quarterly', periods: createQuarterlyReshaping(frame, 0).periods, columns: quarterly },
  ];
}
