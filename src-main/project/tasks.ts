import { crc32 } from 'node:zlib';
import type { Outcome } from '../analyses/definition.ts';
import type { Connection } from './connection.ts';
import { storedFailureSchema } from './stored-schemas.ts';

export interface TaskIdentity {
  readonly key: string;
  /** The hash of the task's cache key, for a task that an update may reuse. */
  readonly fingerprint?: string;
}

interface Row {
  output: Uint8Array | null;
  failure: string | null;
  checksum: number;
}

/** Runs' finished tasks. */
export class Tasks {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  load(run: number, key: string): Outcome<Uint8Array> | undefined {
    const sql = 'SELECT output, failure, checksum FROM tasks WHERE run = ? AND key = ?';
    return this.#toOutcome(this.#connection.get(sql, run, key));
  }

  /** The keys of the tasks that `load` or `findReusable` may find. */
  listStoredKeys(run: number): Set<string> {
    const sql = `
      SELECT DISTINCT key FROM tasks
      WHERE run IN (SELECT id FROM runs WHERE lineage = (SELECT lineage FROM runs WHERE id = ?))`;
    return new Set(this.#connection.getAll<{ key: string }>(sql, run).map(({ key }) => key));
  }

  /** The output of a task with the same key and fingerprint in a run of the same lineage, if there is one. */
  findReusable(run: number, task: TaskIdentity): Outcome<Uint8Array> | undefined {
    if (task.fingerprint === undefined) return undefined;
    const sql = `
      SELECT output, failure, checksum FROM tasks
      WHERE run IN (SELECT id FROM runs WHERE lineage = (SELECT lineage FROM runs WHERE id = ?))
        AND key = ? AND fingerprint = ? AND failure IS NULL`;
    return this.#toOutcome(this.#connection.get(sql, run, task.key, task.fingerprint));
  }

  /** @param options.reused The task then leaves the finished run that had it, so that its output is stored once. */
  save(run: number, { key, fingerprint }: TaskIdentity, outcome: Outcome<Uint8Array>, { reused = false } = {}): void {
    const [failure, output] = outcome.ok ? [null, outcome.output] : [JSON.stringify(outcome.failure), null];
    if (reused) {
      const sql = `
        DELETE FROM tasks WHERE key = ? AND fingerprint = ? AND run IN
          (SELECT id FROM runs WHERE lineage = (SELECT lineage FROM runs WHERE id = ?) AND status = 'done')`;
      this.#connection.run(sql, key, fingerprint, run);
    }
    this.#connection.run(
      'INSERT OR REPLACE INTO tasks VALUES (?, ?, ?, ?, ?, ?, ?)',
      ...[run, key, crc32(output ?? failure), fingerprint ?? null, Number(reused), failure, output],
    );
  }

  hasFinishedTask(run: number): boolean {
    return this.#connection.get('SELECT 1 FROM tasks WHERE run = ? AND failure IS NULL', run) !== undefined;
  }

  #toOutcome(row: Row | undefined): Outcome<Uint8Array> | undefined {
    // A task whose checksum does not match is recomputed.
    if (!row || row.checksum !== crc32(row.output ?? row.failure ?? '')) return undefined;
    if (row.output) return { ok: true, output: row.output };
    return {
      ok: false,
      failure: this.#connection.decodeStored(storedFailureSchema, () => JSON.parse(row.failure ?? '')),
    };
  }
}
