/** A run of many short tasks on a project whose every file operation is delayed, as on a slow network drive. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildShim, canBuildShim } from '../project/network-drive/shim.ts';
import { launcher } from '../support/cli.ts';
import type { Benchmark, Measurement } from './harness.ts';

const options = { targets: ['dy'], models: [{ type: 'mean' }, { type: 'ar' }], horizons: [1], firstOrigin: '1985Q1' };
const args = ['run', 'competition', '--data', 'example:sw-observables', '--options', JSON.stringify(options)];

const benchmark: Benchmark = () => {
  if (!canBuildShim) return [];
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-bench-'));
  try {
    const library = buildShim(directory);
    return [0, 5].flatMap((milliseconds): Measurement[] => {
      const project = join(directory, `${milliseconds}.hindcast`);
      const env = { ...process.env, LD_PRELOAD: library, DRIVE_LATENCY_MICROSECONDS: String(1000 * milliseconds) };
      const start = performance.now();
      execFileSync(process.execPath, [launcher, ...args, '--project', project], { env, stdio: 'ignore' });
      const name = `Race of two fast models, ${milliseconds} ms for each file operation`;
      return [
        { name: `${name}, by the clock`, unit: 's', actual: (performance.now() - start) / 1000 },
        // The file change counter of SQLite's header.
        { name, unit: 'commits', actual: readFileSync(project).readUInt32BE(24) },
      ];
    });
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
};

export default benchmark;
