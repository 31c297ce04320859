import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { Application } from '../../../src-main/application/application.ts';
import { nodeLauncher } from '../../../src-main/application/installation.ts';
import { pack, unpack } from '../../../src-main/contract/codec.ts';
import { startBrowserHost } from '../../../src-main/hosts/browser/server.ts';
import { Project } from '../../../src-main/project/project.ts';
import { createTempDirectory } from '../../support/cli.ts';

/** Every request goes to the loopback server started here; only its headers and path vary. */
async function startHost() {
  const host = await startBrowserHost(new Application({ launcher: nodeLauncher, home: createTempDirectory() }));
  onTestFinished(() => host.close());
  const { hostname, port, pathname } = new URL(host.url);
  async function send(path: string, body?: Uint8Array, headers = {}) {
    const [response] = await once(
      request({ hostname, port, path, headers, method: body ? 'POST' : 'GET' }).end(body),
      'response',
    );
    return { status: response.statusCode, body: await buffer(response) };
  }
  const call = async (operation: string, body: unknown) =>
    unpack<any>((await send(`${pathname}call`, pack({ operation, request: body }))).body);
  return { hostname, base: pathname, send, call };
}

test('it listens on loopback, and requires the token, its own Host and its own Origin', async () => {
  const { hostname, base, send } = await startHost();
  const state = pack({ operation: 'app.state', request: {} });

  expect(hostname).toBe('127.0.0.1');
  expect((await send(`${base}call`, state)).status).toBe(200);
  for (const path of ['/call', '//call', '/upload/1', `/${'x'.repeat(32)}/call`])
    expect((await send(path, state)).status).toBe(403);
  expect((await send('/')).status).toBe(403);
  expect((await send(`${base}call`, state, { host: 'other.example' })).status).toBe(403);
  expect((await send(`${base}call`, state, { origin: 'http://other.example' })).status).toBe(403);
  expect((await send(`${base}call`, Uint8Array.of(0xc1))).status).toBe(400);
  for (const path of ['../main/cli.js', 'assets/../../main/cli.js', '..%2fmain%2fcli.js'])
    expect((await send(base + path)).status).toBe(404);
});

test('the page can name no file that the user did not choose, and every message is checked', async () => {
  const { call } = await startHost();
  const elsewhere = join(createTempDirectory(), 'private.hindcast');
  Project.open(elsewhere, { create: true }).close();
  const getFailureCode = async (operation: string, body: unknown) => (await call(operation, body)).failure.code;

  expect(await getFailureCode('project.open', { path: elsewhere })).toBe('unknown-project');
  const { project, projectsDirectory } = (await call('project.create', { name: '../outside', example: false })).value;
  expect(project.path).toBe(join(projectsDirectory, '---outside.hindcast'));
  expect(
    await getFailureCode('dataset.read', {
      name: join(import.meta.dirname, '../../../examples/data/sw-observables.csv'),
    }),
  ).toBe('no-such-dataset');
  expect(await getFailureCode('dataset.read', { name: 'example:../data/sw-observables' })).toBe('no-such-example');
  expect(await getFailureCode('run.cancel', { id: 'one' })).toBe('invalid-option');
  expect(await getFailureCode('constructor', {})).toBe('no-such-operation');
});
