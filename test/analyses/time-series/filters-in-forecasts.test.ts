import { expect, test } from 'vitest';
import type { Frame } from '../../../src-main/contract/data.ts';
import { deriveSeries } from '../../../src-main/series/formulas/derive.ts';
import { prepareSeries } from '../../../src-main/series/transform.ts';
import { assembleVintages } from '../../../src-main/series/vintage-assembly.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { r, series, statsmodels } from './reference.ts';

const gdp = series.level.map((value) => Math.exp(value / 100));
const data = createTestFrame({ gdp, y: series.level, sales: series.seasonal, growth: series.arma });
const tolerance = { absolute: 1e-8 };
const derive = (frame: Frame, formula: string, isStored = false) =>
  deriveSeries([{ name: 'data', frame }], `z = ${formula}`, undefined, { isStored }).frame.columns[0];
const pad = (count: number) => Array<number>(count).fill(NaN);

test.each([
  ['hpcycle(y)', 'hp-gap', statsmodels.hodrickPrescott],
  ['y - hptrend(y, 1600)', 'hp-gap', statsmodels.hodrickPrescott],
  ['hamilton(y, 8, 4)', 'hamilton-gap', [...pad(11), ...statsmodels.hamilton]],
  ['cfcycle(y)', 'band-pass-gap', statsmodels.christianoFitzgerald],
] as const)('the formula %s and the transformation %s agree with statsmodels', (formula, transform, expected) => {
  expectClose(derive(data, formula).values, expected, tolerance);
  expectClose(prepareSeries(data, ['gdp'], { transforms: { gdp: transform } }).columns[0].values, expected, tolerance);
});

test('the other filter functions agree with statsmodels and R', () => {
  expectClose(derive(data, 'hpcycle1s(y, 400000)').values.slice(3), statsmodels.oneSided, tolerance);
  expectClose(derive(data, 'bkcycle(y)').values.slice(12, -12), statsmodels.baxterKing, tolerance);
  expectClose(derive(data, 'sales - stl(sales)').values, r.stl[0].seasonal, tolerance);
});

const lastOrigin = 99;
const perturbed: Frame = {
  ...data,
  columns: data.columns.map((column) => ({
    ...column,
    values: column.values.map((value, t) => (t > lastOrigin ? value * (1.3 + 0.1 * Math.sin(t)) : value)),
  })),
};

async function listEarlyForecasts(frame: Frame, options: object) {
  const models = [{ type: 'random-walk' }, { type: 'var', series: ['growth'], lags: 1 }];
  const { values } = await runAnalysis('competition', {
    data: frame,
    options: { models, horizons: [1], window: { scheme: 'rolling', length: 80 }, ...options },
  });
  const early = values.forecasts.filter(({ origin }: any) => origin <= '2004Q4');
  expect(early.length).toBeGreaterThan(15);
  return early.map(({ forecast }: any) => forecast);
}

test.each([
  'hp-cycle',
  'hp-gap',
  'one-sided-hp-gap',
  'hamilton-gap',
  'band-pass-gap',
  'seasonally-adjusted',
  'adjusted-annualised',
])('with the transformation %s, later data change no forecast', async (transform) => {
  const options = { targets: ['sales'], transforms: { sales: transform } };
  expect(await listEarlyForecasts(perturbed, options)).toEqual(await listEarlyForecasts(data, options));
});

test.each(['hpcycle(log(gdp))', 'dlog(sa(sales))'])(
  'with the stored formula %s, later data change no forecast',
  async (formula) => {
    const [actual, expected] = [perturbed, data].map((frame) => ({
      ...frame,
      columns: [...frame.columns, derive(frame, formula, true)],
    }));
    expect(await listEarlyForecasts(actual, { targets: ['z'] })).toEqual(
      await listEarlyForecasts(expected, { targets: ['z'] }),
    );
  },
);

test("a filtered target is forecast from each window's own cycle, and scored against the whole sample's", async () => {
  const options = {
    targets: ['gdp'],
    transforms: { gdp: 'hp-gap' },
    models: [{ type: 'random-walk' }],
    horizons: [1],
    window: { scheme: 'expanding', length: 100 },
  };
  const { values, summary } = await runAnalysis('competition', { data, options });

  expectClose(
    values.forecasts.map(({ forecast }: any) => forecast),
    derive(data, 'hpcycle1s(y)').values.slice(99, -1),
    tolerance,
  );
  expectClose(
    values.forecasts.map(({ actual }: any) => actual),
    statsmodels.hodrickPrescott.slice(100),
    tolerance,
  );
  expect(summary).toContain('the estimate from the whole sample');
});

test('with vintages, each origin and each first release is filtered within its own vintage', async () => {
  // Each vintage is a different multiple of the series, and the filter is linear.
  const getFactor = (row: number) => 1 + (140 - row) / 100;
  const versions = Array.from(data.periods.subarray(90), (period, i) => ({
    date: period + 1,
    periods: data.periods.slice(0, 91 + i),
    values: series.level.slice(0, 91 + i).map((value) => value * getFactor(90 + i)),
  }));
  const vintages = assembleVintages('y', { data: 'quarterly', vintages: 'quarterly' }, versions);
  const options = {
    targets: ['y'],
    transforms: { y: 'hp-cycle' },
    models: [{ type: 'random-walk' }],
    horizons: [1],
    window: { scheme: 'expanding', length: 100 },
    outturnRelease: 1,
  };
  const { values } = await runAnalysis('competition', {
    data: { ...data, columns: [{ name: 'y', values: series.level, vintages }] },
    options,
  });
  const expected = derive(data, 'hpcycle1s(y)').values.map((value, row) => value * getFactor(row));

  expectClose(
    values.forecasts.map(({ forecast }: any) => forecast),
    expected.slice(99, -1),
    tolerance,
  );
  expectClose(
    values.forecasts.map(({ actual }: any) => actual),
    expected.slice(100),
    tolerance,
  );
});

test('a forecast from today reports a gap as a level', async () => {
  const options = { targets: ['gdp'], transforms: { gdp: 'hp-gap' }, models: [{ type: 'random-walk' }] };
  const { values } = await runAnalysis('forecast', { data, options });
  expectClose(
    values.measures.find(({ measure }: any) => measure === 'level').mean,
    statsmodels.hodrickPrescott[140],
    tolerance,
  );
});

test('an analysis that cannot filter each window refuses a two-sided filter', async () => {
  const options = { target: 'growth', predictors: ['gdp'], transforms: { gdp: 'hp-gap' } };
  expect((await captureFailure(runAnalysis('window-selection', { data, options }))).code).toBe('two-sided-transform');
});
