import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  mkdirSync,
  openSync,
  readSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import type { NamedBytes } from '../contract/data.ts';
import { AnalysisError, driveErrorText, isDriveError, withContext } from '../contract/errors.ts';
import { hasSpecificationName } from '../contract/import-settings.ts';
import { checkLimit } from '../contract/limits.ts';

const fileErrorMessages: Readonly<Record<string, readonly [cause: string, remedy: string]>> = {
  ENOENT: ['there is no such file or folder', 'Check the spelling and the folder.'],
  ENOTDIR: ['part of the path is not a folder', 'Check the spelling and the folder.'],
  EEXIST: ['part of the path is not a folder', 'Check the spelling and the folder.'],
  EISDIR: ['it is a folder', 'Name a file.'],
  EACCES: ['permission was denied', 'Choose another location, or change the permissions.'],
  EPERM: ['permission was denied', 'Close any program that has it open, or choose another location.'],
  EBUSY: ['another program has it open', 'Close it there and try again.'],
  EROFS: ['the disk is read-only', 'Choose another location.'],
  ENOSPC: ['the disk is full', 'Free some space, or choose another disk.'],
  EDQUOT: ['the disk quota is exceeded', 'Free some space, or choose another disk.'],
  EFBIG: [
    'the file exceeds the maximum file size of the disk',
    'Choose another disk, or raise the limit on the size of files.',
  ],
  ELOOP: ['its symbolic links form a loop', 'Name the file itself.'],
  EINVAL: ['the drive does not accept this name or operation', 'Use another name or location.'],
  EMFILE: ['too many files are open', 'Close other programs, and try again.'],
  ENFILE: ['too many files are open', 'Close other programs, and try again.'],
  ENAMETOOLONG: ['the name is too long', 'Use a shorter name.'],
};

/** Runs `work`, and converts known file system errors to `AnalysisError`. */
export function translateFileErrors<T>(verb: 'read' | 'write', path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const errorText = isDriveError(error)
      ? [`${driveErrorText.cause} (${error.code})`, driveErrorText.remedy]
      : fileErrorMessages[(error as NodeJS.ErrnoException).code ?? ''];
    if (!errorText) throw error;
    throw new AnalysisError({
      code: `cannot-${verb}`,
      message: `Cannot ${verb} ${path}: ${errorText[0]}.`,
      remedy: errorText[1],
    });
  }
}

export function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** A pipe has no known size, so the limit is checked after each chunk. */
function readPipe(path: string, checkFileBytes: (size: number) => void): Buffer {
  const [file, buffer, chunks] = [openSync(path, 'r'), Buffer.alloc(1_000_000), [] as Buffer[]];
  try {
    for (let size = 0, count; (count = readSync(file, buffer)) > 0;) {
      checkFileBytes((size += count));
      chunks.push(Buffer.from(buffer.subarray(0, count)));
    }
    return Buffer.concat(chunks);
  } finally {
    closeSync(file);
  }
}

export function readUserFile(path: string): NamedBytes {
  const checkFileBytes = (size: number): void =>
    withContext({ place: { file: path } }, () => checkLimit('fileBytes', size, 'Export only what you need.'));
  return translateFileErrors('read', path, () => {
    const stats = statSync(path);
    checkFileBytes(stats.size);
    return { name: basename(path), bytes: stats.isFile() ? readFileSync(path) : readPipe(path, checkFileBytes) };
  });
}

export function isDirectory(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Compares paths as text, which on Windows ignores case and the direction of slashes. */
export function isSamePath(first: string, second: string): boolean {
  return relative(first, second) === '';
}

/** Creates the directory that is to hold the file `path`, with any missing ancestors. */
export function createParentDirectory(path: string): void {
  // On Windows, mkdir of a drive's root fails with EPERM, even with `recursive`.
  if (!isDirectory(dirname(path)))
    translateFileErrors('write', path, () => mkdirSync(dirname(path), { recursive: true }));
}

function listVisiblePaths(directory: string): string[] {
  return readdirSync(directory)
    .filter((name) => !/^[.~]/.test(name))
    .map((name) => join(directory, name));
}

/**
 * The files in a directory, excluding hidden files, Office lock files and subdirectories. If it holds only a
 * specification and one subdirectory, that subdirectory's files are included.
 */
export function readUserDirectory(path: string): NamedBytes[] {
  return translateFileErrors('read', path, () => {
    const entries = listVisiblePaths(path);
    const [files, directories] = [entries.filter(isFile), entries.filter(isDirectory)];
    const isNested = files.length === 1 && directories.length === 1 && hasSpecificationName(files[0]);
    const paths = isNested ? [...files, ...listVisiblePaths(directories[0]).filter(isFile)] : files;
    const size = paths.reduce((total, file) => total + statSync(file).size, 0);
    withContext({ place: { file: path } }, () =>
      checkLimit('fileBytes', size, 'That is the total size of the files in the folder. Import fewer files.'),
    );
    return paths.map(readUserFile);
  });
}

function isDatabase(path: string): boolean {
  const header = Buffer.alloc(15);
  const file = openSync(path, 'r');
  readSync(file, header);
  closeSync(file);
  return header.toString('latin1') === 'SQLite format 3';
}

/**
 * Validates an output path. Called before a long computation, and again when the file is written.
 * @param project The path of the project file, which need not exist yet.
 * @throws {AnalysisError} If `path` is a project or a directory, or its parent directory cannot be created or written
 * to.
 */
export function requireOutputPath(path: string, project?: string): void {
  translateFileErrors('write', path, () => {
    let nearest = resolve(path);
    for (; !existsSync(nearest); nearest = dirname(nearest)) {
      if (nearest !== dirname(nearest)) continue;
      throw new AnalysisError({
        code: 'cannot-write',
        message: `Cannot write ${path}: the drive or network share ${nearest} is not available.`,
        remedy: 'Connect it, or choose another location.',
      });
    }
    const pathExists = nearest === resolve(path);
    if (pathExists !== isFile(nearest)) throw Object.assign(new Error(), { code: pathExists ? 'EISDIR' : 'ENOTDIR' });
    if ((project !== undefined && isSamePath(project, path)) || (pathExists && isDatabase(path))) {
      const message = `${path} is a project file, which Hindcast never overwrites.`;
      throw new AnalysisError({ code: 'cannot-write', message, remedy: 'Choose another output path.' });
    }
    accessSync(pathExists ? dirname(nearest) : nearest, constants.W_OK);
  });
}

// Node ignores SIGXFSZ, so that a write past the file size limit fails with EFBIG. write-file-atomic listens for it
// during a write, and removing the last listener restores the default action, which kills the process.
process.on('SIGXFSZ', () => undefined);

const renameRetryMilliseconds = [20, 80, 300];

/** Windows refuses a rename while a virus scanner or the search indexer has either file open, which is brief. */
function retryLockedRename(write: () => void): void {
  for (const delay of renameRetryMilliseconds) {
    try {
      return write();
    } catch (error) {
      const { syscall, code } = error as NodeJS.ErrnoException;
      if (syscall !== 'rename' || (code !== 'EPERM' && code !== 'EBUSY')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
    }
  }
  write();
}

/** Writes atomically, so that a failure leaves any earlier file whole. */
export function writeUserFile(path: string, bytes: Uint8Array | string): void {
  requireOutputPath(path);
  createParentDirectory(path);
  translateFileErrors('write', path, () =>
    retryLockedRename(() =>
      // The library ignores a short write, as on a full disk. writeFileSync throws, so it fills the temporary file.
      writeFileAtomic.sync(path, '', { tmpfileCreated: (temporaryPath) => writeFileSync(temporaryPath, bytes) }),
    ),
  );
}
