/** The project file's SQL schema, as one migration for each format. format.ts applies them. */
import type Database from 'better-sqlite3';
import { migrateItemIds } from './format-1/migrate-item-ids.ts';
import { migrateHistories } from './format-1/migrate-histories.ts';
import { migrateToChunks } from './format-2/migrate-to-chunks.ts';

export interface Migration {
  /** The table definitions. A file must have exactly the tables that these statements produce. */
  readonly schema: string;
  /** Rewrite the stored rows, in order, after `schema` and in the same transaction. They run on an empty file too. */
  readonly dataMigrations?: readonly ((database: Database.Database) => void)[];
  /** Runs after `dataMigrations`, to drop the tables and columns that they have read. */
  readonly finalSchema?: string;
}

/** "Hcst" in ASCII. */
export const applicationId = 0x48637374;

/**
 * Entry n takes a file from format n to format n + 1, and `user_version` says how many have been applied.
 * A released entry is never edited. docs/project-file.md describes the columns.
 */
export const migrations: readonly Migration[] = [
  {
    schema: `
  CREATE TABLE originals (
    hash TEXT NOT NULL,
    part INTEGER NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (hash, part)
  ) STRICT;

  CREATE TABLE datasets (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    version INTEGER NOT NULL,
    hash TEXT NOT NULL,
    frequency TEXT NOT NULL,
    notes TEXT NOT NULL,
    original_name TEXT,
    original_hash TEXT,
    created TEXT NOT NULL,
    periods BLOB NOT NULL,
    record BLOB,
    recipe TEXT,
    deleted TEXT
  ) STRICT;
  CREATE UNIQUE INDEX dataset_versions ON datasets (name, version) WHERE deleted IS NULL;

  CREATE TABLE dataset_columns (
    dataset INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    position INTEGER NOT NULL,
    about TEXT NOT NULL,
    levels TEXT,
    vintage_dates BLOB,
    numbers BLOB NOT NULL,
    vintages BLOB,
    PRIMARY KEY (dataset, position)
  ) STRICT;

  CREATE TABLE models (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    version INTEGER NOT NULL,
    hash TEXT NOT NULL,
    created TEXT NOT NULL,
    deleted TEXT,
    source BLOB NOT NULL
  ) STRICT;
  CREATE UNIQUE INDEX model_versions ON models (name, version) WHERE deleted IS NULL;

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    analysis TEXT NOT NULL,
    name TEXT NOT NULL,
    call TEXT NOT NULL,
    seed INTEGER NOT NULL,
    status TEXT NOT NULL,
    owner TEXT,
    version TEXT NOT NULL,
    created TEXT NOT NULL,
    failure TEXT,
    lineage INTEGER,
    tasks INTEGER NOT NULL DEFAULT 0,
    reused INTEGER NOT NULL DEFAULT 0,
    deleted TEXT
  ) STRICT;
  CREATE INDEX run_lineages ON runs (lineage);

  CREATE TABLE run_inputs (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    reference TEXT NOT NULL,
    dataset INTEGER REFERENCES datasets,
    model INTEGER REFERENCES models,
    fixed INTEGER NOT NULL
  ) STRICT;
  CREATE INDEX inputs_of_runs ON run_inputs (run);

  CREATE TABLE tasks (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    key TEXT NOT NULL,
    checksum INTEGER NOT NULL,
    fingerprint TEXT,
    reused INTEGER NOT NULL,
    failure TEXT,
    output BLOB,
    PRIMARY KEY (run, key)
  ) STRICT;

  CREATE TABLE results (
    run INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    document TEXT NOT NULL
  ) STRICT;

  CREATE TABLE run_outputs (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    name TEXT NOT NULL,
    frame BLOB NOT NULL,
    PRIMARY KEY (run, name)
  ) STRICT;

  CREATE TABLE reports (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    document TEXT NOT NULL,
    logo BLOB,
    created TEXT NOT NULL,
    deleted TEXT
  ) STRICT;
  `,
  },
  {
    schema: `
  ALTER TABLE datasets ADD COLUMN lineage INTEGER;
  ALTER TABLE datasets ADD COLUMN undo_version INTEGER;
  ALTER TABLE datasets ADD COLUMN import_record TEXT;
  DROP INDEX dataset_versions;
  CREATE UNIQUE INDEX dataset_versions ON datasets (name, version) WHERE deleted IS NULL AND version > 0;
  CREATE INDEX dataset_lineages ON datasets (lineage);

  ALTER TABLE models ADD COLUMN lineage INTEGER;
  ALTER TABLE models ADD COLUMN undo_version INTEGER;
  ALTER TABLE models ADD COLUMN change TEXT NOT NULL DEFAULT '';
  ALTER TABLE models ADD COLUMN edited INTEGER NOT NULL DEFAULT 0;

  CREATE TABLE model_drafts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    model INTEGER NOT NULL REFERENCES models ON DELETE CASCADE,
    text TEXT NOT NULL
  ) STRICT;

  ALTER TABLE reports ADD COLUMN version INTEGER NOT NULL DEFAULT 1;
  `,
    dataMigrations: [migrateHistories, migrateItemIds],
  },
  {
    schema: `
  CREATE TABLE chunks (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    hash BLOB NOT NULL UNIQUE,
    base INTEGER,
    byte_count INTEGER NOT NULL,
    bytes BLOB NOT NULL
  ) STRICT;

  ALTER TABLE datasets ADD COLUMN manifest TEXT NOT NULL DEFAULT '[]';
  ALTER TABLE datasets ADD COLUMN byte_count INTEGER NOT NULL DEFAULT 0;

  ALTER TABLE originals RENAME TO format_2_originals;
  CREATE TABLE originals (
    hash TEXT PRIMARY KEY,
    manifest TEXT NOT NULL
  ) STRICT;

  ALTER TABLE results RENAME TO format_2_results;
  CREATE TABLE results (
    run INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    manifest TEXT NOT NULL
  ) STRICT;

  ALTER TABLE run_outputs RENAME TO format_2_run_outputs;
  CREATE TABLE run_outputs (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    name TEXT NOT NULL,
    manifest TEXT NOT NULL,
    byte_count INTEGER NOT NULL,
    PRIMARY KEY (run, name)
  ) STRICT;
  `,
    dataMigrations: [migrateToChunks],
    finalSchema: `
  DROP TABLE format_2_originals;
  DROP TABLE format_2_results;
  DROP TABLE format_2_run_outputs;
  DROP TABLE dataset_columns;
  ALTER TABLE datasets DROP COLUMN frequency;
  ALTER TABLE datasets DROP COLUMN periods;
  ALTER TABLE datasets DROP COLUMN record;
  `,
  },
];
