import { parentPort, Worker } from 'node:worker_threads';
import { fromFailure, toFailure } from '../contract/errors.ts';
import type { Reply } from '../contract/operations.ts';

/** A `Uint8Array` of this size is moved to the other thread instead of being copied, so its sender loses it. */
const minTransferBytes = 2 ** 22;

function listTransferableBuffers(value: unknown, depth = 3): ArrayBuffer[] {
  if (value instanceof Uint8Array) {
    const { buffer, byteLength } = value;
    return buffer instanceof ArrayBuffer && byteLength === buffer.byteLength && byteLength >= minTransferBytes
      ? [buffer]
      : [];
  }
  if (depth === 0 || typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return [];
  return Object.values(value).flatMap((part) => listTransferableBuffers(part, depth - 1));
}

/** For the entry of a `RequestThread`: answers its messages one at a time, in order. */
export function serveRequests<Message>(handleMessage: (message: Message) => unknown): void {
  async function sendReply(message: Message): Promise<void> {
    try {
      const value = await handleMessage(message);
      parentPort?.postMessage({ ok: true, value } satisfies Reply, listTransferableBuffers(value));
    } catch (error) {
      parentPort?.postMessage({ ok: false, failure: toFailure(error) } satisfies Reply);
    }
  }
  let lastReply = Promise.resolve();
  parentPort?.on('message', (message: Message) => void (lastReply = lastReply.then(() => sendReply(message))));
}

/**
 * A worker thread that answers each message with a `Reply`, in order. It starts with the first request, and does not
 * keep the process alive while it is idle.
 */
export class RequestThread<Message> {
  readonly #entry: string;
  readonly #pendingRequests: PromiseWithResolvers<unknown>[] = [];
  #worker: Worker | undefined;

  constructor(entry: string) {
    this.#entry = entry;
  }

  request<Response>(message: Message): Promise<Response> {
    const request = Promise.withResolvers<unknown>();
    this.#worker ??= this.#startWorker();
    this.#worker.postMessage(message, listTransferableBuffers(message));
    this.#worker.ref();
    this.#pendingRequests.push(request);
    return request.promise as Promise<Response>;
  }

  /** Ends the thread, and rejects the pending requests with `error`. The next request starts another. */
  async stop(error: unknown): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    for (const request of this.#pendingRequests.splice(0)) request.reject(error);
    await worker?.terminate();
  }

  #startWorker(): Worker {
    const worker = new Worker(this.#entry, { execArgv: [] });
    worker.on('message', (reply: Reply) => {
      if (worker !== this.#worker) return;
      const request = this.#pendingRequests.shift();
      if (this.#pendingRequests.length === 0) worker.unref();
      if (reply.ok) request?.resolve(reply.value);
      else request?.reject(fromFailure(reply.failure));
    });
    worker.on('error', (error) => void (worker === this.#worker && this.stop(error)));
    return worker;
  }
}
