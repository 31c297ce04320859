import { chmodSync, copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { restoreDataset } from '../../../src-main/application/datasets/history.ts';
import { ensureFormat } from '../../../src-main/project/format.ts';
import { Project } from '../../../src-main/project/project.ts';
import { migrations } from '../../../src-main/project/migrations.ts';
import { captureFailure } from '../../support/analysis.ts';
import { createTempDirectory } from '../../support/cli.ts';
import { openWorkspace } from '../../support/workspace.ts';

const samplePath = join(import.meta.dirname, '../../fixtures/projects/format-1.hindcast');

function copySample() {
  const path = join(createTempDirectory(), 'old.hindcast');
  copyFileSync(samplePath, path);
  return path;
}

test("the sample's datasets get undo targets, and its copy of a run's output is no longer listed", () => {
  const { project } = openWorkspace(Project.open(copySample()));
  expect(project.datasets.list().map(({ name, canUndo }) => [name, canUndo])).toEqual([
    ['squares', true],
    ['revised', false],
    ['halves', false],
  ]);
  restoreDataset(project, 'squares');
  expect(project.getSummary().outOfDateDatasets).toEqual(['halves']);
});

test('a newer copy that took two versions is one undo step, and a deleted namesake is another lineage', () => {
  const database = new Database(join(createTempDirectory(), 'old.hindcast'));
  ensureFormat(database, migrations.slice(0, 1), true);
  const insert = database.prepare(
    `INSERT INTO datasets (name, version, hash, frequency, notes, original_name, original_hash, created, periods, recipe, deleted)
     VALUES ('a', @version, '', 'annual', @notes, @file, @file, '', x'', @recipe, @deleted)`,
  );
  for (const row of [
    { version: 1, file: 'gone', deleted: '2020-01-01' },
    { version: 1, file: 'first' },
    { version: 2, recipe: '{"base": 2}' },
    { version: 3, file: 'second' },
    { version: 4, recipe: '{"base": 4}' },
    { version: 5, recipe: '{"base": 2}', notes: '["Version 5 restores version 2."]' },
  ])
    insert.run({ notes: '[]', file: null, recipe: null, deleted: null, ...row });
  ensureFormat(database, migrations, false);
  expect(
    database
      .prepare("SELECT lineage, undo_version, import_record ->> 'fileName' FROM datasets ORDER BY id")
      .raw()
      .all(),
  ).toEqual([
    [1, null, 'gone'],
    [2, null, 'first'],
    [2, 1, 'first'],
    [2, 2, 'second'],
    [2, 2, 'second'],
    [2, 1, 'first'],
  ]);
  database.close();
});

test.skipIf(process.platform === 'win32').for([
  ['file', 0o444, 0o777],
  ['directory', 0o666, 0o555],
] as const)('a project whose %s is read-only opens, and is left as it is', async ([, fileMode, directoryMode]) => {
  // Loads SQLite's addon, which another user may be unable to read.
  Project.createInMemory().close();
  const path = copySample();
  chmodSync(path, fileMode);
  chmodSync(dirname(path), directoryMode);
  // Permissions do not bind the superuser, so the project is opened as nobody.
  const isRoot = process.geteuid!() === 0;
  if (isRoot) process.seteuid!(65_534);
  try {
    const project = Project.open(path);
    expect(project.getSummary().runs).toHaveLength(5);
    expect((await captureFailure(() => restoreDataset(project, 'squares'))).code).toBe('project-read-only');
    project.close();
  } finally {
    if (isRoot) process.seteuid!(0);
    chmodSync(dirname(path), 0o700);
  }
  expect(readdirSync(dirname(path))).toEqual(['old.hindcast']);
  expect(readFileSync(path).equals(readFileSync(samplePath))).toBe(true);
});
