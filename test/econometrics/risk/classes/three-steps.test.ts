import { expect, test } from 'vitest';
import {
  computeClassRisk,
  computeNaiveRisk,
  buildRiskClass,
} from '../../../../src-main/econometrics/risk/classes/class-risk.ts';
import { computeBootstrapIntervals } from '../../../../src-main/econometrics/risk/classes/intervals.ts';
import {
  fitThresholdAndTail,
  fitOccurrenceStep,
  fitThresholdStep,
} from '../../../../src-main/econometrics/risk/classes/three-steps.ts';
import { fromColumns } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { range } from '../../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../../support/close.ts';
import { peer, computeRareLossRisk } from '../extreme-designs.ts';

const { units, steps } = peer;
const [losses, weights] = [Float64Array.from(units.loss), Float64Array.from(units.weight)];
const [ones, cellOf] = [losses.map(() => 1), Int32Array.from(losses.keys())];
const portfolio = {
  cells: fromColumns([ones, units.group, units.size]),
  cellOf,
  losses,
  exposure: Float64Array.from(units.exposure),
  names: ['(Intercept)', 'group', 'size'],
  uses: { probability: [0, 1, 2], threshold: [0, 1, 2], scale: [0, 1, 2], shape: [0, 1] },
  positive: cellOf.filter((i) => losses[i] > 0).sort((a, b) => losses[a] - losses[b]),
};

test('the weighted logit agrees with glm, with and without exposure', () => {
  expectClose(fitOccurrenceStep(portfolio, weights)!.coefficients, steps.exposed, 1e-6);
  expectClose(fitOccurrenceStep({ ...portfolio, exposure: ones }, weights)!.coefficients, steps.logit, 1e-7);
});

test("the weighted threshold agrees with quantreg, and the tail with evd's density maximised by optim", () => {
  const { threshold, tail } = fitThresholdAndTail(portfolio, weights, undefined, { level: 0.7, fit: 'log' });
  expectClose(threshold, steps.threshold, 1e-8);
  expectClose([tail.scale, tail.shape], steps.tail, 1e-3);
});

test("the threshold in levels agrees with optim's minimum of equation 7", () => {
  expectClose(fitThresholdStep(portfolio, weights, { level: 0.7, fit: 'level' }).threshold, steps.literal, 1e-5);
});

test('above, below and without the threshold, the risk is that of a known distribution', () => {
  const computeQuantile = (level: number) => 5 * ((1 - level) ** -0.2 - 1);
  const grid = Float64Array.from(range(1, 20_000), (i) => computeQuantile((i - 0.5) / 20_000));
  const threshold = computeQuantile(0.9);
  const distribution = { lossProbability: 0.2, threshold, thresholdLevel: 0.9, scale: 1 + 0.2 * threshold, shape: 0.2 };
  const computeRisk = (tail: number) =>
    Object.values(computeClassRisk(distribution, 1 - tail, { losses: grid, weights: grid.map(() => 1) }));
  expectClose(computeRisk(0.01), Object.values(computeRareLossRisk(0.01)), 1e-12);
  for (const tail of [0.025, 0.15]) expectClose(computeRisk(tail), Object.values(computeRareLossRisk(tail)), 2e-4);
  expectClose(computeRisk(0.4), [0, (0.2 * 1.25) / 0.4], 2e-4);
});

test('a class holds its own categories, weighted by a Gaussian kernel in the numbers', () => {
  const { positive, closeness } = buildRiskClass(portfolio, Float64Array.of(1, 1, 0.5), [2]);
  const sizes: number[] = units.size.filter((_: number, i: number) => losses[i] > 0);
  const centre = sizes.reduce((a, b) => a + b) / sizes.length;
  const sd = Math.hypot(...sizes.map((size) => size - centre)) / Math.sqrt(sizes.length - 1);
  const bandwidth = 1.06 * sd * sizes.length ** -0.2;
  expect(positive).toEqual(portfolio.positive.filter((i) => units.group[i] === 1));
  expectClose(
    closeness,
    Array.from(positive, (i) => Math.exp(-0.5 * ((units.size[i] - 0.5) / bandwidth) ** 2)),
    1e-12,
  );
});

test('the naive shortfall counts the zeros that lie in the tail', () => {
  const sparseLosses = Float64Array.of(0, 0, 0, 0, 0, 0, 0, 0, 2, 6);
  expect(computeNaiveRisk(sparseLosses, 0.5)).toEqual({ valueAtRisk: 0, shortfall: 8 / 5 });
  expectClose(Object.values(computeNaiveRisk(sparseLosses, 0.9)), [2.4, 6], 1e-12);
});

test("the intervals take the paper's order statistics", () => {
  const { pivotal, symmetric } = computeBootstrapIntervals(30, Float64Array.from(range(1, 100)), 0.9);
  expect([pivotal, symmetric]).toEqual([
    [30 - 65, 30 + 25],
    [30 - 60, 30 + 60],
  ]);
});
