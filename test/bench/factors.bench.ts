import { join } from 'node:path';
import { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';
import { simulatePanel } from '../econometrics/factors/simulate.ts';
import { runAnalysis, type TestCall } from '../support/analysis.ts';
import { setUpModel } from '../support/models.ts';
import { getSharedPath, hasShared } from '../support/shared.ts';
import { measureCpuMilliseconds, type Benchmark, type Measurement } from './harness.ts';
import { python, runPeer } from './peers.ts';

const simulateFrame = (series: number, periods: number) =>
  simulatePanel({ series, periods, shocks: 3, persistence: 0.8, shareHalfWidth: 0.3 }, new Random(1)).frame;
const frame = simulateFrame(113, 80);

/** A whole window, from the raw series to the forecasts of two targets at twelve horizons. */
function measureWindowTime(options: Parameters<typeof setUpModel>[0]) {
  return measureCpuMilliseconds(setUpModel(options, frame, { targets: ['x1', 'x2'], horizons: range(1, 12) }));
}

/** CPU seconds of every thread for one whole analysis. */
async function measureAnalysisTime(analysis: string, call: TestCall) {
  const start = process.cpuUsage();
  await runAnalysis(analysis, call);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

/** Default options, after a warm-up. Ten times the periods also bring √10 times the frequencies. */
async function measureScaling(analysis: string): Promise<Measurement[]> {
  const measurePanel = (series: number, periods: number) =>
    measureAnalysisTime(analysis, { data: simulateFrame(series, periods) });
  await measurePanel(120, 240);
  const seconds: Record<number, number> = {};
  for (const series of [120, 400, 600, 2000]) seconds[series] = await measurePanel(series, 240);
  const buildRatio = (label: string, actual: number, max: number) => ({
    name: `${analysis}, ${label}`,
    unit: '×',
    actual,
    target: { max },
  });
  return [
    ...[120, 600, 2000].map((series) => ({
      name: `${analysis}, ${series} series × 240`,
      unit: 's',
      actual: seconds[series],
    })),
    buildRatio('600 series over 120', seconds[600] / seconds[120], 6),
    buildRatio('2,000 series over 400', seconds[2000] / seconds[400], 6),
    buildRatio('2,400 periods over 240', (await measurePanel(120, 2400)) / seconds[120], 12),
  ];
}

/** `baseline` is the CPU seconds per origin of version 0.3.0 on a 2 GHz Xeon. The target is a fifth of it. */
const raceModels = [
  { label: 'diffusion index', model: { type: 'diffusion-index' }, baseline: 0.41 },
  { label: 'GDFM', model: { type: 'gdfm' }, baseline: 1.49 },
  { label: 'GDFM projection', model: { type: 'gdfm', method: 'projection' }, baseline: 1.31 },
  { label: 'growth at risk, 3 factors', model: { type: 'growth-at-risk', factors: 3 }, baseline: 0.53 },
];

/** What a model adds to expanding races on FRED-MD from 1959, with a year of origins in each of 1990, 2010 and 2023. */
async function measureRaces(): Promise<Measurement[]> {
  const data = getSharedPath('data/public/fred-md-qd/2024-03.csv');
  const [lastYears, originCount] = [[1990, 2010, 2023], 11];
  const measureModel = async (model: object, years = lastYears) => {
    let seconds = 0;
    for (const year of years) {
      const window = { scheme: 'expanding', length: 12 * (year - 1958) - 1 - originCount };
      const options = { targets: ['INDPRO'], to: `${year}-12`, window, models: [{ type: 'mean' }, model] };
      seconds += await measureAnalysisTime('competition', { data, options });
    }
    return seconds / (years.length * originCount);
  };
  await measureModel({ type: 'gdfm' }, [1970]);
  const overhead = await measureModel({ type: 'random-walk' });
  const measurements: Measurement[] = [];
  for (const { label, model, baseline } of raceModels) {
    const actual = (await measureModel(model)) - overhead;
    measurements.push({ name: `FRED-MD race, ${label}`, unit: 's an origin', actual, target: { max: baseline / 5 } });
  }
  return measurements;
}

const benchmark: Benchmark = async () => [
  {
    name: 'GDFM window, 113 × 80, q = 3, r = 5',
    unit: 'ms',
    actual: measureWindowTime({ type: 'gdfm', dynamicFactors: 3, factors: 5, lags: 1 }),
    peer: {
      name: 'NumPy, spectra and eigenvectors',
      value: runPeer(python, [join(import.meta.dirname, 'factors.py')])?.milliseconds,
    },
    target: { ratio: 5 },
  },
  { name: 'GDFM window, all counts automatic', unit: 'ms', actual: measureWindowTime({ type: 'gdfm' }) },
  { name: 'Diffusion-index window, by BIC', unit: 'ms', actual: measureWindowTime({ type: 'diffusion-index' }) },
  ...(await measureScaling('gdfm')),
  ...(await measureScaling('factor-count')),
  ...(hasShared ? await measureRaces() : []),
];

export default benchmark;
