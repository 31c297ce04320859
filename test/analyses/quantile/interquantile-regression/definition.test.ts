import { expect, test } from 'vitest';
import { reference } from '../../../econometrics/quantile/reference.ts';
import { runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { a, b, c, listValues, variables } from '../reference-data.ts';

test('interquantile-regression pairs each response with the predictors a horizon before it', async () => {
  const data = createTestFrame({ y: [0, ...reference.y], a: [...a, 1], b: [...b, 50], c: [...c, 0] });
  const options = { ...variables, horizon: 1, bands: [{ upper: 0.263 }], covariance: 'white' };
  const { values } = await runAnalysis('interquantile-regression', { data, options });
  const { coefficients, white } = reference.shortfall;
  expectClose(listValues(values.bands[0].coefficients), coefficients, 1e-9);
  expect(values.tests[0].statistic).toBeCloseTo((coefficients[1] / white[1]) ** 2, 6);
  expect(values.forecasts[0]).toMatchObject({
    origin: '2020Q1',
    value: expect.closeTo(coefficients[0] + coefficients[1] + 50 * coefficients[2], 8),
  });
});
