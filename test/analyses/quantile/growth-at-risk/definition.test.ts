import { describe, expect, test } from 'vitest';
import { loadExampleDataset } from '../../../../src-main/application/import/examples.ts';
import type { Frame } from '../../../../src-main/contract/data.ts';
import { normalQuantile } from '../../../../src-main/numerics/distributions/distributions.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { parsePeriod } from '../../../../src-main/series/calendar.ts';
import { findColumn } from '../../../../src-main/series/frame.ts';
import { getPreset, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';

describe('growth-at-risk', () => {
  test('recovers the quantile and shortfall of a known process', async () => {
    const random = new Random(2);
    const stress = new Float64Array(3000).map(() => random.uniform()).with(2999, 0.8);
    const growth = stress.map((_, t) => 2 - (stress[t - 1] ?? 0) + (0.5 + (stress[t - 1] ?? 0)) * random.normal());
    const options = { target: 'growth', predictors: ['stress'], lags: 0, horizons: [1], tau: 0.1 };
    const [outlook] = (
      await runAnalysis('growth-at-risk', { data: createTestFrame({ growth, stress }, null), options })
    ).values.outlook;
    // About three standard errors.
    expectClose(
      [outlook.growthAtRisk, outlook.expectedShortfall],
      [1.2 + 1.3 * normalQuantile(0.1), 1.2 - 1.3 * 1.755],
      0.17,
    );
    expect(outlook.probabilityBelow).toBeCloseTo(0.178, 1);
  });

  test('never lets quantiles cross, or the shortfall exceed its quantile', async () => {
    const { outputs } = await runAnalysis('growth-at-risk', getPreset('growth-at-risk', 'factors'));
    const names = ['shortfall', 'quantile_5', 'quantile_25', 'quantile_50', 'quantile_75', 'quantile_95'];
    const columns = names.map((name) => findColumn(outputs.predictions, `${name}_h8`).values.slice(1));
    expect(columns.slice(1).every((column, i) => column.every((value, t) => value >= columns[i][t]))).toBe(true);
  });

  test('as a competition model, gives a forecast that does not depend on data after the origin', async () => {
    const { frame } = await loadExampleDataset('example:sw-observables');
    const origin = '1994Q4';
    const last = parsePeriod(origin, 'quarterly');
    const perturbFuture = (value: number, t: number) => (frame.periods[t] > last ? 30 * value + t : value);
    const other = {
      ...frame,
      columns: frame.columns.map((column) => ({ ...column, values: column.values.map(perturbFuture) })),
    };
    const getPredictions = async (data: Frame) => {
      const models = [{ type: 'growth-at-risk', predictors: ['robs'], factors: 1 }];
      const options = { targets: ['dy'], models, horizons: [1, 4], firstOrigin: origin, lastOrigin: origin };
      return ((await runAnalysis('competition', { data, options })).outputs.forecasts.record as any).models[0]
        .predictions;
    };
    const before = await getPredictions(frame);
    expect(before[0][1][0].distribution.kind).toBe('normal-mixture');
    expect(await getPredictions(other)).toEqual(before);
  });
});
