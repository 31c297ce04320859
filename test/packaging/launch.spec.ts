/** What only the real Electron can show. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { stopRunsQuestion } from '../../src-main/contract/commands.ts';
import type { Bridge } from '../../src-main/contract/operations.ts';
import { channels } from '../../src-main/hosts/electron/channels.ts';
import { buildNumberedCsv } from '../e2e/support/files.ts';
import { replaceEditorText } from '../e2e/support/fixture.ts';
import { test, waitForExit } from './desktop-fixture.ts';
import { dropFiles } from './drop-files.ts';
import { runInstalledCli, runCompetition, readPdfText } from './shipped.ts';

const exampleModel = join(import.meta.dirname, '../../examples/models/rbc.mod');

test('the command line runs a competition', async ({ installation, home }) => {
  expect(await runCompetition(installation.commandLinePath, home)).toContain('RMSE');
});

test('the window runs a competition after a reload, and saves its PDF', async ({ desktop, home }) => {
  await desktop.openExampleProject();
  await desktop.page.reload();
  await desktop.getSidebarEntry('Data', 'us-quarterly').click();
  await desktop.getButton('Race models on this series').click();
  await desktop.getButton('Run').click();
  await desktop.waitForResult();

  const pdf = join(home, 'saved.pdf');
  await desktop.answerFileDialogs(pdf);
  await desktop.chooseMenuItem('export-pdf');
  await expect.poll(() => existsSync(pdf)).toBe(true);
  expect(await readPdfText(pdf)).toContain('RMSE');
});

test('the system’s dialogs create and open a project, and the menu opens a file chooser', async ({ desktop, home }) => {
  const { page } = desktop;
  mkdirSync(join(home, 'elsewhere'));
  const project = join(home, 'elsewhere/Round.hindcast');
  await desktop.answerFileDialogs(project);
  await desktop.createProject('Round');
  expect(existsSync(project)).toBe(true);

  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), desktop.chooseMenuItem('import')]);
  await chooser.setFiles(exampleModel);
  await expect(desktop.main.getByRole('heading', { level: 1 })).toHaveText('rbc');

  await desktop.chooseMenuItem('close-project');
  await expect(page).toHaveTitle('Hindcast');
  await desktop.chooseMenuItem('open-project');
  await expect(desktop.getSidebarEntry('Models', 'rbc')).toBeVisible();
});

test('a double-clicked or dropped project opens at its own path', async ({ desktop, installation, home }) => {
  const directory = join(home, 'share');
  for (const name of ['Clicked', 'Dropped'])
    runInstalledCli(installation.commandLinePath, home)(
      'import',
      exampleModel,
      '--project',
      join(directory, `${name}.hindcast`),
    );

  const switches = process.platform === 'linux' ? ['--no-sandbox'] : [];
  const env = { ...process.env, HINDCAST_HOME: home };
  await once(
    spawn(installation.executablePath, [...switches, 'Clicked.hindcast'], { cwd: directory, env, stdio: 'ignore' }),
    'exit',
  );
  await expect(desktop.page).toHaveTitle('Clicked – Hindcast');

  await dropFiles(desktop.page, join(directory, 'Dropped.hindcast'));
  await expect(desktop.page).toHaveTitle('Dropped – Hindcast');
  // The browser host would have copied it here.
  expect(readdirSync(home).filter((name) => name.endsWith('.hindcast'))).toEqual([]);
});

test('a dropped file of several chunks is uploaded through the bridge', async ({ desktop, home }) => {
  await desktop.answerFileDialogs(join(home, 'Upload.hindcast'));
  await desktop.createProject('Upload');
  const path = join(home, 'large.csv');
  writeFileSync(path, buildNumberedCsv(40_000, 30));
  await dropFiles(desktop.page, path);
  await desktop.confirmDialog('Import');
  await expect(desktop.main).toContainText('30 columns · 40,000 rows');
});

test('closing during a run asks first, and leaves the run resumable and no process behind', async ({
  desktop,
  installation,
  home,
}) => {
  await desktop.openExampleProject();
  const reply = await desktop.page.evaluate(() =>
    (window as unknown as { hindcast: Bridge }).hindcast.call('run.start', {
      analysis: 'dsge-estimate',
      name: 'Long run',
      model: 'example:smets-wouters',
      data: ['example:sw-observables'],
      options: { from: '1965Q1' },
    }),
  );
  expect(reply).toMatchObject({ ok: true });

  expect(await desktop.closeWindowAndAnswer('Go back')).toBe(stopRunsQuestion.title);
  await expect(desktop.getSidebarEntry('Runs', 'Long run')).toBeVisible();
  const processIds = await desktop.electron.evaluate(({ app }) => app.getAppMetrics().map(({ pid }) => pid));
  await desktop.quitWithAnswer('Stop and quit');
  await waitForExit(processIds);

  const runs = runInstalledCli(installation.commandLinePath, home)('runs', '--project', 'Example.hindcast', '--json');
  expect(JSON.parse(runs).at(-1)).toMatchObject({ name: 'Long run', status: 'interrupted' });
});

test('closing with text that the project does not hold yet asks first', async ({ desktop, home }) => {
  await desktop.answerFileDialogs(join(home, 'Drafts.hindcast'));
  await desktop.createProject('Drafts');
  await dropFiles(desktop.page, exampleModel);
  const editor = desktop.main.getByRole('textbox', { name: 'Text of the model' });
  await expect(editor).toBeVisible();
  // From here on the application never answers, as on a drive that hangs, so no edit is stored.
  await desktop.electron.evaluate(({ ipcMain }, channel) => {
    ipcMain.removeHandler(channel);
    const pendingReply = new Promise(() => undefined);
    ipcMain.handle(channel, () => pendingReply);
  }, channels.call);
  await replaceEditorText(editor, 'var unsaved;');

  expect(await desktop.closeWindowAndAnswer('Go back')).toBe('Quit without saving?');
  await expect(editor).toHaveText('var unsaved;');
  await desktop.quitWithAnswer('Discard and quit');
});
