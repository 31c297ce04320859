import { expect, test } from 'vitest';
import { resampleRows, computeUpperTailPValue } from '../../../src-main/econometrics/regression/bootstrap.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';

const draw = (scheme) => Array.from(resampleRows(10, { scheme, length: 4 }, new Random(1), new Int32Array(200_000)));
const computeRowShares = (rows: number[]) => range(0, 9).map((row) => mean(rows.map((each) => Number(each === row))));

test('circular blocks draw every row equally often, and moving blocks thin the ends', () => {
  expectClose(computeRowShares(draw('circular')), Array(10).fill(0.1), 0.003);
  expectClose(
    computeRowShares(draw('moving')),
    [1, 2, 3, 4, 4, 4, 4, 3, 2, 1].map((blocks) => blocks / 28),
    0.003,
  );
});

test('a stationary block goes on with probability 1 − 1/length, or by chance', () => {
  const rows = draw('stationary');
  expectClose(mean(rows.slice(1).map((row, t) => Number(row === (rows[t] + 1) % 10))), 0.75 + 0.25 / 10, 0.003);
});

test('a p-value counts ties and the statistic itself', () => {
  expect([computeUpperTailPValue(2, [1, 2, 3]), computeUpperTailPValue(9, [1, 2, 3])]).toEqual([0.75, 0.25]);
});
