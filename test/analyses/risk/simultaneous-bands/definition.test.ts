import { expect, test } from 'vitest';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { index } from '../panel-samples.ts';
import { getWarningCodes } from '../samples.ts';

const runBands = (columns: Record<string, ArrayLike<number>>, options: object = {}) =>
  runAnalysis('simultaneous-bands', { data: createTestFrame(columns, null), options: { series: 'index', ...options } });
const ones = new Float64Array(1001).fill(1);
const runWithUserFilter = (returns: Float64Array, options: object = {}) =>
  runBands({ index: [...returns, NaN], ones }, { volatilitySeries: 'ones', ...options });

test("the bands include the volatility's error unless asked not to, and rescale with the returns", async () => {
  const [original, small] = [await runBands({ index }), await runBands({ index: index.map((value) => value / 100) })];
  const published = await runBands({ index }, { inference: 'published' });
  expect(getWarningCodes(original)).not.toContain('bands-under-cover');
  expect(getWarningCodes(published)).toContain('bands-under-cover');
  for (const [i, { side, criticalValue }] of original.values.bands.entries()) {
    expect(Math.sign(criticalValue - published.values.bands[i].criticalValue)).toBe(side === 'ratio' ? 0 : 1);
  }
  expect(original.values.heavierSide).toEqual({ valueAtRisk: 'neither', shortfall: 'neither' });
  expectClose(
    small.values.bands.map(({ side, upper }) => upper.map((value) => (side === 'ratio' ? value : 100 * value))),
    original.values.bands.map(({ upper }) => upper),
    1e-5,
  );
});

test('losses three times the gains make the downside heavier, and the upside for a short position', async () => {
  const skewed = index.map((value) => (value < 0 ? 3 * value : value));
  expect((await runWithUserFilter(skewed)).values.heavierSide.valueAtRisk).toBe('downside');
  expect((await runWithUserFilter(skewed, { position: 'short' })).values.heavierSide.valueAtRisk).toBe('upside');
});

test('a tail too heavy for a shortfall gets a message and no shortfall', async () => {
  const result = await runWithUserFilter(
    index.map((value) => (value < 0 ? value ** 5 : value)),
    { downsideCount: 60 },
  );
  expect(getWarningCodes(result)).toContain('tail-too-heavy');
  expect(result.values.bands.filter(({ measure }) => measure === 'shortfall')).toMatchObject([{ side: 'upside' }]);
});

test.for([
  ['invalid-option', { lowestTail: 0.02 }, index],
  ['too-few-exceedances', { highestTail: 0.09 }, index],
  ['threshold-not-positive', { upsideCount: 900 }, index],
  ['risk-not-positive', {}, index.map((value) => value + 50)],
  ['missing-forecast', { volatilitySeries: 'ones' }, index],
] as const)('the bands fail with %s', async ([code, options, returns]) => {
  expect(await captureFailure(runBands({ index: returns, ones: ones.slice(1) }, options))).toMatchObject({ code });
});
