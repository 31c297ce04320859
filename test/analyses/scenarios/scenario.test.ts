import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import type { Frame } from '../../../src-main/contract/data.ts';
import { normalCdf, normalDensity } from '../../../src-main/numerics/distributions/distributions.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range } from '../../../src-main/numerics/statistics.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { getSharedPath, hasShared } from '../../support/shared.ts';

type Options = Record<string, unknown>;

function findMeasure(values: any, series: string, measure: string, period: string, stage = 'final') {
  return values.measures.find(
    (each: any) => each.series === series && each.measure === measure && each.period === period && each.stage === stage,
  );
}

test.skipIf(!hasShared).for(['conditional', 'structural'])(
  'the %s case agrees with the smoother of statsmodels',
  async (id) => {
    const { references } = JSON.parse(readFileSync(getSharedPath('reference/var/reference.json'), 'utf8'));
    const { data, options, expected } = references.find((each: any) => each.id === id);

    const { values } = await runAnalysis('scenario', { data: getSharedPath(`../${data}`), options });

    for (const [field, paths] of Object.entries<Record<string, number[]>>(expected))
      for (const [name, path] of Object.entries(paths)) expectClose(values[field][name], path, { absolute: 1e-7 });
  },
);

describe('a calibrated model with closed forms: x = 0.5 x(−1) + u, y = x + v, from x = 2 in 2020Q4', () => {
  const modelText = `var x y; varexo u v; model(linear); x = 0.5*x(-1) + u; y = x + v; end;
    shocks; var u; stderr 1; var v; stderr 1; end; varobs x y;`;
  const random = new Random(3);
  const history = { x: [...random.normals(39), 2], y: [...random.normals(40)] };
  const runModel = (options: Options, datasets?: Record<string, Frame>, data = createTestFrame(history, '2011Q1')) =>
    runAnalysis('scenario', {
      data,
      modelText,
      datasets,
      options: { targets: ['x', 'y'], model: { type: 'dsge' }, horizon: 4, volatility: 'constant', ...options },
    });
  const attribution = { author: 'A', reason: 'B' };

  test('a later condition moves earlier periods, and its plausibility is that of the normal surprise', async () => {
    const { values } = await runModel({ conditions: [{ series: 'x', values: [null, 3] }] });

    // Var x(2) = 1.25 and Cov(x(1), x(2)) = 0.5; the surprise is 2.5.
    expectClose(values.baseline.x, [1, 0.5, 0.25, 0.125], 1e-9);
    expectClose(values.scenario.x, [2, 3, 1.5, 0.75], 1e-9);
    expectClose(values.scenarioSd.x, [0.8, 0, 1, 1.25].map(Math.sqrt), 1e-7);
    expectClose(values.scenarios[0].plausibility.pValue, 2 * normalCdf(-Math.sqrt(5)), 1e-8);
  });

  test('each scenario uses its own shocks, and the other shocks keep their variance', async () => {
    const conditions = [{ series: 'y', values: [3] }];
    const scenarios = ['u', 'v'].map((shock) => ({ name: shock, conditions, shocks: [shock] }));

    const { values, outputs } = await runModel({ conditions, scenarios });

    expectClose(
      values.scenarios.map((each: any) => each.mean.x[0]),
      [2, 3, 1],
      1e-9,
    );
    expectClose(
      values.scenarios.map((each: any) => each.sd.x[0]),
      [Math.SQRT1_2, 1, 1],
      1e-7,
    );
    expectClose(outputs.forecasts.columns.find(({ name }) => name === 'u: x final')!.values[0], 3, 1e-9);
  });

  test('a mean with a standard deviation becomes the distribution of that period', async () => {
    const { values } = await runModel({ conditions: [{ series: 'x', values: [3], sd: 0.4 }] });

    expectClose(values.scenario.x, [3, 1.5, 0.75, 0.375], 1e-9);
    expectClose(values.scenarioSd.x[0], 0.4, 1e-9);
    expectClose(values.scenarioSd.x[1], Math.sqrt(1.04), { absolute: 0.03 });
  });

  test('a range gives the truncated normal, and one that does not bind changes nothing', async () => {
    const scenarios = [{ name: 'Wide', conditions: [{ series: 'x', lower: [-50, -50], upper: [50] }] }];

    const { values } = await runModel({ conditions: [{ series: 'x', lower: [1.5], upper: [3] }], scenarios });

    const shift = (normalDensity(0.5) - normalDensity(2)) / (normalCdf(2) - normalCdf(0.5));
    expectClose(values.scenario.x.slice(0, 2), [1 + shift, 0.5 + shift / 2], { absolute: 0.015 });
    expect(findMeasure(values, 'x', 'level', '2021Q1').quantiles['0.05']).toBeGreaterThan(1.5);
    expectClose(values.scenarios[1].mean.x, values.baseline.x, 1e-9);
  });

  test('add-factors are summed and propagate forward only, and the stages add up', async () => {
    const addFactor = { type: 'add-factor', series: 'x', period: '2021Q3', value: 0.5, ...attribution };
    const scenarios = [{ name: 'Alone', judgements: [{ ...addFactor, spillover: false }] }];

    const { values, tables } = await runModel({
      conditions: [{ series: 'x', values: [3] }],
      judgements: [addFactor, addFactor],
      scenarios,
    });

    const [main, alone] = values.scenarios;
    expectClose(main.conditionEffect.x, [2, 1, 0.5, 0.25], 1e-9);
    expectClose(
      [main.judgementEffect.x, main.judgementEffect.y],
      [
        [0, 0, 1, 0.5],
        [0, 0, 1, 0.5],
      ],
      1e-9,
    );
    expectClose(values.scenario.x, [3, 1.5, 1.75, 0.875], 1e-9);
    expectClose(
      [alone.judgementEffect.x, alone.judgementEffect.y],
      [
        [0, 0, 0.5, 0],
        [0, 0, 0, 0],
      ],
      1e-9,
    );
    const stageRows = tables.find(({ id }) => id === 'scenario-stages/Scenario')!.rows.slice(0, 4);
    expectClose(
      stageRows.map((row) => (row[3] as any).value),
      [0.46875, 0.9375, 0.375, 1.78125],
      1e-9,
    );
  });

  test('tilting a normal mean by δ leaves an effective share of exp(−δ²), and moves the others by regression', async () => {
    const { values } = await runModel({
      judgements: [{ type: 'tilt', series: 'x', period: '2021Q1', mean: 1.5, ...attribution }],
    });

    expectClose(values.scenario.x[0], 1.5, 1e-7);
    expectClose([values.scenario.x[1], values.scenarios[0].effectiveShare], [0.75, Math.exp(-0.25)], {
      absolute: 0.02,
    });
  });

  test('tilting to a variance and a skew holds the mean, and lengthens the lower tail', async () => {
    const tilt = { type: 'tilt', series: 'x', period: '2021Q1', sd: 0.8, skewness: -0.5, ...attribution };

    const { values } = await runModel({ judgements: [tilt] });

    const { mean: centre, sd, quantiles } = findMeasure(values, 'x', 'level', '2021Q1');
    expectClose([centre, sd], [1, 0.8], 1e-7);
    expect(quantiles['0.5'] - quantiles['0.05']).toBeGreaterThan(1.1 * (quantiles['0.95'] - quantiles['0.5']));
  });

  test('in the next round, dated entries keep their periods and published ones are dropped with a note', async () => {
    const data = createTestFrame({ x: [...history.x, 1], y: [...history.y, 0] }, '2011Q1');
    const judgements = [{ type: 'add-factor', series: 'y', period: '2021Q1', value: 1, ...attribution }];

    const { values, warnings } = await runModel(
      { conditions: [{ series: 'x', start: '2021Q1', values: [3, 4] }], judgements },
      {},
      data,
    );

    expectClose(values.scenario.x, [4, 2, 1, 0.5], 1e-9);
    expect(warnings.find(({ code }) => code === 'condition-published')?.message).toMatch(/x is dropped for 2021Q1/);
    expect(warnings.map(({ code }) => code)).toContain('judgement-published');
  });

  test('a target that is published early conditions the baseline', async () => {
    const { values } = await runModel(
      {},
      {},
      createTestFrame({ x: [...history.x, 4], y: [...history.y, NaN] }, '2011Q1'),
    );

    expectClose(values.baseline.y, [4, 2, 1, 0.5], 1e-9);
  });

  test('a nowcast conditions its first unpublished period through every shock, whatever its transformation', async () => {
    const record = { kind: 'nowcast', target: 'y', transform: 'diff' };
    const change = 3 - history.y[39];
    const nowcast = { ...createTestFrame({ y: [9, change, 9], 'y sd': [1, 0.5, 1] }, '2020Q4'), record };

    const { values } = await runModel({ nowcast: 'now', shocks: ['v'] }, { now: nowcast });

    expectClose(
      [values.scenario.y[0], values.scenarioSd.y[0], values.scenario.x[0], values.scenario.y[1]],
      [3, 0.5, 2, 1],
      1e-8,
    );
  });

  const fixX = { series: 'x', values: [1] };
  const tiltX = { type: 'tilt', series: 'x', period: '2021Q1', ...attribution };
  test.for<[Options, string, RegExp]>([
    [{ conditions: [fixX, { series: 'x', values: [2] }] }, 'contradictory-conditions', /x in 2021Q1 contradicts/],
    [{ conditions: [fixX, { series: 'x', lower: [2] }] }, 'contradictory-conditions', /x in 2021Q1 contradicts/],
    [
      {
        conditions: [
          { series: 'x', values: [1, 2, 3, 4] },
          { series: 'x', measure: 'calendar-year-level', values: [3] },
        ],
      },
      'contradictory-conditions',
      /in 2021 contradicts .* x in 2021Q4/,
    ],
    [
      { conditions: [fixX, { series: 'y', values: [2] }], shocks: ['u'] },
      'too-many-conditions',
      /y in 2021Q1 .* x in 2021Q1.* 1 shock/,
    ],
    [{ conditions: [fixX], shocks: ['v'] }, 'unreachable-conditions', /does not respond to shocks=v/],
    [{ conditions: [fixX], shocks: ['w'] }, 'no-such-shock', /"w"/],
    [{ conditions: [{ series: 'x', values: [1, 1, 1, 1, 1] }] }, 'invalid-option', /needs horizon=5/],
    [
      { conditions: [fixX], judgements: [{ ...tiltX, type: 'add-factor', value: 1 }] },
      'contradictory-conditions',
      /add-factor/,
    ],
    [{ conditions: [fixX], judgements: [{ ...tiltX, mean: 2 }] }, 'contradictory-conditions', /cannot be tilted/],
    [{ judgements: [{ ...tiltX, mean: 3.2 }] }, 'tilt-too-large', /effective sample/],
    [{ judgements: [{ ...tiltX, mean: 1, reason: ' ' }] }, 'invalid-option', /reason/],
    [{ model: { type: 'combination' } }, 'no-linear-dynamics', /combination/],
  ])('error %#: the cause is named', async ([options, code, message]) => {
    expect(await captureFailure(runModel(options))).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test('a condition that the others imply is accepted', async () => {
    const conditions = [
      { series: 'x', values: [1, 2, 3, 4] },
      { series: 'x', measure: 'calendar-year-level', values: [2.5] },
    ];

    const { values } = await runModel({ conditions });

    expect(values.scenarios[0].plausibility.degreesOfFreedom).toBe(4);
  });
});

describe('estimated models', () => {
  const random = new Random(5);
  let [logOutput, rate] = [Math.log(1000), 3];
  const rows = range(1, 122).map(() => {
    const shock = random.normal();
    [logOutput, rate] = [logOutput + 0.006 + 0.008 * shock, 0.6 + 0.8 * rate + 0.2 * shock + 0.3 * random.normal()];
    return { output: Math.exp(logOutput), rate };
  });
  const [output, rates] = [rows.map((row) => row.output), rows.map((row) => row.rate)];
  // The data end in 2020Q2.
  const data = createTestFrame({ output, rate: rates, copy: rates.map((value) => 2 * value + 1) }, '1990Q1');
  const bvar = { type: 'bvar', series: ['rate'], lags: 2, draws: 100 };
  const baseOptions = { targets: ['output'], model: bvar, horizon: 6, transforms: { output: 'annualised' } };

  test.for(['annualised', 'log', 'level'])(
    'every measure is met on every path when the model is in %s',
    async (transform) => {
      const conditions = [
        { series: 'output', measure: 'growth', values: [8] },
        { series: 'output', measure: 'year-on-year', start: '2020Q4', values: [5] },
        { series: 'output', measure: 'level', start: '2021Q2', values: [1.05 * output[121]] },
        { series: 'output', measure: 'calendar-year-growth', start: 2021, values: [4] },
      ];

      const { values } = await runAnalysis('scenario', {
        data,
        options: { ...baseOptions, transforms: { output: transform }, conditions },
      });

      ['2020Q3', '2020Q4', '2021Q2', '2021'].forEach((period, i) => {
        const { quantiles } = findMeasure(values, 'output', conditions[i].measure, period);
        expectClose([quantiles['0.05'], quantiles['0.95']], [conditions[i].values[0], conditions[i].values[0]], 1e-7);
      });
      const first = output[121] * 1.08 ** 0.25;
      const expected = { annualised: 100 * Math.log(1.08), log: Math.log(first), level: first }[transform]!;
      expectClose(values.scenario.output[0], expected, 1e-9);
    },
  );

  test('a calendar-year average counts the quarters that are published', async () => {
    const conditions = [{ series: 'rate', measure: 'calendar-year-level', values: [4] }];

    const { values } = await runAnalysis('scenario', { data, options: { ...baseOptions, conditions } });

    expectClose(mean([...rates.slice(-2), ...values.scenario.rate.slice(0, 2)]), 4, 1e-9);
  });

  test('separate autoregressions do not respond to each other, and their baseline is the iterated forecast', async () => {
    const options = { targets: ['output', 'rate'], transforms: baseOptions.transforms };
    const conditions = [{ series: 'rate', values: [5] }];

    const { values } = await runAnalysis('scenario', {
      data,
      options: { ...options, model: { type: 'ar' }, horizon: 3, conditions, shocks: ['rate'] },
    });

    const forecast = await runAnalysis('forecast', {
      data,
      options: { ...options, models: [{ type: 'ar', method: 'iterated' }], horizons: [1, 2, 3] },
    });
    expectClose(
      [values.baseline.output, values.baseline.rate],
      forecast.values.forecasts.map((each: any) => each.forecast),
      1e-9,
    );
    expectClose(values.scenario.output, values.baseline.output, 1e-9);
    expectClose(values.scenario.rate[0], 5, 1e-9);
  });

  test('at a ragged edge, a published value acts as the same value given as a condition', async () => {
    const options = { ...baseOptions, model: { type: 'var', series: ['rate'], lags: 2 }, volatility: 'constant' };
    const ragged = createTestFrame({ output: [...output, NaN], rate: [...rates, 4] }, '1990Q1');
    const later = { series: 'output', values: [null, 6] };

    const actual = await runAnalysis('scenario', { data: ragged, options: { ...options, conditions: [later] } });

    const expected = await runAnalysis('scenario', {
      data,
      options: { ...options, conditions: [later, { series: 'rate', values: [4] }] },
    });
    for (const field of ['scenario', 'scenarioSd'])
      expectClose(actual.values[field].output, expected.values[field].output, 1e-7);
  });

  test('horizons count from the last period with every target, although another series is late', async () => {
    const late = createTestFrame({ output, rate: rates.with(121, NaN) }, '1990Q1');

    const { values } = await runAnalysis('scenario', {
      data: late,
      options: { ...baseOptions, conditions: [{ series: 'rate', values: [4] }] },
    });

    expect(values.periods).toEqual(['2020Q3', '2020Q4', '2021Q1', '2021Q2', '2021Q3', '2021Q4']);
    expectClose(values.scenario.rate[0], 4, 1e-9);
  });

  test('collinear series and models without dynamics get their cause', async () => {
    const runWithModel = (model: Options) =>
      captureFailure(runAnalysis('scenario', { data, options: { ...baseOptions, model } }));

    expect((await runWithModel({ type: 'var', series: ['rate', 'copy'] })).message).toMatch(/copy/);
    expect(await runWithModel({ type: 'window-selection' })).toMatchObject({ code: 'no-linear-dynamics' });
  });
});
