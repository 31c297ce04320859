import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { WriteLock } from '../../../src-main/application/write-lock.ts';
import { captureFailure } from '../../support/analysis.ts';
import { openProject } from '../../support/project.ts';

const text = `name,x\n${Array.from({ length: 3000 }, (_, i) => `firm ${i},${i === 7 ? -999 : i / 4}\n`).join('')}`;

async function uploadText(contents: string) {
  const opened = await openProject();
  const { upload } = await opened.call('upload.begin', { name: 'firms.csv' });
  const bytes = Buffer.from(contents);
  for (let at = 0; at < bytes.length; at += 9999)
    await opened.call('upload.append', { upload, bytes: bytes.subarray(at, at + 9999) });
  return { ...opened, upload };
}

test('an upload is saved under its latest settings, beside a run, and can be retried after an error', async () => {
  const { call, upload, project, importText, settled } = await uploadText(text);
  const settings = { missing: ['-999'] };
  const [stopped, preview] = await Promise.all(
    [{}, settings].map((each) => call('upload.preview', { upload, settings: each })),
  );
  expect(stopped).toBeNull();
  expect(preview?.outcome).toMatchObject({ ok: true, rowCount: 3000 });
  expect((await captureFailure(call('upload.import', { upload, settings, addVintages: true }))).code).toBe(
    'no-such-dataset',
  );

  await call('run.start', {
    analysis: 'summary-statistics',
    data: ['example:us-quarterly'],
    options: { series: ['GDPC1'] },
  });
  const saving = call('upload.import', { upload, settings });
  await setImmediate();
  // `app.state` replies immediately with the earlier state; other operations wait until the dataset is saved.
  const history = call('dataset.history', { name: 'firms' });
  expect((await project()).datasets.map(({ name }) => name)).not.toContain('firms');
  expect(await history).toHaveLength(1);
  expect(await saving).toMatchObject({ name: 'firms', rows: 3000, categorical: ['name'] });
  await settled();
  expect((await project()).runs).toMatchObject([{ status: 'done' }]);

  await importText(text, { name: 'whole', settings });
  // The first read comes from the importer's frame, and the last from the project file.
  const read = (name: string) => call('dataset.read', { name });
  const [handedOver, whole, loaded] = [await read('firms'), await read('whole'), await read('firms')];
  expect([handedOver, loaded]).toEqual([whole, whole]);
  expect((await captureFailure(call('upload.preview', { upload }))).code).toBe('no-such-upload');
});

test('an upload that cannot be read names the line, and saves nothing', async () => {
  const { call, upload, project } = await uploadText(text.replace(',250\n', ',25O\n'));
  expect(await captureFailure(call('upload.import', { upload }))).toMatchObject({
    code: 'not-a-number',
    place: { file: 'firms.csv', line: 1002 },
  });
  await call('upload.discard', { upload });
  expect((await project()).datasets).toEqual([]);
});

test('rows come with only their own levels, and from the newest version', async () => {
  const { call, importText } = await openProject();
  const readLastRows = () => call('dataset.rows', { name: 'data', columns: ['x', 'name'], start: 2998, count: 50 });
  await importText(text);
  expect(await readLastRows()).toMatchObject({
    frame: {
      periods: Int32Array.of(2999, 3000),
      columns: [
        { values: Float64Array.of(749.5, 749.75) },
        { values: Float64Array.of(0, 1), levels: ['firm 2998', 'firm 2999'] },
      ],
    },
  });
  expect((await call('dataset.read', { name: 'data', maxLevels: 2999 })).columns[0].levels).toEqual([]);
  const chunk = await call('dataset.read', {
    name: 'data',
    columns: ['x'],
    transform: 'diff',
    rows: { start: 100, count: 2 },
  });
  expect(chunk).toMatchObject({ periods: Int32Array.of(101, 102), columns: [{ values: Float64Array.of(0.25, 0.25) }] });
  await importText(text.replace('749.75', '1'));
  expect((await readLastRows()).frame.columns[0].values).toEqual(Float64Array.of(749.5, 1));
});

test('work queued at the write lock runs in order, also after a failure', async () => {
  const [lock, order] = [new WriteLock(), [] as string[]];
  const createFailingTask = (name: string) => async () => {
    await setImmediate();
    order.push(name);
    throw new Error(name);
  };
  let worker;
  lock.wrapLauncher((listeners) => (worker = listeners) as never)({
    onMessage: () => order.push('task'),
    onExit: () => order.push('exit'),
  });
  const first = lock.runExclusive(createFailingTask('first'));
  worker.onMessage();
  const second = lock.runExclusive(createFailingTask('second'));
  worker.onExit();
  await Promise.allSettled([first, second]);
  expect(order).toEqual(['first', 'task', 'second', 'exit']);
});
