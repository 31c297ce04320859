import { describe, expect, test } from 'vitest';
import { PredictorSearch, resampleScores } from '../../../../src-main/econometrics/forecasting/selection/bagging.ts';
import { computeBreakPValue } from '../../../../src-main/econometrics/forecasting/selection/break-test.ts';
import { buildDirectSample } from '../../../../src-main/econometrics/forecasting/selection/direct-sample.ts';
import { simulateLocalRisks } from '../../../../src-main/econometrics/forecasting/selection/local-risk.ts';
import { buildTargetResponse } from '../../../../src-main/econometrics/forecasting/selection/target-forms.ts';
import { normalCdf, normalLogDensity } from '../../../../src-main/numerics/distributions/distributions.ts';
import { column } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { range, sum } from '../../../../src-main/numerics/statistics.ts';
import reference from '../../../reference/selection/rules.json' with { type: 'json' };
import {
  simulateFiniteSampleRisks,
  paperExperiment,
  paperStrategies,
} from '../../../replication/hirano-wright-designs.ts';
import { simulateRootMsfeRatios } from '../../../replication/inoue-jin-rossi-designs.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';

const data = 'example:sw-observables';
const question = { target: 'pinfobs', horizon: 2, from: '1965Q1', to: '1994Q4', volatility: 'constant' };
const random = new Random(4);
const columns = {
  y: random.normals(90).map((shock, t) => shock + t / 20),
  a: random.normals(90),
  b: random.normals(90),
  c: random.normals(90),
};
const inOtherUnits = {
  ...columns,
  y: columns.y.map((value) => 1e6 * value),
  a: columns.a.map((value) => 1e-6 * (value + 1000)),
};

describe('windows', () => {
  const run = (options: object) =>
    runAnalysis('window-selection', { data, options: { ...question, predictors: ['dy'], ...options } });

  test('the rules and the break tests agree with R', async () => {
    const { values } = await run({ rules: Object.keys(reference.windows), pretest: false, variance: 'plain' });
    expectClose(
      values.rules.map(({ forecast }) => forecast),
      Object.values(reference.windows),
      1e-8,
    );
    expectClose(
      [values.breakTest.statistic, (await run({ inference: 'asymptotic' })).values.breakTest.statistic],
      [reference.tests.plain, reference.tests.robust],
      1e-8,
    );
  });

  test("the simulated limit agrees with Bai and Perron's critical values", () => {
    expectClose([computeBreakPValue(8.58, 1, 0.15), computeBreakPValue(13.98, 3, 0.15)], [0.05, 0.05], 0.012);
  });

  test("the paper's Table 2 holds on a few draws", () => {
    expectClose(simulateRootMsfeRatios(5, 100, ['optimal', 'pooled', 'oracle'], 300), [0.588, 0.698, 0.522], 0.025);
  });

  test('without a break the whole sample is used, and the summary says why', async () => {
    const { values, summary } = await runAnalysis('window-selection', {
      data: createTestFrame(columns),
      options: { target: 'a' },
    });
    expect(values.window).toBe(90);
    expect(summary).toContain('so the whole sample is used');
  });

  test('a replayed origin is what the sample up to it gives', async () => {
    const options = { form: 'average-change', lags: 'aic', pretest: false };
    const [replayed, cut] = [await run({ ...options, firstOrigin: '1993Q1' }), await run({ ...options, to: '1993Q1' })];
    expect(replayed.values.history.origins[0].forecasts).toEqual(cut.values.rules.map(({ forecast }) => forecast));
    expectClose(buildTargetResponse(Float64Array.of(1, 2, 6), 'average-change', 2), [NaN, NaN, 3], 0);
  });

  test('a short sample is rejected', async () => {
    expect((await captureFailure(run({ to: '1969Q4' }))).code).toBe('too-few-observations');
  });
});

describe('predictors', () => {
  const run = (options: object) =>
    runAnalysis('predictor-selection', {
      data,
      options: { ...question, predictors: ['dy', 'dw', 'labobs'], resamples: 10, ...options },
    });

  test.for([false, true])('the rules agree with R (combined: %s)', async (combine) => {
    const expected = combine ? reference.combined : reference.selected;
    const { rules } = (await run({ combine })).values;
    const actual = Object.keys(expected).map(
      (name) => rules.find(({ rule, bagging }) => rule === name && bagging === 'none').forecast,
    );
    expectClose(actual, Object.values(expected), 1e-8);
  });

  test("a VAR's zeros agree with R", async () => {
    const { values } = await runAnalysis('competition', {
      data,
      options: {
        targets: ['dy', 'dw'],
        models: [{ type: 'var-selection', bagging: 'none' }],
        window: { scheme: 'rolling', length: 120 },
        horizons: [2],
        firstOrigin: '1994Q4',
        lastOrigin: '1994Q4',
      },
    });
    expectClose(
      values.forecasts.map(({ forecast }) => forecast),
      reference.var,
      1e-8,
    );
  });

  const sample = buildDirectSample(
    columns.c,
    [
      { name: 'a', values: columns.a },
      { name: 'b', values: columns.b.map((value, t) => value + columns.a[t]) },
    ],
    0,
  );

  test("resampled scores add up to X'y", () => {
    const { regression } = new PredictorSearch(sample, 1);
    regression.fit(0, 90);
    const residuals = regression.y.map((value, t) => value - regression.predict(regression.x.data, t));
    const sumScores = (scores: Float64Array) =>
      range(0, 2).map((j) => sum(column({ ...regression.x, data: scores }, j)));
    expectClose(sumScores(resampleScores(regression, residuals, new Random(1))), sumScores(regression.scores), 1e-12);
  });

  test('the two alternative forms of bagging nearly agree, with correlated predictors', () => {
    const draws = new Random(5);
    const a = draws.normals(600);
    const b = a.map((value) => value + draws.normal());
    const search = new PredictorSearch(
      buildDirectSample(
        a.map((value) => 3 + 0.08 * value + draws.normal()),
        [
          { name: 'a', values: a },
          { name: 'b', values: b },
        ],
        0,
      ),
      1,
    );
    const [scores, bridge] = (['scores', 'bridge'] as const).map((bagging) =>
      search.select({ rule: 'split-sample', bagging, split: 0.5, combine: false }, 1500, draws),
    );
    expectClose(scores.inclusion, bridge.inclusion, 0.07);
    expectClose(scores.coefficients, bridge.coefficients, 0.01);
  });

  test('the limit risks of bagging agree with the closed forms of section 2.1', () => {
    const normalDensity = (z: number) => Math.exp(normalLogDensity(z));
    const computeInclusionProbability = (y: number) => 1 - normalCdf(Math.SQRT2 - y) + normalCdf(-Math.SQRT2 - y);
    const computeRisk = (estimate: (y: number) => number) =>
      sum(range(-300, 300).map((step) => ((estimate(1 + step / 50) - 1) ** 2 * normalDensity(step / 50)) / 50));
    const actual = simulateLocalRisks(Float64Array.of(1), { ...paperExperiment, draws: 3000 }, new Random(1));
    const exact = [
      computeRisk(
        (y) => y * computeInclusionProbability(y) + normalDensity(Math.SQRT2 - y) - normalDensity(Math.SQRT2 + y),
      ),
      computeRisk((y) => y * computeInclusionProbability(y * Math.SQRT1_2)),
    ];
    expectClose([actual['aic bagged']!, actual['split-sample bagged']!], exact, 0.07);
  });

  test('least squares has the risk k (ω² + drift² / 3), and k ω² with correlated predictors', () => {
    const experiment = { ...paperExperiment, draws: 5000, resamples: 1, longRun: 2 };
    expectClose(simulateLocalRisks(Float64Array.of(1, 0), { ...experiment, drift: 3 }, new Random(1)).all!, 10, 0.06);
    expectClose(
      simulateLocalRisks(Float64Array.of(1, 0), { ...experiment, correlation: 0.7 }, new Random(1)).all!,
      4,
      0.06,
    );
  });

  test('bagging the scores cuts the risk of a split sample', () => {
    const [plain, bagged] = simulateFiniteSampleRisks([0], [paperStrategies[2], paperStrategies[7]], 300, 100, 30);
    expect(bagged).toBeLessThan(0.6 * plain);
  });

  test.for([{ rule: 'james-stein', predictors: ['dy'] }, { rule: 'aic', bagging: 'scores' }, { always: ['dy'] }])(
    '%j is rejected',
    async (options) => {
      expect((await captureFailure(run(options))).code).toBe('invalid-option');
    },
  );
});

test.for([
  ['window-selection', { predictors: ['a'], pretest: false }],
  ['predictor-selection', { predictors: ['a', 'b', 'c'], resamples: 10, combine: true }],
] as const)('units change nothing in %s', async ([analysis, options]) => {
  const computeForecasts = async (series: typeof columns, scale: number) =>
    (
      await runAnalysis(analysis, { data: createTestFrame(series), options: { target: 'y', ...options } })
    ).values.rules.map(({ forecast }) => forecast / scale);
  expectClose(await computeForecasts(inOtherUnits, 1e6), await computeForecasts(columns, 1), 1e-7);
});
