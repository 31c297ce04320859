import type { Frame } from '../../contract/data.ts';
import { formatCount } from '../../presentation/text.ts';
import { listVintageColumns, formatVintageDate } from '../../series/vintage-calendar.ts';
import { createImportError, formatImportOptionName, type ImportContext } from '../import-context.ts';
import type { Table } from '../tables/table.ts';
import type { TimeAxis } from '../tables/time-axis.ts';
import { readVintageColumns } from './column-layout.ts';
import { readVintageRows } from './row-layout.ts';

/** For example `235 vintages, 1965Q4 to 2024Q2`, of the series that has most; empty if none has any. */
export function formatVintageSpan(frame: Frame): string {
  const vintages = listVintageColumns(frame)
    .map((column) => column.vintages)
    .sort((a, b) => b.dates.length - a.dates.length)
    .at(0);
  if (!vintages) return '';
  const count = vintages.dates.length;
  const span =
    count > 1
      ? `${formatVintageDate(vintages, 0)} to ${formatVintageDate(vintages, count - 1)}`
      : formatVintageDate(vintages, 0);
  return `${formatCount(count, 'vintage')}, ${span}`;
}

/** The table as series with vintages, or undefined if it is an ordinary one. */
export function readVintageTable(
  table: Table,
  axis: TimeAxis,
  fileName: string,
  context: ImportContext,
): Frame | undefined {
  const { vintages, vintageColumn, vintageDate } = context.given;
  if (vintages === 'none' || vintageDate !== undefined) return undefined;
  const frame =
    (vintages === 'columns' && vintageColumn === undefined
      ? undefined
      : readVintageRows(table, axis, fileName, context)) ?? readVintageColumns(table, axis, fileName, context);
  if (frame?.columns.length) {
    context.notes.push(
      `Read as real-time data: ${formatVintageSpan(frame)}. For ordinary series, choose none with ${formatImportOptionName('vintages')}.`,
    );
  }
  return frame;
}

/** For a table in which no column holds dates. */
export function rejectVintageSettings({ given: { vintages, vintageColumn } }: ImportContext): void {
  if (vintages !== 'columns' && vintages !== 'rows' && vintageColumn === undefined) return;
  throw createImportError(
    'no-dates',
    'Vintages need a column with the dates of the observations, and none was found.',
    `Choose it with ${formatImportOptionName('dateColumn')}.`,
  );
}
