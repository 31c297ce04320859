import { expect, test } from 'vitest';
import { covarForecastTask } from '../../../../src-main/analyses/risk/covar-backtest/tasks.ts';
import { covarBacktestOptions } from '../../../../src-main/analyses/risk/covar-backtest/options.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { bank, data, index, miner } from '../panel-samples.ts';
import { getWarningCodes } from '../samples.ts';

const findFirstDifference = (a: Float64Array, b: Float64Array) => a.findIndex((value, t) => value !== b[t]);
const runBacktest = (columns: Record<string, Float64Array>, options: object) =>
  runAnalysis('covar-backtest', {
    data: createTestFrame(columns, null),
    options: { system: 'index', window: 750, every: 125, refit: 'with-tails', ...options },
  });

test.for([875, 900])("no CoVaR forecast uses its own day's return, on day %i", async (day) => {
  const methods = ['logistic', 'empirical', 'skew-t', 'skew-t-limit'];
  const computeForecasts = async (first: Float64Array, second: Float64Array) =>
    (await runBacktest({ index: first, bank: second }, { methods })).outputs.forecasts.columns;
  const [original, shocked] = [
    await computeForecasts(index, bank),
    await computeForecasts(index.with(day, -20), bank.with(day, -20)),
  ];
  expect(shocked.map(({ values }, i) => findFirstDifference(values, original[i].values))).toEqual(
    original.map(() => day - 750 + 1),
  );
});

test('no CoVaR forecast uses its own day with daily refits, whose first forecast matches with-tails', () => {
  const computeForecasts = (refit: string, losses: Float64Array) => {
    const options = covarBacktestOptions.parse({ system: 'index', window: 750, every: 4, refit });
    const panel = {
      options,
      system: { name: 'index', losses },
      institutions: [{ name: 'bank', losses: bank }],
      calendar: data,
      warnings: [],
    };
    return covarForecastTask.execute(panel, { first: 750 }, new Random(1)).institutions[0].covar[0];
  };
  const daily = computeForecasts('daily', index);
  expect(
    [computeForecasts('daily', index.with(752, 20)), computeForecasts('with-tails', index)].map((other) =>
      findFirstDifference(daily, other),
    ),
  ).toEqual([3, 1]);
});

test('the backtest scores only the days of distress, and skips an independent institution', async () => {
  const result = await runBacktest({ index, bank, miner }, { filter: 'none', distress: 0.1, methods: ['logistic'] });
  const [limit, forecast] = result.outputs.forecasts.columns.map(({ values }) => values);
  const days = [...limit.keys()].filter((t) => -bank[750 + t] > limit[t]);
  const scores = days.map((t) => 0.05 * forecast[t] + Math.max(0, -index[750 + t] - forecast[t]));
  expect(result.values.institutions).toMatchObject([
    {
      distress: { exceedances: days.length },
      methods: [{ score: expect.closeTo(scores.reduce((a, b) => a + b) / days.length, 12) }],
    },
    { methods: [{ score: null, pValue: null }] },
  ]);
  expect(getWarningCodes(result)).toEqual(expect.arrayContaining(['few-exceedances', 'no-tail-dependence']));
  expect(await captureFailure(runBacktest({ index, miner }, {}))).toMatchObject({ code: 'no-tail-dependence' });
});
