/** Importing a model file, possibly under a name that the project has already. */
import type { ModelSource } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { ModelSummary } from '../../contract/project.ts';
import type { CompanionFinder } from '../../formats/read-model.ts';
import { hashModel } from '../../project/hashes.ts';
import type { Model } from '../../project/models.ts';
import type { Project } from '../../project/project.ts';

function loadLatestSource({ models }: Project, name: string): ModelSource | undefined {
  const id = models.findLatestId(name);
  return id === undefined ? undefined : models.load(id).source;
}

/** Finds the files that came with the project's model `name`, for a new text that comes without them. */
export function createStoredFileFinder(project: Project, name: string): CompanionFinder {
  const source = loadLatestSource(project, name);
  const files = new Map(Object.entries(source?.files ?? {}).filter(([path]) => !path.includes('/hooks/')));
  return (path) => files.get(path);
}

/**
 * @param mayReplace Whether the file may become the next version of a model of its name.
 * @throws {AnalysisError} If it may not, and the project has another text or other files under that name.
 */
export function saveModelImport(project: Project, model: Model, mayReplace: boolean): ModelSummary {
  const { name, source } = model;
  return project.transaction(() => {
    const latest = loadLatestSource(project, name);
    if (latest && !mayReplace && hashModel(latest) !== hashModel(source)) {
      const edits = project.models.isEdited(name) ? ', with edits that were made in the project' : '';
      throw new AnalysisError({
        code: 'name-in-use',
        message: `The project has a model "${name}" already${edits}, and ${source.name} differs from it.`,
        remedy:
          'Choose another name (--name), or replace the model (--replace). Its history keeps the earlier version.',
      });
    }
    project.models.save(model);
    return project.models.getSummary(name);
  });
}
