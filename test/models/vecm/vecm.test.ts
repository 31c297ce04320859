// Expected numbers: statsmodels' VECM, by test/reference/regression/time-series.py.
import { expect, test } from 'vitest';
import reference from '../../reference/regression/time-series.json' with { type: 'json' };
import { runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';

const data = 'example:us-quarterly';

async function forecastByHorizon(targets: string[], transform: string, model: object) {
  const transforms = Object.fromEntries(targets.map((name) => [name, transform]));
  const options = {
    targets,
    transforms,
    horizons: [1, 2, 3, 4],
    volatility: 'constant',
    models: [{ type: 'vecm', ...model }],
  };
  const { forecasts } = (await runAnalysis('forecast', { data, options })).values;
  return [1, 2, 3, 4].map((step) =>
    targets.map((name) => forecasts.find(({ target, horizon }: any) => target === name && horizon === step).forecast),
  );
}

test.for([
  ['restricted-constant', 2],
  ['constant', 1],
] as const)('forecasts of levels with a %s and rank %i match statsmodels', async ([deterministic, rank]) => {
  const actual = await forecastByHorizon(['GS10', 'GS1', 'TB3MS'], 'level', { lags: 3, rank, deterministic });

  expectClose(actual, reference.vecm[deterministic], 1e-8);
});

test('forecasts of growth rates are the changes of those of the log levels', async () => {
  const actual = await forecastByHorizon(['GDPC1', 'PCECC96'], 'annualised', {
    lags: 2,
    rank: 1,
    deterministic: 'constant',
  });

  expectClose(actual, reference.vecm.growth, 1e-8);
});

test('it races through 2020 with default options, and forecasts better than with 2020 as any other period', async () => {
  const models = [{ type: 'vecm' }, { type: 'vecm', name: 'Plain', volatility: 'constant' }];
  const transforms = { GDPC1: 'annualised', PCECC96: 'annualised' };
  const options = { targets: ['GDPC1', 'PCECC96'], transforms, models, firstOrigin: '2020Q3', horizons: [1] };
  const { scores } = (await runAnalysis('competition', { data, options })).values;
  const getRmse = (name: string) => scores.find(({ model, target }: any) => model === name && target === 'GDPC1').rmse;

  expect(getRmse('vecm')).toBeLessThan(getRmse('Plain'));
});
