import { expect, test } from 'vitest';
import { formatPeriod } from '../../../src-main/contract/periods.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

const createSeries = (frequency: number) => Array.from({ length: 40 }, (_, t) => 0.5 * Math.sin(frequency * t * t));
const data = createTestFrame({ p: createSeries(1), r: createSeries(2) });
const createModel = (rule: string) => `var p r; varexo e u; model; r = ${rule}; p = 0.5*p(+1) - r + u; end;
  shocks; var e; stderr 1; var u; stderr 1; end; varobs p r;`;
const sharedOptions = { targets: ['p', 'r'], model: { type: 'dsge' }, horizon: 4, volatility: 'constant' };
const runScenario = (modelText: string, options: object) =>
  runAnalysis('scenario', { modelText, data, options: { ...sharedOptions, shocks: ['e'], ...options } });

test('an announced path has effects before it starts, and a surprise has none', async () => {
  const conditions = [{ series: 'r', values: [null, 1, 2] }];
  const [announced, surprise] = await Promise.all(
    [true, false].map(
      async (isAnnounced) => (await runScenario(createModel('e'), { conditions, announced: isAnnounced })).values,
    ),
  );

  // p(t) = −r(t) − r(t+1)/2 − r(t+2)/4, for the rates that are known at t.
  expectClose(announced.scenario.p, [-1, -2, -2, 0], 1e-9);
  expectClose(surprise.scenario.p, [0, -1, -2, 0], 1e-9);
  expectClose(announced.scenarioSd.r.slice(1, 3), [0, 0], 1e-9);
});

test('at a bound, an announced scenario agrees with dsge-forecast', async () => {
  const modelText = createModel('max(-1, 0.5*r(-1) + 0.3*p + e)');
  const path = [-1, -1, -0.5];
  const { values } = await runScenario(modelText, { conditions: [{ series: 'r', values: path }], announced: true });
  const conditions = [{ variable: 'r', values: path, shock: 'e', announced: true }];
  const options = { horizon: 4, volatility: 'constant', variables: ['p', 'r'], conditions };
  const { forecast } = (await runAnalysis('dsge-forecast', { modelText, data, options })).values.scenario;

  // The bound binds only at horizon 4 and only on some paths, where the two samples differ by Monte Carlo error.
  expectClose(values.scenario.p.slice(0, 3), forecast.p.mean.slice(0, 3), 1e-8);
  expectClose(values.scenario.r, forecast.r.mean, 0.03);
  expectClose(values.scenario.r.slice(0, 3), path, 1e-9);
});

test('an announced path may be given as levels of a series that the model has in differences', async () => {
  const levels = createSeries(2).map((_, t, changes) => 50 + changes.slice(0, t + 1).reduce((a, b) => a + b));
  const conditions = [{ series: 'r', measure: 'level', values: [levels[39] + 1, levels[39] + 3] }];
  const { values } = await runAnalysis('scenario', {
    modelText: createModel('e'),
    data: createTestFrame({ p: createSeries(1), r: levels }),
    options: { ...sharedOptions, transforms: { r: 'diff' }, shocks: ['e'], announced: true, conditions },
  });

  expectClose(values.scenario.p, [-2, -2, 0, 0], 1e-8);
});

test('an add-factor leaves an announced path unchanged', async () => {
  const judgements = [
    {
      type: 'add-factor',
      series: 'p',
      period: formatPeriod(data.periods[39] + 2, data.frequency),
      value: 1,
      author: 'A',
      reason: 'B',
    },
  ];
  const conditions = [{ series: 'r', values: [1, 2] }];
  const { values } = await runScenario(createModel('e'), { conditions, announced: true, judgements });

  expectClose(
    [values.scenario.p, values.scenario.r],
    [
      [-2, -1, 0, 0],
      [1, 2, 0, 0],
    ],
    1e-7,
  );
});

test.for([
  [{ shocks: undefined }, /one shock for each/],
  [{ conditions: [{ series: 'r', values: [1], sd: 1 }] }, /without sd/],
  [{ model: { type: 'var' }, shocks: ['r'] }, /type "dsge"/],
] as const)('an announcement with %o is refused', async ([options, message]) => {
  const call = { conditions: [{ series: 'r', values: [1] }], announced: true, ...options };

  expect((await captureFailure(runScenario(createModel('e'), call))).message).toMatch(message);
});

test('conditions that leave most paths without an equilibrium are refused', async () => {
  // r is so persistent that from −20 the bound binds beyond the check ahead. The baseline stays far from it.
  const modelText = `var p r; varexo e u; model; r = 0.999*r(-1) + e; p = 0.5*p(+1) + max(r, -9) + u; end;
    shocks; var e; stderr 1; var u; stderr 1; end; varobs p r;`;
  const failure = await captureFailure(
    runScenario(modelText, { horizon: 1, conditions: [{ series: 'r', values: [-20] }] }),
  );

  expect(failure.message).toMatch(/1,000 of 1,000 simulated paths have a period without an equilibrium/);
});
