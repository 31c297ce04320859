import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { z } from 'zod';
import type { KnownProject } from '../../contract/operations.ts';
import { isSamePath } from '../../formats/disk.ts';
import { escapeDeviceName } from '../../formats/file-names.ts';
import { JsonFileStore, type UserDirectories } from './user-files.ts';

export const projectExtension = '.hindcast';
export const maxRecentProjects = 12;

const refreshTimeoutMilliseconds = 500;

/** A call to an offline share holds one of libuv's four threads until Windows gives up, and the page's files need one. */
const maxParallelCalls = 3;

export function hasProjectExtension(path: string): boolean {
  return path.toLowerCase().endsWith(projectExtension);
}

/** The projects that the page may open by path: recent ones, and those in the projects directory. */
export class KnownProjects {
  readonly directory: string;
  readonly #recent: JsonFileStore<string[]>;
  readonly #onLateChange: () => void;
  /** By path: the modification time, or null if there is no such file. A path whose drive has not answered is absent. */
  readonly #modified = new Map<string, string | null>();
  #directoryPaths: string[] = [];
  #refresh: Promise<void> | undefined;

  /** @param onLateChange Called if the list changes after `refresh` has timed out. */
  constructor({ projects, settings }: UserDirectories, onLateChange: () => void) {
    this.directory = projects;
    this.#recent = new JsonFileStore(join(settings, 'recent-projects.json'), z.array(z.string()), []);
    this.#onLateChange = onLateChange;
  }

  /**
   * Recently opened projects first, then the others in the directory by descending modification time, as far as
   * `refresh` has seen them. It touches no project's drive.
   */
  list(): KnownProject[] {
    const describeProjects = (paths: readonly string[]): KnownProject[] =>
      paths
        .filter((path) => this.#modified.get(path) !== null)
        .map((path) => ({ name: parse(path).name, path, modified: this.#modified.get(path) ?? undefined }));
    const recent = this.#recent.read();
    const others = this.#directoryPaths.filter((path) => !recent.some((each) => isSamePath(each, path)));
    return [
      ...describeProjects(recent),
      ...describeProjects(others).sort((a, b) => (b.modified ?? '').localeCompare(a.modified ?? '')),
    ];
  }

  /** Looks the files up again. Resolves when that is done or has timed out, in which case it goes on in the background. */
  refresh(): Promise<void> {
    return (this.#refresh ??= this.#scanWithTimeout());
  }

  addRecent(path: string): void {
    const earlier = this.#recent.read().filter((each) => !isSamePath(each, path));
    this.#recent.writeIfPossible([path, ...earlier].slice(0, maxRecentProjects));
    this.#modified.delete(path);
  }

  /** A path in the projects directory that no file has yet. */
  findFreePath(name: string): string {
    const stem = escapeDeviceName(name.replace(/[^\p{L}\p{N} ()&+,_–-]/gu, '-'));
    for (let copy = 1; ; copy++) {
      const path = join(this.directory, `${stem}${copy === 1 ? '' : ` ${copy}`}${projectExtension}`);
      if (!existsSync(path)) return path;
    }
  }

  async #scanWithTimeout(): Promise<void> {
    const scan = this.#scanDrives().finally(() => (this.#refresh = undefined));
    if (!(await Promise.race([scan, delay(refreshTimeoutMilliseconds, true, { ref: false })]))) return;
    const shown = JSON.stringify(this.list());
    void scan.then(() => JSON.stringify(this.list()) === shown || this.#onLateChange());
  }

  /** Drives are scanned in parallel, and the paths on one drive in turn. */
  async #scanDrives(): Promise<void> {
    const drives = Map.groupBy([this.directory, ...this.#recent.read()], (path) => parse(path).root).values();
    const scanRemainingDrives = async (): Promise<void> => {
      for (const paths of drives)
        for (const path of paths) await (path === this.directory ? this.#scanDirectory() : this.#statProject(path));
    };
    await Promise.all(Array.from({ length: maxParallelCalls }, scanRemainingDrives));
  }

  async #scanDirectory(): Promise<void> {
    const names = await readdir(this.directory).catch(() => []);
    const paths = names.filter(hasProjectExtension).map((name) => join(this.directory, name));
    for (const path of paths) await this.#statProject(path);
    this.#directoryPaths = paths;
  }

  async #statProject(path: string): Promise<void> {
    const stats = await stat(path).catch(() => undefined);
    this.#modified.set(path, stats?.isFile() ? stats.mtime.toISOString() : null);
  }
}
