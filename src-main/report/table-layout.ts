/**
 * Fits a table to the page. Headings and long texts wrap first, then the type shrinks, and only then does the table
 * continue beneath in further parts, each with the columns that name the rows. Widths are in ems until the end.
 */
import { createCanvas } from '@napi-rs/canvas';
import type { TextTable } from '../presentation/tables.ts';
import { fontFamily } from './fonts.ts';

/** In points: 170 mm, on either paper. */
export const textWidth = 481.8;

export interface TablePart extends Pick<TextTable, 'rows'> {
  readonly isLong: boolean;
  /** The font size, in points. */
  readonly size: number;
  /**
   * In points. `leftPadding` is the space before the column's text, and `markWidth` that of the marks after its
   * numbers.
   */
  readonly columns: readonly (TextTable['columns'][number] & {
    width: number;
    leftPadding: number;
    markWidth: number;
  })[];
}

/** A column's preferred and minimum widths. */
interface ColumnWidth {
  readonly index: number;
  readonly preferred: number;
  readonly min: number;
  readonly markWidth: number;
}

const fontSizes = [9, 8.5, 8, 7.5];
const gap = 0.9;
const maxGap = 10;
/** As a share of the page's width. */
const minWidthShare = 0.62;
/** A table with more rows than this may run over a page. */
const maxUnbrokenRows = 18;
/** Text that is longer than this may wrap. */
const wrapThreshold = 13;
/** Factors on a width measured in the regular face, which allow for measurement error and for bold type. */
const allowance = { regular: 1.02, bold: 1.1 };

const measuringContext = Object.assign(createCanvas(1, 1).getContext('2d'), { font: `100px "${fontFamily}"` });

function measureMaxWidth(texts: Iterable<string>, weight: keyof typeof allowance): number {
  // Digits are all of one width, so most of a column's numbers need no measuring.
  const distinct = new Set(Array.from(texts, (text) => text.replace(/[\d\0]/g, '0')));
  const maxWidth = [...distinct].reduce(
    (width, text) => Math.max(width, text ? measuringContext.measureText(text).width : 0),
    0,
  );
  return (maxWidth / 100) * allowance[weight];
}

/** Only unbreakable words count: style.typ lets a word of 40 or more letters break anywhere. */
function measureLongestWord(texts: readonly string[]): number {
  return measureMaxWidth(
    texts.flatMap((text) => text.split(' ')).filter((word) => word.length < 40),
    'bold',
  );
}

function measureColumn({ columns, rows }: TextTable, index: number): ColumnWidth {
  const { label, align } = columns[index];
  const cells = rows.map((row) => row[index]);
  const markWidth = measureMaxWidth(
    cells.map(({ mark }) => mark),
    'regular',
  );
  const body = Math.max(
    measureMaxWidth(
      cells.flatMap(({ text, beneath }) => [text, beneath]),
      'regular',
    ),
    measureMaxWidth(
      cells.flatMap(({ text, bold }) => (bold ? [text] : [])),
      'bold',
    ),
  );
  const heading = measureMaxWidth([label], 'bold');
  const wrappedHeading = Math.max(measureLongestWord([label]), Math.min(wrapThreshold, heading / 2.5));
  const wraps = body > (align === 'left' ? wrapThreshold : 1.5 * wrapThreshold);
  const wrappedBody = wraps
    ? Math.min(body, Math.max(wrapThreshold, measureLongestWord(cells.map(({ text }) => text))))
    : body;
  return {
    index,
    markWidth,
    preferred: Math.max(body, heading) + markWidth,
    min: Math.max(wrappedBody, wrappedHeading) + markWidth,
  };
}

function sumWidths(columnWidths: readonly ColumnWidth[], width: 'preferred' | 'min'): number {
  return columnWidths.reduce((sum, columnWidth) => sum + columnWidth[width] + gap, -gap);
}

/** Distributes the width beyond the minimums, the smallest shortfalls first, so that few columns wrap. */
function allocateWidths(columnWidths: readonly ColumnWidth[], available: number): number[] {
  let spare = available - sumWidths(columnWidths, 'min');
  const widths = columnWidths.map(({ min }) => min);
  const shortfalls = columnWidths
    .map(({ preferred, min }, j) => ({ j, shortfall: preferred - min }))
    .sort((a, b) => a.shortfall - b.shortfall);
  shortfalls.forEach(({ j, shortfall }, rank) => {
    const extraWidth = Math.min(shortfall, spare / (shortfalls.length - rank));
    widths[j] += extraWidth;
    spare -= extraWidth;
  });
  return widths;
}

function buildTablePart(table: TextTable, columnWidths: readonly ColumnWidth[], size: number): TablePart {
  const available = textWidth / size;
  const widths = allocateWidths(columnWidths, available);
  const spare = available - widths.reduce((sum, width) => sum + width + gap, -gap);
  const gaps = Math.max(1, columnWidths.length - 1);
  // A table of few columns stops short of the margin, so that the eye can follow a row.
  const leftPadding = gap + Math.min(spare, Math.max(maxGap * gaps, spare - (1 - minWidthShare) * available)) / gaps;
  return {
    isLong: table.rows.length > maxUnbrokenRows,
    size,
    columns: columnWidths.map(({ index, markWidth }, j) => ({
      ...table.columns[index],
      width: size * (columnWidths.length === 1 ? available : widths[j] + (j > 0 ? leftPadding : 0)),
      leftPadding: j > 0 ? size * leftPadding : 0,
      markWidth: size * markWidth,
    })),
    rows: table.rows.map((row) => columnWidths.map(({ index }) => row[index])),
  };
}

/** Splits the columns into the fewest parts that fit, with similar widths. */
function splitColumns(
  stub: readonly ColumnWidth[],
  others: readonly ColumnWidth[],
  available: number,
): ColumnWidth[][] {
  const packColumns = (limit: number): ColumnWidth[][] => {
    const parts: ColumnWidth[][] = [];
    for (const columnWidth of others) {
      const last = parts.at(-1);
      if (last && sumWidths([...last, columnWidth], 'min') <= limit) last.push(columnWidth);
      else parts.push([...stub, columnWidth]);
    }
    return parts;
  };
  const minPartCount = packColumns(available).length;
  let limit = available;
  while (limit > 1 && packColumns(limit - 1).length === minPartCount) limit--;
  return packColumns(limit);
}

/** Repeats each label in the blank cells beneath it, so that rows on the next page keep their label. */
function repeatRowLabels(table: TextTable): TextTable {
  if (table.rows.length <= maxUnbrokenRows || table.columns[0]?.align !== 'left') return table;
  let label = '';
  const rows = table.rows.map(([first, ...rest]) => {
    label = first.text || label;
    return [first.text ? first : { ...first, text: label, repeated: true }, ...rest];
  });
  return { ...table, rows };
}

export function layOutTable(textTable: TextTable): TablePart[] {
  const table = repeatRowLabels(textTable);
  const columnWidths = table.columns.map((_, index) => measureColumn(table, index));
  if (columnWidths.length === 0) return [];
  const size = fontSizes.find((candidate) => sumWidths(columnWidths, 'min') <= textWidth / candidate);
  if (size) return [buildTablePart(table, columnWidths, size)];

  const splitSize = 8;
  const available = textWidth / splitSize;
  const hasUniqueRowLabels = (count: number): boolean =>
    new Set(table.rows.map((row) => JSON.stringify(row.slice(0, count)))).size === table.rows.length;
  let stub = 1;
  while (!hasUniqueRowLabels(stub) && sumWidths(columnWidths.slice(0, stub + 1), 'min') < available / 2) stub++;
  return splitColumns(columnWidths.slice(0, stub), columnWidths.slice(stub), available).map((part) =>
    buildTablePart(table, part, splitSize),
  );
}
