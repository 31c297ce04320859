/** Stale prices and mismatched units, in every analysis that they can reach. */
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { createTestFrame } from '../../support/frames.ts';
import { calls, returns, runRiskAnalysis, type RiskAnalysis } from './samples.ts';

const getFixturePath = (name: string) => fileURLToPath(new URL(`../../fixtures/risk/${name}`, import.meta.url));
const analysesOfReturns = (Object.keys(calls) as RiskAnalysis[]).filter((id) => id !== 'risk-by-class');

test.for([
  ['caviar', {}],
  ['simultaneous-bands', {}],
  ['garch', { variance: 'egarch', errors: 't' }],
] as const)('%s names the 375 stale days of a file', async ([id, options]) => {
  const call = { data: getFixturePath('stale-375-days.csv'), options: { series: 'system', ...options } };
  const failure = await captureFailure(runAnalysis(id, call));
  expect(failure.code).toBe('stale-prices');
  expect(failure.message).toContain('system are stale: its return is 0 in 375 consecutive periods');
});

test.for(analysesOfReturns)('%s rejects prices that are stale at the end of the sample', async (id) => {
  expect(await captureFailure(runRiskAnalysis(id, returns.slice().fill(0, -25)))).toMatchObject({
    code: 'stale-prices',
  });
});

test.for(['garch', 'var-encompassing'] as const)('%s warns of a short stale run, with its periods', async (id) => {
  const { warnings } = await runRiskAnalysis(id, returns.slice().fill(0, 300, 312));
  expect(warnings.find(({ code }) => code === 'stale-prices')?.message).toContain(
    '12 consecutive periods, from 301 to 312',
  );
});

test('a backtest ignores stale prices before its first window', async () => {
  const { warnings } = await runRiskAnalysis('risk-backtest', returns.slice().fill(0, 0, 100), { from: 400 });
  expect(warnings.map(({ code }) => code)).not.toContain('stale-prices');
});

test('har-shortfall names stale prices, and a volatility in decimals beside returns in per cent', async () => {
  const options = { returns: 'return', volatility: 'volatility' };
  const mismatch = await captureFailure(
    runAnalysis('har-shortfall', { data: getFixturePath('har-decimal-volatility.csv'), options }),
  );
  expect(mismatch).toMatchObject({ code: 'units-mismatch', place: { option: 'volatility' } });
  const data = createTestFrame(
    { return: returns.slice().fill(0, -25), volatility: returns.map((value) => 1 + Math.abs(value)) },
    null,
  );
  expect(await captureFailure(runAnalysis('har-shortfall', { data, options }))).toMatchObject({ code: 'stale-prices' });
});

test.for(['risk-backtest', 'var-encompassing', 'shortfall-encompassing'] as const)(
  '%s rejects forecasts in per cent beside returns in decimals',
  async (id) => {
    expect(
      await captureFailure(
        runRiskAnalysis(
          id,
          returns.map((value) => value / 100),
        ),
      ),
    ).toMatchObject({ code: 'units-mismatch' });
  },
);
