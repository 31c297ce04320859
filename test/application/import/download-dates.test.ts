import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { restoreDataset } from '../../../src-main/application/datasets/history.ts';
import { setTransform } from '../../../src-main/application/datasets/operations.ts';
import { importFile, type ImportRequest } from '../../../src-main/application/import/import-path.ts';
import { formatPeriod } from '../../../src-main/contract/periods.ts';
import { captureFailure } from '../../support/analysis.ts';
import { createTempDirectory } from '../../support/cli.ts';
import { openWorkspace } from '../../support/workspace.ts';

const firstCsv = 'date,x,regime\n2020-01,1,calm\n2020-02,2,calm\n2020-03,3,crisis\n';
const secondCsv = 'date,x\n2020-01,1\n2020-02,2\n2020-03,3.5\n2020-04,4\n';

afterEach(() => void vi.useRealTimers());

/** Imports the first download as `us` on 2020-05-06, and returns a function that adds the second on 2020-06-10. */
async function importFirstDownload(fileName: string) {
  const { workspace } = openWorkspace();
  const importText = (name: string, text: string, request: ImportRequest) => {
    const path = join(createTempDirectory(), name);
    writeFileSync(path, text);
    return importFile(workspace, path, { name: 'us', ...request });
  };
  vi.useFakeTimers({ toFake: ['Date'], now: new Date(2020, 4, 6, 12) });
  await importText(fileName, firstCsv, {});
  vi.setSystemTime(new Date(2020, 5, 10, 12));
  const { datasets } = workspace.project;
  return {
    workspace,
    loadFrame: () => datasets.load(datasets.findLatestId('us')!).frame,
    addSecond: (name: string, request: ImportRequest = {}) =>
      importText(name, secondCsv, { addVintages: true, infersVintageDate: true, ...request }),
  };
}

test.for([
  ['us-2020-04-20.csv', 'us-2020-05-20.csv', {}, ['2020-04-20', '2020-05-20']],
  ['current.csv', 'current.csv', {}, ['2020-05-06', '2020-06-10']],
  ['since-1985.csv', 'since-1985.csv', {}, ['2020-05-06', '2020-06-10']],
  ['current.csv', 'us-2020-05-02.csv', {}, ['2020-05-01', '2020-05-02']],
  ['us-2020-04-20.csv', '2020-05.csv', {}, ['2020-04', '2020-05']],
  ['current.csv', 'current.csv', { firstVintageDate: '2020-04-03' }, ['2020-04-03', '2020-06-10']],
] as const)('%s and then %s with %j are the vintages %j', async ([firstName, secondName, request, expected]) => {
  const { loadFrame, addSecond } = await importFirstDownload(firstName);

  await addSecond(secondName, request);

  const { dates, frequency, values } = loadFrame().columns[0].vintages!;
  expect(Array.from(dates, (date) => formatPeriod(date, frequency))).toEqual(expected);
  expect([...values]).toEqual([1, 2, 3, NaN, 1, 2, 3.5, 4]);
});

test('transformations and categorical columns stay, and an undo gives the plain dataset again', async () => {
  const { workspace, loadFrame, addSecond } = await importFirstDownload('current.csv');
  await setTransform(workspace, { name: 'us', column: 'x', transform: 'diff' });
  const before = loadFrame();

  await addSecond('current.csv');

  expect(loadFrame().columns).toMatchObject([{ transform: 'diff' }, { levels: ['calm', 'crisis'] }]);
  restoreDataset(workspace.project, 'us');
  expect(loadFrame()).toEqual(before);
});

test('a download that is not after the data so far is refused, and nothing changes', async () => {
  const { loadFrame, addSecond } = await importFirstDownload('us-2020-05-20.csv');
  const before = loadFrame();

  const failure = await captureFailure(addSecond('us-2020-05-20.csv'));

  expect(failure).toMatchObject({ code: 'cannot-add-vintage', message: expect.stringContaining('not after') });
  expect(loadFrame()).toEqual(before);
});
