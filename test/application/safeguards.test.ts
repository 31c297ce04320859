import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { Application } from '../../src-main/application/application.ts';
import { withWorkspace } from '../../src-main/application/batch.ts';
import { importFile } from '../../src-main/application/import/import-path.ts';
import { nodeLauncher } from '../../src-main/application/installation.ts';
import { Project } from '../../src-main/project/project.ts';
import { captureFailure } from '../support/analysis.ts';
import { runHindcast, createTempDirectory } from '../support/cli.ts';
import { createTestFrame } from '../support/frames.ts';

const statistics = ['run', 'summary-statistics', '--preset', 'observables'];

test('no output is written over a project, and an unwritable path is rejected before the run', async () => {
  const [project, fresh] = ['p.hindcast', 'new.hindcast'].map((name) => join(createTempDirectory(), name));
  await runHindcast(...statistics, '--project', project);
  const before = readFileSync(project);

  expect(await runHindcast('report', '--project', project, '--pdf', project)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is a project'),
  });
  for (const pdf of [fresh, join(project, 'x.pdf')])
    expect((await runHindcast(...statistics, '--project', fresh, '--pdf', pdf)).status).toBe(2);
  expect(readFileSync(project).equals(before)).toBe(true);
  expect(existsSync(fresh)).toBe(false);
});

test("a run's file replaces neither another input of its name nor the user's changes", async () => {
  const directory = createTempDirectory();
  mkdirSync(join(directory, 'new'));
  const [first, second] = [join(directory, 'a.csv'), join(directory, 'new/a.csv')];
  writeFileSync(first, 'date,x\n2000,1\n2001,2\n');
  writeFileSync(second, 'date,y\n2000,3\n2001,4\n');
  await withWorkspace({}, async (workspace) => {
    const getSeries = async (data: string[]) => {
      const { result } = (await (
        await workspace.start({ analysis: 'summary-statistics', data, options: {} })
      ).end) as any;
      return result.values.statistics.map(({ series }) => series);
    };
    await importFile(workspace, first);
    expect(await getSeries([second, 'a'])).toEqual(['y', 'x']);
    workspace.project.datasets.save({
      name: 'a',
      frame: createTestFrame({ x: [1, 2], derived: [5, 6] }, '2000'),
      notes: [],
    });
    expect(await getSeries([first])).toEqual(['x']);
    expect(await getSeries(['a'])).toEqual(['x', 'derived']);
  });
});

test('a damaged project does not replace the open one', async () => {
  const path = join(createTempDirectory(), 'bad.hindcast');
  const bad = Project.open(path, { create: true });
  bad.runs.create({ analysis: 'x', name: 'x', call: { options: {} }, seed: 1 }, []);
  bad.close();
  new Database(path).exec("UPDATE runs SET call = '1'").close();
  const application = new Application({ launcher: nodeLauncher, home: createTempDirectory() });
  await application.call('project.create', { name: 'Good', example: false });

  expect((await captureFailure(application.open(path))).code).toBe('project-damaged');
  expect(await application.call('app.state', {})).toMatchObject({ value: { project: { name: 'Good' } } });
  await application.close();
});
