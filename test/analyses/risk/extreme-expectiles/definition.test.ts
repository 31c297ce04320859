import { describe, expect, test } from 'vitest';
import { lpQuantile } from '../../../../src-main/econometrics/risk/lp-quantiles.ts';
import {
  heavyTailedDistributions,
  peer,
  drawLossSample,
  buildStockCall,
} from '../../../econometrics/risk/extreme-designs.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { hasShared } from '../../../support/shared.ts';
import { listEstimates, losses, infiniteMeanLosses, runOnLosses, simulateSample } from '../loss-samples.ts';
import { getWarningCodes } from '../samples.ts';

describe('extreme-expectiles', () => {
  const fit = runOnLosses('extreme-expectiles');

  test('every estimate agrees with its definition solved in R', async () => {
    const { values } = await fit(losses, { order: 2.4, baseOrder: 1.8, exceedances: 80, intervals: 'asymptotic' });
    const { transition } = peer;
    expectClose(listEstimates(values.multipliers), transition.multipliers, 1e-7);
    expectClose(listEstimates(values.losses), transition.losses, 1e-7);
    expectClose([values.limitStandardError, values.pelve.sample], [transition.limitError, transition.pelve], 1e-6);
    expect((await fit(losses, { order: 1.6, baseOrder: 1.2, exceedances: 80 })).values).toMatchObject({
      case: 'c',
      validBelow: expect.closeTo(1 - transition.validFrom, 9),
    });
  });

  test('a large Pareto sample gives the closed forms, and a warning of the bias from its mean', async () => {
    const result = await fit(simulateSample(10_000, heavyTailedDistributions.Pareto), {
      exceedances: 1000,
      intervals: 'asymptotic',
    });
    // ExtraM-III tends to (ℓ/ε)^γ with ℓ = ½, and PELVE to (1 − γ)^(−1/γ). Their standard errors are about 4%.
    expectClose([result.values.losses.byLimit.estimate, result.values.pelve.sample], [Math.cbrt(100), 3.375], 0.12);
    expect(getWarningCodes(result)).toContain('estimators-disagree');
  });

  test('among tied losses the equivalent level still gives the same loss', async () => {
    const rounded = losses.map((x) => Math.round(2 * x) / 2);
    const { values } = await fit(rounded, { exceedances: 80 });
    const sorted = rounded.toSorted();
    expect(lpQuantile(sorted, 2, 0.1 * values.multipliers.intermediate.estimate)).toBeCloseTo(sorted[719], 9);
  });

  test.for(['none', 'garch'])("no rolling estimate sees its own period's loss, with the filter %s", async (filter) => {
    const computeRollingOutput = async (sample: Float64Array) =>
      (await fit(sample, { window: 790, filter, intervals: 'asymptotic' })).outputs.rolling;
    const [before, after] = [await computeRollingOutput(losses), await computeRollingOutput(losses.with(795, 12))];
    const row = before.periods.indexOf(796);
    for (const [j, { values }] of after.columns.entries())
      expect(values.slice(0, row + 1)).toEqual(before.columns[j].values.slice(0, row + 1));
    expect(after.columns[0].values[row + 1]).not.toBe(before.columns[0].values[row + 1]);
  });

  test('weeks run from Monday to Sunday', async () => {
    // 1 January 2024 was a Monday. The first week is left out.
    const weeks = drawLossSample(113, () => 0).map((_, w) =>
      losses.subarray(7 * w + 7, 7 * w + 14).reduce((a, b) => a + b),
    );
    const weekly = await fit(losses.slice(0, 798), { weekly: true, intervals: 'asymptotic' }, '2024-01-01');
    expectClose(listEstimates(weekly.values.losses), listEstimates((await fit(weeks)).values.losses), 1e-7);
  });

  test('within the data nothing is extrapolated, and far beyond them ExtraM-II is not available', async () => {
    const [near, far] = [await fit(losses, { tail: 0.1 }), await fit(losses, { tail: 1e-6 })];
    expect(near.values).toMatchObject({ preferred: 'sample', losses: { byLimit: { estimate: null } } });
    expect(far.values.losses).toMatchObject({ byExtreme: { estimate: null }, sample: { estimate: null } });
    expect([...getWarningCodes(near), ...getWarningCodes(far)]).toEqual(
      expect.arrayContaining(['nothing-extrapolated', 'few-extreme-losses']),
    );
    expect([...getWarningCodes(near), ...getWarningCodes(far)]).not.toContain('not-a-number');
  });

  test.for([
    ['bad-orders', losses, { baseOrder: 2 }],
    ['tail-too-heavy', infiniteMeanLosses, {}],
    ['threshold-not-positive', losses, { exceedances: 600 }],
    ['threshold-not-positive', losses.with(0, -1e5), {}],
    ['too-few-exceedances', losses, { exceedances: 5 }],
    ['too-few-observations', losses, { window: 900 }],
  ] as const)('fails with %s', async ([code, sample, options]) => {
    expect(await captureFailure(fit(sample, options))).toMatchObject({ code });
  });

  test.skipIf(!hasShared)("the S&P 500's last 1,800 weeks have the Hill index that R gives", async () => {
    const { values } = await runAnalysis(
      'extreme-expectiles',
      buildStockCall({ from: '1985-01-01', intervals: 'asymptotic' }),
    );
    // R 4.2, test/reference/risk/weekly-hill.R
    expect(values.hillIndex.estimate).toBeCloseTo(0.374597355189, 8);
  });
});
