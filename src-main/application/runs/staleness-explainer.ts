/** Describes why a run or a derived dataset is out of date, and which inputs an update would not change. */
import { listPinnedDates as pinnedDates } from '../../analyses/call-references.ts';
import { findAnalysis } from '../../analyses/catalogue.ts';
import type { RunSummary } from '../../contract/project.ts';
import type { RoundEntry } from '../../contract/round-operations.ts';
import type { StalenessCause, Freshness, UpdateTarget } from '../../project/freshness.ts';
import type { Project } from '../../project/project.ts';
import { describeVersionChanges } from '../datasets/differences.ts';
import { formatPinnedDate, listPinnedDates } from '../datasets/pinned-dates.ts';
import type { Offloader } from '../offload/offloader.ts';

type VersionPair = { readonly used: number; readonly newest: number };

const formatPairKey = ({ used, newest }: VersionPair): string => `${used} ${newest}`;

export class StalenessExplainer {
  readonly #project: Project;
  /** Cached by the ids of two immutable versions: many runs share a pair, and loading both is slow. */
  readonly #differences = new Map<string, string>();
  readonly #pendingComparisons = new Map<string, Promise<string>>();

  constructor(project: Project) {
    this.#project = project;
  }

  /** Compares through `offloader` the versions that `buildEntries` would. Returns false if all were compared already. */
  async compareVersions(offloader: Offloader, causes: readonly StalenessCause[]): Promise<boolean> {
    const pairs = causes.flatMap((cause) =>
      cause.kind === 'dataset' && !this.#differences.has(formatPairKey(cause)) ? [cause] : [],
    );
    for (const pair of pairs) {
      const key = formatPairKey(pair);
      if (this.#differences.has(key)) continue;
      const comparison = this.#pendingComparisons.get(key) ?? offloader.call('describeVersionChanges', pair);
      this.#pendingComparisons.set(key, comparison);
      this.#differences.set(key, await comparison.finally(() => this.#pendingComparisons.delete(key)));
    }
    return pairs.length > 0;
  }

  buildEntries(freshness: Freshness, targets: readonly UpdateTarget[]): RoundEntry[] {
    const runs = new Map(this.#project.runs.list().map((run) => [run.id, run]));
    return targets.map((target) => {
      const reasons = freshness.listCauses(target).map((cause) => this.#describeCause(cause));
      if (typeof target === 'string') return { name: target, reasons, pinned: this.#listDatasetPins(target) };
      const run = runs.get(target) as RunSummary;
      return { run: target, name: run.name, reasons, pinned: this.#listRunPins(run) };
    });
  }

  #describeCause(cause: StalenessCause): string {
    const { datasets, models } = this.#project;
    switch (cause.kind) {
      case 'upstream':
        return `It depends on ${typeof cause.target === 'string' ? `"${cause.target}"` : `run ${cause.target}`}, which is out of date.`;
      case 'replaced':
        return `It depends on run ${cause.used}, which run ${cause.newest} has replaced.`;
      case 'model': {
        const [used, newest] = [cause.used, cause.newest].map((id) => models.load(id));
        return `The model "${newest.name}" has gone from version ${used.version} to ${newest.version}.`;
      }
      case 'dataset': {
        const key = formatPairKey(cause);
        const changes = this.#differences.get(key) ?? describeVersionChanges(this.#project, cause.used, cause.newest);
        this.#differences.set(key, changes);
        return `"${datasets.getName(cause.newest)}" has changed${changes && `: ${changes}`}.`;
      }
    }
  }

  #listRunPins({ id, analysis, call }: RunSummary): string[] {
    // An update moves a linked previous round on by itself.
    const fixed = findAnalysis(analysis).roundLink
      ? []
      : this.#project.runs.listInputs(id).filter((input) => input.fixed);
    return [
      ...pinnedDates(analysis, call).map(({ title, date }) => formatPinnedDate(title, date)),
      ...fixed.map(({ reference }) => `"${reference}" is not updated: it defines the previous round.`),
    ];
  }

  #listDatasetPins(name: string): string[] {
    const { datasets } = this.#project;
    return listPinnedDates(datasets.getDerivation(datasets.findLatestId(name) as number));
  }
}
