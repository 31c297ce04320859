/** Format 1 to 2: derives the lineage, undo target and import record that format 1 left implicit in names and notes. */
import type Database from 'better-sqlite3';

interface DatasetRow {
  id: number;
  lineage: number;
  version: number;
  fileName: string | null;
  fileHash: string | null;
  /** The `base` of its derivation, which is stored in the column `recipe`. */
  base: number | null;
  notes: string;
}

/** In format 1, the versions of one dataset or model share a name and a time of deletion. */
function assignLineages(database: Database.Database, table: 'datasets' | 'models'): void {
  database.exec(`
    UPDATE ${table} SET
      lineage = (SELECT min(id) FROM ${table} other WHERE other.name = ${table}.name AND other.deleted IS ${table}.deleted),
      undo_version = (SELECT max(version) FROM ${table} other
                      WHERE other.name = ${table}.name AND other.deleted IS ${table}.deleted AND other.id < ${table}.id)`);
}

/** An unedited copy of a run's output that still has its automatic name becomes a snapshot. */
function convertOutputCopies(database: Database.Database): void {
  database.exec(`
    UPDATE datasets SET version = 0
    WHERE deleted IS NULL AND json_valid(recipe)
      AND json_array_length(recipe, '$.steps') = 1 AND recipe ->> '$.steps[0].action.kind' = 'copy'
      AND name = (recipe ->> '$.steps[0].inputs[0].from.output') || ' (run ' || (recipe ->> '$.steps[0].inputs[0].from.run') || ')'
      AND (SELECT count(*) FROM datasets other WHERE other.lineage = datasets.lineage) = 1`);
}

/** Format 1 saved a newer copy as two versions: the file's values, then the result of replaying the derivation on them. */
function isReplayedDerivation(rows: readonly DatasetRow[], index: number): boolean {
  const [before, imported, repeated] = [rows[index - 2], rows[index - 1], rows[index]];
  return Boolean(before?.base) && imported.fileHash !== null && repeated.base === imported.id;
}

function migrateLineage(database: Database.Database, rows: readonly DatasetRow[]): void {
  const update = database.prepare('UPDATE datasets SET undo_version = ?, import_record = ? WHERE id = ?');
  const states = new Map<number, { undoVersion: number | null; record: string | null }>();
  rows.forEach(({ id, version, fileName, fileHash, notes }, index) => {
    const restoredVersion = new RegExp(`"Version ${version} restores version (\\d+)\\."]$`).exec(notes)?.[1];
    const previous = rows[index - 1]?.version;
    const state = states.get(Number(restoredVersion)) ?? {
      undoVersion: (isReplayedDerivation(rows, index) ? rows[index - 2].version : previous) ?? null,
      record: fileHash === null ? (states.get(previous)?.record ?? null) : JSON.stringify({ fileName, fileHash }),
    };
    states.set(version, state);
    update.run(state.undoVersion, state.record, id);
  });
}

export function migrateHistories(database: Database.Database): void {
  assignLineages(database, 'datasets');
  assignLineages(database, 'models');
  const sql = `SELECT id, lineage, version, original_name AS fileName, original_hash AS fileHash, notes,
                 CASE WHEN json_valid(recipe) THEN recipe ->> '$.base' END AS base
               FROM datasets ORDER BY id`;
  const rows = database.prepare<[], DatasetRow>(sql).all();
  for (const versions of Map.groupBy(rows, ({ lineage }) => lineage).values()) migrateLineage(database, versions);
  convertOutputCopies(database);
}
