import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { formatTable } from '../../../../src-main/presentation/tables.ts';
import { simulateAutoregression } from '../../../calibration/tail-processes.ts';
import { runAnalysis } from '../../../support/analysis.ts';
import { createTestFrame } from '../../../support/frames.ts';

describe('quantile-regression', () => {
  const variables = { response: 'y', predictors: ['x'], process: false };
  const simulateData = (rowCount: number, coefficient: number) => {
    const random = new Random(1);
    const [y, x] = [0, 1].map(() => simulateAutoregression(rowCount, coefficient, () => random.normal()));
    return createTestFrame({ y, x }, '2000-01-01');
  };

  test('has the closed-form standard error on dated Gaussian AR(1) data', async () => {
    const [rowCount, coefficient] = [2400, 0.8];
    const { values } = await runAnalysis('quantile-regression', {
      data: simulateData(rowCount, coefficient),
      options: variables,
    });
    // At the median, signs have the autocorrelation (2/π) arcsin ρʲ, and the variance for independent rows is π/2n.
    let designEffect = 1;
    for (let lag = 1; lag < 100; lag++)
      designEffect += (4 / Math.PI) * coefficient ** lag * Math.asin(coefficient ** lag);
    const expected = Math.sqrt((designEffect * Math.PI) / (2 * rowCount));
    expect(values.intervalKind).toBe('small-sample');
    expect(Math.abs(values.standardErrors.x / expected - 1)).toBeLessThan(0.15);
  });

  test('gives no test for a thin tail, and reports the required sample size', async () => {
    const options = { ...variables, tau: 0.05 };
    const { values, warnings, summary } = await runAnalysis('quantile-regression', {
      data: simulateData(60, 0.3),
      options,
    });
    expect([values.pValues.x, values.intervals.x]).toEqual([null, null]);
    expect(summary).toContain('supports no test');
    expect(warnings.map(({ code }) => code)).not.toContain('not-a-number');
    expect(warnings.find(({ code }) => code === 'few-tail-observations')?.message).toContain('120 observations');
  });

  test('shows a tiny coefficient in every table and sentence', async () => {
    const data = fileURLToPath(new URL('../../../fixtures/risk/tiny-coefficient.csv', import.meta.url));
    const options = { response: 'rate', predictors: ['debt'], sensitivity: true, draws: 50 };
    const { summary, tables: allTables } = await runAnalysis('quantile-regression', { data, options });
    const tables = allTables.filter(({ rows }) => rows.some(([name]) => name === 'debt'));
    expect(tables).toHaveLength(2);
    for (const text of [summary, ...tables.map((table) => JSON.stringify(formatTable(table)))]) {
      expect(text).toContain('2.04e-12');
      expect(text).not.toContain('0.0000000');
    }
  });
});
