/** Kills real processes at random times, and checks the project afterwards. Shared by the tests and the long replication. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { loadAnalyses } from '../../src-main/analyses/catalogue.ts';
import type { Workspace } from '../../src-main/application/workspace.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { Project } from '../../src-main/project/project.ts';
import { startHindcast } from './cli.ts';
import { startUpload } from './upload.ts';
import { createWorkspace } from './workspace.ts';

export type KillTarget =
  | 'application during an import'
  | "window's host during an import"
  | 'application during a run'
  | 'worker during a run';

const defaultOptions = {
  targets: ['dy'],
  models: [{ type: 'ar' }, { type: 'bvar', draws: 100 }],
  horizons: [1],
  firstOrigin: '2012Q1',
};
export const buildRunArguments = (overrides: object = {}) => [
  'run',
  'competition',
  '--data',
  'example:sw-observables',
  '--options',
  JSON.stringify({ ...defaultOptions, ...overrides }),
  '--json',
];
const importedRows = 30_000;

export function writeBigCsv(path: string) {
  const random = new Random(1);
  writeFileSync(
    path,
    ['a,b,c,d\n', ...Array.from({ length: importedRows }, () => `${random.normals(4).join(',')}\n`)].join(''),
  );
}

/** Living processes, as [pid, parent]. */
function listProcesses() {
  const lines = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' }).trim().split('\n');
  return lines
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map((row) => row.slice(0, 2).map(Number));
}

const listChildProcesses = (pid: number) => listProcesses().flatMap(([own, parent]) => (parent === pid ? [own] : []));

async function waitUntil(condition: () => boolean, description: string) {
  for (const start = Date.now(); !condition(); await sleep(2))
    assert.ok(Date.now() - start < 120_000, `Timed out waiting for ${description}.`);
}

function queryScalar(path: string, sql: string) {
  const database = new Database(path, { fileMustExist: true, timeout: 60_000 });
  try {
    return database.prepare(sql).pluck().get();
  } finally {
    database.close();
  }
}

/** Runs `work` with workers in this process, which start at no cost. */
async function withLocalWorkspace<T>(project: Project, work: (workspace: Workspace) => Promise<T>) {
  const workspace = createWorkspace(project);
  return work(workspace).finally(() => workspace.close());
}

/** @param overrides Options of the competition, which set how long it lasts. */
export async function prepareTrials(directory: string, overrides: object = {}) {
  const [start, csv] = ['start.hindcast', 'big.csv'].map((name) => join(directory, name));
  const [data, options] = [['example:sw-observables'], { ...defaultOptions, ...overrides }];
  writeBigCsv(csv);
  await loadAnalyses(['summary-statistics', 'competition']);
  await withLocalWorkspace(
    Project.open(start, { create: true }),
    async (workspace) => (await workspace.start({ analysis: 'summary-statistics', data, options: {} })).end,
  );
  return withLocalWorkspace(Project.createInMemory(), async (workspace) => {
    await (
      await workspace.start({ analysis: 'competition', data, options })
    ).end;
    const { tasks } = workspace.project.runs.getSummary(1);
    return { directory, start, csv, options, tasks, values: workspace.getResult(1)!.values };
  });
}

/**
 * Kills one process during a write. Throws if data are lost or files remain, and otherwise returns the outcome.
 * @param maxSavedShare The maximum share of a run's tasks whose commit is awaited before the kill.
 */
export async function runKillTrial(
  setup: Awaited<ReturnType<typeof prepareTrials>>,
  target: KillTarget,
  seed: number,
  maxSavedShare = 0.5,
) {
  const random = new Random(seed, target);
  const name = `${target} ${seed}.hindcast`;
  const path = join(setup.directory, name);
  const listProjectFiles = () => readdirSync(setup.directory).filter((file) => file.startsWith(name));
  copyFileSync(setup.start, path);
  const importing = target.endsWith('import');
  const upload = target === "window's host during an import" ? await startUpload(path, setup.csv) : undefined;
  // The kill may come before the answer.
  upload?.save().catch(() => undefined);
  const { child, ended } =
    upload ??
    startHindcast([
      ...(importing ? ['import', setup.csv] : [...buildRunArguments(setup.options), '--workers', '1']),
      '--project',
      path,
    ]);

  // Tasks are committed in batches, so a short run has only its first commit before the end.
  const goal = 1 + Math.floor(random.uniform() * setup.tasks * maxSavedShare);
  const countSavedTasks = () => queryScalar(path, 'SELECT count(*) FROM tasks') as number;
  const hasWritten = () => existsSync(`${path}-journal`) || statSync(path).size > statSync(setup.start).size;
  await waitUntil(
    () => child.exitCode !== null || (importing ? hasWritten() : countSavedTasks() >= goal),
    'the first write',
  );
  await sleep(random.uniform() * (importing ? 30 : 10));
  const workers = importing ? [] : listChildProcesses(child.pid!);
  if (target !== 'worker during a run') child.kill('SIGKILL');
  else if (workers.length > 0) process.kill(workers[random.integer(workers.length)], 'SIGKILL');
  const { status, stdout } = await ended;
  await waitUntil(() => !listProcesses().some(([pid]) => workers.includes(pid)), 'the workers to go');

  const project = Project.open(path);
  assert.equal(queryScalar(path, 'PRAGMA integrity_check'), 'ok');
  const { datasets, runs } = project.getSummary();
  const imported = datasets[1] && project.datasets.load(project.datasets.findLatestId('big')!).frame.periods.length;
  assert.equal(project.runs.getResult(1)?.analysis, 'summary-statistics');
  project.close();
  if (importing) {
    assert.ok(imported === undefined || imported === importedRows);
    assert.ok(!existsSync(`${path}-lock`));
    return imported ? 'finished' : 'rolled back';
  }
  assert.ok(countSavedTasks() >= goal);
  if (target === 'worker during a run') assert.deepEqual([status, JSON.parse(stdout).values], [0, setup.values]);
  const values = await withLocalWorkspace(Project.open(path), async (workspace) => {
    if (runs[1].status !== 'done') await (await workspace.resume(2)).end;
    return workspace.getResult(2)?.values;
  });
  assert.deepEqual(values, setup.values);
  assert.deepEqual(listProjectFiles(), [name]);
  return runs[1].status === 'done' ? 'finished' : 'resumed';
}
