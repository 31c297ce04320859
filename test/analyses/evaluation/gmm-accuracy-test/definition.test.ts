import { describe, expect, test } from 'vitest';
import r from '../../../reference/evaluation/robust.json' with { type: 'json' };
import { captureFailure } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { run, getWarningCodes, rolling, expanding, runOnCompetition, runPairwiseTest } from '../robust-fixtures.ts';

describe('GMM test', () => {
  const id = 'gmm-accuracy-test';
  const listStatistics = ({ values }) =>
    [values.plain, values.fourMoments, values.fewestLags.thirteenMoments].map(({ statistic }) => statistic);

  test('agrees with R', async () => {
    const { values } = await run(id, ['rate', 'growth'], { windowSize: 80, lags: 3 });
    const listActualValues = ({ estimate, statistic, orthogonality }) => [
      values.plain.statistic,
      estimate,
      statistic,
      orthogonality.statistic,
    ];
    expectClose(listActualValues(values.fourMoments), r.four, 1e-9);
    expectClose(listActualValues(values.thirteenMoments), r.thirteen, 1e-8);
  });

  test('swapping the models flips the signs and nothing else', async () => {
    const [forward, backward] = [await run(id, ['rate', 'growth']), await run(id, ['growth', 'rate'])];
    expectClose(
      listStatistics(backward),
      listStatistics(forward).map((value) => -value),
      1e-8,
    );
    expect(backward.values.overlap.pValue).toBe(forward.values.overlap.pValue);
  });

  test("rebuilds a competition's forecasts exactly, and rejects those that it cannot", async () => {
    const { values } = await runOnCompetition(id, expanding, ['ar', 'var']);
    expectClose(
      values.plain.estimate,
      (await runPairwiseTest('diebold-mariano', expanding, ['ar', 'var'])).values.meanDifference,
      1e-12,
    );
    expect(getWarningCodes(await runOnCompetition(id, rolling, ['ar', 'var']))).toContain('forecasts-rebuilt');
    expect((await captureFailure(runOnCompetition(id, expanding, ['bic', 'var']))).code).toBe('not-a-regression');
    expect((await captureFailure(runOnCompetition(id, expanding, ['mean', 'var']))).code).toBe('nested-models');
  });
});
