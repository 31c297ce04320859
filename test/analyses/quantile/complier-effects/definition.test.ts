import { describe, expect, test } from 'vitest';
import { normalLogDensity, normalQuantile } from '../../../../src-main/numerics/distributions/distributions.ts';
import { buildJtpaCall } from '../../../econometrics/quantile/structured/jtpa.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { hasShared } from '../../../support/shared.ts';
import { listWarningCodes, loadPresetVariants, type Changes } from '../preset-variants.ts';

describe('complier-effects', async () => {
  const { run, column } = await loadPresetVariants('complier-effects', { draws: 0, levels: [0.25] });

  test('its interval holds the effect that the example was simulated with, in any units and for either tail', async () => {
    const plain = (await run({ draws: 40 })).values.effects[0].shortfall;
    const truth = 4 + (2 * Math.exp(normalLogDensity(normalQuantile(0.25)))) / 0.25;
    expect(plain.lower).toBeLessThan(truth);
    expect(plain.upper).toBeGreaterThan(truth);
    const changes: Changes = { sales_growth: (v) => 50 - 1000 * v, leverage: (v) => v / 100 + 7 };
    const { estimate, standardError } = (await run({ draws: 40, tail: 'upper' }, changes)).values.effects[0].shortfall;
    expectClose([-estimate / 1000, standardError / 1000], [plain.estimate, plain.standardError], 1e-6);
  });

  test.skipIf(!hasShared)('matches the JTPA estimates for men of Wei, Tan and He, Table 4', async () => {
    const { values } = await runAnalysis('complier-effects', await buildJtpaCall('men', { inference: 'analytic' }));
    const computeErrors = (rows: any[], published: number[]) =>
      rows
        .flatMap((effect) => [effect.quantile, effect.shortfall])
        .map(({ estimate }, k) => Math.abs(estimate - published[k]));
    expect(Math.max(...computeErrors(values.asTreated, [2510, 1502, 4420, 2984]))).toBeLessThan(2);
    expect(Math.max(...computeErrors(values.effects, [755, 383, 1663, 921]))).toBeLessThan(50);
    expect(values.compliance.compliers).toBeCloseTo(0.61, 2);
  });

  test('gives the mean effect alone', async () => {
    const result = await run({ levels: [1], fullCoefficients: true });
    expect(result.values.effects[0].quantile).toBeNull();
    expect(listWarningCodes(result)).not.toContain('not-a-number');
  });

  test.for<[string, object, Changes]>([
    ['weak-instrument', {}, { offered: (v, i) => (i < 100 ? v : i % 2) }],
    ['empty-tail', {}, { sales_growth: (v) => Math.max(v, 9) }],
    ['thin-tail', { levels: [0.02] }, {}],
    [
      'clipped-tail',
      { levels: [0.1] },
      {
        sales_growth: (v, i) =>
          v - 30 * Number(column('guaranteed')[i] === 1 && (column('offered')[i] === 0 || i % 7 === 0)),
      },
    ],
  ])('warns: %s', async ([code, options, changes]) =>
    expect(listWarningCodes(await run(options, changes))).toContain(code),
  );

  const offeredExporters: Changes = { offered: (v, i) => Math.max(v, column('exporter')[i]) };
  test.for<[string, object, Changes]>([
    ['no-compliers', {}, { offered: (v) => 1 - v }],
    ['empty-arm', {}, { offered: () => 1 }],
    ['not-binary', {}, { guaranteed: (v) => 2 * v }],
    ['no-overlap', {}, offeredExporters],
    ['separation', { weightMethod: 'series' }, offeredExporters],
    ['empty-tail', { levels: [0.001] }, {}],
    ['no-analytic-variance', { inference: 'analytic' }, {}],
  ])('fails with %s', async ([code, options, changes]) => {
    expect(await captureFailure(run(options, changes))).toMatchObject({ fault: 'input', code });
  });
});
