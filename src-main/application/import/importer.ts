import { Worker } from 'node:worker_threads';
import { fromFailure } from '../../contract/errors.ts';
import type { ImportPreview } from '../../contract/import-settings.ts';
import type { DatasetSummary } from '../../contract/project.ts';
import type { ImportChoices, ImportComparison } from '../../contract/upload-operations.ts';
import { toOutOfMemoryError } from '../../formats/import-context.ts';
import type { FromImporter, ImporterData, ImporterRequest } from './importer-entry.ts';
import { importerEntry } from '../installation.ts';

/**
 * Reads an upload on a worker thread, which holds the data until they are saved. Stopping the thread frees its memory.
 */
export class Importer {
  /** Resolves to null if the thread is stopped first. */
  readonly preview: Promise<ImportPreview | null>;
  readonly #thread: Worker;
  #pendingRequest: PromiseWithResolvers<DatasetSummary | ImportComparison> | undefined;
  #hasCrashed = false;

  constructor(workerData: ImporterData, onProgress: (fraction: number) => void) {
    const pendingPreview = Promise.withResolvers<ImportPreview | null>();
    this.preview = pendingPreview.promise;
    // Cell objects are garbage after their row, so a larger young generation would cost memory and save no time.
    const resourceLimits = { maxYoungGenerationSizeMb: 12 };
    this.#thread = new Worker(importerEntry, { workerData, resourceLimits, execArgv: [] });
    this.#thread.on('message', (message: FromImporter) => {
      if (message.type === 'progress') return onProgress(message.fraction);
      // An idle thread must not keep the process alive.
      this.#thread.unref();
      if (message.type === 'read') pendingPreview.resolve(message.preview);
      else if (message.reply.ok) this.#pendingRequest?.resolve(message.reply.value);
      else this.#pendingRequest?.reject(fromFailure(message.reply.failure));
    });
    this.#thread.on('error', (error: Error) => {
      this.#hasCrashed = true;
      for (const pending of [pendingPreview, this.#pendingRequest]) pending?.reject(toOutOfMemoryError(error) ?? error);
    });
    this.#thread.on('exit', () => {
      pendingPreview.resolve(null);
      this.#pendingRequest?.reject(new Error('The importer thread exited before it replied.'));
    });
  }

  get hasCrashed(): boolean {
    return this.#hasCrashed;
  }

  /** Call this or `save` only after a preview that succeeded, and one at a time. */
  compare(path: string, choices: ImportChoices): Promise<ImportComparison> {
    return this.#send({ action: 'compare', path, choices }) as Promise<ImportComparison>;
  }

  save(path: string, choices: ImportChoices): Promise<DatasetSummary> {
    return this.#send({ action: 'save', path, choices }) as Promise<DatasetSummary>;
  }

  #send(request: ImporterRequest): Promise<DatasetSummary | ImportComparison> {
    this.#pendingRequest = Promise.withResolvers();
    this.#thread.ref();
    this.#thread.postMessage(request);
    return this.#pendingRequest.promise;
  }

  async stop(): Promise<void> {
    await this.#thread.terminate();
  }
}
