/** Columns that a newer copy has renamed. A matched column takes its old name, so that formulas and runs still find it. */
import type { Column, Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { ColumnMatches } from '../../contract/upload-operations.ts';
import { findColumn } from '../../series/frame.ts';
import { reindexColumns } from '../../series/join.ts';

/** The columns of `frame` whose names `other` lacks. */
export function listUnsharedColumns(frame: Frame, other: Frame): Column[] {
  const names = new Set(other.columns.map(({ name }) => name));
  return frame.columns.filter(({ name }) => !names.has(name));
}

/** The matches of an earlier import for which `file` has `fileColumn` and lacks `datasetColumn`. */
export function filterApplicableMatches(matches: ColumnMatches, file: Frame): ColumnMatches {
  const names = new Set(file.columns.map(({ name }) => name));
  return matches.filter(({ datasetColumn, fileColumn }) => names.has(fileColumn) && !names.has(datasetColumn));
}

/** @throws {AnalysisError} If a match names a column that does not exist, or two columns would have one name. */
export function applyColumnMatches(file: Frame, previous: Frame, matches: ColumnMatches): Frame {
  const names = new Map(
    matches.map(({ datasetColumn, fileColumn }) => [
      findColumn(file, fileColumn, 'match'),
      findColumn(previous, datasetColumn, 'match').name,
    ]),
  );
  const columns = file.columns.map((column) => ({ ...column, name: names.get(column) ?? column.name }));
  if (names.size === matches.length && new Set(columns.map(({ name }) => name)).size === columns.length)
    return { ...file, columns };
  const pairs = matches.map(({ datasetColumn, fileColumn }) => `"${datasetColumn}=${fileColumn}"`);
  throw new AnalysisError({
    code: 'invalid-option',
    message: `The column matches ${pairs.join(', ')} use a column twice, or duplicate a column name in the file.`,
    remedy: 'Match each column that the file lacks to a different new column.',
    place: { option: 'match' },
  });
}

const maxComparedRows = 200;
const maxComparedPairs = 100_000;
const minEqualShare = 0.75;

/** Whether two columns on one axis are equal in three quarters of the rows where both have a value, and not constant there. */
function haveSameValues(first: Column, second: Column): boolean {
  const observed = first.values.filter((value, row) => !Number.isNaN(value + second.values[row]));
  const equal = first.values.filter((value, row) => value === second.values[row]);
  return equal.length >= minEqualShare * observed.length && equal.some((value) => value !== equal[0]);
}

/** Pairs each column that the file lacks with the new column that has its values, where that is unambiguous. */
export function suggestColumnMatches(file: Frame, previous: Frame): ColumnMatches {
  const [missing, added] = [listUnsharedColumns(previous, file), listUnsharedColumns(file, previous)];
  const pairCount = missing.length * added.length;
  if (file.frequency !== previous.frequency || pairCount === 0 || pairCount > maxComparedPairs) return [];
  const periods = previous.periods.slice(-maxComparedRows);
  const candidates = reindexColumns(added, file.periods, periods);
  const pairs = reindexColumns(missing, previous.periods, periods).flatMap((column) =>
    candidates.flatMap((other) =>
      haveSameValues(column, other) ? [{ datasetColumn: column.name, fileColumn: other.name }] : [],
    ),
  );
  return pairs.filter((pair) =>
    pairs.every(
      (other) => other === pair || (other.datasetColumn !== pair.datasetColumn && other.fileColumn !== pair.fileColumn),
    ),
  );
}
