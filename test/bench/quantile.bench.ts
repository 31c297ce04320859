import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fitExactQuantile } from '../../src-main/econometrics/quantile/exact.ts';
import { computeLevelResiduals, fitLevel } from '../../src-main/econometrics/quantile/inference.ts';
import { drawMultiplierBootstrap } from '../../src-main/econometrics/quantile/multiplier-bootstrap.ts';
import { computePaperBandwidth, fitSmoothedQuantile } from '../../src-main/econometrics/quantile/smoothed.ts';
import { standardise } from '../../src-main/econometrics/quantile/standardise.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { median } from '../../src-main/numerics/statistics.ts';
import { simulateHomogeneousModel } from '../econometrics/quantile/simulate.ts';
import type { Benchmark } from './harness.ts';
import { runPeer } from './peers.ts';

const [tau, draws] = [0.9, 20];
const simulateData = (rows: number, predictors: number) =>
  simulateHomogeneousModel({ rows, predictors, tau, noise: 2 }, new Random(1));
type Data = ReturnType<typeof simulateData>;

/** The median of three calls, in CPU seconds of every thread. */
function measureTime<T>(work: () => T) {
  const calls = [1, 2, 3].map(() => {
    const start = process.cpuUsage();
    const value = work();
    const { user, system } = process.cpuUsage(start);
    return { value, seconds: (user + system) / 1e6 };
  });
  return { value: calls[0].value, seconds: median(calls.map(({ seconds }) => seconds)) };
}

function runInR({ x, y }: Data, bandwidth: number) {
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-quantile-'));
  const file = join(directory, 'data');
  try {
    for (const values of [y, x.data]) appendFileSync(file, values);
    return runPeer('Rscript', [
      join(import.meta.dirname, 'quantile.R'),
      file,
      ...[x.rows, x.columns, tau, bandwidth, draws].map(String),
    ]);
  } finally {
    rmSync(directory, { recursive: true });
  }
}

const measureMemory = (method: string) => ({
  name: `Peak memory of the ${method} fit, design included`,
  unit: 'designs',
  actual: runPeer(process.execPath, [join(import.meta.dirname, 'quantile-memory.ts'), method]).designs,
  target: { max: 3 },
});

const computeMaxDifference = (actual: Float64Array, expected?: number[]) =>
  expected ? Math.max(...actual.map((value, j) => Math.abs(value - expected[j]))) : NaN;

const benchmark: Benchmark = () => {
  const data = simulateData(100_000, 100);
  const bandwidth = computePaperBandwidth(100_000, 100);
  // As the analysis fits a level: it owns its row-major design, and standardises it in place. Neither we nor the peer
  // are timed on building the design.
  const designs = [1, 2, 3].map(() => ({ ...data.x, data: data.x.data.slice() }));
  const smoothed = measureTime(() => {
    const problem = standardise({ ...data, x: designs.pop()! }, { overwrite: true });
    const fit = fitLevel(problem, { tau, method: 'smoothed', bandwidth });
    return { coefficients: fit.coefficients, residuals: computeLevelResiduals(problem, fit) };
  });
  const exact = measureTime(() => fitExactQuantile(data, tau));
  const bootstrap = measureTime(() => {
    const problem = standardise(data);
    const fit = fitLevel(problem, { tau, method: 'smoothed', bandwidth });
    return drawMultiplierBootstrap(problem, fit, { count: draws, multiplier: 'rademacher' }, new Random(1));
  });
  const peer = runInR(data, bandwidth);
  const [small, large] = [100_000, 1_000_000].map((rows) => {
    const tall = simulateData(rows, 10);
    return measureTime(() => [fitExactQuantile(tall, tau), fitSmoothedQuantile(tall, { tau })]).seconds;
  });
  return [
    {
      name: 'Smoothed fit, 100,000 × 100 (gradient 1e-9; conquer 1e-4)',
      unit: 's',
      actual: smoothed.seconds,
      peer: { name: 'conquer', value: peer?.smoothed.seconds },
      target: { ratio: 4 },
    },
    {
      name: 'Exact fit, 100,000 × 100',
      unit: 's',
      actual: exact.seconds,
      peer: { name: 'quantreg pfn', value: peer?.exact.seconds },
      target: { ratio: 2 },
    },
    {
      name: `Smoothed fit and ${draws} bootstrap draws`,
      unit: 's',
      actual: bootstrap.seconds,
      peer: { name: 'conquer', value: peer?.bootstrap.seconds },
      target: { ratio: 2 },
    },
    {
      name: 'Largest gap to conquer',
      unit: '× 1e-6',
      actual: 1e6 * computeMaxDifference(smoothed.value.coefficients, peer?.smoothed.coefficients),
    },
    {
      name: 'Largest gap to pfn',
      unit: '× 1e-6',
      actual: 1e6 * computeMaxDifference(exact.value.coefficients, peer?.exact.coefficients),
    },
    ...['exact', 'smoothed'].map(measureMemory),
    { name: 'Both fits, 1,000,000 rows over 100,000, p = 10', unit: '×', actual: large / small, target: { max: 13 } },
  ];
};

export default benchmark;
