/** Collects the MATLAB programs and data files that a model's code refers to, directly or through other programs. */
import type { Companion, MatContents } from '../contract/data.ts';
import { AnalysisError, toFailure } from '../contract/errors.ts';
import { listSearchPaths } from '../econometrics/dsge/matlab/paths.ts';
import { findFileReferences } from '../econometrics/dsge/matlab/references.ts';
import { readMatFile } from './mat-file.ts';
import { decodeText } from './text.ts';

function readMatCompanion(name: string, bytes: Uint8Array): Companion<MatContents> {
  try {
    const { arrays, texts, skipped } = readMatFile(bytes);
    return { name, content: { arrays: [...arrays], texts: [...texts], skipped } };
  } catch (error) {
    if (!(error instanceof AnalysisError)) throw error;
    return { name, failure: toFailure(error) };
  }
}

/**
 * @param texts The code that runs in any case.
 * @param find Is called once for each candidate path, all of which are inside the model's directory.
 * @returns The MAT-files, read.
 */
export function collectMatlabFiles(
  texts: readonly string[],
  modelName: string,
  find: (path: string) => Uint8Array | undefined,
): Record<string, Companion<MatContents>> {
  const pending = new Set(texts);
  const [directories, triedPaths] = [new Set<string>(), new Set<string>()];
  const matFiles = new Map<string, Companion<MatContents>>();
  for (const text of pending) {
    const references = findFileReferences(text, modelName);
    for (const directory of references.directories.slice(0, 20)) directories.add(directory);
    const candidates = [...references.programs, ...references.dataFiles];
    for (const paths of candidates.map((name) => listSearchPaths(name, [...directories]))) {
      for (const path of paths.filter((each) => !triedPaths.has(each))) {
        triedPaths.add(path);
        const bytes = find(path);
        if (bytes && path.endsWith('.m')) pending.add(decodeText(bytes));
        if (bytes && /\.mat$/i.test(path)) matFiles.set(path, readMatCompanion(path, bytes));
        if (bytes) break;
      }
    }
  }
  return Object.fromEntries(matFiles);
}
