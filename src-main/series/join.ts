import type { Column, Frame, NamedFrame } from '../contract/data.ts';
import { AnalysisError } from '../contract/errors.ts';
import { checkLimit } from '../contract/limits.ts';
import { formatPeriod, isRegular, type Frequency } from '../contract/periods.ts';

/** The time axis that holds these periods: every period of their span if the frequency is regular, else just them. */
export function buildTimeAxis(periods: Iterable<number>, frequency: Frequency): Int32Array {
  const sorted = Int32Array.from(new Set(periods)).sort();
  if (!isRegular(frequency) || sorted.length === 0) return sorted;
  const length = sorted[sorted.length - 1] - sorted[0] + 1;
  checkLimit('rows', length, 'Check the first and last dates.');
  return Int32Array.from({ length }, (_, row) => sorted[0] + row);
}

/** Reindexes columns from the periods `from` to `to`. New periods are NaN, and periods not in `to` are dropped. */
export function reindexColumns(columns: readonly Column[], from: ArrayLike<number>, to: Int32Array): Column[] {
  const rowByPeriod = new Map(Array.from(from, (period, row) => [period, row]));
  const sources = Int32Array.from(to, (period) => rowByPeriod.get(period) ?? -1);
  return columns.map((column) => ({
    ...column,
    values: Float64Array.from(sources, (row) => (row < 0 ? NaN : column.values[row])),
  }));
}

/**
 * Joins datasets by date, keeping every period of each. A column that two of them hold must be the same in both, and
 * keeps the vintages of the first that has any.
 * @throws {AnalysisError} If the frequencies differ, a table has no dates, or columns of one name disagree.
 */
export function joinFrames(datasets: readonly NamedFrame[]): Frame {
  const [first] = datasets;
  if (datasets.length === 1) return first.frame;
  const { frequency } = first.frame;
  const mismatched = datasets.find(({ frame }) => frame.frequency !== frequency || frame.frequency === 'undated');
  if (mismatched) {
    const other = mismatched === first ? datasets[1] : first;
    throw new AnalysisError({
      code: 'cannot-join',
      message: `"${mismatched.name}" is ${mismatched.frame.frequency} and "${other.name}" is ${other.frame.frequency}, so they cannot be joined by date.`,
      remedy: 'Use dated datasets of one frequency.',
    });
  }
  const periods = buildTimeAxis(
    datasets.flatMap(({ frame }) => Array.from(frame.periods)),
    frequency,
  );
  const joined = new Map<string, { dataset: string; column: Column }>();
  for (const { name, frame } of datasets) {
    for (const column of reindexColumns(frame.columns, frame.periods, periods)) {
      const earlier = joined.get(column.name);
      if (!earlier) {
        joined.set(column.name, { dataset: name, column });
        continue;
      }
      const row = periods.findIndex((_, i) => !Object.is(getCellValue(column, i), getCellValue(earlier.column, i)));
      if (row < 0) {
        if (column.vintages && !earlier.column.vintages) joined.set(column.name, { dataset: name, column });
        continue;
      }
      throw new AnalysisError({
        code: 'cannot-join',
        message: `"${earlier.dataset}" and "${name}" both have a column "${column.name}", and they differ in ${formatPeriod(periods[row], frequency)}.`,
        remedy: 'Rename or remove the column in one of the files, and import it again.',
      });
    }
  }
  return { frequency, periods, columns: Array.from(joined.values(), ({ column }) => column) };
}

/** A number, or a categorical column's text; NaN if missing. */
export function getCellValue(column: Column, row: number): number | string {
  return column.levels?.[column.values[row]] ?? column.values[row];
}
