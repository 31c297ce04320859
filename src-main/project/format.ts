/** Validates a project file, and applies the migrations that upgrade it to the current format. */
import { constants, copyFileSync, existsSync, statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { createProjectError } from './errors.ts';
import { applicationId, type Migration } from './migrations.ts';

function serializeSchema(database: Database.Database): string {
  // ANALYZE, which database browsers offer, adds only tables of statistics.
  const sql = "SELECT type, name, sql FROM sqlite_schema WHERE name NOT LIKE 'sqlite!_stat_' ESCAPE '!' ORDER BY name";
  return JSON.stringify(database.prepare(sql).raw().all()).replace(/(\\[nr]|\s)+/g, ' ');
}

/** A project may come from anyone, so it must have exactly our tables: no trigger or view of its own ever runs. */
function hasExpectedSchema(database: Database.Database, applied: readonly Migration[]): boolean {
  const reference = new Database(':memory:');
  for (const { schema, finalSchema = '' } of applied) reference.exec(schema).exec(finalSchema);
  const expected = serializeSchema(reference);
  reference.close();
  return serializeSchema(database) === expected;
}

function writeBackup(path: string, format: number): void {
  const formatBackupPath = (copy: number): string =>
    path.replace(/(\.hindcast)?$/i, ` (format ${format}${copy > 1 ? `, ${copy}` : ''}).hindcast`);
  let copy = 1;
  while (existsSync(formatBackupPath(copy))) copy++;
  try {
    copyFileSync(path, formatBackupPath(copy), constants.COPYFILE_EXCL);
  } catch {
    throw createProjectError('no-backup', path);
  }
}

/**
 * Returns the format of a project, or 0 for an empty file that is to become one.
 * @throws {AnalysisError} If it is not a project, or is damaged or too new.
 */
function readFormat(database: Database.Database, migrations: readonly Migration[], create: boolean): number {
  const path = database.name;
  const readPragma = (name: string): number => database.pragma(name, { simple: true }) as number;
  const hasApplicationId = readPragma('application_id') === applicationId;
  const size = database.memory ? 0 : statSync(path).size;
  if (!hasApplicationId && !(create && size === 0)) throw createProjectError('not-a-project', path);
  if (!hasApplicationId) return 0;
  const format = readPragma('user_version');
  if (format > migrations.length) throw createProjectError('project-too-new', path);
  // SQLite reads a last page that is cut short as if it ended in zeros.
  const isComplete = format > 0 && size >= readPragma('page_count') * readPragma('page_size');
  if (!isComplete || !hasExpectedSchema(database, migrations.slice(0, format)))
    throw createProjectError('project-damaged', path);
  return format;
}

function applyMigrations(database: Database.Database, migrations: readonly Migration[], format: number): void {
  for (const { schema, dataMigrations = [], finalSchema = '' } of migrations.slice(format)) {
    database.exec(schema);
    for (const migrate of dataMigrations) migrate(database);
    database.exec(finalSchema);
  }
  database.pragma(`application_id = ${applicationId}`);
  database.pragma(`user_version = ${migrations.length}`);
}

export function applySafetySettings(database: Database.Database): void {
  for (const pragma of ['trusted_schema = OFF', 'cell_size_check = ON', 'foreign_keys = ON']) database.pragma(pragma);
}

/** Closes a read-only project of an older format, and returns a migrated, read-only copy of it in memory. */
function migrateInMemory(file: Database.Database, migrations: readonly Migration[], format: number): Database.Database {
  const copy = new Database(file.serialize());
  file.close();
  applySafetySettings(copy);
  applyMigrations(copy, migrations, format);
  copy.pragma('query_only = ON');
  return copy;
}

/**
 * Returns the database to use, which is `database` itself unless that is read-only and needs an upgrade.
 * @throws {AnalysisError} If it is not a project, is damaged or too new, or cannot be backed up before an upgrade.
 */
export function ensureFormat(
  database: Database.Database,
  migrations: readonly Migration[],
  create: boolean,
): Database.Database {
  const path = database.name;
  const check = (): number => readFormat(database, migrations, create);
  const storedFormat = database.transaction(check).deferred();
  if (storedFormat === migrations.length) return database;
  const upgrade = (): void => {
    // Another process may have done it meanwhile.
    const format = check();
    if (format === migrations.length) return;
    // Fails on a read-only project, before a backup is made. The file is unchanged until the commit.
    database.pragma(`user_version = ${format}`);
    if (format > 0) writeBackup(path, format);
    applyMigrations(database, migrations, format);
  };
  try {
    database.transaction(upgrade).immediate();
    return database;
  } catch (error) {
    const isReadOnly = error instanceof Database.SqliteError && /^SQLITE_(READONLY|CANTOPEN)/.test(error.code);
    if (!isReadOnly || storedFormat === 0) throw error;
    return migrateInMemory(database, migrations, storedFormat);
  }
}
