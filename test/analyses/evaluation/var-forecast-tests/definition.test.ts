import { describe, expect, test } from 'vitest';
import { fitMovingAverage } from '../../../../src-main/econometrics/evaluation/nested/wild-errors.ts';
import { findColumn } from '../../../../src-main/series/frame.ts';
import r from '../../../reference/evaluation/nested.json' with { type: 'json' };
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import {
  us,
  getWarningCodes,
  getErrorCode,
  changeSeries,
  rescaled,
  runCompetition,
  fixedLags,
} from '../nested-fixtures.ts';

describe('var-forecast-tests', () => {
  const run = (options: object = {}, data = us) =>
    runAnalysis('var-forecast-tests', {
      data,
      options: {
        actual: 'dy',
        series: ['pinfobs', 'robs'],
        lags: 2,
        horizon: 4,
        draws: 99,
        densityDraws: 0,
        ...options,
      },
    });

  test.for([
    ['iterated', {}],
    ['direct', { method: 'direct', bootstrap: 'fixed-regressor' }],
    ['rolling', { window: { scheme: 'rolling' } }],
  ] as const)('agrees with refitting in R: %s', async ([name, options]) => {
    const [{ mseF, mseT, encF }] = (await run(options)).values.tests;
    expectClose([mseF.statistic, mseT.statistic, encF.statistic], r[name], 1e-9);
  });

  test("West's tests agree with R's numerical derivatives, and only models that are not nested get them", async () => {
    const [{ west, errorTests, mseF }] = (await run({ lags: 1, benchmarkLags: 3, inference: 'asymptotic' })).values
      .tests;
    const tests = [west.accuracy, west.encompassing, errorTests.efficiency, errorTests.serialCorrelation];
    expectClose(
      tests.map(({ statistic }) => statistic),
      r.west,
      1e-9,
    );
    expect(mseF.pValue).toBeNull();
    expect((await run()).values.tests[0].west).toBeNull();
  });

  test("the bootstrap's moving average agrees with R's arima", () => {
    const { values } = findColumn(us, 'pinfobs');
    expectClose(
      fitMovingAverage(
        values.slice(1).map((value, t) => value - values[t]),
        3,
      ).coefficients,
      r.movingAverage,
      1e-6,
    );
  });

  test.for(['restricted-var', 'fixed-regressor'])(
    'results are invariant to units for a BVAR: %s',
    async (bootstrap) => {
      const options = { estimator: 'bayesian', densityDraws: 100, bootstrap, window: { length: 130 } };
      const [before, after] = (await Promise.all([run(options), run(options, rescaled)])).map(
        ({
          values: {
            tests: [{ mseF, scoreT }],
          },
        }) => [mseF.statistic, mseF.pValue, scoreT.statistic],
      );
      expectClose(after, before, 1e-7);
    },
  );

  test.for(['expanding', 'rolling'])("rebuilds a competition's forecasts: %s", async (scheme) => {
    const models = [
      ...fixedLags,
      { type: 'var', name: 'it', lags: 1, series: ['robs'], method: 'iterated' },
      { type: 'bvar', series: ['dc'], tightness: 0.2, draws: 100 },
    ];
    const { runOnForecasts, getMsfe } = await runCompetition({ models, window: { scheme, length: 60 } });
    for (const pair of [
      ['mean', 'ar'],
      ['ar', 'var'],
      ['ar', 'it'],
      ['var', 'it'],
    ]) {
      const [{ benchmarkRmse, rivalRmse }] = (await runOnForecasts('var-forecast-tests', pair)).values.tests;
      expectClose(
        [benchmarkRmse ** 2, rivalRmse ** 2],
        pair.map((model) => getMsfe(model)),
        1e-10,
      );
    }
    expectClose(
      (await runOnForecasts('var-forecast-tests', ['ar', 'bvar'], { horizon: 1 })).values.tests[0].rivalRmse ** 2,
      getMsfe('bvar', 1),
      1e-7,
    );
    expect(await getErrorCode(runOnForecasts('var-forecast-tests', ['var', 'ar']))).toBe('not-nested');
    expect(await getErrorCode(runOnForecasts('var-forecast-tests', ['ar', 'var'], { lags: 3 }))).toBe('invalid-option');
    expect(
      await getErrorCode(runOnForecasts('var-forecast-tests', ['ar', 'it'], { bootstrap: 'fixed-regressor' })),
    ).toBe('invalid-option');
  });

  test('reports an error code for each invalid input', async () => {
    expect(await getErrorCode(run({ series: [] }))).toBe('not-nested');
    expect(await getErrorCode(run({ window: { length: 155 } }))).toBe('too-few-forecasts');
    expect(await getErrorCode(run({ window: { length: 8 } }))).toBe('too-few-observations');
    expect(
      await getErrorCode(
        run(
          {},
          changeSeries('robs', (value, t) => (t === 50 ? NaN : value)),
        ),
      ),
    ).toBe('missing-values');
    expect(await getErrorCode(run({ forecasts: ['dc', 'dw'] }))).toBe('not-a-competition');
    const { message } = await captureFailure(
      runAnalysis('var-forecast-tests', {
        data: 'example:us-competition',
        options: { actual: 'dy', forecasts: ['mean', 'ar'] },
      }),
    );
    expect(message).toContain('chooses its lags');
    expect(
      getWarningCodes(
        await run(
          {},
          changeSeries('robs', (value, t) => value + t),
        ),
      ),
    ).toContain('near-unit-root');
  });
});
