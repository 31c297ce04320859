import { test } from 'vitest';
import { summariseMatrixDraws } from '../../../src-main/analyses/dynamics/bands.ts';
import { roundDraws, type DrawBatch } from '../../../src-main/analyses/dynamics/draw-batches.ts';
import { pack, unpack } from '../../../src-main/contract/codec.ts';
import { fromRows } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';

test('rounding moves no band by more than 1/510 of the range of its draws', () => {
  const random = new Random(1);
  const draws = range(1, 120).map(() => fromRows([[1e6 + random.normal(), 1e-8 * Math.exp(random.normal()), 3, NaN]]));
  const batches = [0, 50, 100].map((start) => unpack<DrawBatch>(pack(roundDraws(draws.slice(start, start + 50)))));

  const [actual, expected] = [batches, draws].map((each) => summariseMatrixDraws(each).quantiles);

  for (const cell of range(0, 3)) {
    const values = draws.map(({ data }) => data[cell]);
    expectClose(
      actual.map(({ data }) => data[cell]),
      expected.map(({ data }) => data[cell]),
      { absolute: (Math.max(...values) - Math.min(...values)) / 510 },
    );
  }
});
