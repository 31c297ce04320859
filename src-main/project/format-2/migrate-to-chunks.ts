/** Format 2 to 3: moves imported files, datasets, results and outputs into the chunk store. */
import type Database from 'better-sqlite3';
import { unpack } from '../../contract/codec.ts';
import type { Column, Frame, Vintages } from '../../contract/data.ts';
import type { Frequency } from '../../contract/periods.ts';
import { ChunkStore, type SqlConnection } from '../chunks.ts';
import { FrameStore } from '../frames.ts';
import { storedFrameSchema } from '../stored-schemas.ts';

interface DatasetRow {
  lineage: number;
  frequency: Frequency;
  periods: Uint8Array;
  record: Uint8Array | null;
}

interface ColumnRow {
  about: string;
  levels: string | null;
  numbers: Uint8Array;
  vintages: Uint8Array | null;
}

/** By lineage, and for an output by name too: the manifest of the latest version so far. */
type LatestManifests = Map<unknown, string>;

function createSqlConnection(database: Database.Database): SqlConnection {
  return {
    get: <Row>(sql: string, ...values: unknown[]) => database.prepare<unknown[], Row>(sql).get(...values),
    getAll: <Row>(sql: string, ...values: unknown[]) => database.prepare<unknown[], Row>(sql).all(...values),
    run: (sql, ...values) => Number(database.prepare(sql).run(...values).lastInsertRowid),
    transaction: (work) => work(),
    decodeStored: <T>(_shape: unknown, decode: () => unknown) => decode() as T,
  };
}

function decodeColumn({ about, levels, numbers, vintages }: ColumnRow): Column {
  return {
    ...(JSON.parse(about) as Column),
    ...(levels !== null && { levels: JSON.parse(levels) as string[] }),
    values: unpack(numbers),
    ...(vintages && { vintages: unpack<Vintages>(vintages) }),
  };
}

/** A frame that cannot be decoded gets an empty manifest, so that it is reported as damaged when it is read. */
function storeFrame(
  connection: SqlConnection,
  latest: LatestManifests,
  key: unknown,
  decode: () => Frame,
): [manifest: string, byteCount: number] {
  let frame: Frame;
  try {
    frame = decode();
    storedFrameSchema.parse(frame);
  } catch {
    return ['[]', 0];
  }
  const frames = new FrameStore(connection);
  const staged = frames.stage(frame, latest.get(key));
  const manifest = frames.commit(staged);
  latest.set(key, manifest);
  return [manifest, staged.byteCount];
}

function storeBytes(connection: SqlConnection, latest: LatestManifests, key: unknown, bytes: Uint8Array): string {
  const chunks = new ChunkStore(connection);
  const [previous] = chunks.parseManifest(latest.get(key) ?? '[]');
  const manifest = chunks.commit(chunks.stage([{ bytes, previous }]));
  latest.set(key, manifest);
  return manifest;
}

function migrateOriginals(connection: SqlConnection): void {
  const latest: LatestManifests = new Map();
  const sql = `SELECT original_hash AS hash, lineage, min(id) AS id FROM datasets
               WHERE original_hash IN (SELECT hash FROM format_2_originals) GROUP BY original_hash ORDER BY id`;
  for (const { hash, lineage } of connection.getAll<{ hash: string; lineage: number }>(sql)) {
    const partsSql = 'SELECT bytes FROM format_2_originals WHERE hash = ? ORDER BY part';
    const bytes = Buffer.concat(connection.getAll<{ bytes: Uint8Array }>(partsSql, hash).map((part) => part.bytes));
    connection.run('DELETE FROM format_2_originals WHERE hash = ?', hash);
    connection.run('INSERT INTO originals VALUES (?, ?)', hash, storeBytes(connection, latest, lineage, bytes));
  }
}

function migrateDatasets(connection: SqlConnection): void {
  const latest: LatestManifests = new Map();
  for (const { id } of connection.getAll<{ id: number }>('SELECT id FROM datasets ORDER BY id')) {
    const sql = 'SELECT lineage, frequency, periods, record FROM datasets WHERE id = ?';
    const { lineage, frequency, periods, record } = connection.get(sql, id) as DatasetRow;
    const columns = connection.getAll<ColumnRow>(
      'SELECT * FROM dataset_columns WHERE dataset = ? ORDER BY position',
      id,
    );
    connection.run('DELETE FROM dataset_columns WHERE dataset = ?', id);
    const stored = storeFrame(connection, latest, lineage, () => ({
      frequency,
      periods: unpack(periods),
      columns: columns.map(decodeColumn),
      ...(record && { record: unpack<Frame['record']>(record) }),
    }));
    connection.run('UPDATE datasets SET manifest = ?, byte_count = ? WHERE id = ?', ...stored, id);
  }
}

function migrateRuns(connection: SqlConnection): void {
  const latest: LatestManifests = new Map();
  const runs = connection.getAll<{ id: number; lineage: number }>('SELECT id, lineage FROM runs ORDER BY id');
  for (const { id, lineage } of runs) {
    const resultSql = 'DELETE FROM format_2_results WHERE run = ? RETURNING document';
    for (const { document } of connection.getAll<{ document: string }>(resultSql, id)) {
      const manifest = storeBytes(connection, latest, lineage, Buffer.from(document));
      connection.run('INSERT INTO results VALUES (?, ?)', id, manifest);
    }
    const outputsSql = 'DELETE FROM format_2_run_outputs WHERE run = ? RETURNING name, frame';
    for (const { name, frame } of connection.getAll<{ name: string; frame: Uint8Array }>(outputsSql, id)) {
      const stored = storeFrame(connection, latest, `${lineage}/${name}`, () => unpack(frame));
      connection.run('INSERT INTO run_outputs VALUES (?, ?, ?, ?)', id, name, ...stored);
    }
  }
}

/** Each old row is deleted before its chunks are written, so that they reuse its pages and the file does not grow. */
export function migrateToChunks(database: Database.Database): void {
  const connection = createSqlConnection(database);
  migrateOriginals(connection);
  migrateDatasets(connection);
  migrateRuns(connection);
}
