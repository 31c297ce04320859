import { describe, expect, test } from 'vitest';
import type { Frame } from '../../../src-main/contract/data.ts';
import { computeForecastMoments } from '../../../src-main/econometrics/dynamics/forecast.ts';
import { findModelDefinition } from '../../../src-main/models/registry.ts';
import { isNestedIn } from '../../../src-main/models/structure.ts';
import { estimateVar, varModelOptions } from '../../../src-main/models/var/estimation.ts';
import { at } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range } from '../../../src-main/numerics/statistics.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { setUpModel } from '../../support/models.ts';

const drawNoise = (key: string, length = 200) => new Random(1, key).normals(length);
const createQuarterlyFrame = (columns: Record<string, Float64Array>): Frame => {
  const frame = createTestFrame(columns);
  return { ...frame, frequency: 'quarterly', periods: frame.periods.map((_, t) => 4 * 1970 + t) };
};
const estimate = (frame: Frame, names: string[], options: object) =>
  estimateVar(
    {
      options: varModelOptions.parse({ type: 'bvar', lags: 1, ...options }),
      frame,
      names,
      getTransform: () => 'level',
    },
    new Random(1),
  );
const runForecast = (data: Frame, model: object, options: object = {}) =>
  runAnalysis('forecast', {
    data,
    options: {
      targets: ['y'],
      models: [{ type: 'bvar', lags: 1, draws: 200, ...model }],
      horizons: [1, 2, 3],
      ...options,
    },
  });
const listPoints = ({ values }) => values.forecasts.map(({ forecast }) => forecast);
const listCodes = ({ warnings }) => warnings.map(({ code }) => code);

test.for([
  ['dlog', 2 / 400],
  ['annualised', 2],
] as const)(
  'inflation as %s returns to a target of 2 per cent a year from a mean of 4',
  async ([transform, expected]) => {
    let [inflation, level] = [4, 100];
    const y = drawNoise('y', 60).map((shock) => (level *= Math.exp((inflation = 2 + 0.5 * inflation + shock) / 400)));
    const model = { steadyState: [{ series: 'y', mean: 2, sd: 0.01 }], tightness: 0.01, ownLag: 0.5 };
    const result = await runForecast(createQuarterlyFrame({ y }), model, {
      transforms: { y: transform },
      horizons: [16],
    });
    expectClose(listPoints(result), [expected], { relative: 0.005 });
    expect(listCodes(result)).toEqual([]);
  },
);

describe('stochastic volatility', () => {
  // The standard deviation of y rises from 1 to 4, that of x falls from 2 to 0.5, and z has one outlier of 30.
  const [common, own] = [drawNoise('common'), drawNoise('own')];
  const frame = createQuarterlyFrame({
    y: common.map((shock, t) => shock * 4 ** Math.min(1, t / 140)),
    x: own.map((shock, t) => (0.6 * common[t] + 0.8 * shock) * 2 * 4 ** -Math.min(1, t / 140)),
    z: drawNoise('z').with(190, 30),
  });
  const estimateLatest = (names: string[]) => {
    const { getDraw, warnings } = estimate(frame, names, { stochasticVolatility: 'by-series', volatility: 'constant' });
    const draws = range(0, 999).map((i) => getDraw(i).covariance);
    const getMoment = (a: string, b: string, i: number) => at(draws[i], names.indexOf(a), names.indexOf(b));
    expect(warnings).toEqual([]);
    return [
      ...['y', 'x', 'z'].map((name) => mean(draws.map((_, i) => 0.5 * Math.log(getMoment(name, name, i))))),
      mean(draws.map((_, i) => getMoment('y', 'x', i) / Math.sqrt(getMoment('y', 'y', i) * getMoment('x', 'x', i)))),
    ];
  };

  test('recovers the latest standard deviations and the correlation, in any order of the series', () => {
    const [actual, reversed] = [estimateLatest(['y', 'x', 'z']), estimateLatest(['z', 'x', 'y'])];
    // The posterior standard deviations are about 0.22 and 0.05. Constant variances would give 1.1, 0.1 and 0.85.
    expectClose(actual.slice(0, 3), [4, 0.5, 1].map(Math.log), { absolute: 0.4 });
    expectClose(actual[3], 0.6, { absolute: 0.1 });
    // Three standard errors of a difference of two means from 400 effective draws.
    expectClose(reversed, actual, { absolute: 0.05 });
  });
});

test('an exogenous block has no lags of the other series in any draw, but its innovations reach them', () => {
  const [foreign, noise] = [drawNoise('foreign'), drawNoise('y')];
  const y = foreign.map((value, t) => value + 0.7 * (foreign[t - 1] ?? 0) + 0.5 * noise[t]);
  const { getDraw, pointEstimate } = estimate(createTestFrame({ y, foreign }), ['y', 'foreign'], {
    exogenousBlock: ['foreign'],
    lags: 2,
  });
  for (const { coefficients } of range(0, 9).map(getDraw))
    expect([at(coefficients, 1, 1), at(coefficients, 3, 1)]).toEqual([0, 0]);
  expectClose([at(pointEstimate.coefficients, 2, 0), at(pointEstimate.covariance, 0, 1)], [0.7, 1], 0.25);
});

describe('exogenous regressors', () => {
  const [x, noise] = [drawNoise('x'), drawNoise('y')];
  const y = x.map((value, t) => 2 * value - (x[t - 1] ?? 0) + 0.05 * noise[t]);
  const model = { exogenous: ['x'], exogenousLags: 1 };

  test('follow a path that is given in the options or in the data', async () => {
    const given = await runForecast(createTestFrame({ y, x }), {
      ...model,
      exogenousPaths: [{ series: 'x', values: [1, 2, 0] }],
    });
    const inData = await runForecast(createTestFrame({ y: y.slice().fill(NaN, 197), x }), model);
    expectClose(listPoints(given), [2 - x[199], 3, -2], { absolute: 0.05 });
    expectClose(
      listPoints(inData),
      [197, 198, 199].map((t) => 2 * x[t] - x[t - 1]),
      { absolute: 0.05 },
    );
    expect([...listCodes(given), ...listCodes(inData)]).toEqual([]);
  });

  test('are otherwise projected, with their uncertainty in the bands', async () => {
    const result = await runForecast(createTestFrame({ y, x }), model);
    const { quantiles } = result.values.forecasts[2];
    expectClose(quantiles['0.95'] - quantiles['0.05'], 2 * 1.645 * Math.sqrt(5), { relative: 0.2 });
    expect(listCodes(result)).toEqual(['exogenous-projected']);
  });

  test('are not seen after the origin in a competition', async () => {
    const race = async (regressor: Float64Array, own: object = {}) =>
      runAnalysis('competition', {
        data: createTestFrame({ y, x: regressor }),
        options: {
          targets: ['y'],
          models: [{ type: 'bvar', lags: 1, draws: 100, ...model, ...own }],
          window: { length: 197 },
          horizons: [1],
        },
      });
    expect(listPoints(await race(x.slice().fill(9, 197)))[0]).toBe(listPoints(await race(x))[0]);
    const failure = await captureFailure(race(x, { exogenousPaths: [{ series: 'x', values: [1] }] }));
    expect(failure.message).toMatch(/exogenousPaths.*competition/);
  });

  test('a seasonal dummy repeats its pattern', async () => {
    const season = x.map((_, t) => Number(t % 4 === 1));
    const result = await runForecast(createTestFrame({ y: season.map((on, t) => 5 * on + 0.1 * noise[t]), season }), {
      exogenous: ['season'],
    });
    expectClose(listPoints(result), [0, 5, 0], { absolute: 0.1 });
  });
});

test('with every extension and a ragged edge, the state spaces of the draws average to the forecast', () => {
  const [y, x, w] = ['y', 'x', 'w'].map((key) => drawNoise(key, 60));
  const frame = createTestFrame({ y, x: x.with(59, NaN), w });
  const options = {
    type: 'bvar',
    series: ['x'],
    lags: 2,
    draws: 100,
    exogenous: ['w'],
    exogenousBlock: ['x'],
    stochasticVolatility: 'common',
  };
  const { predictions, toStateSpace } = setUpModel(options, frame, { targets: ['y'], horizons: [1, 2, 3] })();
  const moments = range(0, 99)
    .map(toStateSpace!)
    .map(({ model, state }) => computeForecastMoments(model, state, 3));
  predictions[0].forEach(({ point, distribution }, h) => {
    expectClose(mean(moments.map(({ means }) => means.data[h])), point, 1e-10);
    expect(distribution).toMatchObject({ kind: 'normal-mixture' });
    expectClose(
      (distribution as { sds: Float64Array }).sds,
      moments.map(({ variances }) => Math.sqrt(variances.data[h])),
      1e-10,
    );
  });
});

describe('bad input', () => {
  const [y, x] = [drawNoise('y'), drawNoise('x')];
  const data = createTestFrame({
    y,
    x,
    copy: x.map((value) => 3 - 2 * value),
    total: y.map((value, t) => value + x[t]),
    flat: x.map(() => 1),
    trend: x.map((_, t) => t),
  });

  test.for<[object, string, RegExp]>([
    [{ series: ['x', 'copy'] }, 'collinear-regressors', /"x" and "copy" are collinear/],
    [{ series: ['flat'] }, 'constant-series', /"flat" is constant/],
    [{ exogenous: ['flat'] }, 'constant-series', /"flat" is constant/],
    [{ series: ['trend'] }, 'deterministic-series', /"trend"/],
    [{ steadyState: [{ series: 'x', mean: 0 }] }, 'invalid-option', /steadyState names "x"/],
    [{ steadyState: [{ series: 'y', mean: 200 }] }, 'implausible-steady-state', /"y" mean=200/],
    [{ steadyState: [{ series: 'y', mean: 0 }], singleUnitRoot: 1 }, 'invalid-option', /contradicts/],
    [{ exogenousBlock: ['y'] }, 'invalid-option', /every series/],
    [{ series: ['x'], exogenous: ['x'] }, 'invalid-option', /exogenous names "x"/],
    [{ exogenousPaths: [{ series: 'x', values: [1] }] }, 'invalid-option', /not in exogenous/],
  ])('%j is refused with its cause', async ([model, code, message]) => {
    expect(await captureFailure(runForecast(data, model))).toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test('an identity among three series is named', async () => {
    const { warnings } = await runForecast(data, { series: ['x', 'total'] });
    expect(warnings).toContainEqual({ code: 'collinear-series', message: expect.stringMatching(/y, x and total/) });
  });
});

test.for<[object, object, boolean]>([
  [{ type: 'ar' }, { series: ['x'], exogenousBlock: ['x'], exogenous: ['w'] }, true],
  [{ type: 'var', series: ['x'] }, { series: ['x'], stochasticVolatility: 'common' }, true],
  [{ type: 'var', series: ['x'] }, { series: ['x'], exogenousBlock: ['x'] }, false],
  [{ series: ['x'], exogenousBlock: ['x'] }, { type: 'var', series: ['x'] }, true],
  [{ type: 'var', series: ['x'] }, { exogenous: ['x'] }, false],
  [{ exogenous: ['x'] }, { type: 'var', series: ['x'] }, true],
  [{ exogenous: ['x'], exogenousLags: 2 }, { exogenous: ['x'] }, false],
  [{ exogenous: ['x'] }, { type: 'ar' }, false],
])('%j is nested in %j: %s', ([smaller, larger, expected]) => {
  const [inner, outer] = [smaller, larger].map((own) => {
    const options = { type: 'bvar', series: undefined, exogenous: undefined, ...own };
    const definition = findModelDefinition(options);
    const structure = definition.getStructure(definition.options.parse({ type: 'bvar', ...own }));
    return { structure, series: ['y', ...(options.series ?? []), ...(options.exogenous ?? [])] };
  });
  expect(isNestedIn(inner, outer)).toBe(expected);
});
