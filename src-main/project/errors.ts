import Database from 'better-sqlite3';
import { AnalysisError } from '../contract/errors.ts';
import type { OtherWriter } from '../contract/project.ts';

const projectErrors = {
  'no-such-project': [
    'There is no such project.',
    'Check the spelling and the folder, and that its drive is connected.',
  ],
  'not-a-project': ['This is not a Hindcast project.', 'Choose a .hindcast file, or a new name.'],
  'project-too-new': ['The project was saved by a newer Hindcast.', 'Update Hindcast. The file has not been changed.'],
  'project-damaged': [
    'The project file is damaged or truncated, or was changed by another program.',
    'Get a fresh copy of it. This one has not been changed.',
  ],
  'project-read-only': ['The project, or its folder, is read-only.', 'Copy it to a folder that you can write to.'],
  'project-busy': ['Another program is writing to the project.', 'Wait for it to finish, or close it.'],
  'cannot-open': ['The project cannot be opened.', 'Check that it is a file, and that you may use it and its folder.'],
  'disk-full': ['The disk is full. What was saved before is intact.', 'Free some space, then try again or resume.'],
  'disk-error': [
    'The disk failed to read or write the project. What was saved before is intact.',
    'Check the drive, its free space and your quota, then try again or resume.',
  ],
  'project-unavailable': [
    'The project cannot be reached: its drive is disconnected, or the file was moved. What was saved before is intact.',
    'Reconnect the drive or move the file back, then try again or resume.',
  ],
  'save-unconfirmed': [
    'The drive failed while it was confirming a change, so the change was saved either whole or not at all.',
    'Check the connection to the drive, and look whether the project has the change before you repeat it.',
  ],
  'too-large-to-save': [
    'A dataset column, model or result exceeds the limit of 500 MB on one stored value. Nothing of it was saved.',
    'Use fewer rows, draws, horizons or series.',
  ],
  'out-of-memory': [
    'There is not enough memory to read or write the project. What was saved before is intact.',
    'Close other programs, then try again or resume.',
  ],
  'run-taken-over': [
    'The run was resumed or removed by another process while this one was suspended or disconnected.',
    'Look at the list of runs for its result.',
  ],
  'no-backup': [
    'The project has an older format, and the backup that precedes an upgrade could not be written beside it.',
    'Copy it to a folder that you can write to, on a disk with room for a second copy.',
  ],
} as const;

type ProjectErrorCode = keyof typeof projectErrors;

/** By SQLite's extended or primary result code, or by the code of a file system error on the lock directory. */
const projectErrorCodes: Readonly<Record<string, ProjectErrorCode | undefined>> = {
  SQLITE_NOTADB: 'not-a-project',
  SQLITE_CORRUPT: 'project-damaged',
  SQLITE_FULL: 'disk-full',
  SQLITE_READONLY: 'project-read-only',
  SQLITE_PERM: 'project-read-only',
  SQLITE_READONLY_DBMOVED: 'project-unavailable',
  SQLITE_READONLY_ROLLBACK: 'project-busy',
  SQLITE_BUSY: 'project-busy',
  SQLITE_PROTOCOL: 'project-busy',
  SQLITE_TOOBIG: 'too-large-to-save',
  SQLITE_NOMEM: 'out-of-memory',
  SQLITE_NOLFS: 'disk-full',
  SQLITE_CANTOPEN: 'cannot-open',
  SQLITE_IOERR: 'disk-error',
  EACCES: 'project-read-only',
  EPERM: 'project-read-only',
  EROFS: 'project-read-only',
  ENOSPC: 'disk-full',
  EDQUOT: 'disk-full',
  EFBIG: 'disk-full',
  ENAMETOOLONG: 'cannot-open',
  ENOTDIR: 'cannot-open',
};

export function createProjectError(code: ProjectErrorCode, file: string): AnalysisError {
  const [message, remedy] = projectErrors[code];
  return new AnalysisError({ code, message, remedy, place: { file } });
}

export function createLockedError({ name, isActive }: OtherWriter, file: string): AnalysisError {
  return new AnalysisError({
    code: 'project-locked',
    message: `The project is read-only here, because ${name} ${isActive ? 'has' : 'had'} it open for writing.`,
    remedy: isActive
      ? 'Wait until it is closed there, or work on a copy. If that computer is off or asleep, try again in a minute.'
      : 'Choose Take over at the top of the window, then try again.',
    place: { file },
  });
}

/** Undefined for an error that does not come from the storage, such as a bug in a query. */
export function classifyStorageError(error: unknown): ProjectErrorCode | undefined {
  if (error instanceof Database.SqliteError)
    return projectErrorCodes[error.code] ?? projectErrorCodes[error.code.split('_', 2).join('_')];
  // better-sqlite3 reports SQLITE_TOOBIG in this form when it binds a parameter.
  if (error instanceof RangeError && error.message.includes('is too big')) return 'too-large-to-save';
  // It also checks the project's directory before SQLite does.
  if (error instanceof TypeError && error.message.includes('directory does not exist')) return 'cannot-open';
  const { code = '', syscall } = error as NodeJS.ErrnoException;
  return syscall === undefined ? undefined : (projectErrorCodes[code] ?? 'project-unavailable');
}

export function hasErrorCode(error: unknown, ...codes: (ProjectErrorCode | 'project-locked')[]): boolean {
  return error instanceof AnalysisError && codes.some((code) => code === error.code);
}
