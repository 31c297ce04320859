/** The names of the series in a table whose time runs across. */
import type { ImportContext } from '../import-context.ts';
import { combineLabels, findSeriesKeys } from './keys.ts';
import { Levels, type Table, type TableColumn } from './table.ts';
import { groupRepeatedNames, addRenamedNote, numberRepeatedNames } from './unique-names.ts';

/** The parts of a column such as `freq,unit,geo\TIME_PERIOD`, which packs several labels into each cell. */
function unpackLabels(column: TableColumn): TableColumn[] {
  const names = column.name.split(',');
  const cells = column.levels?.map((level) => level.split(',')) ?? [];
  if (names.length < 2 || cells.some((parts) => parts.length !== names.length)) return [column];
  return names.map((name, k) => {
    const levels = new Levels();
    const values = column.values.map((code) => levels.encode(cells[code]?.[k] ?? ''));
    return { ...column, name, values, levels: levels.listTexts() };
  });
}

/** An outer label that is written once holds until the next, as a merged cell does. */
function fillDown(column: TableColumn): TableColumn {
  let last = NaN;
  return { ...column, values: column.values.map((code) => (last = Number.isNaN(code) ? last : code)) };
}

/** For each row, the nearest row above whose label is indented less; -1 if there is none. */
function findParentRows(table: Table, { levels = [], values }: TableColumn): number[] {
  const ancestors: { row: number; indent: number }[] = [];
  return Array.from(values, (code, row) => {
    const text = table.getRawText(row);
    const before = text.slice(0, Math.max(0, text.indexOf(levels[code] ?? '')));
    const indent = before.length - before.replace(/[ \u00a0]+$/, '').length;
    while (ancestors.length > 0 && ancestors[ancestors.length - 1].indent >= indent) ancestors.pop();
    const parent = ancestors.at(-1)?.row ?? -1;
    ancestors.push({ row, indent });
    return parent;
  });
}

/** Each repeated label is prefixed with those that it is indented under, as far as that tells the rows apart. */
function qualifyByIndentation(labels: readonly string[], parents: readonly number[]): string[] {
  const names = [...labels];
  const next = [...parents];
  for (;;) {
    const rows = groupRepeatedNames(names)
      .filter((group) => new Set(group.map((row) => next[row])).size > 1)
      .flat()
      .filter((row) => next[row] >= 0);
    if (rows.length === 0) return names;
    for (const row of rows) [names[row], next[row]] = [`${labels[next[row]]}_${names[row]}`, parents[next[row]]];
  }
}

/** A different name for each row, and which of `others` (the columns without a date) gave them. */
export function nameRows(
  table: Table,
  others: readonly TableColumn[],
  firstDatedPosition: number,
  context: ImportContext,
): { names: readonly string[]; columns: TableColumn[] } {
  const { rowCount } = table;
  const allTexts = others.filter(({ levels }) => levels);
  // Text to the right of the values is remarks, unless there is no other.
  const leading = allTexts.filter(({ position }) => position < firstDatedPosition);
  const texts = leading.length > 0 ? leading : allTexts;
  const labels = texts.length > 0 ? texts.flatMap(unpackLabels) : others.slice(0, 1);
  if (labels.length === 0) return { columns: [], names: Array.from({ length: rowCount }, (_, row) => `row${row + 1}`) };
  const filled = labels.map((column, j) => (j < labels.length - 1 ? fillDown(column) : column));
  const periods = new Float64Array(rowCount);
  const distinct = findSeriesKeys(labels, periods) ?? findSeriesKeys(filled, periods);
  const keys = distinct ?? combineLabels(filled, rowCount);
  const columns = others.filter(({ position }) => keys.columns.some((key) => key.position === position));
  if (distinct) return { names: keys.names, columns };
  const repeated = Array.from(keys.codes, (code) => keys.names[code]);
  const names = numberRepeatedNames(qualifyByIndentation(repeated, findParentRows(table, labels[labels.length - 1])));
  addRenamedNote(repeated, names, context);
  return { names, columns };
}
