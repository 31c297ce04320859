import childProcess from 'node:child_process';
import { EventEmitter } from 'node:events';
import { syncBuiltinESMExports } from 'node:module';
import { vi } from 'vitest';
import { createWorker } from '../../src-main/jobs/worker.ts';
import { createProgram } from '../../src-main/hosts/cli/program.ts';

/** The real worker behind a stand-in for its process. */
function createInProcessWorker(): any {
  const child = new EventEmitter();
  const deferDelivery = (deliver: (message: any) => void) => (message: unknown) =>
    setImmediate(deliver, structuredClone(message));
  const receive = createWorker(deferDelivery((message) => child.emit('message', message)));
  return Object.assign(child, { send: deferDelivery(receive), kill: () => setImmediate(() => child.emit('close')) });
}

/** Runs the command line without starting a process, which would cost more than these runs do. */
export async function captureCliOutput(args: string[]) {
  vi.spyOn(childProcess, 'fork').mockImplementation(createInProcessWorker);
  syncBuiltinESMExports();
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  vi.spyOn(console, 'error').mockReturnValue();
  const log = vi.spyOn(console, 'log').mockReturnValue();
  try {
    await (await createProgram(args[0])).parseAsync(args, { from: 'user' });
    return [...write.mock.calls, ...log.mock.calls].map(([text]) => text).join(' ');
  } finally {
    vi.restoreAllMocks();
    syncBuiltinESMExports();
  }
}
