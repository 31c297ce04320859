import type { Frame } from '../../../contract/data.ts';

/** The rows from the first to the last value of any of these columns; `end` is exclusive. Undefined if there is none. */
export function findObservedRows(frame: Frame, names: readonly string[]): { start: number; end: number } | undefined {
  const columns = frame.columns.filter(({ name }) => names.includes(name));
  const hasValue = (_: number, row: number): boolean => columns.some(({ values }) => !Number.isNaN(values[row]));
  const start = frame.periods.findIndex(hasValue);
  return start < 0 ? undefined : { start, end: frame.periods.findLastIndex(hasValue) + 1 };
}
