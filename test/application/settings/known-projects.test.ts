import { writeFileSync } from 'node:fs';
import fs from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Application } from '../../../src-main/application/application.ts';
import { createTempDirectory } from '../../support/cli.ts';
import { createLocalLauncher } from '../../support/project.ts';

function startApplication(home: string) {
  const application = new Application({ launcher: createLocalLauncher(), home });
  onTestFinished(() => application.close());
  const call = async (operation: string, request = {}) => ((await application.call(operation, request)) as any).value;
  return { application, call };
}

test('a recent project on a drive that does not answer is listed without waiting, and dropped once it is missing', async () => {
  const home = createTempDirectory();
  const offline = join(createTempDirectory(), 'Offline.hindcast');
  writeFileSync(join(home, 'recent-projects.json'), JSON.stringify([offline]));
  const response = Promise.withResolvers<never>();
  const stat = vi.spyOn(fs, 'stat').mockReturnValue(response.promise);
  syncBuiltinESMExports();
  onTestFinished(() => {
    stat.mockRestore();
    syncBuiltinESMExports();
  });
  const { application, call } = startApplication(home);

  for (let request = 0; request < 2; request++)
    expect((await call('app.state')).knownProjects).toEqual([{ name: 'Offline', path: offline }]);
  await vi.waitFor(() => expect(stat).toHaveBeenCalledOnce(), 60_000);

  const event = new Promise((resolve) => application.subscribe(resolve));
  response.reject(new Error('The network path was not found.'));
  expect(await event).toEqual({ type: 'state-changed' });
  expect(application.knownProjects).toEqual([]);
});

test('a project is found whatever the case of its extension, and never gets the name of a Windows device', async () => {
  const home = createTempDirectory();
  writeFileSync(join(home, 'OLD.HINDCAST'), '');
  const { call } = startApplication(home);
  await call('project.create', { name: 'Con', example: false });
  await call('project.close');
  await expect
    .poll(async () => (await call('app.state')).knownProjects, { timeout: 60_000 })
    .toMatchObject([{ name: 'Con_' }, { name: 'OLD' }]);
});
