/** Renaming, deleting, restoring and pruning. A deletion is a soft delete until it is purged. */
import type { DeletedItem, ItemKind, PruningOutcome, PruningPlan } from '../contract/round-operations.ts';
import { collectChunks, planChunkCollection } from './chunk-collection.ts';
import type { Connection } from './connection.ts';
import { parseDerivation, listDerivationSources } from './derivation.ts';
import { Originals } from './originals.ts';
import { selectRunsToPrune } from './pruning.ts';

const tables = { dataset: 'datasets', model: 'models', run: 'runs', report: 'reports' } as const;

/**
 * The status of a purged run's tombstone, which keeps its id and lineage so that its dependants can find its updates.
 */
const purged = 'purged';

/** The snapshots of runs' outputs that are taken by no run outside the JSON list `?`. */
const selectUnusedSnapshots = `
  SELECT id FROM datasets WHERE version = 0 AND lineage = id AND NOT EXISTS
    (SELECT 1 FROM run_inputs WHERE dataset = datasets.id AND run NOT IN (SELECT value FROM json_each(?)))`;

/** What a row of `tasks` and its index entry take besides the key and the outcome. */
const taskOverheadBytes = 100;

/** A run or report is one row. A dataset or model is all the versions of its lineage. */
function buildRowFilter(kind: ItemKind): string {
  if (kind === 'run' || kind === 'report') return 'id = ?';
  return `lineage = (SELECT lineage FROM ${tables[kind]} WHERE id = ?)`;
}

/** Each method takes the id of a run or report, or of any version of a dataset or model. */
export class ItemLifecycle {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  rename(kind: ItemKind, id: number, name: string): void {
    this.#connection.run(`UPDATE ${tables[kind]} SET name = ? WHERE ${buildRowFilter(kind)}`, name, id);
  }

  /** The runs, deleted or not, that used some version, with the reference under which each did. */
  listUses(kind: 'dataset' | 'model', id: number): { run: number; reference: string }[] {
    const sql = `SELECT run, reference FROM run_inputs WHERE ${kind} IN (SELECT id FROM ${tables[kind]} WHERE ${buildRowFilter(kind)})`;
    return this.#connection.getAll(sql, id);
  }

  delete(kind: ItemKind, id: number): void {
    // The timestamp distinguishes deleted items of the same name, so it must be unique.
    const timestamp = Math.max(Date.now(), ...this.listDeleted().map(({ deleted }) => Date.parse(deleted) + 1 || 0));
    const sql = `UPDATE ${tables[kind]} SET deleted = ? WHERE ${buildRowFilter(kind)}`;
    this.#connection.run(sql, new Date(timestamp).toISOString(), id);
  }

  restore(kind: ItemKind, id: number): void {
    this.#connection.run(`UPDATE ${tables[kind]} SET deleted = NULL WHERE ${buildRowFilter(kind)}`, id);
  }

  /** The latest first. */
  listDeleted(): DeletedItem[] {
    const parts = Object.entries(tables).map(
      ([kind, table]) =>
        `SELECT '${kind}' AS kind, max(id) AS id, name, deleted FROM ${table}
         WHERE deleted IS NOT NULL ${kind === 'run' ? `AND status <> '${purged}'` : ''} GROUP BY name, deleted`,
    );
    return this.#connection.getAll(`${parts.join(' UNION ALL ')} ORDER BY deleted DESC`);
  }

  /**
   * Permanently removes the deleted items that nothing else refers to.
   * @param shown The ids of the runs that reports show, including deleted runs.
   */
  purge(shown: ReadonlySet<number>): void {
    this.#removeAndCompact(() => {
      for (
        let unreferenced;
        (unreferenced = this.listDeleted().filter((item) => !this.#isNeeded(item, shown))).length > 0;
      )
        for (const item of unreferenced) this.#remove(item);
    });
  }

  /** What `prune` would do. Changes nothing. @param keep How many earlier results of each run to keep. */
  planPruning(keep: number): PruningPlan {
    const selection = selectRunsToPrune(this.#connection, keep);
    const freedBytes = this.#estimateFreedBytes(selection.runs.map(({ id }) => id));
    return { ...selection, freedBytes, fileBytes: this.#getFileBytes() };
  }

  /** Permanently removes those of `confirmedRuns` that can still be pruned, and shrinks the file. */
  prune(keep: number, confirmedRuns: readonly number[]): PruningOutcome {
    const fileBytesBefore = this.#getFileBytes();
    let removedRuns: number[] = [];
    this.#removeAndCompact(() => {
      const { runs } = selectRunsToPrune(this.#connection, keep);
      removedRuns = runs.map(({ id }) => id).filter((id) => confirmedRuns.includes(id));
      for (const id of removedRuns) {
        this.delete('run', id);
        this.#remove({ kind: 'run', id });
      }
    });
    return { removedRuns, fileBytesBefore, fileBytes: this.#getFileBytes() };
  }

  #getFileBytes(): number {
    const sql = 'SELECT page_count * page_size AS bytes FROM pragma_page_count, pragma_page_size';
    return (this.#connection.get(sql) as { bytes: number }).bytes;
  }

  #estimateFreedBytes(runs: readonly number[]): number {
    const connection = this.#connection;
    const runList = JSON.stringify(runs);
    const datasets = connection.getAll<{ id: number }>(selectUnusedSnapshots, runList).map(({ id }) => id);
    const sql = `
      SELECT (SELECT freelist_count * page_size FROM pragma_freelist_count, pragma_page_size)
        + total(${taskOverheadBytes} + 2 * length(key) + coalesce(length(output), length(failure))) AS bytes
      FROM tasks WHERE run IN (SELECT value FROM json_each(?))`;
    const { bytes } = connection.get(sql, runList) as { bytes: number };
    return Math.max(0, bytes + planChunkCollection(connection, { runs, datasets }).freedBytes);
  }

  #removeAndCompact(removeRows: () => void): void {
    const connection = this.#connection;
    connection.transaction(() => {
      removeRows();
      connection.run(`DELETE FROM datasets WHERE id IN (${selectUnusedSnapshots})`, '[]');
      new Originals(connection).removeUnused();
      collectChunks(connection);
    });
    connection.run('VACUUM');
  }

  #remove({ kind, id }: Pick<DeletedItem, 'kind' | 'id'>): void {
    const connection = this.#connection;
    if (kind !== 'run') return void connection.run(`DELETE FROM ${tables[kind]} WHERE ${buildRowFilter(kind)}`, id);
    for (const table of ['run_inputs', 'tasks', 'results', 'run_outputs'])
      connection.run(`DELETE FROM ${table} WHERE run = ?`, id);
    connection.run("UPDATE runs SET status = ?, name = '', call = '{}', failure = NULL WHERE id = ?", purged, id);
  }

  #isNeeded({ kind, id }: DeletedItem, shown: ReadonlySet<number>): boolean {
    if (kind === 'report') return false;
    if (kind === 'run') return shown.has(id);
    if (this.listUses(kind, id).length > 0) return true;
    if (kind === 'model') return false;
    const ownVersions = this.#connection.getAll<{ id: number }>(
      `SELECT id FROM datasets WHERE ${buildRowFilter(kind)}`,
      id,
    );
    const sql = `SELECT recipe AS derivation FROM datasets WHERE recipe IS NOT NULL AND NOT ${buildRowFilter(kind)}`;
    return this.#connection.getAll<{ derivation: string }>(sql, id).some((row) => {
      const derivation = parseDerivation(this.#connection, row.derivation);
      return ownVersions.some((version) =>
        [derivation?.base, ...listDerivationSources(derivation)].includes(version.id),
      );
    });
  }
}
