/**
 * Operating system integration: the menu, recent files, theme, sleep prevention, quit confirmation and crash recovery.
 */
import type * as Electron from 'electron';
import type { Application } from '../../application/application.ts';
import type { Log } from '../../application/log.ts';
import type { CommandId } from '../../contract/commands.ts';
import { toFailure } from '../../contract/errors.ts';
import { confirmStopRuns, buildConfirmationOptions } from './adapters.ts';
import { channels } from './channels.ts';
import { buildMenuTemplate } from './menu.ts';

/** An idle computer would otherwise fall asleep between two runs of a round. */
const sleepDelayMilliseconds = 120_000;

/** Keeps the menu, the system's recent files, its theme and its sleep in step with the application. */
export function syncWithOperatingSystem(
  { app, Menu, nativeTheme, powerSaveBlocker }: typeof Electron,
  window: Electron.BrowserWindow,
  application: Application,
  open: (path: string) => void,
): void {
  let projectPath: string | undefined;
  let blocker: number | undefined;
  let releaseTimer: NodeJS.Timeout | undefined;

  function run(command: CommandId): void {
    // A page may open a file chooser only after a user gesture, so a menu click simulates one with `executeJavaScript`.
    const send = (): void => window.webContents.send(channels.command, command);
    window.webContents.executeJavaScript('0', true).then(send, send);
  }

  function showProject(): void {
    projectPath = application.projectPath;
    const state = { hasProject: projectPath !== undefined, recent: application.knownProjects, run, open };
    Menu.setApplicationMenu(Menu.buildFromTemplate(buildMenuTemplate(state)));
    if (process.platform === 'darwin') window.setRepresentedFilename(projectPath ?? '');
    if (projectPath) app.addRecentDocument(projectPath);
  }

  function keepAwake(isBusy: boolean): void {
    if (isBusy) {
      clearTimeout(releaseTimer);
      releaseTimer = undefined;
      // The screen may still go dark and lock.
      blocker ??= powerSaveBlocker.start('prevent-app-suspension');
    } else if (blocker !== undefined) {
      releaseTimer ??= setTimeout(allowSleep, sleepDelayMilliseconds, blocker);
    }
  }

  function allowSleep(id: number): void {
    powerSaveBlocker.stop(id);
    blocker = releaseTimer = undefined;
  }

  showProject();
  const unsubscribe = application.subscribe(({ type }) => {
    keepAwake(application.isBusy);
    if (type !== 'state-changed') return;
    if (application.projectPath !== projectPath) showProject();
    const { theme } = application.settings;
    if (nativeTheme.themeSource !== theme) nativeTheme.themeSource = theme;
  });
  window.on('closed', unsubscribe);
}

/** Every way of quitting closes the window first, so the questions are asked there. */
export function confirmBeforeClosing(
  { app, dialog }: typeof Electron,
  window: Electron.BrowserWindow,
  application: Application,
): void {
  let stage: 'open' | 'asking' | 'agreed' = 'open';
  window.on('close', async (event) => {
    if (stage === 'agreed' || !application.isBusy) return;
    event.preventDefault();
    if (stage === 'asking') return;
    stage = 'asking';
    stage = (await confirmStopRuns(dialog, window, 'Stop and quit')) ? 'agreed' : 'open';
    if (stage === 'agreed' && !window.isDestroyed()) window.close();
  });
  // The page blocks unloading while it has unsaved edits. `preventDefault` overrides that.
  window.webContents.on('will-prevent-unload', (event) => {
    const confirmation = buildConfirmationOptions(
      'Quit without saving?',
      'A model or report has changes that could not be stored in the project yet.',
      'Discard and quit',
    );
    if (dialog.showMessageBoxSync(window, confirmation) === 1) event.preventDefault();
    else stage = 'open';
  });
  // At a shutdown or logoff, Windows ends the process after this event, without `close` or `will-quit`.
  window.on('session-end', () => application.closeImmediately());
  app.on('window-all-closed', () => app.quit());
  // Before exiting, mark active runs as interrupted and stop their workers.
  app.once('will-quit', (event) => {
    event.preventDefault();
    void application.close().finally(() => app.exit());
  });
}

/** A page that crashes again within this interval is not reloaded, to avoid a crash loop. */
const reloadMilliseconds = 10_000;

export function monitorProcessCrashes(app: Electron.App, { webContents }: Electron.BrowserWindow, log: Log): void {
  let lastCrashTime = -Infinity;
  webContents.on('preload-error', (_event, _path, error) => log.writeFailure('The preload', toFailure(error)));
  webContents.on('render-process-gone', (_, { reason, exitCode }) => {
    log.write(`The page stopped: ${reason}, status ${exitCode}`);
    // The project and its runs are in the main process, so a reload loses nothing.
    if (reason !== 'clean-exit' && performance.now() - lastCrashTime > reloadMilliseconds) webContents.reload();
    lastCrashTime = performance.now();
  });
  app.on('child-process-gone', (_, { type, reason, exitCode }) => {
    if (reason !== 'killed' && reason !== 'clean-exit')
      log.write(`${type} process stopped: ${reason}, status ${exitCode}`);
  });
}
