/**
 * Lets one computer at a time write a project, because byte-range locks are not dependable across a network. Processes
 * on that computer share its file cache and lock table, so SQLite's own locks serialise them.
 */
import {
  accessSync,
  chmodSync,
  constants,
  mkdirSync,
  realpathSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import type { OtherWriter } from '../contract/project.ts';
import { createLockedError, createProjectError } from './errors.ts';
import { createSessionId, ignoreMissingFile, isSessionId, LockEntryReader, type LockEntry } from './lock-entries.ts';

export const heartbeatMilliseconds = 5000;
const maxAcquireAttempts = 10;

const userName = process.env.USERNAME ?? process.env.USER;
const writerName = userName ? `${userName} on ${hostname()}` : hostname();

const heldLocks = new Set<ProjectLock>();
process.on('exit', () => heldLocks.forEach((lock) => lock.release()));

/** Other users must be able to read an entry, and to remove it once it has expired, whatever this process's umask. */
function trySetMode(path: string, mode: number): void {
  try {
    // On Windows a directory can have the read-only attribute, which a copied mode would pass on.
    chmodSync(path, mode | 0o200);
  } catch {
    // The file system has no POSIX permissions.
  }
}

/** `automatic`: a write takes the lock once the other computer's has expired. `on-request`: only `takeOver` does. */
export type TakeoverPolicy = 'automatic' | 'on-request';

/** The directory `NAME.hindcast-lock`. Errors of the file system are thrown untranslated. */
export class ProjectLock {
  readonly session = createSessionId();
  readonly #projectPath: string;
  readonly #directory: string;
  readonly #entryPath: string;
  readonly #reader: LockEntryReader;
  readonly #policy: TakeoverPolicy;
  #heartbeatTimer: NodeJS.Timeout | undefined;
  #lastRenewalTime = 0;
  /** The writer because of which the last attempt to acquire the lock failed. */
  #lastWriterName: string | undefined;

  constructor(projectPath: string, policy: TakeoverPolicy) {
    this.#projectPath = projectPath;
    this.#directory = `${ignoreMissingFile(() => realpathSync(projectPath)) ?? projectPath}-lock`;
    this.#entryPath = join(this.#directory, this.session);
    this.#reader = new LockEntryReader(this.#directory);
    this.#policy = policy;
  }

  /** As of the last `renew`. */
  get isHeld(): boolean {
    return heldLocks.has(this);
  }

  /** Whether `renew` was last called more than one heartbeat interval ago. */
  get isHeartbeatOverdue(): boolean {
    return Math.abs(Date.now() - this.#lastRenewalTime) > heartbeatMilliseconds;
  }

  /** Writes a heartbeat. Returns false if the lock is not held, as after a takeover during this computer's sleep. */
  renew(): boolean {
    if (!this.isHeld) return false;
    this.#lastRenewalTime = Date.now();
    // The flag `r+` never recreates an entry that was removed.
    const isPresent = ignoreMissingFile(() => (writeFileSync(this.#entryPath, writerName, { flag: 'r+' }), true));
    if (!isPresent) this.#stopHeartbeat();
    return this.isHeld;
  }

  /** @throws {AnalysisError} `project-locked`, if another computer has the lock and the policy forbids a takeover. */
  acquire(): void {
    if (this.#policy === 'automatic') return this.takeOver();
    const writer = this.findOtherWriter();
    if (writer) throw this.#createLockedError(writer);
    this.takeOver();
  }

  /** @throws {AnalysisError} `project-locked`, if another computer's heartbeat has not expired. */
  takeOver(): void {
    // A read-only file needs no lock, and must not keep others from writing.
    ignoreMissingFile(() => accessSync(this.#projectPath, constants.W_OK));
    for (let attempt = 1; attempt <= maxAcquireAttempts; attempt++) {
      try {
        if (this.#tryCreateEntry()) return this.#startHeartbeat();
      } catch (error) {
        // Another process has just created or removed the directory. Windows reports a pending removal as EPERM.
        const isContention = ['EEXIST', 'ENOENT', 'EPERM'].includes((error as NodeJS.ErrnoException).code ?? '');
        if (!isContention || attempt === maxAcquireAttempts) throw error;
      }
    }
    throw createProjectError('project-busy', this.#projectPath);
  }

  /** The computer that has the lock, or that had it when this connection was last refused. */
  findOtherWriter(): OtherWriter | undefined {
    const writer = this.#findRemoteWriter(this.#reader.listEntries(this.session));
    return writer ?? (this.#lastWriterName === undefined ? undefined : { name: this.#lastWriterName, isActive: false });
  }

  /** The other connections, on any computer, that hold the lock and have a current heartbeat. */
  listAliveSessions(): string[] {
    return this.#reader.listEntries(this.session).flatMap(({ session, status }) => (status === 'alive' ? session : []));
  }

  /** Also removes the entries that killed processes left on this computer. Never throws. */
  release(): void {
    this.#stopHeartbeat();
    try {
      rmSync(this.#entryPath, { force: true });
      this.#removeEntries(this.#reader.listEntries(this.session).filter(({ status }) => status === 'exited'));
      rmdirSync(this.#directory);
    } catch {
      // The directory is absent or has other entries, or the drive is unreachable and the entry will expire.
    }
  }

  /** Returns false if another process changed the directory meanwhile. */
  #tryCreateEntry(): boolean {
    const entries = this.#reader.listEntries(this.session);
    const writer = this.#findRemoteWriter(entries);
    if (writer?.isActive) throw this.#createLockedError(writer);
    const isShared = entries.some(({ status }) => status === 'alive');
    // A local process that is busy or suspended keeps its expired entry while this computer holds the lock.
    this.#removeEntries(entries.filter(({ isLocal, status }) => !isShared || !isLocal || status === 'exited'));
    // An entry outlives its lock if the drive was disconnected.
    rmSync(this.#entryPath, { force: true });
    if (!isShared && !this.#recreateDirectory()) return false;
    writeFileSync(this.#entryPath, writerName, { flag: 'wx' });
    trySetMode(this.#entryPath, 0o644);
    if (this.#reader.listEntries(this.session).every(({ isLocal }) => isLocal)) return true;
    rmSync(this.#entryPath, { force: true });
    return false;
  }

  /** The server decides `rmdir` and `mkdir` atomically, whereas a listing may come from the client's cache. */
  #recreateDirectory(): boolean {
    try {
      ignoreMissingFile(() => rmdirSync(this.#directory));
    } catch (error) {
      // Neither a file such as Thumbs.db nor a directory that cannot be removed may lock the project permanently.
      const isNotEmpty = (error as NodeJS.ErrnoException).code === 'ENOTEMPTY';
      return !isNotEmpty || !this.#reader.listFileNames().every(isSessionId);
    }
    mkdirSync(this.#directory);
    trySetMode(this.#directory, statSync(dirname(this.#directory)).mode & 0o2777);
    return true;
  }

  #findRemoteWriter(entries: readonly LockEntry[]): OtherWriter | undefined {
    const remoteEntries = entries.filter(({ isLocal }) => !isLocal);
    const entry = remoteEntries.find(({ status }) => status === 'alive') ?? remoteEntries.at(0);
    return entry && { name: this.#reader.readWriterName(entry.session), isActive: entry.status === 'alive' };
  }

  #createLockedError(writer: OtherWriter): Error {
    this.#lastWriterName = writer.name;
    return createLockedError(writer, this.#projectPath);
  }

  #removeEntries(entries: readonly LockEntry[]): void {
    for (const { session } of entries) rmSync(join(this.#directory, session), { force: true });
  }

  #startHeartbeat(): void {
    this.#stopHeartbeat();
    this.#lastWriterName = undefined;
    heldLocks.add(this);
    let isWriting = false;
    // Asynchronous, so that an unreachable drive does not block the thread. `renew` detects a failure before a write.
    this.#heartbeatTimer = setInterval(() => {
      if (isWriting) return;
      isWriting = true;
      void writeFile(this.#entryPath, writerName, { flag: 'r+' })
        .catch(() => undefined)
        .then(() => (isWriting = false));
    }, heartbeatMilliseconds).unref();
  }

  #stopHeartbeat(): void {
    clearInterval(this.#heartbeatTimer);
    heldLocks.delete(this);
  }
}
