import { describe, expect, test } from 'vitest';
import { column } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range, sum } from '../../../src-main/numerics/statistics.ts';
import { captureFailure, getPreset, runAnalysis } from '../../support/analysis.ts';
import { createTestFrame } from '../../support/frames.ts';
import { simulateFactorPanel } from '../../support/nowcasts.ts';
import { renderResultText } from '../../support/pdf.ts';
import { createVintageFrame } from '../../support/vintages.ts';

// January 2000 to December 2009. The quarterly y is a column of the monthly table.
const panel = simulateFactorPanel({ months: 120, series: 5, factors: 1 }, new Random(1));

/** Each series up to its row count, with its last six values revised by `revision`. */
const buildSnapshot = (rowCounts: number[], revision: number) =>
  Object.fromEntries(
    panel.series.map(({ name }, j) => [
      name,
      column(panel.values, j).map((value, t) =>
        t >= rowCounts[j] ? NaN : t >= rowCounts[j] - 6 ? value + revision : value,
      ),
    ]),
  );
const snapshots = {
  '2009-10-05': buildSnapshot([114, 117, 116, 116, 115], 0.3),
  '2009-10-20': buildSnapshot([114, 117, 117, 116, 116], -0.2),
  '2009-12-10': buildSnapshot([117, 119, 119, 118, 117], 0.1),
};
snapshots['2009-12-10'].x2[50] = NaN;
const data = createVintageFrame(snapshots, '2000-01');
const runNowcast = (options: object, frame = data) =>
  runAnalysis('nowcast', { data: frame, options: { target: 'y', ...options } });
const sumImpacts = (news: { impact: number }[]) => sum(news.map(({ impact }) => impact));

const series = ['x1', 'x2', 'x3'];
const [dfm, bridge, midas] = [{ type: 'dfm' }, { type: 'bridge', series }, { type: 'midas', series }];
const bvar = { type: 'mixed-frequency-bvar', series, lags: 1, maxDraws: 500 };

describe.each([dfm, bridge, midas, bvar, { type: 'combination', models: [dfm, { type: 'bridge' }, midas] }])(
  '$type',
  (model) => {
    test('with no dates, the newest vintage is explained exactly from the one before', async () => {
      const { values } = await runNowcast({ model });

      expect([values.asOf, values.previousAsOf, values.nowcasts[0].period]).toEqual([
        '2009-12-10',
        '2009-10-20',
        '2009Q4',
      ]);
      expect(values.news.map(({ series: name, period }: any) => `${name} ${period}`)).toEqual(
        expect.arrayContaining(['y 2009Q3', 'x1 2009-10', 'x1 2009-11']),
      );
      expect(values.previousNowcast + values.revisionImpact + sumImpacts(values.news)).toBeCloseTo(
        values.nowcasts[0].value,
        10,
      );
      for (const { actual, expected, weight, impact } of values.news)
        expect(weight * (actual - expected)).toBeCloseTo(impact, 10);
      expect(values.path.map(({ day }: any) => day)).toEqual(Object.keys(snapshots));
      for (const i of [1, 2]) {
        const { value, impacts, revisionImpact, reestimationImpact } = values.path[i];
        expect(
          values.path[i - 1].value + sum(Object.values(impacts)) + revisionImpact + reestimationImpact,
        ).toBeCloseTo(value, 10);
      }
      const published = values.monthly.find(({ period }: any) => period === '2009-09');
      expect(published.value).toBeCloseTo(snapshots['2009-12-10'].y[116], 10);
    });

    test('no value that was published after the day is used', async () => {
      const earlier = Object.fromEntries(Object.entries(snapshots).slice(0, -1));

      const [withLater, without] = [
        await runNowcast({ model, asOf: '2009-11-30' }),
        await runNowcast({ model, asOf: '2009-11-30' }, createVintageFrame(earlier, '2000-01')),
      ];

      expect({ ...withLater.values, timing: null, models: null }).toEqual({
        ...without.values,
        timing: null,
        models: null,
      });
      expect(withLater.values.quarters.map(({ period, role }: any) => `${period} ${role}`)).toEqual([
        '2009Q3 backcast',
        '2009Q4 nowcast',
        '2010Q1 forecast',
      ]);
    });
  },
);

test("the reported previous nowcast is that of the previous day's own run, and its parameters reproduce it", async () => {
  const [current, previous] = [await runNowcast({}), await runNowcast({ asOf: '2009-10-20' })];
  const fixed = await runNowcast({
    asOf: '2009-10-20',
    model: { type: 'dfm', parameters: previous.values.parameters },
  });

  expect(current.values.reportedNowcast).toBeCloseTo(previous.values.nowcasts[1].value, 10);
  expect(current.values.reportedNowcast + current.values.reestimationImpact).toBeCloseTo(
    current.values.previousNowcast,
    12,
  );
  expect(fixed.values.nowcasts).toEqual(previous.values.nowcasts);
  expect([fixed.values.logLikelihood, fixed.values.reestimationImpact]).toEqual([previous.values.logLikelihood, 0]);
});

test('a coming release has the expected value and the weight that it gets when it comes alone', async () => {
  const { parameters } = (await runNowcast({ explain: 'none' })).values;
  const model = { type: 'dfm', parameters };
  const next = { ...snapshots['2009-12-10'], x3: snapshots['2009-12-10'].x3.with(118, 2) };

  const before = await runNowcast({ model });
  const after = await runNowcast({ model }, createVintageFrame({ ...snapshots, '2009-12-20': next }, '2000-01'));

  const preview = before.values.upcoming.find(({ series: name }: any) => name === 'x3');
  expect(after.values.news).toEqual([
    {
      series: 'x3',
      period: preview.period,
      actual: 2,
      expected: expect.closeTo(preview.expected, 10),
      weight: expect.closeTo(preview.weight, 10),
      impact: expect.any(Number),
    },
  ]);
  expect(before.values.nowcasts[0].sd ** 2 - after.values.nowcasts[0].sd ** 2).toBeCloseTo(preview.impactSd ** 2, 10);
});

test('a combination is the mean of its models', async () => {
  const members = [await runNowcast({ model: dfm }), await runNowcast({ model: bridge })];

  const { values } = await runNowcast({ model: { type: 'combination', models: [dfm, bridge] } });

  expect(values.nowcasts[0].value).toBeCloseTo(mean(members.map((each) => each.values.nowcasts[0].value)), 12);
});

describe('the dashboard', () => {
  test('its table of releases adds up to the change in the nowcast', async () => {
    const { dashboard, values } = await runNowcast({ previousAsOf: '2009-10-05' });

    const { rows } = dashboard!.tables[0];
    const impacts = rows.map((row: any) => row[5].value ?? row[5]);
    expect(rows[6][0]).toBe(`${values.news.length - 6} other releases`);
    expect(sum(impacts.slice(0, -1))).toBeCloseTo(impacts.at(-1), 10);
    expect(impacts.at(-1)).toBeCloseTo(values.nowcasts[0].value - values.reportedNowcast, 10);
  });

  test('it stays on one page, with long warnings and with text that looks like markup', async () => {
    const result = await runNowcast({});
    const warnings = range(1, 9).map((i) => ({ code: 'test', message: `#warning *${i}* ${'text '.repeat(200)}` }));

    const { pages } = await renderResultText({ ...result, warnings }, { isOnePage: true, paper: 'letter' });

    expect(pages).toHaveLength(1);
    for (const phrase of ['The news since 20 October 2009', '#warning *4*', 'The full report has 5 more warnings'])
      expect(pages[0]).toContain(phrase);
    const failure = await captureFailure(() =>
      renderResultText({ ...result, dashboard: undefined }, { isOnePage: true }),
    );
    expect(failure.code).toBe('no-dashboard');
  });
});

describe('bad input gets its cause', () => {
  const latest = snapshots['2009-12-10'];
  const withShort = createTestFrame(
    { ...latest, short: latest.x1.map((value, t) => (t < 113 ? NaN : value)) },
    '2000-01',
  );

  test.each([dfm, bridge, midas, bvar])('a series with too few observations in $type', async (model) => {
    const failure = await captureFailure(runNowcast({ model: { ...model, series: ['x1', 'short'] } }, withShort));

    expect(failure).toMatchObject({
      code: 'too-few-observations',
      message: expect.stringContaining('"short" has 6 observations'),
    });
  });

  test('such a series is left out, with a warning, if it was not named', async () => {
    const { warnings, values } = await runNowcast({ explain: 'none' }, withShort);

    expect(warnings).toContainEqual({ code: 'series-left-out', message: expect.stringContaining('"short" has 6') });
    expect(values.series).not.toContain('short');
  });

  test('monthly series that end long before the target', async () => {
    const frame = createTestFrame({ y: latest.y, x1: latest.x1.map((value, t) => (t < 100 ? value : NaN)) }, '2000-01');

    const { warnings } = await runNowcast({ explain: 'none' }, frame);

    expect(warnings).toContainEqual({ code: 'stale-indicators', message: expect.stringContaining('end in 2008-04') });
  });

  test('an explosive factor process', async () => {
    const { parameters } = (await runNowcast({ explain: 'none' })).values;
    const noise = new Random(2);
    const trends = Object.fromEntries(
      range(1, 3).map((j) => [`x${j}`, latest.x1.map((_, t) => 1.03 ** t + 0.01 * noise.normal())]),
    );

    const failure = await captureFailure(
      runNowcast({ model: { type: 'dfm', parameters: { ...parameters, transitions: [[[1.05]]] } } }),
    );
    const { warnings } = await runNowcast({ explain: 'none' }, createTestFrame({ y: latest.y, ...trends }, '2000-01'));

    expect(failure).toMatchObject({ code: 'explosive-factors', message: expect.stringContaining('1.0500') });
    expect(warnings).toContainEqual({ code: 'explosive-factors', message: expect.stringContaining('x1, x2 and x3') });
  });

  test.each([
    [{ asOf: '2009-10-04' }, 'before-first-vintage', 'asOf=2009-10-04'],
    [{ previousAsOf: '2009-01-01' }, 'before-first-vintage', 'previousAsOf=2009-01-01'],
    [{ asOf: '2009-10-20', previousAsOf: '2009-12-10' }, 'invalid-option', 'previousAsOf=2009-12-10'],
    [{ model: { type: 'dfm', factors: 5 } }, 'too-many-factors', '5'],
    [{ model: { type: 'midas', monthlyLags: 2 } }, 'invalid-option', 'monthlyLags'],
    [{ model: { type: 'bridge', series: ['x9'] } }, 'no-such-column', 'x9'],
  ])('%j', async (options, code, text) => {
    expect(await captureFailure(runNowcast(options))).toMatchObject({ code, message: expect.stringContaining(text) });
  });
});

test(
  'without vintages the result is labelled pseudo-real-time, and it conditions a scenario',
  { timeout: 60_000 },
  async () => {
    const preset = getPreset('nowcast');

    const result = await runAnalysis('nowcast', preset);
    const [followUp] = result.followUps;
    const datasets = { nowcast: result.outputs.nowcast };
    const scenario = await runAnalysis(followUp.analysis, {
      data: preset.data,
      datasets,
      options: { ...followUp.options, nowcast: 'nowcast', horizon: 2 },
    });

    expect(result.warnings.map(({ code }) => code)).toEqual(['pseudo-real-time']);
    expect(result.values.excludedMonths).toEqual(['2020-03', '2020-04', '2020-05', '2020-06']);
    const { text } = await renderResultText(result);
    for (const phrase of ['pseudo-real-time', 'The new values', 'The coming releases', 'against their usual values'])
      expect(text).toContain(phrase);
    const [{ period, value, sd }] = result.values.nowcasts;
    expect(scenario.values.periods[0]).toBe(period);
    // The scenario's moments are those of simulated paths.
    expect(scenario.values.scenario.GDPC1[0]).toBeCloseTo(value, 1);
    expect(scenario.values.scenarioSd.GDPC1[0] / sd).toBeCloseTo(1, 1);
  },
);

test("the nowcast of a DSGE model's observable is the first period of its forecast", { timeout: 60_000 }, async () => {
  const { values, outputs } = await runAnalysis('nowcast', {
    data: ['example:us-monthly', 'example:sw-observables'],
    options: { target: 'dy', from: '1995-01', model: { type: 'bridge' }, explain: 'none' },
  });
  const { data, model, options } = getPreset('scenario', 'policy-shocks');

  const scenario = await runAnalysis('scenario', {
    ...{ data, model, datasets: { nowcast: outputs.nowcast } },
    options: { targets: ['dy'], model: options.model, from: '1965Q1', horizon: 2, nowcast: 'nowcast' },
  });

  const [{ period, value, sd }] = values.nowcasts;
  expect([period, scenario.values.periods[0]]).toEqual(['2022Q3', '2022Q3']);
  expect(scenario.values.scenario.dy[0]).toBeCloseTo(value, 2);
  expect(scenario.values.scenarioSd.dy[0] / sd).toBeCloseTo(1, 1);
});
