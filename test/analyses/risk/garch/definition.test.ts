import { expect, test } from 'vitest';
import { runAnalysis } from '../../../support/analysis.ts';

test("a fit with little clustering finds fGarch's interior maximum, not the corner α = 0, β = 1", async () => {
  const options = { series: 'DGS10', holds: 'levels', from: 8401, to: 8901 };
  const { values } = await runAnalysis('garch', { data: 'example:us-treasury-daily', options });
  expect(values.estimates).toMatchObject([
    {},
    {},
    { value: expect.closeTo(0.017, 3) },
    { value: expect.closeTo(0.964, 3) },
  ]);
});
