import { expect, test } from 'vitest';
import {
  computeChiSquareCoverageTests,
  isExceedance,
  computeFz0Loss,
  classifyBaselZone,
} from '../../../src-main/econometrics/risk/backtests.ts';

test('the backtests match their closed forms and the Basel zones', () => {
  const { kupiec, independence } = computeChiSquareCoverageTests([0, 0, 1, 1, 0, 0, 0, 0], 0.1);
  const { log } = Math;
  expect(kupiec.statistic).toBeCloseTo(2 * (2 * log(2.5) + 6 * log(0.75 / 0.9)), 12);
  expect(independence?.statistic).toBeCloseTo(
    2 * (4 * log(0.8) + log(0.2) + 2 * log(0.5) - 5 * log(5 / 7) - 2 * log(2 / 7)),
    12,
  );
  expect(computeChiSquareCoverageTests([0, 0, 0], 0.1).independence).toBeNull();
  expect([4, 5, 9, 10].map((count) => classifyBaselZone(count, 250, 0.01))).toEqual([
    'green',
    'yellow',
    'yellow',
    'red',
  ]);
  expect(computeFz0Loss(-3, -1, -2, 0.1)).toBeCloseTo(10 + 0.5 + log(2) - 1, 12);
});

test('a tie between changes of rounded quotes is no exceedance', () => {
  expect([isExceedance(0.1 - 0.4, -0.3), isExceedance(-0.31, -0.3)]).toEqual([false, true]);
});
