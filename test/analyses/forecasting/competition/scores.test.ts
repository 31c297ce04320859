import { describe, expect, test } from 'vitest';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, range, sum } from '../../../../src-main/numerics/statistics.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';

const drawNoise = (key: string, length = 100) => new Random(1, key).normals(length);

describe('two outturns that reverse the ranking', async () => {
  // "steady" halves the errors of "lucky", but for 1997Q3 and 1997Q4.
  const y = drawNoise('y');
  const errors = {
    lucky: drawNoise('a').map((value, t) => (t === 70 || t === 71 ? 30 : 2 * value)),
    steady: drawNoise('b').map((value, t) => (t === 70 || t === 71 ? 40 : value)),
  };
  const file = createTestFrame(
    Object.fromEntries(
      Object.entries(errors).map(([name, own]) => [`${name} h1`, y.map((value, t) => value - own[t])]),
    ),
  );
  const models = Object.keys(errors).map((name) => ({
    type: 'imported',
    name,
    source: name,
    dataset: 'file',
    datedBy: 'outturn',
    scale: 1,
  }));
  const runCompetition = (options: object = {}) =>
    runAnalysis('competition', {
      data: createTestFrame({ y }),
      datasets: { file },
      options: { targets: ['y'], models, window: { length: 20 }, horizons: [1], ...options },
    });
  const computeRmses = (rows: number[]) =>
    Object.values(errors).map((own) => Math.sqrt(mean(rows.map((t) => own[t] ** 2))));
  const ordinaryRows = range(20, 99).filter((t) => t !== 70 && t !== 71);
  const listRmses = ({ scores }) => scores.map(({ rmse }) => rmse);
  const { values, summary } = await runCompetition();

  test('are named, with their share', () => {
    const share = 5000 / sum(range(20, 99).map((t) => errors.lucky[t] ** 2 + errors.steady[t] ** 2));
    expect(values.dominantDates).toEqual([
      { target: 'y', horizon: 1, periods: ['1997Q3', '1997Q4'], share: expect.closeTo(share, 10) },
    ]);
    expect(summary).toMatch(
      /lucky is the most accurate.*\nThe errors of 1997Q3 to 1997Q4 make 9\d%.*Without them, steady is the most accurate.*is significant/,
    );
  });

  test('and the ranking, tests and confidence set are given without them', () => {
    expectClose(listRmses(values.withoutDominantDates), computeRmses(ordinaryRows), 1e-12);
    expect(values.withoutDominantDates.tests[0].verdict.sampleSize).toBe(78);
    expect(values.confidenceSets[0].models).toEqual(['lucky', 'steady']);
    expect(values.withoutDominantDates.confidenceSets[0].models).toEqual(['steady']);
  });

  test('can be excluded, also from the follow-ups', async () => {
    const excluded = await runCompetition({ excludePeriods: ['1997Q3..1997Q4'] });
    expectClose(listRmses(excluded.values), computeRmses(ordinaryRows), 1e-12);
    expect(excluded.values.dominantDates).toEqual([]);
    const [{ analysis, options }] = excluded.followUps;
    const tested = await runAnalysis(analysis, { data: excluded.outputs.forecasts, options });
    expect(tested.values.pValue).toBeCloseTo(excluded.values.tests[0].verdict.pValue, 12);
  });

  test('sub-periods are scored on their own outturns', async () => {
    const { subperiods } = (await runCompetition({ subperiods: ['1985..1989', '2001'] })).values;
    expectClose(subperiods.map(listRmses), [computeRmses(range(20, 39)), computeRmses(range(84, 87))], 1e-12);
    expect(await captureFailure(runCompetition({ subperiods: ['1981'] }))).toMatchObject({
      code: 'invalid-option',
      place: { option: 'subperiods' },
    });
  });

  test('the MAE can lead the first table', async () => {
    const [table] = (await runCompetition({ score: 'mae' })).tables;
    const [lucky, steady] = Object.values(errors).map((own) => mean(own.subarray(20).map(Math.abs)));
    expect(table.rows.slice(0, 2)).toMatchObject([
      ['lucky (MAE)', { value: expect.closeTo(lucky, 10) }],
      ['steady', { value: expect.closeTo(steady / lucky, 10), bold: true }],
    ]);
  });
});

test('the CRPS of a normal forecast that is exactly right is its closed form', async () => {
  // Changes alternate between 1 and −1, so two steps ahead the random walk is right, with a variance of 2.
  const { values, tables } = await runAnalysis('competition', {
    data: createTestFrame({ y: range(1, 30).map((t) => t % 2) }),
    options: {
      targets: ['y'],
      models: [{ type: 'random-walk' }],
      window: { length: 10 },
      horizons: [2],
      score: 'crps',
    },
  });
  expectClose(values.scores[0].crps, (Math.SQRT2 * (Math.SQRT2 - 1)) / Math.sqrt(Math.PI), 1e-12);
  expect(tables[0].title).toMatch(/^CRPS/);
});

describe('a series that starts late', async () => {
  const data = createTestFrame({ y: drawNoise('y'), z: drawNoise('z'), late: drawNoise('late').fill(NaN, 0, 50) });
  const models = [{ type: 'ar' }, { type: 'var', series: ['late'], lags: 1 }, { type: 'mean' }];
  const result = await runAnalysis('competition', {
    data,
    options: { targets: ['y', 'z'], models, window: { length: 30 }, horizons: [1], inference: 'asymptotic' },
  });

  test('is named, and the notes state the origins that were scored', () => {
    // The VAR has 4 coefficients, and so needs 6 values of the late series.
    expect(result.tables[0].note).toContain('the same 44 origins, 1993Q4 to 2004Q3');
    expect(result.warnings.find(({ code }) => code === 'reduced-sample')!.message).toContain('late starts in 1992Q3');
  });

  test("every target is offered a test with the competition's sample, sign and inference", async () => {
    const offers = result.followUps.filter(({ analysis }) => analysis === 'giacomini-white');
    expect(offers.map(({ title }) => title)).toEqual(
      ['y', 'z'].map((name) => expect.stringContaining(`against AR (${name}, h = 1)`)),
    );
    for (const { analysis, options } of offers) {
      const { values } = await runAnalysis(analysis, { data: result.outputs.forecasts, options });
      const { verdict } = result.values.tests.find(
        ({ target, model, against }) =>
          target === options.actual && against === 'ar' && model === options.forecasts![1],
      );
      expect(values.unconditional).toMatchObject({
        statistic: verdict.statistic,
        pValue: verdict.pValue,
        sampleSize: 44,
      });
    }
  });

  test('one vintage is called revised data', () => {
    expect(result.summary).toContain('Revised data');
    expect(result.provenance.dataVintage).toMatch(/^Revised data/);
  });
});

test('on an expanding window the stars come from a test that is valid for the pair', async () => {
  const { values, tables } = await runAnalysis('competition', {
    data: createTestFrame({ y: drawNoise('y'), a: drawNoise('a'), b: drawNoise('b') }),
    options: {
      targets: ['y'],
      models: [{ type: 'mean' }, ...['a', 'b'].map((name) => ({ type: 'var', series: [name], lags: 1 }))],
      window: { scheme: 'expanding', length: 30 },
      horizons: [1],
    },
  });
  const nested = 'diebold-mariano-and-clark-west';
  expect(values.tests.map(({ verdict }) => verdict.method)).toEqual([nested, nested, 'diebold-mariano']);
  expect(tables.map(({ title }) => title).join()).not.toContain('Giacomini');
});
