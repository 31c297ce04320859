import type { CellObject, WorkBook, WorkSheet } from '@e965/xlsx';
import type { ImportSettings } from '../../contract/import-settings.ts';
import { formatPeriod } from '../../contract/periods.ts';
import { asBuffer, createDamagedFileError, createImportError, runParser } from '../import-context.ts';
import { convertSerialToDay } from '../tables/date-formats.ts';
import { isNumber } from '../tables/numbers.ts';
import { checkGridSize, type Cell, type Grid } from './grid.ts';

type NumberKind = 'date' | 'time' | 'per cent' | 'plain';

/** The code of the error value #N/A, which is put in on purpose. */
const notAvailable = 42;

const perCentTextNote =
  'Some cells formatted as per cent hold a number as text. They were not multiplied by 100, so check their scale.';

function classifyNumberFormat(format: string): NumberKind {
  const codes = format.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, '');
  if (/[dy]|mmm/i.test(codes)) return 'date';
  if (/^h|mmss/.test(codes)) return 'time';
  return codes.includes('%') ? 'per cent' : 'plain';
}

/** The cell's number format. SheetJS gives none for a locale's built-in format, but shows the cell in its equivalent. */
function getNumberFormat({ z: format, w: shown = '' }: CellObject): string {
  if (format !== undefined) return String(format);
  if (/^\d+\/\d+\/\d|^(?:\d+-)?[a-z]{3}(?:-\d+)?$/i.test(shown)) return 'yyyy-mm-dd';
  if (/:|^0000\.0$/.test(shown)) return 'h:mm';
  return shown.endsWith('%') ? '0%' : '';
}

function getRows(sheet: WorkSheet): (CellObject[] | undefined)[] {
  // A chart sheet holds only a cache of the numbers that it plots.
  return sheet['!type'] === 'chart' ? [] : (sheet['!data'] ?? []);
}

function lacksNumberFormats({ Sheets, bookType }: WorkBook): boolean {
  const lacksFormat = (cell: CellObject): boolean => cell.t === 'n' && cell.z === undefined;
  return (
    /^xls|^biff/.test(bookType ?? '') &&
    Object.values(Sheets).some((sheet) => getRows(sheet).some((row) => row?.some(lacksFormat)))
  );
}

function createSheetGrid(
  name: string,
  sheet: WorkSheet | undefined,
  uses1904Epoch: boolean,
  { percentCells }: ImportSettings,
): Grid {
  // SheetJS leaves out a sheet that it cannot parse.
  if (!sheet) throw createDamagedFileError('workbook');
  const rows = getRows(sheet);
  const kinds = new Map<string, NumberKind>();
  const notes: string[] = [];
  const addNote = (text: string): unknown => notes.includes(text) || notes.push(text);
  const read = (cell: CellObject | undefined): Cell => {
    if (cell?.v === undefined) return '';
    if (cell.t === 'e') return cell.v === notAvailable ? '#N/A' : '#VALUE!';
    if (cell.v instanceof Date) return Number.isNaN(cell.v.getTime()) ? '' : cell.v.toISOString().slice(0, 10);
    const format = getNumberFormat(cell);
    if (!kinds.has(format)) kinds.set(format, classifyNumberFormat(format));
    const kind = kinds.get(format);
    if (typeof cell.v !== 'number') {
      const text = String(cell.v).trim();
      if (kind === 'per cent' && percentCells !== 'stored' && !text.includes('%') && isNumber(text))
        addNote(perCentTextNote);
      return text;
    }
    if (!Number.isFinite(cell.v)) return '';
    // Some built-in formats are times of day in one locale and dates in another. A time has no years in it.
    const isDate = kind === 'date' || (kind === 'time' && cell.v > 366);
    if (isDate && Math.abs(cell.v) < 2.9e6) return formatPeriod(convertSerialToDay(cell.v, uses1904Epoch), 'daily');
    if (kind !== 'per cent' || percentCells === 'stored') return cell.v;
    addNote('Cells formatted as per cent were read as they are shown: 2.5% is 2.5.');
    return Number((100 * cell.v).toPrecision(15));
  };
  checkGridSize(rows.length, 0);
  return {
    name,
    notes,
    rowCount: rows.length,
    getRow: (index, maxCells) => Array.from(rows[index]?.slice(0, maxCells) ?? [], read),
    getRawText: (index) => Array.from(rows[index] ?? [], (cell?: CellObject) => String(cell?.v ?? '')).join('\t'),
    getLineNumber: (index) => index + 1,
  };
}

/** The sheets of an xlsx, xls or ods workbook. SheetJS is large, so it is loaded only when one is met. */
export async function readWorkbook(bytes: Uint8Array, settings: ImportSettings): Promise<Grid[]> {
  const { read } = await import('@e965/xlsx');
  const options = { dense: true, raw: true, cellNF: true, cellText: false, cellHTML: false, cellFormula: false };
  return runParser('workbook', () => {
    try {
      let book = read(asBuffer(bytes), options);
      // Formatting every cell is slow, so it is done only for a workbook that needs it.
      if (lacksNumberFormats(book)) book = read(asBuffer(bytes), { ...options, cellText: true });
      const { SheetNames, Sheets, Workbook } = book;
      return SheetNames.map((name) =>
        createSheetGrid(name, Sheets[name], Boolean(Workbook?.WBProps?.date1904), settings),
      );
    } catch (error) {
      if (!/password|encrypt/i.test(String(error))) throw error;
      throw createImportError(
        'protected-file',
        'This workbook is protected by a password.',
        'Save a copy without one.',
      );
    }
  });
}
