import { expect, test } from 'vitest';
import { computeConfidenceSet } from '../../../../src-main/econometrics/evaluation/confidence-set/confidence-set.ts';
import {
  computeRegulatoryShortfall,
  computeFisslerZiegelLoss,
  findStressWindowStart,
} from '../../../../src-main/econometrics/evaluation/confidence-set/stress.ts';
import { resampleRows } from '../../../../src-main/econometrics/regression/bootstrap.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, range } from '../../../../src-main/numerics/statistics.ts';
import { simulateMeanSetSize, simulateTwoMethodRates } from '../../../replication/bauer-kazak-designs.ts';
import { expectClose } from '../../../support/close.ts';

const source = new Random(3);
const losses = [0, 0.1, 0.5, 0.3, 0.9].map((shift, i) =>
  source.normals(62).map((shock) => shift + shock * (1 + i / 4)),
);
const settings = { statistic: 'max', blockLength: 4, draws: 400 } as const;

/** A literal implementation of Appendix A.2, on resampled rows. */
function computeReferenceSet(statistic: 'max' | 'range') {
  const random = new Random(1);
  const samples = range(1, 400).map(() => [...resampleRows(62, { scheme: 'circular', length: 4 }, random)]);
  const studentise = (gap: (t: number) => number) => {
    const centre = mean(range(0, 61).map(gap));
    const draws = samples.map((rows) => mean(rows.map(gap)) - centre);
    const sd = Math.sqrt(mean(draws.map((draw) => draw ** 2)));
    return { t: centre / sd, draws: draws.map((draw) => draw / sd) };
  };
  const pValues = losses.map(() => 1);
  for (let left = range(0, 4), largest = 0; left.length > 1;) {
    const tests = left.flatMap((i) =>
      (statistic === 'max' ? [left] : left.filter((j) => j !== i).map((j) => [j])).map((rivals) => ({
        i,
        ...studentise((t) => losses[i][t] - mean(rivals.map((j) => losses[j][t]))),
      })),
    );
    const worst = tests.reduce((a, b) => (b.t > a.t ? b : a));
    const above = samples.filter((_, b) => tests.some(({ draws }) => draws[b] >= worst.t)).length;
    pValues[worst.i] = largest = Math.max(largest, (above + 1) / 401);
    left = left.filter((i) => i !== worst.i);
  }
  return pValues;
}

test.for(['max', 'range'] as const)('the %s statistic agrees with the bootstrap done step by step', (statistic) => {
  expectClose(
    computeConfidenceSet(losses, { ...settings, statistic }, new Random(1)).pValues,
    computeReferenceSet(statistic),
    1e-12,
  );
});

test('p-values are invariant to units and to a duplicate method', () => {
  const { pValues } = computeConfidenceSet(losses, settings, new Random(1));
  const changed = [...losses, losses[2]].map((values) => values.map((value) => value * 1e-9));
  expect(computeConfidenceSet(changed, settings, new Random(1)).pValues).toEqual([...pValues, pValues[2]]);
});

test('a method that is always worse by the same amount is removed', () => {
  expect(
    computeConfidenceSet([losses[0].map((loss) => loss + 0.1), losses[0]], settings, new Random(1)).pValues,
  ).toEqual([1 / 401, 1]);
});

test("the paper's Table 1 and the size of the set hold on a few draws", () => {
  const { first, wald } = simulateTwoMethodRates(0.5, -0.3, 0, 600);
  expectClose([first, wald], [0.657, 0.55], 0.06);
  expect(Math.abs(simulateMeanSetSize(150, 0.3, 60) - 8.28)).toBeLessThan(0.7);
});

test('the joint loss is least at the true value at risk and shortfall', () => {
  // Uniform on (−10, 0): the 10% quantile is −9, and the mean below it −9.5.
  const computeExpectedLoss = (valueAtRisk: number, shortfall: number) =>
    mean(range(0, 999).map((i) => computeFisslerZiegelLoss(-(i + 0.5) / 100, valueAtRisk, shortfall, 0.1)));
  for (const [a, b] of [
    [-9.2, -9.5],
    [-8.8, -9.5],
    [-9, -9.7],
    [-9, -9.3],
  ])
    expect(computeExpectedLoss(a, b)).toBeGreaterThan(computeExpectedLoss(-9, -9.5));
  expect(computeFisslerZiegelLoss(-1, 0, 0, 0.025)).toBeCloseTo(21, 12);
});

test("the regulatory aggregate agrees with the paper's Tables 10 and 14", () => {
  const parts = [10, 20, 40, 60, 120].map((liquidityHorizon) => ({ liquidityHorizon, shortfall: -1.51 }));
  expectClose([computeRegulatoryShortfall(parts, 1), computeRegulatoryShortfall(parts, 10)], [15.92, 5.23], 1e-3);
});

test('a stress window is the highest stretch without a gap', () => {
  expect(findStressWindowStart([Float64Array.of(9, NaN, 9, 1, 5, 6, 2)], 2)).toBe(4);
  expect(findStressWindowStart([Float64Array.of(1, 2)], 3)).toBeUndefined();
});
