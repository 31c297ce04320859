import { expect, test } from 'vitest';
import { chiSquareTail, normalCdf } from '../../../src-main/numerics/distributions/distributions.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { correlation } from '../../../src-main/numerics/statistics.ts';

const count = 50_000;

test.for([
  ['uniform', (random: Random) => random.uniform()],
  ['normal', (random: Random) => normalCdf(random.normal())],
  ['χ² with 1 degree of freedom', (random: Random) => chiSquareTail(random.chiSquare(1), 1)],
  ['χ² with 9 degrees of freedom', (random: Random) => chiSquareTail(random.chiSquare(9), 9)],
] as const)('%s draws pass the Kolmogorov–Smirnov test at 0.1%%', ([name, probability]) => {
  const random = new Random(1, name);
  const sorted = Float64Array.from({ length: count }, () => probability(random)).sort();
  const distance = sorted.reduce((max, value, i) => Math.max(max, Math.abs(value - (i + 0.5) / count)), 0);
  expect(distance * Math.sqrt(count)).toBeLessThan(1.95);
});

test('a stream depends on its seed and key alone, and neighbours are unrelated', () => {
  const used = new Random(1, 'a');
  used.normals(5);
  expect(used.split(3).normals(4)).toEqual(new Random(1, 'a').split(3).normals(4));
  for (const other of [new Random(2, 'a'), new Random(1, 'b')]) {
    expect(Math.abs(correlation(new Random(1, 'a').normals(count), other.normals(count)))).toBeLessThan(
      4 / Math.sqrt(count),
    );
  }
});
