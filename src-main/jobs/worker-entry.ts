/** The entry of every worker process: a child of Node, or a utility process of Electron. */
import { flushCompileCache } from 'node:module';
import { constants, setPriority } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { FromWorker, ToWorker } from './messages.ts';
import { createWorker } from './worker.ts';

interface ParentPort {
  on(event: 'message', listener: (event: { data: ToWorker }) => void): void;
  postMessage(message: FromWorker): void;
}

const { parentPort } = process as { parentPort?: ParentPort };

try {
  // Keeps the window responsive when every core is busy.
  setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
} catch {
  // Refused where the priority is lower already.
}

/** Workers are killed and so never flush the compile cache on exit. A flush does nothing unless new code has loaded. */
function createFlushingWorker(send: (message: FromWorker) => void): (message: ToWorker) => void {
  return createWorker((message) => {
    if (message.type === 'executed' || message.type === 'finished') flushCompileCache();
    send(message);
  });
}

// Electron only warns of these, which would leave the run waiting for ever.
process.on('unhandledRejection', (error) => {
  throw error;
});

if (parentPort) {
  const receive = createFlushingWorker((message) => parentPort.postMessage(message));
  parentPort.on('message', ({ data }) => receive(data));
} else {
  const stopIfOrphaned = (error: Error | null): void => {
    if (error) process.exit();
  };
  process.on(
    'message',
    createFlushingWorker((message) => process.send?.(message, stopIfOrphaned)),
  );
  process.on('disconnect', () => process.exit());
  // `disconnect` is handled only after the current task, which may be long. A watchdog thread detects the parent's exit
  // promptly.
  const watchdogScript = `setInterval(() => process.ppid === ${process.ppid} || process.kill(process.pid, 'SIGKILL'), 500)`;
  // By default it would reserve room for code that a limit on address space (ulimit -v) may not allow.
  new Worker(watchdogScript, { eval: true, execArgv: [], resourceLimits: { codeRangeSizeMb: 8 } }).unref();
  // Ctrl-C reaches the whole process group; the parent decides what stops.
  process.on('SIGINT', () => undefined);
}
