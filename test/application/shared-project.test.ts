/** The window's host on a project that another computer takes, or whose drive disappears. */
import { mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { Application } from '../../src-main/application/application.ts';
import { Project } from '../../src-main/project/project.ts';
import { runAnalysis } from '../support/analysis.ts';
import { createTempDirectory } from '../support/cli.ts';
import { createLocalLauncher } from '../support/project.ts';
import { addRemoteWriter } from '../support/remote-writer.ts';

const options = { targets: ['dy'], models: [{ type: 'mean' }], horizons: [1], firstOrigin: '2015Q1', to: '2019Q4' };
const request = { analysis: 'competition', data: ['example:sw-observables'], options };
const taskCount = 19;

let expectedValues;
beforeAll(async () => void (expectedValues = (await runAnalysis('competition', request)).values));

/** Timers and `performance.now` advance only when a test advances them. */
async function openWindow(onTask: (taskNumber: number) => void = () => undefined) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  const home = createTempDirectory();
  const path = join(home, 'drive', 'p.hindcast');
  mkdirSync(dirname(path));
  Project.open(path, { create: true }).close();
  let executedCount = 0;
  const launcher = createLocalLauncher(() => onTask(++executedCount));
  const application = new Application({ launcher, home, workers: 1 });
  onTestFinished(() => application.close().finally(() => vi.useRealTimers()));
  await application.open(path);
  const call = (operation: string, body = {}) => application.call(operation, body) as Promise<any>;
  const getState = async () => (await call('app.state')).value;
  const waitUntil = async (condition: () => unknown, stepMilliseconds = 0) => {
    while (!(await condition())) {
      vi.advanceTimersByTime(stepMilliseconds);
      await new Promise(setImmediate);
    }
  };
  return {
    application,
    path,
    call,
    getState,
    waitUntil,
    waitForAccess: (status: string) => waitUntil(async () => (await getState()).access.status === status, 1000),
    waitUntilIdle: (stepMilliseconds = 0) => waitUntil(() => !application.isBusy, stepMilliseconds),
    getValues: async () => (await call('run.result', { id: 1 })).value?.values,
    getExecutedCount: () => executedCount,
    disconnectDrive: () => renameSync(dirname(path), join(home, 'offline')),
    reconnectDrive: () => renameSync(join(home, 'offline'), dirname(path)),
  };
}

test('tasks that finish within a second share one commit', async () => {
  const { path, call, waitUntilIdle, getState } = await openWindow();
  // The file change counter of SQLite's header.
  const readCommitCount = () => readFileSync(path).readUInt32BE(24);
  const initialCount = readCommitCount();
  await call('run.start', request);
  await waitUntilIdle();
  // The run with its inputs, the first task, and the other tasks with the result.
  expect(readCommitCount() - initialCount).toBe(3);
  expect((await getState()).project.runs).toMatchObject([{ status: 'done', tasks: taskCount }]);
});

test('a task is committed within a second, and the end of the session commits the others', async () => {
  const savedCounts: number[] = [];
  const window = await openWindow((taskNumber) => {
    if (taskNumber !== 5 && taskNumber !== 10) return;
    if (taskNumber === 5) vi.advanceTimersByTime(1000);
    else window.application.closeImmediately();
    const project = Project.open(window.path);
    savedCounts.push(project.tasks.listStoredKeys(1).size);
    project.close();
  });
  await window.call('run.start', request);
  await window.waitUntilIdle();
  expect(savedCounts).toEqual([4, 9]);
  expect(readdirSync(dirname(window.path))).toEqual(['p.hindcast']);
  await window.application.open(window.path);
  expect((await window.getState()).project.runs).toMatchObject([{ status: 'interrupted' }]);
});

test('a window that loses the lock stops its run, is read-only, and takes over on request', async () => {
  let writer!: ReturnType<typeof addRemoteWriter>;
  const window = await openWindow((taskNumber) => {
    if (taskNumber !== 5) return;
    writer = addRemoteWriter(window.path);
    vi.advanceTimersByTime(1000);
  });
  const { call, getState } = window;
  const saveModel = () => call('model.save', { name: 'm', text: 'var y;' });
  await call('run.start', request);
  await window.waitUntilIdle();
  await window.waitForAccess('read-only');
  expect(await getState()).toMatchObject({
    access: { writer: { name: 'ada on FORECAST-7', isActive: true } },
    project: { runs: [{ status: 'interrupted' }] },
  });
  for (const reply of [await saveModel(), await call('project.takeOver')])
    expect(reply.failure.code).toBe('project-locked');

  writer.expire();
  await window.waitUntil(async () => !(await getState()).access.writer.isActive, 1000);
  expect((await saveModel()).failure.remedy).toContain('Take over');
  await call('project.takeOver');
  expect([(await getState()).access, (await saveModel()).ok]).toEqual([{ status: 'writable' }, true]);
  await call('run.resume', { id: 1 });
  await window.waitUntilIdle();
  expect(await window.getValues()).toEqual(expectedValues);
  // Only the task under way was done twice.
  expect(window.getExecutedCount()).toBe(taskCount + 1);
});

test.skipIf(process.platform === 'win32').for([
  ['survives', 30, 'done'],
  ['stops resumably after', 61, 'interrupted'],
] as const)('a run %s an outage of %i s', async ([, seconds, status]) => {
  const window = await openWindow((taskNumber) => {
    if (taskNumber === 5) window.disconnectDrive();
    if (taskNumber === 6) vi.advanceTimersByTime(1000);
    if (taskNumber === 10) vi.advanceTimersByTime(1000 * seconds);
    if (taskNumber === 15) window.reconnectDrive();
  });
  const { call, getState } = window;
  await call('run.start', request);
  await window.waitUntilIdle();
  if (status === 'interrupted') {
    expect((await call('run.resume', { id: 1 })).failure).toMatchObject({
      fault: 'input',
      code: 'project-unavailable',
    });
    expect(await getState()).toMatchObject({ access: { status: 'unavailable' }, project: { name: 'p' } });
    window.reconnectDrive();
    window.reconnectDrive = () => undefined;
  }
  await window.waitForAccess('writable');
  const [run] = (await getState()).project.runs;
  expect([run.status, run.failure?.code]).toEqual([status, status === 'done' ? undefined : 'project-unavailable']);
  await call('run.resume', { id: 1 });
  await window.waitUntilIdle();
  expect(await window.getValues()).toEqual(expectedValues);
  expect(window.getExecutedCount()).toBeLessThanOrEqual(taskCount + 1);
});
