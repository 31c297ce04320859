import { expect, test } from 'vitest';
import { runLjungBoxTest, fitRevisionRegression } from '../../../../src-main/econometrics/revisions/statistics.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { range } from '../../../../src-main/numerics/statistics.ts';
import reference from '../../../reference/revisions/statistics.json' with { type: 'json' };
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { hasShared, getSharedPath } from '../../../support/shared.ts';
import { createVintageFrame } from '../../../support/vintages.ts';

const runRevisionStatistics = (data, options = {}) => runAnalysis('revision-statistics', { data, options });

test('moments, tests and regressions agree with statsmodels', async () => {
  const { values } = await runRevisionStatistics('example:simulated-vintages', {
    series: ['dy', 'pinfobs'],
    from: '1985Q1',
    to: '2009Q4',
    inference: 'asymptotic',
  });
  const listRegressionValues = (fit) => [
    fit.intercept,
    fit.slope,
    fit.slopeStandardError,
    fit.slopePValue,
    fit.statistic,
    fit.pValue,
  ];
  reference.revisions.forEach((expected, i) => {
    const { mean, sd, autocorrelation, meanAbsolute, meanTest, ljungBox, news, noise } = values.revisions[i];
    expectClose([mean, sd, autocorrelation, meanAbsolute], expected.moments, 1e-10);
    expectClose([meanTest.statistic, meanTest.pValue, ljungBox.statistic, ljungBox.pValue], expected.tests, 1e-10);
    expectClose([listRegressionValues(news), listRegressionValues(noise)], [expected.news, expected.noise], 1e-10);
  });
  expectClose(values.correlations.find(({ release }) => release === 8).correlation, reference.correlation, 1e-10);
});

test('pure news and pure noise each have their closed-form slopes', () => {
  const random = new Random(1);
  const [base, extra] = [random.normals(5000), random.normals(5000)];
  const total = base.map((value, t) => value + extra[t]);
  const computeSlopes = (first: Float64Array, later: Float64Array) =>
    [first, later].map(
      (release) =>
        fitRevisionRegression(
          later.map((value, t) => value - first[t]),
          release,
          { lags: 4 },
        )!.slope,
    );
  // Each slope has a standard error under 0.015.
  expectClose(computeSlopes(base, total), [0, 0.5], 0.045);
  expectClose(computeSlopes(total, base), [-0.5, 0], 0.045);
});

test('a missing value preserves the lags in autocorrelations', () => {
  // Of the 12 values ±1, 10 pairs stand one apart, and 9, 8 and 7 two, three and four apart.
  const values = Float64Array.from(range(0, 13), (t) => (t === 6 || t === 13 ? NaN : (-1) ** t));
  const pairs = range(1, 4).map((lag) => values.filter((value, t) => Number.isFinite(value * values[t + lag])).length);
  expect(pairs).toEqual([10, 9, 8, 7]);
  expectClose(runLjungBoxTest(values)!.statistic, (12 * 14 * (100 / 11 + 81 / 10 + 64 / 9 + 49 / 8)) / 144, 1e-12);
});

const levels = range(1, 10).map((t) => 100 + t * t);
const rebased = createVintageFrame({ '2002Q2': levels.slice(0, 9), '2002Q3': levels.map((value) => 2 * value) });

test('a new base year does not revise growth rates, and gets a warning in levels', async () => {
  const growth = await runRevisionStatistics(rebased, { transform: 'log-diff' });
  expect(growth.values.revisions).toMatchObject([{ series: 'y', release: 2, count: 1, mean: 0, sd: null, news: null }]);
  expect(growth.warnings.map(({ code }) => code)).toEqual(['few-revisions']);
  expect((await runRevisionStatistics(rebased)).warnings[0]).toMatchObject({
    code: 'base-year-change',
    message: expect.stringContaining('y in 2002Q3'),
  });
});

test.for([
  [rebased, { releases: [2, 8] }, 'no-such-release'],
  [rebased, { to: '2000Q4' }, 'no-such-release'],
  [createVintageFrame({ '2003Q1': levels }), {}, 'no-such-release'],
  [rebased, { lastVintage: '1999Q1' }, 'before-first-vintage'],
  [createTestFrame({ y: levels }), {}, 'no-vintages'],
  [[rebased, createTestFrame({ x: levels })], { series: ['x'] }, 'no-vintages'],
] as const)('an unavailable release or vintage is rejected: %#', async ([data, options, code]) => {
  expect(await captureFailure(runRevisionStatistics(data, options))).toMatchObject({ fault: 'input', code });
});

test.skipIf(!hasShared)(
  "the Philadelphia Fed's vintages give Galvão's Table 2A to every printed digit",
  { timeout: 60_000 },
  async () => {
    const data = ['ROUTPUT', 'P'].map((name) => getSharedPath(`data/public/philadelphia-fed/${name}QvQd.xlsx`));
    const { values } = await runRevisionStatistics(data, {
      transform: 'log-diff',
      from: '1984Q1',
      to: '2008Q3',
      releases: [2, 8],
      lateValues: 'next-release',
    });
    expect(values.revisions.map(({ mean, sd }) => `${mean.toFixed(3)} ${sd.toFixed(3)}`)).toEqual([
      '0.028 0.171',
      '-0.002 0.338',
      '0.024 0.089',
      '0.057 0.150',
    ]);
  },
);
