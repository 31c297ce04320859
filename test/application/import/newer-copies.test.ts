import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { utils, write } from '@e965/xlsx';
import { describe, expect, test } from 'vitest';
import { deriveDataset, editDataset, setTransform } from '../../../src-main/application/datasets/operations.ts';
import { listDatasetHistory, restoreDataset } from '../../../src-main/application/datasets/history.ts';
import { listSteps, setSteps } from '../../../src-main/application/datasets/steps.ts';
import { readDatasetFromFile } from '../../../src-main/application/import/files.ts';
import { compareImport } from '../../../src-main/application/import/datasets.ts';
import { deleteItem } from '../../../src-main/application/items/operations.ts';
import { captureFailure } from '../../support/analysis.ts';
import { createTempDirectory } from '../../support/cli.ts';
import { captureCliOutput } from '../../support/in-process.ts';
import { openWorkspace } from '../../support/workspace.ts';

const firstCopy = 'date,gdp,cons,inv\n2019Q2,10,6,2\n2019Q3,20,7,3\n2019Q4,30,8,4';
const newerCopy = 'date,gdp,cons,inv\n2019Q2,10,6,2\n2019Q3,25,7,3\n2019Q4,30,8,4\n2020Q1,40,9,5';
const renamedCopy = newerCopy.replace('cons', 'consumption');
const copyWithoutCons = 'date,gdp,inv\n2019Q2,10,2\n2019Q3,25,3\n2019Q4,30,4\n2020Q1,40,5';
const match = { datasetColumn: 'cons', fileColumn: 'consumption' };
const name = 'accounts';

async function openAccounts() {
  const session = openWorkspace();
  await session.importInput('accounts.csv', firstCopy);
  const derive = (formulas: string, target = name, data = [name]) =>
    deriveDataset(session.workspace, { data, name: target, formulas });
  return { ...session, derive };
}

describe('undo', () => {
  test('one undo after a newer copy gives the old numbers with their formulas', async () => {
    const { project, importInput, readValues, derive } = await openAccounts();
    await derive('twice = 2 * gdp');
    expect((await importInput('accounts.csv', renamedCopy)).saved).toMatchObject({ version: 3 });
    expect((await readValues(name)).twice).toEqual([20, 50, 60, 80]);
    restoreDataset(project, name);
    expect(await readValues(name)).toEqual({ gdp: [10, 20, 30], cons: [6, 7, 8], inv: [2, 3, 4], twice: [20, 40, 60] });
    expect(restoreDataset(project, name)).toMatchObject({ canUndo: false, columns: { length: 3 } });
  });

  test('undoing a newer copy keeps a sum over months, and what is derived from it', async () => {
    const { workspace, project, importInput, readValues, derive, updateAll } = await openAccounts();
    const formatMonths = (value: number) =>
      ['date,pop', ...[4, 5, 6, 7, 8, 9].map((month) => `2019-0${month},${value}`)].join('\n');
    await importInput('pop.csv', formatMonths(1));
    await editDataset(workspace, { name: 'pop', edit: { frequency: 'quarterly', method: 'sum' } });
    await derive('ph = gdp / pop', 'per head', [name, 'pop']);
    await importInput('pop.csv', formatMonths(2));
    restoreDataset(project, 'pop');
    await updateAll();
    expect(await readValues('per head')).toEqual({ ph: [10 / 3, 20 / 3] });
  });

  test('a restoration by number is a change that undo takes back', async () => {
    const { project, readValues, derive } = await openAccounts();
    await derive('a = gdp');
    await derive('b = gdp');
    restoreDataset(project, name, 1);
    restoreDataset(project, name);
    expect(Object.keys(await readValues(name))).toEqual(['gdp', 'cons', 'inv', 'a', 'b']);
  });

  test('a sample that ends at the last period is in the history, and an empty edit is not', async () => {
    const { workspace, project, importInput, readValues } = await openAccounts();
    await editDataset(workspace, { name, edit: { method: 'mean', join: [] } });
    await editDataset(workspace, { name, edit: { to: '2019Q4' } });
    expect(listDatasetHistory(project, name).slice(1)).toMatchObject([{ change: 'Kept the sample 2019Q2 to 2019Q4.' }]);
    const { messages } = await importInput('accounts.csv', newerCopy, { dryRun: true });
    expect(messages).toContain("Last period stays at 2019Q4, whatever the data's end.");
    restoreDataset(project, name);
    await importInput('accounts.csv', newerCopy);
    expect((await readValues(name)).gdp).toEqual([10, 25, 30, 40]);
  });
});

describe('what a newer copy changes', () => {
  test('is known before it is saved, with a renamed column matched by its values', async () => {
    const { project } = await openAccounts();
    const file = await readDatasetFromFile({ name: 'accounts.csv', bytes: Buffer.from(renamedCopy) });
    expect(await compareImport(project, file, {})).toEqual({
      similarDatasets: [],
      specifiedDatasets: [],
      missingColumns: ['cons'],
      newColumns: ['consumption'],
      columnMatches: [match],
      changes: [
        'Changes: 2020Q1 added; 1 value revised in 2019Q3.',
        'cons is called consumption in the file, and keeps its name.',
      ],
    });
    expect(project.datasets.listVersions(name)).toHaveLength(1);
  });

  test('a matched column keeps its name, its transformation and its formulas, in later copies too', async () => {
    const { workspace, importInput, readValues, derive } = await openAccounts();
    await setTransform(workspace, { name, column: 'cons', transform: 'dlog' });
    await derive('rest = gdp - cons');
    expect(await captureFailure(importInput('accounts.csv', renamedCopy))).toMatchObject({
      code: 'cannot-repeat-changes',
      remedy: expect.stringContaining('--match "cons=consumption"'),
    });
    await importInput('accounts.csv', renamedCopy, { columnMatches: [match] });
    const { saved } = await importInput('accounts.csv', `${renamedCopy}\n2020Q2,50,10,6`);
    expect(saved).toMatchObject({ columns: [{}, { name: 'cons', transform: 'dlog' }, {}, {}] });
    expect((await readValues(name)).rest).toEqual([4, 18, 22, 31, 40]);
    const clash = { columnMatches: [{ datasetColumn: 'gdp', fileColumn: 'inv' }] };
    expect((await captureFailure(importInput('accounts.csv', newerCopy, clash))).code).toBe('invalid-option');
  });

  test('a file with the series of a dataset, under another name, is offered as its update', async () => {
    const { importInput } = await openAccounts();
    const { messages } = await importInput('2025-09.csv', newerCopy, { dryRun: true });
    expect(messages).toEqual([expect.stringContaining('--name accounts')]);
    expect((await importInput('prices.csv', 'date,gdp,cpi\n2019Q2,1,2')).messages).toEqual([]);
  });
});

describe('settings', () => {
  function createWorkbook(realValue: number) {
    const workbook = utils.book_new();
    for (const [sheet, value] of Object.entries({ Nominal: 100, Real: realValue }))
      utils.book_append_sheet(
        workbook,
        utils.aoa_to_sheet([
          ['date', 'gdp'],
          ['2019Q1', value],
          ['2019Q2', value + 1],
        ]),
        sheet,
      );
    return write(workbook, { type: 'buffer', bookType: 'xlsx' }) as Uint8Array;
  }

  test('a newer copy is read from the same sheet, after edits too, unless another is given', async () => {
    const { workspace, importInput, readValues } = openWorkspace();
    await importInput('book.xlsx', createWorkbook(1), { settings: { sheet: 'Real' } });
    await deriveDataset(workspace, { data: ['book'], name: 'book', formulas: 'twice = 2 * gdp' });
    await importInput('book.xlsx', createWorkbook(3));
    expect(await readValues('book')).toEqual({ gdp: [3, 4], twice: [6, 8] });
    await importInput('book.xlsx', createWorkbook(3), { settings: { sheet: 'Nominal' } });
    expect((await readValues('book')).gdp).toEqual([100, 101]);
  });

  test('a dataset with no recorded settings, as in format 1, finds its sheet in the stored workbook', async () => {
    const { project, importInput, readValues } = openWorkspace();
    project.datasets.save(
      await readDatasetFromFile({ name: 'book.xlsx', bytes: createWorkbook(1) }, 'book', { sheet: 'Real' }),
    );
    await importInput('book.xlsx', createWorkbook(3));
    expect(await readValues('book')).toEqual({ gdp: [3, 4] });
  });

  test("a run's file does not become a version of a dataset that was read from another sheet", async () => {
    const { importInput, writeInput, readValues, runToEnd } = openWorkspace();
    await importInput('book.xlsx', createWorkbook(1), { settings: { sheet: 'Real' } });
    await runToEnd({ analysis: 'summary-statistics', data: [writeInput('book.xlsx', createWorkbook(3))] });
    expect([await readValues('book'), await readValues('book (file)')]).toEqual([{ gdp: [1, 2] }, { gdp: [100, 101] }]);
  });

  test('a newer copy may lack a column that the first import left out', async () => {
    const { importInput, readValues } = openWorkspace();
    await importInput('accounts.csv', firstCopy, { settings: { columnTypes: { cons: 'skip' } } });
    await importInput('accounts.csv', copyWithoutCons);
    expect(await readValues(name)).toEqual({ gdp: [10, 25, 30, 40], inv: [2, 3, 4, 5] });
  });
});

describe('steps', () => {
  test('a newer copy may lack a column that was dropped, or that only a dropped formula used', async () => {
    const { workspace, project, importInput, readValues, derive } = await openAccounts();
    await derive('share = cons / gdp\ntwice = 2 * gdp');
    await editDataset(workspace, { name, edit: { drop: ['cons'], rename: [{ from: 'share', to: 'ratio' }] } });
    await editDataset(workspace, { name, edit: { drop: ['ratio'] } });
    await importInput('accounts.csv', copyWithoutCons);
    expect(await readValues(name)).toEqual({ gdp: [10, 25, 30, 40], inv: [2, 3, 4, 5], twice: [20, 50, 60, 80] });
    expect(listSteps(project, name).steps).toHaveLength(3);
  });

  test('it may not lack one that reaches the result through a dropped formula', async () => {
    const { workspace, importInput, derive } = await openAccounts();
    await derive('inv = inv + CONS\ntwice = 2 * inv');
    await editDataset(workspace, { name, edit: { drop: ['cons', 'inv'] } });
    expect((await captureFailure(importInput('accounts.csv', copyWithoutCons))).code).toBe('cannot-repeat-changes');
  });

  test('a formula that is entered again supersedes the step whose column is gone', async () => {
    const { importInput, readValues, derive, updateAll } = await openAccounts();
    await derive('c = 2 * cons', 'derived');
    await importInput('accounts.csv', renamedCopy);
    expect(await updateAll()).toMatchObject([{ state: 'failed' }]);
    await derive('c = 2 * consumption', 'derived', ['derived', name]);
    await updateAll();
    expect(await readValues('derived')).toEqual({ c: [12, 14, 16, 18] });
    expect(await updateAll()).toEqual([]);
  });

  test('steps are edited and removed as one version', async () => {
    const { workspace, project, importInput, readValues, derive } = await openAccounts();
    await derive('c = 2 * cons', 'derived');
    await editDataset(workspace, { name: 'derived', edit: { to: '2019Q3' } });
    await importInput('accounts.csv', renamedCopy);
    const { version, steps } = listSteps(project, 'derived');
    expect(steps.map(({ sources }) => sources)).toEqual([[name], []]);
    const request = {
      name: 'derived',
      version,
      actions: [{ kind: 'formulas' as const, formulas: 'c = 3 * consumption' }, null],
    };
    expect((await captureFailure(() => setSteps(project, { ...request, actions: [null, steps[1].action] }))).code).toBe(
      'invalid-steps',
    );
    setSteps(project, request);
    expect([await readValues('derived'), project.getSummary().outOfDateDatasets]).toEqual([
      { c: [18, 21, 24, 27] },
      [],
    ]);
    expect((await captureFailure(() => setSteps(project, request))).code).toBe('save-conflict');
    restoreDataset(project, 'derived');
    expect(await readValues('derived')).toEqual({ c: [12, 14] });
  });

  test('deleting the source of a stale dataset names the dependants, and leaves both marks', async () => {
    const { workspace, project, importInput, derive, runToEnd } = await openAccounts();
    await derive('c = 2 * cons', 'derived');
    await runToEnd({ analysis: 'summary-statistics', data: [name] });
    await importInput('accounts.csv', newerCopy);
    expect((await deleteItem(workspace, { kind: 'dataset', name })).dependantsNote).toContain('"derived" and run 1');
    expect(project.getSummary()).toMatchObject({
      outOfDateDatasets: ['derived'],
      deletedSources: [{ dataset: 'derived', source: name }],
    });
  });
});

test('the command line previews a newer copy, matches a column, and edits steps', async () => {
  const directory = createTempDirectory();
  const [file, path] = ['accounts.csv', 'p.hindcast'].map((fileName) => join(directory, fileName));
  const runCommand = (...args: string[]) => captureCliOutput([...args, '--project', path]);
  writeFileSync(file, firstCopy);
  await runCommand('import', file);
  await runCommand('derive', '--data', name, '--name', name, 'rest = gdp - cons');
  await runCommand('edit', name, '--drop', 'inv');
  await runCommand('edit', name, '--to', '2019Q4');
  writeFileSync(file, renamedCopy);
  expect(await runCommand('import', file, '--match', 'cons=consumption', '--dry-run')).toContain('2020Q1 added');
  expect(await runCommand('import', file, '--match', 'cons=consumption')).toContain('version 5');
  await runCommand(
    'steps',
    name,
    '--set',
    '1=rest = gdp + cons',
    '--set',
    '2={"drop": ["gdp", "inv"]}',
    '--remove',
    '3',
  );
  expect(await runCommand('convert', name)).toBe(
    'date,cons,rest\n2019Q2,6,16\n2019Q3,7,32\n2019Q4,8,38\n2020Q1,9,49\n',
  );
  expect((await captureFailure(runCommand('steps', name, '--remove', '3'))).code).toBe('invalid-option');
});

test("a model takes a newer copy of its datafile, provenance names it, and the dataset's undo takes it back", async () => {
  const { project, importInput, runToEnd, updateAll } = openWorkspace();
  const formatData = (values: number[]) => ['date,y', ...values.map((value, t) => `${2000 + t},${value}`)].join('\n');
  const values = [1, -1, 2, 0, -2, 1, 0, -1, 1, -1];
  await importInput('obs.csv', formatData(values));
  await importInput(
    'noise.mod',
    `var y; varexo e; model(linear); y = e; end; shocks; var e = 1; end; varobs y;
     estimated_params; stderr e, 1, 0.1, 10; end; estimation(datafile='obs.csv');`,
  );
  // Independent standard normal observations.
  const computeLogLikelihood = (sample: number[]) =>
    sample.reduce((sum, y) => sum - (Math.log(2 * Math.PI) + y * y) / 2, 0);
  const request = { analysis: 'dsge-likelihood', model: 'noise' };
  const first = await runToEnd(request);
  expect(first.provenance.data).toMatchObject([{ name: 'obs.csv' }]);

  await importInput('next quarter.csv', formatData([...values, 3]), { name: 'obs' });
  expect(await updateAll()).toMatchObject([{ run: 1, update: 2 }]);
  const second = project.runs.getResult(2) as any;
  expect(second.values.logLikelihood).toBeCloseTo(computeLogLikelihood([...values, 3]), 8);
  expect(second.provenance.data[0].hash).not.toBe(first.provenance.data[0].hash);
  restoreDataset(project, 'obs');
  expect((await runToEnd(request)).values.logLikelihood).toBeCloseTo(computeLogLikelihood(values), 8);
});
