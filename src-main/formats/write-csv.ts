import type { Frame } from '../contract/data.ts';
import { formatPeriod } from '../contract/periods.ts';
import { formatRowPeriod } from '../series/frame.ts';
import { getCellValue } from '../series/join.ts';
import { listVintageVersions } from '../series/vintage-assembly.ts';
import { hasVintages } from '../series/vintages.ts';

function formatField(cell: string | number): string {
  if (typeof cell === 'number') return Number.isNaN(cell) ? '' : String(cell);
  return /[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/** A line for each value that exists. A series without vintages has none in that cell; columns of text are left out. */
function* generateVintageLines({ frequency, periods: rows, columns }: Frame): Generator<string> {
  yield 'date,vintage,series,value\n';
  for (const { name, values: latest, vintages, levels } of columns) {
    if (levels) continue;
    const versions = vintages ? listVintageVersions(vintages) : [{ date: NaN, periods: rows, values: latest }];
    const dates = Array.from(vintages?.periods ?? rows, (period) => formatPeriod(period, frequency));
    for (const { date, values } of versions) {
      const keys = `${vintages ? formatPeriod(date, vintages.frequency) : ''},${formatField(name)}`;
      for (const [row, value] of values.entries()) if (!Number.isNaN(value)) yield `${dates[row]},${keys},${value}\n`;
    }
  }
}

/** The frame as clean CSV, line by line: `date,NAME,…`, `date,vintage,series,value`, or an undated table's plain columns. */
export function* generateCsvLines(frame: Frame): Generator<string> {
  if (hasVintages(frame)) return yield* generateVintageLines(frame);
  const dated = frame.frequency !== 'undated';
  const formatLine = (date: string, cells: readonly (string | number)[]): string =>
    `${(dated ? [date, ...cells] : cells).map(formatField).join(',')}\n`;
  yield formatLine(
    'date',
    frame.columns.map((column) => column.name),
  );
  for (let row = 0; row < frame.periods.length; row++) {
    yield formatLine(
      formatRowPeriod(frame, row),
      frame.columns.map((column) => getCellValue(column, row)),
    );
  }
}
