import { describe, expect, test } from 'vitest';
import { normalLogDensity, normalQuantile } from '../../../../src-main/numerics/distributions/distributions.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { listWarningCodes, getPredictionColumn, loadPresetVariants, type Changes } from '../preset-variants.ts';

describe('additive-shortfall', async () => {
  const { run } = await loadPresetVariants('additive-shortfall', { repeats: 1, draws: 200 });

  test('finds the example’s predictors, in any units and for either tail', async () => {
    const plain = await run();
    expect(plain.values.quantile.selected).toEqual(['loan_growth', 'capital_ratio', 'wholesale_funding']);
    const other = await run(
      { tail: 'upper' },
      { return_on_equity: (v) => -v / 1e4, loan_growth: (v) => 1e5 * v + 1e6 },
    );
    expect(other.values.shortfall.selected).toEqual(plain.values.shortfall.selected);
    expectClose(
      getPredictionColumn(other, 'shortfall').map((v) => -1e4 * v),
      getPredictionColumn(plain, 'shortfall'),
      1e-7,
    );
  });

  test('the mean of a band of a normal variable, shifted by a category', async () => {
    const group = Float64Array.from({ length: 3000 }, (_, i) => i % 3);
    const y = new Random(1).normals(3000).map((error, i) => error + 2 * Number(group[i] === 1));
    const options = {
      response: 'y',
      predictors: ['group'],
      categorical: ['group'],
      tau: 0.5,
      bandFrom: 0.1,
      draws: 100,
    };
    const result = await runAnalysis('additive-shortfall', { data: createTestFrame({ y, group }, null), options });
    const band = (Math.exp(normalLogDensity(normalQuantile(0.1))) - Math.exp(normalLogDensity(0))) / 0.4;
    expectClose(getPredictionColumn(result, 'shortfall').slice(0, 3), [band, band + 2, band], 0.11);
  });

  test('predicts rows without a response, and warns when they lie outside the range', async () => {
    const replaceLastRow = (other: number) => (value: number, i: number) => (i === 899 ? other : value);
    const result = await run({}, { return_on_equity: replaceLastRow(NaN), loan_growth: replaceLastRow(99) });
    expect(getPredictionColumn(result, 'shortfall')[899]).toBeLessThan(5);
    expect(listWarningCodes(result)).toContain('outside-range');
  });

  test('warns when nothing is selected, and when one row dominates', async () => {
    const result = await run({ predictors: ['indicator_1'] }, { return_on_equity: (v, i) => (i === 5 ? -900 : v) });
    expect(listWarningCodes(result)).toEqual(expect.arrayContaining(['quantile-omits', 'heavy-tail']));
  });

  test.for<[string, object, Changes]>([
    ['empty-tail', { tau: 0.001 }, {}],
    ['empty-tail', {}, { return_on_equity: (v) => Math.max(v, 12) }],
    ['empty-band', { bandFrom: 0.2 }, {}],
  ])('fails with %s', async ([code, options, changes]) => {
    expect(await captureFailure(run(options, changes))).toMatchObject({ fault: 'input', code });
  });
});
