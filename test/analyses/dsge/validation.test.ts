import { expect, test } from 'vitest';
import { captureFailure, runAnalysis, type TestCall } from '../../support/analysis.ts';
import { createTestFrame } from '../../support/frames.ts';
import { autoregression, createAutoregressionDraws, localLevel, outputAndRate } from './models.ts';

const data = createTestFrame({ y: [1, 3, 0, 4], r: [0, 1, -1, 0] });
const runWithDraws = (draws: ReturnType<typeof createTestFrame>) => ({
  datasets: { draws },
  options: { draws: 'draws' },
});
const runScenario = (...conditions: object[]) => ({ modelText: outputAndRate, options: { horizon: 2, conditions } });
const rate = { variable: 'r', values: [1], shock: 'm' };

const cases: [analysis: string, call: TestCall, code: string, words: string][] = [
  ['history', runWithDraws(createTestFrame({ rho: [0.5] }, null)), 'draws-do-not-fit', 'no column for stderr e'],
  [
    'history',
    runWithDraws(createTestFrame({ rho: [0.5], 'stderr e': [1], phi: [1] }, null)),
    'draws-do-not-fit',
    'a column for phi',
  ],
  ['forecast', runWithDraws(createAutoregressionDraws([0.5, NaN])), 'draws-do-not-fit', 'In row 2'],
  ['forecast', runWithDraws(createAutoregressionDraws([0.5, 1.5])), 'draws-do-not-fit', 'no stable solution'],
  [
    'forecast',
    { ...runWithDraws(createAutoregressionDraws([0.5])), modelText: outputAndRate },
    'draws-do-not-fit',
    'no estimated parameters',
  ],
  ['history', { options: { groups: { a: ['e'], b: ['e'] } } }, 'bad-groups', 'two groups'],
  ['history', { options: { groups: { a: ['f'] } } }, 'no-such-shock', '"f"'],
  ['history', { options: { outputGap: { variable: 'y', less: 'z' } } }, 'no-such-variable', '"z"'],
  ['history', { modelText: localLevel, options: { variables: ['y', 'p'] } }, 'level-not-identified', 'level of p:'],
  ['history', { modelText: localLevel.replace(', diffuse_filter', '') }, 'unit-root', 'unit root'],
  ['history', { modelText: outputAndRate.replace('var m = 0.25;', '') }, 'stochastic-singularity', 'exactly'],
  ['history', { modelText: `${autoregression} estimation(prefilter=1);` }, 'prefilter-with-constants', 'demeans'],
  ['forecast', runScenario({ ...rate, values: [1, 1, 1] }), 'bad-conditions', 'runs to horizon 3'],
  ['forecast', runScenario(rate, { variable: 'y', values: [0] }), 'bad-conditions', 'others do not'],
  ['forecast', runScenario(rate, { ...rate, variable: 'y' }), 'bad-conditions', '"m" at horizon 1'],
  [
    'forecast',
    { options: { conditions: [{ variable: 'w', values: [1], shock: 'e' }] } },
    'unreachable-conditions',
    'cannot',
  ],
  [
    'forecast',
    {
      options: {
        conditions: [
          { variable: 'y', values: [1] },
          { variable: 'w', start: 2, values: [2] },
        ],
      },
    },
    'unreachable-conditions',
    'cannot',
  ],
  ['news', { options: { previousTo: '1990Q1' } }, 'bad-comparison', 'must end within'],
  [
    'news',
    { datasets: { old: createTestFrame({ y: [1, 2] }, '1980') }, options: { previousData: 'old' } },
    'bad-comparison',
    'annual',
  ],
  [
    'news',
    { datasets: { old: createAutoregressionDraws([0.5]) }, options: { previousDraws: 'old' } },
    'bad-comparison',
    'is set, but draws is not',
  ],
];

test.for(cases)('dsge-%s refuses case %#', async ([analysis, call, code, messageFragment]) => {
  const failure = await captureFailure(runAnalysis(`dsge-${analysis}`, { modelText: autoregression, data, ...call }));
  expect(failure).toMatchObject({ code, message: expect.stringContaining(messageFragment) });
});
