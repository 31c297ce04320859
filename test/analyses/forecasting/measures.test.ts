import { describe, expect, test } from 'vitest';
import { isFilterTransform, transformNames } from '../../../src-main/contract/data.ts';
import { normalQuantile } from '../../../src-main/numerics/distributions/distributions.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range, sum } from '../../../src-main/numerics/statistics.ts';
import { createInverseTransform, transformColumn } from '../../../src-main/series/transform.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

/** 1980Q1 to 2005Q2: a log random walk with drift. */
const shocks = new Random(3).normals(102);
const gdp = shocks.map((_, t) => 100 * Math.exp(0.008 * t + 0.01 * sum(shocks.subarray(0, t + 1))));
const data = createTestFrame({ gdp });
const last = gdp.length - 1;

async function forecast(model: object, transform: string, options: object = {}) {
  const result = await runAnalysis('forecast', {
    data,
    options: { targets: ['gdp'], models: [model], transforms: { gdp: transform }, ...options },
  });
  const find = (measure: string, period: string) =>
    result.values.measures.find((each) => each.measure === measure && each.period === period);
  return { ...result, find };
}

test.for(transformNames.filter(isFilterTransform))('the filter %s has no inverse', async (transform) => {
  expect((await captureFailure(() => createInverseTransform(transform, 'quarterly', gdp))).code).toBe(
    'no-inverse-transform',
  );
});

const invertibleTransforms = transformNames.filter((name) => !isFilterTransform(name));

test.for(invertibleTransforms)('the inverse of the transformation %s restores the levels', (transform) => {
  const { values } = transformColumn(data, data.columns[0], transform);
  const levels = new Float64Array(21);
  createInverseTransform(transform, 'quarterly', gdp.slice(0, 9))(values.slice(9, 21), levels);
  expectClose(levels, gdp.slice(0, 21), 1e-9);
});

describe('a random walk in logarithms has lognormal measures', async () => {
  const { find, values, tables } = await forecast({ type: 'random-walk' }, 'log');
  const variance = mean(gdp.subarray(1).map((value, t) => Math.log(value / gdp[t]) ** 2));
  const getQuantile = (base: number, stepCount: number, level: number, power = 1) =>
    100 * ((gdp[last] / base) ** power * Math.exp(power * normalQuantile(level) * Math.sqrt(stepCount * variance)) - 1);

  test('exactly, where one horizon is uncertain: the base effect is known', () => {
    expectClose(find('growth', '2005Q3').quantiles[0.95], getQuantile(gdp[last], 1, 0.95, 4), 1e-9);
    expectClose(find('year-on-year', '2005Q4').quantiles[0.05], getQuantile(gdp[last - 2], 2, 0.05), 1e-9);
    expectClose(find('level', '2007Q2').quantiles[0.8], gdp[last] * (1 + getQuantile(gdp[last], 8, 0.8) / 100), 1e-9);
  });

  test('within simulation error, where several are', () => {
    // The 5% quantile of 10,000 paths has a standard error of 0.021 standard deviations.
    const getTolerance = (stepCount: number, power: number) =>
      3 * 0.021 * 100 * power * Math.sqrt(stepCount * variance);
    expect(Math.abs(find('growth', '2006Q4').quantiles[0.05] - getQuantile(gdp[last], 1, 0.05, 4))).toBeLessThan(
      getTolerance(1, 4),
    );
    expect(Math.abs(find('year-on-year', '2007Q2').quantiles[0.95] - getQuantile(gdp[last], 4, 0.95))).toBeLessThan(
      getTolerance(4, 1),
    );
  });

  test('a calendar year averages the quarters that are known with those that are forecast', () => {
    const expected = (gdp[last - 1] + gdp[last] * (1 + Math.exp(variance / 2) + Math.exp(variance))) / 4;
    expect(find('calendar-year-level', '2005').mean).toBeCloseTo(expected, 2);
    expect(find('calendar-year-growth', '2005').mean).toBeCloseTo(
      100 * (expected / mean(gdp.subarray(last - 5, last - 1)) - 1),
      2,
    );
    expect(
      values.measures.filter(({ measure }) => measure === 'calendar-year-growth').map(({ period }) => period),
    ).toEqual(['2005', '2006']);
  });

  test('the result opens with the calendar years', () => {
    expect(tables[0].columns.map(({ label }) => label)).toEqual([
      'Variable',
      'Unit',
      'Model',
      '2003',
      '2004',
      '2005',
      '2006',
    ]);
    expect(tables[0].rows[0][4]).toMatchObject({
      value: expect.closeTo(100 * (sum(gdp.subarray(96, 100)) / sum(gdp.subarray(92, 96)) - 1), 10),
      decimals: 1,
    });
  });
});

test('direct regressions, joined by the copula, have the bands of the true process', async () => {
  // Growth is an AR(1) with coefficient 0.6, so growth over the next four quarters has a known variance.
  const noise = new Random(4).normals(4000);
  const growth = new Float64Array(noise.length);
  for (let t = 1; t < noise.length; t++) growth[t] = 0.6 * growth[t - 1] + 0.001 * noise[t];
  let logLevel = 0;
  const { values } = await runAnalysis('forecast', {
    data: createTestFrame({ y: growth.map((value) => Math.exp((logLevel += value))) }, '1000Q1'),
    options: { targets: ['y'], models: [{ type: 'ar' }], transforms: { y: 'dlog' }, horizons: [4] },
  });
  const { quantiles } = values.measures.find(({ measure }) => measure === 'year-on-year');
  const deviation = 0.1 * Math.hypot(...range(1, 4).map((count) => (1 - 0.6 ** count) / 0.4));
  expect((quantiles[0.95] - quantiles[0.05]) / (2 * normalQuantile(0.95) * deviation)).toBeCloseTo(1, 1);
});

test.for([
  ['dlog2', /gdp, growth at an annual rate in 2005Q3: AR expects −?\d+\.\d% \(90% band −?\d+\.\d% to \d+\.\d%\)/],
  ['level', /gdp, growth at an annual rate in 2005Q3/],
] as const)(
  'the headline of a trending series modelled as %s is its growth in per cent',
  async ([transform, headline]) => {
    expect((await forecast({ type: 'ar' }, transform)).summary).toMatch(headline);
  },
);

test('the headline of a rate modelled in differences is its level', async () => {
  const { summary } = await runAnalysis('forecast', {
    data: 'example:us-quarterly',
    options: { targets: ['UNRATE'], models: [{ type: 'ar' }], horizons: [1] },
  });
  expect(summary).toMatch(/UNRATE\), level in 2022Q3[^:]*: AR expects 3\.\d /);
});

test('a series that is not positive has levels only, and asking for its growth is rejected', async () => {
  const options = { targets: ['y'], models: [{ type: 'mean' }] };
  const { values } = await runAnalysis('forecast', { data: createTestFrame({ y: shocks }), options });
  expect([...new Set(values.measures.map(({ measure }) => measure))]).toEqual(['level', 'calendar-year-level']);
  const failure = await captureFailure(
    runAnalysis('forecast', {
      data: createTestFrame({ y: shocks }),
      options: { ...options, measures: { y: 'growth' } },
    }),
  );
  expect(failure).toMatchObject({ code: 'invalid-option', place: { option: 'measures.y' } });
});

test('a model whose levels can be negative has no growth rate, and the result says so', async () => {
  const { warnings } = await runAnalysis('forecast', {
    data: createTestFrame({ y: gdp.map((value) => value ** 4) }),
    options: { targets: ['y'], models: [{ type: 'mean' }, { type: 'random-walk' }] },
  });
  expect(warnings).toEqual([
    { code: 'measure-undefined', message: expect.stringMatching(/"growth" of y .* for Mean\./) },
  ]);
});

test('a random walk in a second difference is flagged', async () => {
  expect((await forecast({ type: 'random-walk' }, 'dlog2')).warnings).toMatchObject([
    { code: 'random-walk-accelerates' },
  ]);
});

describe('a competition scores a measure', () => {
  const runCompetition = (measure: string) =>
    runAnalysis('competition', {
      data,
      options: {
        targets: ['gdp'],
        models: [{ type: 'random-walk' }],
        transforms: { gdp: 'level' },
        measures: { gdp: measure },
        horizons: [2],
        firstOrigin: '2003Q1',
      },
    });

  test('growth on a year earlier', async () => {
    const [first] = (await runCompetition('year-on-year')).values.forecasts;
    expectClose([first.forecast, first.actual], [100 * (gdp[92] / gdp[90] - 1), 100 * (gdp[94] / gdp[90] - 1)], 1e-9);
  });

  test('a calendar year, at the origins from which the horizon ends one', async () => {
    const { forecasts } = (await runCompetition('calendar-year-level')).values;
    expect(forecasts.map(({ origin }) => origin)).toEqual(['2003Q2', '2004Q2']);
    expectClose(
      [forecasts[0].forecast, forecasts[0].actual],
      [(gdp[92] + 3 * gdp[93]) / 4, mean(gdp.subarray(92, 96))],
      1e-9,
    );
  });
});
