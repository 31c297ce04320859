import { mkdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export function setFileAge(path: string, seconds: number) {
  const time = Date.now() / 1000 - seconds;
  utimesSync(path, time, time);
}

/** Replaces the project's lock with that of `ada on FORECAST-7`, as a takeover by another computer does. */
export function addRemoteWriter(projectPath: string) {
  const session = '000000000000-1--00000000';
  const entryPath = join(`${projectPath}-lock`, session);
  const release = () => rmSync(dirname(entryPath), { recursive: true, force: true });
  release();
  mkdirSync(dirname(entryPath));
  writeFileSync(entryPath, 'ada on FORECAST-7');
  return { session, entryPath, release, expire: () => setFileAge(entryPath, 61) };
}
