import { describe, expect, test } from 'vitest';
import { mean, range, sum } from '../../../../src-main/numerics/statistics.ts';
import r from '../../../reference/evaluation/robust.json' with { type: 'json' };
import { captureFailure } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';
import {
  y,
  robs,
  dy,
  run,
  published,
  getWarningCodes,
  getErrorCode,
  rolling,
  expanding,
  runOnCompetition,
  runPairwiseTest,
} from '../robust-fixtures.ts';

describe('window-robust tests', () => {
  const id = 'window-robust-tests';
  const cases = [
    ['nonNested', ['rate', 'growth'], {}],
    ['nested', ['rate', 'own'], {}],
    ['unbiasedness', ['rate'], { test: 'unbiasedness' }],
    ['efficiency', ['rate'], { instruments: ['dy'] }],
    ['encompassing', ['rate', 'growth'], { test: 'encompassing' }],
    ['serial', ['rate'], { test: 'serial-correlation' }],
  ] as const;

  test.for(cases)('agree with R: %s', async ([name, forecasts, options]) => {
    for (const scheme of ['rolling', 'expanding'] as const) {
      const { values } = await run(id, [...forecasts], { ...options, scheme, ...published });
      expectClose([values.sup.statistic, values.average.statistic], r[scheme][name], 1e-8);
    }
  });

  test('the averaged forecast agrees with R', async () => {
    const [{ forecast, standardError }] = (await run(id, ['rate'])).values.averagedForecasts;
    expectClose([forecast, standardError], r.averaged, 1e-10);
  });

  test('ENC-NEW of a rolling mean against a forecast of zero is its closed form', async () => {
    const options = { regressions: [{ name: 'zero', lags: 0, constant: false }], horizon: 1 };
    const { values } = await run(id, ['zero', 'mean'], options);
    const pairs = range(24, 159).map((t) => [y[t], mean(y.subarray(t - 24, t))]);
    const expected =
      sum(pairs.map(([outturn, predicted]) => outturn * predicted)) /
      mean(pairs.map(([outturn, predicted]) => (outturn - predicted) ** 2));
    expectClose([values.encNew.byWindow[0], values.encNew.dimension], [expected, 1], 1e-10);
  });

  test('the coefficient form differs by its centring alone', async () => {
    const runWithForm = async (form: string) =>
      (await run(id, ['rate'], { test: 'unbiasedness', horizon: 1, form })).values;
    const [moment, coefficient] = [await runWithForm('moment'), await runWithForm('coefficient')];
    const shrunk = moment.byWindow.map((wald, i) => wald / (1 + (159 * wald) / (159 - moment.windows[i]) ** 2));
    expectClose(coefficient.byWindow, shrunk, 1e-10);
  });

  test("at a competition's own window they give its Clark–West statistic", async () => {
    const { values } = await runOnCompetition(id, expanding, ['ar', 'bic'], { test: 'nested', lags: 3 });
    const clarkWest = await runPairwiseTest('clark-west', expanding, ['ar', 'bic'], { lags: 3 });
    expectClose(values.ownWindow.statistic, clarkWest.values.statistic, 1e-10);
    expect((await runOnCompetition(id, rolling, ['mean', 'var'])).values.test).toBe('nested');
  });

  test('take forecasts from a file only with a moving start, and check the nesting', async () => {
    const file = createTestFrame({ y, a: robs, b: dy });
    expect(await getErrorCode(id, ['a', 'b'], {}, file)).toBe('not-a-regression');
    const result = await run(id, ['a', 'b'], { scheme: 'expanding', horizon: 1, earlierObservations: 40 }, file);
    expect([result.values.sampleSize, result.values.windows[0], result.values.windows.at(-1)]).toEqual([200, 40, 170]);
    expect(getWarningCodes(result)).toContain('making-unknown');
    expect(await getErrorCode(id, ['own', 'rate'], { test: 'non-nested' })).toBe('nested-models');
    expect(await getErrorCode(id, ['growth', 'rate'], { test: 'nested' })).toBe('not-nested');
  });

  test('name the window in which a regressor is constant', async () => {
    const pegged = createTestFrame({ y, dy, robs: robs.slice().fill(1, 60, 90) });
    expect((await captureFailure(run(id, ['own', 'rate'], {}, pegged))).message).toMatch(
      /^With a window of 23: .*collinear/,
    );
  });
});
