/** Renaming, duplicating, deleting and restoring datasets, models, runs and reports. */
import { renameCallReferences } from '../../analyses/call-references.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { maxNameLength } from '../../contract/request-fields.ts';
import type { DeletedItem, Deletion, Item, ItemKind } from '../../contract/round-operations.ts';
import { suggestName } from '../../contract/suggestions.ts';
import { formatList } from '../../presentation/text.ts';
import type { UpdateTarget } from '../../project/freshness.ts';
import type { Project } from '../../project/project.ts';
import { findCopiedOutput } from '../../project/derivation.ts';
import { saveDataset } from '../datasets/history.ts';
import { examplePrefix } from '../import/examples.ts';
import { findFreeName, formatDeletedName } from './names.ts';

type NamedKind = Exclude<ItemKind, 'run'>;

function listItemNames(project: Project, kind: NamedKind): string[] {
  return kind === 'dataset' ? project.datasets.listNames() : project[`${kind}s`].list().map(({ name }) => name);
}

/** The run's or report's id, or that of the newest version. */
function getItemId(project: Project, item: Item): number {
  if (item.kind === 'run') return project.runs.getSummary(item.id).id;
  if (item.kind === 'report') return project.reports.getSummary(item.name).id;
  const id = project[`${item.kind}s`].findLatestId(item.name);
  if (id !== undefined) return id;
  throw new AnalysisError({
    code: `no-such-${item.kind}`,
    message: `The project has no ${item.kind} "${item.name}".`,
    remedy: suggestName(item.name, listItemNames(project, item.kind)),
  });
}

function requireFreeName(project: Project, kind: NamedKind, name: string): void {
  const isReserved = name.startsWith(examplePrefix) || /^run:\d+\//.test(name);
  if (!isReserved && !listItemNames(project, kind).includes(name)) return;
  throw new AnalysisError({
    code: `bad-${kind}-name`,
    message: isReserved
      ? `Only bundled examples and runs' outputs have names like "${name}".`
      : `The project has a ${kind} "${name}" already.`,
    remedy: 'Choose another name.',
  });
}

function findFreeItemName(project: Project, kind: NamedKind, requested: string): string {
  const taken = new Set(listItemNames(project, kind));
  return findFreeName(requested, (name) => taken.has(name));
}

function requireNotRunning({ runs }: Project, id: number): void {
  if (runs.getSummary(id).status !== 'running') return;
  throw new AnalysisError({
    code: 'run-under-way',
    message: `Run ${id} is still running.`,
    remedy: 'Wait for it, or stop it where it was started.',
  });
}

/** Rewrites the calls of the runs that used a renamed dataset or model, so that their forms and commands still work. */
function renameReferences({ lifecycle, runs }: Project, kind: NamedKind, id: number, from: string, to: string): void {
  if (kind === 'report') return;
  for (const { run } of lifecycle.listUses(kind, id).filter(({ reference }) => reference === from)) {
    runs.renameInput(run, kind, from, to, (analysis, call) =>
      renameCallReferences(analysis, call, (named, reference) =>
        named === kind && reference === from ? to : reference,
      ),
    );
  }
}

function applyName(project: Project, kind: NamedKind, id: number, from: string, to: string): void {
  project.lifecycle.rename(kind, id, to);
  renameReferences(project, kind, id, from, to);
}

export function renameItem(project: Project, item: Item, name: string): Item {
  return project.transaction(() => {
    const id = getItemId(project, item);
    if (item.kind === 'run') project.lifecycle.rename('run', id, name);
    if (item.kind === 'run' || item.name === name) return item;
    requireFreeName(project, item.kind, name);
    applyName(project, item.kind, id, item.name, name);
    return { kind: item.kind, name };
  });
}

/** Copies a run with its result, a report, or the newest version of a dataset or model. */
export function duplicateItem(project: Project, item: Item, requested?: string): Item {
  const { datasets, models, runs, reports } = project;
  const formatCopyName = (name: string): string => `${name.slice(0, maxNameLength - 5)} copy`;
  const dataset = item.kind === 'dataset' ? datasets.stage(datasets.load(getItemId(project, item))) : undefined;
  return project.transaction(() => {
    const id = getItemId(project, item);
    if (item.kind === 'run') {
      requireNotRunning(project, id);
      return { kind: 'run', id: runs.duplicate(id, requested ?? formatCopyName(runs.getSummary(id).name)) };
    }
    const name = requested ?? findFreeItemName(project, item.kind, formatCopyName(item.name));
    requireFreeName(project, item.kind, name);
    if (dataset) {
      const { derivation } = dataset;
      // A run's output is copied to be kept, so the copy does not follow that run's updates.
      saveDataset(project, { ...dataset, name, derivation: findCopiedOutput(derivation) ? undefined : derivation });
    } else if (item.kind === 'model')
      models.save({ ...models.load(id), name }, { description: `Copied from "${item.name}".`, isEdited: true });
    else reports.create(name, reports.getComposition(id), reports.getLogo(id));
    return { kind: item.kind, name };
  });
}

function formatDependants(dependants: readonly UpdateTarget[]): string | undefined {
  if (dependants.length === 0) return undefined;
  const names = dependants.map((dependant) => (typeof dependant === 'string' ? `"${dependant}"` : `run ${dependant}`));
  return `It is used by ${formatList(names, 5)}, which will get no newer version of it.`;
}

/** A run that is under way here is cancelled first. Runs keep the versions of a deleted input that they used. */
export async function deleteItem(
  workspace: { readonly project: Project; cancel(id: number): Promise<void> },
  item: Item,
): Promise<Deletion> {
  const { project } = workspace;
  if (item.kind === 'run') await workspace.cancel(item.id);
  return project.transaction(() => {
    if (item.kind === 'run') requireNotRunning(project, item.id);
    const id = getItemId(project, item);
    const dependants =
      item.kind === 'dataset' || item.kind === 'model' ? project.computeFreshness().listDependants(item.kind, id) : [];
    project.lifecycle.delete(item.kind, id);
    if (item.kind !== 'run') renameReferences(project, item.kind, id, item.name, formatDeletedName(item.name));
    return { ...project.lifecycle.listDeleted()[0], dependantsNote: formatDependants(dependants) };
  });
}

/**
 * Restores the latest deletion that matches. A dataset, model or report whose name has been taken since gets a number.
 * @throws {AnalysisError} If none matches.
 */
export function restoreItem(project: Project, requested: Partial<Pick<DeletedItem, 'kind' | 'id' | 'name'>>): Item {
  const { lifecycle } = project;
  return project.transaction(() => {
    const found = lifecycle
      .listDeleted()
      .find(
        ({ kind, id, name }) =>
          (requested.kind ?? kind) === kind && (requested.id ?? id) === id && (requested.name ?? name) === name,
      );
    if (!found) {
      throw new AnalysisError({
        code: 'nothing-to-restore',
        message: requested.kind ? `There is no such deleted ${requested.kind}.` : 'Nothing has been deleted.',
        remedy: 'Choose from the list of deleted items.',
      });
    }
    const { kind, id } = found;
    const item: Item = kind === 'run' ? { kind, id } : { kind, name: findFreeItemName(project, kind, found.name) };
    if (item.kind !== 'run' && item.name !== found.name) applyName(project, item.kind, id, found.name, item.name);
    if (item.kind !== 'run') renameReferences(project, item.kind, id, formatDeletedName(found.name), item.name);
    lifecycle.restore(kind, id);
    return item;
  });
}
