import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { setTransform } from '../../../src-main/application/datasets/operations.ts';
import { importFile } from '../../../src-main/application/import/import-path.ts';
import type { Workspace } from '../../../src-main/application/workspace.ts';
import { captureFailure } from '../../support/analysis.ts';
import { createTempDirectory } from '../../support/cli.ts';
import { openWorkspace } from '../../support/workspace.ts';

const specification =
  'Model,SeriesID,SeriesName,Frequency,Block1-Global,Transformation,Category\n1,x,Jobs,m,1,chg,Labour\n1,y,Output,q,1,pca,Accounts\n';
const snapshot = 'Date,x,y,z\n2020-03-01,1,100,5\n2020-04-01,2,,6\n2020-05-01,3,,7\n2020-06-01,4,110,8\n';

function writeFiles(files: Record<string, string>) {
  const directory = join(createTempDirectory(), 'us');
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(join(directory, path, '..'), { recursive: true });
    writeFileSync(join(directory, path), text);
  }
  return directory;
}

function expectSpecified({ project: { datasets } }: Workspace, name: string) {
  const { frame } = datasets.load(datasets.findLatestId(name)!);
  expect(frame.columns.slice(0, 2)).toMatchObject([
    { name: 'x', transform: 'diff', description: 'Jobs', group: 'Labour', blocks: ['Global'], isIncluded: true },
    { name: 'y', transform: 'compound-annual', isIncluded: true },
  ]);
  expect(frame.columns.slice(2).map(({ isIncluded }) => isIncluded)).not.toContain(undefined);
  return frame;
}

test.for(['', 'vintages/'])('a directory with a specification and snapshots in "%s" is one dataset', async (prefix) => {
  const { workspace } = openWorkspace();
  const files = {
    'Spec_US.csv': specification,
    [`${prefix}2020-07-30.csv`]: snapshot,
    [`${prefix}2020-08-10.csv`]: snapshot,
  };
  const { saved } = await importFile(workspace, writeFiles(files));
  expect(expectSpecified(workspace, 'us').columns[0].vintages?.dates).toHaveLength(2);
  expect(saved).toMatchObject({ notes: expect.arrayContaining([expect.stringMatching(/Taken as quarterly.*: y\.$/)]) });

  const next = writeFiles({ '2020-08-20.csv': snapshot.replace('z', 'w') });
  await importFile(workspace, join(next, '2020-08-20.csv'), { addVintages: true });
  expect(expectSpecified(workspace, 'us').columns).toHaveLength(4);
});

test("under a dataset's name it is stored there, and outlasts edits and a newer copy", async () => {
  const { workspace } = openWorkspace();
  const directory = writeFiles({
    'spec.csv': specification,
    'data.csv': snapshot,
    'new.csv': `${snapshot}2020-07-01,5,,9\n`,
  });
  await importFile(workspace, join(directory, 'data.csv'));
  await setTransform(workspace, { name: 'data', column: 'z', transform: 'log' });

  await importFile(workspace, join(directory, 'spec.csv'), { name: 'data' });
  await importFile(workspace, join(directory, 'new.csv'), { name: 'data' });

  const { columns, periods } = expectSpecified(workspace, 'data');
  expect([columns[2].transform, periods.length]).toEqual(['log', 5]);
});

test('one that does not fit the dataset changes nothing', async () => {
  const { workspace } = openWorkspace();
  const directory = writeFiles({ 'spec.csv': specification.replace('1,x', '1,w'), 'data.csv': snapshot });
  await importFile(workspace, join(directory, 'data.csv'));
  const failure = await captureFailure(importFile(workspace, join(directory, 'spec.csv'), { name: 'data' }));
  expect(failure.code).toBe('bad-specification');
  expect(workspace.project.datasets.listVersions('data')).toHaveLength(1);
});
