import type { Call } from '../contract/catalogue.ts';
import type { Frame } from '../contract/data.ts';
import { AnalysisError, type Failure } from '../contract/errors.ts';
import type { RunStatus, RunSummary } from '../contract/project.ts';
import type { RunItem } from '../contract/report.ts';
import type { Result } from '../contract/result.ts';
import { version } from '../contract/version.ts';
import { engine } from '../numerics/engine.ts';
import type { Connection } from './connection.ts';
import { Freshness } from './freshness.ts';
import { RunOwnership } from './ownership.ts';
import { Results, type StagedResult } from './results.ts';
import { storedCallSchema, storedFailureSchema } from './stored-schemas.ts';

/** Stored with a run, for `claim` to compare: what computed its tasks. */
const taskVersion = `${version} (${engine})`;

/** The version of a dataset or model to which a reference in the call was resolved. */
export interface RunInput {
  readonly reference: string;
  readonly dataset: number | null;
  readonly model: number | null;
  /** 1 if an update keeps this exact version. */
  readonly fixed: number;
}

export interface NewRun {
  readonly analysis: string;
  readonly name: string;
  readonly call: Call;
  readonly seed: number;
  /** The run that it brings up to date. */
  readonly replaces?: number;
}

type Row = Omit<RunSummary, 'call' | 'failure' | 'outputs' | 'outOfDate' | 'replaces' | 'replacedBy'> & {
  replaces: number | null;
  replacedBy: number | null;
  call: string;
  failure: string | null;
  outputs: string;
  owner: string | null;
};

/** A run and its updates share a lineage, which is the id of the first. */
const buildLineageSubquery = (side: '<' | '>'): string => `
  (SELECT max(id) FROM runs other
   WHERE other.lineage = runs.lineage AND other.id ${side} runs.id AND other.status = 'done' AND other.deleted IS NULL)`;

const selectRuns = `
  SELECT id, analysis, status, name, call, seed, created, failure, owner, tasks, reused AS reusedTasks,
    ${buildLineageSubquery('<')} AS replaces, ${buildLineageSubquery('>')} AS replacedBy,
    (SELECT json_group_array(name) FROM run_outputs WHERE run = runs.id) AS outputs
  FROM runs WHERE deleted IS NULL`;

function toRunSummary(
  connection: Connection,
  ownership: RunOwnership,
  freshness: Freshness,
  { owner, failure, replaces, replacedBy, ...row }: Row,
): RunSummary {
  return {
    ...row,
    status: row.status === 'running' && !ownership.isOwnerAlive(row.id, owner) ? 'interrupted' : row.status,
    call: connection.decodeStored<Call>(storedCallSchema, () => JSON.parse(row.call)),
    outputs: JSON.parse(row.outputs) as string[],
    outOfDate: freshness.isOutOfDate(row.id),
    ...(replaces !== null && { replaces }),
    ...(replacedBy !== null && { replacedBy }),
    ...(failure !== null && {
      failure: connection.decodeStored<Failure>(storedFailureSchema, () => JSON.parse(failure)),
    }),
  };
}

/** Runs, with their results and outputs. */
export class Runs {
  readonly ownership: RunOwnership;
  readonly results: Results;
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.ownership = new RunOwnership(connection);
    this.results = new Results(connection);
  }

  /** Records a run as under way in this process. */
  create({ analysis, name, call, seed, replaces }: NewRun, inputs: readonly RunInput[]): number {
    return this.#connection.transaction(() => {
      const id = this.#connection.run(
        `INSERT INTO runs (analysis, name, call, seed, status, owner, version, created)
         VALUES (?, ?, ?, ?, 'running', ?, ?, ?)`,
        ...[analysis, name, JSON.stringify(call), seed, this.ownership.owner, taskVersion, new Date().toISOString()],
      );
      this.#connection.run(
        'UPDATE runs SET lineage = coalesce((SELECT lineage FROM runs WHERE id = ?), id) WHERE id = ?',
        ...[replaces ?? null, id],
      );
      for (const { reference, dataset, model, fixed } of inputs) {
        this.#connection.run('INSERT INTO run_inputs VALUES (?, ?, ?, ?, ?)', id, reference, dataset, model, fixed);
      }
      return id;
    });
  }

  list(): RunSummary[] {
    const freshness = new Freshness(this.#connection);
    return this.#connection
      .getAll<Row>(`${selectRuns} ORDER BY id`)
      .map((row) => toRunSummary(this.#connection, this.ownership, freshness, row));
  }

  /** The analyses of all runs, deleted ones included. */
  listAnalysisIds(): string[] {
    return this.#connection
      .getAll<{ analysis: string }>('SELECT DISTINCT analysis FROM runs')
      .map((row) => row.analysis);
  }

  /** The later runs in the lineage of `id`, finished or not, the oldest first. */
  listUpdates(id: number): RunSummary[] {
    const sql =
      'SELECT id FROM runs WHERE lineage = (SELECT lineage FROM runs WHERE id = ?) AND id > ? AND deleted IS NULL ORDER BY id';
    return this.#connection.getAll<{ id: number }>(sql, id, id).map((row) => this.getSummary(row.id));
  }

  /** The newest update of a run that is finished or under way. */
  findUpdate(id: number): RunSummary | undefined {
    return this.listUpdates(id).findLast(({ status }) => status === 'done' || status === 'running');
  }

  /** @throws {AnalysisError} If there is no such run. */
  getSummary(id: number): RunSummary {
    const row = this.#connection.get<Row>(`${selectRuns} AND id = ?`, id);
    if (row) return toRunSummary(this.#connection, this.ownership, new Freshness(this.#connection), row);
    throw new AnalysisError({
      code: 'no-such-run',
      message: `The project has no run ${id}.`,
      remedy: 'Choose one from the list of runs.',
    });
  }

  /** The newest finished update of a run, or the run itself if it has none. */
  findLatest(id: number): number {
    const sql = `SELECT ${buildLineageSubquery('>')} AS id FROM runs WHERE id = ?`;
    return this.#connection.get<{ id: number | null }>(sql, id)?.id ?? id;
  }

  /** The id of the run that a report item currently shows. */
  getShownRun({ run, pinnedTo }: RunItem): number {
    return pinnedTo ?? this.findLatest(run);
  }

  /** The lineage id that a run shares with its updates and its predecessors, even once it is deleted. */
  getLineage(id: number): number {
    return this.#connection.get<{ lineage: number }>('SELECT lineage FROM runs WHERE id = ?', id)?.lineage ?? id;
  }

  listInputs(id: number): RunInput[] {
    return this.#connection.getAll(
      'SELECT reference, dataset, model, fixed FROM run_inputs WHERE run = ? ORDER BY rowid',
      id,
    );
  }

  /**
   * Takes ownership of a run that is unfinished, or in which a task failed with an internal error. Tasks saved by
   * another version of Hindcast or another engine are recomputed, so that one result never mixes their numbers.
   */
  claim(id: number): void {
    this.#connection.transaction(() => {
      const { status } = this.getSummary(id);
      const selectFailedTasks = "SELECT 1 FROM tasks WHERE run = ? AND failure ->> 'fault' = 'internal'";
      if (status === 'running' || (status === 'done' && !this.#connection.get(selectFailedTasks, id))) {
        throw new AnalysisError({
          code: 'cannot-resume',
          message: `Run ${id} cannot be resumed: its status is "${status}".`,
          remedy: status === 'done' ? 'Start a new run.' : 'Wait for it, or stop it where it was started.',
        });
      }
      this.#connection.run(
        'DELETE FROM tasks WHERE run IN (SELECT id FROM runs WHERE id = ? AND version <> ?)',
        id,
        taskVersion,
      );
      const sql = "UPDATE runs SET status = 'running', owner = ?, version = ?, failure = NULL WHERE id = ?";
      this.#connection.run(sql, this.ownership.owner, taskVersion, id);
    });
  }

  /** @param outputs Ignored for a staged result, which includes them. */
  finish(id: number, result: Result | StagedResult, outputs: Readonly<Record<string, Frame>>): void {
    this.#connection.transaction(() => {
      this.results.commit(id, 'document' in result ? result : this.results.stage(id, result, outputs));
      const counts = 'SELECT count(*), total(reused) FROM tasks WHERE run = runs.id';
      this.#connection.run(`UPDATE runs SET (tasks, reused) = (${counts}) WHERE id = ?`, id);
      this.release(id, 'done');
    });
  }

  release(id: number, status: Exclude<RunStatus, 'running'>, failure?: Failure): void {
    const sql = 'UPDATE runs SET status = ?, owner = NULL, failure = ? WHERE id = ?';
    this.#connection.run(sql, status, failure ? JSON.stringify(failure) : null, id);
  }

  getResult(id: number): Result | undefined {
    return this.results.loadResult(id);
  }

  getOutput(id: number, name: string): Frame | undefined {
    return this.results.loadOutput(id, name);
  }

  /** A copy that starts a lineage of its own. */
  duplicate(id: number, name: string): number {
    const connection = this.#connection;
    const copied = {
      run_inputs: 'reference, dataset, model, fixed',
      tasks: 'key, checksum, fingerprint, reused, failure, output',
      results: 'manifest',
      run_outputs: 'name, manifest, byte_count',
    };
    return connection.transaction(() => {
      const copiedColumns = 'analysis, call, seed, status, version, failure, tasks';
      const sql = `INSERT INTO runs (name, created, ${copiedColumns}) SELECT ?, ?, ${copiedColumns} FROM runs WHERE id = ?`;
      const copy = connection.run(sql, name, new Date().toISOString(), id);
      connection.run('UPDATE runs SET lineage = id WHERE id = ?', copy);
      for (const [table, columns] of Object.entries(copied))
        connection.run(
          `INSERT INTO ${table} SELECT ?, ${columns} FROM ${table} WHERE run = ? ORDER BY rowid`,
          copy,
          id,
        );
      return copy;
    });
  }

  /** Gives an input of a run, deleted or not, another reference. `rewrite` does the same to its call. */
  renameInput(
    id: number,
    kind: 'dataset' | 'model',
    from: string,
    to: string,
    rewrite: (analysis: string, call: Call) => Call,
  ): void {
    const connection = this.#connection;
    const row = connection.get<Pick<Row, 'analysis' | 'call'>>('SELECT analysis, call FROM runs WHERE id = ?', id);
    // Two inputs under one reference would be mistaken for each other.
    if (!row || this.listInputs(id).some((input) => input[kind] !== null && input.reference === to)) return;
    const call = rewrite(
      row.analysis,
      connection.decodeStored<Call>(storedCallSchema, () => JSON.parse(row.call)),
    );
    connection.run('UPDATE runs SET call = ? WHERE id = ?', JSON.stringify(call), id);
    connection.run(
      `UPDATE run_inputs SET reference = ? WHERE run = ? AND reference = ? AND ${kind} IS NOT NULL`,
      to,
      id,
      from,
    );
  }

  /** Deletes the run's row permanently, with its tasks and results. */
  discard(id: number): void {
    this.#connection.run('DELETE FROM runs WHERE id = ?', id);
  }
}
