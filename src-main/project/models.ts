import { pack, unpack } from '../contract/codec.ts';
import type { ModelSource } from '../contract/data.ts';
import { AnalysisError } from '../contract/errors.ts';
import type { ModelDraft, ModelSummary } from '../contract/project.ts';
import { suggestName } from '../contract/suggestions.ts';
import type { Connection } from './connection.ts';
import { hashModel } from './hashes.ts';
import { createProjectError } from './errors.ts';
import { storedModelSchema } from './stored-schemas.ts';

export interface Model {
  readonly name: string;
  readonly source: ModelSource;
  /** Set once it is in the project. */
  readonly id?: number;
}

/** What made a version. */
export interface ModelChange {
  /** A sentence for the history. */
  readonly description: string;
  /** Whether its text was written in the project, so that no file holds it. */
  readonly isEdited: boolean;
  /** The version that an undo of it restores. Given by a restoration, which always adds a version. Default: the latest. */
  readonly undoVersion?: number | null;
}

export interface ModelVersion extends Required<ModelChange> {
  readonly id: number;
  readonly version: number;
  /** ISO 8601. */
  readonly created: string;
}

const selectSummaries = `
  SELECT name, max(version) AS version, undo_version IS NOT NULL AS canUndo,
    EXISTS (SELECT 1 FROM model_drafts JOIN models base ON base.id = model WHERE base.lineage = models.lineage) AS hasDraft
  FROM models WHERE deleted IS NULL GROUP BY lineage ORDER BY lineage`;

/** Model files, by name and version, and their drafts. A saved version never changes, and all versions of one model share a lineage. */
export class Models {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Adds a version, unless the latest of that name is the same. Returns the version's id. */
  save(
    { name, source }: Model,
    change: ModelChange = { description: `Imported ${source.name}.`, isEdited: false },
  ): number {
    const hash = hashModel(source);
    return this.#connection.transaction(() => {
      const latest = this.#findLatestRow(name);
      if (latest?.hash === hash && change.undoVersion === undefined) return latest.id;
      const { description, isEdited, undoVersion = latest?.version ?? null } = change;
      const id = this.#connection.run(
        `INSERT INTO models (name, version, hash, created, source, lineage, undo_version, change, edited)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
        ...[name, (latest?.version ?? 0) + 1, hash, new Date().toISOString(), pack(source)],
        ...[latest?.lineage ?? null, undoVersion, description, Number(isEdited)],
      );
      if (!latest) this.#connection.run('UPDATE models SET lineage = id WHERE id = ?', id);
      return id;
    });
  }

  findLatestId(name: string): number | undefined {
    return this.#findLatestRow(name)?.id;
  }

  /** The newest version of the model that a version belongs to, even if that is deleted. */
  getNewestInLineage(id: number): number {
    const sql = 'SELECT max(id) AS id FROM models WHERE lineage = (SELECT lineage FROM models WHERE id = ?)';
    return this.#connection.get<{ id: number | null }>(sql, id)?.id ?? id;
  }

  load(id: number): Required<Model> & { readonly version: number } {
    const sql = 'SELECT name, version, hash, source FROM models WHERE id = ?';
    const row = this.#connection.get<{ name: string; version: number; hash: string; source: Uint8Array }>(sql, id);
    if (!row) throw createProjectError('project-damaged', this.#connection.path);
    const source = this.#connection.decodeStored<ModelSource>(storedModelSchema, () => unpack(row.source));
    this.#connection.requireIntact(hashModel(source) === row.hash);
    return { id, name: row.name, version: row.version, source };
  }

  /** The latest version of each. */
  list(): ModelSummary[] {
    // With max(), SQLite takes the other columns from the row that has the maximum.
    return this.#connection
      .getAll<ModelSummary>(selectSummaries)
      .map((row) => ({ ...row, canUndo: Boolean(row.canUndo), hasDraft: Boolean(row.hasDraft) }));
  }

  /** @throws {AnalysisError} If there is no model of this name. */
  getSummary(name: string): ModelSummary {
    const summaries = this.list();
    const summary = summaries.find((each) => each.name === name);
    if (summary) return summary;
    const names = summaries.map((each) => each.name);
    throw new AnalysisError({
      code: 'no-such-model',
      message: `The project has no model "${name}".`,
      remedy: suggestName(name, names),
    });
  }

  /** The oldest first. */
  listVersions(name: string): ModelVersion[] {
    const sql = `SELECT id, version, created, change AS description, edited AS isEdited, undo_version AS undoVersion
                 FROM models WHERE name = ? AND deleted IS NULL ORDER BY version`;
    return this.#connection.getAll<ModelVersion>(sql, name).map((row) => ({ ...row, isEdited: Boolean(row.isEdited) }));
  }

  /** Whether the latest version or a draft has text that was written in the project. */
  isEdited(name: string): boolean {
    return Boolean(this.listVersions(name).at(-1)?.isEdited) || this.getDraft(name) !== undefined;
  }

  /** The newest draft. Each editor stores its own, so a model may have several. */
  getDraft(name: string): ModelDraft | undefined {
    const sql = `SELECT model_drafts.id, version AS baseVersion, text FROM model_drafts JOIN models ON models.id = model
                 WHERE name = ? AND deleted IS NULL ORDER BY model_drafts.id DESC`;
    return this.#connection.get(sql, name);
  }

  /** @param baseId The version that the text was edited from. Returns the draft's id. */
  addDraft(baseId: number, text: string): number {
    return this.#connection.run('INSERT INTO model_drafts (model, text) VALUES (?, ?)', baseId, text);
  }

  removeDraft(id: number): void {
    this.#connection.run('DELETE FROM model_drafts WHERE id = ?', id);
  }

  /** Removes a version, unless a run uses it. */
  discard(id: number): void {
    this.#connection.run(
      'DELETE FROM models WHERE id = ? AND NOT EXISTS (SELECT 1 FROM run_inputs WHERE model = ?)',
      id,
      id,
    );
  }

  #findLatestRow(name: string): { id: number; lineage: number; version: number; hash: string } | undefined {
    return this.#connection.get(
      'SELECT id, lineage, version, hash FROM models WHERE name = ? AND deleted IS NULL ORDER BY version DESC',
      name,
    );
  }
}
