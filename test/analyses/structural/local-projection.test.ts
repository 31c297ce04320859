import { expect, test } from 'vitest';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';
import { computeTrueResponse, simulateStructuralVar } from '../../econometrics/var/simulate-structural.ts';
import peer from '../../reference/structural/projection.json' with { type: 'json' };
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

const runProjection = (columns: Record<string, ArrayLike<number>>, options: object) =>
  runAnalysis('local-projection', {
    data: createTestFrame(columns),
    options: { targets: ['y'], shock: 'x', lags: 1, periods: 4, ...options },
  });

test('estimates and Newey–West errors agree with R (test/reference/structural/projection.R)', async () => {
  const ordinary = await runProjection(peer.columns, { controls: ['z'] });
  const { values } = await runProjection(peer.columns, { instrument: 'z' });

  expectClose([ordinary.values.irf.x.y, ordinary.values.standardErrors.x.y], peer.ordinary, 1e-9);
  expectClose([values.irf.x.y, values.standardErrors.x.y], peer.instrumented, 1e-9);
  expectClose([values.firstStage.f, values.firstStage.robustF], peer.firstStage, 1e-9);
  expect(values.counts.y).toEqual([79, 78, 77, 76]);
});

const design = {
  transition: [
    [0.6, 0.3],
    [0, 0.5],
  ],
  impact: [
    [1, 0],
    [0.5, 1],
  ],
};
const expected = range(0, 3).map((horizon) => computeTrueResponse(design, 1, 0, horizon));

test('a contemporaneous control gives the recursive response, here cumulated', async () => {
  const [y, x] = simulateStructuralVar(design, 4000, new Random(1)).series;

  const { values } = await runProjection(
    { x, y },
    { targets: ['y', 'x'], contemporaneousControls: ['y'], cumulate: ['y'] },
  );

  let total = 0;
  expectClose(
    values.irf.x.y,
    expected.map((value) => (total += value)),
    { absolute: 0.1 },
  );
  expectClose([values.irf.x.x[0], values.lower90.x.x[0], values.upper90.x.x[0]], [1, 1, 1], 1e-10);
});

test('an extreme period does not decide the default estimate', async () => {
  const [y, x] = simulateStructuralVar(design, 600, new Random(1)).series;
  [x[580], y[581]] = [40, -50];
  const options = { contemporaneousControls: ['y'] };

  const scaled = await runProjection({ x, y }, options);
  const constant = await runProjection({ x, y }, { ...options, volatility: 'constant' });

  expectClose(scaled.values.irf.x.y, expected, { absolute: 0.12 });
  expect(constant.values.irf.x.y[1]).toBeLessThan(-0.5);
  expect(constant.warnings.map(({ code }) => code)).toEqual(['few-shocks']);
});

test('the events of a sparse shock keep their weight', async () => {
  const random = new Random(1);
  const x = random.normals(300).map((value, t) => (t % 15 === 0 ? value : 0));
  const y = x.map((value) => value + random.normal());

  expect((await runProjection({ x, y }, {})).values.extremePeriods).toEqual([]);
});

test('an irrelevant instrument gives a warning and unbounded bands', async () => {
  const { values, warnings } = await runProjection(
    { ...peer.columns, z: new Random(1).normals(80) },
    { instrument: 'z' },
  );

  expect(warnings.map(({ code }) => code)).toEqual(['weak-instrument']);
  expect(values.upper90.x.y).toEqual([null, null, null, null]);
});

test('a collinear control and a horizon beyond the sample are named', async () => {
  const copy = peer.columns.y.map((value) => 2 * value);

  const collinear = await captureFailure(runProjection({ ...peer.columns, copy }, { controls: ['copy'] }));
  const tooLong = await captureFailure(runProjection(peer.columns, { periods: 100 }));

  expect(collinear).toMatchObject({ code: 'collinear-regressors', message: expect.stringContaining('copy(−1)') });
  expect(tooLong).toMatchObject({ code: 'too-few-observations', message: expect.stringContaining('y at horizon 75') });
});
