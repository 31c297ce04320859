import type { RoundOperation } from '../../contract/round-operations.ts';
import { deleteItem, renameItem, restoreItem } from '../items/operations.ts';
import type { Handlers } from '../handlers.ts';
import { dropInheritedRound } from './previous-round.ts';
import type { Workspace } from '../workspace.ts';

/** @param changed Wraps a value that an operation returns after changing the project. */
export function createRoundHandlers(
  getWorkspace: () => Workspace,
  notifyChanged: <T>(value: T) => T,
): Handlers<RoundOperation> {
  return {
    'round.status': () => getWorkspace().round.loadStatus(),
    async 'round.update'({ runs }) {
      const { round } = getWorkspace();
      await round.loadStatus(runs);
      void round.start(runs);
      return notifyChanged(null);
    },
    async 'round.stop'() {
      await getWorkspace().round.stop();
      return null;
    },
    async 'round.replace'({ run, ...request }) {
      const { analysis } = getWorkspace().project.runs.getSummary(run);
      const options = dropInheritedRound(getWorkspace().project, request.options, run);
      return { id: (await getWorkspace().start({ analysis, ...request, options }, run)).id };
    },
    'export.script': () => getWorkspace().offloader.call('exportScript', undefined),
    'item.rename': ({ item, name }) => notifyChanged(renameItem(getWorkspace().project, item, name)),
    'item.duplicate': async (request) => notifyChanged(await getWorkspace().offloader.call('duplicateItem', request)),
    'item.delete': async ({ item }) => notifyChanged(await deleteItem(getWorkspace(), item)),
    'deleted.list': () => getWorkspace().project.lifecycle.listDeleted(),
    'deleted.restore': (criteria) => notifyChanged(restoreItem(getWorkspace().project, criteria)),
    async 'deleted.purge'() {
      const workspace = getWorkspace();
      await workspace.withExclusiveAccess(() => workspace.offloader.callExclusively('purge', undefined));
      return notifyChanged(workspace.project.lifecycle.listDeleted());
    },
    'pruning.plan': (request) => getWorkspace().offloader.call('planPruning', request, { forceThread: true }),
    async 'pruning.apply'(request) {
      const workspace = getWorkspace();
      return notifyChanged(
        await workspace.withExclusiveAccess(() => workspace.offloader.callExclusively('prune', request)),
      );
    },
  };
}
