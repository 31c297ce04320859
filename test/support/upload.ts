/** The window's side of a large import, against the real browser host. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { pack, unpack } from '../../src-main/contract/codec.ts';
import type { Reply } from '../../src-main/contract/operations.ts';
import { launcher } from './cli.ts';

/** Opens the project, and goes as far as the file's preview. No file can grow beyond `maxKilobytes`. */
export async function startUpload(project: string, file: string, maxKilobytes: number | 'unlimited' = 'unlimited') {
  const args = [process.execPath, launcher, 'open', project, '--browser', '--no-launch'];
  const child = spawn('bash', ['-c', `ulimit -f ${maxKilobytes}; exec "$@"`, 'bash', ...args], {
    env: { ...process.env, HINDCAST_HOME: dirname(project) },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(child, 'close').then(([status]) => ({ status: status as number | null, stdout: '' }));
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), ended.then(() => [])]);
  if (!url) throw new Error('The host exited before it printed its URL. It requires `npm run build:page`.');
  const call = async (operation: string, request: object) => {
    const body = pack({ operation, request }) as Uint8Array<ArrayBuffer>;
    const response = await fetch(new URL('call', url), { method: 'POST', body });
    return unpack<Reply>(await response.bytes());
  };
  const { upload } = ((await call('upload.begin', { name: basename(file) })) as { value: { upload: number } }).value;
  const appended = await call('upload.append', { upload, bytes: readFileSync(file) });
  if (appended.ok) await call('upload.preview', { upload });
  return { child, ended, call, appended, save: () => call('upload.import', { upload }) };
}
