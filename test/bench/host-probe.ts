/**
 * Preloaded into a host. Replies to each IPC message with the most CPU time, in milliseconds, that the main thread has
 * spent between two turns of its event loop since the last message.
 */
import { isMainThread } from 'node:worker_threads';

function getCpuMilliseconds() {
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1000;
}

if (isMainThread) {
  let [lastTurn, maxStretch] = [getCpuMilliseconds(), 0];
  function recordTurn() {
    const now = getCpuMilliseconds();
    [lastTurn, maxStretch] = [now, Math.max(maxStretch, now - lastTurn)];
  }
  setInterval(recordTurn, 2).unref();
  process.on('message', () => {
    recordTurn();
    process.send?.(maxStretch);
    maxStretch = 0;
  });
}
