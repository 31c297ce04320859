import { expect, test } from 'vitest';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

/** x is AR(1) with coefficient 0.5 and unit shocks; y is an expression in x, in line 2. */
const createModel = (expression: string) => `var x y; varexo e; parameters rho; rho = 0.5; model; x = rho*x(-1) + e;
  y = ${expression}; end; shocks; var e; stderr 1; end; varobs x; estimated_params; rho, beta_pdf, 0.5, 0.01; end;`;
const createData = (lastValue: number) => createTestFrame({ x: [0.5, -0.4, 1.1, 0.2, -0.9, 0.3, 0.8, lastValue] });
const createExpectedError = (message: RegExp) => ({
  code: 'kink-crossed',
  message: expect.stringMatching(message),
  place: { line: 2 },
});

test.for([
  ['min(x, 0.9)', 1],
  ['max(0.9, x(-1))', 2],
  ['max(x, 0)', 1],
  ['abs(x)', 1],
  ['abs(x(+1) - 0.4)', 1],
  ['sign(0.9 - x)', 1],
  ['(x > 0.9)', 1],
  ['(e <= 0.9)', 1],
  ['(x == 0)', 1],
] as const)('a response that crosses %s is refused at period %d', async ([expression, period]) => {
  for (const analysis of ['dsge-solve', 'dsge-responses']) {
    const failure = await captureFailure(runAnalysis(analysis, { modelText: createModel(expression) }));
    expect(failure).toMatchObject(createExpectedError(new RegExp(`period ${period} of the response to e`)));
  }
});

test.for(['min(x, 1.1)', 'min(x, 1)', 'max(0, x)', 'abs(x + 1)', 'x*(rho > 0)'])(
  'a response that stays on one branch of %s is computed',
  async (expression) => {
    const { values } = await runAnalysis('dsge-solve', { modelText: createModel(expression), options: { periods: 3 } });
    expectClose(values.irf.e.y, [1, 0.5, 0.25], 1e-10);
  },
);

test.for(['dsge-likelihood', 'dsge-estimate', 'dsge-history', 'dsge-forecast', 'dsge-news'])(
  '%s refuses data that cross a kink',
  async (analysis) => {
    const failure = await captureFailure(
      runAnalysis(analysis, { modelText: createModel('abs(x + 3)'), data: createData(-3.1) }),
    );
    expect(failure).toMatchObject(createExpectedError(/"abs" in line 2 is crossed by the data, in period 8/));
  },
);

test.for(['dsge-likelihood', 'dsge-estimate', 'dsge-history', 'dsge-news'])(
  '%s runs at first order on data at a bound, and says so',
  async (analysis) => {
    const options = analysis === 'dsge-estimate' ? { draws: 20, restarts: 0 } : {};
    const { warnings } = await runAnalysis(analysis, {
      modelText: createModel('max(x, -3)'),
      data: createData(-3.1),
      options,
    });

    expect(warnings).toContainEqual({
      code: 'constraints-ignored',
      message: expect.stringContaining('"max in line 2"'),
    });
  },
);

test('a forecast is refused if its 90% band crosses a kink', async () => {
  const runForecast = (lastValue: number) =>
    runAnalysis('dsge-forecast', {
      modelText: createModel('abs(x + 2) - 2'),
      data: createData(lastValue),
      options: { horizon: 1 },
    });

  // P(x < −2) is Φ(−2 − 0.5 · lastValue): Φ(−1.1) = 13.6% and Φ(−1.7) = 4.5%.
  expect(await captureFailure(runForecast(-1.8))).toMatchObject(
    createExpectedError(/forecast at horizon 1, with probability 14%/),
  );
  expect((await runForecast(-0.6)).values.forecast.x.mean[0]).toBeCloseTo(-0.3, 10);
});

test('a scenario is refused if it passes a kink, and not if it only touches it', async () => {
  const runScenario = (value: number) =>
    runAnalysis('dsge-forecast', {
      modelText: createModel('abs(x + 3) - 3'),
      data: createData(0),
      options: { horizon: 2, conditions: [{ variable: 'y', values: [-1, value] }] },
    });

  expect(await captureFailure(runScenario(-3.01))).toMatchObject(createExpectedError(/by the scenario at horizon 2\./));
  expect((await runScenario(-3)).values.scenario.forecast.y.mean[1]).toBeCloseTo(-3, 10);
});

test('an estimation omits a forecast that crosses a kink', async () => {
  const call = { modelText: createModel('max(x, -2)'), data: createData(-1.8), options: { draws: 20, restarts: 0 } };
  const { values, warnings } = await runAnalysis('dsge-estimate', call);

  expect(values.forecastMean).toEqual({});
  expect(warnings).toContainEqual({ code: 'kink-crossed', message: expect.stringContaining('No forecasts') });
});

test('the dsge forecaster refuses a forecast whose band crosses a kink', async () => {
  const runForecast = (floor: number) =>
    runAnalysis('forecast', {
      modelText: createModel(`abs(x - (${floor}))`),
      data: createTestFrame({ x: Array.from({ length: 40 }, (_, t) => Math.sin(t * t)) }),
      options: { targets: ['x'], models: [{ type: 'dsge', draws: 0 }] },
    });

  expect(JSON.stringify(await runForecast(-1.1).catch((error: Error) => error.message))).toContain(
    'crossed by the forecast',
  );
  expect(JSON.stringify(await runForecast(-9))).not.toContain('crossed');
});

test('the data-rich analysis refuses data that cross a kink', async () => {
  const call = { modelText: createModel('max(x, -3)'), data: createData(-3.1) };

  expect(await captureFailure(runAnalysis('data-rich-dsge', call))).toMatchObject(createExpectedError(/by the data/));
});
