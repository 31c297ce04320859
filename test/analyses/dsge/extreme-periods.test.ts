import { describe, expect, test } from 'vitest';
import { Likelihood } from '../../../src-main/econometrics/dsge/estimation/likelihood.ts';
import { readModel } from '../../../src-main/econometrics/dsge/model/read-model.ts';
import { fromColumns } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { sum } from '../../../src-main/numerics/statistics.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { autoregression, createAutoregressionDraws } from './models.ts';

const smetsWouters = { data: 'example:sw-observables', model: 'example:smets-wouters' };
const listPeriods = (values: any): string[] => values.extremePeriods.map(({ period }: any) => period);

/** 1950Q1 to 1974Q4 of `autoregression`, with a shock of 30 standard deviations in one row. */
function simulateWithOutlier(outlierRow: number) {
  const random = new Random(3);
  let deviation = 0;
  const y = Array.from(
    { length: 100 },
    (_, t) => 2 + (deviation = 0.5 * deviation + (t === outlierRow ? 30 : random.normal())),
  );
  return createTestFrame({ y }, '1950Q1');
}

test('the likelihood scales shocks and measurement errors as the closed form does', () => {
  const text = `var y; varexo e; model(linear); y = e; end; shocks; var e = 3; var y = 1; end; varobs y;`;
  const model = readModel({ name: 'test.mod', text });
  const [y, scales] = [[1, -2, 9, 4], Float64Array.of(1, 1, 5, 2, 1.5)];
  const likelihood = new Likelihood(model, fromColumns([y]), { firstObservation: 1, scales });
  const terms = y.map((value, t) => Math.log(8 * Math.PI * scales[t] ** 2) + (value / (2 * scales[t])) ** 2);

  expectClose(likelihood.evaluate(model.estimation.calibration), -0.5 * sum(terms), 1e-12);
  expectClose(likelihood.forecast(model.estimation.calibration, 2).variances.data, [9, 4], 1e-12);
});

describe('Smets–Wouters', () => {
  const forecast = (options: object) =>
    runAnalysis('dsge-forecast', { ...smetsWouters, options: { from: '1965Q1', variables: ['dy'], ...options } });

  test.for(['2004Q4', '2019Q4'])('has no scaled period up to %s', async (to) => {
    expect(listPeriods((await forecast({ to })).values)).toEqual([]);
  });

  test('lists and shades 2020, and fits the axis to the fan', async () => {
    const { values, summary, charts } = await forecast({});
    const chart = charts.find(({ id }) => id === 'forecast-fan/dy')!;

    expect(listPeriods(values)).toEqual(expect.arrayContaining(['2020Q2', '2020Q3']));
    expect(summary).toMatch(/in 2023Q2 is forecast at \d\.\d per cent on the previous quarter .* less weight: 2020Q/);
    expect(chart.layers.filter(({ kind }) => kind === 'shade')).toHaveLength(1);
    // Output growth is −9.0 in 2020Q2 and 7.4 in 2020Q3.
    expect(chart.y.max! - chart.y.min!).toBeLessThan(8);
    expect(chart.y.min).toBeLessThan(Math.min(...values.forecast.dy.lower));
    expect(chart.y.max).toBeGreaterThan(Math.max(...values.forecast.dy.upper));
  });

  test('has a wide first band from 2020Q3, and a bounded last one', async () => {
    const [auto, constant] = await Promise.all(
      ['auto', 'constant'].map(
        async (volatility) => (await forecast({ to: '2020Q3', volatility })).values.forecast.dy.sd,
      ),
    );
    expect(auto[0] / constant[0]).toBeGreaterThan(2);
    expect(auto[11] / constant[11]).toBeLessThan(2);
  });

  test('lets the options add, exclude and switch off periods', async () => {
    const getPeriods = async (options: object) => listPeriods((await forecast(options)).values);
    expect(await getPeriods({ addExtremePeriods: ['2008Q4'] })).toContain('2008Q4');
    expect(await getPeriods({ excludeExtremePeriods: ['2020'] })).toEqual([]);
    expect(await getPeriods({ volatility: 'constant' })).toEqual([]);
  });
});

describe('an autoregression with one shock of 30 standard deviations', () => {
  const run = async (analysis: string, outlierRow: number, options: object = {}, modelText = autoregression) =>
    (await runAnalysis(analysis, { modelText, data: simulateWithOutlier(outlierRow), options })).values;

  test('keeps its estimated standard deviation', async () => {
    const estimate = async (volatility: string) =>
      (await run('dsge-estimate', 60, { volatility, draws: 100, restarts: 0 })).mode.parameters['stderr e'];
    // The standard error is 1/√200; at full weight the estimate tends to √((99 + 900)/100).
    expect(Math.abs((await estimate('auto')) - 1)).toBeLessThan(0.21);
    expect(await estimate('constant')).toBeGreaterThan(2.8);
  });

  test('has wider bands right after it, and the usual ones later', async () => {
    const [justAfter, later] = [await run('dsge-forecast', 99), await run('dsge-forecast', 60)];
    expectClose(justAfter.forecast.y.sd[0], 1 + 0.2 * (justAfter.extremePeriods[0].scale - 1), 1e-10);
    expectClose(later.forecast.y.sd[0], 1, 1e-10);
  });

  test('has the unscaled likelihood in dsge-likelihood', async () => {
    const x = Array.from(simulateWithOutlier(60).columns[0].values, (value) => value - 2);
    const squares = x.map((value, t) => (t === 0 ? 0.75 * value ** 2 : (value - 0.5 * x[t - 1]) ** 2));
    const expected = -0.5 * (100 * Math.log(2 * Math.PI) - Math.log(0.75) + sum(squares));
    expectClose((await run('dsge-likelihood', 60)).logLikelihood, expected, 1e-10);
  });

  const noisy = autoregression.replace('stderr 1;', 'stderr 1; var y; stderr 0.5;');

  test("is not scaled again where the file's heteroskedastic_shocks cover it", async () => {
    const text = `${noisy} heteroskedastic_shocks; var e; periods 61; scales 30; end;`;
    const [auto, constant] = await Promise.all(
      ['auto', 'constant'].map((volatility) => run('dsge-history', 60, { volatility, drawsUsed: 20 }, text)),
    );
    expect(auto.shocks).toEqual(constant.shocks);
    expect(listPeriods(auto)).toEqual(['1965Q1']);
  });

  test('has the same wider band as a forecaster', async () => {
    const modelText = autoregression.replace(/estimated_params[^]*/, '');
    const options = { targets: ['y'], models: [{ type: 'dsge' }] };
    const { sd } = (await run('dsge-forecast', 99, {}, modelText)).forecast.y;

    const [{ quantiles }] = (await run('forecast', 99, options, modelText)).forecasts;

    expectClose(quantiles['0.95'] - quantiles['0.05'], 2 * 1.6448536 * sd[0], 1e-4);
  });

  test("counts the file's periods from the data's first row, as a forecaster too", async () => {
    const text = `${noisy.replace(/estimated_params[^]*/, '')} heteroskedastic_shocks; var e; periods 100; scales 30; end;`;
    const options = { from: '1960Q1', volatility: 'constant' };
    const expected = (await run('dsge-forecast', 99, options, text)).forecast.y.mean[0];

    const { forecasts } = await run('forecast', 99, { ...options, targets: ['y'], models: [{ type: 'dsge' }] }, text);

    // The scaled shock takes all but 0.25/900 of the surprise from the measurement error.
    expectClose(expected, 2 + 0.5 * (simulateWithOutlier(99).columns[0].values[99] - 2), 0.01);
    expectClose(forecasts[0].forecast, expected, 1e-10);
  });

  test('has news contributions that sum to the change from the previous forecast', async () => {
    const previous = await run('dsge-forecast', 97, { to: '1974Q2', horizon: 3 }, noisy);
    const current = await run('dsge-forecast', 97, { horizon: 1 }, noisy);

    const { y } = (await run('dsge-news', 97, { previousTo: '1974Q2', horizon: 1 }, noisy)).changes;

    expectClose(y.previous, previous.forecast.y.mean, 1e-10);
    expectClose(y.previous[2] + y.news[2] + y.reestimation[2], current.forecast.y.mean[0], 1e-10);
  });
});

describe('with a qz_criterium that accepts explosive roots', () => {
  const modelText = `${autoregression} estimation(datafile='y.csv', lik_init=2, qz_criterium=2);`;
  const forecast = (rho: number[]) =>
    runAnalysis('dsge-forecast', {
      modelText,
      data: simulateWithOutlier(-1),
      datasets: { draws: createAutoregressionDraws(rho) },
      options: { draws: 'draws' },
    });

  test('explosive draws are left out of the fan, and unit roots are kept', async () => {
    const { values, warnings } = await forecast([1, 1.5]);
    expectClose(values.forecast.y.sd[8], 3, 1e-10);
    expect(warnings.map(({ code }) => code)).toContain('explosive-draws');
  });

  test('a single explosive solution is refused', async () => {
    expect(await captureFailure(forecast([1.5]))).toMatchObject({ code: 'explosive-solution' });
  });
});
