/** How much a project grows in a monthly round: the US monthly example, a race of three models, and a forecast. */
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withWorkspace } from '../../src-main/application/batch.ts';
import { importFile } from '../../src-main/application/import/import-path.ts';
import { getInstalledPath } from '../../src-main/application/installation.ts';
import type { Benchmark, Measurement } from './harness.ts';

const lines = readFileSync(getInstalledPath('examples/data/us-monthly.csv'), 'utf8').trimEnd().split('\n');
const models = [{ type: 'random-walk' }, { type: 'mean' }, { type: 'ar' }];

/** Raises the first series, which is the target, by 0.1 in the three months before the last. */
function reviseRecentValues(rows: readonly string[]) {
  return rows.map((line, index) => {
    const cells = line.split(',');
    const isRevised = index >= rows.length - 4 && index < rows.length - 1;
    return isRevised ? cells.with(1, (Number(cells[1]) + 0.1).toFixed(4)).join() : line;
  });
}

const benchmark: Benchmark = () => {
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-bench-'));
  const [project, csv] = [join(directory, 'p.hindcast'), join(directory, 'us.csv')];
  const getKilobytes = () => statSync(project).size / 1000;
  return withWorkspace({ project, create: true }, async (workspace) => {
    const importRows = (rows: readonly string[]) => (writeFileSync(csv, rows.join('\n')), importFile(workspace, csv));
    await importRows(lines.slice(0, -3));
    for (const analysis of ['competition', 'forecast'])
      await (
        await workspace.start({ analysis, data: ['us'], options: { targets: ['INDPRO'], models } })
      ).end;
    const firstSize = getKilobytes();
    const measurements: Measurement[] = [{ name: 'A project after its first round', unit: 'kB', actual: firstSize }];
    for (const [change, rows] of [
      ['one more row', lines.slice(0, -2)],
      ['one more row and three revised values', reviseRecentValues(lines.slice(0, -1))],
    ] as const) {
      const sizeBefore = getKilobytes();
      await importRows(rows);
      await workspace.round.start();
      const steps = workspace.round.getStatus().steps;
      if (steps.filter(({ state }) => state === 'updated').length !== 2) throw new Error(JSON.stringify(steps));
      const actual = getKilobytes() - sizeBefore;
      measurements.push({ name: `Growth by an update with ${change}`, unit: 'kB', actual, target: { max: 200 } });
    }
    return measurements;
  }).finally(() => rmSync(directory, { recursive: true, force: true }));
};

export default benchmark;
