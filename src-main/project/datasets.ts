import type { Frame, NamedBytes } from '../contract/data.ts';
import type { DatasetSummary } from '../contract/project.ts';
import { collectChunks } from './chunk-collection.ts';
import type { StagedValues } from './chunks.ts';
import type { Connection } from './connection.ts';
import { FrameStore, type FrameCache } from './frames.ts';
import { hashBytes, hashFrame } from './hashes.ts';
import { importRecordSchema, type ImportRecord } from './import-record.ts';
import { parseDerivation, type DatasetDerivation } from './derivation.ts';
import { createProjectError } from './errors.ts';
import { Originals } from './originals.ts';
import { stringListSchema } from './stored-schemas.ts';

export interface Dataset {
  readonly name: string;
  readonly frame: Frame;
  readonly notes: readonly string[];
  readonly original?: NamedBytes;
  /** Set if it was derived in the project, from sources that the project holds. */
  readonly derivation?: DatasetDerivation;
  /** Describes the file that it was imported from. Later versions inherit it through edits. */
  readonly importRecord?: ImportRecord;
  /** Set once it is in the project. */
  readonly id?: number;
}

/** A dataset whose data are hashed and compressed, so that saving it is quick. */
export interface StagedDataset extends Omit<Dataset, 'frame' | 'original'> {
  readonly hash: string;
  readonly stagedFrame: StagedValues;
  readonly stagedOriginal?: StagedValues & { readonly name: string; readonly hash: string };
}

export interface DatasetVersion {
  readonly id: number;
  readonly version: number;
  /** ISO 8601. */
  readonly created: string;
  readonly notes: readonly string[];
  /** The version that an undo of this one restores. */
  readonly undoVersion: number | null;
}

interface Row {
  id: number;
  lineage: number;
  undoVersion: number | null;
  importRecord: string | null;
  name: string;
  version: number;
  hash: string;
  notes: string;
  manifest: string;
  derivation: string | null;
}

const rowColumns = `id, lineage, name, version, hash, notes, manifest, recipe AS derivation,
                    undo_version AS undoVersion, import_record AS importRecord`;

/** Excludes deleted datasets and snapshots. */
const isListed = 'deleted IS NULL AND version > 0';

/** The dataset, with the name and hash of its `original` in its import record. */
export function recordOriginalFile(dataset: Dataset): Dataset {
  const { original, importRecord } = dataset;
  if (!original || importRecord?.fileHash) return dataset;
  return {
    ...dataset,
    importRecord: { ...importRecord, fileName: original.name, fileHash: hashBytes(original.bytes) },
  };
}

const toJson = (value: unknown): string | null => (value === undefined ? null : JSON.stringify(value));

/** A derivation without the versions of its sources, which an update changes. */
const serializeEdits = (derivation: DatasetDerivation | undefined): string | null =>
  toJson(derivation && [derivation.base, derivation.steps.map(({ action }) => action)]);

/**
 * Datasets, by name and version. A saved version's numbers never change, and all versions of one dataset share a lineage.
 * A snapshot is a row of version 0: data that a derivation or a run needs, which is not listed and not found by name.
 */
export class Datasets {
  readonly #connection: Connection;
  readonly #frames: FrameStore;
  readonly #originals: Originals;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.#frames = new FrameStore(connection);
    this.#originals = new Originals(connection);
  }

  /** Does the slow part of saving. Call it before a transaction that saves a dataset which may be large. */
  stage(input: Dataset | StagedDataset): StagedDataset {
    if ('stagedFrame' in input) return input;
    const { name, frame, notes, original, derivation, importRecord } = recordOriginalFile(input);
    const sql = `SELECT original_hash AS hash FROM datasets
                 WHERE name = ? AND deleted IS NULL AND original_hash IS NOT NULL ORDER BY id DESC`;
    return {
      name,
      notes,
      derivation,
      importRecord,
      hash: hashFrame(frame),
      stagedFrame: this.#frames.stage(frame, this.#findLatestRow(name)?.manifest),
      stagedOriginal: original && {
        ...this.#originals.stage(original.bytes, this.#connection.get<{ hash: string }>(sql, name)?.hash),
        name: original.name,
        hash: importRecord?.fileHash as string,
      },
    };
  }

  /**
   * Adds a version, unless the latest of that name has the same data, descriptions and edits. Returns the version's id.
   * @param undoVersion Given by a restoration, which always adds a version. Default: the latest version.
   */
  save(input: Dataset | StagedDataset, undoVersion?: number | null): number {
    const dataset = this.stage(input);
    return this.#connection.transaction(() => {
      const latest = this.#findLatestRow(dataset.name);
      if (latest && undoVersion === undefined && this.#isUnchanged(latest, dataset)) {
        // The same numbers may have come from newer inputs, or from another file.
        const [derivation, record] = [toJson(dataset.derivation), toJson(dataset.importRecord) ?? latest.importRecord];
        const sql = 'UPDATE datasets SET recipe = ?, import_record = ? WHERE id = ?';
        if (derivation !== latest.derivation || record !== latest.importRecord)
          this.#connection.run(sql, derivation, record, latest.id);
        return latest.id;
      }
      return this.#insert(dataset, {
        version: (latest?.version ?? 0) + 1,
        lineage: latest?.lineage,
        undoVersion: undoVersion === undefined ? latest?.version : undoVersion,
      });
    });
  }

  /** Stores the imported data that a derivation starts from, in the lineage of the dataset of its name. Returns the id. */
  saveBaseSnapshot(dataset: Dataset): number {
    return this.#insert(this.stage(dataset), {
      version: 0,
      lineage: this.#findLatestRow(dataset.name)?.lineage,
    });
  }

  /** Stores a run's output as the input of another run, once. Returns the id. */
  saveOutputSnapshot(input: Dataset | StagedDataset): number {
    const dataset = this.stage(input);
    const sql = 'SELECT id FROM datasets WHERE version = 0 AND name = ? AND hash = ? AND recipe = ?';
    const stored = this.#connection.get<{ id: number }>(sql, dataset.name, dataset.hash, toJson(dataset.derivation));
    return stored?.id ?? this.#insert(dataset, { version: 0 });
  }

  #isUnchanged(latest: Row, { hash, stagedFrame, derivation }: StagedDataset): boolean {
    return (
      latest.hash === hash &&
      this.#frames.hasSameOutline(latest.manifest, stagedFrame) &&
      serializeEdits(parseDerivation(this.#connection, latest.derivation)) === serializeEdits(derivation)
    );
  }

  #insert(
    { name, hash, stagedFrame, stagedOriginal: original, notes, derivation, importRecord }: StagedDataset,
    { version, lineage, undoVersion }: { version: number; lineage?: number; undoVersion?: number | null },
  ): number {
    return this.#connection.transaction(() => {
      if (original) this.#originals.commit(original.hash, original);
      const id = this.#connection.run(
        `INSERT INTO datasets (name, version, hash, notes, original_name, original_hash, created, manifest, byte_count,
                               recipe, lineage, undo_version, import_record)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
        ...[name, version, hash, JSON.stringify(notes), original?.name ?? null, original?.hash ?? null],
        ...[new Date().toISOString(), this.#frames.commit(stagedFrame), stagedFrame.byteCount, toJson(derivation)],
        ...[lineage ?? null, undoVersion ?? null, toJson(importRecord)],
      );
      if (lineage === undefined) this.#connection.run('UPDATE datasets SET lineage = id WHERE id = ?', id);
      return id;
    });
  }

  /** The newest version of the dataset that a version belongs to, even if that is deleted. For an output snapshot, `id`. */
  getNewestInLineage(id: number): number {
    const sql = 'SELECT max(id) AS id FROM datasets WHERE lineage = ? AND version > 0';
    return this.#connection.get<{ id: number | null }>(sql, this.#getRow(id).lineage)?.id ?? id;
  }

  getHash(id: number): string {
    return this.#getRow(id).hash;
  }

  getImportRecord(id: number): ImportRecord | undefined {
    return this.#parseImportRecord(this.#getRow(id).importRecord);
  }

  /** The bytes of an imported file, by their hash. Empty if the project does not hold them. */
  loadOriginal(hash: string): Uint8Array {
    return this.#originals.load(hash);
  }

  /** The import records of every version, including those of deleted datasets. */
  listImportRecords(): ImportRecord[] {
    const sql = 'SELECT DISTINCT import_record AS record FROM datasets WHERE import_record IS NOT NULL';
    return this.#connection
      .getAll<{ record: string }>(sql)
      .flatMap(({ record }) => this.#parseImportRecord(record) ?? []);
  }

  #parseImportRecord(stored: string | null): ImportRecord | undefined {
    return stored === null ? undefined : this.#connection.decodeStored(importRecordSchema, () => JSON.parse(stored));
  }

  /** The uncompressed size of the largest version of any dataset, or output of any run. */
  getMaxByteCount(): number {
    const sql =
      'SELECT max(byte_count) AS count FROM (SELECT byte_count FROM datasets UNION SELECT byte_count FROM run_outputs)';
    return this.#connection.get<{ count: number | null }>(sql)?.count ?? 0;
  }

  findLatestId(name: string): number | undefined {
    return this.#findLatestRow(name)?.id;
  }

  getName(id: number): string {
    return this.#getRow(id).name;
  }

  getDerivation(id: number): DatasetDerivation | undefined {
    return parseDerivation(this.#connection, this.#getRow(id).derivation);
  }

  /** Whether any version was made in the project, and not read from a file. */
  isEdited(name: string): boolean {
    return (
      this.#connection.get(`SELECT 1 FROM datasets WHERE name = ? AND ${isListed} AND original_hash IS NULL`, name) !==
      undefined
    );
  }

  /** The oldest first. */
  listVersions(name: string): DatasetVersion[] {
    const sql = `SELECT id, version, created, notes, undo_version AS undoVersion FROM datasets
                 WHERE name = ? AND ${isListed} ORDER BY version`;
    const rows = this.#connection.getAll<Omit<DatasetVersion, 'notes'> & { notes: string }>(sql, name);
    return rows.map((row) => ({ ...row, notes: this.#parseNotes(row.notes) }));
  }

  listNames(): string[] {
    const sql = `SELECT name FROM datasets WHERE ${isListed} GROUP BY name ORDER BY min(id)`;
    return this.#connection.getAll<{ name: string }>(sql).map(({ name }) => name);
  }

  /** @throws {AnalysisError} If the numbers are not those that were saved. */
  load(id: number): Dataset {
    const { name, hash, notes, derivation, importRecord, manifest } = this.#getRow(id);
    const frame = this.#frames.load(manifest);
    this.#connection.requireIntact(hashFrame(frame) === hash);
    return {
      id,
      name,
      notes: this.#parseNotes(notes),
      frame,
      ...(derivation && { derivation: this.getDerivation(id) }),
      ...(importRecord && { importRecord: this.#parseImportRecord(importRecord) }),
    };
  }

  /** As `FrameStore.load`, for display: the chunks' checksums are verified, and the dataset's hash is not. */
  loadColumns(id: number, columnNames: readonly string[] | undefined, cache: FrameCache): Frame {
    return this.#frames.load(this.#getRow(id).manifest, columnNames, cache);
  }

  #parseNotes(stored: string): string[] {
    return this.#connection.decodeStored(stringListSchema, () => JSON.parse(stored));
  }

  getSummary(id: number): DatasetSummary {
    const { name, version, notes, manifest, undoVersion } = this.#getRow(id);
    const outline = this.#frames.loadOutline(manifest);
    return { name, version, ...outline, notes: this.#parseNotes(notes), canUndo: undoVersion !== null };
  }

  /** The latest version of each. */
  list(): DatasetSummary[] {
    const sql = `SELECT max(id) AS id FROM datasets WHERE ${isListed} GROUP BY name ORDER BY min(id)`;
    return this.#connection.getAll<{ id: number }>(sql).map(({ id }) => this.getSummary(id));
  }

  /** Removes a version, unless a run uses it. */
  discard(id: number): void {
    this.#connection.run(
      'DELETE FROM datasets WHERE id = ? AND NOT EXISTS (SELECT 1 FROM run_inputs WHERE dataset = ?)',
      id,
      id,
    );
    this.#originals.removeUnused();
    collectChunks(this.#connection);
  }

  #findLatestRow(name: string): Row | undefined {
    const sql = `SELECT ${rowColumns} FROM datasets WHERE name = ? AND ${isListed} ORDER BY version DESC`;
    return this.#connection.get(sql, name);
  }

  #getRow(id: number): Row {
    const row = this.#connection.get<Row>(`SELECT ${rowColumns} FROM datasets WHERE id = ?`, id);
    if (!row) throw createProjectError('project-damaged', this.#connection.path);
    return row;
  }
}
