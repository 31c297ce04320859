import { describeAnalysis, findAnalysis, loadAnalyses } from '../../src-main/analyses/catalogue.ts';
import { InputResolver } from '../../src-main/application/input-resolver.ts';
import { createJob, planRun } from '../../src-main/application/runs/plan.ts';
import type { Frame } from '../../src-main/contract/data.ts';
import { toFailure } from '../../src-main/contract/errors.ts';
import type { Result } from '../../src-main/contract/result.ts';
import { runInProcess } from '../../src-main/jobs/coordinator.ts';
import { Project } from '../../src-main/project/project.ts';

export const analyses = await loadAnalyses();

export interface TestCall {
  /** Frames, paths or `example:NAME`. */
  data?: Frame | string | readonly (Frame | string)[];
  /** A path or `example:NAME`. */
  model?: string;
  /** A model file's text. */
  modelText?: string;
  /** Datasets that options may name. */
  datasets?: Record<string, Frame>;
  options?: Record<string, unknown>;
  seed?: number;
}

/** The job that the service would give its workers. */
export async function createTestJob(analysis: string, call: TestCall) {
  const project = Project.createInMemory();
  const saveDataset = (name: string, frame: Frame) => (project.datasets.save({ name, frame, notes: [] }), name);
  for (const [name, frame] of Object.entries(call.datasets ?? {})) saveDataset(name, frame);
  const data = [call.data ?? []]
    .flat()
    .map((each, i) => (typeof each === 'string' ? each : saveDataset(`data ${i}`, each)));
  if (call.modelText !== undefined) {
    project.models.save({ name: 'test model', source: { name: 'test.mod', text: call.modelText, files: {} } });
  }
  const model = call.modelText === undefined ? call.model : 'test model';
  const request = { analysis, data, model, options: call.options ?? {}, seed: call.seed };
  const plan = await planRun(request, new InputResolver(project, { readsPaths: true })).finally(() => project.close());
  return createJob(plan);
}

/** Runs an analysis as the service would, in this process. */
export async function runAnalysis(analysis: string, call: TestCall) {
  const { result, outputs } = await runInProcess(await createTestJob(analysis, call));
  return { ...(result as Omit<Result, 'values'>), values: result.values as any, outputs };
}

export function getPreset(analysis: string, id?: string) {
  const { presets } = describeAnalysis(findAnalysis(analysis));
  return presets.find((preset) => id === undefined || preset.id === id)!;
}

/** The failure that the work ends in. Throws if it succeeds. */
export async function captureFailure(work: Promise<unknown> | (() => unknown)) {
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (error) {
    return toFailure(error);
  }
  throw new Error('Expected a failure, but the work succeeded.');
}
