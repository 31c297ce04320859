/** Which columns of labels tell one series from another. */
import { isTimeHeading } from './cells.ts';
import { toCategorical, isEmpty, Levels, type TableColumn } from './table.ts';

export interface SeriesKeys {
  readonly columns: readonly TableColumn[];
  /** Of each series: its labels, joined. */
  readonly names: readonly string[];
  /** For each row, its series. */
  readonly codes: Float64Array;
}

/** Text about the status of each value. */
export function isFlagColumn(column: TableColumn): boolean {
  if (column.role === 'flag') return true;
  const isNamedSo = /(?:^|[_ (])flags?\b|^(?:obs|conf)[_ ](?:status|conf)|^footnote/i.test(column.name);
  return isNamedSo && !column.nonNumericCellError && (column.levels !== undefined || isEmpty(column));
}

/**
 * Marks the columns of short codes, such as `e` or `p`, that qualify the numbers before them: those without a heading of
 * their own, with one that ends in `_q` (quality), or called STATUS or SYMBOL after a column of values.
 */
export function markFlagColumns(columns: readonly TableColumn[]): TableColumn[] {
  const valueIndex = columns.findIndex(({ name }) => /^value$/i.test(name));
  return columns.map((column, index) => {
    const { name, levels, unnamed, nonNumericCellError } = column;
    const previous = columns[index - 1] as TableColumn | undefined;
    if (
      !previous ||
      nonNumericCellError ||
      !(levels?.every((text) => /^(?:\p{L}|[^\p{L}\d]{1,2})$/u.test(text)) ?? isEmpty(column))
    )
      return column;
    const isStatus = valueIndex >= 0 && index > valueIndex && /^(?:status|symbol|terminated)$/i.test(name);
    const isLowerCase = levels?.every((text) => text === text.toLowerCase()) ?? false;
    const sharesHeading =
      !previous.levels &&
      !isTimeHeading(previous.name) &&
      isLowerCase &&
      ((unnamed && !previous.unnamed) || name === previous.name);
    return isStatus || sharesHeading || (/_q$/.test(name) && isLowerCase) ? { ...column, role: 'flag' } : column;
  });
}

/** The rows' labels joined, whether or not that tells the rows apart. */
export function combineLabels(columns: readonly TableColumn[], rowCount: number): SeriesKeys {
  const texts = columns.map(toCategorical);
  const levels = new Levels();
  const codes = new Float64Array(rowCount).map((_, row) =>
    levels.encode(texts.flatMap(({ levels, values }) => levels[values[row]] ?? []).join('_') || 'unnamed'),
  );
  return { columns, names: levels.listTexts(), codes };
}

function isUniqueKey({ names, codes }: SeriesKeys, periods: Float64Array): boolean {
  const seen = new Set<number>();
  return periods.every((period, row) => {
    const key = period * names.length + codes[row];
    return Number.isNaN(period) || (!seen.has(key) && Boolean(seen.add(key)));
  });
}

/**
 * A minimal set of label columns that, with the period, identifies every row; undefined if there is none. Of two
 * equivalent columns, the first is kept.
 */
export function findSeriesKeys(labels: readonly TableColumn[], periods: Float64Array): SeriesKeys | undefined {
  const varying = labels.filter(({ values }) => values.some((value) => !Object.is(value, values[0])));
  let keys = combineLabels(varying.length > 0 ? varying : labels.slice(0, 1), periods.length);
  if (!isUniqueKey(keys, periods)) return undefined;
  for (const column of varying.toReversed()) {
    const fewer = combineLabels(
      keys.columns.filter((other) => other !== column),
      periods.length,
    );
    // A label that changes over time, such as the unit, marks a different series and must stay in the name.
    if (fewer.columns.length > 0 && fewer.names.length === keys.names.length) keys = fewer;
  }
  return keys;
}

/** Whether the column has one value throughout each series. */
export function isConstantWithinSeries({ names, codes }: SeriesKeys, { values }: TableColumn): boolean {
  const last = new Float64Array(names.length);
  codes.forEach((code, row) => (last[code] = values[row]));
  return codes.every((code, row) => Object.is(last[code], values[row]));
}
