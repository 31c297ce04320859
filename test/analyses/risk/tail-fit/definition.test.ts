import { describe, expect, test } from 'vitest';
import { peer } from '../../../econometrics/risk/extreme-designs.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { listEstimates, losses, infiniteMeanLosses, runOnLosses, simulateSample } from '../loss-samples.ts';
import { getWarningCodes } from '../samples.ts';

describe('tail-fit', () => {
  const fit = runOnLosses('tail-fit');

  test.for([1, 1e-4, 1e9])('agrees with evd in units of %d', async (unit) => {
    const { values } = await fit(
      losses.map((x) => x * unit),
      { exceedances: 80, tails: [0.01, 0.005] },
    );
    const actual = [...listEstimates(values.risks[0].pareto), values.risks[1].weissman.valueAtRisk.estimate];
    expectClose(
      actual.map((value) => value / unit),
      [peer.risk, peer.hill[1]],
      1e-5,
    );
  });

  test('gives no shortfall for a tail without a mean', async () => {
    const result = await fit(infiniteMeanLosses);
    const { pareto, weissman, empirical } = result.values.risks[0];
    expect(listEstimates([pareto.shortfall, weissman.shortfall, empirical.shortfall])).toEqual([null, null, null]);
    expect(getWarningCodes(result)).toContain('tail-too-heavy');
    expect(getWarningCodes(result)).not.toContain('not-a-number');
  });

  test.for([
    ['no-power-law', simulateSample(3000, (random) => random.normal()), {}],
    ['bounded-tail', losses.map((x) => Math.min(x, 4)), { exceedances: 80 }],
    ['tail-below-threshold', losses, { tails: [0.2] }],
    ['threshold-not-positive', losses.map((x) => x - 3), {}],
    ['volatility-clustering', losses.map((x, t) => (t < 400 ? x : 5 * x)), {}],
  ] as const)('warns of %s', async ([code, sample, options]) => {
    const found = getWarningCodes(await fit(sample, options));
    expect(found).toContain(code);
    expect(found).not.toContain('not-a-number');
  });

  test('equal changes of a quoted yield are equal losses', async () => {
    const options = { series: 'DGS10', holds: 'levels', position: 'short', from: 8000, draws: 50 };
    const count = async (threshold: number) =>
      (await runAnalysis('tail-fit', { data: 'example:us-treasury-daily', options: { ...options, threshold } })).values
        .exceedances;
    expect(await count(0.1)).toBe(await count(0.105));
  });

  test('explains an unbounded limit even if the interval of the shape ends below 1', async () => {
    const options = { series: 'DGS10', holds: 'levels', position: 'short' };
    const result = await runAnalysis('tail-fit', { data: 'example:us-treasury-daily', options });
    expect(result.values.risks[0].pareto.shortfall.upper).toBeNull();
    expect(result.tables[0].note).toContain('it is unbounded');
  });

  test.for([
    ['too-few-exceedances', losses, { threshold: 8 }],
    ['too-many-exceedances', losses, { exceedances: 800 }],
    ['conflicting-options', losses, { threshold: 1, exceedances: 50 }],
    ['too-few-observations', losses.slice(0, 60), {}],
    ['block-too-long', losses, { blockLength: 400 }],
  ] as const)('fails with %s', async ([code, sample, options]) => {
    expect(await captureFailure(fit(sample, options))).toMatchObject({ code });
  });
});
