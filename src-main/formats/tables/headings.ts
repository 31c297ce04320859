/** What the lines around a table's records say about its columns. */
import type { Column } from '../../contract/data.ts';
import { formatCount, formatList, formatRanges } from '../../presentation/text.ts';
import { getFredTransform } from '../../series/transform.ts';
import { countFilled, isFilled, type Cell } from '../grids/grid.ts';
import { quoteCell, formatImportOptionName, type ImportContext } from '../import-context.ts';
import { isDate, isUnit } from './cells.ts';
import type { TableRegion } from './find-tables.ts';
import { fredDateHeading, fredLabels } from './fred-labels.ts';
import { hasPartsOfYears, maxPreambleLines } from './header.ts';
import { isMissingMark } from './numbers.ts';
import type { TableColumn } from './table.ts';

export type Heading = Omit<Column, 'values' | 'levels'> & Pick<TableColumn, 'otherHeadings'>;

const labels = {
  transform: /^(?:transform(?:ation)?s?|t-?codes?):?$/i,
  unit: /^(?:units?|einheit|unité):?$/i,
  description: /^(?:description|title|label):?$/i,
};

function normalizeText(cell: Cell | undefined): string {
  return String(cell ?? '')
    .replace(/\s+/g, ' ')
    .normalize();
}

function readTransform(cell: Cell | undefined): Column['transform'] {
  return getFredTransform(Number(normalizeText(cell).replace(',', '.')));
}

function addTransformCodeNotes(codes: readonly Cell[], line: number, { notes }: ImportContext): void {
  notes.push(`Line ${line} gives each series' transformation. The values are kept untransformed.`);
  const unknown = codes.filter((code) => !readTransform(code) && !isMissingMark(normalizeText(code)));
  if (unknown.length === 0) return;
  notes.push(`Codes run from 1 to 7, so no transformation was set for ${formatList(unknown.map(quoteCell), 5)}.`);
}

function addSkippedLinesNote(
  { grid }: TableRegion,
  rows: readonly number[],
  positionText: string,
  { notes }: ImportContext,
): void {
  if (rows.length === 0) return;
  const lines = rows.map((row) => grid.getLineNumber(row));
  const lineRange =
    lines.length > 12 ? `from line ${lines[0]}` : `${lines.length > 1 ? 'lines' : 'line'} ${formatRanges(lines)}`;
  const texts = formatList(rows.slice(0, 2).map((row) => quoteCell(grid.getRow(row).filter(isFilled).join(', '))));
  notes.push(
    `Left out ${formatCount(rows.length, 'line')} ${positionText} (${lineRange}): ${texts}${rows.length > 2 ? '…' : '.'}`,
  );
}

/**
 * Where names repeat, or are years over quarters, a neighbouring line may complete them. A label in the upper of the
 * two lines holds until the next, as a merged cell does.
 */
function joinTwoLineHeader({ grid, preamble, header }: TableRegion): { names: string[]; row: number } | undefined {
  if (header === undefined) return undefined;
  const hasDuplicates = (names: readonly Cell[]): boolean => new Set(names.filter(isFilled)).size < countFilled(names);
  const headerCells = grid.getRow(header);
  for (const row of [header - 1, header + 1].filter((next) => preamble.includes(next))) {
    const [upper, lower] = row < header ? [grid.getRow(row), headerCells] : [headerCells, grid.getRow(row)];
    if (!hasDuplicates(headerCells) && !(hasPartsOfYears(lower) && upper.some(isDate))) continue;
    let group = '';
    const names = lower.map((cell, j) => {
      group = j > 1 ? normalizeText(upper[j]) || group : normalizeText(upper[j]);
      return j === 0 ? normalizeText(headerCells[0]) : [group, normalizeText(cell)].filter(Boolean).join('_');
    });
    if (!hasDuplicates(names)) return { names, row };
  }
  return undefined;
}

/** The lines of the header's block other than the header and the title, nearest first. */
function findOtherHeaderRows({ grid, preamble, header }: TableRegion): number[] {
  if (header === undefined) return [];
  const isInBlock = (row: number): boolean =>
    Math.abs(preamble.indexOf(row) - preamble.indexOf(header)) === Math.abs(row - header);
  return preamble
    .slice(-maxPreambleLines)
    .filter((row) => row !== header && isInBlock(row) && grid.getRow(row).slice(1).some(isFilled))
    .sort((a, b) => Math.abs(a - header) - Math.abs(b - header));
}

/** The line beneath the header, if it has no label and holds nothing but units. */
function findUnlabelledUnitRow({ grid, preamble, header = NaN }: TableRegion): number | undefined {
  const cells = preamble.includes(header + 1) ? grid.getRow(header + 1) : [];
  return cells[0] === '' && cells.filter(isFilled).every(isUnit) ? header + 1 : undefined;
}

/** One for each cell of the header. A name may be empty. */
export function readHeadings(region: TableRegion, context: ImportContext): Heading[] {
  const { grid, preamble, header, noteRows, dateColumn = 0 } = region;
  const [codeRow, unitRow, descriptionRow] = Object.values(labels).map((label) =>
    preamble.find(
      (row) => row !== header && row > (header ?? 0) - 4 && label.test(normalizeText(grid.getRow(row)[dateColumn])),
    ),
  );
  const joined = joinTwoLineHeader(region);
  const [headerCells, codes, units, descriptions] = [
    header,
    codeRow,
    unitRow ?? findUnlabelledUnitRow(region),
    descriptionRow,
  ].map((row) => (row === undefined ? [] : grid.getRow(row)));
  const names = joined?.names ?? headerCells;
  const used = [header, codeRow, joined?.row];
  addSkippedLinesNote(
    region,
    preamble.filter((row) => !used.includes(row)),
    'above the data',
    context,
  );
  addSkippedLinesNote(region, noteRows, 'among or beneath the data', context);
  if (header === undefined && context.given.headerRow === undefined) {
    context.notes.push(
      `No line names the columns, so they are numbered. If one does, use ${formatImportOptionName('headerRow')}.`,
    );
  }
  if (codeRow !== undefined) addTransformCodeNotes(codes.slice(dateColumn + 1), grid.getLineNumber(codeRow), context);
  const otherLines = findOtherHeaderRows(region).map((row) => grid.getRow(row));
  const isFredFile = codeRow !== undefined && normalizeText(names[dateColumn]) === fredDateHeading;
  return names.map((name, j): Heading => {
    if (grid.descriptions) return { name: normalizeText(name), description: grid.descriptions[j] };
    const otherHeadings = otherLines.map((cells) => normalizeText(cells[j]));
    if (j <= dateColumn) return { name: normalizeText(name), otherHeadings };
    const transform = readTransform(codes[j]);
    // A title or unit that stands alone above several columns belongs to the table, not to its first series.
    const getEntry = (cells: readonly Cell[]): string =>
      names.length <= 3 || cells.slice(2).some(isFilled) ? normalizeText(cells[j]) : '';
    const fredLabel = isFredFile ? fredLabels.get(normalizeText(name)) : undefined;
    return {
      name: normalizeText(name),
      otherHeadings,
      transform,
      unit: getEntry(units) || fredLabel?.unit,
      description: getEntry(descriptions) || fredLabel?.description,
    };
  });
}
