/** The page's export operations. */
import { downloadPartBytes, type ExportOperation } from '../../contract/export-operations.ts';
import type { Handlers } from '../handlers.ts';
import type { Workspace } from '../workspace.ts';
import { exportChart, exportResult, exportTable } from './operations.ts';

export function createExportHandlers(getWorkspace: () => Workspace): Handlers<ExportOperation> {
  return {
    async 'export.dataset'(request) {
      const { offloader, downloads } = getWorkspace();
      return downloads.add(await offloader.call('exportDataset', request));
    },
    'export.readPart': ({ download, start }) => getWorkspace().downloads.read(download, start, downloadPartBytes),
    'export.result': ({ id }) => exportResult(getWorkspace(), id),
    'export.table': ({ table, format }) => exportTable(table, format),
    'export.chart': ({ chart, format }) => exportChart(chart, format),
  };
}
