/** The Electron host. It gets Electron as an argument, so that tests can run it without the binary. */
import { resolve } from 'node:path';
import type * as Electron from 'electron';
import { Application } from '../../application/application.ts';
import { hasProjectExtension } from '../../application/settings/known-projects.ts';
import { toFailure } from '../../contract/errors.ts';
import type { Reply } from '../../contract/operations.ts';
import { appId } from '../../contract/version.ts';
import { formatFailureAsText } from '../../presentation/plain-text.ts';
import { confirmStopRuns, createNativeDialogs, createUtilityProcessLauncher } from './adapters.ts';
import { channels } from './channels.ts';
import { syncWithOperatingSystem, confirmBeforeClosing, monitorProcessCrashes } from './os-integration.ts';
import { createWindow, pageUrl, scheme, servePage } from './window.ts';

type Shell = typeof Electron;

function registerIpcHandlers(ipcMain: Electron.IpcMain, application: Application): void {
  const handle = (channel: string, handler: (...values: unknown[]) => Promise<Reply>): void =>
    ipcMain.handle(channel, (event, ...values: unknown[]) => {
      if (!event.senderFrame?.url.startsWith(pageUrl)) throw new Error('Only the page may call the application.');
      return handler(...values);
    });
  handle(channels.call, (operation, request) => application.call(operation, request));
  handle(channels.dropped, (path) =>
    application.open(String(path)).then(
      (value) => ({ ok: true, value }),
      (error: unknown) => ({ ok: false, failure: toFailure(error) }),
    ),
  );
}

/** Call it after `ready`. Returns a function that focuses the window, and opens a project if given a path. */
async function openWindow(electron: Shell, reportError: (error: unknown) => void): Promise<(path?: string) => void> {
  const { app, dialog, nativeTheme } = electron;
  const application = new Application({
    launcher: createUtilityProcessLauncher(electron.utilityProcess),
    dialogs: createNativeDialogs(dialog, () => window),
  });
  servePage(electron.protocol, electron.session.defaultSession);
  registerIpcHandlers(electron.ipcMain, application);
  nativeTheme.themeSource = application.settings.theme;
  const window = createWindow(electron.BrowserWindow, electron.screen, nativeTheme.shouldUseDarkColors);

  async function openProject(path: string): Promise<void> {
    if (path === application.projectPath) return;
    if (!application.isBusy || (await confirmStopRuns(dialog, window, 'Stop and open'))) await application.open(path);
  }
  function show(path?: string): void {
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
    if (path) openProject(path).catch(reportError);
  }

  const unsubscribe = application.subscribe((event) => window.webContents.send(channels.event, event));
  window.on('closed', unsubscribe);
  syncWithOperatingSystem(electron, window, application, show);
  confirmBeforeClosing(electron, window, application);
  monitorProcessCrashes(app, window, application.log);
  await window.loadURL(pageUrl);
  return show;
}

/** Call it synchronously from the entry: the lock, the scheme and `open-file` all have to precede `ready`. */
export function startShell(electron: Shell, argv: readonly string[]): void {
  const { app, dialog } = electron;
  const projectArgument = argv.findLast(hasProjectExtension);
  const project = projectArgument && resolve(projectArgument);
  if (!app.requestSingleInstanceLock({ project })) return app.quit();
  // Windows groups the taskbar's button and its recent files under the name that the installer gave the shortcut.
  if (process.platform === 'win32') app.setAppUserModelId(appId);
  electron.protocol.registerSchemesAsPrivileged([
    { scheme, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);

  const reportError = (error: unknown): void => dialog.showErrorBox('Hindcast', formatFailureAsText(toFailure(error)));
  const ready = app.whenReady().then(() => openWindow(electron, reportError));
  ready.catch((error: unknown) => {
    reportError(error);
    app.exit(1);
  });
  const show = (path: unknown): void =>
    void ready.then(
      (open) => open(typeof path === 'string' ? path : undefined),
      () => undefined,
    );
  app.on('open-file', (event, path) => {
    event.preventDefault();
    show(path);
  });
  app.on('second-instance', (_event, _argv, _directory, data) => show((data as { project?: unknown } | null)?.project));
  show(project);
}
