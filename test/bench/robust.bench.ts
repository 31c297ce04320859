import { computeOutOfSampleForecasts } from '../../src-main/econometrics/evaluation/out-of-sample.ts';
import { drawMixedWindowStatistics } from '../../src-main/econometrics/evaluation/robust/mixed-window.ts';
import { drawOutOfSampleMeans } from '../../src-main/econometrics/evaluation/robust/out-of-sample-mean.ts';
import { drawOverlapStatistics, buildOverlapProblem } from '../../src-main/econometrics/evaluation/robust/overlap.ts';
import { leastSquares } from '../../src-main/econometrics/regression/least-squares.ts';
import { fromColumns, sliceRows } from '../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';
import { simulateMayerSample } from '../econometrics/evaluation/robust/mayer-designs.ts';
import { measureCpuMilliseconds, type Benchmark } from './harness.ts';

const random = new Random(1);
const { y, regressors } = simulateMayerSample({ forecasts: 220, firstRows: 80, slopes: [-2, -1] }, random);
const replay = { scheme: 'expanding', firstRows: 80, horizon: 1 } as const;
const blocks = { scheme: 'circular', length: 7 } as const;
const alternatives = range(1, 10).map(() => random.normals(220));
const mixed = {
  y,
  benchmarks: [regressors[0]],
  alternatives,
  firstRows: 80,
  horizon: 1,
  lags: 6,
  estimationWeight: 0.52,
};
const overlap = buildOverlapProblem(
  y,
  regressors.map((x, i) => ({ x, names: ['constant', `x${i}`, 'y'] })),
  replay,
);

const bootstraps = {
  'Mixed-window bootstrap of 10 alternatives': () =>
    drawMixedWindowStatistics(mixed, { blocks, studentised: true }, 999, random),
  'Out-of-sample bootstrap': () =>
    drawOutOfSampleMeans({ y, models: regressors, replay, moment: 'accuracy' }, blocks, 999, random),
  'Bootstrap test for overlap': () => drawOverlapStatistics(overlap, 999, random),
};

const refit = () =>
  range(80, 299).map((t) => leastSquares(sliceRows(regressors[0], 0, t), fromColumns([y.subarray(0, t)])));

const benchmark: Benchmark = () => [
  ...Object.entries(bootstraps).map(([name, work]) => ({
    name: `${name}, 999 draws on 300 quarters`,
    unit: 'ms',
    actual: measureCpuMilliseconds(work),
    target: { max: 2000 },
  })),
  {
    name: '220 recursive regressions, updated',
    unit: 'ms',
    actual: measureCpuMilliseconds(() => computeOutOfSampleForecasts(regressors[0], y, replay), 100),
    peer: { name: 'Refitted at each origin', value: measureCpuMilliseconds(refit, 100) },
    target: { ratio: 10 },
  },
];

export default benchmark;
