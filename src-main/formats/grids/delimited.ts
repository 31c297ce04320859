/**
 * Delimited text as a grid. One pass over the bytes finds where each record starts, and a record is split only when
 * asked for: a general CSV parser can neither return to a row nor read a million of them in the time allowed.
 */
import { isUtf8 } from 'node:buffer';
import type { ImportSettings } from '../../contract/import-settings.ts';
import { removeFormulaGuard } from '../../presentation/sheets.ts';
import { createImportError, formatImportOptionName, type ImportContext } from '../import-context.ts';
import { isValue } from '../tables/cells.ts';
import { isMissingMark } from '../tables/numbers.ts';
import { detectEncoding, tableEncodings, toUtf8 } from '../text.ts';
import type { Cell, Grid } from './grid.ts';
import { findRecords, type RecordOffsets } from './records.ts';
import { splitRecord, splitBytes } from './split.ts';

type Separator = NonNullable<ImportSettings['separator']>;

/** In order of preference: a comma may be a decimal mark, and a space part of a name. */
const separators = { tab: '\t', semicolon: ';', bar: '|', comma: ',', space: ' ' } as const;

function createDelimitedGrid(text: Buffer, { starts, lines }: RecordOffsets, separator: string): Grid {
  const splitAsStrings = (index: number, maxCells?: number): Cell[] =>
    splitRecord(text.toString('utf8', starts[index], starts[index + 1]), separator, maxCells);
  const splitFromBytes = (index: number, maxCells?: number, decimal?: number): Cell[] =>
    splitBytes(text, [starts[index], starts[index + 1]], separator.charCodeAt(0), maxCells, decimal) ??
    splitAsStrings(index, maxCells);
  return {
    name: '',
    rowCount: starts.length - 1,
    getRow: (index, maxCells) => (maxCells ? splitFromBytes(index, maxCells) : splitAsStrings(index)),
    getRowWithNumbers: (index, decimal) => splitFromBytes(index, undefined, decimal.charCodeAt(0)),
    getRawText: (index) => text.toString('utf8', starts[index], starts[index + 1]),
    getLineNumber: (index) => lines[index],
  };
}

/** Scores a separator by how many of the first lines it splits into several cells that are numbers or dates. */
function scoreSeparator(start: Buffer, separator: string): number {
  const grid = createDelimitedGrid(start, findRecords(start, separator), separator);
  const rows = Array.from({ length: Math.min(grid.rowCount, 300) }, (_, index) => grid.getRow(index, 50));
  const splitRows = rows.filter((cells) => cells.length > 1);
  const values = splitRows.filter((cells) => cells.some(isValue));
  // A single column of decimal commas, or of dates with spaces, splits in every row except the header.
  const isSingleColumn =
    values.length === splitRows.length && rows.some((cells) => cells.length === 1 && cells[0] !== '');
  if (isSingleColumn && splitRows.every((cells) => isValue(cells.join(separator)))) return 0;
  if (separator === ' ') {
    const isRecord = (cells: readonly Cell[]): boolean =>
      !/[,;|].*[,;|]/.test(String(cells[0])) &&
      cells.slice(1).every((cell) => isValue(cell) || isMissingMark(String(cell)));
    return values.filter(isRecord).length / 2;
  }
  return values.length + splitRows.length / 4;
}

function detectSeparator(text: Buffer): Separator {
  const start = text.subarray(0, 30_000);
  const names = Object.keys(separators) as Separator[];
  const scores = names.map((name) => scoreSeparator(start, separators[name]));
  const best = Math.max(...scores);
  return best === 0 ? 'tab' : names[scores.findIndex((value) => value >= 0.7 * best)];
}

function decodeDelimitedText(bytes: Uint8Array, { given, found, notes }: ImportContext): Buffer {
  const encoding = given.encoding ?? detectEncoding(bytes, tableEncodings);
  found.encoding = encoding;
  const text = toUtf8(bytes, encoding);
  const start = text.toString('latin1', 0, 2000);
  const controls = text.subarray(0, 2000).filter((byte) => byte > 0 && byte < 9).length;
  if (controls > start.length / 200 || /^\s*(?:\{|<[!?]|<html|\[\s*[[{]|%PDF)/i.test(start)) {
    throw createImportError(
      'unsupported-format',
      'This is not a table of data: it looks like a web page, JSON, a document or an unknown binary format.',
      'Download or save the data as CSV or as an Excel workbook.',
    );
  }
  if (!given.encoding && (!encoding.startsWith('utf') || !isUtf8(text)))
    notes.push(`The text was read as ${encoding}. If names look wrong, use ${formatImportOptionName('encoding')}.`);
  // Old DOS programs end a file with Ctrl-Z.
  return text.at(-1) === 26 ? text.subarray(0, -1) : text;
}

/** Removes the apostrophe that an export puts before text such as `-spread` to prevent formula injection. */
function removeFormulaGuards(grid: Grid, text: Buffer): Grid {
  if (!["'=", "'+", "'-", "'@"].some((guard) => text.includes(guard))) return grid;
  const readRow = (index: number, maxCells?: number): Cell[] =>
    grid.getRow(index, maxCells).map((cell) => (typeof cell === 'string' ? removeFormulaGuard(cell) : cell));
  return { ...grid, getRow: readRow, getRowWithNumbers: undefined };
}

export function readDelimited(bytes: Uint8Array, context: ImportContext): Grid {
  const text = decodeDelimitedText(bytes, context);
  // Excel's own way to declare a separator.
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(text.toString('latin1', 0, 10))?.[1];
  const name =
    context.given.separator ??
    (Object.keys(separators) as Separator[]).find((key) => separators[key] === declared) ??
    detectSeparator(text);
  context.found.separator = name;
  const records = findRecords(text, separators[name]);
  if (records.unclosed !== undefined) {
    throw createImportError(
      'unclosed-quote',
      'A quoted cell has no closing quotation mark.',
      'Close it or remove it. If the file is truncated, download it again.',
      { line: records.unclosed },
    );
  }
  const skipped = declared ? { starts: records.starts.subarray(1), lines: records.lines.subarray(1) } : records;
  return removeFormulaGuards(createDelimitedGrid(text, skipped, separators[name]), text);
}
