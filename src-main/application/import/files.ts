/** Users' files as datasets and models, before they are saved. */
import { readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, parse, resolve, sep } from 'node:path';
import type { ModelSource, NamedBytes } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { ImportSettings } from '../../contract/import-settings.ts';
import { isFile, readUserFile } from '../../formats/disk.ts';
import { readDataset } from '../../formats/read-dataset.ts';
import type { CompanionFinder } from '../../formats/read-model.ts';
import type { Dataset } from '../../project/datasets.ts';
import type { Model } from '../../project/models.ts';

export function isModelFile(path: string): boolean {
  return /\.(mod|dyn)$/i.test(path);
}

/** The default name of a data file's dataset. */
export function getDatasetName(fileName: string): string {
  return parse(fileName.replace(/\.gz$/i, '')).name;
}

export async function readDatasetFromFile(
  file: NamedBytes,
  name = getDatasetName(file.name),
  settings?: ImportSettings,
): Promise<Dataset> {
  return { name, original: file, ...(await readDataset(file, settings)) };
}

/** Imports the model language on first use, since most commands read no model. */
export async function readModelSource(file: NamedBytes, findCompanion: CompanionFinder): Promise<ModelSource> {
  return (await import('../../formats/read-model.ts')).readModel(file, findCompanion);
}

/** A model written on Windows may name its files with backslashes. */
const normalizeSeparators = (path: string): string => path.replaceAll('\\', '/');

/** MATLAB matches the name of a program by case on every system, so `Mean.m` does not replace `mean`. */
const isProgram = (path: string, isConfined: boolean): boolean => isConfined && path.endsWith('.m');

/** `files[0]` is the model. The files that it refers to are matched by base name, ignoring directories. */
export async function readModelFromFiles(
  files: readonly NamedBytes[],
  name = parse(files[0].name).name,
  findStored?: CompanionFinder,
): Promise<Model> {
  const findCompanion = (requestedPath: string, isConfined = false): Uint8Array | undefined => {
    const requestedName = basename(normalizeSeparators(requestedPath));
    // A model written on Windows may name its files in another case.
    const matchesIgnoringCase = (file: NamedBytes): boolean =>
      !isProgram(requestedPath, isConfined) && file.name.toLowerCase() === requestedName.toLowerCase();
    const found = files.find((file) => file.name === requestedName) ?? files.find(matchesIgnoringCase);
    return found?.bytes ?? findStored?.(requestedPath);
  };
  return { name, source: await readModelSource(files[0], findCompanion) };
}

/** The files that the model refers to are resolved relative to its directory. */
export async function readModelFromPath(
  path: string,
  name = parse(path).name,
  findStored?: CompanionFinder,
): Promise<Model> {
  const { getImplicitPrograms } = await import('../../econometrics/dsge/language/companions.ts');
  // A program that the model does not name is not taken from the project, so that deleting it has an effect.
  const implicitPrograms = Object.values(getImplicitPrograms(basename(path))).flat();
  const findCompanion = (requestedPath: string, isConfined = false): Uint8Array | undefined => {
    const companion = resolve(dirname(path), normalizeSeparators(requestedPath));
    const hasExactCase = (): boolean => readdirSync(dirname(companion)).includes(basename(companion));
    const isFound = isFile(companion) && (!isProgram(requestedPath, isConfined) || hasExactCase());
    if (!isFound) return implicitPrograms.includes(requestedPath) ? undefined : findStored?.(requestedPath);
    // A symbolic link may lead out of the directory.
    const isInside = (): boolean => realpathSync(companion).startsWith(join(realpathSync(dirname(path)), sep));
    if (!isConfined || isInside()) return readUserFile(companion).bytes;
    if (!implicitPrograms.includes(requestedPath)) return undefined;
    throw new AnalysisError({
      code: 'missing-companion',
      message: `${requestedPath} is a link to a file outside the model's directory, which is not read.`,
      remedy: 'Replace the link with a copy of the file.',
      place: { file: requestedPath },
    });
  };
  return { name, source: await readModelSource(readUserFile(path), findCompanion) };
}

export function requireNoSettings(settings: ImportSettings, reference: string): void {
  if (Object.keys(settings).length === 0) return;
  throw new AnalysisError({
    code: 'invalid-option',
    message: `Import settings apply to data files, and "${reference}" is not one.`,
    remedy: 'Leave them out.',
  });
}
