import { expect, test } from 'vitest';
import { selectLagsByBic } from '../../../src-main/econometrics/forecasting/lag-selection.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { createTestFrame } from '../../support/frames.ts';

const drawNoise = (key: string, length: number) => new Random(1, key).normals(length);
const listCodes = ({ warnings }) => warnings.map(({ code }) => code);

test('levels that were rebased after the origin are flagged, and their growth rates are not', async () => {
  const levels = drawNoise('y', 40).map((value, t) => 100 + t + value);
  const plain = createTestFrame({ y: levels.map((value) => 3 * value) });
  // Vintage v is published in quarter 30 + v; from the sixth on, the series is three times as large.
  const values = Float64Array.from(
    range(0, 10).flatMap((v) => Array.from(levels, (value, t) => (t >= 30 + v ? NaN : v < 5 ? value : 3 * value))),
  );
  const vintages = {
    frequency: 'quarterly' as const,
    dates: Int32Array.from(range(0, 10), (v) => plain.periods[0] + 30 + v),
    periods: plain.periods,
    values,
  };
  const data = { ...plain, columns: [{ ...plain.columns[0], vintages }] };
  const runCompetition = (transforms: object) =>
    runAnalysis('competition', {
      data,
      options: { targets: ['y'], models: [{ type: 'mean' }], window: { length: 20 }, horizons: [1], transforms },
    });

  expect((await runCompetition({})).summary).toMatch(/^Do not use the scores for y.*3\.00 times/);
  expect(listCodes(await runCompetition({ y: 'log-diff' }))).not.toContain('base-year-changed');
});

test('a weekly series with one early day is still forecast a week at a time', async () => {
  const periods = Int32Array.from(range(0, 29), (week) => 19_727 + 7 * week - Number(week === 12));
  const data = { ...createTestFrame({ y: drawNoise('y', 30) }), frequency: 'daily' as const, periods };
  const { values } = await runAnalysis('forecast', {
    data,
    options: { targets: ['y'], models: [{ type: 'mean' }], horizons: [4] },
  });
  expect(values.forecasts).toMatchObject([{ origin: '2024-07-26', period: '2024-08-23' }]);
});

test('BIC tries only the lag orders that a short window can estimate', () => {
  expect(
    selectLagsByBic(
      ['a', 'b', 'c', 'd'].map((name) => ({ name, values: drawNoise(name, 20) })),
      4,
    ),
  ).toBe(1);
});

test("a competition's columns keep their horizon without their record, and a forecast may not have a transformation", async () => {
  const data = createTestFrame({ y: drawNoise('y', 60), 'y a h8': drawNoise('a', 60), 'y b h8': drawNoise('b', 60) });
  const options = { actual: 'y', forecasts: ['y a h8', 'y b h8'] };
  const coded = { ...data, columns: data.columns.map((column) => ({ ...column, transform: 'diff' as const })) };

  expect((await runAnalysis('diebold-mariano', { data, options })).values.lags).toBe(7);
  expect(
    (await captureFailure(runAnalysis('diebold-mariano', { data, options: { ...options, horizon: 1 } }))).code,
  ).toBe('forecast-mismatch');
  expect((await captureFailure(runAnalysis('diebold-mariano', { data: coded, options }))).code).toBe(
    'forecast-mismatch',
  );
});

test('a distribution with no width is reported, and its origin left out of every measure', async () => {
  const y = drawNoise('y', 60).map((value, t) => (t < 25 ? 0.25 : value));
  const { outputs } = await runAnalysis('competition', {
    data: createTestFrame({ y }),
    options: { targets: ['y'], models: [{ type: 'random-walk' }], window: { length: 20 }, horizons: [1] },
  });
  const result = await runAnalysis('density-evaluation', { data: outputs.forecasts });
  expect(listCodes(result)).toContain('zero-width');
  expect(result.values.scores[0].count).toBe(34);
});
