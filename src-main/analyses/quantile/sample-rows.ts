/** Regressors and outputs for all rows of the sample, including rows without a response. */
import type { Column, Frame } from '../../contract/data.ts';
import { buildDesignRows, type Design } from '../../econometrics/quantile/design.ts';
import { column } from '../../numerics/linear-algebra/matrix.ts';
import { range } from '../../numerics/statistics.ts';

/** The columns of X for every row of the sample, whether or not it has a response, and which rows have them all. */
export function buildAllRowColumns(design: Design): { columns: Float64Array[]; complete: boolean[] } {
  const rows = design.sample.periods.map((_, i) => i);
  const x = buildDesignRows(design, rows);
  const columns = range(0, x.columns - 1).map((j) => column(x, j));
  return { columns, complete: Array.from(rows, (i) => columns.every((values) => Number.isFinite(values[i]))) };
}

export function buildSampleFrame({ sample }: Design, columns: readonly Column[]): Frame {
  return { frequency: sample.frequency, periods: sample.periods, columns };
}
