/** Tables, charts and results as rows of cells for a spreadsheet, with every digit of their numbers. */
import type { Axis, Chart, DataLayer, Numbers } from '../contract/chart.ts';
import { formatPeriod } from '../contract/periods.ts';
import type { Cell, NumberCell, Result, Table } from '../contract/result.ts';
import { fillRowLabels } from './tables.ts';

/** NaN is an empty cell. Text is only ever text. */
export type SheetCell = string | number;

export interface Sheet {
  readonly name: string;
  /** Lines before and after the rows. CSV leaves them out, so that programs can read it. */
  readonly above?: readonly string[];
  readonly below?: readonly string[];
  /** The first names the columns. */
  readonly rows: Iterable<readonly SheetCell[]>;
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe, which `removeFormulaGuard` takes off. */
export function addFormulaGuard(text: string): string {
  return /^'*\s*[=+\-@]|^[\t\r]/.test(text) && !/^[+-]?\d+(\.\d+)?%?$/.test(text) ? `'${text}` : text;
}

export function removeFormulaGuard(text: string): string {
  return text.replace(/^'(?='*\s*[=+\-@])/, '');
}

/** One line of a delimited file that is meant for a spreadsheet. */
export function formatDelimitedLine(cells: readonly SheetCell[], separator: ',' | '\t' = ','): string {
  const fields = cells.map((cell) => {
    if (typeof cell === 'number') return Number.isFinite(cell) ? String(cell) : '';
    const needsQuotes = /["\r\n]/.test(cell) || cell.includes(separator) || (separator === ',' && /[;\t]/.test(cell));
    return needsQuotes ? `"${addFormulaGuard(cell).replaceAll('"', '""')}"` : addFormulaGuard(cell);
  });
  return `${fields.join(separator)}\r\n`;
}

const getNumberCell = (cell: Cell): NumberCell | undefined => (typeof cell === 'object' && cell ? cell : undefined);

/** CSV has no caption, so `text` is repeated in every row. Without `text`, the rows are unchanged. */
function appendConstantColumn(rows: SheetCell[][], heading: string, text: string | undefined): SheetCell[][] {
  return text ? rows.map((row, index) => [...row, index === 0 ? heading : text]) : rows;
}

/** Standard errors and marks get columns of their own, so that numbers stay numbers. */
export function buildTableSheet(table: Table): Sheet {
  const { title, note, unit, columns } = table;
  const rows = fillRowLabels(table);
  const parts = columns.flatMap(({ label }, j) => {
    const details = rows.map((row) => getNumberCell(row[j]));
    const values = rows.map(({ [j]: cell }) => (typeof cell === 'object' ? (cell?.value ?? NaN) : cell));
    const errors = [`${label} (standard error)`, ...details.map((cell) => cell?.standardError ?? NaN)];
    const marks = [`${label} (mark)`, ...details.map((cell) => cell?.mark ?? '')];
    return [
      [label, ...values],
      ...(details.some((cell) => cell?.standardError !== undefined) ? [errors] : []),
      ...(details.some((cell) => cell?.mark) ? [marks] : []),
    ];
  });
  const lines = Array.from({ length: rows.length + 1 }, (_, i) => parts.map((part) => part[i]));
  return { name: title, above: [title], below: note ? [note] : [], rows: appendConstantColumn(lines, 'unit', unit) };
}

function toCoordinateCell({ categories, frequency }: Axis, value: number | null): SheetCell {
  if (value === null || Number.isNaN(value)) return NaN;
  if (!Number.isInteger(value)) return value;
  return categories?.[value] ?? (frequency && frequency !== 'undated' ? formatPeriod(value, frequency) : value);
}

const layerNouns = { line: 'Line', points: 'Points', bars: 'Bars', band: 'Band' };

/** For a layer with no name. A line in ink against dates is the data, by the convention of every chart. */
function describeUnnamedLayer({ kind, colour }: DataLayer, layerCount: number, xAxis: Axis): string {
  if (layerCount === 1 && kind !== 'band') return 'Value';
  return kind === 'line' && colour === 'ink' && xAxis.frequency ? 'Data' : layerNouns[kind];
}

/** One for each layer. Names that repeat are numbered. */
function listLayerNames(layers: readonly DataLayer[], xAxis: Axis): string[] {
  const names = layers.map(
    (layer) => layer.exportName ?? layer.name ?? describeUnnamedLayer(layer, layers.length, xAxis),
  );
  const counts = new Map<string, number>();
  return names.map((name) => {
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} ${counts.get(name)}`;
  });
}

function listCurves(layer: DataLayer, label: string): { label: string; x: Numbers; y: Numbers }[] {
  const { x } = layer;
  if (layer.kind !== 'band') return [{ label, x, y: layer.y }];
  return [
    { label: `${label} (lower)`, x, y: layer.lower },
    { label: `${label} (upper)`, x, y: layer.upper },
  ];
}

/** A column for each curve, and a row for each x; an x that a curve visits again gets another row. */
export function buildChartSheet(chart: Chart): Sheet {
  const layers = chart.layers.filter((layer) => 'x' in layer);
  const names = listLayerNames(layers, chart.x);
  const curves = layers.flatMap((layer, index) => listCurves(layer, names[index]));
  const byX = new Map<number, SheetCell[][]>();
  curves.forEach(({ x, y }, j) => {
    const visits = new Map<number, number>();
    Array.from(x).forEach((at, i) => {
      if (at === null || Number.isNaN(at)) return;
      const [rows, visit] = [byX.get(at) ?? [], visits.get(at) ?? 0];
      (rows[visit] ??= curves.map(() => NaN))[j] = toCoordinateCell(chart.y, y[i]);
      byX.set(at, rows);
      visits.set(at, visit + 1);
    });
  });
  const body = [...byX]
    .sort(([a], [b]) => a - b)
    .flatMap(([at, rows]) => rows.map((row) => [toCoordinateCell(chart.x, at), ...row]));
  const header = [chart.x.label ?? (chart.x.frequency ? 'date' : 'x'), ...curves.map(({ label }) => label)];
  const above = [chart.title, ...(chart.subtitle ? [chart.subtitle] : [])];
  const description = [chart.subtitle, chart.y.label].filter(Boolean).join('. ');
  const rows = appendConstantColumn([header, ...body], 'variable and unit', description);
  return { name: chart.title, above, below: chart.note ? [chart.note] : [], rows };
}

/** The summary and provenance, then every table, then the data of every chart. */
export function buildResultSheets(result: Result, { outOfDate = false } = {}): Sheet[] {
  const { options, seed, data, models, version } = result.provenance;
  const createSheetNumberer = (kind: string) => (sheet: Sheet, index: number) => ({
    ...sheet,
    name: `${kind}${index + 1} ${sheet.name}`,
  });
  const rows = [
    ['Findings', result.summary],
    ...(outOfDate ? [['Warning', 'A dataset or model that this run used has changed since.']] : []),
    ...result.warnings.map(({ message }) => ['Warning', message]),
    ['Analysis', result.analysis],
    ...data.map(({ name, hash }) => ['Data', `${name} (SHA-256 ${hash})`]),
    ...models.map(({ name, hash }) => ['Model', `${name} (SHA-256 ${hash})`]),
    ['Options', JSON.stringify(options)],
    ['Seed', String(seed)],
    ['Version', version],
    ...result.references.map((reference) => ['Reference', reference]),
  ];
  return [
    { name: 'Findings', above: [result.title], rows },
    ...result.tables.map(buildTableSheet).map(createSheetNumberer('T')),
    ...result.charts.map(buildChartSheet).map(createSheetNumberer('C')),
  ];
}
