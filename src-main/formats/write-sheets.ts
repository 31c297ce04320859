/** Files for spreadsheets. Unlike write-csv.ts, which is for programs, they let no text become a formula. */
import type { CellObject, WorkSheet } from '@e965/xlsx';
import type { Frame } from '../contract/data.ts';
import { AnalysisError } from '../contract/errors.ts';
import { formatPeriod } from '../contract/periods.ts';
import { formatDelimitedLine, type Sheet, type SheetCell } from '../presentation/sheets.ts';
import { formatRowPeriod } from '../series/frame.ts';
import { getCellValue } from '../series/join.ts';

/** The layout of an exported dataset, which exported-workbook.ts reads back. */
export const [dataSheetName, aboutSheetName] = ['Data', 'About'];
export const aboutHeader = ['series', 'description', 'unit', 'source', 'transformation'];
export const formatTriangleTitle = (seriesName: string): string => `${seriesName}: a column for each vintage`;

function* generateLatestRows(frame: Frame): Generator<SheetCell[]> {
  const prependDate = (date: string, cells: SheetCell[]): SheetCell[] =>
    frame.frequency === 'undated' ? cells : [date, ...cells];
  yield prependDate(
    'date',
    frame.columns.map(({ name }) => name),
  );
  for (let row = 0; row < frame.periods.length; row++) {
    yield prependDate(
      formatRowPeriod(frame, row),
      frame.columns.map((column) => getCellValue(column, row)),
    );
  }
}

/** One row for each value. A column without vintages has an empty vintage. */
function* generateVintageRows(frame: Frame): Generator<SheetCell[]> {
  yield ['date', 'vintage', 'series', 'value'];
  for (const column of frame.columns) {
    const { name, vintages } = column;
    const { periods, values } = vintages ?? { periods: frame.periods, values: column.values };
    const dates = vintages ? Array.from(vintages.dates, (date) => formatPeriod(date, vintages.frequency)) : [''];
    for (let cell = 0; cell < values.length; cell++) {
      if (Number.isNaN(values[cell])) continue;
      const date = formatPeriod(periods[cell % periods.length], frame.frequency);
      yield [
        date,
        dates[Math.floor(cell / periods.length)],
        name,
        vintages ? values[cell] : getCellValue(column, cell),
      ];
    }
  }
}

/** The stored values, with every vintage if there are any. */
export function buildFrameSheet(frame: Frame): Sheet {
  return {
    name: 'Data',
    rows: (frame.columns.some(({ vintages }) => vintages) ? generateVintageRows : generateLatestRows)(frame),
  };
}

/** The latest values; what is known of each column; and a triangle for each column that has vintages. */
export function buildFrameSheets(frame: Frame, notes: readonly string[]): Sheet[] {
  const about = frame.columns.map(({ name, description = '', unit = '', source = '', transform = '' }) => [
    name,
    description,
    unit,
    source,
    transform,
  ]);
  const triangles = frame.columns.flatMap(({ name, vintages }): Sheet[] => {
    if (!vintages) return [];
    const { frequency, dates, periods, values } = vintages;
    const rows = Array.from(periods, (period, t) => [
      formatPeriod(period, frame.frequency),
      ...Array.from(dates, (_, v) => values[v * periods.length + t]),
    ]);
    const header = ['date', ...Array.from(dates, (date) => formatPeriod(date, frequency))];
    return [{ name: `Vintages of ${name}`, above: [formatTriangleTitle(name)], rows: [header, ...rows] }];
  });
  return [
    { name: dataSheetName, rows: generateLatestRows(frame) },
    { name: aboutSheetName, rows: [aboutHeader, ...about], below: notes },
    ...triangles,
  ];
}

/** UTF-8 with a byte-order mark, without which Excel misreads accents. */
export function encodeSheetAsCsv({ rows }: Sheet): Uint8Array {
  const chunks = [];
  let text = '\uFEFF';
  for (const row of rows) {
    text += formatDelimitedLine(row);
    if (text.length < 1_000_000) continue;
    chunks.push(Buffer.from(text));
    text = '';
  }
  return Buffer.concat([...chunks, Buffer.from(text)]);
}

/** Excel's own limits, and as many cells as can be put together in memory. */
const workbookLimits = { rows: 1_048_576, columns: 16_384, characters: 32_767, nameLength: 31, cells: 3_000_000 };

function toCellObject(cell: SheetCell): CellObject | undefined {
  if (typeof cell === 'number') return Number.isFinite(cell) ? { t: 'n', v: cell } : undefined;
  return cell === '' ? undefined : { t: 's', v: cell.slice(0, workbookLimits.characters) };
}

function collectLines({ above = [], rows, below = [] }: Sheet, budget: { cells: number }): (readonly SheetCell[])[] {
  const lines: (readonly SheetCell[])[] = above.length > 0 ? [...above.map((line) => [line]), []] : [];
  for (const row of rows) {
    budget.cells -= row.length;
    if (
      lines.push(row) + below.length < workbookLimits.rows &&
      row.length <= workbookLimits.columns &&
      budget.cells >= 0
    )
      continue;
    const [height, width, cells] = [workbookLimits.rows, workbookLimits.columns, workbookLimits.cells].map((count) =>
      count.toLocaleString('en'),
    );
    throw new AnalysisError({
      code: 'limit-exceeded',
      message: `The export is too large for a workbook, which can have at most ${height} rows, ${width} columns and ${cells} cells.`,
      remedy: 'Export it as CSV.',
    });
  }
  return below.length > 0 ? [...lines, [], ...below.map((line) => [line])] : lines;
}

function buildWorksheet(
  lines: readonly (readonly SheetCell[])[],
  formatRange: (rows: number, columns: number) => string,
): WorkSheet {
  const widths: number[] = [10];
  const fitted = lines.slice(0, 200).filter((line) => line.length > 1);
  for (const line of fitted)
    line.forEach((cell, j) => (widths[j] = Math.max(widths[j] ?? 10, String(cell).length + 1)));
  return {
    '!data': lines.map((line) => line.map(toCellObject)),
    '!ref': formatRange(lines.length, widths.length),
    '!cols': widths.map((width) => ({ wch: Math.min(width, 40) })),
  } as WorkSheet;
}

/** A name that Excel allows, and that no earlier sheet has. */
function makeUniqueSheetName(requested: string, taken: readonly string[]): string {
  const plain = requested.replace(/[\\/?*[\]:'\p{Cc}]+/gu, ' ').trim() || 'Sheet';
  const isFree = (name: string): boolean => ![...taken, 'History'].some((t) => t.toLowerCase() === name.toLowerCase());
  for (let copy = 1; ; copy++) {
    const suffix = copy === 1 ? '' : ` (${copy})`;
    const name = plain.slice(0, workbookLimits.nameLength - suffix.length).trim() + suffix;
    if (isFree(name)) return name;
  }
}

/** @throws {AnalysisError} If the sheets are too large for a workbook. */
export async function encodeWorkbook(sheets: readonly Sheet[]): Promise<Uint8Array> {
  const { utils, write } = await import('@e965/xlsx');
  const formatRange = (rows: number, columns: number): string =>
    `A1:${utils.encode_cell({ r: rows - 1, c: columns - 1 })}`;
  const book = utils.book_new();
  const budget = { cells: workbookLimits.cells };
  for (const sheet of sheets) {
    utils.book_append_sheet(
      book,
      buildWorksheet(collectLines(sheet, budget), formatRange),
      makeUniqueSheetName(sheet.name, book.SheetNames),
    );
  }
  return write(book, { type: 'buffer', bookType: 'xlsx', bookSST: true, compression: true }) as Uint8Array;
}
