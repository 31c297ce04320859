// Expected numbers: R, by test/reference/regression/regression.R, and NIST's certified values.
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src-main/numerics/random/random.ts';
import reference from '../../reference/regression/regression.json' with { type: 'json' };
import timeSeries from '../../reference/regression/time-series.json' with { type: 'json' };
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

const data = 'example:us-quarterly';
const tolerance = { relative: 1e-8 };
const okun = {
  response: 'UNRATE',
  predictors: ['GDPC1(0 to -2)', 'GS10 - TB3MS'],
  transforms: { UNRATE: 'diff', GDPC1: 'log-diff' },
};
const runOkun = (options: object) => runAnalysis('regression', { data, options: { ...okun, ...options } });
const listValues = (record: Record<string, number>) => Object.values(record);
const expectTest = (actual: any, expected: any) =>
  expectClose([actual.statistic, actual.pValue], [expected.statistic, expected.pValue], {
    relative: 1e-7,
    absolute: 1e-14,
  });

describe('least squares', () => {
  const { ols } = reference;

  test("matches NIST's certified Longley values", async () => {
    const options = {
      response: 'TOTEMP',
      predictors: ['GNPDEFL', 'GNP', 'UNEMP', 'ARMED', 'POP', 'YEAR'],
      covariance: 'classical',
    };
    const { values } = await runAnalysis('regression', { data: createTestFrame(timeSeries.longley, null), options });

    const coefficients = [
      -3482258.63459582, 15.0618722713733, -0.035819179292591, -2.02022980381683, -1.03322686717359,
      -0.0511041056535807, 1829.15146461355,
    ];
    const errors = [
      890420.383607373, 84.9149257747669, 0.0334910077722432, 0.488399681651699, 0.214274163161675, 0.22607320006937,
      455.478499142212,
    ];
    expectClose(listValues(values.coefficients), coefficients, { relative: 1e-10 });
    expectClose(listValues(values.standardErrors), errors, { relative: 1e-10 });
    expectClose([values.residualSd, values.rSquared], [304.854073561965, 0.995479004577296], { relative: 1e-10 });
  });

  test('the classical estimates, diagnostics and break tests match R', async () => {
    const { values } = await runOkun({ covariance: 'classical', breakDates: ['1984Q1'] });
    const { tests } = values;

    expect(Object.keys(values.coefficients)).toEqual([
      '(Intercept)',
      'GDPC1',
      'GDPC1(-1)',
      'GDPC1(-2)',
      'GS10 - TB3MS',
    ]);
    expectClose(listValues(values.coefficients), ols.coefficients, tolerance);
    expectClose(listValues(values.standardErrors), ols.classical, tolerance);
    for (const field of ['rSquared', 'adjustedRSquared', 'logLikelihood', 'durbinWatson'] as const)
      expectClose(values[field], ols[field], tolerance);
    expectTest(tests.serialCorrelation, ols.serialCorrelation);
    expectTest(tests.heteroskedasticity, ols.heteroskedasticity);
    expectTest(tests['chow/1984Q1'], ols.chow);
    expectClose(
      [tests.arch, tests.normality, tests.supF].map((each) => each.statistic),
      [ols.arch, ols.normality, ols.supF],
      tolerance,
    );
  });

  test('robust and Newey–West errors, and a Wald test, match R', async () => {
    const restriction = 'GDPC1 + GDPC1(-1) + c(4) = -0.4, 2 * (GS10 - TB3MS) = gdpc1(-2)';
    const robust = await runOkun({ covariance: 'robust' });
    const neweyWest = await runOkun({ hacLags: 5, waldTests: [restriction] });

    expectClose(listValues(robust.values.standardErrors), ols.robust, tolerance);
    expectClose(listValues(neweyWest.values.standardErrors), ols.neweyWest, tolerance);
    expectTest(neweyWest.values.tests[restriction], ols.wald);
  });

  test('the default errors on dated data match their dense formula, and the influence of 2020 is named', async () => {
    const { values, warnings } = await runOkun({ coefficientPaths: 'rolling', windowLength: 60 });
    const paths = Object.values<number[]>(values.paths.coefficients);

    expectClose([listValues(values.standardErrors), listValues(values.pValues)], ols.cosine, { relative: 1e-7 });
    expectClose(
      [paths.map((path) => path[0]), paths.map((path) => path.at(-1)!)],
      [ols.firstRolling, ols.lastRolling],
      tolerance,
    );
    expect(warnings.find(({ code }) => code === 'influential-periods')?.message).toContain('2020Q2');
  });

  test('the default errors on undated data are HC3', async () => {
    const { outputs } = await runAnalysis('summary-statistics', {
      data,
      options: {
        series: ['UNRATE', 'GDPC1', 'GS10', 'TB3MS'],
        transforms: { ...okun.transforms, GS10: 'level', TB3MS: 'level' },
      },
    });
    const undated = createTestFrame(
      Object.fromEntries(outputs.transformed.columns.map(({ name, values }) => [name, values])),
      null,
    );
    const { values } = await runAnalysis('regression', { data: undated, options: { ...okun, transforms: {} } });

    expectClose(listValues(values.standardErrors), ols.jackknife, tolerance);
  });

  test.for([0, 1e7])('a long sample with a regressor of mean %d recovers an exact relation', async (centre) => {
    const x = new Random(1).normals(6000).map((value) => centre + value);
    const frame = createTestFrame({ x, y: x.map((value) => 3 + 2 * (value - centre)) }, null);
    const { values } = await runAnalysis('regression', { data: frame, options: { response: 'y', predictors: ['x'] } });

    expectClose(listValues(values.coefficients), [3 - 2 * centre, 2], { relative: 1e-8 });
  });

  test('a dummy for one period has the error of a residual, and equals leaving that period out', async () => {
    const dummy = 'during("1990Q1", "1990Q1")';
    const withDummy = await runOkun({ predictors: ['GDPC1', dummy], to: '2019Q4' });
    const without = await runOkun({ predictors: ['GDPC1'], exclude: ['1990Q1'], to: '2019Q4' });

    expectClose(withDummy.values.coefficients.GDPC1, without.values.coefficients.GDPC1, 1e-12);
    expectClose(withDummy.values.standardErrors[dummy], withDummy.values.residualSd, { relative: 0.3 });
  });

  test('specifications share a sample, and a text column becomes dummies', async () => {
    const frame = createTestFrame({ y: [1, 3, 5, 7, 10, 14, 2, 6], x: [NaN, 1, 4, 2, 8, 5, 7, 3] }, null);
    const region = {
      name: 'region',
      values: Float64Array.of(0, 0, 1, 1, 2, 2, 0, 1),
      levels: ['North', 'South', 'West'],
    };
    const options = { response: 'y', predictors: ['region'], alternatives: [{ name: 'With x', predictors: ['x'] }] };
    const { values, tables } = await runAnalysis('regression', {
      data: { ...frame, columns: [...frame.columns, region] },
      options,
    });

    expect(Object.keys(values.coefficients)).toEqual(['(Intercept)', 'region_South', 'region_West']);
    expectClose(listValues(values.coefficients), [2.5, 6 - 2.5, 12 - 2.5], 1e-12);
    expect(tables[0].columns.map(({ label }) => label)).toEqual(['Term', '(1)', 'With x']);
  });
});

describe('instrumental variables', () => {
  const { iv } = reference;
  const options = {
    response: 'FEDFUNDS',
    predictors: ['FEDFUNDS(-1)', 'UNRATE'],
    endogenous: ['GDPDEF'],
    instruments: ['GDPDEF(-1 to -2)'],
    transforms: { FEDFUNDS: 'level', UNRATE: 'level', GDPDEF: 'annualised' },
  };

  test.for([
    [{ covariance: 'classical' }, iv.classical],
    [{ covariance: 'robust' }, iv.robust],
    [{ covariance: 'newey-west', hacLags: 5 }, iv.neweyWest],
  ] as const)("with %j they match AER's ivreg", async ([covariance, expected]) => {
    const { values } = await runAnalysis('regression', { data, options: { ...options, ...covariance } });

    expectClose(
      [listValues(values.coefficients), listValues(values.standardErrors)],
      [iv.coefficients, expected],
      tolerance,
    );
  });

  test('the diagnostics match', async () => {
    const { tests } = (await runAnalysis('regression', { data, options: { ...options, covariance: 'classical' } }))
      .values;
    // Sargan's statistic is n R², of which ours is the F form.
    const sarganF = ((iv.count - 5) * iv.sargan) / (iv.count - iv.sargan);

    const actual = ['firstStage/GDPDEF', 'exogeneity', 'andersonRubin', 'overidentification'].map(
      (id) => tests[id].statistic,
    );
    expectClose(actual, [iv.firstStage, iv.exogeneity, iv.andersonRubin, sarganF], tolerance);
  });

  test('weak instruments give no verdict', async () => {
    const { summary, warnings } = await runAnalysis('regression', {
      data,
      options: { ...options, instruments: ['quarter = 1'] },
    });

    expect(summary).toContain('no coefficient is judged');
    expect(warnings.map(({ code }) => code)).toContain('weak-instruments');
  });
});

describe('probit and logit', () => {
  test.for(['probit', 'logit'] as const)('%s matches statsmodels', async (link) => {
    const expected = timeSeries.binary[link];
    const options = { response: 'dlog(GDPC1) < 0', predictors: ['GS10 - TB3MS'], horizon: 4, link };
    const { values } = await runAnalysis('binary-regression', {
      data,
      options: { ...options, covariance: 'classical' },
    });
    const neweyWest = await runAnalysis('binary-regression', { data, options: { ...options, hacLags: 4 } });

    expectClose(
      [values.coefficients, values.standardErrors, neweyWest.values.standardErrors].map(listValues),
      [expected.coefficients, expected.classical, expected.neweyWest],
      1e-8,
    );
    expectClose(
      [values.pseudoRSquared, values.marginalEffects['GS10 - TB3MS'], values.forecasts[3].probability],
      [expected.pseudoRSquared, expected.marginalEffect, expected.lastProbability],
      1e-8,
    );
    expect(values.forecasts.map(({ period }: any) => period)).toEqual(['2022Q3', '2022Q4', '2023Q1', '2023Q2']);
  });

  test.for([
    [{ response: 'UNRATE', predictors: ['GS10'] }, 'not-binary'],
    [{ response: 'GS10 > 5', predictors: ['GS10 + 0'] }, 'separation'],
  ] as const)('%j is refused as %s', async ([options, code]) => {
    expect((await captureFailure(runAnalysis('binary-regression', { data, options }))).code).toBe(code);
  });
});

describe('bad input', () => {
  test.for([
    [{ predictors: ['GS10 + 0', 'TB3MS + 0', 'GS10 - TB3MS'] }, 'collinear-regressors', 'GS10 - TB3MS'],
    [{ from: '2022Q1' }, 'too-few-observations', '5 coefficients has only 2'],
    [{ predictors: ['GDPC'] }, 'no-such-column', '"GDPC"'],
    [{ predictors: ['log(GS10'] }, 'bad-formula', 'log(GS10'],
    [{ predictors: ['GDPC1(-300)'] }, 'no-observations', 'GDPC1(-300)'],
    [{ predictors: ['UNRATE'] }, 'invalid-option', 'also a predictor'],
    [{ predictors: ['GDPC1(-1)', 'dlog(GDPC1)'], transforms: {} }, 'ambiguous-transformation', 'dlog(GDPC1)'],
    [{ endogenous: ['GDPC1'] }, 'not-identified', '0 instruments'],
    [{ covariance: 'classical', hacLags: 2 }, 'invalid-option', 'hacLags=2'],
    [{ waldTests: ['GDPC1 * GDPC1(-1) = 0'] }, 'invalid-option', 'not linear'],
    [{ waldTests: ['GDPC1 = 0, 2 * GDPC1 = 1'] }, 'invalid-option', 'contradicts'],
    [{ waldTests: ['GDPC1(-3) = 0'] }, 'invalid-option', 'not a term'],
    [{ breakDates: ['2030Q1'] }, 'invalid-option', '2030Q1'],
  ] as const)('%j is refused as %s', async ([options, code, text]) => {
    expect(await captureFailure(runOkun(options))).toMatchObject({ code, message: expect.stringContaining(text) });
  });

  test('a gap is named with its series', async () => {
    const frame = createTestFrame({ y: [1, 3, 2, 5, 4, 8, 6, 9], x: [1, 2, NaN, 4, 5, 6, 7, 9] });
    const { values, warnings } = await runAnalysis('regression', {
      data: frame,
      options: { response: 'y', predictors: ['x'] },
    });

    expect(values.count).toBe(7);
    expect(warnings[0].message).toBe('1 row inside the sample had no value for x, and was left out: 1980Q3.');
  });
});
