import { expect, test } from 'vitest';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean } from '../../../../src-main/numerics/statistics.ts';
import { runAnalysis } from '../../../support/analysis.ts';
import { createTestFrame } from '../../../support/frames.ts';

test('quantile-evaluation finds that a skewed forecast beats a symmetric one on skewed data', async () => {
  const random = new Random(4);
  const y = new Float64Array(500).map(() => Math.log(random.uniform()));
  const models = [{ type: 'mean' }, { type: 'growth-at-risk', lags: 0 }];
  const race = await runAnalysis('competition', {
    data: createTestFrame({ y }),
    options: { targets: ['y'], models, horizons: [1], window: { length: 400 } },
  });
  const { values } = await runAnalysis('quantile-evaluation', {
    data: race.outputs.forecasts,
    options: { levels: [0.95, 0.5] },
  });
  expect(values.scores[1].ratio).toBeLessThan(0.7);
  expect(values.scores[1].lossTest.pValue).toBeLessThan(0.01);
  // The mean's median is its point forecast, so its score there is half its mean absolute error.
  const errors = race.values.forecasts
    .filter(({ model, actual }) => model === 'mean' && actual !== null)
    .map(({ forecast, actual }) => actual - forecast);
  expect(values.scores[2].loss).toBeCloseTo(mean(errors.map(Math.abs)) / 2, 10);
  expect(values.scores[2].hitRate).toBeCloseTo(mean(errors.map((error) => Number(error < 0))), 10);
});
