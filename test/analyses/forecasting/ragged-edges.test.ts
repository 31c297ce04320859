import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadExampleDataset } from '../../../src-main/application/import/examples.ts';
import type { Frame } from '../../../src-main/contract/data.ts';
import { computeForecastMoments } from '../../../src-main/econometrics/dynamics/forecast.ts';
import { buildForecastSystem } from '../../../src-main/econometrics/var/forecast.ts';
import { findRaggedEdge } from '../../../src-main/econometrics/var/ragged-edge.ts';
import { computeFlatPosterior } from '../../../src-main/econometrics/var/posterior.ts';
import { multiply, scaleMatrix, transpose } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';
import { restrictSample, selectColumns } from '../../../src-main/series/frame.ts';
import statsmodels from '../../reference/forecasting/ragged-edge.json' with { type: 'json' };
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

const observables = (await loadExampleDataset('example:sw-observables')).frame;
const complete = restrictSample(selectColumns(observables, ['dy', 'dc', 'pinfobs']), { from: '1990Q1', to: '2006Q3' });
const dropLast = (frame: Frame, counts: number[]): Frame => ({
  ...frame,
  columns: frame.columns.map((column, j) => ({
    ...column,
    values: column.values.slice().fill(NaN, frame.periods.length - counts[j]),
  })),
});
/** dy ends in 2006Q1, dc one quarter before and pinfobs two after. */
const ragged = dropLast(complete, [2, 3, 0]);
const forecast = (data: Frame, models: object[], targets = ['dy']) =>
  runAnalysis('forecast', { data, options: { targets, models, horizons: [1, 2, 3, 4], volatility: 'constant' } });
const listPoints = ({ values }) => values.forecasts.map((each) => each.forecast);
const listCodes = ({ warnings }) => warnings.map(({ code }) => code);

test("a VAR at given parameters has the moments of statsmodels' Kalman smoother", () => {
  const { mean, scaleFactor, degreesOfFreedom } = computeFlatPosterior({ series: ragged.columns, lags: 2 });
  const covariance = scaleMatrix(multiply(scaleFactor, transpose(scaleFactor)), 1 / (degreesOfFreedom - 2));
  const edge = findRaggedEdge(ragged.columns, 2, ragged.periods.length - 3);
  const { model, state } = buildForecastSystem({ coefficients: mean, covariance }, edge, 1);
  const { means, variances } = computeForecastMoments(model, state, 4);
  expectClose([means.data, variances.data.map(Math.sqrt)], [statsmodels.means, statsmodels.deviations], 1e-8);
});

test.for(['direct', 'iterated'])('a %s VAR conditions on a late and an early series', async (method) => {
  const result = await forecast(ragged, [{ type: 'var', series: ['dc', 'pinfobs'], lags: 2, method }]);
  expectClose(listPoints(result), statsmodels.means, 1e-8);
  expect(listCodes(result)).toEqual(method === 'direct' ? ['ragged-edge-iterated'] : []);
});

test('a BVAR with a loose prior conditions in the same way', async () => {
  const result = await forecast(ragged, [{ type: 'bvar', series: ['dc', 'pinfobs'], lags: 2, tightness: 1e5 }]);
  // The mean over the draws differs from the forecast at their mean by a few hundredths of its standard deviation, 0.5.
  expect(listPoints(result)).toEqual(statsmodels.means.map((mean) => expect.closeTo(mean, 1)));
});

test('an early target is shown as observed, and an autoregression starts from its own last value', async () => {
  const both = await forecast(ragged, [{ type: 'ar' }], ['pinfobs', 'dy']);
  const alone = await forecast(ragged, [{ type: 'ar' }], ['pinfobs']);
  expectClose(
    listPoints(both).slice(0, 4),
    [...complete.columns[2].values.slice(-2), ...listPoints(alone).slice(0, 2)],
    1e-12,
  );
  expect(both.summary).toMatch(/pinfobs\), level in 2006Q4/);
});

test.for(['var', 'bvar'])('a %s carries a collapse in an early series into that period alone', async (type) => {
  // y = 2x + noise, both white noise, so x = −40 implies y = −80 in that period and nothing later.
  const [x, noise] = ['x', 'noise'].map((key) => new Random(1, key).normals(400));
  const y = x.map((value, t) => 2 * value + 0.5 * noise[t]).with(399, NaN);
  const { values } = await runAnalysis('forecast', {
    data: createTestFrame({ y, x: x.with(399, -40) }),
    options: { targets: ['y'], models: [{ type, series: ['x'], lags: 1 }], horizons: [1, 2] },
  });
  expectClose(values.forecasts[0].forecast, -80, { relative: 0.05 });
  expect(Math.abs(values.forecasts[1].forecast)).toBeLessThan(3);
});

test('a series that runs past the origin by more than the lags informs each horizon', async () => {
  // y(t) = x(t) + 0.01 noise.
  const [x, noise] = ['x', 'noise'].map((key) => new Random(1, key).normals(200));
  const y = x.map((value, t) => value + 0.01 * noise[t]).fill(NaN, -4);
  const result = await forecast(createTestFrame({ y, x }), [{ type: 'var', series: ['x'], lags: 1 }], ['y']);
  expect(listPoints(result)).toEqual(Array.from(x.slice(-4), (value) => expect.closeTo(value, 1)));
});

test("an early target's measures have the bands that it has when it is forecast alone", async () => {
  const noise = new Random(1).normals(300);
  // The change in inflation is an MA(1), so the errors at neighbouring horizons largely cancel.
  let [inflation, logPrice] = [0, 0];
  const prices = noise.map((value, t) =>
    Math.exp((logPrice += inflation += 1e-3 * (value - 0.8 * (noise[t - 1] ?? 0)))),
  );
  const getWidth = async (targets: string[]) => {
    const { values } = await runAnalysis('forecast', {
      data: createTestFrame({ prices, late: noise.with(299, NaN) }, '1940Q1'),
      options: { targets, models: [{ type: 'ar' }], transforms: { prices: 'dlog2' } },
    });
    const { quantiles } = values.measures.find((each) => each.measure === 'year-on-year' && each.period === '2015Q4');
    return quantiles[0.95] - quantiles[0.05];
  };
  expectClose(await getWidth(['prices', 'late']), await getWidth(['prices']), { relative: 0.04 });
});

test('a model that cannot use later observations gives a warning', async () => {
  const { warnings } = await forecast(ragged, [
    { type: 'window-selection', predictors: ['pinfobs'], rule: 'whole-sample' },
  ]);
  expect(warnings).toContainEqual({
    code: 'later-observations-unused',
    message: expect.stringMatching(/pinfobs after 2006Q1/),
  });
});

test('a discontinued series is named', async () => {
  const failure = await captureFailure(forecast(dropLast(complete, [0, 30, 0]), [{ type: 'var', series: ['dc'] }]));
  expect(failure).toMatchObject({
    code: 'missing-at-origin',
    message: expect.stringMatching(/VAR.*2006Q3: dc is missing/),
  });
});

test('a rate that is held constant affects only itself', async () => {
  const runCompetition = (targets: string[], types: string[]) =>
    runAnalysis('competition', {
      data: join(import.meta.dirname, '../../fixtures/forecasting/held-rate.csv'),
      options: {
        targets,
        models: types.map((type) => ({ type, ...(type === 'bvar' && { tightness: 0.2, draws: 100 }) })),
        window: { length: 36 },
        horizons: [1, 6],
      },
    });
  const [both, alone] = [
    await runCompetition(['ip', 'rate'], ['ar', 'var', 'bvar']),
    await runCompetition(['ip'], ['ar']),
  ];
  const select = ({ values }, target: string) =>
    values.forecasts.filter((each) => each.target === target && each.model === 'ar');

  expect(both.values.failures).toEqual([]);
  expect(select(both, 'ip')).toEqual(select(alone, 'ip'));
  expect(listCodes(both)).toContain('constant-in-window');
});

test('a target that fails does not stop the others', async () => {
  const noise = new Random(1).normals(40);
  const data = createTestFrame({ y: noise, trend: range(1, 40) });
  const { values, warnings } = await runAnalysis('forecast', {
    data,
    options: { targets: ['y', 'trend'], models: [{ type: 'ar', lags: 2 }] },
  });
  expect(values.failures).toMatchObject([{ target: 'trend', code: 'collinear-regressors' }]);
  expect(values.forecasts.map(({ target }) => target)).toEqual(Array(8).fill('y'));
  expect(warnings[0].message).toMatch(/made no forecast of trend/);
});

test('a target that has ended does not stop a VAR for the others', async () => {
  const random = new Random(1);
  const data = createTestFrame({ y: random.normals(100), ended: random.normals(100).fill(NaN, 60) });
  const runCompetition = (targets: string[], type: string) =>
    runAnalysis('competition', {
      data,
      options: { targets, models: [{ type }], window: { scheme: 'expanding', length: 95 }, horizons: [1] },
    });
  const [both, alone] = [await runCompetition(['y', 'ended'], 'var'), await runCompetition(['y'], 'ar')];
  expect(listPoints(both)).toEqual(listPoints(alone));
  expect(both.values.failures).toMatchObject(Array(5).fill({ target: 'ended', code: 'missing-at-origin' }));
});

test('holidays are not origins, and a difference spans them', async () => {
  const y = new Random(1).normals(60).map((value, t) => (t % 10 === 4 ? NaN : value));
  const data = {
    ...createTestFrame({ y }),
    frequency: 'daily' as const,
    periods: Int32Array.from(range(19_723, 19_782)),
  };
  const { values, warnings } = await runAnalysis('competition', {
    data,
    options: {
      targets: ['y'],
      models: [{ type: 'random-walk' }],
      transforms: { y: 'diff' },
      window: { length: 20 },
      horizons: [1],
    },
  });
  expect(warnings).toEqual([]);
  expect(values.scores[0].count).toBe(54 - 1 - 20);
  expect(values.forecasts.map(({ actual }) => actual)).toContain(y[35] - y[33]);
});
