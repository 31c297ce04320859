/** Export menus for tables, charts, datasets and results. Each action displays its own failure. */
import type { Chart } from '../../src-main/contract/chart.ts';
import type { ExportOperation } from '../../src-main/contract/export-operations.ts';
import type { Request, Responses } from '../../src-main/contract/operations.ts';
import type { RunSummary } from '../../src-main/contract/project.ts';
import type { Table } from '../../src-main/contract/result.ts';
import { formatTableAsHtml, formatTableAsLatex, formatTableAsTsv } from '../../src-main/presentation/table-markup.ts';
import { call } from '../bridge.ts';
import { saveDownload, saveFile } from './files.ts';
import { notices } from './notices.svelte.ts';

export interface MenuItem {
  readonly label: string;
  readonly action: () => unknown;
}

type FileOperation = Exclude<ExportOperation, 'export.readPart'>;

function createSaveItem<O extends FileOperation>(label: string, operation: O, request: Request<O>): MenuItem {
  async function save(): Promise<void> {
    const file: Responses[FileOperation] = await call(operation, request);
    if ('bytes' in file) saveFile(file, 'application/octet-stream');
    else await saveDownload(file);
  }
  return { label, action: () => notices.attempt(save, 'Writing the file…') };
}

/**
 * Through the `copy` event, since `navigator.clipboard` parses HTML under the page's policy against inline styles.
 * @param contents By media type.
 */
function createCopyItem(label: string, contents: () => Record<string, string>): MenuItem {
  function fillClipboard(event: ClipboardEvent): void {
    event.preventDefault();
    for (const [type, text] of Object.entries(contents())) event.clipboardData?.setData(type, text);
  }
  function action(): void {
    document.addEventListener('copy', fillClipboard);
    const isCopied = document.execCommand('copy');
    document.removeEventListener('copy', fillClipboard);
    if (isCopied) return notices.showConfirmation('Copied');
    const message = 'The browser denied access to the clipboard.';
    notices.showFailure({ fault: 'input', code: 'cannot-copy', message, remedy: 'Save the table as a file.' });
  }
  return { label, action };
}

export function listTableExports(table: Table): MenuItem[] {
  return [
    createCopyItem('Copy for Word or Excel', () => ({
      'text/plain': formatTableAsTsv(table),
      'text/html': formatTableAsHtml(table),
    })),
    createCopyItem('Copy as LaTeX', () => ({ 'text/plain': formatTableAsLatex(table) })),
    createSaveItem('Save as Excel', 'export.table', { table, format: 'xlsx' }),
    createSaveItem('Save as CSV', 'export.table', { table, format: 'csv' }),
    createSaveItem('Save as LaTeX', 'export.table', { table, format: 'tex' }),
  ];
}

/** @param fullChart The chart with all its data, if `chart` is drawn from a subset. */
export function listChartExports(chart: Chart, fullChart = chart): MenuItem[] {
  return [
    createSaveItem('Save as SVG', 'export.chart', { chart, format: 'svg' }),
    createSaveItem('Save as PNG', 'export.chart', { chart, format: 'png' }),
    createSaveItem('Save its numbers as CSV', 'export.chart', { chart: fullChart, format: 'csv' }),
    createSaveItem('Save its numbers as Excel', 'export.chart', { chart: fullChart, format: 'xlsx' }),
  ];
}

export function listDatasetExports(name: string, verb = 'Save'): MenuItem[] {
  return [
    createSaveItem(`${verb} as Excel`, 'export.dataset', { name, format: 'xlsx' }),
    createSaveItem(`${verb} as CSV`, 'export.dataset', { name, format: 'csv' }),
  ];
}

export function listRunExports({ id, outputs }: RunSummary): MenuItem[] {
  return [
    createSaveItem('Save the whole result as Excel', 'export.result', { id }),
    ...outputs.flatMap((output) => listDatasetExports(`run:${id}/${output}`, `Save the ${output}`)),
  ];
}
