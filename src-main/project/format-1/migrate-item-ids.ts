/** Format 1 to 2: gives stored tables and charts their ids, and makes stored reports refer to those. */
import type Database from 'better-sqlite3';
import { assignItemIds, type ItemKind, type StoredResult } from './derive-item-ids.ts';
import { findItemByHashes } from './title-hashes.ts';

interface StoredReportItem {
  readonly kind: ItemKind;
  readonly run: number;
  readonly number?: number;
  chosen?: { readonly title: string; readonly keys?: readonly string[]; readonly id?: string };
}

/** Rewrites each row's JSON document. A damaged one is left unchanged, to be reported when it is read. */
function updateDocuments(database: Database.Database, table: string, update: (document: never) => void): void {
  const select = database.prepare<[number], string>(`SELECT document FROM ${table} WHERE rowid = ?`).pluck();
  const save = database.prepare(`UPDATE ${table} SET document = ? WHERE rowid = ?`);
  for (const rowId of database.prepare<[], number>(`SELECT rowid FROM ${table}`).pluck().all()) {
    try {
      const document = JSON.parse(select.get(rowId) ?? '') as never;
      update(document);
      save.run(JSON.stringify(document), rowId);
    } catch (error) {
      if (!(error instanceof SyntaxError || error instanceof TypeError)) throw error;
    }
  }
}

/** The run that an item was chosen from may have been purged, so its updates are searched too, the newest first. */
function migrateReportItem(database: Database.Database, item: StoredReportItem): void {
  if (item.number === undefined) return;
  const rows = database.prepare<{ run: number }, { run: number; document: string }>(
    `SELECT run, json_remove(document, '$.values') AS document FROM results JOIN runs ON id = run
     WHERE lineage = (SELECT lineage FROM runs WHERE id = :run) AND json_valid(document)
     ORDER BY run = :run DESC, run DESC`,
  );
  const { kind, number, chosen } = item;
  for (const { run, document } of rows.iterate({ run: item.run })) {
    const result = JSON.parse(document) as StoredResult;
    const numbered = run === item.run ? result[`${kind}s`][number - 1] : undefined;
    const found = chosen ? findItemByHashes(result, kind, chosen.keys ?? []) : numbered;
    if (!found) continue;
    item.chosen = { title: chosen?.title ?? found.title, id: found.id };
    return;
  }
  if (chosen) item.chosen = { title: chosen.title };
}

export function migrateItemIds(database: Database.Database): void {
  updateDocuments(database, 'results', assignItemIds);
  updateDocuments(database, 'reports', ({ items }: { items: StoredReportItem[] }) => {
    for (const item of items) migrateReportItem(database, item);
  });
}
