import type { Responses } from '../../../src-main/contract/operations.ts';
import { call } from '../../bridge.ts';
import { app } from '../../state/app.svelte.ts';
import { AutosavedDocument, findPendingDocument } from '../../state/autosave.svelte.ts';

interface SavedText {
  readonly text: string;
  readonly version: number;
}

/** The editor ends every line with \n, and opening a file is no change to it. */
const normalizeLineEndings = ({ text, version }: SavedText): SavedText => ({
  version,
  text: text.replace(/\r\n?/g, '\n'),
});

const getDocumentKey = (name: string): string => `model ${name}`;

/** A model's latest version, and the text typed over it, which is stored in the project as a draft. */
export class ModelDocument extends AutosavedDocument {
  readonly name: string;
  saved: SavedText;
  #draft = $state.raw<{ readonly text: string; readonly baseVersion: number }>();
  #draftId: number | undefined;
  #isSavingVersion = $state(false);

  constructor(name: string, { draft, ...saved }: Responses['model.read']) {
    super(getDocumentKey(name));
    this.name = name;
    this.saved = $state.raw(normalizeLineEndings(saved));
    this.#draft = draft;
    this.#draftId = draft?.id;
  }

  get text(): string {
    return this.#draft?.text ?? this.saved.text;
  }

  get isChanged(): boolean {
    return this.#draft !== undefined;
  }

  /** Whether a version has been saved elsewhere since the typing began. */
  get hasConflict(): boolean {
    return this.#draft !== undefined && this.#draft.baseVersion < this.saved.version && !this.#isSavingVersion;
  }

  setText(text: string): void {
    const baseVersion = this.#draft?.baseVersion ?? this.saved.version;
    this.#draft = text === this.saved.text ? undefined : { text, baseVersion };
    void this.save();
  }

  discardChanges(): void {
    this.setText(this.saved.text);
  }

  /** Reads the latest version, if `version` is newer than the one held. Typed text stays. */
  async followVersion(version: number): Promise<void> {
    if (version <= this.saved.version || this.#isSavingVersion) return;
    const latest = await call('model.read', { name: this.name });
    if (latest.version <= this.saved.version) return;
    this.saved = normalizeLineEndings(latest);
    if (this.#draft?.text === this.saved.text) this.discardChanges();
  }

  /**
   * Saves the typed text as the next version.
   * @param overrideConflict Saves it even though it lacks the changes of the latest version.
   */
  async saveVersion({ overrideConflict = false } = {}): Promise<void> {
    if (this.#isSavingVersion) return;
    this.#isSavingVersion = true;
    try {
      await this.flush();
      if (!this.#draft) return;
      const { text } = this.#draft;
      const baseVersion = overrideConflict ? this.saved.version : this.#draft.baseVersion;
      const { version } = await call('model.save', { name: this.name, text, baseVersion, draftId: this.#draftId });
      // What has been typed meanwhile is a draft of the new version.
      const typed = this.text;
      [this.saved, this.#draft] = [{ text, version }, undefined];
      this.setText(typed);
      await app.refresh();
    } finally {
      this.#isSavingVersion = false;
    }
  }

  protected async write(): Promise<void> {
    const [draft, draftId] = [this.#draft, this.#draftId];
    if (draft) {
      const { text, baseVersion } = draft;
      this.#draftId = await call('model.storeDraft', { name: this.name, text, baseVersion, draftId });
    } else if (draftId !== undefined) {
      await call('model.discardDraft', { draftId });
      this.#draftId = undefined;
    }
  }
}

export async function openModelDocument(name: string): Promise<ModelDocument> {
  const pending = findPendingDocument(getDocumentKey(name));
  return pending instanceof ModelDocument ? pending : new ModelDocument(name, await call('model.read', { name }));
}
