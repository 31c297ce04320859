/** The page's operations that concern the user and the installation, and no project. */
import { readFile } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { z } from 'zod';
import { settingsSchema, type appRequestSchemas, type Settings } from '../../contract/app-operations.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { isFile, writeUserFile } from '../../formats/disk.ts';
import { escapeDeviceName } from '../../formats/file-names.ts';
import type { Project } from '../../project/project.ts';
import { getInstalledPath } from '../installation.ts';
import type { Log } from '../log.ts';
import { requireExportOutput } from '../export/output-paths.ts';
import type { Handlers } from '../handlers.ts';
import type { Workspace } from '../workspace.ts';
import { JsonFileStore } from './user-files.ts';

/** The system's dialogs. Each resolves to undefined if the user cancels. */
export interface Dialogs {
  chooseProject(directory: string): Promise<string | undefined>;
  /** Filters by the extension of `suggestedPath`, and returns the path as the user confirmed it. */
  chooseNewFile(suggestedPath: string): Promise<string | undefined>;
}

/** An invalid setting, such as one from another release, falls back to its default without affecting the others. */
export function openSettingsStore(directory: string): JsonFileStore<Settings> {
  const { workers, theme } = settingsSchema.shape;
  const schema = z.object({ workers: workers.catch(null), theme: theme.catch('system') });
  return new JsonFileStore(join(directory, 'settings.json'), schema, schema.parse({}));
}

interface AppHandlerContext {
  readonly settings: JsonFileStore<Settings>;
  readonly log: Log;
  readonly dialogs: Dialogs | undefined;
  /** The initial directory of a file dialog. */
  getDialogDirectory(): string;
  getProject(): Project | undefined;
  /** Throws if no project is open. */
  getWorkspace(): Workspace;
  notifyChanged<T>(value: T): T;
}

export function createAppHandlers(context: AppHandlerContext): Handlers<keyof typeof appRequestSchemas> {
  const { settings, log, dialogs, getDialogDirectory, getProject, getWorkspace, notifyChanged } = context;
  /** Maps a default directory to the one that the user last saved in instead. */
  const preferredDirectories = new Map<string, string>();

  /** Resolves to the name of the file written, or to null if the user cancels. */
  async function saveThroughDialog(name: string, write: (path: string) => unknown): Promise<string | null> {
    const defaultDirectory = getDialogDirectory();
    const suggested = join(
      preferredDirectories.get(defaultDirectory) ?? defaultDirectory,
      escapeDeviceName(name.replace(/[\\/:*?"<>|\p{Cc}]/gu, '-')),
    );
    const chosen = await dialogs?.chooseNewFile(suggested);
    if (chosen === undefined) return null;
    // The dialog confirmed overwriting only the name as typed, so the extension is added only if no file has that
    // name.
    const path = extname(chosen) === '' && !isFile(chosen + extname(name)) ? chosen + extname(name) : chosen;
    requireExportOutput(path, getProject());
    await write(path);
    preferredDirectories.set(defaultDirectory, dirname(path));
    return basename(path);
  }

  return {
    'app.changeSettings'(changes) {
      const { workers, theme } = settings.read();
      const next = {
        workers: changes.workers === undefined ? workers : changes.workers,
        theme: changes.theme ?? theme,
      };
      settings.write(next);
      return notifyChanged(next);
    },
    'app.saveFile': ({ name, bytes }) => saveThroughDialog(name, (path) => writeUserFile(path, bytes)),
    'app.saveDownload'({ name, download }) {
      const { downloads, offloader } = getWorkspace();
      const bytes = downloads.take(download);
      return saveThroughDialog(name, (path) => offloader.call('writeFile', { path, bytes }));
    },
    'app.log': () => ({ path: log.path, text: log.read() }),
    'app.logError'(pageError) {
      log.writeFailure('The page', { code: 'internal', ...pageError });
      return null;
    },
    async 'app.licences'() {
      const text = await readFile(getInstalledPath('dist/licences.txt'), 'utf8').catch(() => undefined);
      if (text !== undefined) return { text };
      throw new AnalysisError({
        code: 'not-built',
        message: 'The list of licences has not been built.',
        remedy: 'Run npm run build.',
      });
    },
  };
}
