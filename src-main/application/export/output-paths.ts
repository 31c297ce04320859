/** Checks that an output does not overwrite an input. */
import { closeSync, existsSync, openSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve, win32 } from 'node:path';
import { AnalysisError } from '../../contract/errors.ts';
import { translateFileErrors, requireOutputPath } from '../../formats/disk.ts';
import { hashBytes } from '../../project/hashes.ts';
import type { Project } from '../../project/project.ts';

/** Identifies a file by its real path, whatever link or spelling names it. */
export function hashPath(path: string): string {
  // A pipe has no real path.
  const isOnDisk = statSync(path).isFile();
  return hashBytes(Buffer.from(isOnDisk ? realpathSync.native(path) : resolve(path)));
}

function isNonEmptyFile(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  return Boolean(stats?.isFile() && stats.size > 0);
}

function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return Boolean(a && b && a.dev === b.dev && a.ino === b.ino && (a.ino > 0n || resolve(first) === resolve(second)));
}

function createOverwriteError(path: string, cause: string): AnalysisError {
  return new AnalysisError({
    code: 'cannot-write',
    message: `${path} ${cause}, so it is not overwritten.`,
    remedy: 'Choose another output path.',
  });
}

/**
 * Only an existing PDF may be overwritten. No input is a PDF, so this protects all inputs.
 * @param project The project's path, which need not exist yet.
 * @throws {AnalysisError} If `path` cannot be written, or is a file that is not a PDF.
 */
export function requirePdfOutput(path: string, project?: string): void {
  requireOutputPath(path, project);
  if (!isNonEmptyFile(path)) return;
  const signature = Buffer.alloc(5);
  translateFileErrors('read', path, () => {
    const descriptor = openSync(path, 'r');
    readSync(descriptor, signature);
    closeSync(descriptor);
  });
  if (signature.toString('latin1') !== '%PDF-') throw createOverwriteError(path, 'exists and is not a PDF');
}

/** Whether a project has imported this very file: by its path, or by its name and contents. A logo has no name. */
function isImportedFile({ datasets, models, reports }: Project, path: string): boolean {
  const records = datasets.listImportRecords();
  if (records.some(({ pathHash }) => pathHash === hashPath(path))) return true;
  const hasName = (name = ''): boolean => win32.basename(name).toLowerCase() === win32.basename(path).toLowerCase();
  const companions = models
    .list()
    .flatMap(({ name }) => Object.entries(models.load(models.findLatestId(name) as number).source.files));
  const hashes = [
    ...records.flatMap(({ fileName, fileHash }) => (hasName(fileName) ? [fileHash] : [])),
    ...companions.flatMap(([name, bytes]) => (hasName(name) ? [hashBytes(bytes)] : [])),
    ...reports
      .list()
      .flatMap(({ id }) => reports.getLogo(id) ?? [])
      .map(hashBytes),
  ];
  return hashes.length > 0 && hashes.includes(hashBytes(translateFileErrors('read', path, () => readFileSync(path))));
}

/**
 * @param inputs What the command reads: files, directories of snapshots, or names that are no paths.
 * @throws {AnalysisError} If the path cannot be written, is one of `inputs` or lies in one, or is a file that `project` imported.
 */
export function requireExportOutput(path: string, project: Project | undefined, inputs: readonly string[] = []): void {
  requireOutputPath(path);
  if (!isNonEmptyFile(path)) return;
  if (inputs.some((input) => existsSync(input) && (isSameFile(input, path) || isSameFile(input, dirname(path)))))
    throw createOverwriteError(path, 'is an input of this command');
  if (project && isImportedFile(project, path)) throw createOverwriteError(path, 'is a file that the project imported');
}
