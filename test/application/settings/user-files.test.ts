import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Application } from '../../../src-main/application/application.ts';
import { nodeLauncher } from '../../../src-main/application/installation.ts';
import { Log } from '../../../src-main/application/log.ts';
import { fitWindow } from '../../../src-main/application/settings/window-placement.ts';
import { getPreset } from '../../support/analysis.ts';
import { createTempDirectory } from '../../support/cli.ts';

function start(home = createTempDirectory()) {
  const application = new Application({ launcher: nodeLauncher, home });
  onTestFinished(() => application.close());
  return (operation: string, request = {}): Promise<any> => application.call(operation, request);
}

test('settings are kept, and the number of workers holds from the next project opened', async () => {
  const home = createTempDirectory();
  const call = start(home);
  await call('app.changeSettings', { workers: 3 });
  await call('project.create', { name: 'A', example: false });
  await call('app.changeSettings', { workers: 1 });
  await call('app.changeSettings', { theme: 'dark' });
  expect((await call('app.changeSettings', { workers: 0 })).failure.code).toBe('invalid-option');
  expect((await call('app.state')).value.workers.inUse).toBe(3);
  expect((await call('project.create', { name: 'B', example: false })).value.workers.inUse).toBe(1);
  expect((await start(home)('app.state')).value.settings).toEqual({ workers: 1, theme: 'dark' });
});

test.each([
  ['{"theme":', { workers: null, theme: 'system' }],
  ['{"theme":"sepia","workers":2,"other":1}', { workers: 2, theme: 'system' }],
])('the settings file %s loses only its invalid settings', async (text, settings) => {
  const home = createTempDirectory();
  writeFileSync(join(home, 'settings.json'), text);
  expect((await start(home)('app.state')).value.settings).toEqual(settings);
});

test('the project opened last is listed first, though it was not changed', async () => {
  const call = start();
  const { path } = (await call('project.create', { name: 'A', example: false })).value.project;
  await call('project.create', { name: 'B', example: false });
  expect((await call('project.open', { path })).value.knownProjects).toMatchObject([{ name: 'A' }, { name: 'B' }]);
});

test('the log records events, and holds no name, path or message', async () => {
  const home = createTempDirectory();
  const call = start(home);
  await call('project.create', { name: 'Secret round', example: false });
  await call('dataset.read', { name: 'secret rates' });
  await call('secret', {});
  const message = 'secret\n    at /home/secret.js:1:1';
  const stack = `Error: ${message}\n    at draw (http://127.0.0.1:1/secret/assets/index.js:7:12)`;
  await call('app.logError', { message, stack });
  const { data, options } = getPreset('forecast');
  await call('run.start', { analysis: 'forecast', name: 'Secret run', data, options });
  const read = async () => (await call('app.log')).value.text;
  await vi.waitFor(async () => expect(await read()).toMatch(/Run 1 \(forecast\) done after/), 120_000);

  const text = await read();
  expect(text).toContain('dataset.read: no-such-dataset');
  expect(text).toContain('The page: internal at index.js:7:12\n');
  expect(text).not.toMatch(/secret|[/\\]/i);
});

test('the log keeps its latest lines within half a megabyte', () => {
  const directory = createTempDirectory();
  const log = new Log(directory);
  for (let line = 0; line < 200; line++) log.write(`${'.'.repeat(5000)} line ${line}`);
  expect(readdirSync(directory).reduce((sum, name) => sum + statSync(join(directory, name)).size, 0)).toBeLessThan(
    510_000,
  );
  expect(log.read()).toMatch(/line 160\n[^]*line 199\n$/);
});

const laptop = { x: 0, y: 0, width: 1280, height: 680 };
const leftMonitor = { x: -2560, y: -200, width: 2560, height: 1400 };
const onLeft = { x: -2000, y: 0, width: 1100, height: 1000 };

test.each([
  ['at the first launch', undefined, [laptop], laptop],
  ['on a monitor that is still there', onLeft, [laptop, leftMonitor], onLeft],
  ['when its monitor has gone', onLeft, [laptop], { x: 90, y: 0, width: 1100, height: 680 }],
  ['when it hung over an edge', { x: 900, y: -30, width: 1100, height: 650 }, [laptop], { x: 180, y: 0, height: 650 }],
])('the window is wholly in view %s', (_, last, workAreas, expected) => {
  expect(fitWindow(last, workAreas)).toMatchObject(expected);
});
