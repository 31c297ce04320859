/** Serves the page and the application to one user's browser, on loopback only. */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import type { Application } from '../../application/application.ts';
import { readPageFile, securityHeaders } from '../../application/page-files.ts';
import { pack, unpack } from '../../contract/codec.ts';
import { limits } from '../../contract/limits.ts';
import type { Reply } from '../../contract/operations.ts';

export interface BrowserHost {
  /** Holds the token: whoever has it can use the application. */
  readonly url: string;
  close(): Promise<void>;
}

const maxBodyBytes = limits.fileBytes.max + 1_000_000;

function sendError(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { ...securityHeaders, 'content-type': 'text/plain', connection: 'close' }).end(reason);
}

function isSameSecret(actualToken: string, secret: string): boolean {
  const [a, b] = [Buffer.from(actualToken), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}

function sendReply(response: ServerResponse, reply: Reply): void {
  const body = pack(reply);
  response
    .writeHead(200, { ...securityHeaders, 'content-type': 'application/msgpack', 'content-length': body.length })
    .end(body);
}

async function handleCall(application: Application, request: IncomingMessage, response: ServerResponse): Promise<void> {
  if (!(Number(request.headers['content-length']) <= maxBodyBytes))
    return sendError(response, 413, `Content-Length must be given, and at most ${maxBodyBytes}.`);
  const { operation, request: body } = unpack<{ operation: unknown; request: unknown }>(await buffer(request));
  sendReply(response, await application.call(operation, body));
}

/**
 * Handles `upload.append` with the bytes as the body. After an error the body is still drained, so that the browser
 * receives the reply.
 */
async function appendUpload(application: Application, upload: number, request: IncomingMessage): Promise<Reply> {
  let reply: Reply = { ok: true, value: null };
  for await (const bytes of request) if (reply.ok) reply = await application.call('upload.append', { upload, bytes });
  return reply;
}

function streamEvents(application: Application, response: ServerResponse): void {
  response.writeHead(200, { ...securityHeaders, 'content-type': 'text/event-stream' }).flushHeaders();
  response.on(
    'close',
    application.subscribe((event) => response.write(`data: ${JSON.stringify(event)}\n\n`)),
  );
}

/** Every path starts with a token made for this launch, so the page's relative links carry it. */
export async function startBrowserHost(application: Application, port = 0): Promise<BrowserHost> {
  const token = randomBytes(24).toString('base64url');
  const getAddress = (): string => `127.0.0.1:${(server.address() as AddressInfo).port}`;

  async function reply(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { host, origin } = request.headers;
    if (host !== getAddress()) return sendError(response, 403, 'The Host header is not this server.');
    if (origin !== undefined && origin !== `http://${getAddress()}`)
      return sendError(response, 403, 'The Origin header is not this server.');
    const [, actualToken = '', path = ''] = /^\/([^/?]*)\/([^?]*)/.exec(request.url ?? '') ?? [];
    if (!isSameSecret(actualToken, token))
      return sendError(response, 403, 'Open the whole address that Hindcast printed.');
    if (request.method === 'POST' && path === 'call') return handleCall(application, request, response);
    const [, upload] = /^upload\/(\d+)$/.exec(path) ?? [];
    if (request.method === 'POST' && upload)
      return sendReply(response, await appendUpload(application, Number(upload), request));
    if (request.method === 'GET' && path === 'events') return streamEvents(application, response);
    const file = request.method === 'GET' ? await readPageFile(path) : undefined;
    if (!file) return sendError(response, 404, 'There is no such page.');
    response.writeHead(200, file.headers).end(file.bytes);
  }

  // Importing this module would also load Node's whole HTTP client, at every start of the command line.
  const server = process.getBuiltinModule('node:http').createServer((request, response) => {
    reply(request, response).catch(() => sendError(response, 400, 'The request cannot be decoded.'));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    url: `http://${getAddress()}/${token}/`,
    async close() {
      server.close();
      server.closeAllConnections();
      await application.close();
    },
  };
}
