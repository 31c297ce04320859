// Expected numbers: R and statsmodels, by the scripts in test/reference/regression/, and published tables.
import { describe, expect, test } from 'vitest';
import {
  computeJohansenPValue,
  computeKpssPValue,
} from '../../../src-main/econometrics/time-series/unit-root-distributions.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import reference from '../../reference/regression/regression.json' with { type: 'json' };
import timeSeries from '../../reference/regression/time-series.json' with { type: 'json' };
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

const data = 'example:us-quarterly';
const tolerance = { relative: 1e-8 };
const computeValues = async (analysis: string, options: Record<string, unknown>) =>
  (await runAnalysis(analysis, { data, options })).values;

function cumulate(values: Float64Array) {
  let total = 0;
  return values.map((value) => (total += value));
}

describe('unit roots', () => {
  test.for(['constant', 'trend'] as const)(
    'the statistics with a %s match statsmodels and urca',
    async (deterministic) => {
      const expected = timeSeries.unitRoot[deterministic];
      const { adf, kpss, dfGls } = await computeValues('unit-root-test', { series: 'GDPC1', deterministic, lags: 4 });
      const rate = await computeValues('unit-root-test', { series: 'UNRATE', deterministic, lags: 2 });

      expectClose(
        [adf.statistic, adf.pValue, rate.adf.statistic, rate.adf.pValue],
        [expected.adf, expected.rateAdf],
        tolerance,
      );
      expectClose(
        [kpss.statistic, dfGls.statistic],
        [expected.kpss, reference.unitRoot.dfGls[Number(deterministic === 'trend')]],
        tolerance,
      );
    },
  );

  test("Phillips–Perron matches R's PP.test, which writes n² for n² − 1 in the trend's moment", async () => {
    const { phillipsPerron, phillipsPerronLags: lags } = reference.unitRoot;
    const values = await computeValues('unit-root-test', { series: 'GDPC1', deterministic: 'trend', lags });

    expectClose(values.phillipsPerron.statistic, phillipsPerron, { relative: 1 / 253 ** 2 });
  });

  test("KPSS p-values match Anderson and Darling's (1952) and Nabeya and Tanaka's (1988) percentiles", () => {
    const computePValues = (points: number[], deterministic: 'constant' | 'trend') =>
      points.map((point) => computeKpssPValue(point, deterministic));

    expectClose(computePValues([0.11888, 0.3473, 0.46136, 0.74346], 'constant'), [0.5, 0.1, 0.05, 0.01], {
      relative: 1e-4,
    });
    expectClose(computePValues([0.11922, 0.14789, 0.21775], 'trend'), [0.1, 0.05, 0.01], { relative: 1e-3 });
  });

  test.for([
    [0, 'stationary', 'level'],
    [1, 'unit-root', 'diff'],
    [2, 'two-unit-roots', 'diff2'],
  ] as const)('a series of order %i is judged %s', async ([order, verdict, suggestedTransform]) => {
    let y = new Random(1).normals(1000);
    for (let i = 0; i < order; i++) y = cumulate(y);
    const { values } = await runAnalysis('unit-root-test', { data: createTestFrame({ y }), options: { series: 'y' } });

    expect(values).toMatchObject({ verdict, suggestedTransform });
  });

  test('the verdict on GDP rests on the sample before 2020', async () => {
    expect(await computeValues('unit-root-test', { series: 'GDPC1' })).toMatchObject({
      deterministic: 'trend',
      verdict: 'unit-root',
      suggestedTransform: 'log-diff',
      subsample: { span: expect.stringMatching(/^1959Q1 to 2019Q[34]$/) },
    });
  });

  test.for([
    ['gap-in-series', new Random(1).normals(60).with(30, NaN)],
    ['too-few-observations', new Random(1).normals(12)],
    ['constant-series', new Float64Array(60)],
    ['deterministic-series', new Float64Array(60).map((_, t) => t * t)],
  ] as const)('%s is the cause', async ([code, y]) => {
    const failure = await captureFailure(
      runAnalysis('unit-root-test', { data: createTestFrame({ y }), options: { series: 'y' } }),
    );

    expect(failure.code).toBe(code);
  });
});

describe('cointegration', () => {
  const options = { series: ['GS10', 'GS1', 'TB3MS'], lags: 3, rank: 2, volatility: 'constant' };

  test.for(['restricted-constant', 'constant', 'restricted-trend'] as const)(
    "Johansen's estimates with a %s match urca",
    async (deterministic) => {
      const expected = reference.johansen[deterministic];
      const { johansen, relations, loadings } = await computeValues('cointegration', { ...options, deterministic });

      expectClose(
        johansen.map(({ trace }: any) => trace.statistic),
        expected.trace,
        tolerance,
      );
      expectClose(
        johansen.map(({ maxEigenvalue }: any) => maxEigenvalue.statistic),
        expected.maxEigenvalue,
        tolerance,
      );
      expectClose(
        [relations, loadings].map((list) => list.map(Object.values)),
        [expected.relations, expected.loadings],
        1e-8,
      );
    },
  );

  // gretl 2022c: johansen 3 GS10 GS1 TB3MS, with --rc, no flag, and --crt.
  test.for([
    ['restricted-constant', 2, [26.219, 0.0056], [23.27, 0.002]],
    ['restricted-constant', 1, [2.949, 0.5984], [2.949, 0.5973]],
    ['constant', 2, [26.172, 0.0006], [23.269, 0.001]],
    ['constant', 1, [2.9028, 0.0884], [2.9028, 0.0884]],
    ['restricted-trend', 2, [28.32, 0.0221], [23.336, 0.0102]],
    ['restricted-trend', 1, [4.9839, 0.6055], [4.9839, 0.6071]],
  ] as const)(
    'the p-values with a %s and %i trends match gretl',
    ([deterministic, trendCount, trace, maxEigenvalue]) => {
      const actual = [
        computeJohansenPValue(trace[0], { test: 'trace', deterministic, trendCount }),
        computeJohansenPValue(maxEigenvalue[0], { test: 'maxEigenvalue', deterministic, trendCount }),
      ];

      expectClose(actual, [trace[1], maxEigenvalue[1]], { absolute: 6e-5 });
    },
  );

  test('Engle–Granger matches statsmodels', async () => {
    const { engleGranger } = await computeValues('cointegration', options);

    expectClose([engleGranger.statistic, engleGranger.pValue], timeSeries.engleGranger, tolerance);
  });

  test('an identity among the series is named', async () => {
    const [a, b] = [1, 2].map((seed) => cumulate(new Random(seed).normals(100)));
    const frame = createTestFrame({ a, b, total: a.map((value, t) => value + b[t]) });
    const failure = await captureFailure(
      runAnalysis('cointegration', { data: frame, options: { series: ['a', 'b', 'total'] } }),
    );

    expect(failure).toMatchObject({ code: 'collinear-regressors', message: expect.stringContaining('total') });
  });
});

describe('growth and the term spread', async () => {
  const transforms = { GDPC1: 'log-diff', GS10: 'level', TB3MS: 'level' };
  const { outputs } = await runAnalysis('summary-statistics', {
    data,
    options: { series: Object.keys(transforms), transforms },
  });
  const [growth, long, short] = outputs.transformed.columns.map(({ values }) => values);
  const frame = createTestFrame(
    { growth: growth.slice(1), spread: long.map((value, t) => value - short[t]).slice(1) },
    '1959Q2',
  );

  test("Granger causality matches lmtest's grangertest", async () => {
    const options = {
      series: ['growth', 'spread'],
      lags: 3,
      covariance: 'classical',
      extraLag: 'never',
      volatility: 'constant',
    };
    const [{ cause, statistic, pValue }] = (await runAnalysis('granger-causality', { data: frame, options })).values
      .tests;

    expect(cause).toBe('spread');
    expectClose([statistic, pValue], [reference.granger.statistic, reference.granger.pValue], tolerance);
  });

  test('the correlogram matches R', async () => {
    const options = { series: 'growth', other: 'spread', lags: 8, volatility: 'constant' };
    const { values } = await runAnalysis('correlogram', { data: frame, options });
    const { acf, pacf, ccf, ljungBox } = reference.correlogram;

    expectClose(
      [
        values.autocorrelations,
        values.partialAutocorrelations,
        values.crossCorrelations.map(({ value }: any) => value),
      ],
      [acf, pacf, ccf],
      1e-10,
    );
    expectClose(
      [values.ljungBox[7].statistic, values.ljungBox[7].pValue],
      [ljungBox.statistic, ljungBox.pValue],
      tolerance,
    );
  });

  test('by default 2020 does not hide the persistence of growth', async () => {
    const [whole, before] = await Promise.all(
      [{}, { to: '2019Q4', volatility: 'constant' }].map((options) =>
        runAnalysis('correlogram', { data: frame, options: { series: 'growth', ...options } }),
      ),
    );

    expectClose(whole.values.autocorrelations[0], before.values.autocorrelations[0], { absolute: 0.05 });
    expect(whole.summary).toContain('2020Q2 to 2020Q3');
  });
});
