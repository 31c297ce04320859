import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadExampleDataset } from '../../src-main/application/import/examples.ts';
import { formatPeriod } from '../../src-main/contract/periods.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';
import { getMiddleDay } from '../../src-main/series/calendar.ts';
import { getPublishedValues } from '../../src-main/series/mixed-frequency/as-of.ts';
import { createMixedData, findSeries, listDefaultSeries } from '../../src-main/series/mixed-frequency/mixed-data.ts';
import { runAnalysis } from '../support/analysis.ts';
import type { Benchmark } from './harness.ts';
import { watchCommand } from './processes.ts';

/** Writes 182 monthly snapshots of GDP and 24 of the example's series, with seeded revisions, and returns the race's options. */
async function writeSnapshots(directory: string) {
  const datasets = await Promise.all(['example:us-monthly', 'example:us-quarterly'].map(loadExampleDataset));
  const data = createMixedData(datasets, { targets: ['GDPC1'], transforms: { GDPC1: 'annualised' } });
  const series = ['GDPC1', ...listDefaultSeries(data).filter((_, j) => j % 2 === 0)].map((name) =>
    findSeries(data, name),
  );
  const random = new Random(1);
  for (const vintage of range(12 * 2005, 12 * 2020 + 1)) {
    const day = getMiddleDay({ frequency: 'monthly', period: vintage });
    const published = series.map((each) => ({
      ...getPublishedValues(each, day),
      step: each.frequency === 'quarterly' ? 3 : 1,
    }));
    const rows = range(12 * 1984, vintage - 1).map((month) => [
      formatPeriod(month, 'monthly'),
      ...published.map(({ values, periods, step }) => {
        const value =
          values[(month + 1) / step - 1 - periods[0]] * (month < vintage - 6 ? 1 : 1 + 0.0005 * random.normal());
        return Number.isNaN(value) ? '' : value.toPrecision(7);
      }),
    ]);
    const lines = [['date', ...series.map(({ name }) => name)], ...rows].map((cells) => cells.join(','));
    writeFileSync(join(directory, `${formatPeriod(day, 'daily')}.csv`), lines.join('\n'));
  }
  return {
    targets: ['GDPC1'],
    transforms: Object.fromEntries(series.map(({ name, transform }) => [name, transform])),
    models: [{ type: 'ar' }, { type: 'dfm', factors: 3 }],
    window: { scheme: 'expanding', length: 60 },
    horizons: [0],
    from: '1985-01',
    firstOrigin: '2005Q1',
    lastOrigin: '2019Q4',
  };
}

export default (async () => {
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-'));
  const options = await writeSnapshots(directory);
  const command = ['run', 'competition', '--data', directory, '--workers', '2', '--options', JSON.stringify(options)];
  const { seconds } = await watchCommand(command, { memory: false });
  const start = process.cpuUsage();
  const { values } = await runAnalysis('competition', { data: directory, options });
  const { user, system } = process.cpuUsage(start);
  rmSync(directory, { recursive: true });
  if (values.forecasts.length !== 360)
    throw new Error(`Expected 360 nowcasts; the race made ${values.forecasts.length}.`);
  const name = 'A 15-year monthly real-time race of 25 series, with reading its vintages';
  return [
    { name: `${name}, on two workers`, unit: 's', actual: seconds, target: { max: 60 } },
    { name: `${name}, in one process`, unit: 'CPU s', actual: (user + system) / 1e6, target: { max: 120 } },
  ];
}) satisfies Benchmark;
