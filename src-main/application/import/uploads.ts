import { randomUUID } from 'node:crypto';
import { close, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual, promisify } from 'node:util';
import { AnalysisError, fromFailure } from '../../contract/errors.ts';
import type { ImportSettings } from '../../contract/import-settings.ts';
import { checkLimit } from '../../contract/limits.ts';
import type { AppEvent } from '../../contract/operations.ts';
import type { UploadOperation } from '../../contract/upload-operations.ts';
import { translateFileErrors } from '../../formats/disk.ts';
import { Importer } from './importer.ts';
import type { Handlers } from '../handlers.ts';

/**
 * An uploaded file. Its bytes are held in an unlinked temporary file, so that none is left even if the process is
 * killed.
 */
class Upload {
  readonly id: number;
  readonly #name: string;
  readonly #descriptor: number;
  #size = 0;
  #current: { readonly settings: ImportSettings; readonly size: number; readonly importer: Importer } | undefined;
  #stopped: Promise<unknown> = Promise.resolve();

  constructor(id: number, name: string) {
    this.id = id;
    this.#name = name;
    const path = join(tmpdir(), `hindcast-${randomUUID()}`);
    this.#descriptor = translateFileErrors('write', tmpdir(), () => openSync(path, 'wx+', 0o600));
    rmSync(path);
  }

  append(bytes: Uint8Array): void {
    checkLimit('fileBytes', this.#size + bytes.length, 'Export only what you need.');
    translateFileErrors('write', tmpdir(), () => writeFileSync(this.#descriptor, bytes));
    this.#size += bytes.length;
  }

  /** Returns the current importer if it has these settings; otherwise stops it and starts another. */
  getImporter(settings: ImportSettings, onProgress: (fraction: number) => void): Importer {
    const [last, size] = [this.#current, this.#size];
    if (last?.size === size && isDeepStrictEqual(last.settings, settings) && !last.importer.hasCrashed)
      return last.importer;
    this.#stop();
    const importer = new Importer({ name: this.#name, descriptor: this.#descriptor, size, settings }, onProgress);
    this.#current = { settings, size, importer };
    return importer;
  }

  isReadWith(settings: ImportSettings): boolean {
    return isDeepStrictEqual(this.#current?.settings, settings);
  }

  isReadBy(importer: Importer): boolean {
    return this.#current?.importer === importer;
  }

  async discard(): Promise<void> {
    this.#stop();
    await this.#stopped;
    // Closed asynchronously, since freeing a large file is slow.
    await promisify(close)(this.#descriptor);
  }

  #stop(): void {
    this.#stopped = Promise.all([this.#stopped, this.#current?.importer.stop()]);
    this.#current = undefined;
  }
}

function createNoSuchUploadError(id: number): AnalysisError {
  return new AnalysisError({
    code: 'no-such-upload',
    message: `Upload ${id} was discarded, or replaced by another import.`,
    remedy: 'Choose the file again.',
  });
}

interface UploadHandlerContext {
  /** Drops the cached datasets, to make room for a file. */
  releaseMemory(): void;
  /** Gives `work` exclusive access to the open project's file. */
  withExclusiveAccess<T>(work: (path: string) => Promise<T>): Promise<T>;
  notify(event: AppEvent): void;
}

export function createUploadHandlers({
  releaseMemory,
  withExclusiveAccess,
  notify,
}: UploadHandlerContext): Handlers<UploadOperation> {
  let current: Upload | undefined;
  let uploadCount = 0;

  function getUpload(id: number): Upload {
    if (current?.id === id) return current;
    throw createNoSuchUploadError(id);
  }
  const getImporter = (upload: number, settings: ImportSettings = {}): Importer =>
    getUpload(upload).getImporter(settings, (fraction) => notify({ type: 'upload-progress', upload, fraction }));

  async function discardUpload(id: number): Promise<null> {
    if (current?.id !== id) return null;
    const discarded = current;
    current = undefined;
    await discarded.discard();
    return null;
  }

  /** Waits until the upload has been read with `settings`, then gives its thread exclusive access to the project. */
  async function withReadFile<T>(
    upload: number,
    settings: ImportSettings | undefined,
    work: (importer: Importer, path: string) => Promise<T>,
  ): Promise<T> {
    const importer = getImporter(upload, settings);
    const outcome = (await importer.preview)?.outcome;
    if (outcome?.ok === false) throw fromFailure(outcome.failure);
    return withExclusiveAccess(async (path) => {
      if (!getUpload(upload).isReadBy(importer)) throw createNoSuchUploadError(upload);
      return work(importer, path);
    });
  }

  return {
    async 'upload.begin'({ name }) {
      const discarded = discardUpload(uploadCount);
      const { id } = (current = new Upload(++uploadCount, name));
      releaseMemory();
      await discarded;
      return { upload: id };
    },
    'upload.append'({ upload, bytes }) {
      try {
        getUpload(upload).append(bytes);
        return null;
      } catch (error) {
        // A partial upload must not be imported as if it were complete.
        void discardUpload(upload);
        throw error;
      }
    },
    'upload.preview': ({ upload, settings }) => getImporter(upload, settings).preview,
    'upload.compare'({ upload, ...choices }) {
      // A stale request must not restart the importer with outdated settings.
      if (!getUpload(upload).isReadWith(choices.settings ?? {})) return null;
      return withReadFile(upload, choices.settings, (importer, path) => importer.compare(path, choices));
    },
    async 'upload.import'({ upload, ...choices }) {
      const saved = await withReadFile(upload, choices.settings, async (importer, path) => {
        const summary = await importer.save(path, choices);
        await discardUpload(upload);
        return summary;
      });
      notify({ type: 'state-changed' });
      return saved;
    },
    'upload.discard': ({ upload }) => discardUpload(upload),
  };
}
