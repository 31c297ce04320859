/** Which rows and columns of a long table of vintages make each series. */
import type { Column } from '../../contract/data.ts';
import { findSeriesKeys, isFlagColumn, type SeriesKeys } from '../tables/keys.ts';
import { toCategorical, toFrameColumn, isEmpty, type TableColumn } from '../tables/table.ts';
import { hasDateTexts, type TimeAxis } from '../tables/time-axis.ts';

/** `values` is the table's whole column, of which `rows` belong to this series. */
export interface LongSeries extends Omit<Column, 'vintages'> {
  readonly rows: readonly number[];
}

const seriesPattern = /^(?:series|variable|indicator|mnemonic|name|code|geo)(?:.?(?:id|name|code))?$/i;
const unitPattern = /^(?:units?|base)(?:\b|_)/i;
const valuePattern = /^(?:obs[_ ])?value$/i;

/**
 * The labels that tell series apart. A unit that changes only from one vintage to another is a new base year of the same
 * series, so it counts only if the rows cannot be told apart without it.
 */
function chooseSeriesKeys(labels: readonly TableColumn[], cells: Float64Array): SeriesKeys | undefined {
  const ordered = labels.toSorted((a, b) => Number(seriesPattern.test(b.name)) - Number(seriesPattern.test(a.name)));
  const withoutUnits = ordered.filter(({ name }) => !unitPattern.test(name));
  // If no key is unique, a row is duplicated. Treating each row as its own cell lets the caller report which.
  const everyRow = cells.map((_, row) => row);
  return (
    findSeriesKeys(withoutUnits, cells) ?? findSeriesKeys(ordered, cells) ?? findSeriesKeys(withoutUnits, everyRow)
  );
}

/** @param vintages For each row, a small whole number that stands for its vintage; NaN for none. */
export function findLongSeries(
  columns: readonly TableColumn[],
  axis: TimeAxis,
  vintages: Float64Array,
  fileName: string,
): { series: LongSeries[]; keys: readonly TableColumn[]; unused: TableColumn[] } {
  const candidates = columns.filter((column) => !isEmpty(column) && !isFlagColumn(column));
  const hasValue = candidates.some(({ name }) => valuePattern.test(name));
  const isLabel = (column: TableColumn): boolean =>
    (hasValue && seriesPattern.test(column.name)) ||
    (column.levels !== undefined && !column.nonNumericCellError && !valuePattern.test(column.name));
  const measures = candidates.filter((column) => (hasValue ? valuePattern.test(column.name) : !isLabel(column)));
  const labels = candidates
    .filter((column) => isLabel(column) && (seriesPattern.test(column.name) || !hasDateTexts(column)))
    .map((column) => ({ ...column, ...toCategorical(column) }));
  const cells = axis.periods.map((period, row) => period * (vintages.length + 1) + (vintages[row] + 1 || 0));
  const keys = chooseSeriesKeys(labels, cells) as SeriesKeys;
  const isKeyed = keys.names.length > 1 || (hasValue && keys.columns.some(({ name }) => seriesPattern.test(name)));
  const rowsByKey = Map.groupBy(
    [...cells.keys()].filter((row) => !Number.isNaN(cells[row])),
    (row) => keys.codes[row],
  );
  const series = measures.flatMap((measure) => {
    if (measure.levels && !measure.nonNumericCellError) return [];
    return Array.from(rowsByKey, ([code, rows]): LongSeries => {
      const parts = [isKeyed && keys.names[code], !hasValue && (!isKeyed || measures.length > 1) && measure.name];
      return { ...toFrameColumn(measure), name: parts.filter(Boolean).join('_') || fileName, rows };
    });
  });
  const used = [...measures, ...(isKeyed ? keys.columns : [])];
  return {
    series,
    keys: keys.names.length > 1 ? keys.columns : [],
    unused: columns.filter((column) => !used.some(({ position }) => position === column.position)),
  };
}
