import { describe, expect, test } from 'vitest';
import { findColumn } from '../../../../src-main/series/frame.ts';
import r from '../../../reference/evaluation/nested.json' with { type: 'json' };
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createVintageFrame } from '../../../support/vintages.ts';
import { us, vintages, getWarningCodes, getErrorCode, runCompetition, fixedLags } from '../nested-fixtures.ts';

describe('real-time-accuracy', () => {
  const run = (options: object = {}, data = vintages) =>
    runAnalysis('real-time-accuracy', {
      data,
      options: { actual: 'dy', rival: { predictors: ['dc'] }, horizon: 2, draws: 99, ...options },
    });

  test("agrees with the paper's matrix formulas in R", async () => {
    const [nested] = (await run({ inference: 'asymptotic' })).values.tests;
    expectClose(
      [nested.corrected.statistic, nested.mseF.statistic, ...nested.correction.eigenvalues],
      r.realTimeNested,
      1e-9,
    );
    const [other] = (
      await run({ benchmark: { predictors: ['dc'] }, rival: { predictors: ['dinve'] }, inference: 'asymptotic' })
    ).values.tests;
    expectClose([other.corrected.statistic, other.conventional.statistic], r.realTime, 1e-9);
  });

  test('names a predictor that is always published after the target', async () => {
    const createVintage = (end: number) => ({
      dy: findColumn(us, 'dy').values.slice(0, end),
      dc: [...findColumn(us, 'dc').values.slice(0, end - 1), NaN],
    });
    const data = createVintageFrame({
      '2012Q3': createVintage(50),
      '2012Q4': createVintage(51),
      '2013Q1': createVintage(52),
    });
    expect(await captureFailure(run({}, data))).toMatchObject({
      code: 'missing-at-origin',
      message: expect.stringContaining('"dc"'),
    });
  });

  test('a span is tested as a sample of its own would be', async () => {
    const [, span] = (await run({ spans: [{ from: '2000Q2' }], outcome: 'average' })).values.tests;
    expect(span.corrected).toEqual(
      (await run({ firstOrigin: '1999Q4', outcome: 'average' })).values.tests[0].corrected,
    );
  });

  test('without revisions MSE-F decides; missing vintages and reversed nesting are errors', async () => {
    const result = await run({ actual: 'robs', rival: { predictors: ['dw'] } });
    expect(getWarningCodes(result)).toContain('no-revisions');
    expect(result.values.tests[0].pValue).toBe(result.values.tests[0].mseF.pValue);
    expect(await getErrorCode(run({}, us))).toBe('no-vintages');
    expect(await getErrorCode(run({ benchmark: { predictors: ['dc'] }, rival: {} }))).toBe('not-nested');
    expect(await getErrorCode(run({ rival: {} }))).toBe('constant-loss-difference');
    expect(await getErrorCode(run({ releases: [500] }))).toBe('too-few-forecasts');
    expect(await getErrorCode(run({ to: '1980Q1' }))).toBe('too-few-forecasts');
  });

  test.for([2, 'latest'])("rebuilds a competition's forecasts, scored against release %s", async (outturnRelease) => {
    const options = {
      models: fixedLags,
      targets: ['dy', 'pinfobs'],
      firstOrigin: '2010Q1',
      transforms: { pinfobs: 'diff' },
      outturnRelease,
    };
    const { runOnForecasts, getMsfe, runFollowUp } = await runCompetition(options, vintages);
    const result = await runOnForecasts('real-time-accuracy', ['mean', 'var']);
    const [{ benchmarkMse, rivalMse }] = result.values.tests;
    expectClose([benchmarkMse, rivalMse], [getMsfe('mean'), getMsfe('var')], 1e-10);
    expect(getWarningCodes(result).includes('latest-outturns')).toBe(outturnRelease === 'latest');
    expect(await getErrorCode(runOnForecasts('var-forecast-tests', ['mean', 'var']))).toBe('models-not-covered');
    if (outturnRelease === 2) expect((await runFollowUp()).analysis).toBe('real-time-accuracy');
  });
});
