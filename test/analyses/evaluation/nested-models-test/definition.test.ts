import { describe, expect, test } from 'vitest';
import { findColumn } from '../../../../src-main/series/frame.ts';
import r from '../../../reference/evaluation/nested.json' with { type: 'json' };
import { runAnalysis } from '../../../support/analysis.ts';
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

describe('nested-models-test', () => {
  const alternatives = [
    { predictors: ['pinfobs'] },
    { predictors: ['pinfobs', 'robs'] },
    { lags: 2, predictors: ['pinfobs', 'robs'], predictorLags: 2 },
  ];
  const run = (options: object = {}, data = us) =>
    runAnalysis('nested-models-test', {
      data,
      options: { actual: 'dy', alternatives, horizon: 2, draws: 99, normalDraws: 999, ...options },
    });

  test('agrees with R, takes the bootstrap past one step, and does not depend on units or order', async () => {
    const { tests, recommended } = (await run({ inference: 'limit' })).values;
    expectClose([tests.chiSquare.statistic, tests.maxT.statistic], r.joint, 1e-9);
    expect(recommended).toEqual({ test: 'lrtD', source: 'bootstrap' });
    const other = (await run({ inference: 'limit' }, rescaled)).values.tests;
    expectClose(Object.values(other.lrtD), Object.values(tests.lrtD), 1e-8);
    expectClose(
      (await run({ alternatives: alternatives.toReversed() })).values.tests.lrtD.statistic,
      tests.lrtD.statistic,
      1e-9,
    );
  });

  test('finds groups, and rejects a false chain, a repeated model and one that does not nest', async () => {
    const { values } = await run({
      alternatives: [...alternatives.slice(0, 2), { name: 'other', predictors: ['dc'] }],
    });
    expect([values.chains.map((chain) => chain.length), values.recommended.test]).toEqual([[2, 1], 'lrtGroups']);
    expect(await getErrorCode(run({ alternatives: alternatives.toReversed(), structure: 'chain' }))).toBe('not-nested');
    expect(await getErrorCode(run({ alternatives: [alternatives[0], alternatives[0]] }))).toBe(
      'constant-loss-difference',
    );
    expect(await getErrorCode(run({ benchmark: { lags: 2 } }))).toBe('not-nested');
  });

  test('columns of forecasts get the rotation test past one step, and max-t alone if their covariance is singular', async () => {
    const [dc, dw] = ['dc', 'dw'].map((name) => findColumn(us, name).values);
    const data = changeSeries('robs', (_, t) => (dc[t] + dw[t]) / 2);
    const result = await run({ alternatives: [], forecasts: ['pinfobs', 'dc', 'dw', 'robs'] }, data);
    expect(Object.keys(result.values.tests)).toEqual(['maxT']);
    expect(result.values.tests.maxT.bootstrapPValue).toBeNull();
    expect(result.values.recommended.source).toBe('rotation');
    expect(getWarningCodes(result)).toEqual(expect.arrayContaining(['singular-covariance', 'making-unknown']));
  });

  test.for(['expanding', 'rolling'])("rebuilds a competition's forecasts: %s", async (scheme) => {
    const { runOnForecasts, getMsfe } = await runCompetition({
      models: [...fixedLags, { type: 'ar', name: 'bic' }],
      window: { scheme, length: 60 },
    });
    const test = (forecasts: string[], more = {}) =>
      runOnForecasts('nested-models-test', forecasts, { normalDraws: 999, ...more });
    const ids = ['mean', 'ar', 'var'];
    expectClose(
      (await test(ids)).values.models.map(({ mse }) => mse),
      ids.map((id) => getMsfe(id)),
      1e-10,
    );
    expect(await getErrorCode(test(['mean', 'bic']))).toBe('models-not-covered');
    expect(getWarningCodes(await test(['mean', 'bic'], { inference: 'normal' }))).toContain('outside-the-theory');
  });
});
