import { describe, expect, test } from 'vitest';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import r from '../../../reference/forecasting/tests.json' with { type: 'json' };
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';

const drawNoise = (key: string, length = 60) => new Random(1, key).normals(length);
const base = {
  targets: ['y'],
  models: [{ type: 'mean' }, { type: 'ar', lags: 1 }],
  window: { length: 20 },
  horizons: [1],
};
const runCompetition = (columns: Record<string, ArrayLike<number>>, options: object = {}) =>
  runAnalysis('competition', { data: createTestFrame(columns), options: { ...base, ...options } });
const listCodes = ({ warnings }) => warnings.map(({ code }) => code);

test('scores and both Giacomini–White tests agree with R', async () => {
  const { values } = await runAnalysis('competition', {
    data: 'example:sw-observables',
    options: {
      targets: ['pinfobs'],
      models: [{ type: 'mean' }, { type: 'random-walk' }],
      horizons: [1, 4],
      to: '2004Q2',
      inference: 'asymptotic',
      volatility: 'constant',
    },
  });
  for (const { horizon, rmse, unconditional, conditional } of r.tests) {
    const [ofMean, ofWalk] = values.scores.filter((score) => score.horizon === horizon);
    const actual = values.tests.find((each) => each.horizon === horizon);
    const ratio = rmse[1] / rmse[0];
    expectClose([ofMean.rmse, ofWalk.rmse, ofWalk.rmseRatio, ofWalk.rMsfe], [...rmse, ratio, 1 - ratio ** 2], 1e-10);
    expect(actual).toMatchObject({ model: 'random-walk', against: 'mean' });
    expectClose([actual.unconditional.statistic, actual.unconditional.pValue], unconditional, 1e-8);
    expectClose([actual.conditional.statistic, actual.conditional.pValue], conditional, 1e-8);
  }
});

test('a window holds exactly its length, and ends at the origin', async () => {
  const y = [1, 2, 4, 8, 16, 32];
  const options = { models: [{ type: 'mean', name: 'Flat' }], horizons: [2, 1] };
  const rolling = await runCompetition({ y }, { ...options, window: { length: 4 } });
  const expanding = await runCompetition({ y }, { ...options, window: { scheme: 'expanding', length: 4 } });

  expect(
    rolling.values.forecasts.map(({ model, target, origin, horizon, actual }) => [
      model,
      target,
      origin,
      horizon,
      actual,
    ]),
  ).toEqual([
    ['Flat', 'y', '1980Q4', 1, 16],
    ['Flat', 'y', '1980Q4', 2, 32],
    ['Flat', 'y', '1981Q1', 1, 32],
  ]);
  expectClose(
    rolling.values.forecasts.map(({ forecast }) => forecast),
    [3.75, 3.75, 7.5],
    1e-14,
  );
  expectClose(
    expanding.values.forecasts.map(({ forecast }) => forecast),
    [3.75, 3.75, 6.2],
    1e-14,
  );
  expectClose(
    rolling.outputs.forecasts.columns.map(({ values }) => values),
    [
      [16, 32],
      [3.75, 7.5],
      [NaN, 3.75],
    ],
    1e-14,
  );
});

test('a model that fails in some windows is reported, and all are scored on the rest', async () => {
  const x = drawNoise('x').map((value, t) => (t === 30 ? NaN : value));
  const result = await runCompetition(
    { y: drawNoise('y'), x },
    { models: [{ type: 'mean' }, { type: 'predictor-selection', predictors: ['x'], lags: 1, bagging: 'none' }] },
  );

  expect(result.values.failures).toMatchObject([
    { model: 'predictor-selection', origin: '1987Q3', code: 'missing-at-origin' },
  ]);
  expect(result.values.scores.map(({ count }) => count)).toEqual([39, 39]);
  expect(listCodes(result)).toEqual(['model-failed', 'gaps-closed', 'reduced-sample']);
});

test('a benchmark that fails in every window is replaced, and the other models are scored', async () => {
  const result = await runCompetition(
    { y: drawNoise('y') },
    { models: [{ type: 'ar', lags: 15 }, { type: 'mean' }, { type: 'random-walk' }] },
  );
  expect(result.values.benchmark).toBe('mean');
  expect(listCodes(result)).toEqual(['model-failed', 'not-scored', 'benchmark-replaced']);
});

test('a gap in the target is a missing outturn, not a number', async () => {
  const { values } = await runCompetition(
    { y: drawNoise('y').map((value, t) => (t === 30 ? NaN : value)) },
    { models: [{ type: 'mean' }] },
  );
  expect(values.forecasts.filter(({ actual }) => actual === null).map(({ origin }) => origin)).toEqual(['1987Q2']);
  expect(values.scores[0].count).toBe(39);
});

test('two models with the same forecasts are not tested against each other', async () => {
  const models = [
    { type: 'ar', lags: 1 },
    { type: 'ar', lags: 1, method: 'iterated' },
  ];
  const { values } = await runCompetition({ y: drawNoise('y') }, { models });
  expect(values.tests).toMatchObject([{ model: 'ar 2', against: 'ar', unconditional: null, conditional: null }]);
});

test('tests used outside their assumptions give a warning', async () => {
  expect(listCodes(await runCompetition({ y: drawNoise('y') }))).toEqual([]);
  expect(listCodes(await runCompetition({ y: drawNoise('y') }, { horizons: [1, 12] }))).toEqual(['few-forecasts']);
  expect(listCodes(await runCompetition({ y: drawNoise('y') }, { horizons: [2], inference: 'asymptotic' }))).toEqual([
    'asymptotic-inference',
  ]);
});

describe('invalid input gives an error with its cause, option and remedy', () => {
  const y = drawNoise('y');
  test.for([
    [{ targets: ['yy'] }, 'no-such-column', 'targets', /"yy".*Did you mean "y"/],
    [{ targets: ['flat'] }, 'constant-series', 'targets', /"flat" is constant \(always 2\)/],
    [{ window: { length: 80 } }, 'window-too-long', 'window.length', /80 quarters.*have 60.*at most 59/],
    [{ transforms: { y: 5 } }, 'transform-undefined', 'transforms', /"y" is -\d.* in 198\dQ\d.*logarithm/],
    [{ models: [{ type: 'mean' }, { type: 'var', series: ['z'] }] }, 'no-such-column', 'models.1', /VAR: .*"z"/],
    [{ models: [{ type: 'var', series: ['flat'] }] }, 'constant-series', 'models.0', /"flat"/],
    [{ models: [{ type: 'ar', lags: 15 }] }, 'too-few-observations', 'models.0', /16 coefficients.* 5 /],
    [{ models: [{ type: 'ar', lag: 2 }] }, 'invalid-option', 'models.0', /"lag".*Did you mean "lags"/],
    [{ models: [{ type: 'ar', lags: 'aic' }] }, 'invalid-option', 'models.0.lags', /"aic".*"bic"/],
    [{ models: [{ type: 'bvr' }] }, 'invalid-option', 'models.0.type', /"bvr".*Did you mean "bvar"/],
    [
      {
        models: [
          { type: 'ar', name: 'A' },
          { type: 'mean', name: 'A' },
        ],
      },
      'duplicate-name',
      'models.1.name',
      /"A"/,
    ],
    [{ horizons: [-1] }, 'invalid-option', 'horizons.0', /-1/],
    [{ benchmark: 'means' }, 'no-such-benchmark', 'benchmark', /Did you mean "mean"/],
    [{ firstOrigin: '1981Q1' }, 'origin-out-of-range', 'firstOrigin', /1984Q4 to 1994Q3/],
    [{ to: '1990-06' }, 'bad-period', 'to', /quarterly.*2008Q3/],
  ] as const)('%j', async ([options, code, option, expectedMessage]) => {
    const failure = await captureFailure(runCompetition({ y, flat: y.map(() => 2) }, options));
    expect(failure).toMatchObject({ fault: 'input', code, place: { option } });
    expect(`${failure.message} ${failure.remedy}`).toMatch(expectedMessage);
  });
});
