/** Reads a dataset back from the workbook that write-sheets.ts made of it, with its vintages, units and transformations. */
import { transformSchema, type Column, type Frame, type Vintages } from '../contract/data.ts';
import { isRegular, readPeriod, type Frequency } from '../contract/periods.ts';
import { checkGridSize, countFilled, type Cell, type Grid } from './grids/grid.ts';
import { quoteCell, type ImportContext } from './import-context.ts';
import { recordSourcePreview } from './tables/choose-table.ts';
import { aboutHeader, aboutSheetName, dataSheetName, formatTriangleTitle } from './write-sheets.ts';

type Row = readonly Cell[];
type TimeAxis = Pick<Frame, 'frequency' | 'periods'>;

function readRows(grid: Grid, start = 0): Row[] {
  return Array.from({ length: grid.rowCount - start }, (_, index) => grid.getRow(start + index));
}

/** Undefined unless the cells are ascending dates of one frequency. */
function readDates(cells: readonly Cell[]): TimeAxis | undefined {
  const dates = cells.map((cell) => readPeriod(String(cell)));
  const frequency = dates[0]?.frequency;
  const periods = Int32Array.from(dates, (date) => date?.period ?? 0);
  const isValid = dates.every((date, i) => date?.frequency === frequency && (i === 0 || periods[i] > periods[i - 1]));
  return frequency && isValid ? { frequency, periods } : undefined;
}

/** As `readDates`, for the rows of a frame or triangle, whose regular periods have no holes. */
function readTimeAxis(rows: readonly Row[]): TimeAxis | undefined {
  const axis = readDates(rows.map((row) => row[0]));
  const hasHoles = axis && isRegular(axis.frequency) && axis.periods[rows.length - 1] - axis.periods[0] >= rows.length;
  return hasHoles ? undefined : axis;
}

/** Undefined if the cells mix numbers and text. */
function readValues(cells: readonly (Cell | undefined)[]): Pick<Column, 'values' | 'levels'> | undefined {
  const texts = cells.filter((cell) => typeof cell === 'string').filter(Boolean);
  if (texts.length === 0)
    return { values: Float64Array.from(cells, (cell) => (typeof cell === 'number' ? cell : NaN)) };
  if (cells.some((cell) => typeof cell === 'number')) return undefined;
  const levels = [...new Set(texts)];
  const codes = new Map<unknown, number>(levels.map((level, code) => [level, code]));
  return { values: Float64Array.from(cells, (cell) => codes.get(cell) ?? NaN), levels };
}

function readTriangle(grid: Grid, frequency: Frequency): Vintages | undefined {
  const [header = [], ...rows] = readRows(grid, 2);
  const [vintageAxis, axis] = [readDates(header.slice(1)), readTimeAxis(rows)];
  const cells = readValues(header.slice(1).flatMap((_, index) => rows.map((row) => row[index + 1])));
  if (!vintageAxis || axis?.frequency !== frequency || !cells || cells.levels) return undefined;
  return { frequency: vintageAxis.frequency, dates: vintageAxis.periods, periods: axis.periods, values: cells.values };
}

function matchesLastVintage({ periods }: TimeAxis, values: Float64Array, vintages: Vintages): boolean {
  const lastVintage = vintages.values.subarray(-vintages.periods.length);
  const expected = new Map(Array.from(vintages.periods, (period, row) => [period, lastVintage[row]]));
  return values.every((value, row) => Object.is(value, expected.get(periods[row]) ?? NaN));
}

function attachVintages(column: Column, axis: TimeAxis, grids: readonly Grid[], { notes }: ImportContext): Column {
  const grid = grids.find((each) => each.getRow(0, 1)[0] === formatTriangleTitle(column.name));
  if (!grid) return column;
  const vintages = readTriangle(grid, axis.frequency);
  if (vintages && matchesLastVintage(axis, column.values, vintages)) return { ...column, vintages };
  notes.push(
    `The sheet "${grid.name}" no longer matches "${dataSheetName}", so ${quoteCell(column.name)} has no vintages.`,
  );
  return column;
}

function readFrame(data: Grid, about: Grid): Frame | undefined {
  const aboutRows = readRows(about, 1);
  const blankIndex = aboutRows.findIndex((row) => countFilled(row) === 0);
  const descriptions = blankIndex < 0 ? aboutRows : aboutRows.slice(0, blankIndex);
  const [header = [], ...rows] = readRows(data);
  const names = descriptions.map(([name]) => String(name));
  const offset = header.length - names.length;
  const isHeaderIntact = JSON.stringify(header) === JSON.stringify(offset === 1 ? ['date', ...names] : names);
  if (!isHeaderIntact || new Set(names).size < names.length || names.length === 0) return undefined;
  if (rows.length === 0 || rows.some((row) => row.length > header.length)) return undefined;
  checkGridSize(rows.length, names.length);
  const axis: TimeAxis | undefined =
    offset === 1 ? readTimeAxis(rows) : { frequency: 'undated', periods: Int32Array.from(rows, (_, row) => row + 1) };
  const columns = descriptions.map((row, index): Column | undefined => {
    const [description, unit, source, transform] = row.slice(1).map((cell) => String(cell) || undefined);
    const content = readValues(rows.map((cells) => cells[offset + index]));
    const labels = { description, unit, source, transform: transformSchema.safeParse(transform).data };
    return content && { name: names[index], ...labels, ...content };
  });
  return axis && columns.every((column) => column !== undefined) ? { ...axis, columns } : undefined;
}

/**
 * Undefined, so that the general reader takes over, if the workbook is no export, has been edited out of that layout, or
 * a setting asks for another reading.
 */
export function readExportedWorkbook(grids: readonly Grid[], context: ImportContext): Frame | undefined {
  const [data, about] = [dataSheetName, aboutSheetName].map((name) => grids.find((grid) => grid.name === name));
  if (!data || !about || about.getRow(0).join() !== aboutHeader.join()) return undefined;
  const frame = readFrame(data, about);
  const found = { sheet: dataSheetName, frequency: frame?.frequency };
  const compatible: Record<string, unknown> = {
    ...found,
    vintageDate: context.given.vintageDate,
    percentCells: context.given.percentCells,
  };
  if (
    !frame ||
    Object.entries(context.given).some(([key, value]) => value !== undefined && value !== compatible[key])
  ) {
    context.notes.push(
      `The workbook was read as a plain table, without the units, transformations or vintages of its other sheets.`,
    );
    return undefined;
  }
  Object.assign(context.found, found);
  context.alternatives.sheet = grids.map(({ name }) => ({ value: name, label: name }));
  recordSourcePreview(data, context);
  return { ...frame, columns: frame.columns.map((column) => attachVintages(column, frame, grids, context)) };
}
