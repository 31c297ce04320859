import { expect, test } from 'vitest';
import { quantiles, range } from '../../src-main/numerics/statistics.ts';

const count = 2001;
const orders: Record<string, (i: number) => number> = {
  rising: (i) => i,
  falling: (i) => count - 1 - i,
  scattered: (i) => (i * 773) % count,
  'rising then falling': (i) => (2 * i < count ? 2 * i : 2 * (count - i) - 1),
};

test.each(Object.keys(orders))('the quantiles of 0 to 2,000 in %s order are 2,000 times their levels', (order) => {
  const values = range(0, count - 1).map(orders[order]);
  expect(quantiles(values, [1, 0, 0.5])).toEqual([2000, 0, 1000]);
  expect(quantiles(values, [1 / 64, 31 / 32])).toEqual([31.25, 1937.5]);
  expect(values).toEqual(range(0, count - 1).map(orders[order]));
});

test('quantiles of many tied values are those values', () => {
  const values = range(0, 2999).map((i) => i % 3);
  expect(quantiles(values, [0.25, 0.5, 0.75])).toEqual([0, 1, 2]);
});

test.each([5, 1e12, Infinity])(
  'quantiles of many values with an outlier of %d are their order statistics',
  (outlier) => {
    const values = [outlier, ...range(1, 1024).map((i) => Math.sin(i) ** 3)];
    const ranks = range(0, 1023);
    const levels = ranks.map((rank) => rank / 1024);
    expect(quantiles(values, levels)).toEqual(values.toSorted((a, b) => a - b).slice(0, -1));
  },
);
