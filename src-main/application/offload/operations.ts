/**
 * The operations whose cost grows with the data. Each takes a context and plain data, and returns plain data, so that it
 * can run on any thread. One that saves must compute and stage its data first, and keep its transaction short.
 */
import type { Request } from '../../contract/operations.ts';
import type { Result } from '../../contract/result.ts';
import { unpackOutputs, type OutputsPayload } from '../../jobs/packed-job.ts';
import type { DatasetViewCache } from '../datasets/view-cache.ts';
import type { InputContext } from '../input-context.ts';

export interface OffloadContext extends InputContext {
  readonly viewCache: DatasetViewCache;
  /** Whether the operation's result passes to another thread. */
  readonly isThread: boolean;
}

/** The reads behind the grid and the chart. They have a thread of their own, so that they never wait for an edit. */
export const viewOperations = {
  readRows: async ({ viewCache }: OffloadContext, request: Request<'dataset.rows'>) => viewCache.loadRows(request),
  readFrame: async ({ viewCache }: OffloadContext, request: Request<'dataset.read'>) => viewCache.loadFrame(request),
};

/** Modules load on first use, so that neither a command nor a thread loads more than it runs. */
export const offloadedOperations = {
  ...viewOperations,
  deriveDataset: async (context: OffloadContext, request: Request<'dataset.derive'>) =>
    (await import('../datasets/operations.ts')).deriveDataset(context, request),
  tryFormulas: async (context: OffloadContext, request: Request<'dataset.tryFormulas'>) =>
    (await import('../datasets/operations.ts')).tryFormulas(context, request),
  editDataset: async (context: OffloadContext, request: Request<'dataset.edit'>) =>
    (await import('../datasets/operations.ts')).editDataset(context, request),
  setTransform: async (context: OffloadContext, request: Request<'dataset.setTransform'>) =>
    (await import('../datasets/operations.ts')).setTransform(context, request),
  computeSchedule: async (context: OffloadContext, request: Request<'dataset.schedule'>) =>
    (await import('../datasets/operations.ts')).computeSchedule(context, request),
  setSteps: async ({ project }: OffloadContext, request: Request<'dataset.setSteps'>) =>
    (await import('../datasets/steps.ts')).setSteps(project, request),
  updateDataset: async ({ project }: OffloadContext, name: string) =>
    (await import('../datasets/steps.ts')).updateDataset(project, name),
  restoreDataset: async ({ project }: OffloadContext, { name, version }: Request<'dataset.restore'>) =>
    (await import('../datasets/history.ts')).restoreDataset(project, name, version),
  describeVersionChanges: async ({ project }: OffloadContext, { used, newest }: { used: number; newest: number }) =>
    (await import('../datasets/differences.ts')).describeVersionChanges(project, used, newest),
  getImportSettings: async ({ project }: OffloadContext, name: string) =>
    (await import('../import/reused-settings.ts')).getReusedSettings(project, name),
  duplicateItem: async ({ project }: OffloadContext, { item, name }: Request<'item.duplicate'>) =>
    (await import('../items/operations.ts')).duplicateItem(project, item, name),
  exportDataset: async (context: OffloadContext, { name, format }: Request<'export.dataset'>) =>
    (await import('../export/operations.ts')).exportDataset(context, name, format),
  async exportScript({ project }: OffloadContext) {
    await (await import('../../analyses/catalogue.ts')).loadAnalyses(project.runs.listAnalysisIds());
    return (await import('../runs/replay-script.ts')).buildReplayScriptFiles(project);
  },
  writeFile: async (_context: OffloadContext, { path, bytes }: { path: string; bytes: Uint8Array }) =>
    (await import('../../formats/disk.ts')).writeUserFile(path, bytes),
  prepareNewRun: async (context: OffloadContext, request: Request<'run.start'> & { replaces?: number }) =>
    (await import('../runs/preparation.ts')).prepareNewRun(context, request),
  prepareUpdate: async (context: OffloadContext, run: number) =>
    (await import('../runs/preparation.ts')).prepareUpdate(context, run),
  prepareResumption: async (context: OffloadContext, run: number) =>
    (await import('../runs/preparation.ts')).prepareResumption(context, run),
  preparePreview: async (context: OffloadContext, request: Request<'run.preview'>) =>
    (await import('../runs/preparation.ts')).preparePreview(context, request),
  stageResult: (
    { project }: OffloadContext,
    { relatedRun, result, outputs }: { relatedRun?: number; result: Result; outputs: OutputsPayload },
  ) => project.runs.results.stage(relatedRun, result, unpackOutputs(outputs)),
  planPruning: ({ project }: OffloadContext, { keep }: Request<'pruning.plan'>) => project.lifecycle.planPruning(keep),
  prune: ({ project }: OffloadContext, { keep, runs }: Request<'pruning.apply'>) => project.lifecycle.prune(keep, runs),
  purge: ({ project }: OffloadContext) => project.purge(),
};

type Operations = typeof offloadedOperations;
export type OffloadedName = keyof Operations;
export type OffloadedRequest<Name extends OffloadedName> = Parameters<Operations[Name]>[1];
export type OffloadedResponse<Name extends OffloadedName> = Awaited<ReturnType<Operations[Name]>>;
