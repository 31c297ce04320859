/** The packaged application under the real Electron, from a directory with a space and an accent in its name. */
import { cpSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, test as base, expect, type ElectronApplication, type Page } from '@playwright/test';
import type { MessageBoxOptions } from 'electron';
import type { CommandId } from '../../src-main/contract/commands.ts';
import { Hindcast } from '../e2e/support/fixture.ts';

const layouts = {
  win32: ['Hindcast.exe', 'resources/bin/hindcast.cmd'],
  darwin: ['Hindcast.app/Contents/MacOS/Hindcast', 'Hindcast.app/Contents/Resources/bin/hindcast'],
  linux: ['hindcast-desktop', 'resources/bin/hindcast'],
};

interface Installation {
  readonly executablePath: string;
  readonly commandLinePath: string;
}

/** The window, and the steps that need the main process. Playwright cannot press native dialogs, so they are replaced. */
class Desktop extends Hindcast {
  readonly electron: ElectronApplication;

  constructor(electron: ElectronApplication, page: Page, home: string) {
    super(page, home);
    this.electron = electron;
  }

  chooseMenuItem(id: CommandId) {
    return this.electron.evaluate(
      ({ Menu }, item) => void Menu.getApplicationMenu()!.getMenuItemById(item)!.click(),
      id,
    );
  }

  /** From now on the Open and Save dialogs return `path`, or are cancelled if it is undefined. */
  answerFileDialogs(path: string | undefined) {
    return this.electron.evaluate(({ dialog }, filePath) => {
      dialog.showSaveDialog = async () => ({ canceled: !filePath, filePath: filePath ?? '' });
      dialog.showOpenDialog = async () => ({ canceled: !filePath, filePaths: filePath ? [filePath] : [] });
    }, path);
  }

  /** Closes the window as its close button does, presses `button` in the message box, and returns the box's message. */
  closeWindowAndAnswer(button: string) {
    return this.electron.evaluate(
      ({ BrowserWindow, dialog }, label) =>
        new Promise<string>((resolve) => {
          const pressButton = (...args: unknown[]) => {
            const { message, buttons = [] } = args.at(-1) as MessageBoxOptions;
            resolve(message);
            return buttons.indexOf(label);
          };
          dialog.showMessageBoxSync = pressButton;
          dialog.showMessageBox = async (...args: unknown[]) => ({
            response: pressButton(...args),
            checkboxChecked: false,
          });
          BrowserWindow.getAllWindows()[0].close();
        }),
      button,
    );
  }

  /** Presses `button` as above, and waits for the application to exit, which may cut off the reply. */
  async quitWithAnswer(button: string) {
    await Promise.all([this.electron.waitForEvent('close'), this.closeWindowAndAnswer(button).catch(() => undefined)]);
  }
}

export const test = base.extend<{ home: string; desktop: Desktop }, { installation: Installation }>({
  installation: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's dependencies from this pattern.
    async ({}, use) => {
      const release = join(import.meta.dirname, '../../release');
      const built = readdirSync(release).find((name) => /^(mac(-arm64)?|.*-unpacked)$/.test(name));
      if (!built) throw new Error('Run npm run package first.');
      const directory = mkdtempSync(join(tmpdir(), 'hindcast installé '));
      cpSync(join(release, built), directory, { recursive: true, verbatimSymlinks: true });
      const [executablePath, commandLinePath] = layouts[process.platform as keyof typeof layouts].map((path) =>
        join(directory, path),
      );
      await use({ executablePath, commandLinePath });
      rmSync(directory, { recursive: true, maxRetries: 10 });
    },
    { scope: 'worker' },
  ],

  // eslint-disable-next-line no-empty-pattern -- As above.
  async home({}, use) {
    const home = realpathSync.native(mkdtempSync(join(tmpdir(), 'hindcast prévisions ')));
    await use(home);
    rmSync(home, { recursive: true, maxRetries: 10 });
  },

  /** Fails the test on an error in the page's console, and on a process that outlives the application. */
  async desktop({ installation, home }, use) {
    const env = { ...process.env, HINDCAST_HOME: home } as Record<string, string>;
    const electron = await _electron.launch({ executablePath: installation.executablePath, env });
    const page = await electron.firstWindow();
    const pageErrors: string[] = [];
    page.on('pageerror', (error) => pageErrors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && pageErrors.push(message.text()));
    // The shell answers `beforeunload` itself. Without a listener, Playwright would try to as well.
    page.on('dialog', () => undefined);
    page.on('filechooser', () => undefined);

    await use(new Desktop(electron, page, home));

    if (!page.isClosed()) {
      const processIds = await electron.evaluate(({ app, dialog }) => {
        // A test that failed halfway must not leave a question on screen.
        dialog.showMessageBoxSync = () => 1;
        dialog.showMessageBox = async () => ({ response: 1, checkboxChecked: false });
        return app.getAppMetrics().map(({ pid }) => pid);
      });
      await electron.close();
      await waitForExit(processIds);
    }
    expect(pageErrors).toEqual([]);
  },
});

export async function waitForExit(processIds: readonly number[]) {
  for (const pid of processIds)
    await expect(() => expect(() => process.kill(pid, 0)).toThrow()).toPass({ timeout: 60_000 });
}
