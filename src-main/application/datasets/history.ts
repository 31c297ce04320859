/**
 * The version history of a dataset. Saved versions are immutable, so an undo saves an earlier one again as the newest.
 */
import type { HistoryEntry } from '../../contract/data-operations.ts';
import { transformTitles } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { DatasetSummary } from '../../contract/project.ts';
import { suggestName } from '../../contract/suggestions.ts';
import { requireLatestVersion } from '../../project/conflict.ts';
import type { Dataset, DatasetVersion, StagedDataset } from '../../project/datasets.ts';
import type { Project } from '../../project/project.ts';
import { restoreDatafiles } from '../import/datafiles.ts';
import { findRestoreTarget } from '../items/undo-target.ts';

/** The last note of a restored version. Projects hold it, and the history reads it back: keep its wording. */
const restorationPattern = /^Version (\d+) restores version (\d+)\.$/;

const removeRestorationNotes = (notes: readonly string[]): string[] =>
  notes.filter((note) => !restorationPattern.test(note));

export function saveDataset({ datasets }: Project, dataset: Dataset | StagedDataset): DatasetSummary {
  return datasets.getSummary(datasets.save({ ...dataset, notes: removeRestorationNotes(dataset.notes) }));
}

/**
 * Stages the next version of a dataset, and then calls `save` in a transaction.
 * @throws {AnalysisError} If `baseVersion` is no longer the latest.
 */
export function commitNextVersion<T>(
  project: Project,
  dataset: Dataset,
  baseVersion: number,
  save: (staged: StagedDataset) => T,
): T {
  const { datasets } = project;
  const staged = datasets.stage(dataset);
  return project.transaction(() => {
    const latestVersion = datasets.listVersions(dataset.name).at(-1)?.version;
    requireLatestVersion(`The dataset "${dataset.name}"`, baseVersion, latestVersion);
    return save(staged);
  });
}

function listDatasetVersions({ datasets }: Project, name: string): DatasetVersion[] {
  const versions = datasets.listVersions(name);
  if (versions.length > 0) return versions;
  throw new AnalysisError({
    code: 'no-such-dataset',
    message: `The project has no dataset "${name}".`,
    remedy: suggestName(name, datasets.listNames()),
  });
}

function findRestoredVersion({ version, notes }: DatasetVersion): number | undefined {
  const [, ownVersion, source] = restorationPattern.exec(notes.at(-1) ?? '') ?? [];
  return Number(ownVersion) === version && Number(source) < version ? Number(source) : undefined;
}

/** @throws {AnalysisError} If the project has no dataset of this name. */
export function getLatestVersion(project: Project, name: string): DatasetVersion {
  return listDatasetVersions(project, name).at(-1) as DatasetVersion;
}

/** With no `version`, undoes the latest change that is not undone yet. */
export function restoreDataset(project: Project, name: string, version?: number): DatasetSummary {
  const { datasets } = project;
  const { latest, target, undoVersion } = findRestoreTarget(name, listDatasetVersions(project, name), version);
  if (target === latest) return datasets.getSummary(latest.id);
  const notes = [
    ...removeRestorationNotes(target.notes),
    `Version ${latest.version + 1} restores version ${target.version}.`,
  ];
  return commitNextVersion(project, { ...datasets.load(target.id), notes }, latest.version, (staged) => {
    restoreDatafiles(project, datasets.getImportRecord(latest.id)?.fileHash, staged.importRecord?.fileHash);
    return datasets.getSummary(datasets.save(staged, undoVersion));
  });
}

function describeChange({ datasets }: Project, current: DatasetVersion, before: DatasetVersion | undefined): string {
  if (!before) return ['The first version.', ...current.notes].join(' ');
  const source = findRestoredVersion(current);
  if (source) return `Restored version ${source}.`;
  const [notes, earlier] = [current, before].map((each) => removeRestorationNotes(each.notes));
  const isAppended = earlier.every((note, i) => note === notes[i]);
  const added = isAppended ? notes.slice(earlier.length) : notes.filter((note) => !earlier.includes(note));
  if (added.length > 0) return added.join(' ');
  const previousTransforms = new Map(
    datasets.getSummary(before.id).columns.map(({ name, transform = 'level' }) => [name, transform]),
  );
  const transformed = datasets
    .getSummary(current.id)
    .columns.flatMap(({ name, transform = 'level' }) =>
      previousTransforms.has(name) && previousTransforms.get(name) !== transform
        ? [`Transformation of ${name}: ${transformTitles[transform]}.`]
        : [],
    );
  return transformed.join(' ') || 'Saved again, with other numbers.';
}

/** The oldest first. */
export function listDatasetHistory(project: Project, name: string): HistoryEntry[] {
  return listDatasetVersions(project, name).map((each, i, all) => ({
    version: each.version,
    created: each.created,
    change: describeChange(project, each, all[i - 1]),
  }));
}
