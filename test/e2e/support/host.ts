import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const launcher = fileURLToPath(new URL('../../../build/launcher/hindcast.js', import.meta.url));

export interface Host {
  readonly url: string;
  stop(): Promise<void>;
}

/** The real browser host, as `hindcast open --browser` starts it, with its projects in `home`. */
export async function startHost(home: string): Promise<Host> {
  const child = spawn(process.execPath, [launcher, 'open', '--browser', '--no-launch', '--workers', '2'], {
    env: { ...process.env, HINDCAST_HOME: home },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let messages = '';
  child.stderr.on('data', (chunk) => (messages += chunk));
  const exited = once(child, 'exit');
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), exited.then(() => [])]);
  if (!url) throw new Error(`The host did not start: ${messages}`);
  return {
    url,
    async stop() {
      child.kill();
      await exited;
    },
  };
}
