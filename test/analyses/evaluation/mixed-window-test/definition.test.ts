import { describe, expect, test } from 'vitest';
import { findColumn } from '../../../../src-main/series/frame.ts';
import { runEquityPremium, tableTwo } from '../../../econometrics/evaluation/robust/calhoun-designs.ts';
import r from '../../../reference/evaluation/robust.json' with { type: 'json' };
import { captureFailure } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { hasShared } from '../../../support/shared.ts';
import {
  y,
  robs,
  dy,
  data,
  run,
  published,
  getWarningCodes,
  getErrorCode,
  rolling,
  expanding,
  runOnCompetition,
  runPairwiseTest,
} from '../robust-fixtures.ts';

describe('mixed-window test', () => {
  const id = 'mixed-window-test';

  test.skipIf(!hasShared)("matches all of Calhoun's Table 2", async () => {
    const { values } = await runEquityPremium();
    const actual = Object.fromEntries(
      values.tests.map(({ model, statistic }) => [model, Number(statistic.toFixed(2))]),
    );
    expect(actual).toEqual(tableTwo);
    expect(values).toMatchObject({ sampleSize: 73, rejected: [] });
    expectClose(values.criticalValues[0] - 3.1, 0, 0.15);
  });

  test('agrees with R two steps ahead, with a regressor in the benchmark', async () => {
    const { values } = await run(id, ['own', 'rate'], { windowSize: 40, ...published });
    expectClose(values.tests[0].statistic, r.mixed, 1e-9);
    expect(values).toMatchObject({ lags: 4, blockLength: 5 });
  });

  test("takes a rolling competition's forecasts as they are, and an expanding one's regressions again", async () => {
    const stored = await runOnCompetition(id, rolling, ['mean', 'var']);
    const file = createTestFrame({
      y,
      made: y.map((_, t) => findColumn(rolling, 'y var h2').values[data.periods[t] - rolling.periods[0]] ?? NaN),
    });
    const fromFile = await run(id, ['mean', 'made'], { regressions: [], from: '1983Q3' }, file);
    expectClose(fromFile.values.tests[0].statistic, stored.values.tests[0].statistic, 1e-10);
    expect(getWarningCodes(fromFile)).toContain('making-unknown');

    const rebuilt = await runOnCompetition(id, expanding, ['mean', 'var']);
    expect(getWarningCodes(rebuilt)).toContain('forecasts-rebuilt');
    const given = await runOnCompetition(id, rolling, ['mean', 'var'], { windowSize: 48 });
    expectClose(given.values.tests[0].statistic, stored.values.tests[0].statistic, 1e-9);
    const clarkWest = await runPairwiseTest('clark-west', rolling, ['mean', 'var'], { lags: rebuilt.values.lags });
    expectClose(rebuilt.values.clarkWest[0].rolling, clarkWest.values.statistic, 1e-9);
  });

  test('with several benchmarks, an alternative wins only if it beats them all', async () => {
    const { values } = await run(id, ['mean', 'rate', 'own'], { windowSize: 40, benchmarks: 2, draws: 499 });
    const [againstMean, againstRate] = ['mean', 'rate'].map((name) =>
      values.tests.find(({ benchmark }) => benchmark === name),
    );
    expect(values.hypothesis).toBe('uncorrelated');
    expect(againstMean.step).toBe(1);
    expect(values.rejected).toEqual(againstRate.step === null ? [] : ['own']);
  });

  test('rejects unsupported models, windows and options', async () => {
    expect((await captureFailure(runOnCompetition(id, expanding, ['mean', 'bic']))).message).toMatch(
      /fixed length.*chooses its lags/,
    );
    expect((await captureFailure(runOnCompetition(id, rolling, ['bic', 'var']))).message).toMatch(
      /benchmark.*chooses its lags/,
    );
    const zeros = [
      { name: 'a', lags: 0, constant: false },
      { name: 'b', lags: 0, constant: false },
    ];
    expect(await getErrorCode(id, ['a', 'b'], { regressions: zeros, windowSize: 40 })).toBe('constant-loss-difference');
    expect(await getErrorCode(id, ['own', 'rate'], { windowSize: 155 })).toBe('too-few-forecasts');
    expect(await getErrorCode(id, ['own', 'rate'], { windowSize: 3 })).toBe('too-few-observations');
    for (const options of [{}, { windowSize: 40, lags: 0 }, { windowSize: 40, blockLength: 1 }])
      expect(await getErrorCode(id, ['own', 'rate'], options)).toBe('invalid-option');
    const frameWithGap = createTestFrame({ y, dy, robs: robs.with(80, NaN) });
    expect((await captureFailure(run(id, ['own', 'rate'], { windowSize: 40 }, frameWithGap))).message).toMatch(
      /2000Q3 lacks robs/,
    );
  });
});
