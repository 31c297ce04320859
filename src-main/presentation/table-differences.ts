/** Subtracts one table from another, matching rows by label and columns by heading. */
import type { Cell, NumberCell, Table, TableColumn } from '../contract/result.ts';
import { fillRowLabels } from './tables.ts';
import { formatCount, formatList } from './text.ts';

const getCellValue = (cell: Cell): string | number | null =>
  cell !== null && typeof cell === 'object' ? cell.value : cell;

/** Each row's first cells. */
function listRowLabels(table: Table, count: number): Cell[][] {
  return fillRowLabels(table).map((row) => row.slice(0, count));
}

const toRowKey = (labels: readonly Cell[]): string => JSON.stringify(labels.map(getCellValue));

/**
 * The minimum number of leading text or integer columns that identify the rows of both tables; undefined if none do.
 */
function countLabelColumns(tables: readonly Table[]): number | undefined {
  const isLabel = (cell: Cell): boolean =>
    typeof getCellValue(cell) !== 'number' || Number.isInteger(getCellValue(cell));
  const [left, right] = tables;
  for (let count = 1; count < Math.min(left.columns.length, right.columns.length); count++) {
    if (left.columns[count - 1].label !== right.columns[count - 1].label) return undefined;
    if (tables.every((table) => new Set(listRowLabels(table, count).map(toRowKey)).size === table.rows.length))
      return count;
    if (!tables.every(({ rows }) => rows.every((row) => isLabel(row[count])))) return undefined;
  }
  return undefined;
}

/** A difference of p-values is no p-value. */
function toDifferenceStyle<Style extends Pick<NumberCell, 'format' | 'decimals'>>(style: Style): Style {
  return style.format === 'p-value' ? { ...style, format: 'fixed', decimals: 3 } : style;
}

function subtractCells(left: Cell, right: Cell): Cell {
  const [previous, current] = [getCellValue(left), getCellValue(right)];
  if (typeof previous === 'number' && typeof current === 'number') {
    const { format, decimals } = typeof right === 'object' ? (right as NumberCell) : ({} as NumberCell);
    return toDifferenceStyle({ value: current - previous, format, decimals });
  }
  if (typeof previous !== 'string' || typeof current !== 'string') return null;
  return previous === current ? previous : `${previous || '–'} → ${current || '–'}`;
}

/** Without the marks that point to a note, which come and go as the sample grows. */
const listHeadings = ({ columns }: Table): string[] => columns.map(({ label }) => label.replace(/[†‡]+$/, ''));

/** The column of a table that has a heading, if only one has. */
function findUniqueColumn(headings: readonly string[], heading: string): number | undefined {
  const index = headings.indexOf(heading);
  return index >= 0 && index === headings.lastIndexOf(heading) ? index : undefined;
}

function describeUnmatched(name: string, rows: readonly Cell[][], columns: readonly TableColumn[]): string[] {
  const formatSentence = (noun: string, names: readonly string[]): string[] =>
    names.length === 0 ? [] : [`Only in ${name}: ${formatCount(names.length, noun)} (${formatList(names, 6)}).`];
  return [
    ...formatSentence(
      'row',
      rows.map((labels) => labels.map(getCellValue).join(' ')),
    ),
    ...formatSentence(
      'column',
      columns.map(({ label }) => label),
    ),
  ];
}

/** Right minus left. Undefined if the tables have no row or column in common, or their row labels are not unique. */
export function buildDifferenceTable(left: Table, right: Table, names: readonly [string, string]): Table | undefined {
  const count = countLabelColumns([left, right]);
  if (count === undefined) return undefined;
  const [previous, current] = [left, right].map(listHeadings);
  const columns = right.columns.flatMap((column, j) => {
    const index =
      toRowKey(previous) === toRowKey(current)
        ? j
        : findUniqueColumn(current, current[j]) && findUniqueColumn(previous, current[j]);
    return j < count || index === undefined
      ? []
      : [{ column: { ...column, label: current[j] }, left: index, right: j }];
  });
  const [leftLabels, rightLabels] = [listRowLabels(left, count), listRowLabels(right, count)];
  const leftRows = new Map(leftLabels.map((labels, i) => [toRowKey(labels), left.rows[i]]));
  const rows = rightLabels.flatMap((labels, i) => {
    const before = leftRows.get(toRowKey(labels));
    return before
      ? [[...labels, ...columns.map((pair) => subtractCells(before[pair.left], right.rows[i][pair.right]))]]
      : [];
  });
  if (rows.length === 0 || columns.length === 0) return undefined;
  const rightKeys = new Set(rightLabels.map(toRowKey));
  const listUnpairedColumns = (table: Table, side: 'left' | 'right'): TableColumn[] =>
    table.columns.filter((_, j) => j >= count && !columns.some((pair) => pair[side] === j));
  const hasShares = columns.some(({ column }) => column.format === 'percent');
  return {
    id: `difference/${left.id}`,
    title: `Difference: ${names[1]} less ${names[0]}`,
    columns: [...right.columns.slice(0, count), ...columns.map(({ column }) => toDifferenceStyle(column))],
    rows,
    note: [
      `Taken before rounding${hasShares ? '; percentages differ in points' : ''}.`,
      ...describeUnmatched(
        names[0],
        leftLabels.filter((labels) => !rightKeys.has(toRowKey(labels))),
        listUnpairedColumns(left, 'left'),
      ),
      ...describeUnmatched(
        names[1],
        rightLabels.filter((labels) => !leftRows.has(toRowKey(labels))),
        listUnpairedColumns(right, 'right'),
      ),
    ].join(' '),
  };
}
