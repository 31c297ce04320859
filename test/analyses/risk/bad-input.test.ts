/** Each kind of bad input, in every risk analysis that it can reach. */
import { expect, test } from 'vitest';
import { captureFailure } from '../../support/analysis.ts';
import { getWarningCodes, calls, noise, returns, runRiskAnalysis, type RiskAnalysis } from './samples.ts';

const onSeries = (Object.keys(calls) as RiskAnalysis[]).filter((id) => id !== 'risk-by-class');

let price = 500;
const prices = returns.map((value) => (price += value));
/** Losses of Student's t with four degrees of freedom, to the eighth power: a tail index of 2. */
const infiniteMeanReturns = returns.map((value) => (value < -2 ? -2 * (value / 2) ** 8 : value));

test.for(onSeries)('%s rejects prices given as returns', async (id) => {
  expect(await captureFailure(runRiskAnalysis(id, prices))).toMatchObject({ code: 'prices-as-returns' });
});

test.for(['garch', 'tail-fit'] as const)('%s warns about returns given as levels', async (id) => {
  expect(getWarningCodes(await runRiskAnalysis(id, returns, { holds: 'levels' }))).toContain('returns-as-levels');
  expect(getWarningCodes(await runRiskAnalysis(id, prices, { holds: 'levels' }))).not.toContain('returns-as-levels');
});

test('tail-fit warns about a change over a long gap', async () => {
  expect(
    getWarningCodes(await runRiskAnalysis('tail-fit', prices.slice().fill(NaN, 300, 340), { holds: 'prices' })),
  ).toContain('long-gap');
});

test.for([
  ['caviar', { tail: 0.001 }],
  ['risk-backtest', { tail: 0.001 }],
  ['var-encompassing', { tail: 0.01 }],
  ['shortfall-encompassing', { tail: 0.01 }],
  ['tail-fit', { exceedances: 10 }],
  ['extreme-expectiles', { exceedances: 10 }],
  ['risk-by-class', { share: 0.01 }],
] as const)('%s rejects too few exceedances', async ([id, options]) => {
  expect(await captureFailure(runRiskAnalysis(id, returns, options))).toMatchObject({ code: 'too-few-exceedances' });
});

test.for([
  ['garch', 'few-exceedances', { tail: 0.001 }],
  ['risk-backtest', 'few-exceedances', { tail: 0.005 }],
  ['risk-backtest', 'few-window-exceedances', { tail: 0.015 }],
  ['covar', 'few-tail-losses', { indexCount: 12 }],
  ['covar-backtest', 'few-exceedances', {}],
  ['covar-backtest', 'no-exceedances', { distress: 0.02, tail: 0.002 }],
  ['simultaneous-bands', 'few-exceedances', { downsideCount: 6 }],
] as const)('%s warns of %s', async ([id, code, options]) => {
  expect(getWarningCodes(await runRiskAnalysis(id, returns, options))).toContain(code);
});

test.for([
  ['garch', (values: any) => values.shortfall],
  ['caviar', (values: any) => values.shortfall],
  ['risk-backtest', (values: any) => values.best ?? values.models[0].score ?? values.models[0].lossRatio],
  ['tail-fit', (values: any) => values.risks[0].pareto.shortfall.estimate],
  ['risk-by-class', (values: any) => values.classes[0].shortfall.estimate],
  [
    'simultaneous-bands',
    (values: any) => values.bands.find((band: any) => band.measure === 'shortfall' && band.side !== 'upside') ?? null,
  ],
] as const)('%s gives no shortfall for a tail without a mean', async ([id, getShortfall]) => {
  const result = await runRiskAnalysis(id, infiniteMeanReturns);
  expect(getWarningCodes(result)).toContain('tail-too-heavy');
  expect(getWarningCodes(result)).not.toContain('not-a-number');
  expect(getShortfall(result.values)).toBeNull();
  expect(result.summary).toContain('too heavy for an expected shortfall');
  expect(getWarningCodes(await runRiskAnalysis(id, returns))).not.toContain('tail-too-heavy');
});

test.for(['shortfall-encompassing', 'extreme-expectiles'] as const)('%s rejects a tail without a mean', async (id) => {
  expect(await captureFailure(runRiskAnalysis(id, infiniteMeanReturns))).toMatchObject({ code: 'tail-too-heavy' });
});

test.for(['covar', 'covar-backtest'] as const)('%s rejects a pair without tail dependence', async (id) => {
  expect(await captureFailure(runRiskAnalysis(id, returns, {}, { bank: noise }))).toMatchObject({
    code: 'no-tail-dependence',
  });
});

test('a threshold given as a negative return is rejected', async () => {
  const failure = await captureFailure(runRiskAnalysis('tail-fit', returns, { threshold: -2, showLosses: 'negative' }));
  expect(failure).toMatchObject({ code: 'too-many-exceedances', place: { option: 'threshold' } });
});
