/**
 * A model stores a copy of its `datafile`, which is updated when that file is imported as a dataset or the import is
 * undone.
 */
import { win32 } from 'node:path';
import type { Companion, ModelSource } from '../../contract/data.ts';
import type { Dataset } from '../../project/datasets.ts';
import { hashBytes } from '../../project/hashes.ts';
import type { Model } from '../../project/models.ts';
import type { Project } from '../../project/project.ts';
import { readModelSource } from './files.ts';
import { isRelated } from './similarity.ts';

/** The key in `source.files` of a file that the model names, possibly without its extension. */
export function findCompanionPath(
  { files }: ModelSource,
  companion: Companion<unknown> | undefined,
): string | undefined {
  return companion && Object.keys(files).find((path) => [path, path.replace(/\.\w+$/, '')].includes(companion.name));
}

interface StoredDatafile extends Model {
  readonly path: string;
  readonly hash: string;
}

function loadStoredDatafile({ models }: Project, id: number): StoredDatafile | undefined {
  const { name, source } = models.load(id);
  const path = findCompanionPath(source, source.datafile);
  return path === undefined ? undefined : { name, source, path, hash: hashBytes(source.files[path]) };
}

function listStoredDatafiles(project: Project): StoredDatafile[] {
  const { models } = project;
  return models.list().flatMap(({ name }) => loadStoredDatafile(project, models.findLatestId(name) as number) ?? []);
}

/** The model with the datafile of `donor`, and its own text. */
function replaceDatafile({ name, source, path }: StoredDatafile, replacement: ModelSource): Model {
  return {
    name,
    source: { ...source, files: { ...source.files, [path]: replacement.files[path] }, datafile: replacement.datafile },
  };
}

/**
 * The next version of each model whose datafile the imported file is a newer copy of: one that holds the dataset's previous
 * file, or a file of the same name with related series. Nothing is saved.
 */
export async function readNewerDatafiles(
  project: Project,
  { original, importRecord }: Dataset,
  previousFileHash: string | undefined,
): Promise<Model[]> {
  const updated: Model[] = [];
  for (const stored of listStoredDatafiles(project)) {
    const { source, path, hash } = stored;
    const hasSameName = win32.basename(path).toLowerCase() === original?.name.toLowerCase();
    if (!original || hash === importRecord?.fileHash || !(hasSameName || hash === previousFileHash)) continue;
    const files = new Map([...Object.entries(source.files), [path, original.bytes] as const]);
    const newer = await readModelSource({ name: source.name, bytes: Buffer.from(source.text) }, (name) =>
      files.get(name),
    );
    const [before, after] = [source.datafile?.content, newer.datafile?.content];
    const isCopy = hash === previousFileHash || !before || (after && isRelated(before, after));
    if (isCopy && findCompanionPath(newer, newer.datafile) === path) updated.push(replaceDatafile(stored, newer));
  }
  return updated;
}

export function saveDatafileChange({ models }: Project, model: Model, description: string): void {
  models.save(model, { description, isEdited: models.listVersions(model.name).at(-1)?.isEdited ?? false });
}

/** When a dataset goes back from one file to another, so does each model that holds the first as its datafile. */
export function restoreDatafiles(project: Project, fromHash: string | undefined, toHash: string | undefined): void {
  if (fromHash === toHash) return;
  for (const stored of listStoredDatafiles(project).filter(({ hash }) => hash === fromHash)) {
    const others = project.models
      .listVersions(stored.name)
      .flatMap(({ id }) => loadStoredDatafile(project, id) ?? [])
      .filter(({ path, hash }) => path === stored.path && hash !== fromHash);
    const replacement = others.findLast(({ hash }) => hash === toHash) ?? others.at(-1);
    if (replacement)
      saveDatafileChange(project, replaceDatafile(stored, replacement.source), `Restored an earlier ${stored.path}.`);
  }
}
