import { EventEmitter } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { commandIds } from '../../../src-main/contract/commands.ts';
import { createUtilityProcessLauncher } from '../../../src-main/hosts/electron/adapters.ts';
import { buildMenuTemplate } from '../../../src-main/hosts/electron/menu.ts';
import { Project } from '../../../src-main/project/project.ts';
import { getPreset } from '../../support/analysis.ts';
import { createTempDirectory } from '../../support/cli.ts';
import { launch, waitUntil } from './mock-electron.ts';

function createEmptyProject(name: string) {
  const path = join(createTempDirectory(), `${name}.hindcast`);
  Project.open(path, { create: true }).close();
  return path;
}

async function launchWithActiveRun() {
  const shell = launch([createEmptyProject('Busy')], { stalls: true });
  await shell.becomeReady();
  const { data, options } = getPreset('forecast');
  await shell.call('run.start', { analysis: 'forecast', data, options });
  return shell;
}

test('the window is sandboxed, cannot navigate, and only our page may call', async () => {
  const { electron, window, invoke, becomeReady } = launch([]);
  expect(electron.protocol.registerSchemesAsPrivileged).toHaveBeenCalled();
  expect(electron.BrowserWindow).not.toHaveBeenCalled();
  await becomeReady();

  const preventDefault = vi.fn();
  window.webContents.emit('will-navigate', { preventDefault });
  expect(preventDefault).toHaveBeenCalled();
  expect(window.webContents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' });
  expect(electron.BrowserWindow.mock.calls).toMatchObject([
    [{ webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false } }],
  ]);
  for (const channel of ['hindcast:call', 'hindcast:dropped'])
    expect(() => invoke(channel, ['app.state', {}], 'hindcast://other/')).toThrow(/Only the page/);
  expect(
    (await electron.protocol.handle.mock.calls[0][1]({ url: 'hindcast://app/..%2f..%2fpackage.json' })).status,
  ).toBe(404);
});

test('a project named at launch opens, runs on utility processes, and quitting stops them', async () => {
  const { electron, window, call, becomeReady } = launch(['hindcast', '--flag', createEmptyProject('Round')]);
  await becomeReady();
  const { data, options } = getPreset('forecast');
  const { value } = await call('run.start', { analysis: 'forecast', data, options });
  await waitUntil(async () => expect((await call('run.result', value)).value?.analysis).toBe('forecast'));
  expect(window.webContents.send).toHaveBeenCalledWith('hindcast:event', { type: 'state-changed' });

  electron.app.emit('second-instance', {}, [], '', { project: createEmptyProject('Other') });
  await waitUntil(async () => expect((await call('app.state', {})).value.project?.name).toBe('Other'));
  electron.app.emit('will-quit', { preventDefault: vi.fn() });
  await waitUntil(() => expect(electron.app.exit).toHaveBeenCalled());
  for (const { value: child } of electron.utilityProcess.fork.mock.results) expect(child.kill).toHaveBeenCalled();
});

test('a file sent before ready waits for the window, and a bad one gets a message', async () => {
  const { electron, becomeReady } = launch([]);
  electron.app.emit('open-file', { preventDefault: vi.fn() }, join(createTempDirectory(), 'gone.hindcast'));
  await becomeReady();
  await waitUntil(() =>
    expect(electron.dialog.showErrorBox).toHaveBeenCalledWith('Hindcast', expect.stringContaining('no such project')),
  );
});

test('a second instance hands over its project and starts nothing', () => {
  const project = createEmptyProject('Second');
  const { electron } = launch([project], { first: false });
  expect(electron.app.requestSingleInstanceLock).toHaveBeenCalledWith({ project });
  expect(electron.app.quit).toHaveBeenCalled();
  expect(electron.protocol.registerSchemesAsPrivileged).not.toHaveBeenCalled();
});

test.each(['win32', 'darwin', 'linux'] as const)('the menu on %s has each command once, and no key twice', (system) => {
  const recent = ['/a/R&D.hindcast', '/a/Round.hindcast', '/b/Round.hindcast'].map((path) => ({
    name: path.slice(3, -9),
    path,
    modified: '',
  }));
  const items = buildMenuTemplate({ hasProject: false, recent, run: vi.fn(), open: vi.fn() }, system).flatMap(
    ({ submenu = [] }) => submenu as any[],
  );
  const keys = items.flatMap(({ accelerator }) => accelerator ?? []);
  expect(items.flatMap(({ id }) => id ?? []).sort()).toEqual(commandIds.toSorted());
  expect(new Set(keys).size).toBe(keys.length);
  expect(keys).toEqual(expect.arrayContaining(['F1', 'CmdOrCtrl+K']));
  expect(items.find(({ submenu }) => submenu).submenu.map(({ label }: any) => label)).toEqual([
    'R&&D',
    '/a/Round.hindcast',
    '/b/Round.hindcast',
  ]);
});

test('a dropped project opens at its own path, and joins the menu and the system’s list', async () => {
  const { electron, window, invoke, call, menuItem, projectName, becomeReady } = launch([]);
  await becomeReady();
  expect(menuItem('New analysis…').enabled).toBe(false);
  const path = createEmptyProject('Dropped');
  expect((await invoke('hindcast:dropped', [path])).value.project.path).toBe(path);
  expect((await invoke('hindcast:dropped', [`${path}.gone`])).failure.fault).toBe('input');
  expect(electron.app.addRecentDocument.mock.calls).toEqual([[path]]);
  expect(menuItem('New analysis…').enabled).toBe(true);

  menuItem('Import files…').click();
  await waitUntil(() => expect(window.webContents.send).toHaveBeenCalledWith('hindcast:command', 'import'));
  expect(window.webContents.executeJavaScript).toHaveBeenCalledWith(expect.any(String), true);

  await call('project.close', {});
  menuItem('Open recent').submenu[0].click();
  await waitUntil(async () => expect(await projectName()).toBe('Dropped'));
});

test('with a run under way the computer stays awake, and another project opens only on consent', async () => {
  const { electron, projectName } = await launchWithActiveRun();
  const { app, dialog, powerSaveBlocker } = electron;
  expect(powerSaveBlocker.start.mock.calls).toEqual([['prevent-app-suspension']]);
  const project = createEmptyProject('Other');

  dialog.showMessageBox.mockResolvedValueOnce({ response: 0 }).mockResolvedValueOnce({ response: 1 });
  app.emit('second-instance', {}, [], '', { project });
  await waitUntil(() => expect(dialog.showMessageBox).toHaveResolvedTimes(1));
  expect(await projectName()).toBe('Busy');

  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  app.emit('second-instance', {}, [], '', { project });
  await waitUntil(async () => expect(await projectName()).toBe('Other'));
  expect(powerSaveBlocker.stop).not.toHaveBeenCalled();
  vi.runAllTimers();
  expect(powerSaveBlocker.stop.mock.calls).toEqual([[0]]);
});

test('with a run under way the window closes only on consent, asked once', async () => {
  const { electron, window } = await launchWithActiveRun();
  const { showMessageBox } = electron.dialog;
  showMessageBox.mockResolvedValueOnce({ response: 0 }).mockResolvedValueOnce({ response: 1 });
  window.close();
  window.close();
  await new Promise(setImmediate);
  expect(showMessageBox).toHaveBeenCalledOnce();
  expect(window.isDestroyed()).toBe(false);
  window.close();
  await waitUntil(() => expect(window.isDestroyed()).toBe(true));
});

test('the end of the Windows session synchronously saves a run as interrupted and releases the lock', async () => {
  const { window, call } = await launchWithActiveRun();
  const { path } = (await call('app.state', {})).value.project;
  window.emit('session-end');
  expect(existsSync(`${path}-lock`)).toBe(false);
  const database = new Database(path, { readonly: true });
  expect(database.prepare('SELECT status, owner FROM runs').all()).toEqual([{ status: 'interrupted', owner: null }]);
  database.close();
});

test('the window and the theme come back as they were left', async () => {
  const home = createTempDirectory();
  const first = launch([], { home });
  await first.becomeReady();
  await first.call('app.changeSettings', { theme: 'dark' });
  expect(first.electron.nativeTheme.themeSource).toBe('dark');
  expect(first.window.maximize).not.toHaveBeenCalled();
  first.window.close();

  const { electron, window, becomeReady } = launch([], { home });
  await becomeReady();
  expect(electron.BrowserWindow.mock.calls).toMatchObject([[{ x: 100, y: 50, width: 1100, height: 700 }]]);
  expect(window.maximize).toHaveBeenCalled();
  expect(electron.nativeTheme.themeSource).toBe('dark');
});

test('an export is offered beside the project, then where the last one went, and never replaces a project', async () => {
  const project = createEmptyProject('Round');
  const { electron, call, becomeReady } = launch([project]);
  await becomeReady();
  const { showSaveDialog } = electron.dialog;
  const elsewhere = createTempDirectory();
  const save = (filePath: string) => {
    showSaveDialog.mockResolvedValueOnce({ canceled: filePath === '', filePath });
    return call('app.saveFile', { name: '../RMSE: GDP.csv', bytes: new TextEncoder().encode('a,b') });
  };

  expect((await save(join(elsewhere, 'scores'))).value).toBe('scores.csv');
  expect(readFileSync(join(elsewhere, 'scores.csv'), 'utf8')).toBe('a,b');
  expect((await save('')).value).toBeNull();
  expect(showSaveDialog.mock.calls.map(([, { defaultPath }]) => defaultPath)).toEqual(
    [dirname(project), elsewhere].map((directory) => join(directory, '..-RMSE- GDP.csv')),
  );
  expect((await save(project)).failure.code).toBe('cannot-write');

  const { id, name } = (await call('export.dataset', { name: 'example:sw-observables', format: 'csv' })).value;
  showSaveDialog.mockResolvedValueOnce({ canceled: false, filePath: join(elsewhere, 'data.csv') });
  expect((await call('app.saveDownload', { name, download: id })).value).toBe('data.csv');
  expect(readFileSync(join(elsewhere, 'data.csv'), 'utf8')).toMatch(/date,.*\n2022Q2,/s);
});

test('a fatal error in a utility process is reported as its exit reason, and is not thrown', () => {
  const child = new EventEmitter();
  const onExit = vi.fn();
  createUtilityProcessLauncher({ fork: () => child } as any)({ onMessage: vi.fn(), onExit });
  child.emit('error', 'FatalError', 'Reached heap limit', '{}');
  child.emit('exit', 134);
  expect(onExit.mock.calls).toEqual([['exit status 134: FatalError at Reached heap limit']]);
});

test('a crashed page is reloaded, but not in a loop', async () => {
  const { window, call, becomeReady } = launch([]);
  await becomeReady();
  for (let death = 0; death < 2; death++)
    window.webContents.emit('render-process-gone', {}, { reason: 'oom', exitCode: 9 });
  expect(window.webContents.reload).toHaveBeenCalledOnce();
  expect((await call('app.log', {})).value.text).toContain('The page stopped: oom');
});
