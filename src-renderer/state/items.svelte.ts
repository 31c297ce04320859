/** Renaming, duplicating and deleting datasets, models, runs and reports. Each action shows its own failure, or how to undo it. */
import type { DeletedItem, Item } from '../../src-main/contract/round-operations.ts';
import { call } from '../bridge.ts';
import { app } from './app.svelte.ts';
import { savePendingDocuments } from './autosave.svelte.ts';
import { renameInDrafts, removeRunFromDrafts } from './drafts.svelte.ts';
import type { MenuItem } from './exports.ts';
import { navigation, type View } from './navigation.svelte.ts';
import { notices, type Undoable } from './notices.svelte.ts';

/** The item whose new name is being asked for. */
export const renaming = new (class {
  item = $state.raw<Item>();
})();

export function getItemDisplayName(item: Item): string {
  return item.kind === 'run' ? (app.findRun(item.id)?.name ?? '') : item.name;
}

function getItemView(item: Item): View {
  if (item.kind === 'report') return { screen: 'report', id: app.findReport(item.name)?.id ?? 0 };
  return item.kind === 'run'
    ? { screen: 'run', id: item.id }
    : { screen: item.kind === 'model' ? 'model' : 'data', name: item.name };
}

function isOnScreen(item: Item): boolean {
  const { view } = navigation;
  return (
    navigation.isShowing(getItemView(item)) ||
    (view.screen === 'vintages' && item.kind === 'dataset' && view.name === item.name)
  );
}

/** Closes the item's screen, then runs a change that invalidates the item's name. */
async function runWithScreenClosed<T>(
  item: Item,
  change: () => Promise<T>,
): Promise<{ outcome: T; wasShown: boolean }> {
  const [view, wasShown] = [navigation.view, isOnScreen(item)];
  if (wasShown) navigation.show({ screen: 'overview' });
  try {
    await savePendingDocuments();
    const outcome = await change();
    await app.refresh();
    return { outcome, wasShown };
  } catch (error) {
    if (wasShown) navigation.show(view);
    throw error;
  }
}

async function applyName(item: Item, name: string): Promise<Item> {
  const { outcome, wasShown } = await runWithScreenClosed(item, () => call('item.rename', { item, name }));
  if (item.kind === 'dataset' || item.kind === 'model') renameInDrafts(item.kind, item.name, name);
  if (wasShown) navigation.show(getItemView(outcome));
  return outcome;
}

/** @throws {AnalysisError} If the name is invalid or in use. The dialog displays the error. */
export async function renameItem(item: Item, name: string): Promise<void> {
  const before = getItemDisplayName(item);
  if (name === before) return;
  await notices.runUndoable(async () => {
    const renamed = await applyName(item, name);
    return { done: `Renamed “${before}” to “${name}”.`, undo: () => applyName(renamed, before) };
  });
}

export async function restoreItem({ kind, id }: DeletedItem): Promise<Item> {
  const item = await call('deleted.restore', { kind, id });
  await app.refresh();
  return item;
}

async function applyDeletion(item: Item): Promise<Undoable> {
  if (item.kind === 'run') removeRunFromDrafts(item.id);
  const { outcome, wasShown } = await runWithScreenClosed(item, () => call('item.delete', { item }));
  async function undo(): Promise<void> {
    const restored = await restoreItem(outcome);
    if (wasShown) navigation.show(getItemView(restored));
  }
  return { done: [`Deleted “${outcome.name}”.`, outcome.dependantsNote ?? []].flat().join(' '), undo };
}

export async function deleteItem(item: Item): Promise<void> {
  await notices.attempt(() => notices.runUndoable(() => applyDeletion(item)));
}

async function applyDuplication(item: Item): Promise<Undoable> {
  await savePendingDocuments();
  const copy = await call('item.duplicate', { item });
  await app.refresh();
  navigation.show(getItemView(copy));
  return { done: `Made “${getItemDisplayName(copy)}”.`, undo: () => deleteItem(copy) };
}

async function duplicateItem(item: Item): Promise<void> {
  await notices.attempt(() => notices.runUndoable(() => applyDuplication(item)), 'Copying…');
}

export function listItemActions(item: Item): MenuItem[] {
  return [
    { label: 'Rename…', action: () => (renaming.item = item) },
    { label: 'Duplicate', action: () => duplicateItem(item) },
    { label: 'Delete', action: () => deleteItem(item) },
  ];
}
