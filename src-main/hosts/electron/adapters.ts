/** Adapts Electron's utility processes and dialogs to the application's `Launcher` and `Dialogs` interfaces. */
import { extname } from 'node:path';
import type { BrowserWindow, Dialog, MessageBoxOptions, utilityProcess as Forker } from 'electron';
import type { Dialogs } from '../../application/settings/operations.ts';
import { workerEntry, type Launcher } from '../../application/installation.ts';
import { projectExtension } from '../../application/settings/known-projects.ts';
import { stopRunsQuestion } from '../../contract/commands.ts';

export function createUtilityProcessLauncher(utilityProcess: typeof Forker): Launcher {
  return (listeners) => {
    const child = utilityProcess.fork(workerEntry, [], { serviceName: 'Hindcast worker', stdio: 'ignore' });
    child.on('message', listeners.onMessage);
    // Without a listener, a fatal error in the child, such as running out of memory, is thrown in the main process.
    let fatalError = '';
    child.on('error', (type, location) => (fatalError = `: ${type} at ${location}`));
    child.once('exit', (code) => listeners.onExit(`exit status ${code}${fatalError}`));
    return {
      send: (message) => child.postMessage(message),
      // A process that has not yet spawned cannot be killed.
      kill: () => void (child.pid === undefined ? child.once('spawn', () => child.kill()) : child.kill()),
    };
  };
}

function getFileFilters(extension: string): { name: string; extensions: string[] }[] {
  const name = extension === projectExtension ? 'Hindcast project' : `${extension.slice(1).toUpperCase()} file`;
  return extension ? [{ name, extensions: [extension.slice(1)] }] : [];
}

export function createNativeDialogs(dialog: Dialog, parent: () => BrowserWindow): Dialogs {
  return {
    async chooseProject(defaultPath) {
      const filters = getFileFilters(projectExtension);
      const { filePaths } = await dialog.showOpenDialog(parent(), { defaultPath, filters, properties: ['openFile'] });
      return filePaths.at(0);
    },
    async chooseNewFile(defaultPath) {
      const { canceled, filePath } = await dialog.showSaveDialog(parent(), {
        defaultPath,
        filters: getFileFilters(extname(defaultPath)),
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      return canceled ? undefined : filePath;
    },
  };
}

/** A question whose safe answer, the default, is button 0. */
export function buildConfirmationOptions(message: string, detail: string, action: string): MessageBoxOptions {
  const buttons = ['Go back', action];
  return { type: 'warning', title: 'Hindcast', message, detail, buttons, defaultId: 0, cancelId: 0, noLink: true };
}

export async function confirmStopRuns(dialog: Dialog, window: BrowserWindow, action: string): Promise<boolean> {
  const { title, detail } = stopRunsQuestion;
  return (await dialog.showMessageBox(window, buildConfirmationOptions(title, detail, action))).response === 1;
}
