import { expect, test } from 'vitest';
import { combineForecasts } from '../../../src-main/econometrics/forecasting/combination.ts';
import { createNormalPredictive, predictiveVariance } from '../../../src-main/econometrics/forecasting/predictive.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

const y = new Random(1).normals(40);
/** Four sources whose forecasts two steps ahead are always too high by these amounts. */
const offsets = { a: 1, b: 2, c: 4, d: 9 };
const file = createTestFrame(
  Object.fromEntries(Object.entries(offsets).map(([name, offset]) => [`${name} h2`, y.map((value) => value + offset)])),
);
const sources = Object.keys(offsets).map((name) => ({
  type: 'imported',
  name,
  source: name,
  dataset: 'file',
  datedBy: 'outturn',
  scale: 1,
}));

async function computeForecastErrors(combination: object) {
  const options = {
    targets: ['y'],
    models: [{ type: 'combination', ...combination }, ...sources],
    window: { length: 20 },
    horizons: [2],
  };
  const { values } = await runAnalysis('competition', { data: createTestFrame({ y }), datasets: { file }, options });
  return values.forecasts
    .filter(({ model }) => model === 'combination')
    .map(({ forecast, actual }) => forecast - actual);
}

test.for([
  [{ rule: 'mean' }, 4, 4],
  [{ rule: 'median' }, 3, 3],
  [{ rule: 'trimmed-mean', of: ['a', 'b', 'd'] }, 2, 2],
  [{ rule: 'inverse-mse', of: ['a', 'b'] }, 1.5, 0.8 * 1 + 0.2 * 2],
  [{ rule: 'recent-best', of: ['d', 'b'] }, 5.5, 2],
] as const)('%j; weights change only once eight errors are known', async ([combination, early, late]) => {
  // The eighth forecast's outturn arrives two origins after it.
  expectClose(await computeForecastErrors(combination), [...Array(9).fill(early), ...Array(10).fill(late)], 1e-12);
});

test("a combination's variance is that of the mixture", () => {
  const t = { kind: 'student-t' as const, location: 4, scale: 1, degreesOfFreedom: 4 };
  const { point, distribution } = combineForecasts(
    [
      { point: 0, distribution: createNormalPredictive(0, 3) },
      { point: 4, distribution: t },
    ],
    [0.25, 0.75],
  );
  expectClose([point, predictiveVariance(distribution!)], [3, 0.25 * (9 + 9) + 0.75 * (2 + 1)], 1e-12);
});

test('an unknown member is named', async () => {
  expect(await captureFailure(computeForecastErrors({ of: ['a', 'bb'] }))).toMatchObject({
    code: 'bad-combination',
    remedy: 'Did you mean "b"?',
  });
});
