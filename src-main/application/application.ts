import { existsSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, parse } from 'node:path';
import type { z } from 'zod';
import { describeAnalysis, loadAnalyses } from '../analyses/catalogue.ts';
import type { Settings } from '../contract/app-operations.ts';
import { AnalysisError, toFailure } from '../contract/errors.ts';
import {
  requestSchemas,
  type AppEvent,
  type AppState,
  type KnownProject,
  type Operation,
  type Reply,
} from '../contract/operations.ts';
import { validate } from '../contract/validation.ts';
import { version } from '../contract/version.ts';
import type { Launcher } from '../jobs/messages.ts';
import { createParentDirectory, isSamePath, writeUserFile } from '../formats/disk.ts';
import { Project } from '../project/project.ts';
import { AccessMonitor } from './access-monitor.ts';
import { createAppHandlers, openSettingsStore, type Dialogs } from './settings/operations.ts';
import { createExampleProject } from './example-project.ts';
import { WriteLock } from './write-lock.ts';
import { getDefaultWorkerCount } from './installation.ts';
import { hasProjectExtension, KnownProjects, projectExtension } from './settings/known-projects.ts';
import { Log } from './log.ts';
import { createModelHandlers } from './models/operations.ts';
import { createProjectHandlers } from './project-operations.ts';
import type { Handlers } from './handlers.ts';
import { RunLogger } from './runs/run-logger.ts';
import { createUploadHandlers } from './import/uploads.ts';
import { getUserDirectories, type JsonFileStore } from './settings/user-files.ts';
import { Workspace } from './workspace.ts';

/** The services and overrides that a window host (Electron or the browser) supplies. */
export interface Host {
  readonly launcher: Launcher;
  readonly dialogs?: Dialogs;
  /** Overrides the worker count in the user's settings. */
  readonly workers?: number;
  /** Overrides the directories of projects, settings and the log. */
  readonly home?: string;
}

/** The open project, and the state that was fixed when it was opened. */
interface Session {
  readonly workspace: Workspace;
  readonly workers: number;
  readonly runLogger: RunLogger;
  readonly accessMonitor: AccessMonitor;
}

/** Validates each request from the page and dispatches it to its handler. */
export class Application {
  readonly log: Log;
  readonly #host: Host;
  readonly #settings: JsonFileStore<Settings>;
  readonly #knownProjects: KnownProjects;
  readonly #listeners = new Set<(event: AppEvent) => void>();
  readonly #handlers: Handlers<Operation>;
  readonly #writeLock = new WriteLock();
  #session: Session | undefined;

  constructor(host: Host) {
    this.#host = host;
    const directories = getUserDirectories(host.home);
    this.#knownProjects = new KnownProjects(directories, () => this.#notify({ type: 'state-changed' }));
    this.#settings = openSettingsStore(directories.settings);
    this.log = new Log(directories.log);
    const runtime = process.versions.electron ? `Electron ${process.versions.electron}` : `Node ${process.version}`;
    this.log.write(`Hindcast ${version} started: ${process.platform} ${process.arch}, ${runtime}`);
    const notifyChanged = <T>(value: T): T => {
      this.#notify({ type: 'state-changed' });
      return value;
    };
    this.#handlers = {
      ...createProjectHandlers(() => this.#requireWorkspace(), notifyChanged),
      ...createModelHandlers(() => this.#requireWorkspace(), notifyChanged),
      ...createAppHandlers({
        settings: this.#settings,
        log: this.log,
        dialogs: host.dialogs,
        getDialogDirectory: () => this.#getDialogDirectory(),
        getProject: () => this.#session?.workspace.project,
        getWorkspace: () => this.#requireWorkspace(),
        notifyChanged,
      }),
      ...createUploadHandlers({
        releaseMemory: () => this.#session?.workspace.offloader.releaseMemory(),
        withExclusiveAccess: (work) => this.#requireWorkspace().withExclusiveAccess(work),
        notify: (event) => this.#notify(event),
      }),
      'app.state': async () => {
        if (!this.#session) await this.#knownProjects.refresh();
        return this.#getState();
      },
      'analyses.list': async () => (await loadAnalyses()).map(describeAnalysis),
      'project.create': ({ name, example }) => this.#create(name, example),
      'project.open': async ({ path }) => {
        const chosenPath =
          path === undefined
            ? await host.dialogs?.chooseProject(this.#getDialogDirectory())
            : await this.#requireKnownPath(path);
        return chosenPath === undefined ? this.#getState() : this.open(chosenPath);
      },
      'project.openCopy': async ({ file }) => {
        const path = this.#knownProjects.findFreePath(parse(file.name).name);
        writeUserFile(path, file.bytes);
        return this.open(path).catch((error: unknown) => {
          rmSync(path);
          throw error;
        });
      },
      'project.takeOver': () => {
        this.#session?.accessMonitor.takeOver();
        return null;
      },
      'project.close': async () => {
        await this.close();
        await this.#knownProjects.refresh();
        return notifyChanged(this.#getState());
      },
    };
  }

  get settings(): Settings {
    return this.#settings.read();
  }

  get projectPath(): string | undefined {
    return this.#session?.workspace.project.path;
  }

  get knownProjects(): readonly KnownProject[] {
    return this.#knownProjects.list();
  }

  /** Whether closing the project would stop a run. */
  get isBusy(): boolean {
    return this.#session?.workspace.isBusy ?? false;
  }

  /** Accepts unvalidated input. Never throws: an error is returned as a failure. */
  async call(operation: unknown, request: unknown): Promise<Reply> {
    const isKnown = typeof operation === 'string' && Object.hasOwn(requestSchemas, operation);
    try {
      if (!isKnown) {
        throw new AnalysisError({
          code: 'no-such-operation',
          message: `There is no operation "${String(operation)}".`,
          remedy: 'Reload the page.',
        });
      }
      const schema: z.ZodType = requestSchemas[operation as Operation];
      const invokeHandler = (): unknown => this.#handlers[operation as Operation](validate(schema, request) as never);
      return {
        ok: true,
        value: await (operation === 'app.state' ? invokeHandler() : this.#writeLock.runWhenFree(invokeHandler)),
      };
    } catch (error) {
      const failure = toFailure(error);
      if (isKnown) this.log.writeFailure(operation, failure);
      return { ok: false, failure };
    }
  }

  /** Returns a function that unsubscribes the listener. */
  subscribe(listener: (event: AppEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** For a path that the user chose outside the page. If it cannot be opened, the open project stays open. */
  async open(path: string): Promise<AppState> {
    if (this.projectPath !== undefined && isSamePath(this.projectPath, path)) return this.#getState();
    return this.#startSession(Project.open(path, { takeoverPolicy: 'on-request' }));
  }

  close(): Promise<void> {
    return this.#writeLock.runWhenFree(async () => {
      const session = this.#session;
      if (!session) return;
      this.log.write(this.isBusy ? 'Project closed, interrupting its runs' : 'Project closed');
      this.#session = undefined;
      session.accessMonitor.stop();
      await session.workspace.close();
    });
  }

  /** For the end of the operating system's session, which does not wait for asynchronous work. */
  closeImmediately(): void {
    const session = this.#session;
    if (!session) return;
    this.log.write('Project closed at the end of the session');
    this.#session = undefined;
    session.accessMonitor.stop();
    session.workspace.closeImmediately();
  }

  async #create(name: string, example: boolean): Promise<AppState> {
    const suggestedPath = this.#knownProjects.findFreePath(name);
    createParentDirectory(suggestedPath);
    const chosenPath =
      this.#host.dialogs && !example ? await this.#host.dialogs.chooseNewFile(suggestedPath) : suggestedPath;
    if (chosenPath === undefined) return this.#getState();
    const path = hasProjectExtension(chosenPath) ? chosenPath : chosenPath + projectExtension;
    if (existsSync(path)) {
      throw new AnalysisError({
        code: 'project-exists',
        message: `${path} exists already, and Hindcast never replaces a project.`,
        remedy: 'Open it, or choose another name.',
      });
    }
    if (example) await createExampleProject(path);
    return this.#startSession(Project.open(path, { create: true, takeoverPolicy: 'on-request' }));
  }

  async #startSession(project: Project): Promise<AppState> {
    try {
      project.getSummary();
    } catch (error) {
      project.close();
      throw error;
    }
    await loadAnalyses();
    await this.close();
    const workers = this.#host.workers ?? this.settings.workers ?? getDefaultWorkerCount();
    const workspace = new Workspace(project, {
      launcher: this.#writeLock.wrapLauncher(this.#host.launcher),
      writeLock: this.#writeLock,
      workers,
      readsPaths: false,
      previews: true,
      notify: (event) => this.#notify(event),
    });
    this.#knownProjects.addRecent(project.path);
    this.#session = {
      workspace,
      workers,
      runLogger: new RunLogger(workspace, this.log),
      accessMonitor: new AccessMonitor(workspace, this.#writeLock, () => this.#notify({ type: 'state-changed' })),
    };
    this.log.write(`Project opened; workers: ${workers}`);
    this.#notify({ type: 'state-changed' });
    return this.#getState();
  }

  /** The initial directory of a file dialog. */
  #getDialogDirectory(): string {
    const latest = this.knownProjects.at(0)?.path;
    return dirname(this.projectPath ?? latest ?? this.#knownProjects.directory);
  }

  async #requireKnownPath(path: string): Promise<string> {
    const isKnown = (): boolean => this.knownProjects.some((project) => project.path === path);
    if (!isKnown()) await this.#knownProjects.refresh();
    if (isKnown()) return path;
    throw new AnalysisError({
      code: 'unknown-project',
      message: `${path} is not in the list of recent projects.`,
      remedy: 'Choose it with Open, or name it when you start Hindcast.',
    });
  }

  #requireWorkspace(): Workspace {
    if (this.#session) return this.#session.workspace;
    throw new AnalysisError({
      code: 'no-project',
      message: 'No project is open.',
      remedy: 'Create or open one first.',
    });
  }

  #getState(): AppState {
    return {
      version,
      hasDialogs: this.#host.dialogs !== undefined,
      projectsDirectory: this.#knownProjects.directory,
      knownProjects: this.knownProjects,
      settings: this.settings,
      workers: {
        cores: availableParallelism(),
        automatic: getDefaultWorkerCount(),
        fixed: this.#host.workers ?? null,
        inUse: this.#session?.workers ?? null,
      },
      ...(this.#session?.accessMonitor.getState() ?? { project: null, access: null }),
      progress: this.#session?.workspace.getProgress() ?? {},
    };
  }

  #notify(event: AppEvent): void {
    this.#session?.runLogger.update();
    if (event.type === 'failure') this.log.writeFailure('A run', event.failure);
    for (const listener of this.#listeners) listener(event);
  }
}
