import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Benchmark } from './harness.ts';
import { watchCommand } from './processes.ts';

export default (async () => {
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-'));
  const { seconds, megabytes } = await watchCommand(['demo', '--out', directory, '--workers', '2']);
  rmSync(directory, { recursive: true });
  return [
    { name: 'The demo on two workers, with its PDF', unit: 's', actual: seconds, target: { max: 120 } },
    { name: "The demo's processes together, at their peak", unit: 'MB', actual: megabytes, target: { max: 1500 } },
  ];
}) satisfies Benchmark;
