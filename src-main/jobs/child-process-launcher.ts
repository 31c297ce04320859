import { fork } from 'node:child_process';
import type { FromWorker, Launcher } from './messages.ts';

/**
 * Each process garbage-collects its young generation every 4 MB, on its main thread: a larger one only holds more
 * garbage, and parallel collector threads would compete with the other workers for cores.
 */
const execArgv = ['--max-semi-space-size=4', '--no-parallel-scavenge'];

/** Workers as children of this Node process. */
export function createChildProcessLauncher(entry: string): Launcher {
  return (listeners) => {
    const child = fork(entry, { serialization: 'advanced', execArgv, stdio: ['ignore', 'ignore', 'pipe', 'ipc'] });
    let stderrTail = '';
    let hasExited = false;
    const reportExit = (reason: string): void => {
      if (!hasExited) listeners.onExit(stderrTail ? `${reason}: ${stderrTail.trim()}` : reason);
      hasExited = true;
    };
    child.stderr?.on('data', (chunk: Buffer) => (stderrTail = (stderrTail + chunk.toString()).slice(-1000)));
    child.on('message', (message) => listeners.onMessage(message as FromWorker));
    child.on('error', (error) => reportExit(error.message));
    child.on('close', (code, signal) => reportExit(signal ? `signal ${signal}` : `exit status ${code}`));
    return {
      // A message that cannot be delivered means that the child is dead, which `close` reports.
      send: (message) => void child.send(message, () => undefined),
      kill: () => void child.kill('SIGKILL'),
    };
  };
}
