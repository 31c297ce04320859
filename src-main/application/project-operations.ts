/** The page's operations on the open project. */
import type { modelRequestSchemas } from '../contract/model-operations.ts';
import type { Operation } from '../contract/operations.ts';
import type { Project } from '../project/project.ts';
import { createDatasetHandlers } from './datasets/handlers.ts';
import { createExportHandlers } from './export/handlers.ts';
import type { Handlers } from './handlers.ts';
import { loadExampleDataset, loadExampleModel, listExampleNames } from './import/examples.ts';
import { nameExampleDataset, nameExampleModel } from './import/input-names.ts';
import { createReportHandlers } from './reports/operations.ts';
import { createRoundHandlers } from './runs/round-operations.ts';
import type { Workspace } from './workspace.ts';

type ProjectOperation = Exclude<
  Operation,
  `app.${string}` | `analyses.${string}` | `project.${string}` | `upload.${string}` | keyof typeof modelRequestSchemas
>;

/** Adds the examples that the project lacks or has changed, and returns the names of all. */
export async function addExamples(project: Project, references: readonly string[]): Promise<string[]> {
  const names = [];
  for (const reference of references) {
    if (listExampleNames('models').includes(reference)) {
      const model = nameExampleModel(project, await loadExampleModel(reference));
      if (project.models.findLatestId(model.name) === undefined) project.models.save(model);
      names.push(model.name);
    } else {
      const dataset = nameExampleDataset(project, await loadExampleDataset(reference));
      if (project.datasets.findLatestId(dataset.name) === undefined) project.datasets.save(dataset);
      names.push(dataset.name);
    }
  }
  return names;
}

/** @param changed Wraps a value that an operation returns after changing the project. */
export function createProjectHandlers(
  getWorkspace: () => Workspace,
  notifyChanged: <T>(value: T) => T,
): Handlers<ProjectOperation> {
  return {
    ...createDatasetHandlers(getWorkspace, notifyChanged),
    ...createExportHandlers(getWorkspace),
    ...createRoundHandlers(getWorkspace, notifyChanged),
    ...createReportHandlers(getWorkspace, notifyChanged),
    async 'examples.add'({ references }) {
      return notifyChanged(await addExamples(getWorkspace().project, references));
    },
    async 'run.start'(request) {
      return { id: (await getWorkspace().start(request)).id };
    },
    'run.preview': (request) => getWorkspace().runPreviewer.computeResult(request),
    async 'run.cancel'({ id }) {
      await getWorkspace().cancel(id);
      return null;
    },
    async 'run.resume'({ id }) {
      await getWorkspace().resume(id);
      return null;
    },
    'scenario.fit': (request) => getWorkspace().scenarioPreview.fit(request),
    'scenario.project': (request) => getWorkspace().scenarioPreview.project(request),
    'run.result': ({ id }) => getWorkspace().getResult(id) ?? null,
  };
}
