import { expect, test } from 'vitest';
import { loadExampleDataset } from '../../../src-main/application/import/examples.ts';
import { createConjugatePosterior } from '../../../src-main/econometrics/var/conjugate-posterior.ts';
import { buildVarDesign } from '../../../src-main/econometrics/var/design.ts';
import { selectLagsByBic } from '../../../src-main/econometrics/forecasting/lag-selection.ts';
import {
  predictiveCdf,
  predictiveLogDensity,
  predictiveQuantile,
} from '../../../src-main/econometrics/forecasting/predictive.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range } from '../../../src-main/numerics/statistics.ts';
import { restrictSample, selectColumns, sliceFrame } from '../../../src-main/series/frame.ts';
import python from '../../reference/forecasting/autoregressions.json' with { type: 'json' };
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { setUpModel } from '../../support/models.ts';

const data = selectColumns((await loadExampleDataset('example:sw-observables')).frame, ['dy', 'pinfobs', 'robs']);

test('BIC chooses the orders that statsmodels does, in 18 windows', () => {
  const windows = range(0, 17).map((i) => sliceFrame(data, 10 * i, 10 * i + 80).columns);
  expect(windows.map((columns) => selectLagsByBic([columns[1]], 6))).toEqual(python.arOrders);
  expect(windows.map((columns) => selectLagsByBic(columns.slice(1), 6))).toEqual(python.varOrders);
});

test("the BVAR's marginal likelihood is the product of SciPy's one-step predictive densities", () => {
  const { columns } = restrictSample(data, { from: '1980Q1', to: '1999Q4' });
  const posterior = createConjugatePosterior(buildVarDesign({ series: columns, lags: 2 }, { ownLag: 'ar1' }));
  expectClose(posterior.computeLogMarginalLikelihood({ tightness: 0.2 }), python.bvar.logMarginalLikelihood, 1e-8);
});

test("the BVAR's 90% bands four steps ahead cover about 90% of simulated outturns", () => {
  const random = new Random(1);
  const covered = range(1, 600).map(() => {
    const [a, b] = [random.normals(124), random.normals(124)];
    for (let t = 1; t < 124; t++)
      [a[t], b[t]] = [0.5 * a[t - 1] + 0.3 * b[t - 1] + a[t], 0.7 * b[t - 1] + b[t] + 0.5 * a[t]];
    const frame = createTestFrame({ a: a.slice(0, 120), b: b.slice(0, 120) });
    const model = { type: 'bvar', series: ['b'], lags: 2, tightness: 0.5, draws: 100 };
    const [[{ distribution }]] = setUpModel(model, frame, { targets: ['a'], horizons: [4] })().predictions;
    return Number(Math.abs(predictiveCdf(distribution!, a[123]) - 0.5) < 0.45);
  });
  // Three binomial standard errors.
  expect(Math.abs(mean(covered) - 0.9)).toBeLessThan(0.037);
});

test('a mixture with distant modes has the quantiles and density of its parts', () => {
  const mixture = { kind: 'normal-mixture' as const, means: Float64Array.of(-50, 50), sds: Float64Array.of(1, 2) };
  expectClose(
    [0.25, 0.75, 0.9875].map((level) => predictiveQuantile(mixture, level)),
    [-50, 50, 50 + 2 * 1.959963984540054],
    1e-10,
  );
  expectClose(predictiveLogDensity(mixture, 250), -5000 - Math.log(4 * Math.sqrt(2 * Math.PI)), 1e-12);
});
