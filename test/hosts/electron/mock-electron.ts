/**
 * A mock of the Electron APIs that the shell uses. Tests with it check our wiring, and say nothing of the real binary.
 */
import { EventEmitter } from 'node:events';
import { expect, onTestFinished, vi } from 'vitest';
import type { ToWorker } from '../../../src-main/jobs/messages.ts';
import { createWorker } from '../../../src-main/jobs/worker.ts';
import { startShell } from '../../../src-main/hosts/electron/shell.ts';
import { createTempDirectory } from '../../support/cli.ts';

export const waitUntil = (check: () => unknown) => vi.waitFor(check, 60_000);

/** @param stalls Never finishes a task, so that a run stays under way. */
function createMockProcess(stalls: boolean) {
  const child = Object.assign(new EventEmitter(), { pid: 1, kill: vi.fn() });
  const receive = createWorker((message) => setImmediate(() => child.emit('message', structuredClone(message))));
  return Object.assign(child, {
    postMessage(message: ToWorker) {
      if (!stalls || message.type !== 'execute') setImmediate(() => receive(structuredClone(message)));
    },
  });
}

function createMockWindow() {
  const webContents = Object.assign(new EventEmitter(), {
    send: vi.fn(),
    setWindowOpenHandler: vi.fn(),
    executeJavaScript: vi.fn(async () => 0),
    reload: vi.fn(),
  });
  let isDestroyed = false;
  const window = Object.assign(new EventEmitter(), {
    webContents,
    loadURL: vi.fn(),
    isMinimized: () => false,
    isMaximized: () => true,
    isDestroyed: () => isDestroyed,
    getNormalBounds: () => ({ x: 100, y: 50, width: 1100, height: 700 }),
    maximize: vi.fn(),
    setRepresentedFilename: vi.fn(),
    focus: vi.fn(),
    close() {
      const preventDefault = vi.fn();
      window.emit('close', { preventDefault });
      isDestroyed = preventDefault.mock.calls.length === 0;
      if (isDestroyed) window.emit('closed');
    },
  });
  return window;
}

export function launch(argv: string[], { first = true, stalls = false, home = createTempDirectory() } = {}) {
  vi.stubEnv('HINDCAST_HOME', home);
  const ready = Promise.withResolvers<undefined>();
  const window = createMockWindow();
  const display = { workArea: { x: 0, y: 0, width: 1920, height: 1040 } };
  const electron = {
    app: Object.assign(new EventEmitter(), {
      requestSingleInstanceLock: vi.fn(() => first),
      whenReady: () => ready.promise,
      addRecentDocument: vi.fn(),
      setAppUserModelId: vi.fn(),
      quit: vi.fn(),
      exit: vi.fn(),
    }),
    BrowserWindow: vi.fn(function () {
      return window;
    }),
    dialog: { showErrorBox: vi.fn(), showMessageBox: vi.fn(), showMessageBoxSync: vi.fn(), showSaveDialog: vi.fn() },
    ipcMain: { handle: vi.fn() },
    Menu: { buildFromTemplate: vi.fn(), setApplicationMenu: vi.fn() },
    nativeTheme: { themeSource: 'system', shouldUseDarkColors: false },
    powerSaveBlocker: { start: vi.fn(() => 0), stop: vi.fn() },
    protocol: { registerSchemesAsPrivileged: vi.fn(), handle: vi.fn() },
    screen: { getPrimaryDisplay: () => display, getAllDisplays: () => [display] },
    session: {
      defaultSession: {
        webRequest: { onBeforeRequest: vi.fn() },
        setPermissionRequestHandler: vi.fn(),
        setSpellCheckerEnabled: vi.fn(),
      },
    },
    utilityProcess: { fork: vi.fn(() => createMockProcess(stalls)) },
  };
  startShell(electron as any, argv);
  const invoke = (channel: string, values: unknown[], url = 'hindcast://app/') =>
    electron.ipcMain.handle.mock.calls.find(([name]) => name === channel)![1]({ senderFrame: { url } }, ...values);
  const call = (operation: string, request: object) => invoke('hindcast:call', [operation, request]);
  return {
    electron,
    window,
    invoke,
    call,
    projectName: async () => (await call('app.state', {})).value.project?.name,
    menuItem: (label: string) =>
      electron.Menu.buildFromTemplate.mock
        .lastCall![0].flatMap((menu: any) => menu.submenu ?? [])
        .find((item: any) => item.label === label),
    async becomeReady() {
      ready.resolve(undefined);
      await waitUntil(() => expect(window.focus).toHaveBeenCalled());
      onTestFinished(() => call('project.close', {}));
    },
  };
}
