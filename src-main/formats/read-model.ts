/** A model file together with the files that it names, since nothing that uses it later can reach the disk. */
import type { Companion, Frame, ModelSource, NamedBytes, SavedMode } from '../contract/data.ts';
import { AnalysisError, toFailure } from '../contract/errors.ts';
import { findNamedFiles, getImplicitPrograms, getWorkbookSelection } from '../econometrics/dsge/language/companions.ts';
import { confinePath } from '../econometrics/dsge/matlab/paths.ts';
import { collectMatlabFiles } from './matlab-companions.ts';
import { expandMacros } from '../econometrics/dsge/language/macros/expand.ts';
import { readDatafile, readModeFile } from './model-companions.ts';
import { decodeText, detectEncoding, toUtf8 } from './text.ts';

/**
 * Finds a file that a model refers to, by the name that it uses.
 * @param isConfined Set for the files of MATLAB code, which must be inside the model's directory.
 */
export type CompanionFinder = (name: string, isConfined?: boolean) => Uint8Array | undefined;

/** In the order in which Dynare tries them. */
const dataExtensions = ['.m', '.mat', '.xls', '.xlsx', '.csv'];

/** A read failure is stored instead of thrown, since it matters only to an analysis that needs the file. */
async function readCompanion<Content>(
  name: string | undefined,
  candidates: (name: string) => string[],
  find: CompanionFinder,
  read: (file: NamedBytes) => Promise<Content>,
): Promise<Companion<Content> | undefined> {
  if (name === undefined) return undefined;
  try {
    for (const path of candidates(name)) {
      const bytes = find(path);
      if (bytes) return { name, content: await read({ name: path, bytes }) };
    }
    return undefined;
  } catch (error) {
    if (!(error instanceof AnalysisError)) throw error;
    return { name, failure: toFailure(error) };
  }
}

export async function readModel(file: NamedBytes, findCompanion: CompanionFinder): Promise<ModelSource> {
  const [files, includes] = [new Map<string, Uint8Array>(), new Map<string, string>()];
  const findAndStore: CompanionFinder = (path, isConfined) => {
    const found = findCompanion(path, isConfined);
    // The interpreter reads its programs and tables as UTF-8.
    const isMatlabText = /\.m$/i.test(path) || (isConfined && !/\.mat$/i.test(path));
    const bytes = found && isMatlabText ? toUtf8(found, detectEncoding(found)) : found;
    if (bytes) files.set(path, bytes);
    return bytes;
  };
  const text = decodeText(file.bytes);
  const expanded = expandMacros(text, file.name, (path) => {
    const bytes = findAndStore(path);
    if (bytes) includes.set(path, decodeText(bytes));
    return includes.get(path);
  });
  const named = findNamedFiles(expanded);
  const findConfined = (path: string): Uint8Array | undefined => findAndStore(path, true);
  const collectFiles = (texts: string[]): NonNullable<ModelSource['matFiles']> =>
    collectMatlabFiles(texts, file.name.replace(/\.\w+$/, ''), findConfined);
  const implicitPrograms = Object.values(getImplicitPrograms(file.name)).flat();
  const matFiles = collectFiles([
    named.code,
    ...implicitPrograms.flatMap((path) => findConfined(path) ?? []).map((bytes) => decodeText(bytes)),
  ]);
  for (const path of named.valueFiles.flatMap((name) => confinePath(name) ?? [])) findConfined(path);
  const datafile = await readCompanion<Frame>(
    named.datafile,
    (name) => (/\.\w+$/.test(name) ? [name] : dataExtensions.map((extension) => name + extension)),
    findAndStore,
    (data) => {
      const scriptFiles = /\.m$/i.test(data.name) ? collectFiles([decodeText(data.bytes)]) : {};
      return readDatafile(data, named, { files: Object.fromEntries(files), matFiles: scriptFiles });
    },
  );
  const modeFile = await readCompanion<SavedMode>(
    named.modeFile,
    (name) => [`${name}.mat`, name],
    findAndStore,
    readModeFile,
  );
  return {
    name: file.name,
    text,
    files: Object.fromEntries(files),
    ...(includes.size > 0 && { includes: Object.fromEntries(includes) }),
    ...(datafile && { datafile: { ...datafile, selection: getWorkbookSelection(named) } }),
    ...(modeFile && { modeFile }),
    ...(Object.keys(matFiles).length > 0 && { matFiles }),
  };
}
