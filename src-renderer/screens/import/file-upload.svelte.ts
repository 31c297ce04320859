import { AnalysisError, toFailure } from '../../../src-main/contract/errors.ts';
import type { ImportPreview, ImportSettings } from '../../../src-main/contract/import-settings.ts';
import type { DatasetSummary } from '../../../src-main/contract/project.ts';
import type { ImportChoices, ImportComparison } from '../../../src-main/contract/upload-operations.ts';
import { appendToUpload, call } from '../../bridge.ts';
import { app } from '../../state/app.svelte.ts';
import { notices } from '../../state/notices.svelte.ts';
import { checkFileSize } from '../../state/projects.ts';

/** Small enough to be copied within a frame. */
const chunkBytes = 8_000_000;

/** The fraction of the progress bar used by the upload. Parsing uses the rest. */
const uploadProgressFraction = 0.2;

/** A file in the import dialog. It is uploaded once, in chunks. */
export class FileUpload {
  readonly #file: File;
  /** Resolves once the whole file has been sent. */
  readonly #upload: Promise<number>;
  #isDiscarded = false;
  #lastRequestId = 0;
  #stage = $state<'sending' | 'reading' | 'saving'>();
  #sent = $state(0);

  constructor(file: File) {
    this.#file = file;
    this.#upload = this.#send();
  }

  /** What is being done with the file. `fraction` is left out where it cannot be known. */
  get activity(): { readonly label: string; readonly fraction?: number } | undefined {
    if (this.#stage === 'saving') return { label: 'Saving it in the project…' };
    const read = this.#stage === 'reading' ? (app.uploadProgress?.fraction ?? 0) : 0;
    const fraction =
      (uploadProgressFraction * this.#sent) / Math.max(1, this.#file.size) + (1 - uploadProgressFraction) * read;
    return this.#stage && { label: 'Reading the file…', fraction };
  }

  /** Undefined if other settings have been asked for meanwhile. */
  async preview(settings: ImportSettings): Promise<ImportPreview | undefined> {
    const requestId = ++this.#lastRequestId;
    try {
      const upload = await this.#upload;
      if (requestId < this.#lastRequestId || this.#isDiscarded) return undefined;
      [this.#stage, app.uploadProgress] = ['reading', undefined];
      return (await call('upload.preview', { upload, settings })) ?? undefined;
    } finally {
      if (requestId === this.#lastRequestId) this.#stage = undefined;
    }
  }

  /** Null if other settings have been previewed meanwhile. */
  async compare(choices: ImportChoices): Promise<ImportComparison | null> {
    return call('upload.compare', { upload: await this.#upload, ...choices });
  }

  async import(choices: ImportChoices): Promise<DatasetSummary> {
    this.#stage = 'saving';
    try {
      return await call('upload.import', { upload: await this.#upload, ...choices });
    } catch (error) {
      // The dialog that would show it has been closed.
      if (this.#isDiscarded) notices.showFailure(toFailure(error));
      throw error;
    } finally {
      this.#stage = undefined;
    }
  }

  /** Stops the sending or the reading. An import that has begun is finished. */
  discard(): void {
    this.#isDiscarded = true;
    // The next upload discards this one anyway, so a failure here is ignored.
    this.#upload.then((upload) => call('upload.discard', { upload })).catch(() => undefined);
  }

  async #send(): Promise<number> {
    const file = this.#file;
    checkFileSize(file);
    this.#stage = 'sending';
    const { upload } = await call('upload.begin', { name: file.name });
    for (let start = 0; start < file.size && !this.#isDiscarded; start += chunkBytes) {
      const chunk = file.slice(start, start + chunkBytes);
      await appendToUpload(upload, chunk).catch(async (error: unknown) => {
        // A browser gives the same error for an unreadable file as for a host that has exited.
        await chunk.arrayBuffer().catch(() => this.#throwUnreadableError());
        throw error;
      });
      this.#sent = start + chunk.size;
    }
    return upload;
  }

  #throwUnreadableError(): never {
    throw new AnalysisError({
      code: 'cannot-read',
      message: `Cannot read ${this.#file.name}: it was changed or moved after it was chosen, or its drive did not respond.`,
      remedy: 'Choose it again.',
    });
  }
}
