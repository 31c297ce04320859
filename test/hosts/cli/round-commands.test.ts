import { expect, test } from 'vitest';
import { withWorkspace } from '../../../src-main/application/batch.ts';
import { importFile } from '../../../src-main/application/import/import-path.ts';
import { listExampleNames } from '../../../src-main/application/import/examples.ts';
import { captureCliOutput } from '../../support/in-process.ts';
import { openProject } from '../../support/project.ts';

test('the round, a comparison and item management on the command line', async () => {
  const { importText, run, project } = await openProject();
  await importText('date,x\n2001,1\n2002,2\n2003,6');
  await run({ analysis: 'summary-statistics', data: ['data'], options: {} });
  await importText('date,x\n2001,1\n2002,2\n2003,6\n2004,11');
  const { path } = await project();
  const captureOutput = (...args: string[]) => captureCliOutput([...args, '--project', path]);

  expect(await captureOutput('rename', 'dataset', 'data', 'prices')).toBe('Renamed the dataset "data" to "prices".');
  expect(await captureOutput('status')).toBe('Run 1: Summary statistics\n  "prices" has changed: 2004 added.');
  expect(await captureOutput('update', '--workers', '1')).toContain('Updated as run 2.');
  expect(await captureOutput('status')).toBe('Everything is up to date.');
  expect(await captureOutput('runs')).toContain('replaced by run 2');

  const { columns, rows } = JSON.parse(await captureOutput('compare', '1', '2', '--json')).tables[0].difference;
  expect(rows[0][columns.findIndex(({ label }) => label === 'Mean')].value).toBeCloseTo(5 - 3, 12);
  expect(await captureOutput('compare', '1', '2')).toMatch(/Difference: run 2 less run 1[^]*2003 → 2004/);

  expect(await captureOutput('duplicate', 'run', '2')).toBe('Copied run 2 as run 3.');
  await captureOutput('delete', 'run', '3');
  await captureOutput('delete', 'dataset', 'prices');
  expect(await captureOutput('deleted', '--purge')).toMatch(/^dataset +prices +\S+$/);
  await expect(captureOutput('restore', 'run', '3')).rejects.toThrow(/no such deleted run/);
  expect(await captureOutput('restore')).toBe('Restored the dataset "prices".');
  await expect(captureOutput('delete', 'model', 'prices')).rejects.toThrow(/no model "prices"/);
});

test('a bundled example is imported by its name', async () => {
  await withWorkspace({}, async (workspace) => {
    const [model] = listExampleNames('models');
    expect((await importFile(workspace, model, { name: 'mine' })).saved).toMatchObject({ name: 'mine', version: 1 });
    expect((await importFile(workspace, 'example:us-quarterly')).saved).toMatchObject({
      name: 'us-quarterly',
      frequency: 'quarterly',
    });
    await expect(importFile(workspace, 'example:none')).rejects.toThrow(/do not include "example:none"/);
  });
});
