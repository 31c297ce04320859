import { formatCount, formatList } from '../../presentation/text.ts';
import { checkGridSize, countFilled, isFilled, type Grid } from '../grids/grid.ts';
import {
  createImportError,
  resolveNameIndex,
  quoteCell,
  formatImportOptionName,
  type ImportContext,
} from '../import-context.ts';
import { findTables, findTextTable, type TableRegion } from './find-tables.ts';
import { hasDatesAcross } from './header.ts';

/**
 * The first table that has dates or at least a quarter of the largest table's cells, which skips cover sheets and
 * legends.
 */
function findMainRegion(regions: readonly TableRegion[]): TableRegion | undefined {
  const sizes = regions.map(({ grid, records }) => records.length * countFilled(grid.getRow(records[0])));
  const largest = sizes.reduce((a, b) => Math.max(a, b), 0);
  const isDated = ({ grid, header, dateColumn, records }: TableRegion): boolean =>
    header !== undefined && (dateColumn === undefined ? hasDatesAcross(grid.getRow(header)) : records.length > 1);
  const isSeries = (region: TableRegion, i: number): boolean => isDated(region) && sizes[i] >= largest / 100;
  return regions.find((region, i) => isSeries(region, i) || sizes[i] >= largest / 4);
}

function describeRegion({ grid, preamble, header = -1, records }: TableRegion): string {
  const lines = `lines ${grid.getLineNumber(records[0])} to ${grid.getLineNumber(records[records.length - 1])}`;
  return preamble.includes(header - 1)
    ? `${quoteCell(
        grid
          .getRow(header - 1)
          .filter(isFilled)
          .join(', '),
      )}, ${lines}`
    : lines;
}

export function recordSourcePreview(grid: Grid, context: ImportContext): void {
  context.source = Array.from({ length: Math.min(grid.rowCount, 50) }, (_, row) => ({
    line: grid.getLineNumber(row),
    cells: grid
      .getRow(row, 50)
      .slice(0, 50)
      .map((cell) => String(cell).slice(0, 200)),
  }));
}

function createNoTableError(grids: readonly Grid[], { given, source }: ImportContext): Error {
  const isEmpty = grids.length <= 1 && source.every(({ cells }) => !cells.some(isFilled));
  if (isEmpty)
    return createImportError('empty-file', 'The file is empty.', 'Check that it was saved or downloaded in full.');
  return createImportError(
    'no-table',
    given.headerRow
      ? `There is no header on line ${given.headerRow} with data beneath it.`
      : 'The file has no data rows.',
    'Give a line of column names with rows of values beneath it.',
    { line: given.headerRow || source.findLast(({ cells }) => cells.some(isFilled))?.line },
  );
}

function recordTableChoice(
  region: TableRegion,
  sheets: readonly string[],
  tables: readonly TableRegion[],
  context: ImportContext,
): void {
  const { given, found, alternatives, notes } = context;
  const { grid, header } = region;
  if (grid.name) found.sheet = grid.name;
  if (sheets.length > 1 && !given.sheet) {
    const others = formatList(sheets.filter((name) => name !== grid.name).map(quoteCell), 8);
    notes.push(`The sheet "${grid.name}" was read, and not ${others}. Choose with ${formatImportOptionName('sheet')}.`);
  }
  if (!grid.isOneTable) found.headerRow = header === undefined ? 0 : grid.getLineNumber(header);
  if (tables.length < 2) return;
  found.table = tables.indexOf(region) + 1;
  alternatives.table = tables.slice(0, 200).map((table, i) => ({ value: i + 1, label: describeRegion(table) }));
  if (given.table) return;
  notes.push(
    `Of ${tables.length} tables, number ${found.table} was read (${describeRegion(region)}). Choose with ${formatImportOptionName('table')}.`,
  );
}

/** The table that the settings name, or else the first that holds data. */
export function chooseTable(grids: readonly Grid[], context: ImportContext): TableRegion {
  const { sheet, table, headerRow } = context.given;
  const sheets = grids.map(({ name }) => name);
  if (grids.length > 1) context.alternatives.sheet = sheets.map((name) => ({ value: name, label: name }));
  const searchedGrids = sheet === undefined ? grids : [grids[resolveNameIndex('sheet', sheet, sheets)]];
  if (searchedGrids.length > 0) recordSourcePreview(searchedGrids[0], context);
  const detected = searchedGrids.flatMap((grid) => findTables(grid));
  // If `headerRow` is the header of a detected table, it only selects that table.
  const regionWithHeader = detected.find(
    ({ grid, header }) => grid.isOneTable || (header === undefined ? 0 : grid.getLineNumber(header)) === headerRow,
  );
  const isForced = headerRow !== undefined && !regionWithHeader;
  const regions = isForced ? searchedGrids.flatMap((grid) => findTables(grid, headerRow)) : detected;
  const first = isForced
    ? regions[0]
    : (regionWithHeader ?? findMainRegion(regions) ?? searchedGrids.map(findTextTable).find(Boolean));
  if (!first) throw createNoTableError(searchedGrids, context);
  recordSourcePreview(first.grid, context);
  const tables = regions.length > 0 ? regions.filter(({ grid }) => grid === first.grid) : [first];
  const region = table === undefined || isForced ? first : tables[table - 1];
  if (!region) {
    throw createImportError(
      'no-such-table',
      `There is no table ${table}.`,
      `The sheet has ${formatCount(tables.length, 'table')}.`,
    );
  }
  recordTableChoice(region, sheets, tables, context);
  checkGridSize(region.records.length, 0);
  return region;
}
