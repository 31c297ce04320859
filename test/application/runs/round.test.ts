import { expect, test } from 'vitest';
import { range } from '../../../src-main/numerics/statistics.ts';
import { captureFailure } from '../../support/analysis.ts';
import { openProject } from '../../support/project.ts';

const buildSquaresCsv = (last: number, name = 'x') =>
  [`date,${name}`, ...range(1, last).map((t) => `${2000 + t},${t * t}`)].join('\n');
const buildCompetitionRequest = (data: string, more = {}) => ({
  analysis: 'competition',
  data: [data],
  options: {
    targets: ['y'],
    models: [{ type: 'mean' }, { type: 'random-walk' }],
    window: { length: 4 },
    horizons: [1],
    ...more,
  },
});

async function createDependencyChain(onTask?: (key: string) => void) {
  const session = await openProject(onTask);
  await session.importText(buildSquaresCsv(16));
  await session.call('dataset.derive', { data: ['data'], name: 'doubled', formulas: 'y = 2 * x' });
  await session.run(buildCompetitionRequest('doubled'));
  await session.run({ analysis: 'density-evaluation', data: ['run:1/forecasts'], options: {} });
  const readValues = async (name: string) =>
    (await session.call('dataset.read', { name })).columns.map((column) => [...column.values]);
  return { ...session, values: readValues };
}

test('a change reaches derived data, their runs and the runs on those, which are updated in that order', async () => {
  const { call, importText, project, run, update, result } = await createDependencyChain();
  await run(buildCompetitionRequest('doubled', { to: 2012 }));
  expect((await call('round.status', {})).outOfDate).toEqual([]);
  await importText(buildSquaresCsv(17).replace('2016,256', '2016,250'));
  expect((await call('round.status', {})).outOfDate).toEqual([
    { name: 'doubled', reasons: ['"data" has changed: 2017 added; 1 value revised in 2016.'], pinned: [] },
    expect.objectContaining({ run: 1, reasons: ['It depends on "doubled", which is out of date.'] }),
    expect.objectContaining({ run: 2, reasons: ['It depends on run 1, which is out of date.'] }),
    expect.objectContaining({ run: 3, pinned: [expect.stringContaining('Last period stays at 2012')] }),
  ]);

  expect((await update([2])).map(({ update: id }) => id)).toEqual([undefined, 4, 5]);
  expect((await update()).map(({ update: id }) => id)).toEqual([6]);
  expect((await project()).runs).toMatchObject([
    { outOfDate: true, replacedBy: 4 },
    { outOfDate: true, replacedBy: 5 },
    { outOfDate: true, replacedBy: 6 },
    { outOfDate: false, replaces: 1, tasks: 26, reusedTasks: 24 },
    { outOfDate: false, replaces: 2, call: { data: ['forecasts (run 4)'] } },
    { outOfDate: false, replaces: 3, tasks: 16, reusedTasks: 16 },
  ]);
  expect((await result(4)).values.forecasts.at(-1)).toMatchObject({ origin: '2016', forecast: 500, actual: 578 });
  expect((await result(1)).values.forecasts.at(-1)).toMatchObject({ origin: '2015', forecast: 450, actual: 512 });
  expect(await update()).toEqual([]);
});

test('a failure stops only what depends on it, and a change that reaches nothing makes no run', async () => {
  const { call, importText, run, update, project } = await createDependencyChain();
  await run({ analysis: 'summary-statistics', data: ['data'], options: {} });
  await importText(buildSquaresCsv(17, 'z'), { replace: true });
  expect((await update()).map(({ state, failure }) => [state, failure?.fault])).toEqual([
    ['failed', 'input'],
    ['skipped', undefined],
    ['skipped', undefined],
    ['updated', undefined],
  ]);
  await importText(buildSquaresCsv(16), { replace: true });
  await call('dataset.derive', { data: ['data'], name: 'data', formulas: 'other = 1 + x' });
  expect((await update([2])).map(({ state }) => state)).toEqual(['unchanged', 'unchanged', 'unchanged']);
  expect((await project()).outOfDateDatasets).toEqual([]);
});

test('an update that is stopped resumes from its saved tasks', async () => {
  let stop = () => undefined as unknown;
  const { call, importText, update, project } = await createDependencyChain(() => stop());
  await importText(buildSquaresCsv(22));
  stop = () => call('round.stop', {});
  expect((await update()).map(({ state }) => state)).toEqual(['updated', 'skipped', 'skipped']);
  stop = () => undefined;
  expect((await update()).map(({ update: id }) => id)).toEqual([3, 4]);
  expect((await project()).runs.map(({ status }) => status)).toEqual(['done', 'done', 'done', 'done']);
});

test('a replacement that was stopped is not taken for the update, and one that finishes reuses windows', async () => {
  let stop = () => undefined as unknown;
  const { call, importText, run, update, project, settled } = await openProject(() => stop());
  await importText(buildSquaresCsv(12, 'y'));
  await run(buildCompetitionRequest('data', { to: 2010 }));
  await importText(buildSquaresCsv(13, 'y'));
  const replace = (of: number) =>
    call('round.replace', { run: of, data: ['data'], options: buildCompetitionRequest('data').options });
  stop = () => call('run.cancel', { id: 2 });
  await replace(1);
  await settled();
  stop = () => undefined;
  expect(await update()).toMatchObject([{ update: 3 }]);
  await replace(3);
  await settled();
  expect((await project()).runs.slice(1)).toMatchObject([
    { status: 'cancelled' },
    { call: { options: { to: expect.anything() } }, replacedBy: 4 },
    { tasks: 18, reusedTasks: expect.toSatisfy((count) => count >= 12) },
  ]);
});

test('a run stays out of date, and can be updated, when the run that it depended on is purged', async () => {
  const { call, importText, update, project } = await createDependencyChain();
  await importText(buildSquaresCsv(17));
  await update([1]);
  await call('item.delete', { item: { kind: 'run', id: 1 } });
  expect(await call('deleted.purge', {})).toEqual([]);
  await expect(call('deleted.restore', { kind: 'run', id: 1 })).rejects.toThrow(/no such deleted run/);
  expect(await update()).toMatchObject([{ run: 2, update: 4 }]);
  expect((await project()).runs.at(-1)!.call.data).toEqual(['forecasts (run 3)']);
});

test('formulas and edits are repeated on a newer copy and on a new vintage, or the import is refused', async () => {
  const { call, importText, project, values: readValues } = await createDependencyChain();
  await call('dataset.derive', { data: ['data'], name: 'data', formulas: 'x = x + 1' });
  await call('dataset.edit', { name: 'data', edit: { from: '2016', rename: [{ from: 'x', to: 'w' }] } });
  await call('dataset.setTransform', { name: 'data', column: 'w', transform: 'log' });
  const newer = await importText(buildSquaresCsv(17));
  expect(newer.columns).toMatchObject([{ name: 'w', transform: 'log' }]);
  expect(await readValues('data')).toEqual([[257, 290]]);
  expect((await importText(buildSquaresCsv(17))).version).toBe(newer.version);
  const error = await captureFailure(importText(buildSquaresCsv(18, 'z')));
  expect(error).toMatchObject({ code: 'name-in-use', remedy: expect.stringContaining('--match "x=z"') });
  expect((await project()).datasets[0].version).toBe(newer.version);
  expect((await importText(buildSquaresCsv(18, 'z'), { replace: true })).columns).toMatchObject([{ name: 'z' }]);

  await importText('date,v\n2000Q1,1', { name: 'real', settings: { vintageDate: '2000Q2' } });
  await call('dataset.derive', { data: ['real'], name: 'real', formulas: 'v = 10 * v' });
  await importText('date,v\n2000Q1,2\n2000Q2,3', {
    name: 'real',
    addVintages: true,
    settings: { vintageDate: '2000Q3' },
  });
  const { columns } = await call('dataset.read', { name: 'real', vintages: true });
  expect([...columns[0].vintages!.values]).toEqual([10, NaN, 20, 30]);
});

test('datasets that depend on each other converge', async () => {
  const { call, importText, update, values: readValues } = await createDependencyChain();
  await call('dataset.edit', { name: 'data', edit: { join: ['doubled'] } });
  await importText(buildSquaresCsv(17));
  await update();
  expect((await readValues('data')).map((column) => column.at(-1))).toEqual([289, 578]);
  expect((await call('round.status', {})).outOfDate).toEqual([]);
});

test('the previous data of a comparison stay as they were', async () => {
  const { call, importText, run, update, result } = await openProject();
  const text = 'var y; varexo e; model(linear); y = 0.5*y(-1) + e; end; shocks; var e = 1; end; varobs y;';
  await call('model.save', { name: 'ar', text });
  await importText(buildSquaresCsv(10, 'y'), { name: 'before' });
  await importText(buildSquaresCsv(11, 'y'));
  await run({ analysis: 'dsge-news', model: 'ar', data: ['data'], options: { previousData: 'before' } });
  await importText(buildSquaresCsv(11, 'y'), { name: 'before' });
  expect(await update()).toEqual([]);
  await importText(buildSquaresCsv(12, 'y'));
  await update();
  expect((await result(2)).provenance.data[0]).toEqual((await result(1)).provenance.data[0]);
});

test('runs follow a renamed input, outlive a deleted one, and all can be restored', async () => {
  const { call, importText, run, update, project, result } = await createDependencyChain();
  const staff = ['date,h1', ...range(2004, 2016).map((year) => `${year},1`)].join('\n');
  await importText(staff, { name: 'mean' });
  await run(
    buildCompetitionRequest('doubled', {
      models: [{ type: 'mean' }, { type: 'imported', dataset: 'mean', datedBy: 'origin', scale: 1 }],
    }),
  );
  const toDatasetItem = (name: string) => ({ kind: 'dataset' as const, name });
  for (const [from, name] of [
    ['mean', 'staff'],
    ['doubled', 'twice'],
    ['data', 'raw'],
  ])
    await call('item.rename', { item: toDatasetItem(from), name });
  await expect(call('item.rename', { item: toDatasetItem('raw'), name: 'twice' })).rejects.toThrow(/already/);
  expect((await project()).runs[2]).toMatchObject({
    outOfDate: false,
    call: { data: ['twice'], options: { models: [{ type: 'mean' }, { dataset: 'staff' }] } },
  });

  const deleted = await call('item.delete', { item: toDatasetItem('staff') });
  await importText(buildSquaresCsv(17), { name: 'raw' });
  expect((await update()).map(({ state }) => state)).toEqual(['updated', 'updated', 'updated', 'updated']);
  expect((await importText(buildSquaresCsv(3), { name: 'staff' })).version).toBe(1);
  expect(await call('deleted.restore', { kind: 'dataset', id: deleted.id })).toEqual(toDatasetItem('staff (2)'));
  expect((await project()).runs[5]).toMatchObject({
    outOfDate: false,
    call: { options: { models: [{}, { dataset: 'staff (2)' }] } },
  });

  const original = await result(4);
  expect(await call('item.duplicate', { item: { kind: 'run', id: 4 } })).toEqual({ kind: 'run', id: 7 });
  await call('item.delete', { item: { kind: 'run', id: 4 } });
  expect([await result(4), await result(7)]).toEqual([null, original]);
  expect((await project()).runs[0].replacedBy).toBeUndefined();
  await call('deleted.restore', { kind: 'run', id: 4 });
  expect((await project()).runs[0].replacedBy).toBe(4);

  await call('item.duplicate', { item: toDatasetItem('twice') });
  for (const name of ['twice copy', 'raw', 'staff (2)']) await call('item.delete', { item: toDatasetItem(name) });
  await call('item.delete', { item: { kind: 'run', id: 7 } });
  expect((await call('deleted.purge', {})).map(({ name }) => name)).toEqual(['staff (2)', 'raw']);
});
