import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findAnalysis, loadAnalyses, parseOptions } from '../../src-main/analyses/catalogue.ts';
import type { Runner } from '../../src-main/analyses/definition.ts';
import { loadExampleDataset } from '../../src-main/application/import/examples.ts';
import type { Frame } from '../../src-main/contract/data.ts';
import { fitArima } from '../../src-main/models/arima/fit.ts';
import type { RunResources } from '../../src-main/models/run-resources.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { prepareSeries } from '../../src-main/series/transform.ts';
import { createTestFrame } from '../support/frames.ts';
import { setUpModel } from '../support/models.ts';
import { measureCpuMilliseconds, type Benchmark, type Measurement } from './harness.ts';
import { runPeer } from './peers.ts';

await loadAnalyses();

const transforms = {
  GDPC1: 'annualised',
  PCEPILFE: 'annualised',
  UNRATE: 'level',
  PAYEMS: 'annualised',
  FEDFUNDS: 'level',
  HOUST: 'log',
} as const;

function measureSearch(data: Frame): Measurement[] {
  const frame = prepareSeries(data, Object.keys(transforms), { transforms, from: '1959Q2', to: '2022Q2' });
  const volatility = { volatility: 'constant', addExtremePeriods: [], excludeExtremePeriods: [] } as const;
  const fitAll = () =>
    frame.columns.map(({ name }) => fitArima(frame, name, { regressors: [] }, volatility).estimate.aicc);
  const actual = measureCpuMilliseconds(fitAll) / frame.columns.length;
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-bench-'));
  const path = join(directory, 'series.txt');
  writeFileSync(path, frame.columns.map(({ values }) => `4 ${values.join(' ')}\n`).join(''));
  const peer = runPeer('Rscript', [join(import.meta.dirname, 'time-series.R'), path]);
  rmSync(directory, { recursive: true });
  const name = 'Automatic ARIMA, mean of six US series of 253 quarters';
  const excess = fitAll().map((aicc, i) => aicc - peer?.exact.aicc[i]);
  return [
    {
      name,
      unit: 'ms',
      actual,
      peer: { name: 'auto.arima, the same exact search', value: peer?.exact.milliseconds },
      target: { ratio: 10 },
    },
    {
      name,
      unit: 'ms',
      actual,
      peer: { name: 'auto.arima, its approximate default', value: peer?.approximate.milliseconds },
    },
    ...(peer
      ? excess.map((each, i) => ({ name: `AICc less auto.arima's, ${frame.columns[i].name}`, unit: '', actual: each }))
      : []),
  ];
}

function measureAnalysis(id: string, options: object, frame: Frame): Measurement {
  const analysis = findAnalysis(id);
  const parsed = parseOptions(analysis, { series: 'y', ...options });
  const resources = { data: () => frame, listDatasets: () => [{ name: 'data', frame }] } as unknown as RunResources;
  const run = () => analysis.run(analysis.prepare(parsed, resources), { random: new Random(1) } as Runner<unknown>);
  const name = `${[id, ...Object.values(options)].join(', ')}, 260 quarters`;
  return { name, unit: 'ms', actual: measureCpuMilliseconds(run, 100), target: { max: 200 } };
}

export default (async () => {
  const { frame: data } = await loadExampleDataset('example:us-quarterly');
  const [{ values }] = prepareSeries(data, ['GDPC1'], { transforms: { GDPC1: 'log' }, to: '2022Q2' }).columns;
  // The bundled data are a little shorter than 260 quarters, so the trend is extended backwards.
  const y = Float64Array.from(
    { length: 260 },
    (_, t) => 100 * (values[t + values.length - 260] ?? values[0] - 0.008 * (260 - values.length - t)),
  );
  const frame = createTestFrame({ y });
  const fitUcsv = setUpModel({ type: 'ucsv' }, createTestFrame({ y: y.map((value, t) => value - y[t - 1]) }), {
    targets: ['y'],
    horizons: [1, 4],
  });
  return [
    ...measureSearch(data),
    ...['trend-cycle', 'arima', 'seasonal-adjustment', 'temporal-disaggregation'].map((id) =>
      measureAnalysis(id, {}, frame),
    ),
    measureAnalysis('trend-cycle', { method: 'unobserved-components' }, frame),
    measureAnalysis('seasonal-adjustment', { method: 'structural-model' }, frame),
    { name: 'UCSV, one window of 260 quarters', unit: 'ms', actual: measureCpuMilliseconds(fitUcsv, 100) },
  ];
}) satisfies Benchmark;
