import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildDayPanel, prepareNowcastInputs } from '../../src-main/analyses/nowcasting/nowcast/inputs.ts';
import { nowcastOptions } from '../../src-main/analyses/nowcasting/nowcast/options.ts';
import { readDatasetFromPath } from '../../src-main/application/import/vintages.ts';
import { InputResolver } from '../../src-main/application/input-resolver.ts';
import { createJob, planRun } from '../../src-main/application/runs/plan.ts';
import { formatPeriod } from '../../src-main/contract/periods.ts';
import { estimateFactorModel } from '../../src-main/econometrics/nowcasting/factor-model/estimate.ts';
import { trimPanel } from '../../src-main/econometrics/nowcasting/panel.ts';
import { runInProcess } from '../../src-main/jobs/coordinator.ts';
import type { RunResources } from '../../src-main/models/run-resources.ts';
import { getCpuSeconds } from '../../src-main/numerics/cpu-time.ts';
import { column } from '../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { median } from '../../src-main/numerics/statistics.ts';
import { Project } from '../../src-main/project/project.ts';
import { readNowcastCases, simulateFactorPanel } from '../support/nowcasts.ts';
import { hasShared } from '../support/shared.ts';
import type { Benchmark, Measurement } from './harness.ts';
import { python, runPeer } from './peers.ts';

/** Five runs in this process, with the data already read. */
async function repeatNowcast(data: string[], options: Record<string, unknown>) {
  const project = Project.createInMemory();
  const plan = await planRun({ analysis: 'nowcast', data, options }, new InputResolver(project, { readsPaths: true }));
  project.close();
  const runs: { seconds: number; values: any }[] = [];
  for (let i = 0; i < 5; i++) {
    const start = getCpuSeconds();
    const { result } = await runInProcess(createJob(plan));
    runs.push({ seconds: getCpuSeconds() - start, values: result.values });
  }
  return runs;
}

async function runStatsmodels({ data, options }: any) {
  const datasets = await Promise.all(data.map((path: string) => readDatasetFromPath(path)));
  const inputs = prepareNowcastInputs(nowcastOptions.parse(options), {
    listDatasets: () => datasets,
  } as unknown as RunResources);
  const { firstMonth, series, values } = trimPanel(buildDayPanel(inputs, inputs, inputs.day));
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-nowcast-'));
  const path = join(directory, 'panel.json');
  const columns = Object.fromEntries(series.map(({ name }, j) => [name, Array.from(column(values, j))]));
  const quarterly = series.filter(({ isQuarterly }) => isQuarterly).map(({ name }) => name);
  writeFileSync(
    path,
    JSON.stringify({ ...options.model, firstMonth: formatPeriod(firstMonth, 'monthly'), columns, quarterly }),
  );
  const output = runPeer(python, [join(import.meta.dirname, 'nowcast.py'), path]);
  rmSync(directory, { recursive: true });
  return output;
}

async function measureEstimation(reference: any, ratio: number): Promise<Measurement[]> {
  const runs = await repeatNowcast(reference.data, { ...reference.options, explain: 'none' });
  const peer = await runStatsmodels(reference);
  const name = 'statsmodels DynamicFactorMQ';
  const seconds = runs.map(({ values }) => values.timing.cpuSeconds);
  return [
    {
      name: `${reference.name}: to convergence`,
      unit: 's',
      actual: median(seconds),
      peer: { name, value: peer?.seconds },
      target: { ratio },
    },
    {
      name: `${reference.name}: first run`,
      unit: 's',
      actual: seconds[0],
      peer: { name, value: peer?.seconds },
      target: { ratio },
    },
    {
      name: `${reference.name}: minus the log likelihood`,
      unit: '',
      actual: -runs[0].values.logLikelihood,
      peer: { name, value: peer && -peer.logLikelihood },
      target: { ratio: 1 },
    },
  ];
}

async function measureUpdate(explain: string, name: string, target?: Measurement['target']): Promise<Measurement> {
  const [{ data, options }] = readNowcastCases('fixed-parameters.json');
  const runs = await repeatNowcast(data, { ...options, explain });
  return { name, unit: 'ms', actual: 1000 * median(runs.map(({ seconds }) => seconds)), target };
}

function measureIterationSeconds(months: number, series: number) {
  const panel = simulateFactorPanel({ months, series, factors: 4 }, new Random(1));
  const measureOnce = () => {
    const start = getCpuSeconds();
    const { iterations } = estimateFactorModel(panel, { factorCount: 4, lags: 1 }, 1e-8);
    return (getCpuSeconds() - start) / iterations;
  };
  return Math.min(measureOnce(), measureOnce());
}

function measureScaling(): Measurement[] {
  const base = measureIterationSeconds(400, 50);
  // A cost that is linear rises at most fourfold; the limit allows for noise.
  const target = { max: 5 };
  return [
    { name: 'EM iteration, 50 series × 400 months', unit: 'ms', actual: 1000 * base },
    { name: 'EM iteration, 4 times the series', unit: '×', actual: measureIterationSeconds(400, 200) / base, target },
    { name: 'EM iteration, 4 times the months', unit: '×', actual: measureIterationSeconds(1600, 50) / base, target },
  ];
}

const benchmark: Benchmark = async () => {
  if (!hasShared) return measureScaling();
  const [small, large] = readNowcastCases('estimated.json');
  return [
    ...(await measureEstimation(small, 20)),
    ...(await measureEstimation(large, 100)),
    await measureUpdate('news', 'Update with news, 25 series', { max: 200 }),
    await measureUpdate('path', 'Update with news and the path through the quarter', { max: 200 }),
    ...measureScaling(),
  ];
};

export default benchmark;
