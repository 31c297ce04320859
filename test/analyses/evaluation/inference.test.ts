import { describe, expect, test } from 'vitest';
import { testZeroMean } from '../../../src-main/econometrics/evaluation/inference.ts';
import { computeWaldPValue } from '../../../src-main/econometrics/regression/wald-test.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { simulateAutoregression } from '../../calibration/forecast-designs.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

const random = new Random(1);
const [y, a, b] = [0, 1, 2].map(() => simulateAutoregression(140, 0.5, random));
const runPairTest = (id: string, options: object, data = createTestFrame({ y, a, b }, '1990Q1')) =>
  runAnalysis(id, { data, options: { actual: 'y', forecasts: ['a', 'b'], horizon: 4, ...options } });

test("with every cosine, the test of a mean is Student's", () => {
  // R: t.test(sleep$extra[11:20] - sleep$extra[1:10]) gives t = 4.0621, df = 9, p-value = 0.002833.
  const differences = Float64Array.of(1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4);
  const { statistic, pValue } = testZeroMean(differences, { lags: 0, cosineCount: 9 })!;
  expectClose([statistic, pValue], [4.0621, 0.002833], { relative: 1e-4 });
});

test("Hotelling's tail for two restrictions is its closed form", () => {
  expectClose(computeWaldPValue(9, 2, { cosineCount: 7 }), (1 + 9 / 7) ** -3, { relative: 1e-12 });
});

test('the Diebold–Mariano verdict is the fixed-b one, unless an option selects the published test', async () => {
  const { values } = await runPairTest('diebold-mariano', {});
  expect(values.pValue).toBe(values.fixedB.pValue);
  expect((await runPairTest('diebold-mariano', { variance: 'bartlett' })).values.pValue).toBe(values.asymptoticPValue);
  const conflict = await captureFailure(
    runPairTest('diebold-mariano', { variance: 'bartlett', inference: 'small-sample' }),
  );
  expect(conflict).toMatchObject({ code: 'invalid-option', place: { option: 'variance' } });
});

test.for(['diebold-mariano', 'giacomini-white', 'clark-west', 'forecast-efficiency'])(
  '%s gives no verdict on 19 forecasts four steps ahead, and says how many it needs',
  async (id) => {
    expect((await runPairTest(id, { to: '1994Q3' })).summary).toMatch(/no verdict.*at least 20 forecasts/);
  },
);

test('a date that dominates the loss is named', async () => {
  const { warnings } = await runPairTest(
    'diebold-mariano',
    {},
    createTestFrame({ y: y.with(121, -40), a, b }, '1990Q1'),
  );
  expect(warnings.find(({ code }) => code === 'dominant-dates')?.message).toContain('2020Q2');
});

describe.for(['rolling', 'expanding'])('a competition with excluded periods, %s', (scheme) => {
  test('every follow-up runs, and a test of the pair has the scored sample', async () => {
    const models = [
      { type: 'ar', lags: 1 },
      { type: 'var', lags: 1, series: ['a'] },
      { type: 'var', name: 'other', lags: 1, series: ['b'] },
    ];
    const options = {
      targets: ['y'],
      models,
      horizons: [2],
      window: { scheme, length: 60 },
      volatility: 'constant',
      excludePeriods: ['2015Q1', '2015Q2'],
    };
    const { values, outputs, followUps } = await runAnalysis('competition', {
      data: createTestFrame({ y, a, b }, '1990Q1'),
      options,
    });
    const { count } = values.scores[0];
    expect(count).toBe(77);
    for (const { analysis, options: offered } of followUps.filter(
      ({ analysis }) => analysis !== 'quantile-evaluation',
    )) {
      const result = await runAnalysis(analysis, { data: outputs.forecasts, options: offered });
      if (analysis === 'density-evaluation') expect(result.values.scores[0].count).toBe(count);
      else expect(result.summary).toContain(`${count} forecasts of y, 2 quarters ahead`);
    }
  });
});
