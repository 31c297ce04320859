import { Matrix as Textbook, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { computeOutOfSampleForecasts } from '../../../src-main/econometrics/evaluation/out-of-sample.ts';
import { buildMatrix, dot, fromColumns, toRows } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';

const random = new Random(1);
// A constant, a level far from zero, and a series with one huge outlier that later leaves the window.
const x = buildMatrix(150, 3, (t, j) => [1, 1000 + random.normal(), t === 40 ? 1e6 : random.normal()][j]);
const y = random.normals(150);

test.for(['expanding', 'rolling', 'fixed'] as const)(
  '%s forecasts equal those of refitting with ml-matrix',
  (scheme) => {
    const rows = toRows(x);
    const expected = range(32, 149).map((t) => {
      const [start, end] = { expanding: [0, t - 2], rolling: [t - 32, t - 2], fixed: [0, 30] }[scheme];
      return dot(
        rows[t],
        solve(new Textbook(rows.slice(start, end)), Textbook.columnVector(Array.from(y.slice(start, end)))).to1DArray(),
      );
    });
    expectClose(computeOutOfSampleForecasts(x, y, { scheme, firstRows: 30, horizon: 3 }), expected, 1e-9);
  },
);

test('a window in which a regressor is constant is named', () => {
  const step = fromColumns([y.map(() => 1), y.map((value, t) => (t < 45 ? value : 2))]);
  expect(() => computeOutOfSampleForecasts(step, y, { scheme: 'rolling', firstRows: 30, horizon: 1 })).toThrow(
    /observations 46 to 75/,
  );
});
