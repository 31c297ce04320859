import { setImmediate } from 'node:timers/promises';
import { formatPeriod } from '../../contract/periods.ts';
import type { RunSummary } from '../../contract/project.ts';
import type { ReportChoice, ReportItem, RunItem } from '../../contract/report.ts';
import type { Project } from '../../project/project.ts';
import { listChoices } from '../../report/choices.ts';
import { formatLongDate, type ReportSource } from '../../report/content.ts';

function getOrAdd<Key>(cache: Map<Key, number>, key: Key, find: () => number): number {
  if (!cache.has(key)) cache.set(key, find());
  return cache.get(key) as number;
}

/** A cache of the runs that a report shows. Each result is read once. */
export class ReportSources {
  readonly runs: ReadonlyMap<number, RunSummary>;
  readonly #project: Project;
  readonly #items: readonly RunItem[];
  readonly #lineages = new Map<number, number>();
  readonly #shown = new Map<RunItem, number>();
  readonly #results = new Map<number, { source: ReportSource; choices: ReportChoice[] } | undefined>();

  /** @param items The report's items, which determine how its sources are labelled. */
  constructor(project: Project, items: readonly ReportItem[] = []) {
    this.#items = items.filter((item) => 'run' in item);
    this.#project = project;
    this.runs = new Map(project.runs.list().map((run) => [run.id, run]));
  }

  getLineage(id: number): number {
    return getOrAdd(this.#lineages, id, () => this.#project.runs.getLineage(id));
  }

  getShownRun(item: RunItem): number {
    return getOrAdd(this.#shown, item, () => this.#project.runs.getShownRun(item));
  }

  /** The distinct runs that the items show. */
  listShownRuns(): number[] {
    return [...new Set(this.#items.map((item) => this.getShownRun(item)))];
  }

  /** The newest finished update of a run, deleted or not; or the run itself. */
  findLatest(id: number): number {
    return this.#project.runs.findLatest(id);
  }

  #isPinned(id: number): boolean {
    return this.#items.every((item) => item.pinnedTo !== undefined || this.getShownRun(item) !== id);
  }

  /** Undefined unless an item is pinned to an earlier round. */
  #describeRound({ id, created }: RunSummary): string | undefined {
    const pinnedRuns = this.#items.flatMap(({ pinnedTo }) => this.runs.get(pinnedTo ?? 0) ?? []);
    if (!pinnedRuns.some(({ outOfDate, replacedBy }) => outOfDate || replacedBy)) return undefined;
    const datasetId = this.#project.runs.listInputs(id).find(({ dataset }) => dataset !== null)?.dataset;
    const dataset = datasetId ? this.#project.datasets.getSummary(datasetId) : undefined;
    return dataset && dataset.frequency !== 'undated'
      ? `data to ${formatPeriod(dataset.last, dataset.frequency)}, run ${id}`
      : `run ${id} of ${formatLongDate(new Date(created))}`;
  }

  /** Undefined if the run is deleted or unfinished. */
  async read(id: number): Promise<{ source: ReportSource; choices: ReportChoice[] } | undefined> {
    const run = this.runs.get(id);
    if (!run || this.#results.has(id)) return this.#results.get(id);
    // Results can be large, so yield to the event loop before reading each one.
    await setImmediate();
    const fullResult = this.#project.runs.getResult(id);
    const result = fullResult && { ...fullResult, values: undefined };
    const { name, created, outOfDate } = run;
    const [isPinned, roundLabel] = [this.#isPinned(id), this.#describeRound(run)];
    this.#results.set(
      id,
      result && {
        source: { run: id, name, created, outOfDate, isPinned, roundLabel, result },
        choices: listChoices(result, id),
      },
    );
    return this.#results.get(id);
  }
}
