import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { LaunchOptions } from '@playwright/test';

const commands = ['google-chrome', 'google-chrome-stable', 'microsoft-edge', 'chromium', 'chromium-browser'];
const macApplications = ['Google Chrome', 'Microsoft Edge', 'Chromium'];
const windowsPrograms = ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'];

function listCommandPaths(command: string): string[] {
  return (process.env.PATH ?? '').split(delimiter).map((directory) => join(directory, command));
}

function findInstalledBrowser(): string | undefined {
  const { PROGRAMFILES, LOCALAPPDATA } = process.env;
  const windowsDirectories = [PROGRAMFILES, process.env['PROGRAMFILES(X86)'], LOCALAPPDATA].flatMap(
    (each) => each ?? [],
  );
  return [
    ...commands.flatMap(listCommandPaths),
    ...macApplications.map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
    ...windowsPrograms.flatMap((program) => windowsDirectories.map((directory) => join(directory, program))),
  ].find((path) => existsSync(path));
}

/** The installed one, or the one packaged for Linux x64. It takes a third of the CPU time of a whole browser. */
async function findHeadlessShell(): Promise<string | undefined> {
  const installed = listCommandPaths('chromium-headless-shell').find((path) => existsSync(path));
  if (installed || process.platform !== 'linux' || process.arch !== 'x64') return installed;
  const { default: chromium } = await import('@sparticuz/chromium');
  return chromium.executablePath();
}

/** The browser that `HINDCAST_BROWSER` names, else Chromium's headless shell, else an installed browser. */
export async function getLaunchOptions(): Promise<LaunchOptions> {
  return {
    executablePath: process.env.HINDCAST_BROWSER ?? (await findHeadlessShell()) ?? findInstalledBrowser(),
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-gpu',
      '--no-proxy-server',
      // Fail DNS resolution for any remaining background request.
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  };
}
