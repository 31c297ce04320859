import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { Application } from '../../application/application.ts';
import { getInstalledPath, nodeLauncher } from '../../application/installation.ts';
import { readPageFile } from '../../application/page-files.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { startBrowserHost } from '../browser/server.ts';
import { createIntegerParser } from './arguments.ts';
import { createWorkersOption } from './run-commands.ts';

interface OpenFlags {
  browser?: boolean;
  launch: boolean;
  port?: number;
  workers?: number;
}

/** Requiring the `electron` package may download its binary, so the path is resolved in a child process. */
async function findElectronBinary(): Promise<string | undefined> {
  let entry;
  try {
    entry = createRequire(import.meta.url).resolve('electron');
  } catch {
    return undefined;
  }
  const child = spawn(process.execPath, ['-p', 'require(process.argv[1])', entry], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  let output = '';
  child.stdout.on('data', (chunk: Buffer) => (output += chunk.toString()));
  const [status] = (await once(child, 'close')) as [number | null];
  return status === 0 ? output.trim().split('\n').at(-1) : undefined;
}

/** Returns why the window could not be shown, if it could not. */
async function openElectron(project: string | undefined): Promise<string | undefined> {
  // The installed command line runs under the application's own binary, which needs no application directory.
  const isInstalled = process.versions.electron !== undefined;
  const binary = isInstalled ? process.execPath : await findElectronBinary();
  if (!binary) return "Electron's binary is not installed and could not be downloaded";
  const args = [...(isInstalled ? [] : [getInstalledPath()]), ...(project ? [resolve(project)] : [])];
  const child = spawn(binary, args, { stdio: 'inherit', env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined } });
  const [status] = (await once(child, 'exit').catch(() => [null])) as [number | null];
  return status === 0 ? undefined : 'Electron stopped with an error';
}

async function openBrowser(project: string | undefined, { launch, port, workers }: OpenFlags): Promise<void> {
  const application = new Application({ launcher: nodeLauncher, workers });
  if (project) await application.open(project);
  const host = await startBrowserHost(application, port).catch(async (error: unknown) => {
    await application.close();
    throw new AnalysisError({
      code: 'cannot-listen',
      message: `The browser host cannot listen: ${(error as Error).message}.`,
      remedy: 'Choose another --port, or leave it out.',
    });
  });
  const stopped = Promise.race(['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => once(process, signal)));
  console.log(host.url);
  console.error('Hindcast is at the address above, for this computer only. Press Ctrl-C to stop it.');
  if (launch) {
    const { default: open } = await import('open');
    await open(host.url).catch(() => console.error('No browser could be started: open the address yourself.'));
  }
  await stopped;
  await host.close();
}

export function addOpenCommand(program: Command): void {
  program
    .command('open [project]')
    .description('open the window')
    .option('--browser', 'use your browser in place of Electron')
    .option('--no-launch', "print the browser host's address without starting a browser")
    .option(
      '--port <n>',
      "the browser host's port on 127.0.0.1 (default: any free one)",
      createIntegerParser(0, 65_535),
    )
    .addOption(createWorkersOption())
    .action(async (project: string | undefined, flags: OpenFlags) => {
      if (!(await readPageFile(''))) {
        throw new AnalysisError({
          code: 'not-built',
          message: 'The page has not been built.',
          remedy: 'Run npm run build.',
        });
      }
      if (!flags.browser) {
        const failureReason = await openElectron(project);
        if (!failureReason) return;
        console.error(`${failureReason}, so Hindcast opens in your browser instead.`);
      }
      await openBrowser(project, flags);
    });
}
