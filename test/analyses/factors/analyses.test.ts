import { expect, test } from 'vitest';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range } from '../../../src-main/numerics/statistics.ts';
import { reference, createReferenceFrame } from '../../econometrics/factors/reference.ts';
import { captureFailure, getPreset, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { hasShared, getSharedPath } from '../../support/shared.ts';

const data = createReferenceFrame();
const listCodes = ({ warnings }: { warnings: readonly { code: string }[] }) => warnings.map(({ code }) => code);

test('principal-components reports the shares and common components of statsmodels', async () => {
  const { values, outputs } = await runAnalysis('principal-components', { data, options: { factors: 3 } });

  expectClose(values.varianceShares.slice(0, 6), reference.long.shares, 1e-10);
  expectClose(
    outputs.common.columns[1].values,
    reference.long.common.map((row) => row[1]),
    1e-10,
  );
  expectClose(mean(values.series.map((each: any) => each.commonShare)), values.commonShare, 1e-12);
  expect(outputs.factors.columns.map(({ name }) => name)).toEqual(['factor1', 'factor2', 'factor3']);
});

test('gdfm reports the shares and both common components of NumPy', async () => {
  const { values, outputs } = await runAnalysis('gdfm', { data, options: { factors: 3, dynamicFactors: 2 } });

  expectClose(values.varianceShares, reference.dynamicShares.slice(0, 10), 1e-10);
  expectClose(
    values.series.map((each: any) => each.commonShare),
    reference.commonShares,
    1e-10,
  );
  expectClose(outputs.common.columns[0].values, reference.oneSided, 1e-10);
  expectClose(outputs['two-sided-common'].columns[0].values, reference.twoSided, 1e-10);
});

test('one seed gives the same counts in every analysis', async () => {
  const call = { data: 'example:us-quarterly', options: { from: '1985Q1', to: '2004Q4' }, seed: 7 };
  const { values: counts } = await runAnalysis('factor-count', { ...call, options: { ...call.options, shuffles: 1 } });
  const { values: model } = await runAnalysis('gdfm', call);

  expect(model.dynamicFactors).toBe(counts.hallinLiska.count);
  expect(model.factors).toBe(Math.max(counts.abc.count, counts.hallinLiska.count));
});

test('independent series have no factor and no stable interval, and the result says so', async () => {
  const random = new Random(5);
  const noise = createTestFrame(Object.fromEntries(range(1, 60).map((i) => [`x${i}`, random.normals(100)])));
  const result = await runAnalysis('factor-count', { data: noise, options: { shuffles: 1 } });

  expect(result.values).toMatchObject({ ic2: { count: 0 }, abc: { count: null }, hallinLiska: { count: null } });
  expect(listCodes(result)).toEqual(['no-stable-static-count', 'no-stable-dynamic-count']);
  expect(listCodes(await runAnalysis('principal-components', { data: noise }))).toEqual(['no-factors']);
});

test('a sample that 2020 dominates is flagged if scaling is off, and the example is not', async () => {
  const preset = getPreset('principal-components');
  const { warnings } = await runAnalysis('principal-components', {
    data: preset.data,
    options: { volatility: 'constant' },
  });

  expect(warnings.find(({ code }) => code === 'dominant-period')?.message).toMatch(/^2020Q2 alone/);
  expect(listCodes(await runAnalysis('principal-components', preset))).toEqual([]);
});

test.for(['principal-components', 'gdfm', 'factor-count'])('%s adapts to a small panel, or rejects it', async (id) => {
  const series = ['x1', 'x2', 'x3'];

  expect(listCodes(await runAnalysis(id, { data, options: { series } }))).toContain('small-panel');
  expect(await captureFailure(runAnalysis(id, { data, options: { series, maxFactors: 3 } }))).toMatchObject({
    code: 'too-many-factors',
    remedy: 'Ask for at most 2, or add series.',
    place: { option: 'maxFactors' },
  });
});

test.skipIf(!hasShared)('FRED-QD, with its ragged starts and ends, is screened and filled', async () => {
  const call = { data: getSharedPath('data/public/fred-md-qd/FRED-QD.csv'), options: { outliers: 'replace' } };
  const result = await runAnalysis('gdfm', { ...call, options: { ...call.options, dynamicFactors: 3 } });
  const { series, dropped, outliers } = result.values.panel;

  expect(series.length + dropped.length).toBe(245);
  expect(outliers).toContainEqual(expect.objectContaining({ series: 'GDPC1', period: '2020Q2' }));
  expect(listCodes(result)).toEqual(['sparse-series-dropped', 'outliers-replaced']);
  expect(result.outputs.common.columns.every(({ values }) => values.every(Number.isFinite))).toBe(true);
});
