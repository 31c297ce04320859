import { join } from 'node:path';
import Database from 'better-sqlite3';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { nodeLauncher } from '../../src-main/application/installation.ts';
import { Workspace } from '../../src-main/application/workspace.ts';
import type { Launcher, WorkerProcess } from '../../src-main/jobs/messages.ts';
import { Project } from '../../src-main/project/project.ts';
import { runAnalysis } from '../support/analysis.ts';
import { createTempDirectory, startHindcast } from '../support/cli.ts';
import { captureCliOutput } from '../support/in-process.ts';
import { createLocalLauncher } from '../support/project.ts';

const options = {
  targets: ['dy'],
  models: [{ type: 'mean' }, { type: 'bvar', series: ['pinfobs', 'robs'], draws: 100 }],
  horizons: [1, 4],
  firstOrigin: '2015Q1',
  to: '2019Q4',
};
const request = { analysis: 'competition', data: ['example:sw-observables'], options, seed: 7 };
const taskCount = 2 * 19;

let expectedValues;
beforeAll(async () => void (expectedValues = (await runAnalysis('competition', request)).values));

/** A workspace whose workers can be watched and killed. */
function startObservedRun(
  launcher: Launcher,
  workers: number,
  onTask: (count: number, process: WorkerProcess, key: string) => void = () => undefined,
) {
  const state = {
    executed: 0,
    alive: new Set<WorkerProcess>(),
    coordinator: undefined as WorkerProcess | undefined,
    events: [] as any[],
  };
  const launchWorker: Launcher = (listeners) => {
    const child = launcher({
      ...listeners,
      onExit: (reason) => (state.alive.delete(child), listeners.onExit(reason)),
    });
    state.alive.add(child);
    return {
      kill: child.kill,
      send(message) {
        child.send(message);
        if (message.type === 'coordinate') state.coordinator = child;
        if (message.type === 'execute') onTask(++state.executed, child, message.task.key);
      },
    };
  };
  const notify = (event) => state.events.push(event);
  const workspace = new Workspace(Project.createInMemory(), {
    launcher: launchWorker,
    workers,
    readsPaths: false,
    previews: true,
    notify,
  });
  onTestFinished(async () => {
    await workspace.close();
    await vi.waitFor(() => expect(state.alive.size).toBe(0), 60_000);
  });
  return { workspace, state };
}

test.for([1, 2])('%i workers give the numbers of a single process, with progress and previews', async (workers) => {
  const { workspace, state } = startObservedRun(createLocalLauncher(), workers);
  expect(await (await workspace.start(request)).end).toEqual({
    status: 'done',
    result: expect.objectContaining({ values: expectedValues }),
  });
  expect(state.events.findLast(({ type }) => type === 'progress').progress).toMatchObject({
    fraction: 1,
    tasksDone: taskCount,
  });
  expect(state.events.map(({ type }) => type)).toContain('preview');
});

test('another seed gives other draws', async () => {
  const other = await runAnalysis('competition', { ...request, seed: 8 });
  const getLastForecast = ({ forecasts }) => forecasts.findLast(({ horizon }) => horizon === 4).forecast;
  expect(Math.abs(getLastForecast(other.values) - getLastForecast(expectedValues))).toBeGreaterThan(1e-6);
});

test('a cancelled run resumes where it stopped', async () => {
  const { workspace, state } = startObservedRun(
    createLocalLauncher(),
    2,
    (count) => count === 15 && queueMicrotask(() => void workspace.cancel(1)),
  );
  expect(await (await workspace.start(request)).end).toEqual({ status: 'cancelled' });
  expect(workspace.project.runs.getSummary(1).status).toBe('cancelled');

  expect(await (await workspace.resume(1)).end).toMatchObject({ result: { values: expectedValues } });
  // Only the two tasks under way were done twice.
  expect(state.executed).toBeLessThanOrEqual(taskCount + 2);
});

test('a killed worker or coordinator process changes nothing', async () => {
  const { workspace, state } = startObservedRun(nodeLauncher, 2, (count, worker) => {
    if (count === 10) worker.kill();
    if (count === 20) state.coordinator!.kill();
  });
  expect(await (await workspace.start(request)).end).toMatchObject({ result: { values: expectedValues } });
});

test('a task that always kills its worker fails alone', async () => {
  let shouldKill = true;
  const { workspace } = startObservedRun(
    createLocalLauncher(),
    2,
    (_, worker, key) => shouldKill && key === 'bvar at 2017Q1' && worker.kill(),
  );
  const { result } = (await (await workspace.start(request)).end) as any;
  expect(result.values.failures).toMatchObject([{ model: 'bvar', origin: '2017Q1', code: 'worker-died' }]);
  expect(result.values.forecasts).toEqual(
    expectedValues.forecasts.filter(({ model, origin }) => model !== 'bvar' || origin !== '2017Q1'),
  );

  shouldKill = false;
  expect(await (await workspace.resume(1)).end).toMatchObject({ result: { values: expectedValues } });
});

test.for(['SIGKILL', 'SIGINT'] as const)('after %s the command line resumes to the same numbers', async (signal) => {
  const project = join(createTempDirectory(), 'p.hindcast');
  const args = ['run', 'competition', '--data', request.data[0], '--options', JSON.stringify(options), '--seed', '7'];
  const { child, ended } = startHindcast([...args, '--project', project, '--workers', '1']);
  await vi.waitFor(
    () => {
      const database = new Database(project, { readonly: true, fileMustExist: true });
      try {
        expect(database.prepare('SELECT count(*) FROM tasks').pluck().get()).toBeGreaterThan(0);
      } finally {
        database.close();
      }
    },
    { timeout: 120_000, interval: 10 },
  );
  child.kill(signal);
  await ended;

  expect(JSON.parse(await captureCliOutput(['runs', '--project', project, '--json']))).toMatchObject([
    { status: 'interrupted' },
  ]);
  expect(JSON.parse(await captureCliOutput(['resume', '--project', project, '--json']))).toMatchObject([
    { values: expectedValues },
  ]);
});
