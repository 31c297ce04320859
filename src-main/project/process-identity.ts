/** Tells a process from a later one with the same pid. Windows reuses a pid within seconds. */
import { randomInt } from 'node:crypto';
import { constants, existsSync, openSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';

/** On Linux: when the process started, in ticks since boot, or `zombie` for one that only waits to be reaped. */
function readProcessStartTime(pid: number): string | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'latin1')
      .replace(/^.*\) /s, '')
      .split(' ');
    return fields[0] === 'Z' ? 'zombie' : fields[19];
  } catch {
    return undefined;
  }
}

/** libuv's `UV_FS_O_TEMPORARY`: Windows deletes the file when its handle closes, also when the process is killed. */
const deleteOnCloseFlag = 0x40;

/** A marker's token starts with this, since another user's temporary directory cannot be inspected. */
const getDirectoryPrefix = (): string => String(crc32(tmpdir())).padStart(10, '0');
const getMarkerPath = (pid: number, token: string): string => join(tmpdir(), `hindcast-process-${pid}-${token}`);

/** On Windows: creates a file that exists as long as this thread does, and returns its token. */
function createMarker(): string | undefined {
  const token = `${getDirectoryPrefix()}${randomInt(2 ** 32)}`;
  try {
    openSync(getMarkerPath(process.pid, token), constants.O_CREAT | constants.O_WRONLY | deleteOnCloseFlag);
    return token;
  } catch {
    return undefined;
  }
}

let ownToken: string | undefined;

/** Digits that identify this process together with its pid; empty where the system offers none. */
export function getProcessToken(): string {
  return (ownToken ??= (process.platform === 'win32' ? createMarker() : readProcessStartTime(process.pid)) ?? '');
}

function isTokenStale(pid: number, token: string): boolean {
  return process.platform === 'win32'
    ? token.startsWith(getDirectoryPrefix()) && !existsSync(getMarkerPath(pid, token))
    : (readProcessStartTime(pid) ?? token) !== token;
}

/** Saves the wait for the heartbeat timeout after a kill. It is false if the pid was reused and `token` cannot show that. */
export function hasProcessExited(pid: number, token: string): boolean {
  if (token !== '' && isTokenStale(pid, token)) return true;
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'EPERM';
  }
}
