import { expect, test } from 'vitest';
import type { Column } from '../../src-main/contract/data.ts';
import { suggestGrowthTransform } from '../../src-main/contract/measures.ts';

const rising = Float64Array.from({ length: 80 }, (_, t) => 100 + t);
const cyclical = Float64Array.from({ length: 80 }, (_, t) => 100 + Math.sin(t / 3));

test.for<[string, Partial<Column>, string | undefined]>([
  ['a trend without a transformation', { values: rising }, 'annualised'],
  ['a stagnant chained volume', { unit: 'Chain linked volumes, index 2015=100' }, 'annualised'],
  ["a price index with FRED's code 6", { transform: 'dlog2' }, 'annualised'],
  ['a trend that the user keeps in levels', { values: rising, transform: 'level' }, undefined],
  ['a rising rate', { values: rising, unit: 'Per cent' }, undefined],
  ['a cyclical series', {}, undefined],
])('the transformation suggested for %s', ([, fields, expected]) => {
  expect(suggestGrowthTransform({ name: 'x', values: cyclical, ...fields }, 'quarterly')).toBe(expected);
});
