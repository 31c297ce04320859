import { distinct, numericColumnName, option } from '../../contract/options.ts';
import type { Panel } from '../../econometrics/factors/panel.ts';
import { range } from '../../numerics/statistics.ts';
import { findColumn } from '../../series/frame.ts';

export const showOption = option(
  distinct(numericColumnName).max(24).optional(),
  'Series to chart',
  'The series that are charted with their common components. Default: the first four.',
);

/** The column indices of the series to chart. @throws {AnalysisError} If a name is not in the panel. */
export function findChartedSeriesIndices({ frame }: Panel, names: readonly string[] | undefined): number[] {
  if (!names) return range(0, Math.min(4, frame.columns.length) - 1);
  return names.map((name) => frame.columns.indexOf(findColumn(frame, name, 'show')));
}
