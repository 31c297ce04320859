/** Tables whose rows are periods or records: wide, long and undated. */
import type { Column, Frame } from '../../contract/data.ts';
import { formatPeriod } from '../../contract/periods.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { checkGridSize } from '../grids/grid.ts';
import { createImportError, quoteCell, formatImportOptionName, type ImportContext } from '../import-context.ts';
import { isTimeHeading } from './cells.ts';
import { findSeriesKeys, isConstantWithinSeries, isFlagColumn } from './keys.ts';
import {
  alignToPeriods,
  createMissingValues,
  addSkippedColumnsNote,
  findDuplicatePeriods,
} from './period-alignment.ts';
import { toFrameColumn, isEmpty, getCellLocation, type Table, type TableColumn } from './table.ts';
import { hasDateTexts, type TimeAxis } from './time-axis.ts';
import { renameRepeatedColumns } from './unique-names.ts';

const valueNames = /^(?:obs[_ ])?value$/i;

export function buildUndatedFrame(table: Table, context: ImportContext): Frame {
  context.found.frequency = 'undated';
  checkGridSize(table.rowCount, table.columns.length);
  if (table.emptyLineCount > 0)
    context.notes.push(
      `Skipped ${formatCount(table.emptyLineCount, 'empty line')} among the rows. To keep one as a missing observation, put NA in it.`,
    );
  const periods = new Int32Array(table.rowCount).map((_, row) => row + 1);
  return { frequency: 'undated', periods, columns: renameRepeatedColumns(table.columns, context).map(toFrameColumn) };
}

/** Whether the column is the dates again in another spelling. */
function isDuplicateDateColumn(column: TableColumn, axis: TimeAxis): boolean {
  return isTimeHeading(column.name) && hasDateTexts(column) && column.levels?.length === new Set(axis.periods).size;
}

type CopyCallback = (column: Column) => void;

function buildWideFrame(table: Table, axis: TimeAxis, context: ImportContext, onCopied?: CopyCallback): Frame {
  context.found.layout = 'wide';
  const others = table.columns.filter((column) => !axis.columns.includes(column));
  const duplicateDateColumns = others.filter((column) => isDuplicateDateColumn(column, axis));
  addSkippedColumnsNote(duplicateDateColumns, 'which repeats the dates', context);
  const flags = others.filter(isFlagColumn);
  addSkippedColumnsNote(flags, 'of status flags', context);
  const kept = others.filter((column) => !duplicateDateColumns.includes(column) && !flags.includes(column));
  const { periods, rows } = alignToPeriods(axis, kept.length, context);
  const isAligned = rows.length === periods.length && rows.every((row, i) => row === i);
  const columns = renameRepeatedColumns(kept, context)
    .map(toFrameColumn)
    .map((column) => {
      if (isAligned) return column;
      const values = createMissingValues(periods.length);
      for (let i = 0; i < rows.length; i++) if (rows[i] >= 0) values[rows[i]] = column.values[i];
      onCopied?.(column);
      return { ...column, values };
    });
  return { frequency: axis.frequency, periods, columns };
}

/** Whether a column names several series beside one column of values, which makes a long table even if no date repeats. */
function hasMultipleSeriesIds({ columns }: Table): boolean {
  const hasIds = columns.some(
    ({ name, levels = [] }) => /^series(?:.?(?:id|key|code))?$/i.test(name) && levels.length > 1,
  );
  return hasIds && columns.some(({ name }) => valueNames.test(name));
}

/** The column with this heading, if it holds one label in words throughout, as Eurostat's unit and indicator do. */
function findConstantLabel(columns: readonly TableColumn[], heading: RegExp): TableColumn | undefined {
  return columns.find(({ name, levels }) => heading.test(name) && levels?.length === 1 && levels[0].includes(' '));
}

/** A series for each key and each column of numbers, if the keys and the date single out every row. */
function buildLongFrame(
  table: Table,
  axis: TimeAxis,
  context: ImportContext,
  onCopied?: CopyCallback,
): Frame | undefined {
  const others = table.columns.filter((column) => !axis.columns.includes(column));
  const numeric = others.filter(
    (column) =>
      (!column.levels || column.nonNumericCellError) &&
      !isEmpty(column) &&
      !isFlagColumn(column) &&
      column.role !== 'attribute',
  );
  const labels = others.filter(
    (column) => column.levels && !column.nonNumericCellError && !isFlagColumn(column) && !hasDateTexts(column),
  );
  // An attribute describes an observation, but one that changes the unit makes another series.
  const identifiers = labels.filter(
    ({ role, name }) => role !== 'attribute' || /^(?:unit(?:_measure)?|base_per|currency)$/i.test(name),
  );
  const keys = findSeriesKeys(identifiers, axis.periods) ?? findSeriesKeys(labels, axis.periods);
  if (!keys || keys.columns.length === 0 || numeric.length === 0) return undefined;
  // Beside a column called "value", numbers that are fixed for each series only describe it.
  const isValue = ({ name }: Column): boolean => valueNames.test(name);
  const measures = numeric.filter(
    (column) => !numeric.some(isValue) || isValue(column) || !isConstantWithinSeries(keys, column),
  );
  // Records of people or events that happen to have a date would make a table that is nearly all gaps.
  const isSparse =
    table.rowCount < Math.max(1.5, new Set(axis.periods).size / 20) * keys.names.length && !hasMultipleSeriesIds(table);
  if (isSparse && context.given.layout !== 'long') return undefined;
  const { periods, rows } = alignToPeriods(axis, keys.names.length * measures.length, context);
  // A series whose dates are all of another frequency is left out with them.
  const alignedKeys = new Set(keys.codes.filter((_, i) => rows[i] >= 0));
  const labelColumns = [/^unit(?:_measure)?$/i, /^(?:na_item|indicator)$/i].map((heading) =>
    measures.length === 1 ? findConstantLabel(labels, heading) : undefined,
  );
  const [unit, indicator] = labelColumns.map((column) => column?.levels?.[0]);
  const columns = renameRepeatedColumns(measures, context)
    .map(toFrameColumn)
    .flatMap((measure) => {
      const series = keys.names.map((key) => ({
        ...measure,
        ...(unit && { unit }),
        ...(indicator && { description: `${indicator}, ${key}` }),
        name: measures.length > 1 ? `${key}_${measure.name}` : key,
        values: createMissingValues(periods.length),
      }));
      for (let i = 0; i < rows.length; i++) if (rows[i] >= 0) series[keys.codes[i]].values[rows[i]] = measure.values[i];
      onCopied?.(measure);
      return series.filter((_, code) => alignedKeys.has(code));
    });
  context.found.layout = 'long';
  const by = formatList(keys.columns.map(({ name }) => quoteCell(name)));
  context.notes.push(`The long table was spread into ${formatCount(columns.length, 'series', 'series')}, by ${by}.`);
  const unused = others.filter((column) => ![...measures, ...keys.columns, ...labelColumns].includes(column));
  addSkippedColumnsNote(unused, 'not needed to tell the series apart', context);
  return { frequency: axis.frequency, periods, columns };
}

/**
 * A stray repeat of a date is a mistake. Many repeats make a long table, or else records that keep their plain columns.
 * @param onCopied Called with each table column once the frame has its own copy of it.
 */
export function buildDatedFrame(table: Table, axis: TimeAxis, context: ImportContext, onCopied?: CopyCallback): Frame {
  const { layout, frequency } = context.given;
  const repeated = findDuplicatePeriods(axis);
  const isIsolatedDuplicate = repeated.length <= Math.max(1, table.rowCount / 20);
  const mayBeLong =
    layout === 'long' || (layout === undefined && (!isIsolatedDuplicate || hasMultipleSeriesIds(table)));
  const long = mayBeLong ? buildLongFrame(table, axis, context, onCopied) : undefined;
  if (long) return long;
  if (repeated.length === 0) return buildWideFrame(table, axis, context, onCopied);
  const period = axis.periods[repeated[0]];
  const lines = `lines ${table.getLineNumber(axis.periods.indexOf(period))} and ${table.getLineNumber(repeated[0])}`;
  const duplicateText = `${formatPeriod(period, axis.frequency)} is on ${lines}`;
  if (isIsolatedDuplicate || layout || frequency) {
    throw createImportError(
      'duplicate-date',
      `Duplicate date: ${duplicateText}.`,
      `Remove or correct one of the rows. If they are different series, choose long with ${formatImportOptionName('layout')}; to keep the plain rows, choose undated with ${formatImportOptionName('frequency')}.`,
      getCellLocation(table, repeated[0], axis.columns[0]),
    );
  }
  context.notes.push(
    `Dates repeat (${duplicateText}) and no column of labels makes series of them, so the table is kept as it is, undated.`,
  );
  return buildUndatedFrame(table, context);
}
