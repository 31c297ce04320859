import { linkSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { deriveDataset, editDataset } from '../../src-main/application/datasets/operations.ts';
import { restoreDataset } from '../../src-main/application/datasets/history.ts';
import { deleteItem, restoreItem } from '../../src-main/application/items/operations.ts';
import { saveModelText } from '../../src-main/application/models/history.ts';
import { compositionSchema } from '../../src-main/contract/report.ts';
import { Project } from '../../src-main/project/project.ts';
import { captureFailure } from '../support/analysis.ts';
import { createTempDirectory } from '../support/cli.ts';
import { captureCliOutput } from '../support/in-process.ts';
import { openProject } from '../support/project.ts';
import { openWorkspace } from '../support/workspace.ts';

const data = 'date,x\n2000,1\n2001,2\n2002,6';
const formatModel = (persistence: number) =>
  `var y; varexo e; model(linear); y = ${persistence}*y(-1) + e; end; shocks; var e = 1; end;`;

test('no output overwrites an input', async () => {
  const directory = createTempDirectory();
  const [csv, link, mod, notes, out, project] = [
    'in.csv',
    'link.csv',
    'my.mod',
    'notes.pdf',
    'out.csv',
    'p.hindcast',
  ].map((name) => join(directory, name));
  const contents = { [csv]: data, [mod]: formatModel(0.5), [notes]: 'My notes' };
  for (const [path, text] of Object.entries(contents)) writeFileSync(path, text);
  linkSync(csv, link);
  await captureCliOutput(['import', csv, '--project', project]);
  // The source is protected even after a newer download has replaced it.
  writeFileSync(csv, (contents[csv] = `${data}\n2003,7`));
  for (const args of [
    ['run', 'summary-statistics', '--data', csv, '--pdf', csv],
    ['run', 'dsge-solve', '--model', mod, '--pdf', mod],
    ['run', 'summary-statistics', '--data', csv, '--pdf', notes],
    ['report', '--project', project, '--pdf', csv],
    ['export', '--data', csv, '--out', link],
    ['export', '--project', project, '--data', 'in', '--out', csv],
  ])
    expect(await captureFailure(captureCliOutput(args))).toMatchObject({ fault: 'input', code: 'cannot-write' });
  for (const [path, text] of Object.entries(contents)) expect(readFileSync(path, 'utf8')).toBe(text);

  writeFileSync(out, 'An earlier export');
  await captureCliOutput(['export', '--project', project, '--data', 'in', '--out', out]);
  expect(readFileSync(out, 'utf8')).toContain('2002,6');
});

describe('a dataset', () => {
  test.for([
    ['other columns', 'date,z\n2000,5'],
    ['another frequency', 'date,x\n2000Q1,5'],
  ])('is replaced by a file with %s only on request, and that can be undone', async ([, other]) => {
    const { project, importInput, readValues } = openWorkspace();
    await importInput('a.csv', data);
    expect((await captureFailure(importInput('a.csv', other))).code).toBe('name-in-use');
    expect((await importInput('a.csv', other, { replace: true })).saved).toMatchObject({ version: 2, rows: 1 });
    restoreDataset(project, 'a');
    expect(await readValues('a')).toEqual({ x: [1, 2, 6] });
  });

  test('is replaced by "save as", or loses its derivation to an import, only on request', async () => {
    const { workspace, importInput, readValues } = openWorkspace();
    for (const fileName of ['a.csv', 'b.csv']) await importInput(fileName, data);
    const derive = (formulas: string) => deriveDataset(workspace, { data: ['a'], name: 'derived', formulas });
    const saveAs = { name: 'a', saveAs: 'b', edit: { from: '2002' } };
    await derive('x = 2 * x');
    await derive('x = 3 * x');
    for (const attempt of [
      () => derive('z = x'),
      () => editDataset(workspace, saveAs),
      () => importInput('derived.csv', data),
    ])
      expect((await captureFailure(attempt)).code).toBe('name-in-use');
    await editDataset(workspace, { ...saveAs, replace: true });
    expect([await readValues('derived'), await readValues('b')]).toEqual([{ x: [3, 6, 18] }, { x: [6] }]);
  });

  test('does not inherit the dependants of a deleted one of its name, nor does a model', async () => {
    const { workspace, project, importInput, runToEnd } = openWorkspace();
    await importInput('a.csv', data);
    await importInput('a.mod', formatModel(0.5));
    await deriveDataset(workspace, { data: ['a'], name: 'derived', formulas: 'y = 2 * x' });
    await runToEnd({ analysis: 'summary-statistics', data: ['a'] });
    await runToEnd({ analysis: 'dsge-solve', model: 'a' });
    for (const kind of ['dataset', 'model'] as const) await deleteItem(workspace, { kind, name: 'a' });
    await importInput('a.csv', 'date,x\n2000,9');
    await importInput('a.mod', formatModel(0.9));
    expect(workspace.round.getStatus().outOfDate).toEqual([]);
    const listCalls = () => project.runs.list().map(({ call }) => call.model ?? call.data?.[0]);
    expect(listCalls()).toEqual(['a (deleted)', 'a (deleted)']);
    expect(project.getSummary().deletedSources).toEqual([{ dataset: 'derived', source: 'a' }]);
    for (const kind of ['dataset', 'model'] as const) restoreItem(project, { kind });
    expect(listCalls()).toEqual(['a (2)', 'a (2)']);
  });
});

describe('a model', () => {
  const name = 'ar';

  test('refuses a save from an older version, and keeps the drafts of two editors across closing', async () => {
    const { call, project } = await openProject();
    await call('model.save', { name, text: 'first' });
    const sharedId = await call('model.storeDraft', { name, text: 'shared', baseVersion: 1 });
    await call('model.storeDraft', { name, text: 'left', baseVersion: 1, draftId: sharedId });
    const draftId = await call('model.storeDraft', { name, text: 'right', baseVersion: 1, draftId: sharedId });
    await call('model.save', { name, text: 'right', baseVersion: 1, draftId });
    expect((await captureFailure(call('model.save', { name, text: 'left', baseVersion: 1 }))).code).toBe(
      'save-conflict',
    );

    const { path } = await project();
    await call('project.close', {});
    await call('project.open', { path });
    await call('item.rename', { item: { kind: 'model', name }, name: 'renamed' });
    expect(await call('model.read', { name: 'renamed' })).toMatchObject({
      text: 'right',
      version: 2,
      draft: { text: 'left', baseVersion: 1 },
    });
  });

  test('is replaced by a dropped file only on request, keeps its datafile, and has a history and undo', async () => {
    const { call, project } = await openProject();
    const text = `${formatModel(0.5)} varobs y; estimation(datafile='obs.csv');`;
    const files = Object.entries({ 'ar.mod': text, 'obs.csv': 'date,y\n2000,1' }).map(([fileName, contents]) => ({
      name: fileName,
      bytes: Buffer.from(contents),
    }));
    await call('model.import', { files });
    await call('model.save', { name, text: `${text} // edited`, baseVersion: 1 });
    expect((await captureFailure(call('model.import', { files: files.slice(0, 1) }))).code).toBe('name-in-use');
    await call('model.import', { files: files.slice(0, 1), replace: true });
    const stored = Project.open((await project()).path);
    expect(stored.models.load(3).source).toMatchObject({ text, datafile: { content: { columns: [{ name: 'y' }] } } });
    stored.close();

    await call('model.restore', { name });
    expect((await call('model.read', { name })).text).toContain('// edited');
    expect(await call('model.restore', { name })).toMatchObject({ version: 5, canUndo: false });
    expect((await call('model.history', { name })).map(({ change }) => change)).toEqual([
      'Imported ar.mod.',
      'Saved from the editor.',
      'Imported ar.mod.',
      'Restored version 2.',
      'Restored version 1.',
    ]);
  });

  test('on the command line follows its file until it is edited in the project', async () => {
    const { project, importInput, writeInput, runToEnd } = openWorkspace();
    await importInput('ar.mod', formatModel(0.5));
    await importInput('ar.mod', formatModel(0.6));
    saveModelText(project, { name, text: formatModel(0.7), baseVersion: 2 });
    expect((await captureFailure(importInput('ar.mod', formatModel(0.8)))).code).toBe('name-in-use');
    await runToEnd({ analysis: 'dsge-solve', model: writeInput('ar.mod', formatModel(0.8)) });
    expect(project.models.list()).toMatchObject([{ name, version: 3 }, { name: 'ar (file)' }]);
  });

  test('that was made from a template and edited is not what a preset runs', async () => {
    const { call } = await openProject();
    const addExample = () => call('examples.add', { references: ['example:rbc'] });
    expect([await addExample(), await addExample()]).toEqual([['rbc'], ['rbc']]);
    const { text } = await call('model.read', { name: 'rbc' });
    await call('model.save', { name: 'rbc', text: formatModel(0.5), baseVersion: 1 });
    expect([await addExample(), await addExample()]).toEqual([['rbc (example)'], ['rbc (example)']]);
    expect((await call('model.read', { name: 'rbc (example)' })).text).toBe(text);
  });
});

test('a report refuses a save from an older version', async () => {
  const { reports } = Project.createInMemory();
  const createComposition = (title: string) => compositionSchema.parse({ title });
  const { id, version } = reports.create('Outlook', createComposition('First'));
  reports.save(id, createComposition('Left'), version);
  expect((await captureFailure(() => reports.save(id, createComposition('Right'), version))).code).toBe(
    'save-conflict',
  );
  expect(reports.getComposition(id).title).toBe('Left');
});

describe('runs', () => {
  const formatSquares = (count: number) =>
    ['date,y', ...Array.from({ length: count }, (_, t) => `${2000 + t},${t * t}`)].join('\n');
  const options = {
    targets: ['y'],
    models: [{ type: 'mean' }, { type: 'random-walk' }],
    window: { length: 4 },
    horizons: [1],
  };
  const competition = { analysis: 'competition', data: ['a'], options };

  test('two simultaneous updates make one run', async () => {
    const path = join(createTempDirectory(), 'p.hindcast');
    const sessions = [1, 2].map(() => openWorkspace(Project.open(path, { create: true })));
    await sessions[0].importInput('a.csv', formatSquares(10));
    await sessions[0].runToEnd(competition);
    await sessions[0].importInput('a.csv', formatSquares(11));
    const steps = await Promise.all(sessions.map(({ updateAll }) => updateAll()));
    expect(steps.flat().map(({ update }) => update)).toEqual([2, 2]);
    expect(sessions[0].project.runs.list().map(({ status }) => status)).toEqual(['done', 'done']);
  });

  test('resuming a run twice at once resumes it once', async () => {
    const { workspace, importInput } = openWorkspace();
    await importInput('a.csv', formatSquares(10));
    const { id } = await workspace.start(competition);
    await workspace.cancel(id);
    const resumed = await Promise.all([workspace.resume(id), workspace.resume(id)]);
    expect(await Promise.all(resumed.map(({ end }) => end))).toMatchObject([{ status: 'done' }, { status: 'done' }]);
  });

  test("a run's output that another run takes is not listed as a dataset, and is purged with them", async () => {
    const { workspace, project, importInput, runToEnd } = openWorkspace();
    await importInput('a.csv', formatSquares(16));
    await runToEnd(competition);
    await runToEnd({ analysis: 'density-evaluation', data: ['run:1/forecasts'] });
    const [{ dataset: snapshotId, reference }] = project.runs.listInputs(2);
    expect(project.datasets.listNames()).toEqual(['a']);
    expect((await workspace.resolver.loadDataset(reference)).frame).toEqual(project.runs.getOutput(1, 'forecasts'));
    for (const id of [1, 2]) await deleteItem(workspace, { kind: 'run', id });
    project.purge();
    expect(() => project.datasets.load(snapshotId!)).toThrow();
  });
});
