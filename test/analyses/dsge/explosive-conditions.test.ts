import { expect, test } from 'vitest';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range } from '../../../src-main/numerics/statistics.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

/** To hold r through m takes m = (r − e)/a, which is also y. */
const modelText = `var r y; varexo e m; parameters a; a = 0.5;
  model(linear); r = a*m + e; y = m; end;
  shocks; var e = 1; var m = 1; end; varobs r y;
  estimated_params; a, normal_pdf, 0.5, 1; end;`;
const random = new Random(1);
const [e, m] = [random.normals(30), random.normals(30)];
const createData = (a: number) => createTestFrame({ r: e.map((value, t) => a * m[t] + value), y: m });

test('dsge-forecast refuses a controlling shock that has almost no effect at one draw', async () => {
  const usual = range(1, 40).map((i) => 0.1 + i / 400);
  const runForecast = (a: number[], shock?: string) =>
    runAnalysis('dsge-forecast', {
      modelText,
      data: createData(0.1),
      datasets: { draws: createTestFrame({ a }, null) },
      options: { draws: 'draws', horizon: 2, conditions: [{ variable: 'r', values: [1], shock }] },
    });

  const failure = await captureFailure(runForecast(usual.with(7, 0.001), 'm'));

  expect(failure).toMatchObject({ code: 'explosive-conditions', place: { option: 'conditions' } });
  expect(failure.message).toMatch(/1 of 40 parameter draws.*"y" at horizon 1/);
  const [held, mixed] = [await runForecast(usual, 'm'), await runForecast(usual.with(7, 0.001))];
  expectClose(held.values.scenario.forecast.y.mean[0], mean(usual.map((a) => 1 / a)), 1e-10);
  expect(mixed.values.scenario.forecast.y.sd[0]).toBeLessThan(1.01);
});

test.for([false, true])(
  'a scenario refuses a shock whose effect has an uncertain sign (announced %s)',
  async (announced) => {
    const options = {
      targets: ['r', 'y'],
      model: { type: 'dsge', draws: 300 },
      horizon: 2,
      conditions: [{ series: 'r', values: [1] }],
      shocks: ['m'],
      announced,
    };
    const runScenario = (a: number) => runAnalysis('scenario', { modelText, data: createData(a), options });

    expect(await captureFailure(runScenario(0))).toMatchObject({
      code: 'explosive-conditions',
      place: { option: 'shocks' },
    });
    expectClose((await runScenario(2)).values.scenario.y[0], 0.5, 0.1);
  },
);
