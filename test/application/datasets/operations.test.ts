import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runHindcast, createTempDirectory } from '../../support/cli.ts';
import { openProject } from '../../support/project.ts';

const joinColumnNames = ({ columns }: { columns: readonly { name: string }[] }) =>
  columns.map(({ name }) => name).join();

test('undo reverts one change at a time, and the history describes each', async () => {
  const { call, importText } = await openProject();
  const name = 'data';
  await importText('date,x\n2000Q1,1\n2000Q2,2');
  await call('dataset.derive', { data: [name], name, formulas: 'y = 2 * x' });
  await call('dataset.edit', { name, edit: { drop: ['x'] } });
  expect(joinColumnNames(await call('dataset.restore', { name }))).toBe('x,y');
  await call('dataset.setTransform', { name, column: 'x', transform: 'log' });
  expect((await call('dataset.restore', { name })).columns[0].transform).toBeUndefined();
  expect(joinColumnNames(await call('dataset.restore', { name }))).toBe('x');
  await expect(call('dataset.restore', { name })).rejects.toThrow(/nothing to undo/);
  expect(joinColumnNames(await call('dataset.restore', { name, version: 3 }))).toBe('y');
  expect((await call('dataset.history', { name })).slice(1).map(({ change }) => change)).toEqual([
    'y = 2 * x.',
    'Dropped x.',
    'Restored version 2.',
    'Transformation of x: Logarithm.',
    'Restored version 4.',
    'Restored version 1.',
    'Restored version 3.',
  ]);
});

test('a newer copy keeps transformations, categories and formulas, and says what it lacks', async () => {
  const { call, importText } = await openProject();
  await importText('date,x,k\n2000Q1,1,7\n2000Q2,2,8');
  await call('dataset.setTransform', { name: 'data', column: 'x', transform: 'dlog' });
  await call('dataset.edit', { name: 'data', edit: { categorical: ['k'] } });
  await call('dataset.derive', { data: ['data'], name: 'data', formulas: 'y = 2 * x' });
  const newer = await importText('date,x,k\n2000Q1,1,7\n2000Q2,3,8\n2000Q3,4,9');
  expect(newer).toMatchObject({ rows: 3, categorical: ['k'], columns: [{ transform: 'dlog' }, {}, { name: 'y' }] });
  expect([...(await call('dataset.read', { name: 'data' })).columns[2].values]).toEqual([2, 6, 8]);
  await importText('date,x,z\n2000Q1,1,7', { name: 'other' });
  expect((await importText('date,x\n2000Q1,2', { name: 'other' })).notes.at(-1)).toMatch(/Not carried over.*: z\./);
});

test('a vintage is added in one step, and vintages are read only when asked for', async () => {
  const { call, importText } = await openProject();
  await importText('date,x\n2000Q1,1\n2000Q2,2', { settings: { vintageDate: '2000Q3' } });
  const next = 'date,x\n2000Q1,1\n2000Q2,3\n2000Q3,7';
  await expect(importText(next, { addVintages: true })).rejects.toThrow(/when it was published/);
  await importText(next, { addVintages: true, settings: { vintageDate: '2000Q4' } });
  expect((await call('dataset.read', { name: 'data' })).columns[0].vintages).toBeUndefined();
  const { columns } = await call('dataset.read', { name: 'data', vintages: true, transform: 'diff' });
  expect([...columns[0].vintages!.values]).toEqual([1, NaN, 2, 4]);
});

test('derive, edit, undo and export on the command line', { timeout: 120_000 }, async () => {
  const directory = createTempDirectory();
  const [file, path, out] = ['raw.csv', 'p.hindcast', 'out.csv'].map((name) => join(directory, name));
  writeFileSync(file, 'date,a b\n2000-01,1\n2000-02,2\n2000-03,6\n');
  const project = ['--project', path];
  const rejected = await runHindcast('derive', ...project, '--data', file, '--name', 'new', 'x = 1', 'y = x +');
  expect(rejected).toMatchObject({ status: 2, stderr: expect.stringContaining('line 2, column 8') });
  await runHindcast('derive', ...project, '--data', file, '--name', 'new', '"=1+1" = 2 * "a b"');
  await runHindcast('edit', 'new', ...project, '--frequency', 'quarterly', '--method', 'sum');
  await runHindcast('export', ...project, '--data', 'new', '--out', out);
  expect(readFileSync(out, 'utf8')).toBe("\uFEFFdate,'=1+1\r\n2000Q1,18\r\n");
  expect((await runHindcast('undo', 'new', ...project)).stdout).toContain('version 3: 1 column, monthly');
});
