/**
 * The real electron-builder lays out the Linux application, outside this checkout, with this Node in the place of
 * Electron's binary. Nothing is downloaded, and what then runs has only the files that an installer would hold.
 */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { build, Platform } from 'electron-builder';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { getInstalledPath } from '../../src-main/application/installation.ts';
import { pack, unpack } from '../../src-main/contract/codec.ts';
import { buildNumberedCsv } from '../e2e/support/files.ts';
import { runCompetition } from './shipped.ts';

describe.runIf(process.platform === 'linux')('the files of an installer', () => {
  const directory = mkdtempSync(join(tmpdir(), 'hindcast package '));
  const unpacked = join(directory, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`);
  const app = join(unpacked, 'resources/app');
  const link = join(directory, 'hindcast');
  const runNode = (script: string) =>
    execFileSync(join(unpacked, 'hindcast-desktop'), ['--input-type=module', '-e', script], {
      cwd: app,
      encoding: 'utf8',
    });

  beforeAll(async () => {
    const electronDist = join(directory, 'stand-in');
    mkdirSync(electronDist);
    copyFileSync(process.execPath, join(electronDist, 'electron'));
    const { default: configuration } = await import('../../electron.config.ts');
    await build({
      projectDir: getInstalledPath(),
      targets: Platform.LINUX.createTarget('dir'),
      config: { ...configuration, electronDist, electronFuses: null, directories: { output: directory } },
    });
    symlinkSync(join(unpacked, 'resources/bin/hindcast'), link);
  });
  afterAll(() => rmSync(directory, { recursive: true }));

  test('hold one system’s addons, the licences, and no source or package that is bundled already', () => {
    const files = readdirSync(app, { recursive: true, encoding: 'utf8' });
    expect(
      files.filter((file) => /^(src-main\/.*\.ts|test|node_modules\/(node|zod|@stdlib|electron))$/.test(file)),
    ).toEqual([]);
    expect(files.filter((file) => /prebuilds\/./.test(file))).toHaveLength(1);
    const licences = readFileSync(join(app, 'dist/licences.txt'), 'utf8');
    for (const name of ['svelte', 'katex', 'chart.js', 'zod', '@e965/xlsx', 'source-sans'])
      expect(licences).toContain(`\n${name} `);
    expect(licences).toContain('TERMS AND CONDITIONS FOR USE');
    console.log(execFileSync('du', ['-sh', app], { encoding: 'utf8' }), `${files.length} files and folders`);
  });

  test('run a competition to a PDF, through a link to the command line', async () => {
    expect(await runCompetition(link, directory)).toContain('RMSE');

    const host = spawn(link, ['open', 'race.hindcast', '--browser', '--no-launch'], {
      cwd: directory,
      env: { ...process.env, HINDCAST_HOME: directory },
    });
    const exited = once(host, 'exit');
    onTestFinished(async () => void (host.kill(), await exited));
    const [url] = await once(createInterface(host.stdout), 'line');
    async function call(operation: string, request: object) {
      const body = pack({ operation, request }) as Uint8Array<ArrayBuffer>;
      const reply = unpack<any>(await (await fetch(`${url}call`, { method: 'POST', body })).bytes());
      expect(reply.failure).toBeUndefined();
      return reply.value;
    }
    // The window typesets, and reads files, on threads that have bundles of their own.
    expect(Buffer.from((await call('report.pdf', {})).bytes.slice(0, 5)).toString()).toBe('%PDF-');
    const { upload } = await call('upload.begin', { name: 'big.csv' });
    await call('upload.append', { upload, bytes: Buffer.from(buildNumberedCsv(2000, 30)) });
    expect((await call('upload.import', { upload })).rows).toBe(2000);
    expect((await call('app.licences', {})).text).toContain('KaTeX');
    expect((await call('project.create', { name: 'Example', example: true })).project.runs).not.toEqual([]);
    for (const asset of ['', ...readdirSync(join(app, 'dist/page/assets')).map((name) => `assets/${name}`)])
      expect([asset, (await fetch(url + asset)).status]).toEqual([asset, 200]);
  });

  test('load the entry of every thread', () => {
    const entries = readdirSync(join(app, 'dist/main')).filter((name) => /^(?!cli|worker).*\.js$/.test(name));
    expect(entries).toEqual(expect.arrayContaining(['importer.js', 'preview.js', 'typesetter.js']));
    const output = runNode(`
      import { once } from 'node:events';
      import { pathToFileURL } from 'node:url';
      import { Worker } from 'node:worker_threads';
      for (const name of ${JSON.stringify(entries)}) {
        const script = 'import(require("node:worker_threads").workerData).then(() => process.exit())';
        const workerData = pathToFileURL('dist/main/' + name).href;
        await once(new Worker(script, { eval: true, execArgv: [], workerData }), 'exit');
        console.log(name);
      }`);
    expect(output.trim().split('\n')).toEqual(entries);
  });

  test('load Electron’s entry, which finishes without waiting for ready', () => {
    const standIn = `export default {
      app: { requestSingleInstanceLock: () => true, whenReady: () => new Promise(() => {}), on: console.log.bind(0, '%s') },
      protocol: { registerSchemesAsPrivileged() {} },
    }`;
    const output = runNode(`
      import { readFileSync } from 'node:fs';
      import { registerHooks } from 'node:module';
      const url = 'data:text/javascript,' + encodeURIComponent(${JSON.stringify(standIn)});
      registerHooks({ resolve: (name, from, next) => (name === 'electron' ? { url, shortCircuit: true } : next(name, from)) });
      await import('./' + JSON.parse(readFileSync('package.json')).main);
      await import('open');
      console.log('finished');`);
    expect(output).toMatch(/open-file[^]*finished/);
  });

  test('have a preload that is one CommonJS file needing only Electron', () => {
    const preload = readFileSync(join(app, 'dist/electron/preload.cjs'), 'utf8');
    expect(preload.match(/require\([^)]*\)|^import /gm)).toEqual(['require("electron")']);
  });
});
