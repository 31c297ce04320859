import { expect, test } from 'vitest';
import { fitPareto } from '../../../src-main/econometrics/risk/generalised-pareto.ts';
import { estimateHillTail, computeWeissmanQuantile } from '../../../src-main/econometrics/risk/hill.ts';
import {
  computeLimitMultiplier,
  lpQuantile,
  computeTransitionMultiplier,
} from '../../../src-main/econometrics/risk/lp-quantiles.ts';
import { findBracketedRoot } from '../../../src-main/numerics/optimization/roots.ts';
import { mean } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';
import { peer } from './extreme-designs.ts';

const sorted = Float64Array.from(peer.losses).sort();
const excesses = sorted
  .slice(-80)
  .reverse()
  .map((x) => x - sorted[719]);

test('Hill and Weissman agree with R', () => {
  const tail = estimateHillTail(sorted, 80);
  expectClose([tail.index, computeWeissmanQuantile(tail, 0.005)], peer.hill, 1e-9);
});

test('Hill rejects a threshold that is no loss, and a flat tail', () => {
  expect(() => estimateHillTail(sorted, 600)).toThrow(/positive threshold/);
  expect(() => estimateHillTail(Float64Array.of(1, 2, 2, 2), 2)).toThrow(/all equal 2/);
});

test.for([1, 1e-6, 1e9])('the generalised Pareto fit agrees with evd in units of %d', (unit) => {
  const { scale, shape } = fitPareto(excesses.map((y) => y * unit));
  expectClose([scale / unit, shape], peer.pareto, 1e-5);
});

test('weights act as evd does on repeated excesses', () => {
  const { scale, shape } = fitPareto(
    excesses,
    excesses.map((_, i) => (1 + (i % 3)) / 1000),
  );
  expectClose([scale, shape], peer.weighted, 1e-5);
});

test('the root finder handles smooth, flat and broken functions', () => {
  const functions = [
    (x: number) => x * x - 2,
    (x: number) => (Math.SQRT2 - x) ** 9,
    (x: number) => (x < Math.SQRT2 ? -1 : 5),
  ];
  for (const f of functions) expect(findBracketedRoot(f, 0, 10)).toBeCloseTo(Math.SQRT2, 11);
});

test('the limit of the transition has its closed forms', () => {
  const limit = (index: number, order: number, baseOrder: number) =>
    computeLimitMultiplier(index, { order, baseOrder });
  expectClose([limit(1 / 3, 2.4, 1.8), limit(0.2, 2, 1), limit(1 / 3, 2.5, 1.5)], [1.0815595, 0.25, 1], 1e-7);
  expect(limit(1, 2, 1)).toBe(Infinity);
});

test('the middle expectile is the mean, and the multiplier ignores location and scale', () => {
  const computeMultiplier = (x: Float64Array) =>
    computeTransitionMultiplier(x, { order: 2.4, baseOrder: 1.8 }, lpQuantile(x, 1.8, 0.05));
  expect(lpQuantile(sorted, 2, 0.5)).toBeCloseTo(mean(sorted), 11);
  expect(computeMultiplier(sorted.map((x) => 1e6 * x - 5e7))).toBeCloseTo(computeMultiplier(sorted), 9);
});
