import { AnalysisError } from '../../contract/errors.ts';
import { DatasetViewCache } from '../datasets/view-cache.ts';
import type { InputContext } from '../input-context.ts';
import { offloadEntry } from '../installation.ts';
import { RequestThread } from '../request-thread.ts';
import type { WriteLock } from '../write-lock.ts';
import type { OffloadMessage } from './offload-entry.ts';
import {
  offloadedOperations,
  viewOperations,
  type OffloadContext,
  type OffloadedName,
  type OffloadedRequest,
  type OffloadedResponse,
} from './operations.ts';

/** A frame up to this size is loaded, changed and saved in less time than a thread takes to start. */
const maxInlineBytes = 2_000_000;

/**
 * Runs the operations of operations.ts so that the main thread keeps answering: on a thread if the project holds a large
 * frame, and otherwise directly. The threads share the file with the main thread through SQLite's own locks.
 */
export class Offloader {
  readonly #context: OffloadContext;
  readonly #writeLock: WriteLock | undefined;
  readonly #viewThread = new RequestThread<OffloadMessage>(offloadEntry);
  readonly #workThread = new RequestThread<OffloadMessage>(offloadEntry);
  readonly #pendingCalls = new Set<Promise<unknown>>();
  #isClosed = false;

  /** @param writeLock Undefined where nothing else needs the main thread, as on the command line: no thread is used. */
  constructor({ project, resolver }: InputContext, writeLock: WriteLock | undefined) {
    this.#context = { project, resolver, viewCache: new DatasetViewCache({ project, resolver }), isThread: false };
    this.#writeLock = writeLock;
  }

  /** Whether `call` uses a thread. */
  get isActive(): boolean {
    return this.#writeLock !== undefined && this.#context.project.datasets.getMaxByteCount() > maxInlineBytes;
  }

  /** @param options.forceThread For an operation whose cost grows with the whole project. */
  call<Name extends OffloadedName>(
    name: Name,
    request: OffloadedRequest<Name>,
    { forceThread = false } = {},
  ): Promise<OffloadedResponse<Name>> {
    if (!this.#writeLock) return this.#start(name, request, false);
    return this.#writeLock.runWhenFree(() => this.#start(name, request, forceThread || this.isActive));
  }

  /** For an operation that keeps the file locked for long. The caller must hold the write lock. */
  callExclusively<Name extends OffloadedName>(
    name: Name,
    request: OffloadedRequest<Name>,
  ): Promise<OffloadedResponse<Name>> {
    return this.#start(name, request, this.#writeLock !== undefined);
  }

  /** Resolves once the calls that have started have settled. */
  async waitForCalls(): Promise<void> {
    await Promise.allSettled(this.#pendingCalls);
  }

  /** Frees the memory of idle threads, and so of the dataset in view. */
  releaseMemory(): void {
    if (this.#pendingCalls.size === 0) void this.#stopThreads();
  }

  /** Rejects the pending calls. Resolves once the threads have closed the file. */
  close(): Promise<void> {
    this.#isClosed = true;
    return this.#stopThreads();
  }

  #start<Name extends OffloadedName>(
    name: Name,
    request: OffloadedRequest<Name>,
    usesThread: boolean,
  ): Promise<OffloadedResponse<Name>> {
    const execute = async (): Promise<unknown> => {
      if (this.#isClosed) throw createClosedProjectError();
      if (!usesThread) return offloadedOperations[name](this.#context, request as never);
      const thread = name in viewOperations ? this.#viewThread : this.#workThread;
      return thread.request({ path: this.#context.project.path, name, request });
    };
    const call = execute().finally(() => this.#pendingCalls.delete(call));
    this.#pendingCalls.add(call);
    return call as Promise<OffloadedResponse<Name>>;
  }

  async #stopThreads(): Promise<void> {
    await Promise.all([this.#viewThread, this.#workThread].map((thread) => thread.stop(createClosedProjectError())));
  }
}

export function createClosedProjectError(): AnalysisError {
  return new AnalysisError({ code: 'no-project', message: 'The project was closed.', remedy: 'Open it again.' });
}
