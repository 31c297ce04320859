import { expect, test } from 'vitest';
import { toOriginalUnits, preparePanel } from '../../../src-main/econometrics/factors/panel.ts';
import { at } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { sliceFrame } from '../../../src-main/series/frame.ts';
import { captureFailure } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { reference, createReferenceFrame } from './reference.ts';

const rules = { minCoverage: 0.5 };

test("gaps and ragged edges get the values of NumPy's EM iteration, and the rest stay", () => {
  const { gaps, filled } = reference.em;
  const isGap = (t: number, i: number) => gaps.some(([row, series]) => row === t && series === i);
  const panel = preparePanel(
    createReferenceFrame((value, t, i) => (isGap(t, i) ? NaN : value)),
    rules,
  );
  const completed = toOriginalUnits(panel, panel.x);

  expect(panel).toMatchObject({ filled: gaps.length, filling: { factors: 2, converged: true } });
  // NumPy iterates to the limit; we stop at steps of 1e-5 standard deviations.
  expectClose(
    gaps.map(([t, i]) => at(completed, t, i)),
    filled,
    1e-3,
  );
  expectClose(toKnown(completed.data), toKnown(reference.data.flat()), 1e-12);

  function toKnown(values: ArrayLike<number>) {
    return Array.from(values).filter((_, index) => !isGap(Math.floor(index / 14), index % 14));
  }
});

test('constant, sparse and empty series are dropped by name', () => {
  const frame = createReferenceFrame((value, t, i) => (i === 0 ? 2.5 : i === 1 || (i === 2 && t < 25) ? NaN : value));

  expect(preparePanel(frame, { ...rules, outlierRanges: 10 }).dropped).toEqual([
    { series: 'x1', reason: 'constant' },
    { series: 'x2', reason: 'sparse' },
    { series: 'x3', reason: 'sparse' },
  ]);
});

test('an outlier is treated exactly as a gap, and only when asked', () => {
  const withValue = (odd: number) => createReferenceFrame((value, t, i) => (t === 7 && i === 4 ? odd : value));
  const panel = preparePanel(withValue(1e4), { ...rules, outlierRanges: 10 });
  const holed = preparePanel(withValue(NaN), rules);

  expect(panel.outliers).toMatchObject([{ series: 'x5', row: 7, value: 1e4 }]);
  expectClose(panel.outliers[0].replacement, at(toOriginalUnits(holed, holed.x), 7, 4), 1e-12);
  expect(panel.x).toEqual(holed.x);
  expect(preparePanel(withValue(1e4), rules).outliers).toEqual([]);
});

test('the moves of a series that seldom moves are not outliers', () => {
  const frame = createReferenceFrame((value, t, i) => (i > 0 ? value : t % 10 === 0 ? 0.25 : 0));
  expect(preparePanel(frame, { ...rules, outlierRanges: 10 })).toMatchObject({ outliers: [], dropped: [] });
});

test('too few periods, too few series and copies of one series are rejected', async () => {
  const captureErrorCode = async (frame = createReferenceFrame()) =>
    (await captureFailure(() => preparePanel(frame, rules))).code;

  expect(await captureErrorCode(sliceFrame(createReferenceFrame(), 0, 9))).toBe('too-few-observations');
  expect(await captureErrorCode(createReferenceFrame((value, _, i) => (i === 0 ? value : 1)))).toBe('too-few-series');
  expect(await captureErrorCode(createReferenceFrame((_, t, i) => (i + 1) * Math.sin(t)))).toBe('too-few-series');
});
