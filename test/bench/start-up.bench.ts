import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median } from '../../src-main/numerics/statistics.ts';
import type { Benchmark } from './harness.ts';
import { watchCommand } from './processes.ts';

/** The median of seven runs, so that the one which fills the compile cache does not count. */
async function timeCommand(commandArguments: string[]) {
  const times = [];
  for (let run = 0; run < 7; run++) times.push((await watchCommand(commandArguments, { memory: false })).seconds);
  return median(times);
}

export default (async () => {
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-'));
  const data = join(directory, 'data.csv');
  writeFileSync(data, 'date,y\n2000Q1,1\n2000Q2,2\n2000Q3,4\n2000Q4,3\n');
  const version = await timeCommand(['--version']);
  const summary = await timeCommand(['run', 'summary-statistics', '--data', data]);
  rmSync(directory, { recursive: true });
  return [
    { name: 'hindcast --version', unit: 's', actual: version, target: { max: 0.4 } },
    { name: 'Summary statistics of a small file, whole command', unit: 's', actual: summary, target: { max: 0.65 } },
  ];
}) satisfies Benchmark;
