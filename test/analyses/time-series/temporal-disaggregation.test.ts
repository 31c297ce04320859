import { expect, test } from 'vitest';
import { mean, range, sum } from '../../../src-main/numerics/statistics.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { gretl, series } from './reference.ts';

const aggregators = { sum, mean, last: (values: ArrayLike<number>) => values[3] };
const aggregate = (values: Float64Array, aggregation: keyof typeof aggregators) =>
  range(0, 33).map((year) => aggregators[aggregation](values.slice(4 * year, 4 * year + 4)));

function runDisaggregation(aggregation: keyof typeof aggregators, options: object, x = series.indicator) {
  const data = [
    createTestFrame({ y: aggregate(series.related, aggregation) }, '1980'),
    createTestFrame({ x, copy: x }),
  ];
  return runAnalysis('temporal-disaggregation', {
    data,
    options: { series: 'y', indicators: ['x'], aggregation, ...options },
  });
}

test.each([
  ['chowLin', 'sum', { rho: 0.7 }, 1e-8],
  ['chowLinLast', 'last', { rho: 0.7 }, 1e-8],
  // Both programs find ρ numerically.
  ['chowLinEstimated', 'mean', {}, 1e-3],
  ['denton', 'sum', { method: 'denton' }, 1e-8],
  ['additiveDenton', 'sum', { method: 'additive-denton' }, 1e-8],
] as const)(
  "%s agrees with gretl's tdisagg, and reproduces the totals",
  async (name, aggregation, options, absolute) => {
    const { values } = await runDisaggregation(aggregation, options);

    // gretl extrapolates whole years only.
    expectClose(values.disaggregated.slice(0, 140), gretl[name], { absolute });
    expectClose(aggregate(values.disaggregated, aggregation), aggregate(series.related, aggregation), 1e-12);
    expect(values.extrapolatedCount).toBe(5);
  },
);

test('without an indicator, end-of-year stocks are joined by straight lines', async () => {
  const data = createTestFrame({ y: [4, 8, 16] }, '2000');
  const { values } = await runAnalysis('temporal-disaggregation', {
    data,
    options: { series: 'y', aggregation: 'last' },
  });
  expectClose(values.disaggregated, [4, 4, 4, 4, 5, 6, 7, 8, 10, 12, 14, 16], 1e-12);
});

test('an indicator that starts late shortens the sample, with a warning', async () => {
  const { values, warnings } = await runDisaggregation('mean', {}, series.indicator.slice().fill(NaN, 0, 5));
  expect([values.periods[0], warnings[0].code]).toEqual(['1982Q1', 'rows-dropped']);
});

test.each([
  [{ indicators: ['x', 'copy'] }, series.indicator, 'collinear-regressors'],
  [{}, series.indicator.with(20, NaN), 'gap-in-series'],
  [{ to: 1982 }, series.indicator, 'too-few-observations'],
  [{ method: 'denton' }, series.indicator.with(20, -1), 'invalid-option'],
  [{ series: 'copy' }, series.indicator, 'cannot-convert'],
])('%j gets its cause', async (options, x, code) => {
  expect((await captureFailure(runDisaggregation('mean', options, x))).code).toBe(code);
});
