/** SDMX-CSV 1 and 2, in which dimensions stand before OBS_VALUE and attributes after it. */
import { formatCount } from '../../presentation/text.ts';
import { isFilled, type Cell } from '../grids/grid.ts';
import { createImportError, quoteCell, type ImportContext } from '../import-context.ts';
import type { TableRegion } from './find-tables.ts';
import { toCategorical, getCellLocation, type Table, type TableColumn } from './table.ts';

/** Indices of an SDMX table's columns. */
export interface SdmxLayout {
  readonly time: number;
  readonly value: number;
  /** -1 if there is no such column, as for `multiplier`. */
  readonly action: number;
  readonly multiplier: number;
  /** Those that identify a series, with any that give their labels. */
  readonly dimensions: readonly number[];
  readonly attributes: readonly number[];
  /** Those that identify an observation: the dimensions, the period and its label. */
  readonly keys: readonly number[];
  /** Those that identify neither the series nor the period, and are not data. */
  readonly technical: readonly number[];
}

/** `REF_AREA` of `REF_AREA: Reference area`, as headings are written with both code and label. */
export function stripSdmxLabel(heading: string): string {
  return heading.replace(/^([A-Z][A-Z\d_]*): .*/, '$1');
}

/** @returns Undefined unless the headings have SDMX's columns of periods and of values. */
export function findSdmxLayout(headings: readonly string[]): SdmxLayout | undefined {
  const ids = headings.map((heading) => stripSdmxLabel(heading).toUpperCase().replace(/\s+/g, '_'));
  const [time, value, action, multiplier] = ['TIME_PERIOD', 'OBS_VALUE', 'ACTION', 'UNIT_MULT'].map((id) =>
    ids.indexOf(id),
  );
  // Other tables borrow the first two names, and may have columns of numbers anywhere.
  const isStandard = ids.some((id) => /^(?:DATAFLOW|STRUCTURE(?:\[.*\])?|KEY|FREQ|UNIT_MULT)$/.test(id));
  if (time < 0 || value < 0 || !isStandard) return undefined;
  const technical = [action, ids.indexOf('OBS_KEY')].filter((index) => index >= 0);
  const others = [...ids.keys()].filter((index) => !technical.includes(index));
  const direction = Math.sign(value - time);
  const attributes = others.filter((index) => index === multiplier || direction * (index - value) > 0);
  const dimensions = others.filter((index) => index !== multiplier && direction * (index - time) < 0);
  const keys = others.filter((index) => index !== value && !attributes.includes(index));
  return { time, value, action, multiplier, dimensions, attributes, keys, technical };
}

/**
 * The records that hold an observation once the ACTION column has been applied in order: a later row replaces an
 * earlier one with its key, and `D` deletes the earlier rows that match it, an empty dimension matching any.
 */
export function applySdmxActions(
  { grid, records }: TableRegion,
  layout: SdmxLayout,
  { notes }: ImportContext,
): number[] {
  if (layout.action < 0) return records;
  const keyColumns = layout.keys;
  const getKey = (cells: readonly Cell[], columns: readonly number[]): string =>
    columns.map((j) => cells[j]).join('\0');
  const deletions = new Map<string, { columns: number[]; keys: Set<string> }>();
  const laterKeys = new Set<string>();
  const kept = records.toReversed().filter((record) => {
    const cells = grid.getRow(record);
    const action = String(cells[layout.action]).charAt(0).toUpperCase();
    const hasValue = isFilled(cells[layout.value]);
    if (action === 'D') {
      // A row that marks only attributes deletes those, and leaves the value.
      if (!hasValue && layout.attributes.some((j) => isFilled(cells[j]))) return false;
      const columns = keyColumns.filter((j) => isFilled(cells[j]));
      const deletion = deletions.get(columns.join()) ?? { columns, keys: new Set() };
      deletions.set(columns.join(), deletion);
      deletion.keys.add(getKey(cells, columns));
      return false;
    }
    const key = getKey(cells, keyColumns);
    const isDeleted = deletions.values().some(({ columns, keys }) => keys.has(getKey(cells, columns)));
    if (isDeleted || laterKeys.has(key) || !isFilled(cells[layout.time])) return false;
    // Except under Replace, an omitted value leaves an earlier one as it is.
    if (hasValue || action === 'R') laterKeys.add(key);
    return true;
  });
  const seenKeys = new Set<string>();
  const current = kept.reverse().filter((record) => {
    const key = getKey(grid.getRow(record, Math.max(...keyColumns) + 1), keyColumns);
    return !seenKeys.has(key) && seenKeys.add(key);
  });
  if (current.length === 0)
    throw createImportError(
      'no-table',
      'No observation remains after the SDMX ACTION column is applied.',
      'Download the data in full.',
    );
  if (current.length < records.length) {
    const count = formatCount(records.length - current.length, 'line');
    notes.push(`The ACTION column was applied, which left out ${count}: deleted, replaced or without a period.`);
  }
  return current;
}

/** The power of ten of each row: `6`, or `6: Millions`. NaN where there is none. */
function readMultipliers(column: TableColumn): Float64Array {
  const { levels, values } = column;
  return levels ? values.map((code) => Number.parseInt(levels[code])) : values;
}

/** Where UNIT_MULT changes within a series, converts the series in place to its smallest multiplier. */
export function rescaleSdmxValues(table: Table, layout: SdmxLayout, { notes }: ImportContext): void {
  const getColumn = (index: number): TableColumn[] => table.columns.filter(({ position }) => position === index + 1);
  const multiplier = getColumn(layout.multiplier).at(0);
  const observed = getColumn(layout.value).find(({ levels }) => !levels)?.values;
  if (!multiplier || !observed || multiplier.values.every((code, _, all) => Object.is(code, all[0]))) return;
  const powers = readMultipliers(multiplier);
  const dimensions = layout.dimensions.flatMap(getColumn);
  const rows = [...observed.keys()].filter((row) => !Number.isNaN(observed[row]));
  const series = Map.groupBy(rows, (row) => dimensions.map(({ values }) => values[row]).join());
  const changing = [...series.values()].filter(
    (seriesRows) => new Set(seriesRows.map((row) => multiplier.values[row])).size > 1,
  );
  const targets = changing.map((seriesRows) => {
    const unknown = seriesRows.find((row) => Number.isNaN(powers[row]));
    if (unknown !== undefined) {
      const { levels, values } = toCategorical(multiplier);
      throw createImportError(
        'not-a-number',
        `UNIT_MULT changes within a series, and ${quoteCell(levels[values[unknown]] ?? '')} is not a power of ten.`,
        'Download the data with codes, or write the power in each cell, such as 6 for millions.',
        getCellLocation(table, unknown, multiplier),
      );
    }
    const target = seriesRows.reduce((min, row) => Math.min(min, powers[row]), Infinity);
    for (const row of seriesRows.filter((other) => powers[other] > target))
      observed[row] = Number((observed[row] * 10 ** (powers[row] - target)).toPrecision(15));
    return target;
  });
  if (changing.length === 0) return;
  const count = formatCount(changing.length, 'series', 'series');
  notes.push(
    `UNIT_MULT changes within ${count}. Each was converted to its smallest, UNIT_MULT=${[...new Set(targets)].join(' or ')}.`,
  );
  // The column no longer describes the values.
  for (const [index, seriesRows] of changing.entries()) {
    const code = multiplier.values[seriesRows.find((row) => powers[row] === targets[index]) as number];
    for (const row of seriesRows) multiplier.values[row] = code;
  }
}
