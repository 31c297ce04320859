import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { Project } from '../../src-main/project/project.ts';
import { captureFailure } from '../support/analysis.ts';
import { createTempDirectory } from '../support/cli.ts';
import { createTestFrame } from '../support/frames.ts';

test('data come back exactly after closing, and importing again never overwrites', () => {
  const path = join(createTempDirectory(), 'p.hindcast');
  const plain = createTestFrame({ "x'; DROP TABLE runs; --": [0.1 + 0.2, NaN, -5e-324], kind: [1, 0, NaN] });
  const frame = {
    ...plain,
    columns: [
      { ...plain.columns[0], transform: 'diff' as const, unit: '€' },
      { ...plain.columns[1], levels: ['a', 'b'] },
    ],
  };
  const project = Project.open(path, { create: true });
  const ids = [frame, frame, createTestFrame({ x: [1] })].map((each) =>
    project.datasets.save({ name: 'd', frame: each, notes: [] }),
  );
  project.close();

  const reopened = Project.open(path);
  expect(ids).toEqual([1, 1, 2]);
  expect(reopened.datasets.load(1).frame).toEqual(frame);
  expect(reopened.datasets.list()).toMatchObject([{ name: 'd', version: 2, rows: 1 }]);
  reopened.close();
});

test("the file is marked as ours, uses a rollback journal, and a newer format or another program's database is refused", async () => {
  const [projectPath, foreignPath] = ['a.hindcast', 'b.hindcast'].map((name) => join(createTempDirectory(), name));
  Project.open(projectPath, { create: true }).close();
  const database = new Database(projectPath);
  expect(['application_id', 'journal_mode'].map((name) => database.pragma(name, { simple: true }))).toEqual([
    0x48637374,
    'delete',
  ]);
  database.pragma('user_version = 99');
  database.close();
  new Database(foreignPath).exec('CREATE TABLE t (x)').close();

  expect((await captureFailure(() => Project.open(projectPath))).code).toBe('project-too-new');
  expect((await captureFailure(() => Project.open(foreignPath, { create: true }))).code).toBe('not-a-project');
});

test('a run under way cannot be taken over', async () => {
  const { runs } = Project.createInMemory();
  const id = runs.create({ analysis: 'competition', name: 'n', call: { options: {} }, seed: 1 }, []);
  expect((await captureFailure(() => runs.claim(id))).code).toBe('cannot-resume');
});

test('a resumed run keeps the tasks of this engine, and discards those of another', () => {
  const path = join(createTempDirectory(), 'p.hindcast');
  const project = Project.open(path, { create: true });
  onTestFinished(() => project.close());
  const { runs, tasks } = project;
  const id = runs.create({ analysis: 'competition', name: 'n', call: { options: {} }, seed: 1 }, []);
  tasks.save(id, { key: 'a' }, { ok: true, output: Uint8Array.of(1) });
  const resumeAndLoad = () => {
    runs.release(id, 'interrupted');
    runs.claim(id);
    return tasks.load(id, 'a');
  };

  expect(resumeAndLoad()).toMatchObject({ ok: true });
  new Database(path)
    .exec(`UPDATE runs SET version = replace(version, '${process.versions.v8}', '15.0-electron.0')`)
    .close();
  expect(resumeAndLoad()).toBeUndefined();
});
