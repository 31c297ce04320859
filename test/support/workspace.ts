import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { importFile, type ImportRequest } from '../../src-main/application/import/import-path.ts';
import { Workspace } from '../../src-main/application/workspace.ts';
import type { Request } from '../../src-main/contract/operations.ts';
import { Project } from '../../src-main/project/project.ts';
import { createTempDirectory } from './cli.ts';
import { createLocalLauncher } from './project.ts';

/** A workspace as the command line has it, with its workers in this process. */
export function createWorkspace(project = Project.createInMemory(), onTask?: (key: string) => void) {
  return new Workspace(project, {
    launcher: createLocalLauncher(onTask),
    workers: 1,
    readsPaths: true,
    previews: false,
    notify: () => undefined,
  });
}

/** A workspace that is closed when the test ends, with a directory for its input files. */
export function openWorkspace(project = Project.createInMemory(), onTask?: (key: string) => void) {
  const [workspace, directory] = [createWorkspace(project, onTask), createTempDirectory()];
  onTestFinished(() => workspace.close());

  function writeInput(fileName: string, contents: string | Uint8Array) {
    writeFileSync(join(directory, fileName), contents);
    return join(directory, fileName);
  }

  const importInput = (fileName: string, contents: string | Uint8Array, request?: ImportRequest) =>
    importFile(workspace, writeInput(fileName, contents), request);

  /** By column name. */
  async function readValues(name: string) {
    const { columns } = (await workspace.resolver.loadDataset(name)).frame;
    return Object.fromEntries(columns.map((column) => [column.name, [...column.values]]));
  }

  async function runToEnd(request: Omit<Request<'run.start'>, 'options'> & { options?: Record<string, unknown> }) {
    const outcome = await (await workspace.start({ options: {}, ...request })).end;
    if (outcome.status !== 'done') throw new Error(JSON.stringify(outcome));
    return outcome.result as any;
  }

  async function updateAll() {
    await workspace.round.start();
    return workspace.round.getStatus().steps;
  }

  return { workspace, project, writeInput, importInput, readValues, runToEnd, updateAll };
}
