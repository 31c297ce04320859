/** Documents whose every change is sent to the project at once: reports, and the unsaved text of models. */
import { toFailure, type Failure } from '../../src-main/contract/errors.ts';
import { PerProject } from './per-project.ts';

const pendingByProject = new PerProject<Record<string, AutosavedDocument | undefined>>();

/** By key, the documents with changes that the open project does not hold yet. They outlive their screens. */
function getPendingDocuments(): Record<string, AutosavedDocument | undefined> {
  return pendingByProject.getOrCreate('documents', () => ({}));
}

export abstract class AutosavedDocument {
  isSaved = $state(true);
  failure = $state.raw<Failure>();
  readonly #key: string;
  readonly #pending = getPendingDocuments();
  #changeCount = 0;
  #saving: Promise<void> | undefined;

  constructor(key: string) {
    this.#key = key;
  }

  /** Sends the present state to the host. */
  protected abstract write(): Promise<void>;

  /** One request at a time, so that they land in order. Changes made meanwhile go in the next. Never rejects. */
  save(): Promise<void> {
    this.#changeCount++;
    this.isSaved = false;
    this.#pending[this.#key] = this;
    return (this.#saving ??= this.#writeUntilSaved());
  }

  /** Resolves once every change has been stored, or has failed to be. */
  async flush(): Promise<void> {
    if (!this.isSaved) await (this.#saving ?? this.save());
  }

  protected markSaved(): void {
    this.isSaved = true;
    this.failure = this.#pending[this.#key] = undefined;
  }

  async #writeUntilSaved(): Promise<void> {
    try {
      for (let written = 0; written !== this.#changeCount;) {
        written = this.#changeCount;
        await this.write();
      }
      this.markSaved();
    } catch (error) {
      this.failure = toFailure(error);
    } finally {
      this.#saving = undefined;
    }
  }
}

export function findPendingDocument(key: string): AutosavedDocument | undefined {
  return getPendingDocuments()[key];
}

export function hasPendingDocuments(): boolean {
  return Object.values(getPendingDocuments()).some(Boolean);
}

/** Resolves to whether the project has every change. */
export async function savePendingDocuments(): Promise<boolean> {
  await Promise.all(Object.values(getPendingDocuments()).map((document) => document?.flush()));
  return !hasPendingDocuments();
}
