/** All that precedes a run and grows with its data: loading and hashing the inputs, and building the job. */
import { loadAnalysis } from '../../analyses/catalogue.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { Request } from '../../contract/operations.ts';
import { packJob, type JobPayload } from '../../jobs/packed-job.ts';
import type { InputContext } from '../input-context.ts';
import {
  createJob,
  loadStoredPlan,
  planRun,
  planRunUpdate,
  type PlannedDataset,
  type RunPlan,
  type UnsavedRun,
} from './plan.ts';
import { requireMatchingDrawsModel } from './posterior-draws.ts';
import { linkPreviousRound } from './previous-round.ts';

export interface PreparedRun {
  readonly plan: UnsavedRun;
  readonly job: JobPayload;
}

interface PreparationContext extends InputContext {
  /** If true, the result holds no frame, so that the main thread never copies or traverses one. */
  readonly isThread: boolean;
}

function prepareRun({ project, isThread }: PreparationContext, plan: RunPlan): PreparedRun {
  const job = createJob(plan);
  if (!isThread) return { plan, job };
  const datasets = Array.from(plan.datasets, ([reference, dataset]): [string, PlannedDataset] => {
    const { name, id } = dataset;
    return [reference, id === undefined ? project.datasets.stage(dataset) : { name, id }];
  });
  return { plan: { ...plan, datasets: new Map(datasets) }, job: packJob(job) };
}

/** @param request.replaces A run of the same analysis, of which this one is to count as the update. */
export async function prepareNewRun(
  context: PreparationContext,
  { replaces, ...request }: Request<'run.start'> & { replaces?: number },
): Promise<PreparedRun> {
  const { project, resolver } = context;
  const plan = await planRun(request, resolver);
  await requireMatchingDrawsModel(project, plan);
  if (replaces !== undefined && project.runs.getSummary(replaces).analysis !== plan.analysis) {
    throw new AnalysisError({
      code: 'cannot-replace',
      message: `Run ${replaces} is not a run of ${plan.analysis}, so this one cannot replace it.`,
      remedy: 'Name a run of the same analysis, or none.',
    });
  }
  return prepareRun(context, linkPreviousRound(project, { ...plan, replaces }));
}

export async function prepareUpdate(context: PreparationContext, id: number): Promise<PreparedRun> {
  const { project } = context;
  await loadAnalysis(project.runs.getSummary(id).analysis);
  const plan = linkPreviousRound(project, await planRunUpdate(project, id), { overrides: true });
  await requireMatchingDrawsModel(project, plan);
  return prepareRun(context, plan);
}

export async function prepareResumption(context: PreparationContext, id: number): Promise<PreparedRun> {
  const plan = loadStoredPlan(context.project, id);
  await loadAnalysis(plan.analysis);
  return prepareRun(context, plan);
}

/** Saves and stages nothing. */
export async function preparePreview(
  { resolver, isThread }: PreparationContext,
  request: Request<'run.preview'>,
): Promise<JobPayload> {
  const job = createJob(await planRun(request, resolver));
  return isThread ? packJob(job) : job;
}
