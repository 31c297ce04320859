/** Exports datasets, results, tables and charts as files. */
import type { Chart } from '../../contract/chart.ts';
import type { NamedBytes } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { ExportFormat } from '../../contract/export-operations.ts';
import type { Result, Table } from '../../contract/result.ts';
import { escapeDeviceName } from '../../formats/file-names.ts';
import { encodeSheetAsCsv, buildFrameSheet, buildFrameSheets, encodeWorkbook } from '../../formats/write-sheets.ts';
import { buildChartSheet, buildResultSheets, buildTableSheet, type Sheet } from '../../presentation/sheets.ts';
import { formatTableAsLatex } from '../../presentation/table-markup.ts';
import type { InputContext } from '../input-context.ts';

export function createExportFile(title: string, format: ExportFormat | 'pdf', bytes: Uint8Array): NamedBytes {
  const stem = title.replace(/[\\/:*?"<>|\p{Cc}\s]+/gu, ' ').slice(0, 80);
  return { name: escapeDeviceName(`${stem.replace(/^[. ]+|[. ]+$/g, '') || 'Hindcast'}.${format}`), bytes };
}

async function encodeSheet(sheet: Sheet, format: 'csv' | 'xlsx'): Promise<Uint8Array> {
  return format === 'csv' ? encodeSheetAsCsv(sheet) : encodeWorkbook([sheet]);
}

export async function exportDataset(
  { resolver }: InputContext,
  reference: string,
  format: ExportFormat<'dataset'>,
): Promise<NamedBytes> {
  const { name, frame, notes } = await resolver.loadDataset(reference);
  const bytes =
    format === 'csv' ? encodeSheetAsCsv(buildFrameSheet(frame)) : await encodeWorkbook(buildFrameSheets(frame, notes));
  return createExportFile(name, format, bytes);
}

/** @throws {AnalysisError} If there is no such run, or it has not finished. */
export function getFinishedResult({ project }: InputContext, id: number): Result {
  const { status } = project.runs.getSummary(id);
  const result = project.runs.getResult(id);
  if (result) return result;
  throw new AnalysisError({
    code: 'nothing-to-export',
    message: `Run ${id} has no result: its status is "${status}".`,
    remedy: 'Wait for it to finish, or resume it.',
  });
}

export async function exportResult(context: InputContext, id: number): Promise<NamedBytes> {
  const run = context.project.runs.getSummary(id);
  return createExportFile(
    run.name,
    'xlsx',
    await encodeWorkbook(buildResultSheets(getFinishedResult(context, id), run)),
  );
}

export async function exportTable(table: Table, format: ExportFormat<'table'>): Promise<NamedBytes> {
  const bytes =
    format === 'tex' ? Buffer.from(formatTableAsLatex(table)) : await encodeSheet(buildTableSheet(table), format);
  return createExportFile(table.title, format, bytes);
}

export async function exportChart(chart: Chart, format: ExportFormat<'chart'>): Promise<NamedBytes> {
  if (format === 'csv' || format === 'xlsx')
    return createExportFile(chart.title, format, await encodeSheet(buildChartSheet(chart), format));
  // Loaded on demand: the canvas is large, and most commands never need it.
  const { renderChartImage } = await import('../../report/chart-svg.ts');
  return createExportFile(chart.title, format, renderChartImage(chart, format));
}
