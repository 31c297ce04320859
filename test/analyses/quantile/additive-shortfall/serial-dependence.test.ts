import { expect, test } from 'vitest';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean } from '../../../../src-main/numerics/statistics.ts';
import { simulateAutoregression } from '../../../calibration/tail-processes.ts';
import { runAnalysis } from '../../../support/analysis.ts';
import { createTestFrame } from '../../../support/frames.ts';

function runAdditive(rowCount: number, options: object) {
  const random = new Random(3);
  const [x, errors] = [0, 1].map(() => simulateAutoregression(rowCount, 0.8, () => random.normal()));
  return runAnalysis('additive-shortfall', {
    data: createTestFrame({ y: errors.map((error, t) => 4 * x[t] + error), x }, '1960-01'),
    options: { response: 'y', tau: 0.2, draws: 100, pathLength: 20, ...options },
  });
}

test('additive-shortfall widens its bands for serially dependent rows', async () => {
  const [corrected] = (await runAdditive(600, {})).values.components;
  const [published] = (await runAdditive(600, { inference: 'published' })).values.components;
  expect(corrected.shortfall).toEqual(published.shortfall);
  expect(mean(corrected.margins) / mean(published.margins)).toBeGreaterThan(1.2);
});

test('additive-shortfall gives no band on dated rows with too thin a tail, and warns of too few tail observations', async () => {
  const { values, warnings } = await runAdditive(90, { tau: 0.12, basisSize: 6 });
  expect(values.components[0]).toMatchObject({ shortfall: expect.anything(), standardErrors: null, margins: null });
  expect(warnings.map(({ code }) => code)).toContain('few-tail-observations');
});
