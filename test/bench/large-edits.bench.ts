/** Every kind of operation on a large dataset, against the built browser host: how long it takes, and what it blocks. */
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { getInstalledPath } from '../../src-main/application/installation.ts';
import { pack, unpack } from '../../src-main/contract/codec.ts';
import { fromFailure } from '../../src-main/contract/errors.ts';
import { downloadPartBytes } from '../../src-main/contract/export-operations.ts';
import type { Operation, Reply, Request, Responses } from '../../src-main/contract/operations.ts';
import { measureMilliseconds, trackMaximum, type Benchmark, type Measurement } from './harness.ts';
import { writeTable } from './tables.ts';

async function startProbedHost(home: string) {
  const child = fork(getInstalledPath('dist/main/cli.js'), ['open', '--browser', '--no-launch', '--workers', '1'], {
    execArgv: ['--import', new URL('host-probe.ts', import.meta.url).href],
    env: { ...process.env, HINDCAST_HOME: home },
    stdio: ['ignore', 'pipe', 'ignore', 'ipc'],
  });
  const [url] = await once(createInterface(child.stdout!), 'line');
  async function call<O extends Operation>(operation: O, request: Request<O>) {
    const body = pack({ operation, request }) as Uint8Array<ArrayBuffer>;
    const reply = unpack<Reply>(await (await fetch(new URL('call', url), { method: 'POST', body })).bytes());
    if (!reply.ok) throw fromFailure(reply.failure);
    return reply.value as Responses[O];
  }
  const readMaxStretch = async () => (child.send('read'), (await once(child, 'message'))[0] as number);
  return { call, readMaxStretch, stop: () => (child.kill(), once(child, 'exit')) };
}

type Call = Awaited<ReturnType<typeof startProbedHost>>['call'];

/** `path` is a dated table from tables.ts. */
function listSteps(call: Call, path: string, rowCount: number): [string, () => Promise<unknown>][] {
  const name = 'table';
  const getProject = async () => (await call('app.state', {})).project!;
  const readGrid = () => call('dataset.rows', { name, columns: ['x2', 'x3', 'x4'], start: rowCount - 50, count: 50 });
  const edit = (request: Omit<Request<'dataset.edit'>, 'name'>) => call('dataset.edit', { name, ...request });
  const derive = (formulas: string) => call('dataset.derive', { data: [name], name, formulas });
  async function waitForLastRun() {
    while ((await getProject()).runs.at(-1)?.status === 'running') await setTimeout(100);
    const { id, failure } = (await getProject()).runs.at(-1)!;
    if (failure) throw fromFailure(failure);
    return call('run.result', { id });
  }
  async function importFile() {
    const { upload } = await call('upload.begin', { name: 'table.csv' });
    for await (const bytes of createReadStream(path, { highWaterMark: 2 ** 20 }))
      await call('upload.append', { upload, bytes });
    await call('upload.import', { upload });
  }
  async function readChart() {
    for (let start = 0; start < rowCount; start += 125_000)
      await call('dataset.read', { name, columns: ['x1'], transform: 'diff', rows: { start, count: 125_000 } });
  }
  async function updateRound() {
    await call('round.update', { runs: [1] });
    while ((await call('round.status', {})).underWay) await setTimeout(100);
    await waitForLastRun();
  }
  async function exportCsv() {
    const { id, byteCount } = await call('export.dataset', { name, format: 'csv' });
    for (let start = 0; start < byteCount; start += downloadPartBytes)
      await call('export.readPart', { download: id, start });
  }
  async function reopenProject() {
    const { path: projectPath } = await getProject();
    await call('project.close', {});
    await call('project.open', { path: projectPath });
    await readGrid();
  }
  return [
    ['import', importFile],
    ['first rows of the grid', readGrid],
    ['chart of a transformed series', readChart],
    [
      'summary statistics',
      () => call('run.start', { analysis: 'summary-statistics', data: [name], options: {} }).then(waitForLastRun),
    ],
    ['change of one cell', () => derive('x2 = if(trend = 1000, 0, x2)')],
    ['update of the summary statistics', updateRound],
    ['formula', () => derive('y = x1 * x3')],
    ['transformation', () => call('dataset.setTransform', { name, column: 'x1', transform: 'diff' })],
    ['renaming a column', () => edit({ edit: { rename: [{ from: 'x5', to: 'z' }] } })],
    ['undo', () => call('dataset.restore', { name })],
    ['saving as another dataset', () => edit({ edit: { keep: ['y'], rename: [{ from: 'y', to: 'w' }] }, saveAs: 'w' })],
    ['join', () => edit({ edit: { join: ['w'] } })],
    ['renaming the dataset', () => call('item.rename', { item: { kind: 'dataset', name: 'w' }, name: 'v' })],
    ['duplicating the dataset', () => call('item.duplicate', { item: { kind: 'dataset', name } })],
    ['export as CSV', exportCsv],
    ['pruning', () => call('pruning.apply', { keep: 0, runs: [1] })],
    ['reopening', reopenProject],
  ];
}

export default (async () => {
  execFileSync('npm run -s build', { shell: true });
  const home = mkdtempSync(join(tmpdir(), 'hindcast-bench-'));
  const [path, rowCount] = [join(home, 'table.csv'), 1_000_000];
  writeTable(path, rowCount, { dated: true });
  const { call, readMaxStretch, stop } = await startProbedHost(home);
  const measurements: Measurement[] = [];
  async function measureStep(step: string, work: () => Promise<unknown>) {
    await readMaxStretch();
    const getSlowestAnswer = trackMaximum(() => measureMilliseconds(() => call('app.state', {})), 20);
    const seconds = (await measureMilliseconds(work)) / 1000;
    measurements.push(
      { name: step, unit: 's', actual: seconds },
      { name: `${step}: slowest answer meanwhile`, unit: 'ms', actual: await getSlowestAnswer(), target: { max: 100 } },
      { name: `${step}: longest block`, unit: 'CPU ms', actual: await readMaxStretch(), target: { max: 100 } },
    );
  }
  try {
    const projectPath = (await call('project.create', { name: 'Bench', example: false })).project!.path;
    for (const [step, work] of listSteps(call, path, rowCount)) {
      const sizeBefore = statSync(projectPath).size;
      await measureStep(`${rowCount.toLocaleString('en')} × 20, ${step}`, work);
      const growth = (statSync(projectPath).size - sizeBefore) / 1000;
      if (step === 'change of one cell')
        measurements.push({ name: "and the project's growth", unit: 'kB', actual: growth, target: { max: 50 } });
    }
    await measureStep('Creating the example project', () => call('project.create', { name: 'Example', example: true }));
    return measurements;
  } finally {
    await stop();
    rmSync(home, { recursive: true, force: true });
  }
}) satisfies Benchmark;
