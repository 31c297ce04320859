/**
 * Preloaded into the host. Holds back tasks once the workers have received as many as the file `task-limit` in
 * `HINDCAST_HOME` allows, so that a test controls the progress of a small run.
 */
import childProcess from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import type { ToWorker } from '../../../src-main/jobs/messages.ts';

delete process.env.NODE_OPTIONS;
const limitPath = join(process.env.HINDCAST_HOME!, 'task-limit');
const readTaskLimit = () => (existsSync(limitPath) ? Number(readFileSync(limitPath, 'utf8')) : 0);
let sentCount = 0;

const { fork } = childProcess;
childProcess.fork = ((...args: Parameters<typeof fork>) => {
  const child = fork(...args);
  const send = child.send.bind(child);
  const sendWhenAllowed = (message: ToWorker, callback: () => void) => {
    if (child.killed) return;
    if (message.type === 'execute' && sentCount >= readTaskLimit())
      return void setTimeout(sendWhenAllowed, 50, message, callback);
    if (message.type === 'execute') sentCount++;
    send(message, callback);
  };
  return Object.assign(child, { send: sendWhenAllowed });
}) as typeof fork;
syncBuiltinESMExports();
