/** Which runs and derived datasets are out of date, and why. It reads no numbers, so it is quick in a large project. */
import type { Connection } from './connection.ts';
import { findCopiedOutput, parseDerivation, listDerivationSources, type DatasetDerivation } from './derivation.ts';

/** What can be brought up to date: a run, by its id, or a derived dataset, by its name. */
export type UpdateTarget = number | string;

export type StalenessCause =
  /** An input has a newer version. These are the versions' ids. */
  | { readonly kind: 'dataset' | 'model'; readonly used: number; readonly newest: number }
  /** It depends on a run that has been updated. */
  | { readonly kind: 'replaced'; readonly used: number; readonly newest: number }
  /** It depends on a target that is itself out of date. */
  | { readonly kind: 'upstream'; readonly target: UpdateTarget };

interface Version {
  readonly id: number;
  readonly lineage: number;
  readonly version: number;
  readonly name: string;
  readonly hash: string;
  readonly deleted: string | null;
  readonly derivation?: string | null;
}

interface Input {
  readonly run: number;
  readonly dataset: number | null;
  readonly model: number | null;
}

class Versions {
  readonly #byId: Map<number, Version>;
  /** The newest version of each lineage, deleted or not. */
  readonly #byLineage: Map<number, Version>;
  /** By name, without deleted ones. */
  readonly newest: Map<string, Version>;

  /** @param all The oldest first. */
  constructor(all: readonly Version[]) {
    this.#byId = new Map(all.map((version) => [version.id, version]));
    const versions = all.filter(({ version }) => version > 0);
    this.#byLineage = new Map(versions.map((version) => [version.lineage, version]));
    this.newest = new Map(versions.filter(({ deleted }) => !deleted).map((version) => [version.name, version]));
  }

  /** The newest in a version's lineage, and whether it differs. */
  findNewest(id: number): { newest?: Version; hasChanged: boolean } {
    const used = this.#byId.get(id);
    const newest = used && (this.#byLineage.get(used.lineage) ?? used);
    return { newest, hasChanged: newest?.hash !== used?.hash };
  }
}

/** A snapshot of the project's dependency graph, taken at construction. */
export class Freshness {
  readonly #connection: Connection;
  readonly #datasets: Versions;
  readonly #models: Versions;
  readonly #inputs: Map<number, Input[]>;
  readonly #lineages: Map<number, number>;
  /** By lineage, the newest finished run. */
  readonly #heads: Map<number, number>;
  readonly #links = new Map<UpdateTarget, StalenessCause[]>();

  constructor(connection: Connection) {
    this.#connection = connection;
    this.#datasets = new Versions(
      connection.getAll(
        'SELECT id, lineage, version, name, hash, deleted, recipe AS derivation FROM datasets ORDER BY id',
      ),
    );
    this.#models = new Versions(
      connection.getAll('SELECT id, lineage, version, name, hash, deleted FROM models ORDER BY id'),
    );
    const inputs = connection.getAll<Input>('SELECT run, dataset, model FROM run_inputs WHERE NOT fixed');
    this.#inputs = Map.groupBy(inputs, ({ run }) => run);
    const runs = connection.getAll<{ id: number; lineage: number; isDone: number }>(
      "SELECT id, lineage, status = 'done' AND deleted IS NULL AS isDone FROM runs ORDER BY id",
    );
    this.#lineages = new Map(runs.map(({ id, lineage }) => [id, lineage]));
    this.#heads = new Map(runs.filter(({ isDone }) => isDone).map(({ id, lineage }) => [lineage, id]));
  }

  isOutOfDate(target: UpdateTarget): boolean {
    // Breadth-first search: iterating a set also visits later additions, once each, so dependency cycles terminate.
    const reached = new Set([target]);
    for (const each of reached) {
      for (const link of this.#listLinks(each)) {
        if (link.kind !== 'upstream') return true;
        reached.add(link.target);
      }
    }
    return false;
  }

  /** Empty if the target is up to date. */
  listCauses(target: UpdateTarget): StalenessCause[] {
    return this.#listLinks(target).filter((link) => link.kind !== 'upstream' || this.isOutOfDate(link.target));
  }

  /** Without the copies of runs' outputs, which stay with their runs. */
  listOutOfDateDatasets(): string[] {
    return [...this.#datasets.newest.values()]
      .filter((version) => !findCopiedOutput(this.#parseDerivation(version)) && this.isOutOfDate(version.name))
      .map(({ name }) => name);
  }

  /** The derived datasets whose sources include a deleted dataset. */
  listDeletedSources(): { dataset: string; source: string }[] {
    return [...this.#datasets.newest.values()].flatMap((version) =>
      this.#listSources(version).flatMap(({ name, deleted }) =>
        deleted ? [{ dataset: version.name, source: name }] : [],
      ),
    );
  }

  /** The derived datasets and the runs, replaced ones aside, that take a dataset or model directly. */
  listDependants(kind: 'dataset' | 'model', id: number): UpdateTarget[] {
    const versions = kind === 'dataset' ? this.#datasets : this.#models;
    const { newest } = versions.findNewest(id);
    const datasets = [...this.#datasets.newest.values()].filter((version) =>
      this.#listSources(version).some((source) => source === newest),
    );
    const runs = [...this.#heads.values()].filter((run) =>
      this.#inputs.get(run)?.some((input) => versions.findNewest(input[kind] ?? 0).newest === newest),
    );
    return [...datasets.map(({ name }) => name), ...runs];
  }

  /** The newest version of each dataset that a derived one is computed from. */
  #listSources(version: Version): Version[] {
    const sources = listDerivationSources(this.#parseDerivation(version)).filter(
      (source) => typeof source === 'number',
    );
    return [...new Set(sources.flatMap((source) => this.#datasets.findNewest(source).newest ?? []))];
  }

  #parseDerivation(version: Version | undefined): DatasetDerivation | undefined {
    return parseDerivation(this.#connection, version?.derivation);
  }

  /** The target's changed inputs, and all of its dependencies, whether out of date or not. */
  #listLinks(target: UpdateTarget): StalenessCause[] {
    const known = this.#links.get(target);
    if (known) return known;
    const found =
      typeof target === 'number'
        ? (this.#inputs.get(target) ?? []).flatMap(({ dataset, model }) =>
            dataset === null ? this.#listModelLinks(model ?? 0) : this.#listDatasetLinks(dataset),
          )
        : listDerivationSources(this.#parseDerivation(this.#datasets.newest.get(target))).flatMap((source) =>
            typeof source === 'number' ? this.#listDatasetLinks(source) : this.#listRunLinks(source.run),
          );
    const links = [...new Map(found.map((link) => [JSON.stringify(link), link])).values()];
    this.#links.set(target, links);
    return links;
  }

  #listModelLinks(used: number): StalenessCause[] {
    const { newest, hasChanged } = this.#models.findNewest(used);
    return newest && hasChanged ? [{ kind: 'model', used, newest: newest.id }] : [];
  }

  #listDatasetLinks(used: number): StalenessCause[] {
    const { newest, hasChanged } = this.#datasets.findNewest(used);
    if (!newest) return [];
    const changed: StalenessCause[] = hasChanged ? [{ kind: 'dataset', used, newest: newest.id }] : [];
    const output = findCopiedOutput(this.#parseDerivation(newest));
    if (output) return [...changed, ...this.#listRunLinks(output.run)];
    return newest.derivation && !newest.deleted ? [...changed, { kind: 'upstream', target: newest.name }] : changed;
  }

  #listRunLinks(used: number): StalenessCause[] {
    const newest = this.#heads.get(this.#lineages.get(used) ?? 0) ?? 0;
    if (newest < used) return [];
    const upstream: StalenessCause = { kind: 'upstream', target: newest };
    return newest === used ? [upstream] : [{ kind: 'replaced', used, newest }, upstream];
  }
}
