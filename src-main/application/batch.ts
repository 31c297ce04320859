/** The command line's entry to the application: opens a project for one command, and closes it afterwards. */
import { existsSync, rmSync } from 'node:fs';
import { describeAnalysis, loadAnalyses, loadAnalysis } from '../analyses/catalogue.ts';
import type { AnalysisDescription } from '../contract/catalogue.ts';
import type { AppEvent } from '../contract/operations.ts';
import { createParentDirectory } from '../formats/disk.ts';
import { Project } from '../project/project.ts';
import { getDefaultWorkerCount, nodeLauncher } from './installation.ts';
import { Workspace } from './workspace.ts';

export { isFile, isDirectory, readUserFile, writeUserFile } from '../formats/disk.ts';
export { decodeText } from '../formats/text.ts';

export interface BatchSettings {
  /** The project file's path. Default: an in-memory project, which is discarded. */
  readonly project?: string;
  readonly create?: boolean;
  readonly workers?: number;
  notify?(event: AppEvent): void;
}

function isEmptyProject({ datasets, models, runs }: Project): boolean {
  try {
    return datasets.listNames().length + models.list().length + runs.list().length === 0;
  } catch {
    // A project that cannot be read must still be closed, and not be removed.
    return false;
  }
}

/** A project that this call created is removed again if nothing was put in it. */
export async function withWorkspace<T>(
  settings: BatchSettings,
  work: (workspace: Workspace) => T | Promise<T>,
): Promise<T> {
  const { project: path, create = false } = settings;
  const isNew = path !== undefined && create && !existsSync(path);
  if (isNew) createParentDirectory(path);
  const project = path === undefined ? Project.createInMemory() : Project.open(path, { create });
  const workspace = new Workspace(project, {
    launcher: nodeLauncher,
    workers: settings.workers ?? getDefaultWorkerCount(),
    readsPaths: true,
    previews: false,
    notify: settings.notify ?? (() => undefined),
  });
  try {
    await loadAnalyses(project.runs.listAnalysisIds());
    return await work(workspace);
  } finally {
    const isUnused = isNew && isEmptyProject(project);
    await workspace.close();
    if (isUnused) rmSync(path);
  }
}

export async function listAnalyses(): Promise<AnalysisDescription[]> {
  return (await loadAnalyses()).map(describeAnalysis);
}

export async function describeAnalysisById(id: string): Promise<AnalysisDescription> {
  return describeAnalysis(await loadAnalysis(id));
}
