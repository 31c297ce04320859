import { existsSync, statSync } from 'node:fs';
import Database from 'better-sqlite3';
import type { z } from 'zod';
import { AnalysisError } from '../contract/errors.ts';
import { classifyStorageError, createProjectError, hasErrorCode } from './errors.ts';
import { applySafetySettings, ensureFormat } from './format.ts';
import { migrations } from './migrations.ts';
import { ProjectLock, type TakeoverPolicy } from './project-lock.ts';

export interface OpenOptions {
  readonly create?: boolean;
  readonly takeoverPolicy?: TakeoverPolicy;
}

/** The errors that a stale file descriptor can cause. SQLite reports a read that fails with EIO as corruption. */
const descriptorErrorCodes = [
  'disk-error',
  'cannot-open',
  'project-unavailable',
  'project-damaged',
  'not-a-project',
] as const;

/** The steps of a commit from the deletion of the journal onwards, whose failure does not imply a rollback. */
const unconfirmedCommitPattern = /^SQLITE_IOERR_(DELETE|DIR_FSYNC|UNLOCK|RDLOCK)/;

/** A killed writer leaves a hot journal, which a read-only descriptor cannot roll back. */
function isHotJournalError(error: unknown): boolean {
  return error instanceof Database.SqliteError && error.code === 'SQLITE_READONLY_ROLLBACK';
}

function requiresWriteToOpen(file: Database.Database): boolean {
  try {
    return (file.pragma('user_version', { simple: true }) as number) < migrations.length;
  } catch (error) {
    if (isHotJournalError(error)) return true;
    throw error;
  }
}

/**
 * The project's SQLite database. Storage errors are translated to `AnalysisError`s, and the file is reopened after one.
 * It is open for writing only while the project's lock is held, so that a reader can never roll back the journal of a
 * writer on another computer.
 */
export class Connection {
  readonly path: string;
  /** Undefined for a project in memory. */
  readonly lock: ProjectLock | undefined;
  readonly #statements = new Map<string, Database.Statement>();
  #database: Database.Database | undefined;
  #transactionDepth = 0;
  #isClosed = false;

  /** @param path A file, or `:memory:`. */
  constructor(path: string, { create = false, takeoverPolicy = 'automatic' }: OpenOptions) {
    this.path = path;
    if (!create && !existsSync(path)) throw createProjectError('no-such-project', path);
    try {
      this.lock = path === ':memory:' ? undefined : new ProjectLock(path, takeoverPolicy);
      if (!existsSync(path)) this.lock?.takeOver();
      else if (statSync(path).isDirectory()) throw createProjectError('cannot-open', path);
      this.#database = this.#open(create);
    } catch (error) {
      this.close();
      const code = classifyStorageError(error);
      throw code ? createProjectError(code, path) : error;
    }
  }

  getAll<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.#retryAfterReopening(() => this.#prepare(sql).all(...values) as Row[]);
  }

  get<Row>(sql: string, ...values: unknown[]): Row | undefined {
    return this.#retryAfterReopening(() => this.#prepare(sql).get(...values) as Row | undefined);
  }

  /** Returns the id of the last row inserted. */
  run(sql: string, ...values: unknown[]): number {
    if (this.#transactionDepth === 0) {
      this.requireLock();
      // The statement is never repeated, so a read replaces a stale descriptor first.
      this.get('PRAGMA schema_version');
    } else if (this.lock?.isHeartbeatOverdue) {
      this.#translateErrors(() => this.#renewLockInTransaction());
    }
    const runStatement = (): number => Number(this.#prepare(sql).run(...values).lastInsertRowid);
    return this.#translateErrors(() => this.#detectUnconfirmedCommit(runStatement));
  }

  /** All of `work` is saved, or none. Transactions may nest. `work` is never repeated. */
  transaction<T>(work: () => T): T {
    const isOutermost = this.#transactionDepth === 0;
    if (isOutermost) this.requireLock();
    let hasStarted = false;
    const runWork = (): T => {
      hasStarted = true;
      this.#transactionDepth++;
      try {
        const value = work();
        if (isOutermost) this.#renewLockInTransaction();
        return value;
      } finally {
        this.#transactionDepth--;
      }
    };
    return this.#retryAfterReopening(
      () => this.#detectUnconfirmedCommit(() => this.#getDatabase().transaction(runWork).immediate()),
      () => !hasStarted,
    );
  }

  /**
   * @param takeOver Whether to take an expired lock from another computer, whatever the policy.
   * @throws {AnalysisError} `project-locked`, if another computer has the lock.
   */
  requireLock({ takeOver = false } = {}): void {
    this.#requireOpen();
    this.#translateErrors(() => {
      if (!this.lock || this.lock.renew()) return;
      // The descriptor is read-only, or predates another computer's changes.
      this.#disconnect();
      if (!existsSync(this.path)) throw createProjectError('project-unavailable', this.path);
      if (takeOver) this.lock.takeOver();
      else this.lock.acquire();
    });
  }

  listAliveSessions(): string[] {
    return this.#translateErrors(() => this.lock?.listAliveSessions() ?? []);
  }

  /** Decodes what was stored. If that fails, or gives the wrong shape, the project is damaged. */
  decodeStored<T>(shape: z.ZodType | undefined, decode: () => unknown): T {
    try {
      const value = decode();
      shape?.parse(value);
      return value as T;
    } catch (error) {
      throw error instanceof AnalysisError ? error : createProjectError('project-damaged', this.path);
    }
  }

  /** @throws {AnalysisError} `project-damaged`, if the integrity check `isIntact` failed. */
  requireIntact(isIntact: boolean): void {
    if (!isIntact) throw createProjectError('project-damaged', this.path);
  }

  close(): void {
    this.#isClosed = true;
    this.#disconnect();
    this.lock?.release();
  }

  #open(create: boolean): Database.Database {
    const openFile = (): Database.Database =>
      new Database(this.path, { timeout: 10_000, readonly: this.lock?.isHeld === false, fileMustExist: !create });
    let file = openFile();
    try {
      if (file.readonly && requiresWriteToOpen(file) && this.#tryTakeOver(create)) {
        file.close();
        file = openFile();
      }
      applySafetySettings(file);
      return ensureFormat(file, migrations, create);
    } catch (error) {
      file.close();
      throw error;
    }
  }

  /** Without the lock, an older format is migrated in memory, and a hot journal makes the project busy. */
  #tryTakeOver(isRequired: boolean): boolean {
    try {
      this.lock?.takeOver();
      return true;
    } catch (error) {
      if (isRequired && hasErrorCode(error, 'project-locked')) throw error;
      return false;
    }
  }

  /** A transaction blocks the heartbeat's timer. This computer may also have slept, and another taken over, during it. */
  #renewLockInTransaction(): void {
    if (this.lock?.renew() === false) throw createProjectError('project-unavailable', this.path);
  }

  #requireOpen(): void {
    if (this.#isClosed) throw new Error(`The connection to ${this.path} is closed.`);
  }

  #getDatabase(): Database.Database {
    if (this.#database) return this.#database;
    this.#requireOpen();
    try {
      // A lock that was taken over must not give a writable descriptor.
      this.lock?.renew();
      return (this.#database = this.#open(false));
    } catch (error) {
      const code = classifyStorageError(error);
      throw code === 'cannot-open' || code === 'disk-error'
        ? createProjectError('project-unavailable', this.path)
        : error;
    }
  }

  #disconnect(): void {
    this.#database?.close();
    this.#database = undefined;
    this.#statements.clear();
  }

  #prepare(sql: string): Database.Statement {
    const statement = this.#statements.get(sql) ?? this.#getDatabase().prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }

  /** Outside a transaction, repeats `work` once on a new descriptor if the old one may have caused its failure. */
  #retryAfterReopening<T>(work: () => T, isRepeatable = (): boolean => true): T {
    try {
      return work();
    } catch (cause) {
      const error = this.#handleError(cause);
      const canRecover = isHotJournalError(cause) || hasErrorCode(error, ...descriptorErrorCodes);
      if (!canRecover || this.#database || !isRepeatable()) throw error;
      return this.#translateErrors(work);
    }
  }

  /** @param commit Ends with a commit, unless it is part of a transaction. */
  #detectUnconfirmedCommit<T>(commit: () => T): T {
    try {
      return commit();
    } catch (error) {
      const isUnconfirmed = error instanceof Database.SqliteError && unconfirmedCommitPattern.test(error.code);
      if (!isUnconfirmed || this.#transactionDepth > 0) throw error;
      this.#disconnect();
      throw createProjectError('save-unconfirmed', this.path);
    }
  }

  #translateErrors<T>(work: () => T): T {
    try {
      return work();
    } catch (cause) {
      throw this.#handleError(cause);
    }
  }

  /** Closes a descriptor that may be stale, and returns the error to throw. */
  #handleError(cause: unknown): unknown {
    const code = classifyStorageError(cause);
    const error = code ? createProjectError(code, this.path) : cause;
    // A stale descriptor can also fail to lock, which SQLite reports as busy.
    const mayBeStale = hasErrorCode(error, ...descriptorErrorCodes, 'project-busy');
    if (!this.lock || this.#transactionDepth > 0 || !mayBeStale) return error;
    this.#disconnect();
    return existsSync(this.path) ? error : createProjectError('project-unavailable', this.path);
  }
}
