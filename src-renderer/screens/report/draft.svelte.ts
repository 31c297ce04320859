import type { Responses } from '../../../src-main/contract/operations.ts';
import type { Composition, ReportItem } from '../../../src-main/contract/report.ts';
import { call } from '../../bridge.ts';
import { app } from '../../state/app.svelte.ts';
import { AutosavedDocument, findPendingDocument } from '../../state/autosave.svelte.ts';

export type Settings = Omit<Composition, 'items'>;

/** An item, with a key that stays with it when it is edited or moved. */
export interface Entry {
  readonly key: number;
  readonly item: ReportItem;
}

const getDocumentKey = (id: number): string => `report ${id}`;

/** A report as it is being composed. Every change is saved at once. */
export class ReportDraft extends AutosavedDocument {
  settings = $state.raw({} as Settings);
  entries = $state.raw<readonly Entry[]>([]);
  /** The key of the item that was last worked on. What is added goes after it. */
  current = $state<number>();
  /** Taken out and able to be put back, the latest last. */
  removed = $state.raw<readonly { entry: Entry; index: number }[]>([]);
  readonly id: number;
  #lastKey = 0;
  /** The version in the project that the next save follows. */
  #version = 0;
  /** The state before each change, the latest last. `field` names what a run of typing has changed. */
  #undoStack = $state.raw<readonly (Pick<ReportDraft, 'settings' | 'entries' | 'removed'> & { field?: string })[]>([]);

  constructor(id: number, stored: Responses['report.read']) {
    super(getDocumentKey(id));
    this.id = id;
    this.#load(stored);
  }

  get canUndo(): boolean {
    return this.#undoStack.length > 0;
  }

  get hasConflict(): boolean {
    return this.failure?.code === 'save-conflict';
  }

  get composition(): Composition {
    return { ...this.settings, items: this.entries.map(({ item }) => item) };
  }

  indexOf(key: number | undefined): number {
    return this.entries.findIndex((entry) => entry.key === key);
  }

  set(changes: Partial<Settings>): void {
    this.#recordUndo(`settings ${Object.keys(changes)[0]}`);
    this.settings = { ...this.settings, ...changes };
    void this.save();
  }

  add(items: readonly ReportItem[]): void {
    const added = items.map((item) => ({ key: ++this.#lastKey, item }));
    const index = this.indexOf(this.current) + 1 || this.entries.length;
    this.current = this.#lastKey;
    this.#recordUndo();
    this.#setEntries(this.entries.toSpliced(index, 0, ...added));
  }

  /** A field that is set to undefined is dropped. */
  edit(key: number, changes: Partial<ReportItem>): void {
    const index = this.indexOf(key);
    const fields = Object.entries({ ...this.entries[index].item, ...changes }).filter(
      ([, value]) => value !== undefined,
    );
    this.#recordUndo(`${key} ${Object.keys(changes)[0]}`);
    this.#setEntries(this.entries.with(index, { key, item: Object.fromEntries(fields) as ReportItem }));
  }

  move(key: number, to: number): void {
    const from = this.indexOf(key);
    if (to < 0 || to >= this.entries.length || to === from) return;
    this.#recordUndo();
    this.#setEntries(this.entries.toSpliced(from, 1).toSpliced(to, 0, this.entries[from]));
  }

  remove(key: number): void {
    const index = this.indexOf(key);
    this.#recordUndo();
    this.removed = [...this.removed, { entry: this.entries[index], index }];
    this.#setEntries(this.entries.toSpliced(index, 1));
    this.current = (this.entries[index] ?? this.entries.at(-1))?.key;
  }

  restoreRemoved(): void {
    const last = this.removed.at(-1);
    if (!last) return;
    this.#recordUndo();
    this.removed = this.removed.slice(0, -1);
    this.current = last.entry.key;
    this.#setEntries(this.entries.toSpliced(last.index, 0, last.entry));
  }

  undo(): void {
    const before = this.#undoStack.at(-1);
    if (!before) return;
    this.#undoStack = this.#undoStack.slice(0, -1);
    [this.settings, this.removed] = [before.settings, before.removed];
    this.#setEntries(before.entries);
  }

  /** Shows what has been saved elsewhere, if `version` is newer and nothing is unsaved here. */
  async followVersion(version: number): Promise<void> {
    if (!this.isSaved || version <= this.#version) return;
    const stored = await call('report.read', { id: this.id });
    if (this.isSaved && stored.version > this.#version) this.#load(stored);
  }

  /** Drops the unsaved changes for the project's version. */
  async reload(): Promise<void> {
    this.#load(await call('report.read', { id: this.id }));
  }

  /** Saves the unsaved changes in a duplicate of the report, and shows the project's version here. */
  async saveAsCopy(name: string): Promise<void> {
    const item = await call('item.duplicate', { item: { kind: 'report', name } });
    await app.refresh();
    const copy = item.kind === 'report' ? app.findReport(item.name) : undefined;
    if (!copy) return;
    await call('report.save', { id: copy.id, composition: this.composition, baseVersion: copy.version });
    await this.reload();
  }

  protected async write(): Promise<void> {
    const { id, composition } = this;
    this.#version = (await call('report.save', { id, composition, baseVersion: this.#version })).version;
  }

  #load({ composition: { items, ...settings }, version }: Responses['report.read']): void {
    this.settings = settings;
    this.entries = items.map((item) => ({ key: ++this.#lastKey, item }));
    [this.#version, this.#undoStack, this.removed] = [version, [], []];
    this.markSaved();
  }

  /** Successive changes of one `field` are one undo step. */
  #recordUndo(field?: string): void {
    const { settings, entries, removed } = this;
    if (field === undefined || field !== this.#undoStack.at(-1)?.field)
      this.#undoStack = [...this.#undoStack, { settings, entries, removed, field }];
  }

  #setEntries(entries: readonly Entry[]): void {
    this.entries = entries;
    void this.save();
  }
}

/** The report whose export awaits confirmation, and the number of its items that need checking. */
export const pendingExport = new (class {
  report = $state.raw<{ readonly id: number; readonly count: number }>();
})();

export async function openReportDraft(id: number): Promise<ReportDraft> {
  const pending = findPendingDocument(getDocumentKey(id));
  return pending instanceof ReportDraft ? pending : new ReportDraft(id, await call('report.read', { id }));
}
