import { parse } from 'node:path';
import type { Column, Frame } from '../../contract/data.ts';
import { createImportError, quoteCell, formatImportOptionName, type ImportContext } from '../import-context.ts';
import { rejectVintageSettings, readVintageTable } from '../vintages/vintage-frame.ts';
import { buildCalendarFrame, buildTransposedFrame } from './transposed.ts';
import { isTimeHeading } from './cells.ts';
import { hasDatesAcross } from './header.ts';
import { buildDatedFrame, buildUndatedFrame } from './layouts.ts';
import { findDuplicatePeriods } from './period-alignment.ts';
import { hasNamedYearParts } from './split-dates.ts';
import type { Table } from './table.ts';
import { findTimeAxis, hasDateTexts, type TimeAxis } from './time-axis.ts';

/** A table with its time axis: all that is known before the rows are arranged as series, or as vintages. */
export interface FoundTable {
  readonly table: Table;
  /** Undefined if no column holds the dates. */
  readonly axis: TimeAxis | undefined;
}

export function attachTimeAxis(table: Table, context: ImportContext): FoundTable {
  const { frequency, layout, dateColumn } = context.given;
  // With dates both down and across, as in a table of vintages, those that run down are the time.
  const runsDown = table.columns
    .slice(0, 2)
    .some((column) => hasDateTexts(column) || (isTimeHeading(column.name) && !column.levels));
  const isAcross = layout ? layout === 'transposed' : !dateColumn && !runsDown && isTransposed(table);
  return { table, axis: frequency === 'undated' || isAcross ? undefined : findTimeAxis(table, context) };
}

function isTransposed({ columns }: Table): boolean {
  return hasDatesAcross(['', ...columns.map(({ name }) => name)]);
}

function buildFrameWithoutAxis(table: Table, context: ImportContext): Frame {
  const { frequency, layout } = context.given;
  if (frequency === 'undated') return buildUndatedFrame(table, context);
  const isAcross = layout ? layout === 'transposed' : isTransposed(table);
  const transposed = isAcross ? buildTransposedFrame(table, context) : undefined;
  if (transposed) return transposed;
  if (frequency || (layout && layout !== 'wide')) {
    throw createImportError(
      'no-dates',
      layout === 'transposed' ? 'The header has no dates.' : 'No column holds dates.',
      `Check ${formatImportOptionName(layout === 'transposed' ? 'headerRow' : 'dateColumn')}, or choose undated with ${formatImportOptionName('frequency')}.`,
    );
  }
  const named = table.columns.find(({ name }) => isTimeHeading(name)) ?? table.columns.find(hasNamedYearParts);
  if (named && !context.alternatives.dateColumn)
    context.notes.push(`The column ${quoteCell(named.name)} cannot be read as dates, so the table is undated.`);
  return buildUndatedFrame(table, context);
}

/** A lone series that is only called "value" takes the file's name. */
function nameSingleSeries(frame: Frame, name: string, { notes }: ImportContext): Frame {
  const [column] = frame.columns;

  if (frame.columns.length > 1 || frame.frequency === 'undated' || column.name !== 'VALUE') return frame;
  notes.push(`The column "VALUE" was named "${name}", after the file.`);
  return { ...frame, columns: [{ ...column, name }] };
}

/** Rows that each hold one forecast are records: spreading them by target or model would lose which date is which. */
function isForecastTable({ columns }: Table, axis: TimeAxis, { given }: ImportContext): boolean {
  const hasColumn = (expected: string): boolean => columns.some(({ name }) => name.toLowerCase() === expected);
  return (
    !given.layout &&
    !given.frequency &&
    ['origin', 'horizon', 'forecast'].every(hasColumn) &&
    findDuplicatePeriods(axis).length > 0
  );
}

/** Detaches a long column's buffer, so that the table is not held in memory twice while it is reshaped. */
function releaseColumnBuffer({ values }: Column): void {
  if (values.length > 100_000) (values.buffer as ArrayBuffer).transfer(0);
}

/** The table cannot be used afterwards. */
export function convertTableToFrame({ table, axis }: FoundTable, fileName: string, context: ImportContext): Frame {
  if (axis && isForecastTable(table, axis, context)) return buildUndatedFrame(table, context);
  const name = parse(fileName).name || 'value';
  const frame = axis
    ? (readVintageTable(table, axis, name, context) ??
      buildCalendarFrame(table, axis, name, context) ??
      buildDatedFrame(table, axis, context, releaseColumnBuffer))
    : buildFrameWithoutAxis(table, context);
  if (!axis) rejectVintageSettings(context);
  if (frame.columns.length > 0) return nameSingleSeries(frame, name, context);
  throw createImportError(
    'no-series',
    axis ? 'The table has dates but no column of values.' : 'The table has no column of values.',
    `Check the file, and ${formatImportOptionName('separator')}.`,
  );
}
