/** The import settings that a newer copy inherits from its dataset. */
import type { Frame, NamedBytes } from '../../contract/data.ts';
import type { ImportSettings } from '../../contract/import-settings.ts';
import { readWithPreview } from '../../formats/read-dataset.ts';
import { hashFrame } from '../../project/hashes.ts';
import type { Project } from '../../project/project.ts';
import { loadImportedBase } from '../datasets/derivation.ts';

/** Covers dates, names and numbers, without the transformations that the user has chosen since. */
function hashValues(frame: Frame): string {
  return hashFrame({ ...frame, columns: frame.columns.map(({ name, values }) => ({ name, values })) });
}

/** Format 1 stored a workbook but not which sheet was read: it is the one that gives the stored values. */
async function findImportedSheet(workbook: NamedBytes, imported: Frame): Promise<ImportSettings> {
  const expectedHash = hashValues(imported);
  const { preview, dataset } = await readWithPreview(workbook);
  if (dataset && hashValues(dataset.frame) === expectedHash) return {};
  for (const { value: sheet } of preview.alternatives.sheet ?? []) {
    const frame = (await readWithPreview(workbook, { sheet })).dataset?.frame;
    if (frame && hashValues(frame) === expectedHash) return { sheet };
  }
  return {};
}

/** Empty if the project has no dataset of this name. A vintage date belongs to one file, and is left out. */
export async function getReusedSettings(project: Project, name: string): Promise<ImportSettings> {
  const { datasets } = project;
  const id = datasets.findLatestId(name);
  if (id === undefined) return {};
  const { settings, fileName = '', fileHash } = datasets.getImportRecord(id) ?? {};
  if (settings) return Object.fromEntries(Object.entries(settings).filter(([key]) => key !== 'vintageDate'));
  if (!fileHash || !/\.(xls[xmb]?|ods)$/i.test(fileName)) return {};
  const workbook = { name: fileName, bytes: datasets.loadOriginal(fileHash) };
  return findImportedSheet(workbook, loadImportedBase(project, datasets.load(id)).frame);
}
