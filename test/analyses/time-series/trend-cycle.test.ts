import { expect, test } from 'vitest';
import { computeComponentVariances } from '../../../src-main/econometrics/time-series/components.ts';
import { createGapModel } from '../../../src-main/econometrics/time-series/output-gap.ts';
import { assembleVintages } from '../../../src-main/series/vintage-assembly.ts';
import { captureFailure, getPreset, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { series, statsmodels } from './reference.ts';

const data = createTestFrame({ y: series.level });
const runFilter = (options: object, frame = data) =>
  runAnalysis('trend-cycle', { data: frame, options: { series: 'y', ...options } });
const createNulls = (count: number) => Array<null>(count).fill(null);
const tolerance = { absolute: 1e-8 };

test.each([
  ['hodrick-prescott', statsmodels.hodrickPrescott],
  ['hamilton', [...createNulls(11), ...statsmodels.hamilton]],
  ['baxter-king', [...createNulls(12), ...statsmodels.baxterKing, ...createNulls(12)]],
  ['christiano-fitzgerald', statsmodels.christianoFitzgerald],
])('%s agrees with statsmodels at its defaults', async (method, expected) => {
  const { values, warnings } = await runFilter({ method });
  expectClose(values.cycle, expected, tolerance);
  expect(warnings).toEqual([]);
});

test('the one-sided filter is the last point of the two-sided one on each sample', async () => {
  const { values } = await runFilter({ method: 'one-sided-hodrick-prescott', lambda: 400_000 });
  expectClose(values.cycle.slice(3), statsmodels.oneSided, tolerance);
});

test("a dataset's growth rate becomes 100 × log, and an explicit transformation is used as given", async () => {
  const columns = [
    { name: 'y', values: series.level.map((value) => Math.exp(value / 100)), transform: 'dlog' as const },
  ];
  const byDefault = await runFilter({}, { ...data, columns });
  const explicit = await runFilter({ transforms: { y: 'log' } }, { ...data, columns });

  expectClose(byDefault.values.cycle, statsmodels.hodrickPrescott, tolerance);
  expect(byDefault.summary).toContain('100 × log');
  expectClose(
    explicit.values.cycle,
    statsmodels.hodrickPrescott.map((value: number) => value / 100),
    1e-10,
  );
});

test('missing values at the ends are null, and the default lambda follows the frequency', async () => {
  const monthly = createTestFrame({ y: [NaN, ...series.level, NaN] }, '1990-01');
  expectClose(
    (await runFilter({ lambda: 1600 }, monthly)).values.cycle,
    [null, ...statsmodels.hodrickPrescott, null],
    tolerance,
  );
  expect((await runFilter({}, monthly)).summary).toContain('lambda=129600');
});

test("the gap model's smoother and likelihood agree with statsmodels", () => {
  const { solve, getGap } = createGapModel(
    series.level,
    series.level.map(() => 1),
  );
  const differences = statsmodels.gaps.map((expected: any) => {
    const solution = solve(expected.parameters)!;
    expectClose(getGap(solution), expected.gap, tolerance);
    expectClose(computeComponentVariances(solution, 0), expected.variances, tolerance);
    return solution.logLikelihood - expected.logLikelihood;
  });
  expectClose(differences[0], differences[1], 1e-8);
});

test('a collapse of two quarters goes into the gap and leaves the earlier gap alone', async () => {
  const y = series.level.map((value, t) => value - (t === 130 ? 12 : t === 131 ? 3 : 0));
  const options = { method: 'unobserved-components' };
  const [calm, shocked] = [
    (await runFilter(options)).values,
    (await runFilter(options, createTestFrame({ y }))).values,
  ];

  expectClose(shocked.cycle.slice(0, 125), calm.cycle.slice(0, 125), { absolute: 0.3 });
  expectClose(shocked.cycle[130] - calm.cycle[130], -12, { absolute: 1 });
});

test('the real-time cycle is the last point in each vintage', async () => {
  // Unrevised data, so that the one-sided filter is the expected value.
  const versions = Array.from(data.periods, (period, t) => ({
    date: period + 1,
    periods: data.periods.slice(0, t + 1),
    values: series.level.slice(0, t + 1),
  }));
  const vintages = assembleVintages('y', { data: 'quarterly', vintages: 'quarterly' }, versions);
  const { values } = await runFilter({ lambda: 400_000 }, { ...data, columns: [{ ...data.columns[0], vintages }] });

  expectClose(values.realTimeCycle, [...createNulls(3), ...statsmodels.oneSided], tolerance);
  expect(values.revisions.count).toBe(138);
});

test('the credit gap passes the Basel threshold of 2 points before the financial crisis', async () => {
  const { values } = await runAnalysis('trend-cycle', getPreset('trend-cycle', 'basel-credit-gap'));
  expect(values.cycle[values.periods.indexOf('2007Q2')]).toBeGreaterThan(2);
});

test.each([
  [{}, series.level.with(50, NaN), 'gap-in-series', '1992Q3'],
  [{ method: 'hamilton' }, series.level.slice(0, 15), 'too-few-observations', 'at least 18'],
  [{ method: 'hamilton' }, series.level.map((_, t) => t), 'collinear-regressors', 'lags=4'],
  [{ method: 'baxter-king', minPeriod: 40 }, series.level, 'invalid-option', 'minPeriod=40'],
  [{ method: 'unobserved-components' }, series.level.map((_, t) => t), 'deterministic-series', 'linear trend'],
])('%j names the cause of its failure', async (options, y, code, text) => {
  expect(await captureFailure(runFilter(options, createTestFrame({ y })))).toMatchObject({
    code,
    message: expect.stringContaining(text),
  });
});
