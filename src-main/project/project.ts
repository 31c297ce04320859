import { parse, resolve } from 'node:path';
import type { OtherWriter, ProjectSummary } from '../contract/project.ts';
import { Connection, type OpenOptions } from './connection.ts';
import { Datasets } from './datasets.ts';
import { Freshness } from './freshness.ts';
import { ItemLifecycle } from './item-lifecycle.ts';
import { Models } from './models.ts';
import { Reports } from './reports.ts';
import { Runs } from './runs.ts';
import { Tasks } from './tasks.ts';

/** One `.hindcast` file. Only the main process opens it. */
export class Project {
  readonly name: string;
  readonly datasets: Datasets;
  readonly models: Models;
  readonly runs: Runs;
  readonly tasks: Tasks;
  readonly lifecycle: ItemLifecycle;
  readonly reports: Reports;
  readonly #connection: Connection;

  private constructor(name: string, connection: Connection) {
    this.name = name;
    this.#connection = connection;
    this.datasets = new Datasets(connection);
    this.models = new Models(connection);
    this.runs = new Runs(connection);
    this.tasks = new Tasks(connection);
    this.lifecycle = new ItemLifecycle(connection);
    this.reports = new Reports(connection);
  }

  static open(path: string, options: OpenOptions = {}): Project {
    return new Project(parse(path).name, new Connection(resolve(path), options));
  }

  /** A temporary project without a file. */
  static createInMemory(): Project {
    return new Project('', new Connection(':memory:', { create: true }));
  }

  get path(): string {
    return this.#connection.path;
  }

  getSummary(): ProjectSummary {
    const { name, path } = this;
    const freshness = this.computeFreshness();
    return {
      name,
      path,
      datasets: this.datasets.list(),
      models: this.models.list(),
      runs: this.runs.list(),
      reports: this.reports.list(),
      outOfDateDatasets: freshness.listOutOfDateDatasets(),
      deletedSources: freshness.listDeletedSources(),
    };
  }

  /** Permanently removes the deleted items that no run, dataset or report refers to. */
  purge(): void {
    const { reports, runs } = this;
    const items = reports.list().flatMap(({ id }) => reports.getComposition(id).items);
    this.lifecycle.purge(new Set(items.flatMap((item) => ('run' in item ? [runs.getShownRun(item)] : []))));
  }

  computeFreshness(): Freshness {
    return new Freshness(this.#connection);
  }

  transaction<T>(work: () => T): T {
    return this.#connection.transaction(work);
  }

  /**
   * Takes the project's lock, as the first write otherwise does.
   * @param options.takeOver Whether to take an expired lock from another computer, whatever the policy.
   * @throws {AnalysisError} `project-locked`, if another computer has the lock.
   */
  requireLock(options?: { takeOver: boolean }): void {
    this.#connection.requireLock(options);
  }

  findOtherWriter(): OtherWriter | undefined {
    return this.#connection.lock?.findOtherWriter();
  }

  /** Changes when another connection takes or loses the lock. */
  listAliveSessions(): string[] {
    return this.#connection.listAliveSessions();
  }

  /** Changes when another connection commits. */
  readDataVersion(): number | undefined {
    return this.#connection.get<{ data_version: number }>('PRAGMA data_version')?.data_version;
  }

  close(): void {
    this.#connection.close();
  }
}
