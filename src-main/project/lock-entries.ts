/** Reads a project's lock directory, which has one entry file for each connection that may write. */
import { createHash, randomBytes } from 'node:crypto';
import { closeSync, fstatSync, openSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { getProcessToken, hasProcessExited } from './process-identity.ts';

/** An entry that has not been rewritten for this long is expired. */
const heartbeatTimeoutMilliseconds = 60_000;

export interface LockEntry {
  /** The entry's file name. */
  readonly session: string;
  /** Whether it was created on this computer. */
  readonly isLocal: boolean;
  /** `exited` is known only for a local entry. */
  readonly status: 'alive' | 'expired' | 'exited';
}

// Windows and its Linux subsystem have the same host name, but share neither process ids nor file locks.
const computerId = createHash('sha256').update(`${process.platform} ${hostname()}`).digest('hex').slice(0, 12);
const sessionPattern = /^(?<computer>[\da-f]{12})-(?<pid>\d+)-(?<token>\d*)-[\da-f]{8}$/;

export function createSessionId(): string {
  return [computerId, process.pid, getProcessToken(), randomBytes(4).toString('hex')].join('-');
}

export function isSessionId(name: string): boolean {
  return sessionPattern.test(name);
}

/** Returns undefined if `work` fails because its file or directory does not exist. */
export function ignoreMissingFile<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

/** As `ignoreMissingFile`. Windows reports EPERM for a file or directory whose removal is pending. */
function ignoreRemovedFile<T>(work: () => T): T | undefined {
  try {
    return ignoreMissingFile(work);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EPERM') return undefined;
    throw error;
  }
}

/** Opening the file bypasses the attribute cache of a network file system. */
function readModificationTime(path: string): number {
  const descriptor = openSync(path, 'r');
  try {
    return fstatSync(descriptor).mtimeMs;
  } finally {
    closeSync(descriptor);
  }
}

export class LockEntryReader {
  readonly #directory: string;
  #clock: { readonly measuredAt: number; readonly offset: number } | undefined;

  constructor(directory: string) {
    this.#directory = directory;
  }

  listFileNames(): string[] {
    return ignoreRemovedFile(() => readdirSync(this.#directory)) ?? [];
  }

  /** All entries but `ownSession`. */
  listEntries(ownSession: string): LockEntry[] {
    return this.listFileNames().flatMap((session) => {
      const fields = sessionPattern.exec(session)?.groups;
      if (!fields || session === ownSession) return [];
      const isLocal = fields.computer === computerId;
      const status =
        isLocal && hasProcessExited(Number(fields.pid), fields.token) ? 'exited' : this.#readStatus(session);
      return status ? [{ session, isLocal, status }] : [];
    });
  }

  /** The user and computer that created an entry, as in `ada on FORECAST-7`. */
  readWriterName(session: string): string {
    const text = ignoreRemovedFile(() => readFileSync(join(this.#directory, session), 'utf8')) ?? '';
    return text.replace(/\p{Cc}/gu, '').slice(0, 100) || 'another computer';
  }

  /** Undefined if the entry has been removed meanwhile. */
  #readStatus(session: string): 'alive' | 'expired' | undefined {
    const modified = ignoreRemovedFile(() => readModificationTime(join(this.#directory, session)));
    if (modified === undefined) return undefined;
    return Math.abs(this.#readDriveTime() - modified) < heartbeatTimeoutMilliseconds ? 'alive' : 'expired';
  }

  /** The time on the clock that stamps the entries, which is the file server's and not this computer's. */
  #readDriveTime(): number {
    // Sleep, or a change of the local clock, also causes a new measurement.
    if (!this.#clock || Math.abs(Date.now() - this.#clock.measuredAt) > heartbeatTimeoutMilliseconds / 4)
      this.#clock = { offset: this.#measureClockOffset(), measuredAt: Date.now() };
    return Date.now() + this.#clock.offset;
  }

  #measureClockOffset(): number {
    const path = join(this.#directory, `clock-${randomBytes(4).toString('hex')}`);
    try {
      writeFileSync(path, 'clock', { flag: 'wx' });
      const offset = statSync(path).mtimeMs - Date.now();
      rmSync(path);
      return offset;
    } catch {
      // A user without write permission cannot take over the lock, so the local clock affects only what is displayed.
      return 0;
    }
  }
}
