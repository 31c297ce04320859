import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createSessionId } from '../../src-main/project/lock-entries.ts';
import { Project } from '../../src-main/project/project.ts';
import { captureFailure } from '../support/analysis.ts';
import { createTempDirectory } from '../support/cli.ts';
import { captureCliOutput } from '../support/in-process.ts';
import { addRemoteWriter, setFileAge } from '../support/remote-writer.ts';

const newRun = { analysis: 'competition', name: 'Race', call: { options: {} }, seed: 1 };

function openUntilTestEnds(path: string) {
  const project = Project.open(path, { create: true });
  onTestFinished(() => project.close());
  return project;
}

/** A closed project with one unfinished run. */
function createProjectFile() {
  const path = join(createTempDirectory(), 'p.hindcast');
  const project = Project.open(path, { create: true });
  project.runs.create(newRun, []);
  project.close();
  return path;
}

function setRunOwner(path: string, session: string) {
  const database = new Database(path);
  database.prepare('UPDATE runs SET owner = ?').run(JSON.stringify({ host: 'h', pid: 1, session }));
  database.close();
}

test('while another computer has the lock, reading commands work and writing commands name it', async () => {
  const path = createProjectFile();
  setRunOwner(path, addRemoteWriter(path).session);
  const before = readFileSync(path);
  expect(await captureCliOutput(['runs', '--project', path])).toContain('running');
  for (const args of [
    ['import', 'example:sw-observables'],
    ['run', 'summary-statistics', '--preset', 'observables'],
    ['resume', '--run', '1'],
    ['rename', 'run', '1', 'Other'],
  ]) {
    const failure = await captureFailure(captureCliOutput([...args, '--project', path]));
    expect(failure).toMatchObject({
      fault: 'input',
      code: 'project-locked',
      message: expect.stringContaining('ada on FORECAST-7'),
    });
  }
  expect(readFileSync(path).equals(before)).toBe(true);
});

test.for([-3600, 0, 3600])('a heartbeat expires by the clock of the drive, with a local skew of %i s', async (skew) => {
  const path = createProjectFile();
  const writer = addRemoteWriter(path);
  setRunOwner(path, writer.session);
  const readTrueTime = Date.now;
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => readTrueTime() + 1000 * skew);
  const { runs } = openUntilTestEnds(path);
  expect(runs.getSummary(1).status).toBe('running');
  expect((await captureFailure(() => runs.create(newRun, []))).code).toBe('project-locked');

  setFileAge(writer.entryPath, 61 + skew);
  expect(runs.getSummary(1).status).toBe('interrupted');
  runs.claim(1);
  clock.mockRestore();
  expect(readdirSync(`${path}-lock`)).not.toContain(writer.session);
});

test('a computer that loses the lock during a transaction does not commit it', async () => {
  const path = createProjectFile();
  const project = openUntilTestEnds(path);
  const write = () => project.transaction(() => (project.runs.create(newRun, []), addRemoteWriter(path)));
  expect((await captureFailure(write)).fault).toBe('input');
  expect((await captureFailure(write)).code).toBe('project-locked');
  expect(project.runs.list()).toHaveLength(1);
});

test('connections on one computer share the lock, and the last one removes it', () => {
  const path = createProjectFile();
  const [first, second] = [openUntilTestEnds(path), openUntilTestEnds(path)];
  for (const { runs } of [first, second]) runs.create(newRun, []);
  expect(second.runs.list().map(({ status }) => status)).toEqual(['interrupted', 'running', 'running']);
  first.close();
  expect(second.runs.list().map(({ status }) => status)).toEqual(['interrupted', 'interrupted', 'running']);
  second.close();
  expect(readdirSync(dirname(path))).toEqual(['p.hindcast']);
});

test('a run whose pid is alive is interrupted without a heartbeat, and under way with one', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const path = createProjectFile();
  openUntilTestEnds(path).runs.claim(1);
  const entryPath = join(`${path}-lock`, readdirSync(`${path}-lock`)[0]);
  const { runs } = openUntilTestEnds(path);
  setFileAge(entryPath, 61);
  expect(runs.getSummary(1).status).toBe('interrupted');
  const expiredTime = statSync(entryPath).mtimeMs;
  vi.advanceTimersByTime(5000);
  await vi.waitFor(() => expect(statSync(entryPath).mtimeMs).toBeGreaterThan(expiredTime), 60_000);
  expect(runs.getSummary(1).status).toBe('running');
});

test('a stray file in the lock directory does not lock the project', () => {
  const path = createProjectFile();
  addRemoteWriter(path).expire();
  writeFileSync(join(`${path}-lock`, 'Thumbs.db'), '');
  expect(openUntilTestEnds(path).runs.create(newRun, [])).toBe(2);
});

test.skipIf(process.platform !== 'linux')('an owner that is dead but not yet reaped counts as gone', async () => {
  // The shell becomes `sleep`, which never waits for the child that it inherits.
  const parent = spawn('sh', ['-c', 'sleep 600 & echo $!; exec sleep 600']);
  onTestFinished(() => void parent.kill());
  const pid = Number(String((await once(parent.stdout, 'data'))[0]));
  const startTime = readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ')[21];
  const session = createSessionId().replace(/-\d+-\d+-/, `-${pid}-${startTime}-`);
  const path = createProjectFile();
  setRunOwner(path, session);
  const project = openUntilTestEnds(path);
  project.requireLock();
  const entryPath = join(`${path}-lock`, session);
  writeFileSync(entryPath, '');
  expect(project.runs.getSummary(1).status).toBe('running');
  process.kill(pid, 'SIGKILL');
  await vi.waitFor(() => expect(project.runs.getSummary(1).status).toBe('interrupted'), 30_000);
});
