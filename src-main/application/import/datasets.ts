/** Importing data that have been read: what would change, and saving it as one transaction and one undo step. */
import { toFailure } from '../../contract/errors.ts';
import type { DatasetSummary } from '../../contract/project.ts';
import type { ColumnMatches, ImportChoices, ImportComparison } from '../../contract/upload-operations.ts';
import { requireLatestVersion } from '../../project/conflict.ts';
import { recordOriginalFile, type Dataset } from '../../project/datasets.ts';
import type { Model } from '../../project/models.ts';
import type { Project } from '../../project/project.ts';
import { isSpecification } from '../../series/mixed-frequency/specification.ts';
import { saveDataset } from '../datasets/history.ts';
import { createNewerCopy, createWithSpecification, createWithVintages, type NextVersion } from './newer-copies.ts';
import { loadImportedBase } from '../datasets/derivation.ts';
import { filterApplicableMatches, listUnsharedColumns, suggestColumnMatches } from './column-matches.ts';
import { readNewerDatafiles, saveDatafileChange } from './datafiles.ts';
import { findSimilarDatasets, findSpecifiedDatasets } from './similarity.ts';

export interface ImportPlan extends NextVersion {
  /** The latest version when the plan was made; undefined for a new dataset. */
  readonly baseVersion: number | undefined;
  /** The next versions of the models whose `datafile` the file is. */
  readonly models: readonly Model[];
}

function loadLatest({ datasets }: Project, name: string): Dataset | undefined {
  const id = datasets.findLatestId(name);
  return id === undefined ? undefined : datasets.load(id);
}

/** The matches of the dataset's last import that apply to a file. */
export function getReusedMatches({ datasets }: Project, { name, frame }: Dataset): ColumnMatches {
  const id = datasets.findLatestId(name);
  return filterApplicableMatches((id && datasets.getImportRecord(id)?.columnMatches) || [], frame);
}

/** The dated dataset under whose name a specification is imported; undefined for any other import. */
function loadSpecificationTarget(project: Project, file: Dataset, choices: ImportChoices): Dataset | undefined {
  if (choices.replace || !isSpecification(file.frame)) return undefined;
  const latest = loadLatest(project, choices.name ?? file.name);
  return latest?.frame.frequency === 'undated' ? undefined : latest;
}

function createNextVersion(project: Project, file: Dataset, choices: ImportChoices): NextVersion {
  if (choices.addVintages) return createWithVintages(project, file, choices);
  if (project.datasets.findLatestId(file.name) === undefined) return { dataset: file, changes: [] };
  if (choices.replace) {
    const note = `The file replaces "${file.name}", without its formulas, edits and transformations.`;
    return { dataset: { ...file, notes: [...file.notes, note] }, changes: [note] };
  }
  const matches = choices.columnMatches ?? getReusedMatches(project, file);
  return createNewerCopy(project, file, loadLatest(project, file.name) as Dataset, matches);
}

/**
 * Plans an import. Nothing is saved.
 * @param read The data read with `choices.settings`, named after the dataset or, for `addVintages`, after the file.
 * @throws {AnalysisError} If the file cannot be imported with these choices.
 */
export async function planImport(project: Project, read: Dataset, choices: ImportChoices): Promise<ImportPlan> {
  const { datasets } = project;
  const file = recordOriginalFile({
    ...read,
    importRecord: { ...read.importRecord, settings: choices.settings ?? {} },
  });
  const specified = loadSpecificationTarget(project, file, choices);
  const next = specified
    ? createWithSpecification(project, file, specified)
    : createNextVersion(project, file, choices);
  const latest = datasets.listVersions(next.dataset.name).at(-1);
  const previousFileHash = latest && !choices.replace ? datasets.getImportRecord(latest.id)?.fileHash : undefined;
  const models = choices.addVintages || specified ? [] : await readNewerDatafiles(project, file, previousFileHash);
  const modelChanges = models.map(({ name }) => `The model "${name}" takes this file as its datafile.`);
  return { ...next, baseVersion: latest?.version, models, changes: [...next.changes, ...modelChanges] };
}

export function saveImport(project: Project, { dataset, base, baseVersion, models }: ImportPlan): DatasetSummary {
  const { datasets } = project;
  return project.transaction(() => {
    const latestVersion = datasets.listVersions(dataset.name).at(-1)?.version;
    requireLatestVersion(`The dataset "${dataset.name}"`, baseVersion, latestVersion);
    for (const model of models)
      saveDatafileChange(project, model, `Took ${dataset.importRecord?.fileName} as its datafile.`);
    const derivation =
      base && dataset.derivation
        ? { ...dataset.derivation, base: datasets.saveBaseSnapshot(base) }
        : dataset.derivation;
    return saveDataset(project, { ...dataset, derivation });
  });
}

function compareColumns(
  project: Project,
  file: Dataset,
  { addVintages, replace, columnMatches }: ImportChoices,
): Pick<ImportComparison, 'missingColumns' | 'newColumns' | 'columnMatches'> {
  const latest = addVintages || replace || isSpecification(file.frame) ? undefined : loadLatest(project, file.name);
  if (!latest) return { missingColumns: [], newColumns: [], columnMatches: [] };
  const previous = loadImportedBase(project, latest).frame;
  const reused = getReusedMatches(project, file);
  const suggested = suggestColumnMatches(file.frame, previous).filter((match) =>
    reused.every(
      ({ datasetColumn, fileColumn }) => datasetColumn !== match.datasetColumn && fileColumn !== match.fileColumn,
    ),
  );
  return {
    missingColumns: listUnsharedColumns(previous, file.frame).map(({ name }) => name),
    newColumns: listUnsharedColumns(file.frame, previous).map(({ name }) => name),
    columnMatches: columnMatches ?? [...reused, ...suggested],
  };
}

/** What `planImport` and `saveImport` would do. With no `choices.columnMatches`, it proposes them. */
export async function compareImport(
  project: Project,
  file: Dataset,
  choices: ImportChoices,
): Promise<ImportComparison> {
  const isNew = !choices.addVintages && project.datasets.findLatestId(file.name) === undefined;
  const comparison = {
    ...compareColumns(project, file, choices),
    similarDatasets: isNew ? findSimilarDatasets(project, file.frame) : [],
    specifiedDatasets: isNew && isSpecification(file.frame) ? findSpecifiedDatasets(project, file.frame) : [],
  };
  // A new dataset changes nothing but a model's datafile, so the file need not be hashed where there is no model.
  if (isNew && project.models.list().length === 0) return { ...comparison, changes: [] };
  try {
    const { changes } = await planImport(project, file, { ...choices, columnMatches: comparison.columnMatches });
    return { ...comparison, changes };
  } catch (error) {
    return { ...comparison, changes: [], failure: toFailure(error) };
  }
}
