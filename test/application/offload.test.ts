import { existsSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { range } from '../../src-main/numerics/statistics.ts';
import { FrameStore } from '../../src-main/project/frames.ts';
import { Project } from '../../src-main/project/project.ts';
import { openProject } from '../support/project.ts';

const rowCount = 140_000;

test('the main thread loads and saves no frame of a large dataset, whatever is done with it', async () => {
  const { call, project: getProject, run, update, result } = await openProject();
  const { path } = await getProject();
  const periods = Int32Array.from(range(1, rowCount));
  const columns = [
    { name: 'x', values: Float64Array.from(periods) },
    { name: 'parity', values: Float64Array.from(periods, (row) => row % 2), levels: ['even', 'odd'] },
  ];
  const writer = Project.open(path);
  writer.datasets.save({ name: 'd', frame: { frequency: 'undated', periods, columns }, notes: [] });
  writer.close();
  const spies = [vi.spyOn(FrameStore.prototype, 'load'), vi.spyOn(FrameStore.prototype, 'stage')];
  const readLastValue = async (column: string) =>
    (await call('dataset.rows', { name: 'd', columns: [column], start: rowCount - 1, count: 1 })).frame.columns[0]
      .values[0];

  await call('dataset.derive', { data: ['d'], name: 'd', formulas: 'y = 2 * x' });
  expect(await readLastValue('y')).toBe(2 * rowCount);
  const id = await run({ analysis: 'summary-statistics', data: ['d'], options: { series: ['y'] } });
  await call('dataset.setSteps', { name: 'd', version: 2, actions: [{ kind: 'formulas', formulas: 'y = 4 * x' }] });
  expect(await update()).toMatchObject([{ state: 'updated', reasons: [expect.stringContaining('values revised')] }]);
  // The mean of k × (1, …, n) is k (n + 1) / 2.
  const getMean = async (runId: number) => (await result(runId)).values.statistics[0].mean;
  expect([await getMean(id), await getMean(id + 1)]).toEqual([rowCount + 1, 2 * (rowCount + 1)]);
  const { outputs } = (await getProject()).runs[1];
  const ends = await call('dataset.read', { name: `run:${id + 1}/${outputs[0]}`, endsOnly: true });
  expect([...ends.columns[0].values]).toEqual([4, 4 * rowCount]);

  await call('dataset.restore', { name: 'd' });
  await call('dataset.edit', { name: 'd', edit: { drop: ['x'], rename: [{ from: 'y', to: 'z' }] } });
  await expect(readLastValue('y')).rejects.toMatchObject({ code: 'no-such-column' });
  const rows = { start: rowCount - 2, count: 2 };
  const differences = await call('dataset.read', { name: 'd', columns: ['z'], transform: 'diff', rows });
  expect([...differences.columns[0].values]).toEqual([2, 2]);
  await call('item.duplicate', { item: { kind: 'dataset', name: 'd' }, name: 'copy' });
  const download = await call('export.dataset', { name: 'copy', format: 'csv' });
  const lastBytes = await call('export.readPart', { download: download.id, start: download.byteCount - 20 });
  expect(Buffer.from(lastBytes).toString()).toMatch(/\neven,280000\s+$/);
  expect((await call('pruning.apply', { keep: 0, runs: [id] })).removedRuns).toEqual([id]);
  expect(await readLastValue('z')).toBe(2 * rowCount);

  for (const spy of spies) expect(spy).not.toHaveBeenCalled();
  await call('project.close', {});
  expect(existsSync(`${path}-lock`)).toBe(false);
});
