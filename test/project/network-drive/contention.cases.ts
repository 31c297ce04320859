/** Increments the seed of run 1 a number of times, opening the project for each and retrying while it is refused. */
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Connection } from '../../../src-main/project/connection.ts';
import { hasErrorCode } from '../../../src-main/project/errors.ts';

const [path, incrementCount] = [process.argv[2], Number(process.argv[3])];

function incrementSeed() {
  const connection = new Connection(path, {});
  try {
    connection.transaction(() => {
      const { seed } = connection.get<{ seed: number }>('SELECT seed FROM runs')!;
      // Yields the processor between the read and the write, so that a second writer would lose an update.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
      connection.run('UPDATE runs SET seed = ?', seed + 1);
    });
  } finally {
    connection.close();
  }
}

process.send!('ready');
await once(process, 'message');
for (let count = 0; count < incrementCount; await sleep(2)) {
  try {
    incrementSeed();
    count++;
  } catch (error) {
    if (!hasErrorCode(error, 'project-locked', 'project-busy')) throw error;
  }
}
process.disconnect();
