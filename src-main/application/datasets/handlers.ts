/** The page's operations on datasets. */
import type { DataOperation } from '../../contract/data-operations.ts';
import type { Handlers } from '../handlers.ts';
import type { Offloader } from '../offload/offloader.ts';
import type { Workspace } from '../workspace.ts';
import { listDatasetHistory } from './history.ts';
import { listSteps } from './steps.ts';

export function createDatasetHandlers(
  getWorkspace: () => Workspace,
  notifyChanged: <T>(value: T) => T,
): Handlers<DataOperation | 'dataset.read' | 'dataset.setTransform'> {
  const offload: Offloader['call'] = (name, request) => getWorkspace().offloader.call(name, request);
  return {
    'dataset.derive': async (request) => notifyChanged((await offload('deriveDataset', request)).summary),
    'dataset.tryFormulas': (request) => offload('tryFormulas', request),
    'dataset.edit': async (request) => notifyChanged((await offload('editDataset', request)).summary),
    'dataset.setTransform': async (request) => notifyChanged(await offload('setTransform', request)),
    'dataset.steps': ({ name }) => listSteps(getWorkspace().project, name),
    'dataset.setSteps': async (request) => notifyChanged(await offload('setSteps', request)),
    'dataset.importSettings': ({ name }) => offload('getImportSettings', name),
    'dataset.rows': (request) => offload('readRows', request),
    'dataset.read': (request) => offload('readFrame', request),
    'dataset.history': ({ name }) => listDatasetHistory(getWorkspace().project, name),
    'dataset.restore': async (request) => notifyChanged(await offload('restoreDataset', request)),
    'dataset.schedule': (request) => offload('computeSchedule', request),
  };
}
