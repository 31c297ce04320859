/** Saving, undoing and restoring the versions of a model, and storing its drafts. */
import type { HistoryEntry } from '../../contract/data-operations.ts';
import type { Request } from '../../contract/operations.ts';
import type { ModelSummary } from '../../contract/project.ts';
import { requireLatestVersion } from '../../project/conflict.ts';
import type { ModelVersion } from '../../project/models.ts';
import type { Project } from '../../project/project.ts';
import { findRestoreTarget } from '../items/undo-target.ts';

/** @throws {AnalysisError} If the project has no model of this name. */
function listVersions({ models }: Project, name: string): ModelVersion[] {
  return models.listVersions(models.getSummary(name).name);
}

/** @throws {AnalysisError} If the model has been saved since `baseVersion`. */
export function saveModelText(
  project: Project,
  { name, text, baseVersion, draftId }: Request<'model.save'>,
): ModelSummary {
  const { models } = project;
  return project.transaction(() => {
    const id = models.findLatestId(name);
    const latest = id === undefined ? undefined : models.load(id);
    requireLatestVersion(`The model "${name}"`, baseVersion, latest?.version);
    const source = { name: `${name}.mod`, files: {}, ...latest?.source, text };
    models.save({ name, source }, { description: 'Saved from the editor.', isEdited: true });
    if (draftId !== undefined) models.removeDraft(draftId);
    return models.getSummary(name);
  });
}

/** Adds a draft that replaces `draftId`. Two editors that started from one draft therefore end with one each. */
export function storeModelDraft(
  project: Project,
  { name, text, baseVersion, draftId }: Request<'model.storeDraft'>,
): number {
  return project.transaction(() => {
    const { target: base } = findRestoreTarget(name, listVersions(project, name), baseVersion);
    if (draftId !== undefined) project.models.removeDraft(draftId);
    return project.models.addDraft(base.id, text);
  });
}

/** With no `version`, undoes the latest change that is not undone yet. */
export function restoreModel(project: Project, name: string, version?: number): ModelSummary {
  const { models } = project;
  return project.transaction(() => {
    const { latest, target, undoVersion } = findRestoreTarget(name, listVersions(project, name), version);
    const change = { description: `Restored version ${target.version}.`, isEdited: target.isEdited, undoVersion };
    if (target !== latest) models.save(models.load(target.id), change);
    return models.getSummary(name);
  });
}

/** The oldest first. */
export function listModelHistory(project: Project, name: string): HistoryEntry[] {
  return listVersions(project, name).map(({ version, created, description }) => ({
    version,
    created,
    change: description || 'Saved or imported.',
  }));
}
