import { describe, expect, test } from 'vitest';
import type { Frame } from '../../../../src-main/contract/data.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, range, variance } from '../../../../src-main/numerics/statistics.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';

const modelText = `var x w; varexo e; parameters rho mu; rho = 0.5; mu = 1;
  model(linear); x = mu + rho*(x(-1) - mu) + e; w = 2*x; end;
  shocks; var e = 1; end;
  varobs x;
  estimated_params; stderr e, inv_gamma_pdf, 1, 2; rho, beta_pdf, 0.5, 0.2; mu, normal_pdf, 1, 2; end;`;

const random = new Random(3);
function simulateAutoregression(weight: number, sd: number) {
  let value = 0;
  return range(1, 200).map(() => (value = weight * value + sd * random.normal()));
}
const truth = simulateAutoregression(0.7, 1).map((value) => 2 + value);
const createIndicator = (intercept: number, loading: number, errors: number[]) =>
  truth.map((value, t) => intercept + loading * value + errors[t]);
const noise = {
  x: simulateAutoregression(0, 0.7),
  up: simulateAutoregression(0.6, 1),
  down: simulateAutoregression(0, 0.2),
  free: simulateAutoregression(0, 2),
};
const columns = {
  x: createIndicator(0, 1, noise.x),
  up: createIndicator(50, 3, noise.up).map((value, t) => (t % 23 === 5 || t > 197 ? NaN : value)),
  down: createIndicator(-1, -0.5, noise.down).map((value, t) => (t < 30 ? NaN : value)),
  free: createIndicator(0, 2, noise.free),
};
const mapping = { core: { x: ['up', 'down'] }, nonCore: ['free'] };
const estimate = (options: object, data = createTestFrame(columns), text = modelText) =>
  runAnalysis('data-rich-dsge', { data, modelText: text, options: { ...mapping, draws: 40, ...options } });

test('it recovers the model, the loadings and the latent variable from noisy series with gaps', async () => {
  const { values, outputs } = await estimate({ draws: 400, burnIn: 200 });
  const { posterior, indicators, concepts } = values;
  for (const [name, value] of Object.entries({ 'stderr e': 1, rho: 0.7, mu: 2 })) {
    expect(Math.abs(posterior[name].mean - value)).toBeLessThan(3 * posterior[name].sd);
  }
  expect(Math.abs(indicators.up.loading - 3)).toBeLessThan(3 * indicators.up.loadingSd);
  expect(Math.abs(indicators.down.loading + 0.5)).toBeLessThan(3 * indicators.down.loadingSd);
  expect(indicators.x).toMatchObject({ role: 'anchor', loading: 1 });
  for (const [name, loading] of [
    ['x', 1],
    ['up', 3],
    ['free', 2],
  ] as const) {
    const common = loading ** 2 * variance(truth);
    expect(indicators[name].commonShare).toBeCloseTo(common / (common + variance(noise[name])), 1);
  }
  // The anchor alone has a mean squared error of 0.49.
  expect(mean(truth.map((value, t) => (concepts.x.mean[t] - value) ** 2))).toBeLessThan(0.12);
  expect(values.acceptanceRate).toBeGreaterThan(0.2);
  expect(outputs.draws.columns.map(({ name }) => name)).toEqual(['chain number', 'stderr e', 'rho', 'mu']);
  expect(outputs.draws.periods.length).toBe(800);
});

test('an extreme period is scaled, listed and shaded, and does not inflate the shock', async () => {
  const loadings = { x: 1, up: 3, down: -0.5, free: 2 };
  const shocked = Object.entries(columns).map(([name, values]) => [
    name,
    values.map((value, t) => (t === 185 ? value - 50 * loadings[name] : value)),
  ]);
  const [scaled, unscaled] = await Promise.all(
    ['auto', 'constant'].map((volatility) =>
      estimate({ draws: 60, volatility }, createTestFrame(Object.fromEntries(shocked))),
    ),
  );
  const { mean, sd } = scaled.values.posterior['stderr e'];
  expect(scaled.values.extremePeriods).toContainEqual(expect.objectContaining({ period: '2026Q2' }));
  expect(scaled.charts[0].layers.map(({ kind }) => kind)).toContain('shade');
  expect(Math.abs(mean - 1)).toBeLessThan(3 * sd);
  expect(unscaled.values.extremePeriods).toEqual([]);
  expect(unscaled.values.posterior['stderr e'].mean).toBeGreaterThan(2);
});

test('rescaling a non-anchor indicator changes only its loading', async () => {
  const rescaled = {
    ...columns,
    up: columns.up.map((value) => 1024 * value),
    free: columns.free.map((value) => value / 64),
  };
  const [before, after] = [(await estimate({})).values, (await estimate({}, createTestFrame(rescaled))).values];
  expectClose(after.forecastMean.x, before.forecastMean.x, 1e-4);
  expectClose(after.indicators.up.loading, 1024 * before.indicators.up.loading, 1e-4);
});

test('a variable without a column, observed or not, is anchored by its first indicator', async () => {
  const { x, ...others } = columns;
  const data = createTestFrame({ ...others, first: x, twice: createIndicator(0, 2, noise.free) });
  const { values } = await estimate({ core: { x: ['first', 'up'], w: ['twice'] }, nonCore: [] }, data);
  expect(values.indicators).toMatchObject({
    first: { role: 'anchor' },
    up: { role: 'core' },
    twice: { role: 'anchor', concept: 'w' },
  });
  expectClose(
    values.concepts.w.mean,
    values.concepts.x.mean.map((value) => 2 * value),
    1e-9,
  );
});

test("it warns of an anchor with a low common share, and of the file's own measurement errors", async () => {
  const data = createTestFrame({ ...columns, x: createIndicator(0, 1, simulateAutoregression(0, 5)) });
  const { warnings } = await estimate({ draws: 150 }, data, modelText.replace('var e = 1;', 'var e = 1; var x = 0.1;'));
  expect(warnings.map(({ code }) => code)).toEqual(
    expect.arrayContaining(['anchor-adrift', 'measurement-errors-replaced']),
  );
});

test.for([
  [{ core: { q: ['up'] } }, { code: 'no-such-variable', place: { option: 'core' } }],
  [{ loadOn: ['e'] }, { code: 'no-such-variable', place: { option: 'loadOn' } }],
  [{ core: { x: ['upp'] } }, { code: 'no-such-column', remedy: expect.stringContaining('up') }],
  [{ nonCore: ['up'] }, { code: 'indicator-repeated', place: { option: 'nonCore' } }],
  [{ to: '1988Q1' }, { code: 'too-few-observations', message: expect.stringContaining('down has 3 values') }],
])('%j is refused', async ([options, failure]) => {
  expect(await captureFailure(estimate(options))).toMatchObject(failure);
});

describe('in a competition', () => {
  const runCompetition = async (data: Frame, model: object, scheme = 'rolling', target = 'x') => {
    const window = { scheme, length: 60 };
    const models = [{ type: 'data-rich-dsge', draws: 100, ...model }];
    const options = {
      targets: [target],
      models,
      window,
      horizons: [1, 4],
      firstOrigin: '2004Q4',
      lastOrigin: '2004Q4',
    };
    const { values, tables } = await runAnalysis('competition', { data, modelText, options });
    const forecasts: number[] = values.forecasts.map(({ forecast }) => forecast);
    return { forecasts, choices: values.choices, actual: values.forecasts[0].actual, text: JSON.stringify(tables) };
  };

  test.for(['rolling', 'expanding'])('nothing after the origin reaches a forecast from a %s window', async (scheme) => {
    const perturbValue = (value: number, t: number) =>
      t < 100 ? value : t > 110 && t % 7 === 0 ? NaN : 9 * random.normal();
    const other = Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values.map(perturbValue)]));
    const [before, after] = [
      await runCompetition(createTestFrame(columns), mapping, scheme),
      await runCompetition(createTestFrame(other), mapping, scheme),
    ];
    expect(after.actual).not.toBe(before.actual);
    expect([after.forecasts, after.choices]).toEqual([before.forecasts, before.choices]);
    expect(before.forecasts.filter(Number.isFinite)).toHaveLength(2);
  });

  test('by default the chains run until the Monte Carlo error of the forecasts is within its limit', async () => {
    const { choices } = await runCompetition(createTestFrame(columns), { ...mapping, draws: undefined });
    expect(choices.find(({ choice }) => choice.startsWith('Monte Carlo error')).value).toBeLessThanOrEqual(0.1);
  });

  test('with no indicators it uses the observed series, and a mapped target follows from them', async () => {
    const data = createTestFrame({ x: columns.x, annual: columns.x.map((value) => 4 * value) });
    const runMappedTarget = (scale: number) =>
      runCompetition(data, { targets: { annual: { observable: 'x', scale } } }, 'rolling', 'annual');
    const direct = await runCompetition(data, {});
    expect(direct.text).toMatch(
      /on 1 core indicator,.*2 Metropolis-within-Gibbs chains of 100 sweeps after a burn-in of 50/,
    );
    expectClose(
      (await runMappedTarget(4)).forecasts,
      direct.forecasts.map((value) => 4 * value),
      1e-12,
    );
    expect(await captureFailure(runMappedTarget(3))).toMatchObject({ code: 'target-mismatch' });
  });
});

test("a scenario meets its conditions through a shock that has the model file's name", async () => {
  const model = { type: 'data-rich-dsge', draws: 40, ...mapping };
  const options = { targets: ['x'], model, horizon: 3, conditions: [{ series: 'x', values: [4] }], shocks: ['e'] };

  const { values } = await runAnalysis('scenario', { data: createTestFrame(columns), modelText, options });

  expectClose(values.scenario.x[0], 4, 1e-8);
  expect(Object.keys(values.scenarios[0].plausibility.shocks)).toEqual(['e']);
});
