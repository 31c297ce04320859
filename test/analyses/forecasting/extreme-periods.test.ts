import { describe, expect, test } from 'vitest';
import { loadExampleDataset } from '../../../src-main/application/import/examples.ts';
import { estimateVolatility } from '../../../src-main/econometrics/time-series/volatility-scales.ts';
import { dampExplosiveRoots } from '../../../src-main/econometrics/var/parameters.ts';
import { fromRows } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { correlation, range } from '../../../src-main/numerics/statistics.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

const drawNoise = (key: string, length: number) => new Random(1, key).normals(length);
const listPeriods = ({ values }) => values.extremePeriods.map(({ period }) => period);
const getHalfWidth = ({ quantiles }) => (quantiles[0.95] - quantiles[0.05]) / 2;

describe('the rule', () => {
  test.for([4, 12])(
    'gives an outlier its size as its scale, which decays by 0.2 a quarter: %i rows a year',
    (rowsPerYear) => {
      const { scales, extremeRows } = estimateVolatility(drawNoise('y', 5000).with(4000, 30), { rowsPerYear });
      expect(extremeRows).toEqual([4000]);
      expectClose(scales[4000], 30, 0.03);
      expectClose(scales[4000 + rowsPerYear / 4] - 1, 0.2 * (scales[4000] - 1), 1e-12);
      expect(scales.subarray(0, 4000).every((scale) => scale === 1)).toBe(true);
    },
  );

  test('leaves a rate that moves in steps alone', () => {
    const steps = Float64Array.from(range(0, 199), (t) => 0.25 * Math.floor(t / 7 + Math.sin(t / 9)));
    expect(estimateVolatility(steps, { rowsPerYear: 12 }).extremeRows).toEqual([]);
  });
});

test('an explosive root is damped to the limit, and the one-step forecast stays', () => {
  // The roots of y(t) = 1 + 1.8 y(t − 1) − 0.45 y(t − 2) are 1.5 and 0.3.
  const parameters = { coefficients: fromRows([[1], [1.8], [-0.45]]), covariance: fromRows([[1]]) };
  const [constant, first, second] = dampExplosiveRoots(parameters, Float64Array.of(2, 1), 1).coefficients.data;
  expectClose([first, second, constant + 2 * first + second], [1.2, -0.2, 4.15], 1e-9);
  expect(dampExplosiveRoots(parameters, Float64Array.of(2, 1), 1.6)).toBe(parameters);
});

describe('white noise with one shock of 40 standard deviations, long ago', () => {
  const y = drawNoise('y', 200);
  const data = createTestFrame({ y: y.with(100, 40), x: drawNoise('x', 200) }, '1991-03');
  const forecast = (model: object, options: object = {}, frame = data) =>
    runAnalysis('forecast', { data: frame, options: { targets: ['y'], models: [model], horizons: [1], ...options } });

  test.for([
    { type: 'mean' },
    { type: 'ar' },
    { type: 'ar', method: 'iterated' },
    { type: 'var', series: ['x'] },
    { type: 'bvar', series: ['x'], draws: 200 },
    { type: 'diffusion-index', factors: 1 },
    { type: 'window-selection', rule: 'whole-sample' },
    { type: 'predictor-selection', predictors: ['x'], resamples: 10 },
    { type: 'var-selection', series: ['x'], resamples: 10 },
  ])('%j has the band of the noise, and three times that if scaling is off', async (model) => {
    const [scaled, constant] = [await forecast(model), await forecast({ ...model, volatility: 'constant' })];
    expect(listPeriods(scaled)).toEqual(['1999-07']);
    expectClose(getHalfWidth(scaled.values.forecasts[0]), 1.645, { relative: 0.15 });
    // √(1 + 40² / 200) = 3. A factor of two series absorbs none of it, as the noise cannot be predicted.
    expectClose(getHalfWidth(constant.values.forecasts[0]), 3 * 1.645, { relative: 0.15 });
  });

  test('users can add and exclude periods, and the fan shades them', async () => {
    const options = { addExtremePeriods: ['2007-09'], excludeExtremePeriods: ['1999'] };
    const result = await forecast(
      { type: 'ar' },
      options,
      createTestFrame({ y: y.with(100, 7).with(198, 4) }, '1991-03'),
    );
    expect(listPeriods(result)).toEqual(['2007-09']);
    expect(result.charts[0].layers[0]).toMatchObject({ kind: 'shade', from: 12 * 2007 + 8, to: 12 * 2007 + 8 });
    expect(await captureFailure(forecast({ type: 'ar' }, { addExtremePeriods: ['spring'] }))).toMatchObject({
      code: 'bad-period',
      place: { option: 'addExtremePeriods.0' },
    });
  });

  test.for([
    { addExtremePeriods: ['1899'] },
    { addExtremePeriods: ['1999-07'], volatility: 'constant' },
    { addExtremePeriods: ['1999-07'], excludeExtremePeriods: ['1999'] },
    { excludeExtremePeriods: ['1899'] },
  ])('a listed period that has no effect is named: %j', async (options) => {
    const { warnings } = await forecast({ type: 'ar' }, options);
    expect(warnings).toEqual([
      { code: 'period-unused', message: expect.stringMatching(/(1899|1999-07) had no effect/) },
    ]);
  });

  test('without the shock nothing changes', async () => {
    const clean = createTestFrame({ y, x: drawNoise('x', 200) });
    const model = { type: 'var', series: ['x'] };
    const [auto, constant] = [
      await forecast(model, {}, clean),
      await forecast(model, { volatility: 'constant' }, clean),
    ];
    expect(auto.values).toEqual(constant.values);
  });
});

describe('US unemployment, which was 8.8% in 2020Q3 and 6.8% in 2020Q4', () => {
  const models = [
    { type: 'ar' },
    { type: 'random-walk' },
    { type: 'diffusion-index' },
    ...['var', 'bvar'].map((type) => ({ type, series: ['PAYEMS', 'FEDFUNDS', 'GS10'] })),
  ];
  const transforms = { UNRATE: 'level', FEDFUNDS: 'level', GS10: 'level' };
  const forecast = async (to: string) =>
    (
      await runAnalysis('forecast', {
        data: 'example:us-quarterly',
        options: { targets: ['UNRATE'], models, transforms, horizons: [1], to },
      })
    ).values.forecasts;

  test('has a band of at least ±2 points after the shock', async () => {
    expect(Math.min(...(await forecast('2020Q2')).map(getHalfWidth))).toBeGreaterThan(2);
  });

  test('is forecast between 5% and 9% from 2020Q3', async () => {
    expect((await forecast('2020Q3')).filter((each) => each.forecast < 5 || each.forecast > 9)).toEqual([]);
  });
});

test('2020 is listed by the factor analyses, and does not shape the loadings', async () => {
  const { frame } = await loadExampleDataset('example:us-quarterly');
  const estimate = (options: object) =>
    runAnalysis('principal-components', { data: frame, options: { factors: 1, from: '1960Q1', ...options } });
  const [before, scaled, constant] = [
    await estimate({ to: '2019Q4' }),
    await estimate({}),
    await estimate({ volatility: 'constant' }),
  ];
  const computeLoadingCorrelation = (result) =>
    Math.abs(
      correlation(
        ...([before, result].map(({ values }) => values.series.map(({ loadings }) => loadings[0])) as [
          number[],
          number[],
        ]),
      ),
    );

  expect(listPeriods(before)).toEqual([]);
  expect(listPeriods(scaled)).toContain('2020Q2');
  expect(1 - computeLoadingCorrelation(scaled)).toBeLessThan((1 - computeLoadingCorrelation(constant)) / 10);
});
