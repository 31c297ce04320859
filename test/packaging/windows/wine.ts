/** Runs Windows programs under Wine, in a prefix of this check's own. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getInstalledPath } from '../../../src-main/application/installation.ts';

export const cacheDirectory = getInstalledPath('node_modules/.cache/windows');
export const prefixDirectory = join(cacheDirectory, 'prefix');
export const windowsPackagesDirectory = join(cacheDirectory, 'conda');

/** Drive C: holds the files of one run of the check under this directory. */
export const testDirectory = join(prefixDirectory, 'drive_c/Banque centrale été');
export const appDirectory = join(testDirectory, 'Hindcast für Windows');

export function toWindowsPath(path: string) {
  return path.replace(join(prefixDirectory, 'drive_c'), 'C:').replaceAll('/', '\\');
}

const env = {
  PATH: process.env.PATH,
  HOME: process.env.HOME,
  LC_ALL: 'C.UTF-8',
  WINEPREFIX: prefixDirectory,
  WINEDEBUG: '-all',
  // Without Wine's own vcruntime140.dll, this is a Windows on which the redistributable is not installed.
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=;vcruntime140=n',
  WINEPATH: toWindowsPath(join(appDirectory, 'resources/bin')),
  EXECUTABLE: toWindowsPath(join(appDirectory, 'Hindcast.exe')),
  HINDCAST_HOME: toWindowsPath(join(testDirectory, 'home')),
};

/** For `wineboot`, `winecfg` and `wineserver`. */
export function runWineTool(tool: string, ...args: string[]) {
  execFileSync(tool, args, { env, stdio: 'ignore' });
}

/** Node for Windows cannot open a Unix pipe, so the output goes to files. */
export function startProgram(executable: string, args: readonly string[], variables = {}) {
  const outputDirectory = mkdtempSync(join(testDirectory, 'output-'));
  const paths = ['stdin', 'stdout', 'stderr'].map((name) => join(outputDirectory, name));
  const stdio = paths.map((path) => openSync(path, 'w+'));
  const child = spawn('wine', [toWindowsPath(executable), ...args], {
    cwd: testDirectory,
    env: { ...env, ...variables },
    stdio,
  });
  stdio.forEach((descriptor) => closeSync(descriptor));
  const readOutput = () => ({ stdout: readFileSync(paths[1], 'utf8'), stderr: readFileSync(paths[2], 'utf8') });
  const ended = once(child, 'exit').then(([status]) => ({ status: status as number | null, ...readOutput() }));
  return { child, readOutput, ended };
}

/** Gives cmd a line exactly as typed. Wine would quote it again as an argument, so it travels in a variable. */
export function runCommandLine(line: string) {
  const script = `process.exit(child_process.spawnSync(process.env.COMMAND_LINE, { shell: true, stdio: 'inherit' }).status)`;
  return startProgram(join(appDirectory, 'Hindcast.exe'), ['-e', script], { COMMAND_LINE: line }).ended;
}
