import { describe, expect, test } from 'vitest';
import type { Frame } from '../../../src-main/contract/data.ts';
import {
  computeQuantileCrps,
  testLossDifferencesByGroup,
} from '../../../src-main/econometrics/evaluation/issued-forecasts.ts';
import { quantileGrid } from '../../../src-main/econometrics/forecasting/skewed-predictive.ts';
import { normalQuantile } from '../../../src-main/numerics/distributions/distributions.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range, sum } from '../../../src-main/numerics/statistics.ts';
import { captureFailure, runAnalysis, type TestCall } from '../../support/analysis.ts';

/** Quarterly, from 2000Q1. */
function createFrame(columns: Record<string, readonly number[]>): Frame {
  return {
    frequency: 'quarterly',
    periods: Int32Array.from(Object.values(columns)[0], (_, t) => 8000 + t),
    columns: Object.entries(columns).map(([name, values]) => ({ name, values: Float64Array.from(values) })),
  };
}

/** To 2020Q4: x is an AR(1), and y depends on its own lag and on that of x. */
const [x, y] = [[0], [0]];
const random = new Random(5);
for (let t = 1; t < 84; t++) {
  x.push(0.8 * x[t - 1] + random.normal());
  y.push(0.5 * y[t - 1] + 0.3 * x[t - 1] + random.normal());
}
const earlier = createFrame({ y: y.slice(0, 80), x: x.slice(0, 80) });
const revision = 0.4;
/** 2019Q4 is revised in x, and 2020Q1 is new. */
const later = createFrame({ y: y.slice(0, 81), x: x.slice(0, 81).with(79, x[79] + revision) });
const attribution = { author: 'Desk', reason: 'A strike.' };

async function runRounds(first: TestCall, changes: TestCall = {}) {
  const options = { horizon: 6, volatility: 'constant', ...first.options };
  const before = await runAnalysis('scenario', { data: earlier, ...first, options });
  const after = await runAnalysis('scenario', {
    ...first,
    data: later,
    ...changes,
    datasets: { last: before.outputs.round },
    options: { ...options, ...changes.options, previous: 'last' },
  });
  const findChange = (series: string, period: string) =>
    after.values.changes.find((each: any) => each.series === series && each.period === period);
  expect(after.values.changes.length).toBeGreaterThan(5);
  for (const { previous, current, revisions, news, reestimation, conditions, judgement } of after.values.changes)
    expect(revisions + sum(Object.values(news)) + reestimation + conditions + judgement).toBeCloseTo(
      current - previous,
      9,
    );
  return { before, after, findChange };
}

function fitAutoregression(values: readonly number[]) {
  const [lags, responses] = [values.slice(0, -1), values.slice(1)];
  const deviations = lags.map((value) => value - mean(lags));
  const slope = sum(deviations.map((value, t) => value * responses[t])) / sum(deviations.map((value) => value ** 2));
  return { slope, constant: mean(responses) - slope * mean(lags) };
}

describe('why the forecast moved', () => {
  test('an AR(1) has the closed form of least squares', async () => {
    const { findChange } = await runRounds({ options: { targets: ['x', 'y'], model: { type: 'ar', lags: 1 } } });

    const old = fitAutoregression(x.slice(0, 80));
    const fresh = fitAutoregression([...later.columns[1].values]);
    const change = findChange('x', '2020Q2');
    expect(change.revisions).toBeCloseTo(old.slope ** 2 * revision, 9);
    expect(change.news.x).toBeCloseTo(old.slope * (x[80] - old.constant - old.slope * (x[79] + revision)), 9);
    expect(change.news.y).toBeCloseTo(0, 9);
    expect(change.reestimation).toBeCloseTo(fresh.constant - old.constant + (fresh.slope - old.slope) * x[80], 9);
  });

  test('a calibrated DSGE model has no re-estimation, and news in a series that is not a target', async () => {
    const modelText = `var y x; varexo u v; model(linear); x = 0.8*x(-1) + v; y = 0.5*y(-1) + 0.3*x(-1) + u; end;
      shocks; var u; stderr 1; var v; stderr 1; end; varobs y x;`;
    const { findChange } = await runRounds({ modelText, options: { targets: ['y'], model: { type: 'dsge' } } });

    const change = findChange('y', '2020Q2');
    expect(change.revisions).toBeCloseTo((0.5 * 0.3 + 0.3 * 0.8) * revision, 7);
    expect(change.news.x).toBeCloseTo(0.3 * (x[80] - 0.8 * (x[79] + revision)), 7);
    expect(change.news.y).toBeCloseTo(0.5 * (y[80] - 0.5 * y[79] - 0.3 * (x[79] + revision)), 7);
    expect(change.reestimation).toBeCloseTo(0, 7);
  });

  const condition = { series: 'x', values: [1, 1, 1] };
  const varOptions = { targets: ['y'], model: { type: 'var', series: ['x'], lags: 1 }, conditions: [condition] };

  test('conditions that keep their dates and values explain nothing, and shield their series from news', async () => {
    const { findChange } = await runRounds(
      { options: varOptions },
      { options: { conditions: [{ ...condition, start: '2020Q1' }] } },
    );

    expect(findChange('y', '2020Q3').conditions).toBeCloseTo(0, 9);
    expect(findChange('x', '2020Q1').news.x).toBeCloseTo(x[80] - 1, 7);
    const { revisions, news, reestimation } = findChange('x', '2020Q3');
    for (const part of [revisions, news.x, news.y, reestimation]) expect(part).toBeCloseTo(0, 6);
  });

  test('on the same data, only conditions and judgement move it', async () => {
    const judgements = [{ type: 'add-factor', series: 'y', period: '2020Q2', value: -0.7, ...attribution }];
    const { findChange } = await runRounds(
      { options: varOptions },
      { data: earlier, options: { conditions: [{ ...condition, values: [1, 3, 1] }], judgements } },
    );

    expect(findChange('x', '2020Q2').conditions).toBeCloseTo(2, 7);
    expect(findChange('x', '2020').conditions).not.toBe(0);
    expect(findChange('y', '2020Q2')).toMatchObject({
      revisions: 0,
      judgement: expect.closeTo(-0.7, 7),
      reestimation: expect.closeTo(0, 9),
    });
  });

  test.each([
    { tightness: 0.2 },
    { tightness: 0.2, stochasticVolatility: 'common' },
    { tightness: 0.2, steadyState: [{ series: 'x', mean: 0, sd: 0.1 }] },
  ])('in the BVAR %j, a published period is explained by data alone', async (settings) => {
    const model = { type: 'bvar', series: ['x'], lags: 1, draws: 100, ...settings };
    const { findChange } = await runRounds({ options: { targets: ['y'], model } });

    expect(findChange('y', '2020Q1')).toMatchObject({ current: y[80], reestimation: expect.closeTo(0, 9) });
    // The true response of x to a revision of its first lag is 0.8.
    expect(findChange('x', '2020Q1').revisions / revision).toBeCloseTo(0.8, 0);
  });

  test('a late series that arrives is news', async () => {
    const ragged = createFrame({ y: y.slice(0, 80), x: x.slice(0, 80).with(79, NaN) });
    const { findChange } = await runRounds(
      { data: ragged, options: { ...varOptions, conditions: [] } },
      { data: earlier },
    );

    const { revisions, news } = findChange('y', '2020Q1');
    expect([revisions, Object.keys(news)]).toEqual([0, ['x']]);
  });

  test('previous must be the output of a scenario run', async () => {
    const call = { data: later, datasets: { last: earlier }, options: { ...varOptions, previous: 'last' } };

    expect(await captureFailure(runAnalysis('scenario', call))).toMatchObject({ code: 'bad-previous-round' });
  });
});

describe('the track record', () => {
  test('scores the forecasts as made, by stage and author, and gives a verdict only after 20 rounds', async () => {
    // The series rises by about 1 in each period, which a random walk misses.
    const level = range(0, 59).map((t) => t + 0.05 * x[t]);
    const results = [];
    for (const count of range(30, 50)) {
      const period = `${2000 + Math.floor(count / 4)}Q${(count % 4) + 1}`;
      const addFactor = { type: 'add-factor', series: 'level', period, reason: 'A trend.' };
      const judgements = [
        { ...addFactor, value: 1.2, author: 'Desk' },
        { ...addFactor, value: -0.2, author: 'Board' },
      ];
      const last: Frame | undefined = results.at(-1)?.outputs.round;
      const options = {
        targets: ['level'],
        model: { type: 'random-walk' },
        measures: { level: 'level' },
        horizon: 1,
        volatility: 'constant',
      };
      results.push(
        await runAnalysis('scenario', {
          data: createFrame({ level: level.slice(0, count) }),
          datasets: last && { last },
          options: { ...options, judgements, previous: last && 'last' },
        }),
      );
    }

    const computeRmse = (shift: number) =>
      Math.sqrt(mean(range(30, 49).map((t) => (level[t] - level[t - 1] - shift) ** 2)));
    const [{ scores, authors, judgement }] = results[20].values.trackRecord;
    expect(scores).toMatchObject([
      {
        horizon: 1,
        count: 20,
        model: { rmse: expect.closeTo(computeRmse(0), 7) },
        final: { rmse: expect.closeTo(computeRmse(1), 7) },
      },
    ]);
    expect(authors).toMatchObject([
      { author: 'Desk', rmseWithout: expect.closeTo(computeRmse(-0.2), 7) },
      { author: 'Board', rmseWithout: expect.closeTo(computeRmse(1.2), 7) },
    ]);
    expect(judgement.verdict).toBe('helped');
    expect(results[19].values.trackRecord[0].judgement).toMatchObject({ verdict: 'too-few-rounds', pValue: null });
    expect(results[19].sections.find(({ id }) => id === 'track-record')?.text).toContain('needs 1 more round');
  });

  test('the CRPS from percentiles is close to that of the normal distribution', () => {
    // At the mean of a standard normal it is (√2 − 1) / √π.
    expect(computeQuantileCrps(quantileGrid.map(normalQuantile), 0)).toBeCloseTo(
      (Math.SQRT2 - 1) / Math.sqrt(Math.PI),
      2,
    );
  });

  test('with 20 overlapping rounds, the test of useless judgement rejects about 5% of the time', () => {
    const draws = new Random(1);
    const rejections = range(1, 4000).map(() => {
      // Errors cumulate over horizons 1 to 4. The model is biased by b, and judgement overshoots to −b.
      const shocks = draws.normals(24);
      const differences = range(0, 19).map((round) =>
        mean(range(1, 4).map((h) => sum(shocks.subarray(round, round + h)))),
      );
      return Number(testLossDifferencesByGroup(differences).pValue < 0.05);
    });

    expect(mean(rejections)).toBeGreaterThan(0.03);
    expect(mean(rejections)).toBeLessThan(0.08);
  });
});

test('an outlier in the history does not flatten a fan, even if no period is scaled', async () => {
  const data = createFrame({ y: y.with(76, -60) });
  const options = {
    targets: ['y'],
    model: { type: 'mean' },
    horizon: 1,
    volatility: 'constant',
    otherModels: [{ type: 'random-walk' }],
  };

  const fan = (await runAnalysis('scenario', { data, options })).charts.find(({ id }) => id === 'round-fan/y');

  expect(fan?.y.min).toBeGreaterThan(-30);
  expect(fan?.layers).toContainEqual(expect.objectContaining({ name: 'Random walk' }));
});
