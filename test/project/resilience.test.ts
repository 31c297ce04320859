import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { withWorkspace } from '../../src-main/application/batch.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { Connection } from '../../src-main/project/connection.ts';
import { ensureFormat } from '../../src-main/project/format.ts';
import { Project } from '../../src-main/project/project.ts';
import { migrations } from '../../src-main/project/migrations.ts';
import { captureFailure, runAnalysis } from '../support/analysis.ts';
import { runHindcast, launcher, createTempDirectory } from '../support/cli.ts';
import { captureCliOutput } from '../support/in-process.ts';
import { buildRunArguments, prepareTrials, runKillTrial, writeBigCsv } from '../support/kill-trials.ts';
import { createTestFrame } from '../support/frames.ts';
import { startUpload } from '../support/upload.ts';

async function createSmallProject() {
  const path = join(createTempDirectory(), 'p.hindcast');
  const frame = createTestFrame({ x: [1, 2, 4] });
  const { outputs, ...result } = await runAnalysis('summary-statistics', { data: frame });
  const project = Project.open(path, { create: true });
  project.datasets.save({ name: 'd', frame, notes: [] });
  project.models.save({ name: 'm', source: { name: 'm.mod', text: 'var x;', files: {} } });
  project.runs.finish(
    project.runs.create({ analysis: result.analysis, name: 'r', call: { options: {} }, seed: 1 }, []),
    result,
    outputs,
  );
  project.close();
  return path;
}

const readAll = (path: string) =>
  withWorkspace({ project: path }, ({ project }) => [
    project.getSummary(),
    project.datasets.load(1),
    project.models.load(1),
    project.runs.getResult(1),
    project.runs.getOutput(1, 'transformed'),
  ]);

describe.skipIf(process.platform === 'win32')('with real processes', () => {
  test('killing the application or a worker loses nothing and leaves nothing behind', async () => {
    const trialSetup = await prepareTrials(createTempDirectory(), { firstOrigin: '2018Q1' });
    for (const scenario of [
      'application during an import',
      "window's host during an import",
      'application during a run',
      'worker during a run',
    ] as const) {
      expect(['finished', 'rolled back', 'resumed']).toContain(await runKillTrial(trialSetup, scenario, 1, 0));
    }
  });

  test('when the file can grow no more, the run stops with the cause, and resumes to the same numbers', async () => {
    const path = await createSmallProject();
    const runArguments = buildRunArguments({
      models: [{ type: 'mean' }],
      horizons: [1, 2, 3, 4],
      firstOrigin: '1995Q1',
    });
    await captureCliOutput(['import', 'example:sw-observables', '--project', path]);
    // Room for the run's row, but not for its tasks.
    const limited = [
      '-c',
      `ulimit -f ${Math.ceil(statSync(path).size / 1024) + 16}; exec "$@"`,
      'bash',
      process.execPath,
      launcher,
    ];
    const { status, stderr } = spawnSync('bash', [...limited, ...runArguments, '--project', path], {
      encoding: 'utf8',
    });
    expect({ status, stderr }).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/disk.*saved before is intact/),
    });

    const [resumed] = JSON.parse(await captureCliOutput(['resume', '--project', path, '--json']));
    expect(resumed.values).toEqual(JSON.parse(await captureCliOutput(runArguments)).values);
  });

  test.for([
    ['the temporary directory', 0.5],
    ['the project', 1.1],
  ] as const)(
    "when %s has no room, the window's import stops with the cause, and the host goes on",
    async ([, share]) => {
      const path = await createSmallProject();
      // Incompressible values, so that the project with the compressed import is larger than the uploaded file.
      const project = Project.open(path);
      project.datasets.save({
        name: 'e',
        frame: createTestFrame({ x: new Random(1).normals(150_000) }, null),
        notes: [],
      });
      project.close();
      const [before, csv] = [await readAll(path), join(dirname(path), 'big.csv')];
      writeBigCsv(csv);
      const { child, ended, call, appended, save } = await startUpload(
        path,
        csv,
        Math.ceil((share * statSync(csv).size) / 1024),
      );
      try {
        expect(appended.ok).toBe(share > 1);
        const error = appended.ok ? await save() : appended;
        expect(error).toMatchObject({ failure: { fault: 'input', message: expect.stringMatching(/disk/) } });
        expect(await call('dataset.read', { name: 'd' })).toMatchObject({ ok: true });
      } finally {
        child.kill();
        await ended;
      }
      expect(await readAll(path)).toEqual(before);
    },
  );

  test('two processes can use one project at once', async () => {
    const path = join(createTempDirectory(), 'new.hindcast');
    const runArguments = buildRunArguments({ models: [{ type: 'mean' }], firstOrigin: '2018Q1' });
    const both = await Promise.all([1, 2].map(() => runHindcast(...runArguments, '--project', path, '--workers', '1')));
    expect(both.map(({ status }) => status)).toEqual([0, 0]);
    expect(await withWorkspace({ project: path }, ({ project }) => project.getSummary())).toMatchObject({
      datasets: [{ version: 1 }],
      runs: [{ status: 'done' }, { status: 'done' }],
    });
  });

  test('a read-only project can be read, and refuses changes by name', async () => {
    const path = await createSmallProject();
    const before = await readAll(path);
    chmodSync(path, 0o444);
    chmodSync(dirname(path), 0o755);
    // Permissions do not bind the superuser, so the project is opened as nobody.
    const isRoot = process.geteuid!() === 0;
    if (isRoot) process.seteuid!(65_534);
    try {
      expect(await readAll(path)).toEqual(before);
      const save = withWorkspace({ project: path }, ({ project }) =>
        project.datasets.save({ name: 'e', frame: createTestFrame({ y: [1] }), notes: [] }),
      );
      expect((await captureFailure(save)).code).toBe('project-read-only');
    } finally {
      if (isRoot) process.seteuid!(0);
    }
  });
});

test.for([1, 100, 4096, 30_000])('a project truncated by %i bytes is refused as damaged', async (bytes) => {
  const path = await createSmallProject();
  truncateSync(path, statSync(path).size - bytes);
  expect((await captureFailure(readAll(path))).code).toBe('project-damaged');
});

test.for([
  'CREATE TRIGGER t AFTER INSERT ON runs BEGIN DELETE FROM datasets; END',
  'DROP TABLE results; CREATE VIEW results AS SELECT 1 AS run, 2 AS document',
  "UPDATE chunks SET bytes = unhex(substr(hex(bytes), 1, length(hex(bytes)) - 2) || '41')",
  'UPDATE chunks SET byte_count = 1',
  'DELETE FROM chunks WHERE id = 2',
  "UPDATE datasets SET hash = 'of other numbers'",
  "UPDATE datasets SET manifest = '[[1], [2]]'",
  "UPDATE datasets SET manifest = 'null'",
  "UPDATE models SET source = x'80'",
  "UPDATE runs SET call = 'null'",
  'UPDATE runs SET status = \'running\', owner = \'{"host": "h", "pid": -1, "seen": 0}\'',
  "UPDATE results SET manifest = '[[1]]'",
  "UPDATE run_outputs SET manifest = '[]'",
])('a project changed by %s is refused as damaged, and left as it is', async (sql) => {
  const path = await createSmallProject();
  new Database(path).exec(sql).close();
  const before = readFileSync(path);
  expect(await captureFailure(readAll(path))).toMatchObject({ fault: 'input', code: 'project-damaged' });
  expect(readFileSync(path).equals(before)).toBe(true);
});

test('a value beyond the maximum length is an input error', async () => {
  const connection = new Connection(':memory:', { create: true });
  expect((await captureFailure(() => connection.get('SELECT zeroblob(2e9)'))).code).toBe('too-large-to-save');
  expect((await captureFailure(() => connection.get('SELECT ?', Buffer.alloc(1.1e9)))).code).toBe('too-large-to-save');
});

test('an upgrade first copies the file, and one that fails changes nothing', async () => {
  const path = await createSmallProject();
  const before = readFileSync(path);
  const database = new Database(path);

  expect(() => ensureFormat(database, [...migrations, { schema: 'CREATE TABLE later (x); nonsense' }], false)).toThrow(
    /nonsense/,
  );
  expect(readFileSync(path).equals(before)).toBe(true);
  ensureFormat(database, [...migrations, { schema: 'CREATE TABLE later (x)' }], false);
  expect(database.pragma('user_version', { simple: true })).toBe(migrations.length + 1);
  database.close();

  const backups = readdirSync(dirname(path)).filter((name) => name.includes('(format'));
  expect(backups).toContain(`p (format ${migrations.length}).hindcast`);
  for (const name of backups) expect(readFileSync(join(dirname(path), name)).equals(before)).toBe(true);
});
