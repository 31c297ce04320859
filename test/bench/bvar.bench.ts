import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readDatasetFromPath } from '../../src-main/application/import/vintages.ts';
import type { Frame } from '../../src-main/contract/data.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';
import { prepareSeries } from '../../src-main/series/transform.ts';
import { setUpModel } from '../support/models.ts';
import { getSharedPath, hasShared } from '../support/shared.ts';
import type { Benchmark, Measurement } from './harness.ts';
import { runPeer } from './peers.ts';
import { watchCommand } from './processes.ts';

const [lags, horizon, draws] = [5, 12, 10_000];
const rates = ['FEDFUNDS', 'UNRATE', 'GS1', 'GS10', 'CUMFNS'];
const quarterlySeries = [
  ...[
    'GDPC1',
    'GDPCTPI',
    'PCECC96',
    'GPDIC1',
    'HOANBS',
    'COMPRNFB',
    'FEDFUNDS',
    'PAYEMS',
    'UNRATE',
    'INDPRO',
    'CUMFNS',
  ],
  ...['HOUST', 'PRFIx', 'PNFIx', 'PCECTPI', 'CPIAUCSL', 'PPIACO', 'GS1', 'GS10', 'M2REAL', 'OILPRICEx'],
];

function measureHierarchicalDraws(data: Frame, seriesCount: number, directory: string): Measurement {
  const targets = quarterlySeries.slice(0, seriesCount);
  const transforms = Object.fromEntries(targets.map((name) => [name, rates.includes(name) ? 'level' : 'log'] as const));
  const frame = prepareSeries(data, targets, { transforms, from: '1959Q1', to: '2019Q4' });
  // These are the default priors. Unlike the peer, the default also scales extreme periods and damps explosive draws.
  const options = { type: 'bvar', lags, ownLag: 1 };
  // Both sides get a short run to warm up.
  const drawPaths = (count: number) =>
    setUpModel({ ...options, draws: count }, frame, { targets, horizons: range(1, horizon) })().simulatePaths!(
      count,
      new Random(1),
    );
  drawPaths(500);
  const start = process.cpuUsage();
  drawPaths(draws);
  const { user, system } = process.cpuUsage(start);
  const file = join(directory, 'series.csv');
  const rows = Array.from(frame.periods, (_, t) => frame.columns.map(({ values }) => values[t]));
  writeFileSync(file, [targets, ...rows].join('\n') + '\n');
  const peer = runPeer('Rscript', [join(import.meta.dirname, 'bvar.R'), file, ...[lags, horizon, draws].map(String)]);
  return {
    name: `10,000 hierarchical draws in antithetic pairs with forecasts, ${seriesCount} series`,
    unit: 's',
    actual: (user + system) / 1e6,
    peer: { name: 'R BVAR, extrapolated from 100 and 1,000 draws', value: peer?.seconds },
    target: { ratio: seriesCount === 7 ? 20 : 15 },
  };
}

async function measureLargeForecast(directory: string): Promise<Measurement[]> {
  const path = getSharedPath('data/public/fred-md-qd/2024-03.csv');
  const { frame } = await readDatasetFromPath(path);
  const targets = ['INDPRO', 'CPIAUCSL', 'UNRATE'];
  // Series without gaps, which may still be up to two months late.
  const series = frame.columns
    .filter(({ name, values }) => !targets.includes(name) && values.subarray(12, -2).every(Number.isFinite))
    .slice(0, 97)
    .map(({ name }) => name);
  const options = JSON.stringify({ targets, models: [{ type: 'bvar', series, lags: 13 }] });
  const project = join(directory, 'large.hindcast');
  const run = await watchCommand(['run', 'forecast', '--data', path, '--project', project, '--options', options]);
  const name = `A forecast from ${targets.length + series.length} series × 13 monthly lags, command line`;
  return [
    { name, unit: 's', actual: run.seconds, target: { max: 60 } },
    { name: 'Its peak memory', unit: 'MB', actual: run.megabytes, target: { max: 1500 } },
  ];
}

const benchmark: Benchmark = async () => {
  if (!hasShared) return [];
  const { frame } = await readDatasetFromPath(getSharedPath('data/public/fred-md-qd/FRED-QD.csv'));
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-bvar-'));
  try {
    const small = [7, 21].map((seriesCount) => measureHierarchicalDraws(frame, seriesCount, directory));
    return [...small, ...(await measureLargeForecast(directory))];
  } finally {
    rmSync(directory, { recursive: true });
  }
};

export default benchmark;
