import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { captureFailure, getPreset, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

const random = new Random(1);
const [volatility, other] = [0, 1].map(() => random.normals(600).map((z) => Math.exp(0.4 * z)));
const outcomes = random.normals(600).map((z, t) => z * volatility[t]);
const scaleValues = (values: Float64Array, factor: number) => values.map((value) => factor * value);
const buildScaledData = (unit: number, sign = 1) =>
  createTestFrame(
    {
      y: scaleValues(outcomes, unit),
      ...Object.fromEntries(
        Object.entries({ right: volatility, wrong: other, twin: scaleValues(volatility, 1.1) }).flatMap(
          ([name, path]) => [
            [name, scaleValues(path, -1.645 * unit * sign)],
            [`${name} ES`, scaleValues(path, -2.063 * unit * sign)],
          ],
        ),
      ),
    },
    null,
  );
const common = { outcome: 'y', sign: 'return', tail: 0.05, instruments: 'current', draws: 39 };
const buildModelOptions = (...names: string[]) => names.map((name) => ({ valueAtRisk: name, shortfall: `${name} ES` }));

test.for([
  ['var-encompassing', { forecasts: ['right', 'wrong'] }],
  ['shortfall-encompassing', { models: buildModelOptions('right', 'wrong') }],
  [
    'shortfall-encompassing',
    { models: buildModelOptions('right', 'wrong'), estimator: 'joint-loss', intercept: false },
  ],
] as const)('%s %# picks the true model, in any units and with either sign', async ([id, rivals]) => {
  const { values, warnings } = await runAnalysis(id, { data: buildScaledData(1), options: { ...common, ...rivals } });
  expect(values).toMatchObject({ periods: 599, verdict: 'encompasses', winner: 'right' });
  expect(warnings.map(({ code }) => code)).not.toContain('over-rejection');
  const rescaled = await runAnalysis(id, {
    data: buildScaledData(0.01, -1),
    options: { ...common, ...rivals, sign: 'loss' },
  });
  expect(rescaled.values.tests).toMatchObject(
    (values.tests as { statistic: number; bootstrapPValue: number }[]).map(({ statistic, bootstrapPValue }) => ({
      statistic: expect.closeTo(statistic, 4),
      bootstrapPValue,
    })),
  );
});

test('a tournament skips its collinear pair', async () => {
  const options = { ...common, models: buildModelOptions('wrong', 'right', 'twin') };
  const { values, warnings } = await runAnalysis('shortfall-encompassing', { data: buildScaledData(1), options });
  expect(values.pairs).toHaveLength(2);
  expect(values.standings).toContainEqual(expect.objectContaining({ name: 'right', encompassing: 1 }));
  expect(warnings.map(({ code }) => code)).toContain('collinear-forecasts');
});

test.for([
  ['wrong-sign', { sign: 'loss' }],
  ['too-few-draws', { alpha: 0.01 }],
  ['too-few-exceedances', { tail: 0.01 }],
  ['collinear-forecasts', { models: buildModelOptions('right', 'twin') }],
  ['duplicate-name', { models: buildModelOptions('right', 'right') }],
  [
    'shortfall-inside-var',
    { models: [...buildModelOptions('wrong'), { valueAtRisk: 'right ES', shortfall: 'right' }] },
  ],
] as const)('fails with %s', async ([code, change]) => {
  const options = { ...common, models: buildModelOptions('right', 'wrong'), ...change };
  expect(
    await captureFailure(runAnalysis('shortfall-encompassing', { data: buildScaledData(1), options })),
  ).toMatchObject({ code });
});

test('three forecasts are tested at once, at a longer horizon and without an intercept', async () => {
  const { data, options } = getPreset('var-encompassing');
  const forecasts = ['GJR_VaR', 'RiskMetrics_VaR', 'HS_VaR'];
  const { values } = await runAnalysis('var-encompassing', {
    data,
    options: { ...options, forecasts, draws: 39, horizon: 2, intercept: false },
  });
  expect(values).toMatchObject({
    periods: 1498,
    tests: forecasts.map((name) => ({ name, degreesOfFreedom: 3, calibration: null })),
  });
});

test('the backtest offers both tests, of models that they can tell apart', async () => {
  const columns = buildModelOptions('right', 'twin', 'wrong').map((model) => ({
    ...model,
    type: 'columns',
    sign: 'return',
  }));
  const { followUps } = await runAnalysis('risk-backtest', {
    data: buildScaledData(1),
    options: { series: 'y', tail: 0.05, models: columns },
  });
  expect(followUps.slice(1)).toMatchObject([
    { analysis: 'var-encompassing', options: { tail: 0.05, forecasts: [expect.any(String), 'wrong VaR'] } },
    { analysis: 'shortfall-encompassing', options: { models: [{}, { shortfall: 'wrong ES' }] } },
  ]);
});

const pair = { ...common, forecasts: ['right', 'wrong'] };

test('the sensitivity table holds the tests that its bandwidths would give', async () => {
  const { values } = await runAnalysis('var-encompassing', { data: buildScaledData(1), options: pair });
  const [atDefault, wide] = [1, 4].map((multiple) => values.sensitivity.find((row: any) => row.multiple === multiple));
  expect(values.tests).toMatchObject(atDefault.tests);
  const other = await runAnalysis('var-encompassing', {
    data: buildScaledData(1),
    options: { ...pair, bandwidth: wide.bandwidth },
  });
  expect(other.values.tests).toMatchObject(wide.tests);
  expect(wide.tests[1].statistic).toBeLessThan(atDefault.tests[1].statistic);
});

test('forecasts dated by their origin are moved to their outcomes, with instruments made from those', async () => {
  const shiftEarlier = (path: Float64Array) => path.map((_, t) => -1.645 * path[t + 1]);
  const data = createTestFrame({ y: outcomes, right: shiftEarlier(volatility), wrong: shiftEarlier(other) }, null);
  const options = { ...pair, derivedInstruments: ['square', 'hits'] };
  const moved = await runAnalysis('var-encompassing', { data, options: { ...options, datedBy: 'origin' } });
  const aligned = await runAnalysis('var-encompassing', { data: buildScaledData(1), options: { ...options, from: 2 } });
  expect(moved.values).toEqual(aligned.values);
  expect(moved.values.overidentification.degreesOfFreedom).toBe(3);
});

test('prices given as the outcome are rejected', async () => {
  let price = 1000;
  const data = createTestFrame(
    { y: outcomes.map((r) => (price += r)), right: scaleValues(volatility, -2), wrong: scaleValues(other, -2) },
    null,
  );
  expect(await captureFailure(runAnalysis('var-encompassing', { data, options: pair }))).toMatchObject({
    code: 'prices-as-returns',
  });
});

test('the two-step weights are those of quantreg and lm', async () => {
  const peer = JSON.parse(readFileSync(new URL('../../reference/risk/encompassing.json', import.meta.url), 'utf8'));
  const { data, options } = getPreset('shortfall-encompassing');
  const rivals = ['GJR', 'RiskMetrics'].map((name) => ({ valueAtRisk: `${name}_VaR`, shortfall: `${name}_ES` }));
  const { values } = await runAnalysis('shortfall-encompassing', {
    data,
    options: { ...options, models: rivals, estimator: 'two-step', draws: 39 },
  });
  expectClose(
    values.weights.map(({ value }: { value: number }) => value),
    [...peer.quantile, ...peer.shortfall],
    1e-8,
  );
  expect(values.overidentification).toBeNull();
});

test.for([
  ['var-encompassing', { forecasts: ['right', 'wrong'] }, { verdict: null, tests: [] }],
  ['shortfall-encompassing', { models: buildModelOptions('right', 'wrong', 'twin') }, { standings: [], pairs: [] }],
] as const)('%s gives no verdict on an expanding window', async ([id, rivals, expected]) => {
  const options = { ...common, ...rivals, expandingWindow: true };
  const { values, summary, tables } = await runAnalysis(id, { data: buildScaledData(1), options });
  expect(values).toMatchObject(expected);
  expect(summary).toMatch(/No verdict.*rolling or fixed window/);
  expect(tables.map((table) => table.id)).toEqual(['coverage']);
});

test('the published inference tests forecasts from an expanding window', async () => {
  const options = { ...common, forecasts: ['right', 'wrong'], expandingWindow: true, inference: 'published' };
  expect((await runAnalysis('var-encompassing', { data: buildScaledData(1), options })).values.winner).toBe('right');
});
