import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { defaultBuild } from '../../src-main/numerics/native.ts';
import { formatTableAsText } from '../../src-main/presentation/plain-text.ts';
import type { Benchmark, Measurement } from './harness.ts';

/** How many times better than the peer; undefined without one. */
function computeRatio({ actual, peer, isRate }: Measurement) {
  return peer?.value === undefined ? undefined : (peer.value / actual) ** (isRate ? -1 : 1);
}

function formatVerdict(measurement: Measurement) {
  const { actual, peer, target = {} } = measurement;
  const { ratio, max, min } = target;
  const goal = ratio ? `≥ ${ratio}×` : max ? `≤ ${max}` : min ? `≥ ${min}` : '';
  if (!goal) return ['', ''];
  if (ratio)
    return [goal, peer?.value === undefined ? 'no peer' : computeRatio(measurement)! >= ratio ? 'met' : 'MISSED'];
  return [goal, actual <= (max ?? Infinity) && actual >= (min ?? -Infinity) ? 'met' : 'MISSED'];
}

const formatCell = (value?: number) => (value === undefined ? null : { value, format: 'fixed' as const });

function printMeasurements(measurements: readonly Measurement[]) {
  console.log(
    formatTableAsText({
      id: 'benchmark',
      title: `${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}, ${defaultBuild} kernels`,
      columns: ['Measurement', 'Unit', 'Ours', 'Peer', 'Theirs', 'Ratio', 'Target', ''].map((label) => ({ label })),
      rows: measurements.map((each) => [
        each.name,
        each.unit,
        formatCell(each.actual),
        each.peer?.name ?? '',
        formatCell(each.peer?.value),
        each.peer?.value === undefined ? null : { value: computeRatio(each)!, decimals: 1 },
        ...formatVerdict(each),
      ]),
    }),
  );
}

const requested = process.argv.slice(2);
for (const file of readdirSync(import.meta.dirname).filter((name) => name.endsWith('.bench.ts'))) {
  if (requested.length > 0 && !requested.includes(file.replace('.bench.ts', ''))) continue;
  console.error(`Measuring ${file}`);
  printMeasurements(await ((await import(`./${file}`)).default as Benchmark)());
}
