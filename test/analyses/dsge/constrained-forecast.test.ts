import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

/** x is AR(1) with coefficient 0.5 and unit shocks, and y is x with a floor. */
const truncated = `var x y; varexo e; model; x = 0.5*x(-1) + e; y = max(x, -1); end;
  shocks; var e; stderr 1; end; varobs x;`;
const history = [0.5, -0.4, 1.1, 0.2, -0.9, 0.3, 0.8];

test('the forecast of a truncated process is a censored normal', async () => {
  const data = createTestFrame({ x: [...history, -2] });
  const options = { horizon: 1, variables: ['y'], volatility: 'constant' };
  const { values } = await runAnalysis('dsge-forecast', { modelText: truncated, data, options });

  // x is N(−1, 1): P(x < −1) = 1/2 and E y = −1 + 1/√(2π). The standard error of that mean is about 0.008.
  expect(values.boundProbabilities['max in line 1']).toEqual([0.5]);
  expect(values.forecast.y.lower[0]).toBeCloseTo(-1, 12);
  expect(Math.abs(values.forecast.y.mean[0] + 1 - 0.398942)).toBeLessThan(0.03);
});

test('the filter recovers the state that generated data at the bound', async () => {
  const modelText = `var p x; varexo e; model; x = 0.5*x(-1) + e; p = 0.5*p(+1) + max(x, -1); end;
    shocks; var e; stderr 1; end; varobs p;`;
  // At x = −3, p = −1 − 0.5 − 0.25 · (0.75 / 0.75) = −1.75. The linear model would infer x = −1.3125.
  const data = createTestFrame({ p: [...history, -1.75] });
  const options = { horizon: 2, variables: ['x'], volatility: 'constant' };
  const { values } = await runAnalysis('dsge-forecast', { modelText, data, options });

  expectClose(values.forecast.x.mean, [-1.5, -0.75], 1e-9);
});

test('an announced path has effects before it starts, and a surprise has none', async () => {
  const modelText = `var p r; varexo e; model; r = e; p = 0.5*p(+1) - r; end; shocks; var e; stderr 1; end; varobs r;`;
  const computeEffect = async (announced: boolean) => {
    const conditions = [{ variable: 'r', values: [1, 2], start: 2, shock: 'e', announced }];
    const options = { horizon: 3, variables: ['p'], conditions };
    const { values } = await runAnalysis('dsge-forecast', {
      modelText,
      data: createTestFrame({ r: history }),
      options,
    });
    return values.scenario.effect.p.mean;
  };

  expectClose(await computeEffect(true), [-1, -2, -2], 1e-10);
  expectClose(await computeEffect(false), [0, -1, -2], 1e-10);
});

test('a scenario may touch a bound, but not pass it', async () => {
  const runScenario = (value: number) =>
    runAnalysis('dsge-forecast', {
      modelText: truncated,
      data: createTestFrame({ x: [...history, -2.5] }),
      options: { horizon: 2, conditions: [{ variable: 'y', values: [0, value] }] },
    });

  expect((await runScenario(-1)).values.scenario.boundProbabilities['max in line 1']).toEqual([0, 1]);
  expect(await captureFailure(runScenario(-1.01))).toMatchObject({ code: 'unreachable-conditions' });
});

const lowerBound = {
  model: resolve(import.meta.dirname, '../../fixtures/models/zlb.mod'),
  data: 'example:sw-observables',
};

test('no band of the policy rate passes below zero from 2009Q1', async () => {
  const options = { from: '1985Q1', to: '2009Q1', horizon: 3, variables: ['robs'] };
  const { values } = await runAnalysis('dsge-forecast', { ...lowerBound, options });

  expectClose(values.forecast.robs.lower, [0, 0, 0], 1e-12);
});

test('the dsge model of forecast respects the bound from 2020Q4, and gives its probability', async () => {
  const options = {
    from: '2000Q1',
    to: '2020Q4',
    horizons: [1, 2],
    targets: ['robs'],
    models: [{ type: 'dsge', draws: 0 }],
  };
  const { values } = await runAnalysis('forecast', { ...lowerBound, options });

  for (const { quantiles } of values.forecasts) expectClose([quantiles['0.05']], [0], 1e-6);
  expect(values.choices.map(({ choice }: { choice: string }) => choice)).toContain(
    'Probability that max in line 50 binds at horizon 1',
  );
});
