import { test } from 'vitest';
import { computeKernelSums } from '../../../../src-main/econometrics/quantile/structured/kernel-sums.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { range } from '../../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../../support/close.ts';

test.for([
  { dimension: 1, order: 4, bandwidth: 0.3 },
  { dimension: 2, order: 2, bandwidth: 0.9 },
  { dimension: 2, order: 4, bandwidth: 1.5 },
  { dimension: 3, order: 2, bandwidth: 2 },
  { dimension: 5, order: 2, bandwidth: 1 },
] as const)('sums in $dimension dimensions with order $order equal those over all pairs', (design) => {
  const { dimension, order, bandwidth } = design;
  const [random, pointCount] = [new Random(1), 1500];
  // The offset would expose cancellation, and the second axis has ties at the edge of the window.
  const coordinates = range(0, dimension - 1).map((axis) =>
    random.normals(pointCount).map((value) => 1e6 + (axis === 1 ? Math.round(10 * value) / 10 : value)),
  );
  coordinates[0].sort();
  const counts = coordinates[0].map(() => 1 + random.integer(3));
  const sums = counts.map((count) => random.integer(count + 1));
  const evaluateKernel = (u: number) => Math.max(0, 1 - u * u) * (order === 4 ? 1 - (7 * u * u) / 3 : 1);
  const computeWeight = (a: number, b: number) =>
    coordinates.reduce((product, axis) => product * evaluateKernel((axis[a] - axis[b]) / bandwidth), 1);
  const points = range(0, pointCount - 1).filter((point) => point % 25 === 0 || point === pointCount - 1);

  const actual = computeKernelSums({ coordinates, counts, sums }, bandwidth, order);

  expectClose(
    actual.map((totals) => points.map((a) => totals[a])),
    [counts, sums].map((values) =>
      points.map((a) => values.reduce((total, value, b) => total + value * computeWeight(a, b), 0)),
    ),
    1e-11,
  );
});
