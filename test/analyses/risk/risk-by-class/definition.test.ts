import { describe, expect, test } from 'vitest';
import { buildMotorCall, drawRareLoss, computeRareLossRisk } from '../../../econometrics/risk/extreme-designs.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { hasShared } from '../../../support/shared.ts';
import { listEstimates, simulateSample } from '../loss-samples.ts';
import { getWarningCodes } from '../samples.ts';

describe('risk-by-class', () => {
  const loss = simulateSample(3000, drawRareLoss);
  const [group, size] = [loss.map((_, i) => i % 2), loss.map((_, i) => Math.sin(i))];
  const grouped = { predictors: ['group'], categorical: ['group'] };
  const fit = (columns: Record<string, Float64Array>, options: object = {}) =>
    runAnalysis('risk-by-class', {
      data: createTestFrame({ loss, group, size, ...columns }, null),
      options: { loss: 'loss', draws: 50, ...options },
    });

  test('finds the risk of a known distribution within three standard errors, on either side of the threshold', async () => {
    const [{ valueAtRisk, shortfall }] = (
      await runAnalysis('risk-by-class', {
        data: createTestFrame({ loss: simulateSample(20_000, drawRareLoss) }, null),
        options: { loss: 'loss', draws: 50 },
      })
    ).values.classes;
    expect([valueAtRisk.belowThreshold, shortfall.belowThreshold]).toEqual([false, true]);
    expect(Math.abs(valueAtRisk.estimate - computeRareLossRisk(0.01).valueAtRisk)).toBeLessThan(
      3 * valueAtRisk.standardError,
    );
    expect(Math.abs(shortfall.estimate - computeRareLossRisk(0.025).shortfall)).toBeLessThan(
      3 * shortfall.standardError,
    );
    expect(shortfall.standardError).toBeLessThan(0.25);
  });

  test('neither units nor the base category change the risk', async () => {
    const options = { ...grouped, predictors: ['group', 'size'] };
    const plain = await fit({}, options);
    const other = await fit(
      { loss: loss.map((x) => x * 1e6), size: size.map((x) => 5e9 + 1e9 * x) },
      { ...options, base: { group: 1 } },
    );
    const getEstimates = ({ values }: typeof plain, unit: number) =>
      values.classes.map(({ valueAtRisk, shortfall }: any) =>
        [valueAtRisk.estimate, valueAtRisk.upper, shortfall.estimate].map((x) => x / unit),
      );
    expectClose(getEstimates(other, 1e6), getEstimates(plain, 1), 1e-4);
    const [[, dummy, slope], expected] = [
      listEstimates(plain.values.coefficients.probability),
      listEstimates(other.values.coefficients.probability),
    ];
    expectClose([-expected[1], 1e9 * expected[2]], [dummy, slope], 1e-6);
  });

  test.for([
    ['no-zero-losses', { loss: loss.map((x, i) => x + 1 + size[i] / 2) }, {}],
    ['separation', { loss: loss.map((x, i) => (group[i] ? x + 1 + size[i] / 2 : x)) }, grouped],
    ['tail-too-heavy', { loss: simulateSample(3000, (random) => drawRareLoss(random, 1.8)) }, {}],
    ['tail-not-heavy', { loss: simulateSample(3000, (random) => drawRareLoss(random, -0.5)) }, {}],
    ['outside-the-data', {}, { predictors: ['size'], classes: [{ size: 3 }] }],
    ['few-exceedances', {}, { ...grouped, shapePredictors: ['group'], share: 0.07 }],
    ['tail-below-threshold', {}, { ...grouped, tail: 0.3, thresholdFit: 'level' }],
  ] as const)('warns of %s', async ([code, columns, options]) => {
    const result = await fit(columns, options);
    expect(getWarningCodes(result)).toContain(code);
    expect(getWarningCodes(result)).not.toContain('not-a-number');
    expect(result.values.classes[0].shortfall.estimate === null).toBe(code === 'tail-too-heavy');
  });

  test.for([
    ['negative-loss', { loss: loss.with(7, -1) }, {}],
    ['bad-exposure', {}, { exposure: 'group' }],
    ['too-few-exceedances', {}, { share: 0.01 }],
    ['too-few-exceedances', { loss: loss.map((x, i) => x * group[i]) }, grouped],
    ['unknown-category', {}, { ...grouped, base: { group: 7 } }],
    ['bad-predictors', {}, { base: { size: 1 } }],
    ['bad-class', {}, { ...grouped, classes: [{ size: 1 }] }],
  ] as const)('fails with %s', async ([code, columns, options]) => {
    expect(await captureFailure(fit(columns, options))).toMatchObject({ code });
  });
});

test.skipIf(!hasShared)("the motor policies give the paper's Table 1 and its value at risk", async () => {
  const { data, options } = buildMotorCall(50);
  const { values } = await runAnalysis('risk-by-class', { data, options: { ...options, classes: [{ agecat: 1 }] } });
  const [{ lossProbability, threshold, valueAtRisk }] = values.classes;
  expect([lossProbability, threshold, valueAtRisk.naive]).toEqual([
    expect.closeTo(0.202, 3),
    expect.closeTo(6817.39, 2),
    expect.closeTo(7341.31, 2),
  ]);
  expectClose(valueAtRisk.estimate, 10109.95, 0.02);
});
