import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasShared, getSharedPath } from '../support/shared.ts';
import type { Benchmark, Measurement } from './harness.ts';
import { python, runPeer } from './peers.ts';
import { tables, writeTable } from './tables.ts';

/** Imports into a new project in a process of its own, so that start-up counts and the peak memory is this file's. */
function measureImport(path: string, project: string): { seconds: number; megabytes: number } {
  const script = `
    import { importFile, withWorkspace } from '${new URL('../../src-main/application/batch.ts', import.meta.url)}';
    import { peakBytes } from '${new URL('peak-memory.ts', import.meta.url)}';
    const [path, project] = process.argv.slice(1);
    await withWorkspace({ project, create: true }, (workspace) => importFile(workspace, path));
    const { userCPUTime, systemCPUTime } = process.resourceUsage();
    console.log(JSON.stringify({ seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: peakBytes() / 1e6 }));`;
  return runPeer(process.execPath, ['--input-type=module', '-e', script, path, project]);
}

function measurePandas(path: string) {
  const script = `import json, sys, time, pandas; pandas.read_csv(sys.argv[1]); print(json.dumps({'seconds': time.process_time()}))`;
  return { name: 'pandas, reading only', value: runPeer(python, ['-c', script, path])?.seconds };
}

const benchmark: Benchmark = () => {
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-bench-'));
  try {
    const measurements = tables.flatMap(({ rows, dated }, index): Measurement[] => {
      const path = join(directory, 'table.csv');
      writeTable(path, rows, { dated });
      const { seconds, megabytes } = measureImport(path, join(directory, `${index}.hindcast`));
      const name = `Import ${rows.toLocaleString('en')} ${dated ? 'dated ' : ''}rows × 20 columns of CSV`;
      return [
        { name, unit: 's', actual: seconds, peer: measurePandas(path), target: { max: 15 } },
        { name: `${name}, peak memory`, unit: 'MB', actual: megabytes, target: { max: 1000 } },
      ];
    });
    if (!hasShared) return measurements;
    const { seconds } = measureImport(
      getSharedPath('data/public/philadelphia-fed/employMvMd.xlsx'),
      join(directory, 'book.hindcast'),
    );
    return [
      ...measurements,
      { name: 'Import a workbook of 712 vintages of 1,022 months', unit: 's', actual: seconds, target: { max: 5 } },
    ];
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
};

export default benchmark;
