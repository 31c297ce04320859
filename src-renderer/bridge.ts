import { pack, unpack } from '../src-main/contract/codec.ts';
import { AnalysisError, fromFailure } from '../src-main/contract/errors.ts';
import type { AppEvent, Bridge, Operation, Reply, Request, Responses } from '../src-main/contract/operations.ts';

function throwHostGone(): never {
  throw new AnalysisError({
    code: 'host-gone',
    message:
      'The Hindcast process that serves this page is no longer running. All completed work is saved in the project.',
    remedy: 'Start Hindcast again, and use the page that it opens.',
  });
}

/** Reads the body in chunks: `arrayBuffer` would assemble a long response in one step and block the page. */
async function readBody({ body, headers }: Response): Promise<Uint8Array> {
  // Content-Length is only a hint: a proxy may have compressed or changed the response.
  let [bytes, length] = [new Uint8Array(Number(headers.get('content-length'))), 0];
  const reader = body?.getReader();
  for (let chunk; (chunk = (await reader?.read())?.value); length += chunk.length) {
    if (length + chunk.length > bytes.length)
      bytes = new Uint8Array(bytes.buffer.transfer(2 * (length + chunk.length)));
    bytes.set(chunk, length);
  }
  return bytes.subarray(0, length);
}

async function postRequest(path: string, body: BodyInit): Promise<Reply> {
  const response = await fetch(path, { method: 'POST', body }).catch(throwHostGone);
  if (!response.ok) throwHostGone();
  return unpack<Reply>(await readBody(response));
}

const browserBridge: Bridge = {
  async call(operation, request) {
    // `structuredClone` throws on the same values as Electron's bridge, such as a `$state` proxy.
    return postRequest('call', pack(structuredClone({ operation, request })) as Uint8Array<ArrayBuffer>);
  },
  subscribe(listener) {
    const source = new EventSource('events');
    source.onmessage = ({ data }: MessageEvent<string>) => listener(JSON.parse(data) as AppEvent);
    // Events before the stream opened were missed, so refresh. On an error, a refresh detects whether the host has
    // exited.
    source.onopen = () => {
      const refresh = (): void => listener({ type: 'state-changed' });
      refresh();
      source.addEventListener('error', refresh, { once: true });
    };
  },
};

const bridge = (window as { hindcast?: Bridge }).hindcast ?? browserBridge;

export const { desktop } = bridge;

export function unwrapReply<T>(reply: Reply<T>): T {
  if (!reply.ok) throw fromFailure(reply.failure);
  return reply.value;
}

const callListeners: ((operation: Operation) => unknown)[] = [];

/** Calls `listener` before each request is sent. */
export function watchCalls(listener: (operation: Operation) => unknown): void {
  callListeners.push(listener);
}

/** Calls an operation of the application. Pass plain data: take `$state.snapshot` first. */
export async function call<O extends Operation>(operation: O, request: Request<O>): Promise<Responses[O]> {
  for (const listener of callListeners) listener(operation);
  return unwrapReply(await bridge.call(operation, request)) as Responses[O];
}

/** As `upload.append`. A browser streams the chunk from disk, so the page never holds it in memory. */
export async function appendToUpload(upload: number, chunk: Blob): Promise<void> {
  if (bridge === browserBridge) unwrapReply(await postRequest(`upload/${upload}`, chunk));
  else await call('upload.append', { upload, bytes: new Uint8Array(await chunk.arrayBuffer()) });
}

export function subscribe(listener: (event: AppEvent) => void): void {
  bridge.subscribe(listener);
}
