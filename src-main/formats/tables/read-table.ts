/** A region's records as columns of numbers or text. */
import { formatCount, formatList } from '../../presentation/text.ts';
import { checkGridSize, isFilled } from '../grids/grid.ts';
import {
  createImportError,
  resolveNameIndex,
  quoteCell,
  formatImportOptionName,
  type ImportContext,
} from '../import-context.ts';
import { checkCellCount } from '../cell-limit.ts';
import { isDate, isTimeHeading } from './cells.ts';
import { ColumnReader, type NumberStyle } from './column-reader.ts';
import { resolveDashes } from './dashes.ts';
import type { TableRegion } from './find-tables.ts';
import { readHeadings, type Heading } from './headings.ts';
import { markFlagColumns } from './keys.ts';
import { findNumberStyle } from './number-style.ts';
import { isMissingMark } from './numbers.ts';
import { applySdmxActions, findSdmxLayout, rescaleSdmxValues, stripSdmxLabel } from './sdmx.ts';
import { Levels, type Table, type TableColumn } from './table.ts';

function createRaggedRowError(
  { grid, header = 0 }: TableRegion,
  row: number,
  width: number,
  headerWidth: number,
): Error {
  return createImportError(
    'ragged-row',
    `This line has ${formatCount(width, 'cell')}, but the header on line ${grid.getLineNumber(header)} has ${headerWidth}.`,
    `Give every column a name and a cell, and put quotation marks round any cell that holds the separator. Or check ${formatImportOptionName('separator')} and ${formatImportOptionName('headerRow')}.`,
    { line: grid.getLineNumber(row), column: Math.min(width, headerWidth) + 1 },
  );
}

const rowsBetweenReports = 20_000;

function readCells(
  region: TableRegion,
  headerWidth: number,
  style: NumberStyle,
  { found, notes, progress }: ImportContext,
): ColumnReader[] {
  const { grid, records, header } = region;
  const readers: ColumnReader[] = [];
  const addReaders = (width: number): void => {
    checkGridSize(0, width - 1);
    checkCellCount(records.length, width);
    while (readers.length < width) readers.push(new ColumnReader(records.length, style));
  };
  addReaders(headerWidth);
  // In text, a separator too many or too few shifts the values after it into the wrong columns.
  const mayShift = header !== undefined && found.separator !== undefined;
  const minCells = mayShift ? grid.getRow(header).findLastIndex(isFilled) + 1 : 0;
  const shortRows: number[] = [];
  records.forEach((row, i) => {
    if (i % rowsBetweenReports === 0) progress?.(i / records.length);
    const cells = grid.getRowWithNumbers?.(row, style.decimal === 'point' ? '.' : ',') ?? grid.getRow(row);
    const width = cells.length > readers.length ? cells.findLastIndex(isFilled) + 1 : cells.length;
    if (mayShift && (width > headerWidth || (width < headerWidth && found.separator === 'space')))
      throw createRaggedRowError(region, row, width, headerWidth);
    if (cells.length < minCells) shortRows.push(row);
    if (width > readers.length) addReaders(width);
    for (let j = 0; j < width; j++) readers[j].read(i, cells[j]);
  });
  progress?.(1);
  if (shortRows.length > 0) {
    notes.push(
      `The last columns are missing on ${formatCount(shortRows.length, 'line')} shorter than the header, first line ${grid.getLineNumber(shortRows[0])}.`,
    );
  }
  return readers;
}

/**
 * Reads the given columns again, as text.
 * @param codeColumns Those in which any text is a code, even one such as NA.
 */
function readAsText(
  { grid, records }: TableRegion,
  readers: readonly ColumnReader[],
  columnIndices: readonly number[],
  style: NumberStyle,
  codeColumns: readonly number[],
): Map<number, Pick<TableColumn, 'values' | 'levels'>> {
  const columns = columnIndices.map((j) => ({
    j,
    values: new Float64Array(records.length),
    levels: new Levels(),
    words: codeColumns.includes(j) ? /./ : getCategoryPattern(readers[j]),
  }));
  const maxCells = (columnIndices.at(-1) ?? -1) + 1;
  for (let i = 0; i < records.length && maxCells > 0; i++) {
    const cells = grid.getRow(records[i], maxCells);
    for (const { j, values, levels, words: texts } of columns) {
      const text = String(cells[j] ?? '');
      const isMissing = style.missing.has(text) || (isMissingMark(text) && !texts.test(text));
      values[i] = isMissing ? NaN : levels.encode(text);
    }
  }
  return new Map(columns.map(({ j, values, levels }) => [j, { values, levels: levels.listTexts() }]));
}

/** The missing marks that are categories in this column: None among words, and NA (Namibia) among codes of two capitals. */
function getCategoryPattern({ levels }: ColumnReader): RegExp {
  return levels.size > 2 && levels.listTexts().every((text) => /^[A-Z]{2}$/.test(text)) ? /^N[AD]$/ : /^none$/i;
}

/** Whether a column is numeric with some text cells. A few distinct texts count as errors, however often they occur. */
function isMostlyNumbers({ counts, levels }: ColumnReader): boolean {
  return counts.numbers > 0 && (counts.numbers >= counts.texts || counts.numbers >= 2 * levels.size);
}

/** Whether the only texts among the numbers are marks for a value that is withheld, unreliable or not meaningful. */
function hasOnlySuppressionMarks(reader: ColumnReader): boolean {
  return (
    isMostlyNumbers(reader) &&
    reader.levels.size > 0 &&
    reader.levels.size < 8 &&
    reader.levels.listTexts().every((text) => /^(?:[xXF/]|\((?:[DLSX]|NM)\)|\[[cuz]\])$/.test(text))
  );
}

/** The types that the settings give, by column index. To skip a column that the file lacks is not an error. */
function resolveColumnTypes(
  names: readonly string[],
  { given, notes }: ImportContext,
): Map<number, 'number' | 'text' | 'skip'> {
  const entries = Object.entries(given.columnTypes ?? {}).filter(([name, type]) => {
    const isAbsent = type === 'skip' && !names.includes(name) && !(Number(name) - 1 in names);
    if (isAbsent) notes.push(`There is no column ${quoteCell(name)} to leave out.`);
    return !isAbsent;
  });
  return new Map(entries.map(([name, type]) => [resolveNameIndex('column', name, names), type]));
}

function createNonNumericCellError(
  { grid, records }: TableRegion,
  reader: ColumnReader,
  name: string,
  position: number,
): TableColumn['nonNumericCellError'] {
  const otherCount = reader.counts.texts - 1;
  const others =
    otherCount > 0 ? `, nor ${otherCount === 1 ? 'is' : 'are'} ${formatCount(otherCount, 'other cell')} there` : '';
  const row = reader.codes?.indexOf(0) ?? 0;
  const orHeader = row === 0 ? ` If this line is the header, use ${formatImportOptionName('headerRow')}.` : '';
  return createImportError(
    'not-a-number',
    `${quoteCell(reader.levels.listTexts()[0])} in the column ${quoteCell(name)} is not a number${others}.`,
    `Correct the cell, name it as a missing value with ${formatImportOptionName('missing')}, or make the column text with ${formatImportOptionName('columnTypes')}.${orHeader}`,
    { line: grid.getLineNumber(records[row]), column: position },
  );
}

function addNumberFormatNotes(
  readers: readonly ColumnReader[],
  columns: readonly TableColumn[],
  { notes }: ImportContext,
): void {
  const numeric = columns.filter(({ levels }) => !levels);
  const addNote = (test: (reader: ColumnReader) => boolean, sentence: (names: string) => string): void => {
    const names = numeric.filter(({ position }) => test(readers[position - 1])).map(({ name }) => quoteCell(name));
    if (names.length > 0) notes.push(sentence(formatList(names, 5)));
  };
  addNote(
    ({ counts }) => counts.flagged > 0,
    (names) => `Flags after numbers were dropped, and the numbers kept, in ${names}.`,
  );
  addNote(
    ({ counts }) => counts.grouped > 0,
    (names) => `Thousands separators were dropped in ${names}.`,
  );
  addNote(
    ({ unit }) => unit === '%',
    (names) => `Per cent signs were dropped in ${names}: 2.5% is 2.5.`,
  );
  addNote(
    ({ counts }) => counts.errors > 0,
    (names) => `Spreadsheet errors, such as #DIV/0!, were read as missing in ${names}.`,
  );
  addNote(
    ({ counts }) => counts.texts > 0,
    (names) => `Text was read as missing in ${names}.`,
  );
  addNote(
    ({ numbers }) => numbers.some((value) => value === -999 || value === -9999 || value === -99.99),
    (names) =>
      `-99.99, -999 or -9999 was kept as a number in ${names}. If it marks a missing value, use ${formatImportOptionName('missing')}.`,
  );
}

/** R writes row names without a heading, which leaves the header one cell short of every record. */
function allowForRowNames({ grid, records }: TableRegion, headings: Heading[], context: ImportContext): Heading[] {
  const { separator } = context.found;
  if (!separator || headings.length === 0) return headings;
  const rows = records.slice(0, 20).map((row) => grid.getRow(row));
  if (!rows.every((cells) => cells.length === headings.length + 1) || !rows.some((cells) => isFilled(cells.at(-1))))
    return headings;
  // With commas, the extra cell is more likely the half of a number, unless the first column just counts the rows.
  const counts = rows.every(([first], i) => first === String(i + 1));
  if (isTimeHeading(headings[0].name) ? !counts : !counts && separator === 'comma') return headings;
  context.notes.push('The header is one cell short, so the first column was taken to have no name.');
  return [{ name: '' }, ...headings];
}

function countEmptyLines({ records, noteRows }: TableRegion): number {
  const last = records[records.length - 1];
  return last - records[0] + 1 - records.length - noteRows.filter((row) => row < last).length;
}

export function readTable(found: TableRegion, context: ImportContext): Table {
  const headings = allowForRowNames(found, readHeadings(found, context), context);
  const sdmx = findSdmxLayout(headings.map(({ name }) => name));
  const region = sdmx ? { ...found, records: applySdmxActions(found, sdmx, context) } : found;
  const { grid, records, header } = region;
  // Without dates or skipped columns, every named column is kept, so the column limit can be checked before reading.
  const isEveryColumnKept = region.dateColumn === undefined && !context.given.columnTypes;
  if (isEveryColumnKept && !headings.some(({ name }) => isTimeHeading(name) || isDate(name)))
    checkGridSize(0, headings.filter(({ name }) => name).length);
  const style = findNumberStyle(region, context);
  const readers = readCells(region, headings.length, style, context);
  const names = readers
    .map((_, j) => headings[j]?.name || `column${j + 1}`)
    .map((name) => (sdmx ? stripSdmxLabel(name) : name));
  const types = resolveColumnTypes(names, context);
  const dimensions = sdmx?.dimensions ?? [];
  readers.forEach((reader, j) => {
    if (types.has(j)) return;
    if (sdmx?.technical.includes(j)) types.set(j, 'skip');
    else if (dimensions.includes(j) && reader.counts.numbers + reader.counts.marks > 0) types.set(j, 'text');
    else if (hasOnlySuppressionMarks(reader)) types.set(j, 'number');
  });
  resolveDashes(
    region,
    readers.map((reader, j) =>
      (types.get(j) ?? (reader.codes ? 'text' : 'number')) === 'number' ? reader : undefined,
    ),
    context,
  );
  const isUnclear = ({ counts }: ColumnReader): boolean => counts.texts > 0 && counts.numbers + counts.marks > 0;
  const textColumnIndices = [...readers.keys()].filter((j) =>
    types.has(j) ? types.get(j) === 'text' : isUnclear(readers[j]),
  );
  const texts = readAsText(region, readers, textColumnIndices, style, dimensions);
  const unmarked = readers.flatMap((reader, j): TableColumn[] => {
    const unnamed = !headings[j]?.name;
    if (types.get(j) === 'skip' || (unnamed && reader.counts.numbers + reader.counts.texts === 0)) return [];
    const metadata = {
      ...headings[j],
      name: names[j],
      position: j + 1,
      unnamed,
      ...(sdmx?.attributes.includes(j) && { role: 'attribute' as const }),
    };
    if (types.get(j) === 'number' || (!reader.codes && !texts.has(j))) {
      return [{ ...metadata, values: reader.numbers, unit: metadata.unit || reader.unit }];
    }
    const text = texts.get(j) ?? { values: reader.codes ?? reader.numbers, levels: reader.levels.listTexts() };
    const hasNonNumericCells = !types.has(j) && isMostlyNumbers(reader);
    return [
      {
        ...metadata,
        ...text,
        ...(hasNonNumericCells && { nonNumericCellError: createNonNumericCellError(region, reader, names[j], j + 1) }),
      },
    ];
  });
  const columns = markFlagColumns(unmarked);
  addNumberFormatNotes(readers, columns, context);
  context.notes.push(...(grid.notes ?? []));
  const headerLine = header === undefined ? undefined : grid.getLineNumber(header);
  const emptyLines = countEmptyLines(found);
  const table: Table = {
    rowCount: records.length,
    columns,
    headerLine,
    emptyLineCount: emptyLines,
    getLineNumber: (row) => grid.getLineNumber(records[row]),
    getRawText: (row) => grid.getRawText?.(records[row]) ?? '',
  };
  if (sdmx) rescaleSdmxValues(table, sdmx, context);
  return table;
}
